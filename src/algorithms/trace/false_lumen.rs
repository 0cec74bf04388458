//! Finds the false lumen of an aortic dissection: a dimmer lumen that runs along the aorta's wall.
//!
//! It fills late and unevenly, so it gives no candidates and has no centreline. It is added to the mask and listed for
//! review. Veins and bowel differ in that they only cross the aorta, and vertebrae in that they are short.

use super::graph::Graph;
use super::mask::AddedVoxels;
use super::params::FalseLumenParams;
use super::review::{Place, PlaceKind};
use crate::algorithms::segment::{Components, CtLevels, neighbours};
use crate::space::{Mask, Point, Volume, Voxel};
use crate::util::statistics::least;

/// `aorta` holds its nodes, `mask` the lumen so far, and `others` the voxels of the heart and the lungs' vessels.
pub fn find(
    volume: &Volume,
    levels: &CtLevels,
    graph: &Graph,
    aorta: &[usize],
    mask: &Mask,
    others: &Mask,
    params: &FalseLumenParams,
) -> (AddedVoxels, Vec<Place>) {
    let (grid, wall) = (volume.grid(), levels.at_fraction(params.min_blood_fraction));
    let width = |node: usize| graph.nodes[node].radius.max(graph.nodes[node].depth);
    let Some(&start) = aorta.iter().find(|&&node| graph.degree(node) > 0) else { return Default::default() };
    let axis: Vec<usize> =
        graph.nodes_within(start, f64::MAX, |_, next| width(next) < params.min_true_radius_mm).collect();
    let mut filled = Mask::empty(grid.clone());
    let mut searched: Vec<Point> = Vec::new();
    for position in graph.positions(&axis) {
        if searched.iter().all(|&centre| position.distance(centre) > 0.3 * params.reach_mm) {
            let within = grid.voxels_within(position, params.reach_mm);
            within.filter(|&voxel| volume.intensity(voxel) > wall).for_each(|voxel| filled.insert(voxel));
            searched.push(position);
        }
    }
    // Erosion removes the blur of walls, bone and stent struts, and leaves the cores.
    let mut outside = filled.clone();
    outside.retain(|voxel| {
        volume.intensity(voxel) < levels.hyperdense && !mask.contains(voxel) && !others.contains(voxel)
    });
    let mut cores = outside.clone();
    cores.retain(|voxel| neighbours(&outside, voxel).count() >= params.min_core_neighbours);
    let components = Components::of(&cores);

    // For each component, the nodes that it lies beside, and the fraction of the space round each that it fills.
    let mut wrapped: Vec<Vec<(usize, f64)>> = vec![Vec::new(); components.sizes.len()];
    for &node in &axis {
        let reach = width(node) + params.flap_mm + params.blur_voxels * graph.voxel_mm;
        let shell = grid.voxels_within(graph.nodes[node].position, reach).filter(|&voxel| !mask.contains(voxel));
        let around: Vec<Option<usize>> =
            shell.map(|voxel| cores.contains(voxel).then(|| components.component_at(voxel))?).collect();
        let mut touching: Vec<usize> = around.iter().flatten().copied().collect();
        touching.sort_unstable();
        for same in touching.chunk_by(|a, b| a == b) {
            wrapped[same[0]].push((node, same.len() as f64 / around.len() as f64));
        }
    }
    let beside: Vec<Vec<usize>> = wrapped.iter().map(|nodes| nodes.iter().map(|&(node, _)| node).collect()).collect();
    let volume_of = |component: usize| components.sizes[component] as f64 * grid.voxel_volume();
    let length = |nodes: &[usize]| graph.total_length(nodes).min(graph.span(nodes));
    let is_lumen = |component: usize, nodes: &[usize], min_length: f64| {
        length(nodes) > min_length && volume_of(component) > params.min_area_mm2 * length(nodes)
    };
    // A jugular vein wraps its carotid in the same way, so at least one core must lie beside the aorta itself.
    let shows_dissection = |component: usize| {
        let wraps = |&&(node, fraction): &&(usize, f64)| {
            fraction > params.min_wrapped_fraction && width(node) > params.min_aorta_radius_mm
        };
        let wide: Vec<usize> = wrapped[component].iter().filter(wraps).map(|&(node, _)| node).collect();
        is_lumen(component, &wide, params.min_length_mm)
    };
    if !(0..beside.len()).any(shows_dissection) {
        return Default::default();
    }
    let lumens: Vec<usize> =
        (0..beside.len()).filter(|&component| is_lumen(component, &beside[component], params.min_further_mm)).collect();
    components.flip(&mut cores, |component| !lumens.contains(&component));
    let place = |&component: &usize| {
        let middle = graph.nodes[beside[component][beside[component].len() / 2]].position;
        let own = cores.voxels().filter(|&voxel| components.component_at(voxel) == Some(component));
        Some(Place {
            kind: PlaceKind::LeftOut,
            position: least(own.map(|voxel: Voxel| grid.to_patient(voxel)), |at| at.distance(middle))?,
            reason: format!(
                "A dimmer lumen runs along the aorta for {:.0} mm, as in a dissection. It is in the mask, and not in the tree.",
                graph.span(&beside[component])
            ),
            points: Vec::new(),
            fix: Vec::new(),
            importance: volume_of(component),
        })
    };
    let places = lumens.iter().filter_map(place).collect();
    let mut lumen = cores.clone();
    for _ in 0..params.blur_voxels as usize {
        lumen = lumen.dilated();
        lumen.retain(|voxel| filled.contains(voxel) && !others.contains(voxel));
    }
    (lumen.voxels().filter(|&voxel| !mask.contains(voxel)).map(|voxel| (voxel, wall)).collect(), places)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::trace::Traced;
    use crate::algorithms::trace::fixtures::*;

    /// A vessel along z, with something dimmer beside it.
    fn beside(radius: f64, other: impl Shape) -> Traced {
        Anatomy::ct([70.0, 60.0, 110.0], 1.0).with(other, 170.0).with(upright(0.0, 0.0, radius), BLOOD).traced()
    }

    fn dissection(traced: &Traced) -> Option<&Place> {
        traced.review.places.iter().find(|place| place.reason.contains("dissection"))
    }

    #[test]
    fn a_false_lumen_is_in_the_mask_and_is_listed_first() {
        let traced = beside(9.0, between(20.0, 90.0, upright(8.0, 0.0, 14.0)));
        assert!(traced.reaches([0.0, 0.0, 55.0]) && traced.tree.branches().len() == 1);
        assert!([30.0, 55.0, 80.0].iter().all(|&z| holds(&traced.mask, [16.0, 0.0, z])));
        assert!(!holds(&traced.mask, [26.0, 0.0, 55.0]));
        let place = dissection(&traced).unwrap();
        assert!(place == &traced.review.places[0] && holds(&traced.mask, place.position), "{place:?}");
    }

    #[test]
    fn a_vein_that_crosses_the_aorta_is_no_false_lumen() {
        let traced = beside(9.0, tube([14.0, -20.0, 55.0], [14.0, 40.0, 55.0], 5.0));
        assert!(dissection(&traced).is_none() && !holds(&traced.mask, [14.0, 0.0, 55.0]));
    }

    #[test]
    fn a_jugular_vein_along_a_carotid_is_no_false_lumen() {
        let traced = beside(4.0, upright(10.0, 0.0, 7.0));
        assert!(traced.reaches([0.0, 0.0, 55.0]));
        assert!(dissection(&traced).is_none() && !holds(&traced.mask, [11.0, 0.0, 55.0]));
    }
}
