//! The maximum spanning forest by strength, and the selection of the subtrees to keep.
//!
//! Each node has a gain, which is positive where it looks like a vessel. A subtree is kept if its gains outweigh its
//! losses: the prize-collecting Steiner problem, which on a tree is solved exactly by one pass up and one down.

use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;

pub struct SpanningForest {
    /// Parents first, one tree after another.
    pub order: Vec<usize>,
    /// A root is its own parent.
    pub parents: Vec<usize>,
}

impl SpanningForest {
    /// Each tree is rooted at the first of `roots` that it holds, or else at its strongest node.
    pub fn new(graph: &Graph, roots: &[usize], strength: impl Fn(usize) -> f64) -> Self {
        let links = graph.links_by_strength(strength);
        let mut sets = DisjointSets::new(graph.nodes.len());
        let mut spanning = vec![Vec::new(); graph.nodes.len()];
        for &[a, b] in links.iter().filter(|&&[a, b]| sets.join(a, b)) {
            spanning[a].push(b);
            spanning[b].push(a);
        }
        let (mut order, mut parents) = (Vec::new(), vec![usize::MAX; graph.nodes.len()]);
        for root in roots.iter().copied().chain(links.iter().map(|link| link[0])) {
            if parents[root] != usize::MAX {
                continue;
            }
            parents[root] = root;
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                order.push(node);
                for &child in &spanning[node] {
                    if parents[child] == usize::MAX {
                        parents[child] = node;
                        pending.push(child);
                    }
                }
            }
        }
        Self { order, parents }
    }

    /// Which nodes are kept. The gain that a subtree passes upwards is capped at its `loss_budget`, so that a long
    /// vessel cannot offset a long path through other tissue. A subtree that is cut off stays as a separate component
    /// if it gains `min_gain`.
    pub fn keep(&self, gains: &[f64], loss_budget: impl Fn(usize) -> f64, min_gain: f64) -> Vec<bool> {
        let (mut values, mut upper) = (vec![0.0; gains.len()], vec![0.0_f64; gains.len()]);
        for &node in self.order.iter().rev() {
            let limit = if gains[node] > 0.0 { upper[node].max(loss_budget(node)) } else { upper[node] };
            values[node] = (values[node] + gains[node]).min(if gains[node].is_infinite() { f64::MAX } else { limit });
            let parent = self.parents[node];
            if parent != node && values[node] > 0.0 {
                values[parent] += values[node];
                upper[parent] = upper[parent].max(values[node]);
            }
        }
        let mut kept = vec![false; gains.len()];
        for &node in &self.order {
            let starts_a_component = gains[node] > 0.0 && values[node] >= min_gain;
            kept[node] = starts_a_component || (kept[self.parents[node]] && values[node] > 0.0);
        }
        kept
    }

    /// The forest opens each loop at its weakest link, where a low-scoring stretch then becomes two twigs and is
    /// dropped. This restores the stretch if it continues the end of a vessel, and its losses are within that vessel's
    /// `loss_budget`.
    pub fn close_rings(&self, graph: &Graph, gains: &[f64], loss_budget: impl Fn(usize) -> f64, kept: &mut [bool]) {
        let mut rings: Vec<(f64, Vec<usize>)> = Vec::new();
        let (mut anchors, mut losses) = (vec![None; kept.len()], vec![0.0; kept.len()]);
        for &node in &self.order {
            let parent = self.parents[node];
            anchors[node] = if kept[node] { Some(node) } else { anchors[parent] };
            losses[node] = if kept[node] { 0.0 } else { losses[parent] - gains[node] };
        }
        let is_end = |kept: &[bool], node: usize| graph.links(node).iter().filter(|&&next| kept[next]).count() == 1;
        for [a, b] in graph.all_links().filter(|&[a, b]| self.parents[a] != b && self.parents[b] != a) {
            let (Some(one), Some(other), loss) = (anchors[a], anchors[b], losses[a] + losses[b]) else { continue };
            if one != other && [one, other].iter().any(|&end| is_end(kept, end) && loss < loss_budget(end)) {
                let up =
                    |from: usize| std::iter::successors(Some(from), |&node| (!kept[node]).then(|| self.parents[node]));
                rings.push((loss, [one, other].into_iter().chain(up(a)).chain(up(b)).collect()));
            }
        }
        rings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, nodes) in rings {
            if nodes[..2].iter().any(|&end| is_end(kept, end)) {
                nodes.into_iter().for_each(|node| kept[node] = true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::trace::graph::SkeletonNode;
    use crate::space::Point;

    fn graph(count: usize, links: impl IntoIterator<Item = [usize; 2]>) -> Graph {
        let mut graph = Graph::empty(1.0, Default::default());
        for _ in 0..count {
            graph.add(SkeletonNode {
                position: Point::ZERO,
                radius: 1.0,
                depth: 1.0,
                brightness: 1.0,
                voxel: [0; 3],
                elongation: 1.0,
                dimmer_than_neighbour: false,
                inside_parent: false,
                shared: false,
            });
        }
        links.into_iter().for_each(|[a, b]| graph.link(a, b));
        graph
    }

    fn kept_of_chain(gains: &[f64], loss_budget: f64) -> Vec<bool> {
        let graph = graph(gains.len(), (1..gains.len()).map(|node| [node - 1, node]));
        SpanningForest::new(&graph, &[0], |_| 1.0).keep(gains, |_| loss_budget, 4.0)
    }

    #[test]
    fn with_unlimited_credit_the_best_of_all_subtrees_is_kept() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let count = random.usize(2..11);
            let links: Vec<_> = (1..count).map(|node| [random.usize(..node), node]).collect();
            let mut gains: Vec<f64> = (0..count).map(|_| 2.0 * random.f64() - 1.0).collect();
            gains[0] = 100.0;
            let subsets = (0..1 << count).map(|bits| (0..count).map(|node| bits >> node & 1 == 1).collect::<Vec<_>>());
            let subtrees = subsets.filter(|kept| links.iter().all(|&[parent, node]| kept[parent] || !kept[node]));
            let total = |kept: &Vec<bool>| (0..count).filter(|&node| kept[node]).map(|node| gains[node]).sum::<f64>();
            let best = crate::util::statistics::greatest(subtrees, total).unwrap();
            let forest = SpanningForest::new(&graph(count, links), &[0], |_| 1.0);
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
    fn a_wanted_node_is_reached_at_any_loss() {
        assert_eq!(kept_of_chain(&[9.0, -500.0, f64::INFINITY, -1.0], 5.0), [true, true, true, false]);
    }

    #[test]
    fn a_ring_is_opened_at_its_weakest_link_and_closed_again_within_the_credit() {
        let ring = graph(6, (0..6).map(|node| [node, (node + 1) % 6]));
        let gains = [5.0, 5.0, -1.0, -1.0, 5.0, 5.0];
        let forest = SpanningForest::new(&ring, &[0], |node| gains[node] - f64::from(node == 2));
        assert_eq!(forest.parents, [0, 0, 1, 4, 5, 0]);
        for (loss_budget, is_closed) in [(3.0, true), (1.5, false)] {
            let mut kept = forest.keep(&gains, |_| 9.0, 4.0);
            forest.close_rings(&ring, &gains, |_| loss_budget, &mut kept);
            assert_eq!(kept, [true, true, is_closed, is_closed, true, true]);
        }
    }
}
