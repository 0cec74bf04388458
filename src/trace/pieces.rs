//! Decides which connected pieces are wanted, which is the main one, and which voxels belong to them.

use super::graph::Graph;
use super::{TraceError, Walls, root};
use crate::segment::{Components, SegmentParams, Segmentation};
use crate::space::{Grid, Mask, Point};
use crate::statistics::{greatest, least, median, quantile};

/// A separate piece shorter than this cannot be told from noise or calcium.
const SHORTEST_MM: f64 = 6.0;

/// The spot in whose lumen each seed lies.
pub fn seed_spots(graph: &Graph, seeds: &[Point]) -> Result<Vec<usize>, TraceError> {
    let spot_at = |&seed: &Point| {
        let outside = |&spot: &usize| seed.distance(graph.spots[spot].position) - 2.0 * graph.spots[spot].radius;
        least(graph.living(), outside)
            .filter(|spot| outside(spot) < 2.0 * graph.voxel_mm)
            .ok_or(TraceError::SeedOffVessel(seed))
    };
    seeds.iter().map(spot_at).collect()
}

/// Keeps the pieces that hold a seed or, without seeds, those that are long and round enough to be vessels.
pub fn drop_debris(graph: &mut Graph, params: &SegmentParams, noise: f64) -> Result<(), TraceError> {
    let seeds = seed_spots(graph, &params.seeds)?;
    let pieces = graph.pieces();
    // Contrast only thins out, so what is far brighter than the main tree is a wire or a lead.
    let main = greatest(&pieces, |piece| volume(graph, piece)).into_iter().flatten();
    let metal = 1.5 * quantile(main.map(|&spot| graph.spots[spot].brightness), 0.85).unwrap_or(f64::MAX);
    for piece in pieces {
        let typical = |value: fn(&super::graph::Spot) -> f64| {
            median(piece.iter().map(|&spot| value(&graph.spots[spot]))).unwrap_or(0.0)
        };
        let (radius, length) = (typical(|spot| spot.radius), piece.iter().map(|&spot| graph.share(spot)).sum::<f64>());
        let wanted = match (seeds.is_empty(), &params.mask) {
            (false, _) => seeds.iter().any(|seed| piece.contains(seed)),
            (true, Some(_)) => length > 2.0 * graph.voxel_mm,
            (true, None) => {
                let round = typical(|spot| spot.elongation) < 2.0 || length > 100.0 * radius;
                round
                    && (noise == 0.0 || typical(|spot| spot.brightness) < metal)
                    && length > SHORTEST_MM.max(10.0 * graph.voxel_mm).max(3.0 * radius)
            }
        };
        if !wanted {
            piece.into_iter().for_each(|spot| graph.remove(spot, None));
        }
    }
    Ok(())
}

/// The root of each piece, largest piece first, except that the one at the inflow or the first seed leads.
pub fn roots(graph: &Graph, grid: &Grid, inflow: Option<Point>, seeds: &[Point]) -> Vec<usize> {
    let mut pieces: Vec<(f64, Vec<usize>)> =
        graph.pieces().into_iter().map(|piece| (volume(graph, &piece), piece)).collect();
    let nearest = |point: Point, spots: &mut dyn Iterator<Item = usize>| {
        least(spots, |&spot| point.distance(graph.spots[spot].position))
    };
    let leader = inflow.or(seeds.first().copied()).and_then(|point| nearest(point, &mut graph.living()));
    let leads = |piece: &[usize]| leader.is_some_and(|spot| piece.contains(&spot));
    pieces.iter_mut().filter(|(_, piece)| leads(piece)).for_each(|(volume, _)| *volume = f64::INFINITY);
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let root_of = |(_, piece): &(f64, Vec<usize>)| {
        let mut ends = piece.iter().copied().filter(|&spot| graph.degree(spot) != 2);
        let given = inflow.filter(|_| leads(piece)).and_then(|point| nearest(point, &mut ends));
        given.unwrap_or_else(|| root::find(graph, grid, piece))
    };
    pieces.iter().map(root_of).collect()
}

fn volume(graph: &Graph, piece: &[usize]) -> f64 {
    piece.iter().map(|&spot| graph.spots[spot].radius.powi(2) * graph.share(spot)).sum()
}

/// The lumen around the centrelines that are left, and the volume that went with the spots of bone.
pub fn lumen(graph: &Graph, found: &Segmentation, bone: &[usize], faint: &Walls) -> (Mask, f64) {
    let lumen = &found.lumen;
    let centreline: Vec<_> = graph.living().map(|spot| graph.spots[spot].voxel).collect();
    let bone: Vec<_> = bone.iter().map(|&spot| graph.spots[spot].voxel).collect();
    let is_bone = lumen.owned_by(&bone, &centreline, &found.thinned);
    let mut mask = lumen.set.select(|index| lumen.depths[index] > 0.0 && !is_bone[index]);
    // A thin branch is dimmer than the wall of its parent, and would not be joined to it without these.
    centreline.iter().chain(faint.keys()).for_each(|&voxel| mask.insert(voxel));
    let parts = Components::of(&mask);
    let mut wanted = vec![false; parts.sizes.len()];
    centreline.iter().filter_map(|&voxel| parts.piece_at(voxel)).for_each(|part| wanted[part] = true);
    parts.flip(&mut mask, |part| !wanted[part]);
    let bone_voxels = is_bone.iter().filter(|&&mark| mark).count();
    let bone_mm3 = bone_voxels as f64 * mask.grid().voxel_volume();
    (mask, bone_mm3)
}
