//! The image features around each centreline node, from which the selection computes its scores.

use std::f64::consts::TAU;

use glam::DVec3;
use rayon::prelude::*;

use super::params::FeatureParams;
use crate::algorithms::trace::blur;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};
use crate::algorithms::trace::section::SectionSampler;
use crate::space::{Point, fibonacci_directions};
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{median, quantile};

const RAYS: usize = 16;
const AXIAL_WINDOW_NODES: usize = 5;

/// Unlike a `CrossSection`, these exist even where no wall closes the lumen.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// The section's second longest diameter over its shortest, so that one branch does not count.
    pub elongation: f64,
    /// How far the point is from the section's middle, in half widths.
    pub eccentricity: f64,
    /// The intensity above the point's own surroundings.
    pub contrast: f64,
    /// The intensity above the background that the lumen would have without blur; none if it is too thin to tell.
    pub blood: Option<f64>,
    /// Whether the lumen is deep and has one intensity throughout.
    pub is_homogeneous: bool,
    /// The fraction of the rays that end in something brighter.
    pub enclosed: f64,
    /// The fraction of the surroundings that is air.
    pub in_air: f64,
    /// Whether the lumen reaches the scan's border.
    pub is_at_border: bool,
    /// Whether lung lies within a few radii.
    pub is_near_lung: bool,
    /// How much the intensity varies along the centreline beyond noise, as a fraction of the contrast.
    pub axial_variation: f64,
    /// How many independent loops of the graph close nearby.
    pub loops: usize,
}

/// For each node of the graph that is on a centreline.
pub fn measure_all(sampler: &SectionSampler, graph: &Graph, params: &FeatureParams) -> Vec<Option<Features>> {
    let mut sets = DisjointSets::new(graph.nodes.len());
    let links = graph.links_by_strength(|node| graph.nodes[node].strength());
    let closing = graph.spatial_index_of(links.into_iter().filter(|&[a, b]| !sets.join(a, b)).map(|[a, _]| a));
    let loops_near = |node: &SkeletonNode| {
        let reach = node.depth + params.loop_reach_voxels * graph.voxel_mm;
        closing.locate_within_distance(node.position.to_array(), reach * reach).count()
    };
    let along_chain = |chain: Vec<usize>| {
        let position = |at: usize| graph.nodes[chain[at.min(chain.len() - 1)]].position;
        let intensities: Vec<f64> = (0..chain.len()).map(|at| sampler.intensity(position(at))).collect();
        let at_node = |at: usize| {
            let tangent = (position(at + 3) - position(at.saturating_sub(3))).normalize_or(DVec3::Z);
            let nearby =
                &intensities[at.saturating_sub(AXIAL_WINDOW_NODES)..(at + AXIAL_WINDOW_NODES + 1).min(chain.len())];
            let axial_variation = axial_variation(sampler, nearby);
            (
                chain[at],
                Features {
                    axial_variation,
                    loops: loops_near(&graph.nodes[chain[at]]),
                    ..around(sampler, &graph.nodes[chain[at]], tangent, params)
                },
            )
        };
        (0..chain.len()).map(at_node).collect::<Vec<_>>()
    };
    let gathered: Vec<_> = graph.chains().into_par_iter().flat_map_iter(along_chain).collect();
    let mut features: Vec<Option<Features>> = vec![None; graph.nodes.len()];
    for (node, found) in gathered {
        // A junction is measured along each of its arms, and keeps the roundest result.
        if features[node].is_none_or(|other| found.elongation < other.elongation) {
            features[node] = Some(found);
        }
    }
    features
}

fn axial_variation(sampler: &SectionSampler, intensities: &[f64]) -> f64 {
    let mean = intensities.iter().sum::<f64>() / intensities.len() as f64;
    let variance =
        intensities.iter().map(|intensity| (intensity - mean).powi(2)).sum::<f64>() / intensities.len() as f64;
    (variance - 0.5 * sampler.noise.powi(2)).max(0.0).sqrt() / (mean - sampler.background).max(sampler.noise).max(1e-9)
}

