//! The spanning forest of the strongest links, and the subtrees of it that are worth keeping.
//!
//! Each spot has a gain, positive where it looks like what is wanted. A subtree is kept if its gains outweigh its
//! losses: the prize-collecting Steiner problem, which on a tree is solved exactly by one pass up and one down.

use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::trace::graph::Spot;
    use crate::space::Point;

    fn graph(count: usize, links: impl IntoIterator<Item = [usize; 2]>) -> Graph {
        let mut graph = Graph::empty(1.0, Default::default());
        for _ in 0..count {
            graph.add(Spot {
                position: Point::ZERO,
                radius: 1.0,
                depth: 1.0,
                brightness: 1.0,
                voxel: [0; 3],
                elongation: 1.0,
                outshone: false,
                engulfed: false,
                shared: false,
            });
        }
        links.into_iter().for_each(|[a, b]| graph.link(a, b));
        graph
    }

    fn kept_of_chain(gains: &[f64], credit: f64) -> Vec<bool> {
        let graph = graph(gains.len(), (1..gains.len()).map(|spot| [spot - 1, spot]));
        Forest::new(&graph, &[0], |_| 1.0).keep(gains, |_| credit, 4.0)
    }

    #[test]
    fn with_unlimited_credit_the_best_of_all_subtrees_is_kept() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let count = random.usize(2..11);
            let links: Vec<_> = (1..count).map(|spot| [random.usize(..spot), spot]).collect();
            let mut gains: Vec<f64> = (0..count).map(|_| 2.0 * random.f64() - 1.0).collect();
            gains[0] = 100.0;
            let subsets = (0..1 << count).map(|bits| (0..count).map(|spot| bits >> spot & 1 == 1).collect::<Vec<_>>());
            let subtrees = subsets.filter(|kept| links.iter().all(|&[parent, spot]| kept[parent] || !kept[spot]));
            let total = |kept: &Vec<bool>| (0..count).filter(|&spot| kept[spot]).map(|spot| gains[spot]).sum::<f64>();
            let best = crate::util::statistics::greatest(subtrees, total).unwrap();
            let forest = Forest::new(&graph(count, links), &[0], |_| 1.0);
            assert_eq!(forest.keep(&gains, |_| f64::MAX, 50.0), best, "{gains:?}");
        }
    }

    #[test]
    fn a_poor_stretch_is_crossed_only_within_the_credit_and_what_lies_beyond_stays() {
        let gains = [9.0, -3.0, -3.0, 20.0, -1.0];
        assert_eq!(kept_of_chain(&gains, 7.0), [true, true, true, true, false]);
        assert_eq!(kept_of_chain(&gains, 5.0), [true, false, false, true, false]);
    }

    #[test]
    fn a_wanted_spot_is_reached_at_any_loss() {
        assert_eq!(kept_of_chain(&[9.0, -500.0, f64::INFINITY, -1.0], 5.0), [true, true, true, false]);
    }

    #[test]
    fn a_ring_is_opened_at_its_weakest_link_and_closed_again_within_the_credit() {
        let ring = graph(6, (0..6).map(|spot| [spot, (spot + 1) % 6]));
        let gains = [5.0, 5.0, -1.0, -1.0, 5.0, 5.0];
        let forest = Forest::new(&ring, &[0], |spot| gains[spot] - f64::from(spot == 2));
        assert_eq!(forest.parents, [0, 0, 1, 4, 5, 0]);
        for (credit, is_closed) in [(3.0, true), (1.5, false)] {
            let mut kept = forest.keep(&gains, |_| 9.0, 4.0);
            forest.close_rings(&ring, &gains, |_| credit, &mut kept);
            assert_eq!(kept, [true, true, is_closed, is_closed, true, true]);
        }
    }
}
