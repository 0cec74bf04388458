//! Scans that no scanner makes: random, tiny, or with absurd voxels.

use glam::DVec3;

use crate::algorithms::segment::{Method, ScanKind, SegmentError, SegmentParams};
use crate::algorithms::trace::fixtures::*;
use crate::algorithms::trace::{TraceError, Traced};
use crate::space::{Grid, Point, Volume};

/// Whether a scan gives a tree. That must be sound, and an error must be one that the scan can have caused.
fn gives_a_sound_tree(volume: &Volume, params: &SegmentParams) -> bool {
    let grid = volume.grid();
    let case = format!("{:?} of {} mm, {:?}, {:?}", grid.size(), grid.spacing(), params.kind, params.method);
    let found = match segmented(volume, params) {
        Ok(found) => found,
        Err(SegmentError::NothingBright(level)) if level.is_finite() => return false,
        Err(SegmentError::TooMuch(percent)) if percent > 90.0 => return false,
        Err(SegmentError::EmptyMask) if params.mask.as_ref().is_some_and(|mask| mask.count() == 0) => return false,
        Err(error) => panic!("{case}: {error}"),
    };
    let Traced { tree, mask, review, .. } = match traced_from(volume, &found, params, None) {
        Ok(traced) => traced,
        Err(TraceError::NoVessels) => return false,
        Err(error) => panic!("{case}: {error}"),
    };
    assert!(tree.nodes().len() > 1 && mask.count() > 0, "{case}");
    for (id, node) in tree.nodes().iter().enumerate() {
        assert!(node.position.is_finite() && node.radius > 0.0 && node.radius.is_finite(), "{case}: {node:?}");
        assert!(node.parent.is_none() || tree.edge_length(id) > 0.01 * grid.spacing().min_element().min(1.0), "{case}");
    }
    assert!(review.places.iter().all(|place| place.position.is_finite() && place.importance.is_finite()), "{case}");
    true
}

#[test]
fn any_mask_gives_a_tree_or_a_clear_error() {
    let (mut random, mut trees) = (fastrand::Rng::with_seed(9), 0);
    for round in 0..150 {
        let (size, spacing) = ([0; 3].map(|_| random.usize(1..16)), [0; 3].map(|_| 0.2 + 2.0 * random.f64()));
        let (fraction, seed) = (random.f32(), random.u64(..));
        let intensity =
            |point: Point| fastrand::Rng::with_seed(seed ^ point.dot(DVec3::new(1.0, 97.1, 1e4)).to_bits()).f32();
        let volume = Volume::from_fn(Grid::aligned(size, Point::ZERO, spacing.into()).unwrap(), intensity);
        let mut params =
            SegmentParams { method: [Method::Ridges, Method::Paper][round % 2], ..SegmentParams::default() };
        match round % 4 < 2 {
            true => params.mask = Some(crate::algorithms::segment::threshold::above(&volume, fraction)),
            false => (params.low_threshold, params.high_threshold) = (Some(fraction), Some(fraction)),
        }
        trees += usize::from(gives_a_sound_tree(&volume, &params));
    }
    assert!(trees >= 50, "{trees} trees");
}

#[test]
fn every_kind_of_scan_gives_a_tree_or_a_clear_error_at_any_size_and_spacing() {
    use ScanKind::*;
    let sizes = [[1, 1, 1], [1, 1, 40], [40, 1, 1], [2, 2, 2], [1, 15, 33], [15, 33, 1], [65, 3, 2], [13, 15, 33]];
    let spacings = [[0.5; 3], [500.0; 3], [0.001; 3], [0.3, 0.3, 8.0], [0.001, 1.0, 500.0]];
    for kind in [None, Some(Mask), Some(Subtracted), Some(Ct), Some(ConeBeam), Some(Mra)] {
        let mut trees = 0;
        for (size, spacing) in sizes.into_iter().flat_map(|size| spacings.map(|spacing| (size, DVec3::from(spacing)))) {
            let counts = DVec3::from(size.map(|count| count as f64));
            let along = DVec3::AXES[counts.max_position()];
            let volume = Volume::from_fn(Grid::aligned(size, Point::ZERO, spacing).unwrap(), |point| {
                let (at, noise) = (point / spacing, |key: f64| 30.0 * fastrand::Rng::with_seed(key as u64).f32());
                let from_axis = (at - 0.5 * counts).reject_from(along).length() as f32;
                let tissue = if at.length() < 2.0 { AIR } else { MUSCLE + 300.0 * (3.0 - from_axis).clamp(0.0, 1.0) };
                tissue + noise(at.dot(DVec3::new(1.0, 100.0, 1e4)))
            });
            trees += usize::from(gives_a_sound_tree(&volume, &SegmentParams { kind, ..SegmentParams::default() }));
        }
        assert!(trees >= 3, "{kind:?}: {trees} trees");
    }
}
