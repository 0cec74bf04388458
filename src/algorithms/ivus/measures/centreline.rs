//! The lumen as a tree of one branch.

use std::f64::consts::PI;

use glam::DVec2;

use super::CrossSection;
use crate::algorithms::ivus::Plane;
use crate::algorithms::tree::{Node, Section, Tree};
use crate::util::statistics::least;

const NODE_SPACING_MM: f64 = 0.25;
/// The catheter sways with the pulse, which must not be mistaken for bends of the vessel.
const SMOOTHING_MM: f64 = 2.5;

/// Each short stretch is represented by its narrowest frame, so that no catheter seems to fit where it does not.
pub fn centreline(planes: &[Plane], sections: &[CrossSection]) -> Tree {
    let all: Vec<usize> = (0..planes.len()).collect();
    let stretch = |index: usize| (planes[index].distance / NODE_SPACING_MM).round();
    let stretches = all.chunk_by(|&one, &next| stretch(one) == stretch(next));
    let narrowest = stretches.filter_map(|frames| least(frames, |&&index| sections[index].min_diameter).copied());
    let mut chosen: Vec<usize> = [0].into_iter().chain(narrowest).chain([planes.len() - 1]).collect();
    chosen.dedup();
    let nodes = chosen.into_iter().enumerate().map(|(id, index)| {
        let CrossSection { area, min_diameter, max_diameter, .. } = sections[index];
        Node {
            parent: id.checked_sub(1),
            position: planes[index].point(mean_centroid(planes, sections, planes[index].distance)),
            radius: (area / PI).sqrt(),
            section: Some(Section { area, min_diameter, max_diameter }),
        }
    });
    Tree::new(nodes.collect(), Vec::new())
}

fn mean_centroid(planes: &[Plane], sections: &[CrossSection], distance: f64) -> DVec2 {
    let first = planes.partition_point(|plane| plane.distance < distance - SMOOTHING_MM);
    let near = planes.iter().zip(sections).skip(first).take_while(|(at, _)| at.distance < distance + SMOOTHING_MM);
    let (sum, total) = near.fold((DVec2::ZERO, 0.0), |(sum, total), (plane, section)| {
        let weight = 1.0 + (PI * (plane.distance - distance) / SMOOTHING_MM).cos();
        (sum + weight * section.centroid, total + weight)
    });
    sum / total
}
