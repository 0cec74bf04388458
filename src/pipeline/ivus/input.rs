//! Reads the inputs of an ivus job. Options override the values in the header.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use glam::DVec2;

use super::{IvusInputs, IvusOptions};
use crate::algorithms::ivus::{self, Agreement, Contour, KeyPoints, PathError, Plane, Pullback};
use crate::formats::ultrasound::{catheter_path, pullback};
use crate::pipeline::Failure;
use crate::util::progress::Progress;

/// A pullback shorter than this has nothing to build a vessel from.
const MIN_MM: f64 = 0.01;

pub struct Input {
    /// Only the frames that are used.
    pub pullback: Pullback,
    pub first_frame: usize,
    pub centre: Option<DVec2>,
    /// At least two.
    pub planes: Option<Vec<Plane>>,
    pub agreement: Option<Agreement>,
    /// The user's, by the frame's number in the input.
    pub contours: BTreeMap<usize, Contour>,
}

pub fn read(
    inputs: &IvusInputs,
    options: &IvusOptions,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Input, Failure> {
    let keys = inputs.path.as_deref().map(read_path).transpose()?;
    let recording = pullback::read(&inputs.input, options.series.as_deref(), progress, warnings)?;
    let (size, mut frames) = (recording.size, recording.frames);
    let pixel_mm = options.pixel_mm.map(DVec2::splat).or(recording.pixel_mm).ok_or_else(|| {
        let detail = "the input states no pixel size, and it is never guessed; give it with --pixel-mm (`pixel_mm`)";
        Failure::refused("missing_pixel_size", detail)
    })?;
    let centre = options.centre.map(|centre| checked_centre(centre.into(), size)).transpose()?.or(recording.centre);

    let last = frames.len() - 1;
    let range = options.frames.map(|[first, last]| first..=last).or(recording.range).unwrap_or(0..=last);
    if *range.end() > last {
        let detail = format!("--frames (`frames`) is out of range: the input's frames are numbered 0 to {last}");
        return Err(Failure::refused("invalid_options", detail));
    }
    let contours = inputs.contours.as_deref().map(|file| pullback::read_contours(file, size, frames.len())).transpose();
    let contours = contours.map_err(|error| Failure::from(error).about("contour file"))?.unwrap_or_default();
    frames.truncate(range.end() + 1);
    frames.drain(..*range.start());

    let first_frame = *range.start();
    let planes = place(keys.as_ref(), range, last, options.frame_mm.or(recording.frame_mm), warnings)?;
    let agreement = keys.and_then(|keys| keys.agreement);
    Ok(Input { pullback: Pullback { size, pixel_mm, frames }, first_frame, centre, planes, agreement, contours })
}

fn read_path(file: &Path) -> Result<KeyPoints, Failure> {
    Ok(catheter_path::read(file).map_err(|error| Failure::from(error).about("path"))?.key_points()?)
}

fn checked_centre(centre: DVec2, [columns, rows]: [usize; 2]) -> Result<DVec2, Failure> {
    if centre.cmpgt(DVec2::ZERO).all() && centre.cmplt(DVec2::new(columns as f64, rows as f64) - 1.0).all() {
        return Ok(centre);
    }
    let detail = format!("--centre (`centre`) must lie inside the frames, which have {columns} × {rows} pixels");
    Err(Failure::refused("invalid_options", detail))
}

fn place(
    keys: Option<&KeyPoints>,
    range: RangeInclusive<usize>,
    last_in_input: usize,
    frame_mm: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<Plane>>, Failure> {
    // Key frames beyond those that are used still shape the path.
    let key_frames = keys.iter().flat_map(|keys| &keys.points).map(|point| point.frame);
    let (first, last) = key_frames.fold(range.clone().into_inner(), |(low, high), at| (low.min(at), high.max(at)));
    let used = |planes: Vec<Plane>| {
        let used = &planes[range.start() - first..=range.end() - first];
        used.iter().map(|plane| Plane { distance: plane.distance - used[0].distance, ..*plane }).collect::<Vec<_>>()
    };
    let cause = match ivus::place(keys, first..=last.min(last_in_input), frame_mm, warnings)?.map(used) {
        Some(planes) if planes.last().is_some_and(|plane| plane.distance >= MIN_MM) => return Ok(Some(planes)),
        Some(_) => "the frames all lie in one place",
        None => "neither --path nor --frame-mm is given, and the input states no frame spacing",
    };
    warnings.push(format!("{cause}, so there are contours and areas, but no lengths, volume, meshes or tree"));
    Ok(None)
}

impl From<PathError> for Failure {
    fn from(error: PathError) -> Self {
        Self::refused("invalid_path", error)
    }
}
