//! Follows vessels on from their free ends, where the candidates stop and the image does not.
//! Where the image shows no vessel, the search ends: nothing is joined by a guess.

mod fading;
mod faint;
mod obscured;
mod params;
#[cfg(test)]
mod tests;

pub use fading::follow as follow_fading;
pub use params::GapParams;

use super::graph::{Graph, Spot};
use super::section::Probe;
use crate::algorithms::segment::Segmentation;
use crate::space::Point;

/// A way from a free end to another centreline.
struct Bridge {
    tip: usize,
    path: Vec<Point>,
    end: usize,
}

/// Adds the bridges that the image supports, and gives the spots of each from end to end. On a CT the candidates reach
/// down to the noise already, so a gap there is something dense in the way; elsewhere it is a faint stretch.
pub fn bridge(
    probe: &Probe,
    graph: &mut Graph,
    found: &Segmentation,
    score: &(dyn Fn(usize) -> f64 + Sync),
    params: &GapParams,
) -> Vec<Vec<usize>> {
    let contrast = f64::from(found.levels.contrast());
    let min_ridge = match probe.noise > 0.0 {
        true => probe.noise.max(params.faint.min_ridge_share * contrast),
        false => params.faint.min_ridge_share_without_noise * contrast,
    };
    let bridges = match found.ct {
        Some(_) => obscured::find(probe, graph, contrast, score, &params.obscured),
        None => faint::find(probe, graph, min_ridge, &params.faint),
    };
    let mut built = Vec::new();
    for Bridge { tip, path, end } in bridges {
        if graph.degree(tip) != 1 {
            continue;
        }
        let (mut spots, like) = (vec![tip], graph.spots[tip]);
        for position in path {
            let voxel = probe.volume.grid().voxel_at(position).unwrap_or(like.voxel);
            let brightness = (probe.grey(position) - probe.background).min(like.brightness).max(min_ridge);
            spots.push(graph.add(Spot { position, voxel, brightness, ..like }));
        }
        spots.push(end);
        spots.windows(2).for_each(|pair| graph.link(pair[0], pair[1]));
        built.push(spots);
    }
    built
}
