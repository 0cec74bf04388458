//! The pending links that are attached to the map in one go.

use super::scene::{Scene, State};
use crate::util::statistics::greatest;

/// Either a new vessel with all its branches, or a piece of the earlier map with the new links that lead to it.
pub struct Part {
    /// In depth-first order. The first one starts on the map.
    pub links: Vec<usize>,
    /// For each link of the scene.
    pub contains: Vec<bool>,
    /// The last of the new links that lead to the piece.
    pub entry: Option<usize>,
    pub length: f64,
    /// The longest way from its start to a tip.
    pub reach: f64,
}

impl Part {
    /// The next part to attach. The one with most vessel beyond it comes first, since it has the least choice.
    pub fn next(scene: &Scene, skipped_components: &[usize]) -> Option<Self> {
        let beyond = lengths_beyond(scene, |link| scene.states[link] == State::Pending);
        let can_start = |&link: &usize| {
            scene.states[link] == State::Pending
                && scene.states[scene.parent(link)] != State::Pending
                && !skipped_components.contains(&scene.component(link))
        };
        greatest((0..beyond.len()).filter(can_start), |&link| beyond[link]).map(|first| Self::starting_at(scene, first))
    }

    pub fn starting_at(scene: &Scene, first: usize) -> Self {
        let links = &scene.linkage.links;
        let beyond = lengths_beyond(scene, |link| scene.states[link] == State::Pending);
        let new = below(scene, first, |link| !scene.is_shared(link));
        let shared_length = |link: usize| {
            scene
                .children(link)
                .iter()
                .filter(|&&child| scene.is_shared(child))
                .map(|&child| beyond[child])
                .sum::<f64>()
        };
        let entry =
            greatest(new.iter().copied().filter(|&link| shared_length(link) > 0.0), |&link| shared_length(link));
        let members = entry.map_or(new, |entry| {
            let mut way: Vec<_> =
                std::iter::successors(Some(entry), |&link| (link != first).then(|| scene.parent(link)))
                    .skip(1)
                    .collect();
            way.reverse();
            way.extend(below(scene, entry, |link| scene.is_shared(link)));
            way
        });
        let mut contains = vec![false; links.len()];
        members.iter().for_each(|&link| contains[link] = true);
        let length = members.iter().map(|&link| links[link].length).sum();
        let deepest = members.iter().map(|&link| links[link].depth).fold(0.0, f64::max);
        Self { links: members, contains, entry, length, reach: deepest - links[scene.parent(first)].depth }
    }
}

/// For each link, the length of the links that count among itself and those beyond it.
pub fn lengths_beyond(scene: &Scene, counts: impl Fn(usize) -> bool) -> Vec<f64> {
    let mut lengths = vec![0.0; scene.states.len()];
    for (id, link) in scene.linkage.links.iter().enumerate().skip(1).rev() {
        lengths[id] += if counts(id) { link.length } else { 0.0 };
        lengths[link.parent] += lengths[id];
    }
    lengths
}

/// A link and what can be reached from it through links that are `included`, in depth-first order.
fn below(scene: &Scene, first: usize, included: impl Fn(usize) -> bool) -> Vec<usize> {
    let (mut links, mut pending) = (Vec::new(), vec![first]);
    while let Some(link) = pending.pop() {
        links.push(link);
        pending.extend(scene.children(link).iter().rev().filter(|&&child| included(child)));
    }
    links
}
