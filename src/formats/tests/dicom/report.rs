//! The report that is written for a series.

use super::*;
use crate::algorithms::findings::Findings;
use crate::algorithms::phantom::findings::{sac, stenosis};
use crate::algorithms::phantom::shapes::chain;
use crate::formats::dicom::write;
use crate::space::Mask;

#[test]
fn findings_have_their_morphology_reference_and_certainty() {
    let (origin, tree) = (origin_of(slices(even())), chain([0.0, 1.0, 2.0].map(|x| (Point::X * x, 1.0))));
    let (mask, measures) = (Mask::empty(oblique()), crate::algorithms::plan::measure(&tree));
    let findings = Findings { aneurysms: vec![sac(0.625)], stenoses: vec![stenosis(0.875)] };
    let report = write::report(&origin, &tree, &measures, &findings, &[], &mask, &write::segmentation(&origin, &mask));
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
    let segmentation = write::segmentation(&origin, &mask);
    let text = |alerts: &[String]| {
        let report = write::report(&origin, &tree, &measures, &Default::default(), alerts, &mask, &segmentation);
        String::from_utf8_lossy(&report.bytes).into_owned()
    };
    assert!(!text(&[]).contains("Warning"));
    assert!(text(&["3 mm³ of contrast".into()]).contains("Warning: 3 mm? of contrast"));
}
