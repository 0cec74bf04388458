//! The phantom's X-ray run as an X-Ray Angiographic Image (PS3.3 section A.14).

use dicom_dictionary_std::{tags, uids};

use super::{DataSet, MANUFACTURER, REQUIRED, derived_uid, file_meta, pixels};
use crate::algorithms::phantom::Fluoroscopy;

const SOP_CLASS_UID: &str = uids::X_RAY_ANGIOGRAPHIC_IMAGE_STORAGE;
const FRAME_MILLISECONDS: f64 = 100.0;
/// Required, and unknown for a phantom.
const BLANK: [dicom_core::Tag; 4] = [tags::KVP, tags::EXPOSURE, tags::PATIENT_ORIENTATION, tags::LATERALITY];

pub fn fluoroscopy(run: Fluoroscopy) -> Vec<u8> {
    let [study, series, uid] = ["study", "series", "instance"].map(|purpose| derived_uid(purpose, &run.pixels));
    let first = run.angles[0];
    let offsets = |axis: usize| run.angles.iter().map(|angles| angles[axis] - first[axis]).collect::<Vec<_>>();
    let object = (REQUIRED.into_iter().chain(BLANK))
        .fold(DataSet::new(), |blanks, tag| blanks.text(tag, ""))
        .text(tags::PATIENT_NAME, "Phantom^Synthetic")
        .text(tags::STUDY_INSTANCE_UID, study)
        .text(tags::SERIES_INSTANCE_UID, series)
        .text(tags::SOP_CLASS_UID, SOP_CLASS_UID)
        .text(tags::SOP_INSTANCE_UID, &uid)
        .text(tags::MODALITY, "XA")
        .text(tags::SERIES_NUMBER, 1)
        .text(tags::INSTANCE_NUMBER, 1)
        // Our plain name would mark the file as a result, which readers skip.
        .text(tags::MANUFACTURER, format!("{MANUFACTURER} phantom"))
        .text(tags::IMAGE_TYPE, "ORIGINAL\\PRIMARY\\SINGLE PLANE")
        .text(tags::RADIATION_SETTING, "SC")
        .text(tags::PIXEL_INTENSITY_RELATIONSHIP, "LIN")
        .text(tags::NUMBER_OF_FRAMES, run.angles.len())
        .tag(tags::FRAME_INCREMENT_POINTER, tags::FRAME_TIME)
        .decimals(tags::FRAME_TIME, &[FRAME_MILLISECONDS])
        .decimals(tags::IMAGER_PIXEL_SPACING, &[run.pixel_mm; 2])
        .decimals(tags::DISTANCE_SOURCE_TO_DETECTOR, &[run.source_to_detector])
        .decimals(tags::DISTANCE_SOURCE_TO_PATIENT, &[run.source_to_isocentre])
        .text(tags::POSITIONER_MOTION, "DYNAMIC")
        .decimals(tags::POSITIONER_PRIMARY_ANGLE, &[first.x])
        .decimals(tags::POSITIONER_SECONDARY_ANGLE, &[first.y])
        .decimals(tags::POSITIONER_PRIMARY_ANGLE_INCREMENT, &offsets(0))
        .decimals(tags::POSITIONER_SECONDARY_ANGLE_INCREMENT, &offsets(1))
        .with(pixels([run.side; 2], "MONOCHROME2", 1, 8, run.pixels));
    [file_meta(SOP_CLASS_UID, &uid), object.encoded()].concat()
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::formats::xray::{clip, header};
    use crate::util::progress::Progress;

    #[test]
    fn a_run_is_read_back_with_each_frames_pixels_and_angles() {
        let angles = vec![DVec2::new(-15.0, 15.0), DVec2::new(5.5, 10.0)];
        let pixels = (1..=8).collect();
        let run = Fluoroscopy {
            side: 2,
            pixel_mm: 0.4,
            source_to_detector: 1200.0,
            source_to_isocentre: 800.0,
            angles,
            pixels,
        };
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, fluoroscopy(run)).unwrap();
        let (clip, mut warnings) = (clip::read(file.path(), &Progress::default()).unwrap(), Vec::new());
        let expected = header::HeaderGeometry {
            first_angles: [Some(-15.0), Some(15.0)],
            turned: [Some(20.5), Some(-5.0)],
            source_to_detector: Some(1200.0),
            source_to_isocentre: Some(800.0),
            pixel_mm: Some([0.4; 2]),
        };
        assert_eq!((header::geometry(&clip, &mut warnings)[1], warnings), (expected, Vec::new()));
        assert_eq!(clip.frames[1].pixels, [5, 6, 7, 8]);
    }
}
