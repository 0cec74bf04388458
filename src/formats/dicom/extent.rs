//! How large a DICOM series is once it is decoded, from the headers of some of its files.

use std::collections::BTreeMap;

use super::instance::{Frame, Instance};
use crate::formats::Extent;
use crate::formats::files::source::Source;

/// Slices that lie this far beside each other, in pixels, are resampled.
const SHEARED_PIXELS: f64 = 0.1;

/// What is known of the files of one series.
struct Sampled {
    number: Option<i64>,
    first: Frame,
    stored: Extent,
    rescale_varies: bool,
    is_sheared: bool,
}

/// Each file comes with the number of files that it represents. Without `series`, the largest is used.
pub fn extent(files: &[(&Source, u64)], series: Option<&str>) -> Extent {
    let mut all = BTreeMap::new();
    for &(file, stands_for) in files {
        let Ok(Some(image)) = Instance::read(file) else { continue };
        if image.pixels.check_length().is_ok() {
            all.entry(image.series_uid.clone()).or_insert_with(|| Sampled::new(&image)).add(&image, stands_for);
        }
    }
    let extents = all.values().map(Sampled::extent);
    let Some(name) = series.map(str::trim) else { return extents.max().unwrap_or_default() };
    let is_named = |(uid, found): &(&String, &Sampled)| {
        *uid == name || found.number.is_some_and(|number| name.parse() == Ok(number))
    };
    // A series that the sample missed has few files.
    all.iter().filter(is_named).map(|(_, found)| found.extent()).max().unwrap_or_default()
}

impl Sampled {
    fn new(image: &Instance) -> Self {
        let (number, first) = (image.series_number, image.frames[0]);
        Self { number, first, stored: Extent::default(), rescale_varies: false, is_sheared: false }
    }

    fn add(&mut self, image: &Instance, times: u64) {
        let layout = image.pixels.layout;
        let bytes_each = if layout.bits_allocated <= 16 { layout.word_bytes() } else { Extent::BYTES_VIA_FLOAT };
        let mut extent = Extent::of_voxels(layout.frames * layout.frame_pixels(), bytes_each);
        if layout.frames > 1 {
            extent.bytes += image.pixels.compressed_bytes().min(extent.bytes);
        }
        self.stored.add(extent, times);
        for frame in &image.frames {
            self.rescale_varies |= (frame.slope, frame.intercept) != (self.first.slope, self.first.intercept);
            self.is_sheared |= self.first.plane.zip(frame.plane).is_some_and(|(first, plane)| {
                let shift = (plane.corner - first.corner).reject_from(first.across.cross(first.down));
                plane.across.abs_diff_eq(first.across, 1e-3) && shift.length() > SHEARED_PIXELS * first.down.length()
            });
        }
    }

    fn extent(&self) -> Extent {
        let Extent { voxels, bytes, .. } = self.stored;
        let bytes = if self.rescale_varies { voxels * Extent::BYTES_VIA_FLOAT as u64 } else { bytes };
        // The resampled copy lies beside the slices, and is wider.
        Extent { bytes: if self.is_sheared { bytes * 5 / 2 } else { bytes }, ..self.stored }
    }
}
