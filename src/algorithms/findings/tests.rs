//! Whole trees, through the scanner and the tracing.

mod verdicts;

use glam::DVec3;

use super::*;
use crate::algorithms::phantom::{ScanParams, grow, scan};
use crate::algorithms::segment::{SegmentParams, segment};
use crate::algorithms::trace::trace;
use crate::algorithms::tree::Node;
use crate::util::progress::Progress;

pub const VOXELS_MM: [f64; 2] = [0.3, 0.5];

/// A scan with its tree and mask.
pub struct Traced {
    volume: Volume,
    pub tree: Tree,
    mask: Mask,
    background: f32,
}

impl Traced {
    pub fn judged(&self, verdicts: &[Verdict]) -> (Detected, Vec<Result<(), VerdictError>>) {
        let source = Source { volume: &self.volume, mask: &self.mask, background: self.background };
        detect_with(self.tree.clone(), Some(source), verdicts)
    }
}

pub fn detected_in(volume: &Volume) -> Detected {
    traced(volume.clone()).judged(&[]).0
}

pub fn traced(volume: Volume) -> Traced {
    let (params, progress) = (SegmentParams::default(), Progress::default());
    let found = segment(&volume, &params, &Default::default(), &progress).unwrap();
    let traced = trace(&volume, &found, &params, None, &Default::default(), &progress).unwrap();
    Traced { volume, tree: traced.tree, mask: traced.mask, background: found.levels.background }
}

fn scanned(truth: &Tree, voxel_mm: f64) -> Findings {
    detected_in(&scan(truth, &ScanParams { spacing: DVec3::splat(voxel_mm), fade: 0.2, ..ScanParams::default() }))
        .likely
}

#[test]
fn a_healthy_tapering_tree_gives_no_finding() {
    let mut nodes = vec![Node::new(None, Point::ZERO, 2.8)];
    let mut pending = vec![(0, DVec3::Z, 0)];
    while let Some((mut last, heading, generation)) = pending.pop() {
        let radius = 2.8 * 0.76_f64.powi(generation);
        for step in 0..40 {
            let position = nodes[last].position + heading * 0.5 * 0.85_f64.powi(generation);
            nodes.push(Node::new(Some(last), position, radius * (1.0 - 0.002 * f64::from(step))));
            last = nodes.len() - 1;
        }
        let aside = heading.cross([DVec3::X, DVec3::Y][generation as usize % 2]).normalize();
        let children = [0.5, -0.7].map(|turn| (last, (heading + aside * turn).normalize(), generation + 1));
        pending.extend(children.into_iter().filter(|_| generation < 3));
    }
    let truth = Tree::new(nodes, Vec::new());
    assert_eq!(find(&truth), Findings::default());
    VOXELS_MM.into_iter().for_each(|voxel_mm| assert_eq!(scanned(&truth, voxel_mm), Findings::default()));
}

#[test]
fn the_demo_has_one_of_each() {
    let truth = grow(1);
    for found in [scanned(&truth, 0.4), find(&truth)] {
        let ([narrowing], [sac]) = (found.stenoses.as_slice(), found.aneurysms.as_slice()) else { panic!("{found:?}") };
        assert!((narrowing.diameter_percent - 50.0).abs() < 5.0 && (sac.dome_diameter - 6.4).abs() < 0.5, "{found:?}");
    }
}
