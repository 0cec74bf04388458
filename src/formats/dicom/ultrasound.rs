//! The calibration and pullback attributes of an intravascular ultrasound image (PS3.3 C.8.5.5 and C.8.5.6).

use std::ops::RangeInclusive;

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use dicom_object::InMemDicomObject;
use glam::DVec2;

use super::Cine;
use super::instance::items;
use crate::util::statistics::greatest;

const CENTIMETRES: f64 = 3.0;
const TWO_DIMENSIONAL: f64 = 1.0;
/// No heart beats faster, so frames that are closer in time are not one for each beat.
const MIN_BEAT_SECONDS: f64 = 0.25;
/// How far uneven frame times may put a frame from its place in an even row.
const UNEVEN_MM: f64 = 0.1;
const PLAUSIBLE_STEP_MM: RangeInclusive<f64> = 1e-4..=20.0;

/// A part of the picture that is a cross-section, calibrated in both directions.
struct Region {
    first: DVec2,
    last: DVec2,
    pixel_mm: DVec2,
    transducer: Option<DVec2>,
}

impl Region {
    fn of(item: &InMemDicomObject) -> Option<Self> {
        let number = |tag| item.get(tag)?.to_float64().ok().filter(|value| value.is_finite());
        let pair = |x, y| Some(DVec2::new(number(x)?, number(y)?));
        let units = pair(tags::PHYSICAL_UNITS_X_DIRECTION, tags::PHYSICAL_UNITS_Y_DIRECTION)?;
        let format = number(tags::REGION_SPATIAL_FORMAT).unwrap_or(TWO_DIMENSIONAL);
        let delta = pair(tags::PHYSICAL_DELTA_X, tags::PHYSICAL_DELTA_Y)?;
        if units != DVec2::splat(CENTIMETRES) || format != TWO_DIMENSIONAL || delta.abs().min_element() == 0.0 {
            return None;
        }
        let first = pair(tags::REGION_LOCATION_MIN_X0, tags::REGION_LOCATION_MIN_Y0).unwrap_or_default();
        let last = pair(tags::REGION_LOCATION_MAX_X1, tags::REGION_LOCATION_MAX_Y1).unwrap_or_default();
        let value = pair(tags::REFERENCE_PIXEL_PHYSICAL_VALUE_X, tags::REFERENCE_PIXEL_PHYSICAL_VALUE_Y);
        let transducer = pair(tags::REFERENCE_PIXEL_X0, tags::REFERENCE_PIXEL_Y0)
            .map(|reference| first + reference - value.unwrap_or_default() / delta)
            // Some consoles put the reference in a corner, where no catheter is.
            .filter(|place| (*place - first.midpoint(last)).abs().cmplt((last - first) / 4.0).all());
        Some(Self { first, last, pixel_mm: 10.0 * delta.abs(), transducer })
    }
}

/// A pixel's width and height, and the transducer's column and row.
pub fn calibration(image: &Cine, warnings: &mut Vec<String>) -> (Option<DVec2>, Option<DVec2>) {
    let spacing = match image.numbers(0, Some(tags::PIXEL_MEASURES_SEQUENCE), tags::PIXEL_SPACING)[..] {
        [height, width] => Some(DVec2::new(width, height)),
        _ => None,
    };
    let regions = items(&image.header, tags::SEQUENCE_OF_ULTRASOUND_REGIONS).iter().filter_map(Region::of);
    // A longitudinal view beside the cross-section is a strip, so the region that holds the largest circle is taken.
    let Some(region) = greatest(regions, |region| (region.last - region.first).min_element()) else {
        return (spacing, None);
    };
    let size = DVec2::from_array(image.size().map(|side| side as f64));
    if region.last.cmpgt(1.05 * size).any() {
        warnings.push("the header calibrates a larger picture, so the frames were resized or cropped and its pixel size was not used".into());
        return (None, None);
    }
    if spacing.is_some_and(|spacing| (spacing / region.pixel_mm - 1.0).abs().max_element() > 0.01) {
        warnings.push("the header's pixel spacing disagrees with its ultrasound region; the region was used".into());
    }
    (Some(region.pixel_mm), region.transducer.filter(|place| place.cmpge(DVec2::ZERO).all() && place.cmplt(size).all()))
}

