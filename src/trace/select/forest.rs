//! The spanning forest of the strongest links, and the subtrees of it that are worth keeping.
//!
//! Each spot has a gain, positive where it looks like what is wanted. A subtree is kept if its gains outweigh its
//! losses: the prize-collecting Steiner problem, which on a tree is solved exactly by one pass up and one down.

use crate::disjoint_sets::DisjointSets;
use crate::trace::graph::Graph;

pub struct Forest {
    /// Parents first, one tree after another.
    pub order: Vec<usize>,
    /// A root is its own parent.
    pub parents: Vec<usize>,
}

impl Forest {
    /// Each tree is rooted at the first of `roots` that it holds, or else at its strongest spot.
    pub fn new(graph: &Graph, roots: &[usize], strength: impl Fn(usize) -> f64) -> Self {
        let mut links: Vec<_> = graph.all_links().map(|[a, b]| (strength(a).min(strength(b)), a, b)).collect();
        links.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut sets = DisjointSets::new(graph.spots.len());
        let mut spanning = vec![Vec::new(); graph.spots.len()];
        for &(_, a, b) in links.iter().filter(|&&(_, a, b)| sets.join(a, b)) {
            spanning[a].push(b);
            spanning[b].push(a);
        }
        let (mut order, mut parents) = (Vec::new(), vec![usize::MAX; graph.spots.len()]);
        for root in roots.iter().copied().chain(links.iter().map(|link| link.1)) {
            if parents[root] != usize::MAX {
                continue;
            }
            parents[root] = root;
            let mut pending = vec![root];
            while let Some(spot) = pending.pop() {
                order.push(spot);
                for &child in spanning[spot].iter().filter(|&&child| child != root) {
                    if parents[child] == usize::MAX {
                        parents[child] = spot;
                        pending.push(child);
                    }
                }
            }
        }
        Self { order, parents }
    }

    /// Which spots are kept. A subtree passes on no more than its `credit`, so that a long vessel cannot pay for a
    /// long way through something else. One that is cut off so is kept as a piece of its own if it gains `min_gain`.
    pub fn keep(&self, gains: &[f64], credit: impl Fn(usize) -> f64, min_gain: f64) -> Vec<bool> {
        let (mut values, mut most) = (vec![0.0; gains.len()], vec![0.0_f64; gains.len()]);
        for &spot in self.order.iter().rev() {
            let limit = if gains[spot] > 0.0 { most[spot].max(credit(spot)) } else { most[spot] };
            values[spot] = (values[spot] + gains[spot]).min(if gains[spot].is_infinite() { f64::MAX } else { limit });
            let parent = self.parents[spot];
            if parent != spot && values[spot] > 0.0 {
                values[parent] += values[spot];
                most[parent] = most[parent].max(values[spot]);
            }
        }
        let mut kept = vec![false; gains.len()];
        for &spot in &self.order {
            let starts_a_piece = gains[spot] > 0.0 && values[spot] >= min_gain;
            kept[spot] = starts_a_piece || (kept[self.parents[spot]] && values[spot] > 0.0);
        }
        kept
    }

    /// The forest opens each ring at its weakest link, and a poor stretch there then ends two twigs and is dropped.
    /// This keeps it where it leads on from the end of a vessel, and its losses are within that vessel's `credit`.
    pub fn close_rings(&self, graph: &Graph, gains: &[f64], credit: impl Fn(usize) -> f64, kept: &mut [bool]) {
        let mut rings: Vec<(f64, Vec<usize>)> = Vec::new();
        let (mut anchors, mut losses) = (vec![None; kept.len()], vec![0.0; kept.len()]);
        for &spot in &self.order {
            let parent = self.parents[spot];
            anchors[spot] = if kept[spot] { Some(spot) } else { anchors[parent] };
            losses[spot] = if kept[spot] { 0.0 } else { losses[parent] - gains[spot] };
        }
        let is_end = |kept: &[bool], spot: usize| graph.links(spot).iter().filter(|&&next| kept[next]).count() == 1;
        for [a, b] in graph.all_links().filter(|&[a, b]| self.parents[a] != b && self.parents[b] != a) {
            let (Some(one), Some(other), loss) = (anchors[a], anchors[b], losses[a] + losses[b]) else { continue };
            if one != other && [one, other].iter().any(|&end| is_end(kept, end) && loss < credit(end)) {
                let up =
                    |from: usize| std::iter::successors(Some(from), |&spot| (!kept[spot]).then(|| self.parents[spot]));
                rings.push((loss, [one, other].into_iter().chain(up(a)).chain(up(b)).collect()));
            }
        }
        rings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, spots) in rings {
            if spots[..2].iter().any(|&end| is_end(kept, end)) {
                spots.into_iter().for_each(|spot| kept[spot] = true);
            }
        }
    }
}
