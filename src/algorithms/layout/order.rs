//! Chooses the order of the children at each junction, which decides where each territory ends up on the map.
//!
//! The tips are modelled as spread evenly around a circle, with each branch pointing at the middle of its own tips. How
//! well that fan correlates with the view is a sum over branches, each term depending only on the branch's direction,
//! so dynamic programming over directions finds the best order.

use std::f64::consts::TAU;

use glam::DVec2;

use super::View;
use super::fan::fractions;
use super::subtree::Subtree;
use crate::algorithms::tree::Tree;

const DIRECTIONS: usize = 48;
/// How many orders are tried at a junction with many children.
const MAX_ROTATIONS: usize = 8;

/// The best correlation that a subtree can reach, for each direction of the middle of its sector.
type Gains = [f32; DIRECTIONS];

/// The connected tree with its children in the order that follows the view best.
pub fn arrange(tree: &Tree, view: View) -> Subtree {
    let search = Search::new(tree, view);
    let mut children = vec![Vec::new(); tree.nodes().len()];
    let gain = |direction: &f64| search.best_order(0, *direction).0;
    let first = (0..DIRECTIONS).map(|direction| direction as f64).max_by(|a, b| gain(a).total_cmp(&gain(b)));
    let mut pending = vec![(0, first.unwrap_or_default())];
    while let Some((node, direction)) = pending.pop() {
        children[node] = search.best_order(node, direction).1.to_vec();
        pending.extend(search.sectors(&children[node], node, direction).map(|(child, at)| (search.end[child], at)));
    }
    Subtree::below(tree, 0, |node| if children[node].is_empty() { tree.children(node) } else { &children[node] })
}

struct Search {
    /// The width of each node's sector, in directions.
    width: Vec<f64>,
    /// For the second node of each branch: the branch's last node, and its place in `gains`.
    end: Vec<usize>,
    branch: Vec<usize>,
    gains: Vec<Gains>,
    /// The candidate orders of the children of each junction.
    orders: Vec<Vec<Vec<usize>>>,
}

impl Search {
    fn new(tree: &Tree, view: View) -> Self {
        let count = tree.nodes().len();
        let pull = pulls(tree, view);
        let mut search = Self {
            width: fractions(tree).iter().map(|fraction| fraction * DIRECTIONS as f64).collect(),
            end: vec![0; count],
            branch: vec![0; count],
            gains: vec![[0.0; DIRECTIONS]; tree.branches().len()],
            orders: vec![Vec::new(); count],
        };
        search.orders[0] = candidate_orders(tree.children(0), &pull);
        let compass: [DVec2; DIRECTIONS] =
            std::array::from_fn(|direction| DVec2::from_angle(TAU * direction as f64 / DIRECTIONS as f64));
        for (id, branch) in tree.branches().iter().enumerate().rev() {
            let (second, last) = (branch.nodes[1], branch.nodes[branch.nodes.len() - 1]);
            (search.end[second], search.branch[second]) = (last, id);
            search.orders[last] = candidate_orders(tree.children(last), &pull);
            let moment: DVec2 = branch.nodes[1..].iter().map(|&node| pull[node] * tree.edge_length(node)).sum();
            // Tips all around a branch average out its direction.
            let half_angle = search.width[last] * TAU / (2 * DIRECTIONS) as f64;
            let moment = moment * (half_angle.sin() / half_angle);
            search.gains[id] = std::array::from_fn(|direction| {
                moment.dot(compass[direction]) as f32 + search.best_order(last, direction as f64).0
            });
        }
        search
    }

    fn best_order(&self, node: usize, direction: f64) -> (f32, &[usize]) {
        let gain = |order| self.sectors(order, node, direction).map(|(child, at)| self.gain(child, at)).sum::<f32>();
        let scored = self.orders[node].iter().map(|order| (gain(order), order.as_slice()));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// Each child with the direction of the middle of its sector.
    fn sectors(&self, order: &[usize], node: usize, direction: f64) -> impl Iterator<Item = (usize, f64)> {
        order.iter().scan(direction - self.width[node] / 2.0, |border, &child| {
            *border += self.width[child];
            Some((child, *border - self.width[child] / 2.0))
        })
    }

    fn gain(&self, child: usize, direction: f64) -> f32 {
        let (gains, direction) = (&self.gains[self.branch[child]], direction + DIRECTIONS as f64);
        let below = direction as usize;
        let fraction = (direction - below as f64) as f32;
        gains[below % DIRECTIONS] * (1.0 - fraction) + gains[(below + 1) % DIRECTIONS] * fraction
    }
}

/// For each node, the summed offsets of its subtree from the tree's centre, in the view.
fn pulls(tree: &Tree, view: View) -> Vec<DVec2> {
    let mut pull: Vec<_> = tree.nodes().iter().map(|node| view.project(node.position)).collect();
    let centre = pull.iter().sum::<DVec2>() / pull.len() as f64;
    pull.iter_mut().for_each(|offset| *offset -= centre);
    for (id, node) in tree.nodes().iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            pull[parent] = pull[parent] + pull[id];
        }
    }
    pull
}

fn candidate_orders(children: &[usize], pull: &[DVec2]) -> Vec<Vec<usize>> {
    let mut around = children.to_vec();
    around.sort_by(|&a, &b| pull[a].to_angle().total_cmp(&pull[b].to_angle()));
    let rotations = around.len().min(MAX_ROTATIONS);
    let rotated = |index: usize| {
        let (head, tail) = around.split_at(index * around.len() / rotations);
        [tail, head].concat()
    };
    (0..rotations).map(rotated).collect()
}
