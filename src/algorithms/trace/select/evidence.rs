//! What the image shows around each point of a centreline: the facts that the selection weighs.

use std::f64::consts::TAU;

use glam::DVec3;
use rayon::prelude::*;

use super::params::EvidenceParams;
use crate::algorithms::trace::blur;
use crate::algorithms::trace::graph::{Graph, Spot};
use crate::algorithms::trace::section::Probe;
use crate::space::{Point, spread_directions};
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{median, quantile};

const RAYS: usize = 16;
const STEADY_SPOTS: usize = 5;

/// Unlike a measured section, this exists where no wall closes the lumen.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    /// The section's second longest diameter over its shortest, so that one branch does not count.
    pub elongation: f64,
    /// How far the point is from the section's middle, in half widths.
    pub eccentricity: f64,
    /// The intensity above the point's own surroundings.
    pub contrast: f64,
    /// The intensity above the background that the lumen would have without blur; none if it is too thin to tell.
    pub blood: Option<f64>,
    /// Whether the lumen is deep and has one intensity throughout.
    pub is_even: bool,
    /// The share of the rays that end in something brighter.
    pub enclosed: f64,
    /// The share of the surroundings that is air.
    pub in_air: f64,
    /// Whether the lumen reaches the scan's border.
    pub is_at_border: bool,
    /// Whether lung lies within a few radii.
    pub is_near_lung: bool,
    /// How much the intensity varies along the centreline beyond noise, as a share of the contrast.
    pub unsteadiness: f64,
    /// How many independent loops of the graph close nearby.
    pub loops: usize,
}

/// For each spot of the graph that is on a centreline.
pub fn gather(probe: &Probe, graph: &Graph, params: &EvidenceParams) -> Vec<Option<Evidence>> {
    let mut sets = DisjointSets::new(graph.spots.len());
    let mut links: Vec<[usize; 2]> = graph.all_links().collect();
    let strength = |link: &[usize; 2]| graph.spots[link[0]].strength().min(graph.spots[link[1]].strength());
    links.sort_by(|one, other| strength(other).total_cmp(&strength(one)));
    let closing = graph.locator_of(links.into_iter().filter(|&[a, b]| !sets.join(a, b)).map(|[a, _]| a));
    let loops_near = |spot: &Spot| {
        let reach = spot.depth + params.loop_reach_voxels * graph.voxel_mm;
        closing.locate_within_distance(spot.position.to_array(), reach * reach).count()
    };
    let along_chain = |chain: Vec<usize>| {
        let position = |at: usize| graph.spots[chain[at.min(chain.len() - 1)]].position;
        let intensities: Vec<f64> = (0..chain.len()).map(|at| probe.grey(position(at))).collect();
        let at_spot = |at: usize| {
            let tangent = (position(at + 3) - position(at.saturating_sub(3))).normalize_or(DVec3::Z);
            let nearby = &intensities[at.saturating_sub(STEADY_SPOTS)..(at + STEADY_SPOTS + 1).min(chain.len())];
            let unsteadiness = unsteadiness(probe, nearby);
            (
                chain[at],
                Evidence {
                    unsteadiness,
                    loops: loops_near(&graph.spots[chain[at]]),
                    ..around(probe, &graph.spots[chain[at]], tangent, params)
                },
            )
        };
        (0..chain.len()).map(at_spot).collect::<Vec<_>>()
    };
    let gathered: Vec<_> = graph.chains().into_par_iter().flat_map_iter(along_chain).collect();
    let mut evidence: Vec<Option<Evidence>> = vec![None; graph.spots.len()];
    for (spot, found) in gathered {
        // A junction is seen along each of its arms, and counts as the roundest.
        if evidence[spot].is_none_or(|other| found.elongation < other.elongation) {
            evidence[spot] = Some(found);
        }
    }
    evidence
}

fn unsteadiness(probe: &Probe, intensities: &[f64]) -> f64 {
    let mean = intensities.iter().sum::<f64>() / intensities.len() as f64;
    let variance =
        intensities.iter().map(|intensity| (intensity - mean).powi(2)).sum::<f64>() / intensities.len() as f64;
    (variance - 0.5 * probe.noise.powi(2)).max(0.0).sqrt() / (mean - probe.background).max(probe.noise).max(1e-9)
}

