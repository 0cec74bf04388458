//! Decides which of the connected pieces are drawn.

use super::params::PieceParams;
use super::{Reason, Selection};
use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::TraceError;
use crate::algorithms::trace::graph::{Graph, Spot};
use crate::space::Point;
use crate::util::statistics::{greatest, least, median, quantile};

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

/// The reason for each spot that is to be left out.
pub fn select(selection: &Selection, graph: &Graph, given: &SegmentParams) -> Result<Vec<Option<Reason>>, TraceError> {
    let (params, pieces) = (&selection.params.pieces, graph.pieces());
    let chosen = selection.main.and_then(|spot| pieces.iter().find(|piece| piece.contains(&spot)));
    let main = chosen.or_else(|| greatest(&pieces, |piece| graph.volume(piece))).map_or(&[][..], |piece| piece);
    let min_volume = params.min_volume_share * graph.volume(main);
    let is_unsure = |piece: &[usize]| {
        let gain: f64 = piece.iter().map(|&spot| selection.scores[spot].max(-1.0) * graph.share(spot)).sum();
        let is_poor =
            gain < params.min_score * graph.extent(piece) && selection.clear_length(graph, piece) < params.sure_mm;
        piece != main && (graph.volume(piece) < min_volume || is_poor)
    };
    let is_coiled = |piece: &[usize]| {
        let radius = median(piece.iter().map(|&spot| graph.spots[spot].radius)).unwrap_or(0.0);
        graph.volume(piece) < params.max_bowel_share * graph.volume(main)
            && radius > params.min_bowel_radius_mm
            && graph.extent(piece) > params.min_bowel_spans * graph.span(piece)
    };
    let weighs_evidence = given.seeds.is_empty() && !selection.scene.shows_only_vessels;
    let mut reasons = vec![None; graph.spots.len()];
    for (piece, debris) in pieces.iter().zip(debris(graph, &pieces, given, selection.has_noise, params)?) {
        // On a CT, what is brighter than blood was no candidate.
        let debris = debris.filter(|&reason| reason != Reason::Brighter || !selection.scene.is_ct);
        let reason = debris.or_else(|| (weighs_evidence && is_unsure(piece)).then_some(Reason::Small));
        let reason = reason.or_else(|| (weighs_evidence && is_coiled(piece)).then_some(Reason::Coiled));
        if !selection.wanted.iter().any(|spot| piece.contains(spot)) {
            piece.iter().for_each(|&spot| reasons[spot] = reason);
        }
    }
    Ok(reasons)
}

/// The paper's method keeps every piece that is no debris.
pub fn drop_debris(
    graph: &mut Graph,
    given: &SegmentParams,
    noise: f64,
    params: &PieceParams,
) -> Result<(), TraceError> {
    let pieces = graph.pieces();
    let debris = debris(graph, &pieces, given, noise != 0.0, params)?;
    let unwanted = pieces.into_iter().zip(debris).filter(|(_, debris)| debris.is_some());
    unwanted.flat_map(|(piece, _)| piece).for_each(|spot| graph.remove(spot, None));
    Ok(())
}

/// With seeds, all pieces but theirs are debris; without, those that are not long and round enough to be vessels.
fn debris(
    graph: &Graph,
    pieces: &[Vec<usize>],
    given: &SegmentParams,
    has_noise: bool,
    params: &PieceParams,
) -> Result<Vec<Option<Reason>>, TraceError> {
    let seeds = seed_spots(graph, &given.seeds)?;
    let main = greatest(pieces, |piece| graph.volume(piece)).into_iter().flatten();
    let metal =
        params.metal_brightness * quantile(main.map(|&spot| graph.spots[spot].brightness), 0.85).unwrap_or(f64::MAX);
    let judge = |piece: &Vec<usize>| {
        let typical =
            |value: fn(&Spot) -> f64| median(piece.iter().map(|&spot| value(&graph.spots[spot]))).unwrap_or(0.0);
        let (radius, length) = (typical(|spot| spot.radius), graph.extent(piece));
        let shortest = params.min_length_mm.max(params.min_length_voxels * graph.voxel_mm);
        if !seeds.is_empty() {
            (!seeds.iter().any(|seed| piece.contains(seed))).then_some(Reason::NotSeeded)
        } else if given.mask.is_some() {
            (length <= params.min_masked_voxels * graph.voxel_mm).then_some(Reason::Small)
        } else if length <= shortest.max(params.min_length_radii * radius) {
            Some(Reason::Small)
        } else if typical(|spot| spot.elongation) >= params.max_elongation && length <= params.plate_radii * radius {
            Some(Reason::Shapeless)
        } else {
            (has_noise && typical(|spot| spot.brightness) >= metal).then_some(Reason::Brighter)
        }
    };
    Ok(pieces.iter().map(judge).collect())
}
