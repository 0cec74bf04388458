//! Finds and measures the parent vessels of a sac.

use super::healthy::HealthyVessels;
use super::sac::Sac;
use crate::algorithms::tree::Tree;
use crate::util::statistics::least;

/// The parents are measured this far beyond the neck's rim, and a radius more.
const CLEARANCE_MM: f64 = 1.5;

pub struct Parent {
    /// The node of a healthy vessel that is nearest to the neck.
    pub node: usize,
    /// Radii: upstream, and of the widest vessel that leads on.
    pub before: f64,
    pub after: Option<f64>,
    /// The radii of the two widest vessels, whichever way they run; zero for one that is not there.
    pub widest: [f64; 2],
}

pub fn of(sac: &Sac, tree: &Tree, healthy: &HealthyVessels) -> Option<Parent> {
    let (nodes, neck) = (tree.nodes(), sac.neck.centre);
    let gap = |id: usize| nodes[id].position.distance(neck);
    let healthy_nodes = (0..nodes.len()).filter(|&id| healthy.radii[id] > 0.0);
    let node = least(healthy_nodes, |&id| gap(id) - 2.0 * healthy.radii[id])?;
    let reach = (0.5 * sac.neck.diameter + healthy.radii[node]).max(gap(node)) + CLEARANCE_MM;
    let (mut seen, mut pending, mut exits) = (foldhash::HashSet::from_iter([node]), vec![node], Vec::new());
    while let Some(id) = pending.pop() {
        if gap(id) > reach {
            exits.push(id);
        } else {
            pending.extend(healthy.links[id].iter().filter(|&&next| healthy.radii[next] > 0.0 && seen.insert(next)));
        }
    }
    exits.sort_by(|&a, &b| healthy.radii[b].total_cmp(&healthy.radii[a]));
    let widest = [0, 1].map(|at| exits.get(at).map_or(0.0, |&id| healthy.radii[id]));
    // In a ring the tree may come by way of a thin artery, which is not the sac's parent.
    let mut upstream = std::iter::successors(Some(node), |&id| nodes[id].parent);
    let inlet = upstream
        .find(|id| exits.contains(id))
        .filter(|&id| healthy.radii[id] > 0.5 * widest[0])
        .or(exits.first().copied())?;
    let after = exits.iter().find(|&&id| id != inlet).map(|&id| healthy.radii[id]);
    Some(Parent { node, before: healthy.radii[inlet], after, widest })
}

impl Parent {
    pub fn mean_diameter(&self) -> f64 {
        self.before + self.after.unwrap_or(self.before)
    }
}