fn around(sampler: &SectionSampler, node: &SkeletonNode, tangent: DVec3, params: &FeatureParams) -> Features {
    let (at, voxel_mm) = (node.position, sampler.volume.grid().voxel_mm());
    let (u, v) = tangent.any_orthonormal_pair();
    let directions: [DVec3; RAYS] = std::array::from_fn(|ray| {
        let (sin, cos) = (ray as f64 * TAU / RAYS as f64).sin_cos();
        u * cos + v * sin
    });
    let voxels = directions.map(|direction| sampler.voxel_along(direction));
    let (centre, is_homogeneous) = inside(sampler, node, params).unwrap_or((sampler.intensity(at), false));
    let radius = node.depth.max(voxel_mm);
    let clear = |ray: usize| sampler.params.surroundings_radii * radius + sampler.params.clear_voxels * voxels[ray];
    // Bone beside the lumen counts as background.
    let beside = std::array::from_fn::<_, RAYS, _>(|ray| sampler.intensity(at + directions[ray] * clear(ray)))
        .map(|intensity| if intensity > sampler.hyperdense { sampler.background } else { intensity });
    // A homogeneous lumen may have a stent or a bony canal all round.
    let highest = if is_homogeneous { 0.5 * (centre + sampler.background) } else { centre };
    let floor = quantile(beside, 1.0 - params.surroundings_quantile).unwrap_or(centre).min(highest);
    let wall =
        centre - params.wall_fraction * (centre - floor.max(sampler.background - sampler.noise)).max(sampler.noise);
    let brighter = centre + (params.brighter_fraction * (centre - sampler.background)).max(3.0 * sampler.noise);
    let rays: [(f64, bool); RAYS] = std::array::from_fn(|ray| {
        let (step, reach) = ((0.5 * voxels[ray]).max(0.1 * radius), params.reach_radii * radius + 3.0 * voxels[ray]);
        cast(sampler, at, directions[ray], step, reach, [wall, brighter])
    });

    // Thick slices stretch a round vessel, so each diameter is taken relative to what a round one would show.
    let blurs = voxels.map(|voxel| blur::half_width(0.0) * sampler.blur_voxels * voxel);
    let half_widths: [f64; RAYS / 2] = std::array::from_fn(|ray| 0.5 * (rays[ray].0 + rays[ray + RAYS / 2].0));
    let unblurred = |ray: usize| (half_widths[ray].powi(2) - blurs[ray].powi(2)).max(0.0);
    let square = quantile((0..RAYS / 2).map(unblurred), 0.3).unwrap_or(0.0);
    let mut diameters: [f64; RAYS / 2] =
        std::array::from_fn(|ray| half_widths[ray] / (square + blurs[ray].powi(2)).sqrt());
    diameters.sort_by(f64::total_cmp);
    let blur_mm = sampler.blur_voxels * voxels.iter().copied().fold(0.0, f64::max);
    let peak_fraction = blur::peak_fraction(square.sqrt() / blur_mm);
    let is_air = |ray: usize, beyond: f64| {
        sampler.intensity(at + directions[ray] * (rays[ray].0 + beyond)) < sampler.background - params.air_depth
    };
    Features {
        elongation: diameters[RAYS / 2 - 2] / diameters[0].max(1e-3),
        eccentricity: (0..RAYS).map(|ray| directions[ray] * rays[ray].0).sum::<DVec3>().length()
            / half_widths.iter().sum::<f64>().max(1e-3),
        contrast: centre - quantile(beside, params.surroundings_quantile).filter(|_| !is_homogeneous).unwrap_or(floor),
        blood: (is_homogeneous || peak_fraction > params.min_peak_fraction)
            .then(|| (centre - sampler.background) / if is_homogeneous { 1.0 } else { peak_fraction }),
        is_homogeneous,
        enclosed: rays.iter().filter(|(_, brighter)| *brighter).count() as f64 / RAYS as f64,
        in_air: (0..RAYS).filter(|&ray| is_air(ray, params.air_distance_mm)).count() as f64 / RAYS as f64,
        is_near_lung: is_homogeneous && (0..RAYS).filter(|&ray| is_air(ray, params.lung_distance_mm)).count() > 1,
        is_at_border: sampler.volume.grid().distance_to_border(at) < radius + voxel_mm,
        axial_variation: 0.0,
        loops: 0,
    }
}

/// The intensity of a lumen that is deep enough to sample, and whether it is homogeneous.
fn inside(sampler: &SectionSampler, node: &SkeletonNode, params: &FeatureParams) -> Option<(f64, bool)> {
    let voxel_mm = sampler.volume.grid().voxel_mm();
    if node.depth < params.min_homogeneous_depth_voxels * voxel_mm {
        return None;
    }
    let reach = 0.7 * (node.depth - voxel_mm);
    let samples: Vec<f64> =
        fibonacci_directions(10).map(|towards| sampler.intensity(node.position + towards * reach)).collect();
    let typical = median(samples.iter().copied())?;
    let spread = quantile(samples.iter().map(|sample| (sample - typical).abs()), 0.8)?;
    Some((typical, spread < (1.3 * sampler.noise).hypot(params.max_inhomogeneity * (typical - sampler.background))))
}

/// How far the intensity stays between two levels, and whether it leaves them upwards.
fn cast(
    sampler: &SectionSampler,
    from: Point,
    direction: DVec3,
    step: f64,
    reach: f64,
    [low, high]: [f64; 2],
) -> (f64, bool) {
    let (mut before, mut valley) = (sampler.intensity(from), (0.0, f64::MAX));
    for distance in (1..).map(|count| f64::from(count) * step).take_while(|&distance| distance <= reach) {
        let intensity = sampler.intensity(from + direction * distance);
        if intensity <= low {
            return (distance - step * ((low - intensity) / (before - intensity).max(1e-9)).min(1.0), false);
        }
        if intensity < valley.1 {
            valley = (distance, intensity);
        }
        // The wall between two things that touch is the valley, if it goes halfway down.
        let in_valley = valley.1 < 0.6 * low + 0.4 * sampler.intensity(from).min(high);
        if intensity >= high || (in_valley && intensity > valley.1 + 0.25 * (high - low)) {
            return (if in_valley { valley.0 } else { distance - 0.5 * step }, !in_valley);
        }
        before = intensity;
    }
    (reach, false)
}
