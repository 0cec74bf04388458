//! The report that is written for a series.

use super::*;
use crate::algorithms::findings::{Aneurysm, Findings};
use crate::algorithms::phantom::findings::{sac, stenosis};
use crate::algorithms::phantom::shapes::chain;
use crate::algorithms::tree::Edit;
use crate::formats::dicom::write;
use crate::formats::pictures::png;
use crate::space::Mask;

#[test]
fn findings_have_their_morphology_reference_and_certainty() {
    let (origin, tree) = (origin_of(slices(even())), chain([0.0, 1.0, 2.0].map(|x| (Point::X * x, 1.0))));
    let (mask, measures) = (Mask::empty(oblique()), crate::algorithms::plan::measure(&tree));
    let findings = Findings { aneurysms: vec![sac(0.625)], stenoses: vec![stenosis(0.875)] };
    let report =
        write::report(&origin, &tree, &measures, &findings, &[], &mask, &write::segmentation(&origin, &mask, &[]));
    let text = String::from_utf8_lossy(&report.bytes);
    for part in ["Neck width", "Size ratio", "before the neck", "Distal Reference", "Certainty", "62.5", "87.5"] {
        assert!(text.contains(part), "{part}");
    }
    assert!(!text.contains("after the neck") && !text.contains("Proximal"));
}

#[test]
fn warnings_are_comments_in_ascii() {
    let (origin, tree) = (origin_of(slices(even())), chain([(Point::ZERO, 1.0), (Point::X, 1.0)]));
    let (mask, measures) = (Mask::empty(oblique()), crate::algorithms::plan::measure(&tree));
    let segmentation = write::segmentation(&origin, &mask, &[]);
    let text = |alerts: &[String]| {
        let report = write::report(&origin, &tree, &measures, &Default::default(), alerts, &mask, &segmentation);
        String::from_utf8_lossy(&report.bytes).into_owned()
    };
    assert!(!text(&[]).contains("Warning"));
    assert!(text(&["3 mm³ of contrast".into()]).contains("Warning: 3 mm? of contrast"));
}

/// The capture, the segmentation and the report of one result, whose content the edits leave as it is.
fn objects(edits: &[Edit], findings: &Findings) -> [Vec<u8>; 3] {
    let (origin, tree) = (origin_of(slices(even())), chain([0.0, 1.0, 2.0].map(|x| (Point::X * x, 1.0))));
    let (mask, measures) = (Mask::empty(oblique()), crate::algorithms::plan::measure(&tree));
    let picture = png::rasterise(r#"<svg xmlns="http://www.w3.org/2000/svg" width="500" height="2"/>"#).unwrap();
    let segmentation = write::segmentation(&origin, &mask, edits);
    let report = write::report(&origin, &tree.with_edits(edits.into()), &measures, findings, &[], &mask, &segmentation);
    [write::capture(&origin, &picture, edits).bytes, segmentation.bytes, report.bytes]
}

#[test]
fn edited_objects_say_so_and_each_list_of_edits_has_its_own_uids() {
    let lists: [&[Edit]; 4] = [&[], &[Edit::Dismiss(Point::X)], &[Edit::Dismiss(Point::Y)], &[Edit::Cut(Point::X)]];
    let mut uids = std::collections::BTreeSet::new();
    for edits in lists {
        let files = objects(edits, &Findings::default());
        assert!(files == objects(edits, &Findings::default()));
        for file in &files {
            let object = dicom_object::from_reader(&file[128..]).unwrap();
            let text = |name| object.element_by_name(name).unwrap().to_str().unwrap().into_owned();
            assert!(uids.insert(text("SeriesInstanceUID")) && uids.insert(text("SOPInstanceUID")));
            assert_eq!(text("SeriesDescription").contains("manually edited"), !edits.is_empty());
            assert_eq!(String::from_utf8_lossy(file).contains("Edited by a person"), !edits.is_empty());
        }
        assert_eq!(String::from_utf8_lossy(&files[1]).contains("SEMIAUTOMATIC"), !edits.is_empty());
    }
}

#[test]
fn a_sac_that_a_person_marked_is_not_said_to_be_found_automatically() {
    for is_confirmed in [false, true] {
        let findings = Findings { aneurysms: vec![Aneurysm { is_confirmed, ..sac(1.0) }], stenoses: Vec::new() };
        let [_, _, report] = objects(&[], &findings);
        let says = |words| String::from_utf8_lossy(&report).contains(words);
        assert_eq!((says("Marked by a person"), says("Found automatically")), (is_confirmed, !is_confirmed));
    }
}