/// The frames during which the catheter moved, counted from 0; none if that is all of them or not known.
pub fn range(image: &Cine, count: usize, warnings: &mut Vec<String>) -> Option<RangeInclusive<usize>> {
    let start = positive(image, tags::IVUS_PULLBACK_START_FRAME_NUMBER).map_or(1, |number| number.ceil() as usize);
    let stop =
        positive(image, tags::IVUS_PULLBACK_STOP_FRAME_NUMBER).map_or(count, |number| count.min(number as usize));
    if (start, stop) == (1, count) {
        return None;
    }
    if start >= stop {
        warnings.push(format!("the header's pullback start and stop do not fit its {count} frames and were not used"));
        return None;
    }
    Some(start - 1..=stop - 1)
}

/// The distance from frame to frame, or why the header does not give it.
pub fn frame_mm(image: &Cine, range: Option<RangeInclusive<usize>>) -> Result<f64, &'static str> {
    let step = stated_step(image, range)?;
    if PLAUSIBLE_STEP_MM.contains(&step) { Ok(step) } else { Err("its pullback rate or frame time is implausible") }
}

fn stated_step(image: &Cine, range: Option<RangeInclusive<usize>>) -> Result<f64, &'static str> {
    let acquisition = image.text(0, None, tags::IVUS_ACQUISITION).to_ascii_uppercase();
    if acquisition.starts_with("MANUAL") || acquisition == "SELECTIVE" {
        return Err("the catheter was moved by hand");
    }
    let timing = timing(image, range);
    if acquisition.starts_with("GATED") {
        let per_beat = positive(image, tags::IVUS_GATED_RATE).ok_or("the gated pullback has no rate")?;
        let one_a_beat = timing.is_some_and(|(seconds, _)| seconds >= MIN_BEAT_SECONDS);
        return if one_a_beat { Ok(per_beat) } else { Err("the gated pullback is not timed as one frame a beat") };
    }
    let per_second = positive(image, tags::IVUS_PULLBACK_RATE).ok_or("it states no pullback rate")?;
    let (seconds, stray) = timing.ok_or("it states no frame time")?;
    if stray * per_second > UNEVEN_MM { Err("its frames are unevenly timed") } else { Ok(per_second * seconds) }
}

/// The mean seconds between frames, and the most that a frame deviates from even timing. The rate recommended for
/// display does not count: it need not be that of the acquisition.
fn timing(image: &Cine, range: Option<RangeInclusive<usize>>) -> Option<(f64, f64)> {
    let vector = image.numbers(0, None, tags::FRAME_TIME_VECTOR);
    // Each entry is the time since the frame before.
    let steps = range.map_or(vector.get(1..), |range| vector.get(range.start() + 1..=*range.end())).unwrap_or_default();
    let total: f64 = steps.iter().sum();
    if total > 0.0 {
        let mean = total / steps.len() as f64;
        let drift = |(now, most): (f64, f64), step: &f64| (now + step - mean, most.max((now + step - mean).abs()));
        return Some((mean / 1000.0, steps.iter().fold((0.0, 0.0), drift).1 / 1000.0));
    }
    let seconds = positive(image, tags::FRAME_TIME).map(|milliseconds| milliseconds / 1000.0);
    Some((seconds.or(positive(image, tags::CINE_RATE).map(f64::recip))?, 0.0))
}

fn positive(image: &Cine, tag: Tag) -> Option<f64> {
    image.numbers(0, None, tag).first().copied().filter(|&value| value > 0.0)
}
