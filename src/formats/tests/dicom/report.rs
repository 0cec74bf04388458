//! The report that is written for a series.

use super::*;
use crate::formats::dicom::write;
use crate::phantom::shapes::chain;
use crate::space::Mask;

#[test]
fn doubts_are_comments_in_ascii() {
    let (origin, tree) = (origin_of(slices(even())), chain([(Point::ZERO, 1.0), (Point::X, 1.0)]));
    let (mask, measures) = (Mask::empty(oblique()), crate::plan::measure(&tree));
    let segmentation = write::segmentation(&origin, &mask);
    let text = |doubts: &[String]| {
        let report = write::report(&origin, &tree, &measures, &Default::default(), doubts, &mask, &segmentation);
        String::from_utf8_lossy(&report.bytes).into_owned()
    };
    assert!(!text(&[]).contains("Warning"));
    assert!(text(&["3 mm³ of contrast".into()]).contains("Warning: 3 mm? of contrast"));
}