fn around(probe: &Probe, spot: &Spot, tangent: DVec3, params: &EvidenceParams) -> Evidence {
    let (at, voxel_mm) = (spot.position, probe.volume.grid().voxel_mm());
    let (u, v) = tangent.any_orthonormal_pair();
    let directions: [DVec3; RAYS] = std::array::from_fn(|ray| {
        let (sin, cos) = (ray as f64 * TAU / RAYS as f64).sin_cos();
        u * cos + v * sin
    });
    let voxels = directions.map(|direction| probe.voxel_along(direction));
    let (centre, is_even) = inside(probe, spot, params).unwrap_or((probe.grey(at), false));
    let radius = spot.depth.max(voxel_mm);
    let clear = |ray: usize| probe.params.surroundings_radii * radius + probe.params.clear_voxels * voxels[ray];
    // Bone is a wall, as tissue is.
    let beside = std::array::from_fn::<_, RAYS, _>(|ray| probe.grey(at + directions[ray] * clear(ray)))
        .map(|intensity| if intensity > probe.dense { probe.background } else { intensity });
    // An even lumen may have a stent or a bony canal all round.
    let highest = if is_even { 0.5 * (centre + probe.background) } else { centre };
    let floor = quantile(beside, 1.0 - params.surroundings_quantile).unwrap_or(centre).min(highest);
    let wall = centre - params.wall_share * (centre - floor.max(probe.background - probe.noise)).max(probe.noise);
    let brighter = centre + (params.brighter_share * (centre - probe.background)).max(3.0 * probe.noise);
    let rays: [(f64, bool); RAYS] = std::array::from_fn(|ray| {
        let (step, reach) = ((0.5 * voxels[ray]).max(0.1 * radius), params.reach_radii * radius + 3.0 * voxels[ray]);
        cast(probe, at, directions[ray], step, reach, [wall, brighter])
    });

    // Thick slices stretch a round vessel, so each diameter is taken relative to what a round one would show.
    let blurs = voxels.map(|voxel| blur::half_width(0.0) * probe.blur_voxels * voxel);
    let half_widths: [f64; RAYS / 2] = std::array::from_fn(|ray| 0.5 * (rays[ray].0 + rays[ray + RAYS / 2].0));
    let unblurred = |ray: usize| (half_widths[ray].powi(2) - blurs[ray].powi(2)).max(0.0);
    let square = quantile((0..RAYS / 2).map(unblurred), 0.3).unwrap_or(0.0);
    let mut diameters: [f64; RAYS / 2] =
        std::array::from_fn(|ray| half_widths[ray] / (square + blurs[ray].powi(2)).sqrt());
    diameters.sort_by(f64::total_cmp);
    let blur_mm = probe.blur_voxels * voxels.iter().copied().fold(0.0, f64::max);
    let peak_share = blur::peak_share(square.sqrt() / blur_mm);
    let is_air = |ray: usize, beyond: f64| {
        probe.grey(at + directions[ray] * (rays[ray].0 + beyond)) < probe.background - params.air_depth
    };
    Evidence {
        elongation: diameters[RAYS / 2 - 2] / diameters[0].max(1e-3),
        eccentricity: (0..RAYS).map(|ray| directions[ray] * rays[ray].0).sum::<DVec3>().length()
            / half_widths.iter().sum::<f64>().max(1e-3),
        contrast: centre - quantile(beside, params.surroundings_quantile).filter(|_| !is_even).unwrap_or(floor),
        blood: (is_even || peak_share > params.min_peak_share)
            .then(|| (centre - probe.background) / if is_even { 1.0 } else { peak_share }),
        is_even,
        enclosed: rays.iter().filter(|(_, brighter)| *brighter).count() as f64 / RAYS as f64,
        in_air: (0..RAYS).filter(|&ray| is_air(ray, params.air_distance_mm)).count() as f64 / RAYS as f64,
        is_near_lung: is_even && (0..RAYS).filter(|&ray| is_air(ray, params.lung_distance_mm)).count() > 1,
        is_at_border: probe.volume.grid().distance_to_border(at) < radius + voxel_mm,
        unsteadiness: 0.0,
        loops: 0,
    }
}

/// The intensity of a lumen that is deep enough to sample, and whether it is even.
fn inside(probe: &Probe, spot: &Spot, params: &EvidenceParams) -> Option<(f64, bool)> {
    let voxel_mm = probe.volume.grid().voxel_mm();
    if spot.depth < params.min_even_depth_voxels * voxel_mm {
        return None;
    }
    let reach = 0.7 * (spot.depth - voxel_mm);
    let samples: Vec<f64> = spread_directions(10).map(|towards| probe.grey(spot.position + towards * reach)).collect();
    let typical = median(samples.iter().copied())?;
    let spread = quantile(samples.iter().map(|sample| (sample - typical).abs()), 0.8)?;
    Some((typical, spread < (1.3 * probe.noise).hypot(params.max_unevenness * (typical - probe.background))))
}

/// How far the intensity stays between two levels, and whether it leaves them upwards.
fn cast(probe: &Probe, from: Point, direction: DVec3, step: f64, reach: f64, [low, high]: [f64; 2]) -> (f64, bool) {
    let (mut before, mut valley) = (probe.grey(from), (0.0, f64::MAX));
    for distance in (1..).map(|count| f64::from(count) * step).take_while(|&distance| distance <= reach) {
        let intensity = probe.grey(from + direction * distance);
        if intensity <= low {
            return (distance - step * ((low - intensity) / (before - intensity).max(1e-9)).min(1.0), false);
        }
        if intensity < valley.1 {
            valley = (distance, intensity);
        }
        // The wall between two things that touch is the valley, if it goes halfway down.
        let in_valley = valley.1 < 0.6 * low + 0.4 * probe.grey(from).min(high);
        if intensity >= high || (in_valley && intensity > valley.1 + 0.25 * (high - low)) {
            return (if in_valley { valley.0 } else { distance - 0.5 * step }, !in_valley);
        }
        before = intensity;
    }
    (reach, false)
}
