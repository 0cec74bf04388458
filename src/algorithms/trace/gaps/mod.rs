//! Extends vessels from their tips, where the segmentation stops but the image still shows a vessel. Nothing is joined
//! without support from the image.

mod fading;
mod faint;
mod obscured;
mod params;
#[cfg(test)]
mod tests;

pub use fading::follow as follow_fading;
pub use params::GapParams;

use super::graph::{Graph, SkeletonNode};
use super::section::SectionSampler;
use crate::algorithms::segment::Segmentation;
use crate::space::Point;

/// A path from a tip to another centreline.
struct Bridge {
    tip: usize,
    path: Vec<Point>,
    end: usize,
}

/// Adds the bridges that the image supports, and returns the nodes of each from end to end. On a CT the candidates
/// already reach down to the noise, so a gap is due to bone, calcium or metal; on other scans it is a faint stretch.
pub fn bridge(
    sampler: &SectionSampler,
    graph: &mut Graph,
    segmentation: &Segmentation,
    score: &(dyn Fn(usize) -> f64 + Sync),
    params: &GapParams,
) -> Vec<Vec<usize>> {
    let contrast = f64::from(segmentation.levels.contrast());
    let min_ridge = match sampler.noise > 0.0 {
        true => sampler.noise.max(params.faint.min_ridge_fraction * contrast),
        false => params.faint.min_ridge_fraction_without_noise * contrast,
    };
    let bridges = match segmentation.ct {
        Some(_) => obscured::find(sampler, graph, contrast, score, &params.obscured),
        None => faint::find(sampler, graph, min_ridge, &params.faint),
    };
    let mut built = Vec::new();
    for Bridge { tip, path, end } in bridges {
        if graph.degree(tip) != 1 {
            continue;
        }
        let (mut nodes, template) = (vec![tip], graph.nodes[tip]);
        for position in path {
            let voxel = sampler.volume.grid().voxel_at(position).unwrap_or(template.voxel);
            let brightness = (sampler.intensity(position) - sampler.background).min(template.brightness).max(min_ridge);
            nodes.push(graph.add(SkeletonNode { position, voxel, brightness, ..template }));
        }
        nodes.push(end);
        nodes.windows(2).for_each(|pair| graph.link(pair[0], pair[1]));
        built.push(nodes);
    }
    built
}
