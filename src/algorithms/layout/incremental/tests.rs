//! What holds for the map of an edited tree, on seeded random trees and edits.

use fastrand::Rng;
use glam::DVec2;

use crate::algorithms::layout::random_trees::RandomTreeParams;
use crate::algorithms::layout::{FlatMap, LayoutError, LayoutParams, Method, View, lay_out, lay_out_like};
use crate::algorithms::tree::{MainTree, Node, SuppliedNode, Tree};
use crate::space::Point;
use crate::util::progress::{Cancelled, Progress};

const METHODS: [Method; 2] = [Method::ShapeTrue, Method::Paper];
const ARTERIES: RandomTreeParams = RandomTreeParams { branch_edges: 30, ..RandomTreeParams::ARTERIES };

/// A tree being edited. Nodes keep their ids until it is finished, which rounds their positions as real edits do.
#[derive(Clone)]
struct Draft(Vec<Option<Node>>);

impl Draft {
    fn of(tree: &Tree) -> Self {
        Self(tree.nodes().iter().copied().map(Some).collect())
    }

    fn parent(&self, node: usize) -> Option<usize> {
        self.0[node]?.parent
    }

    fn is_below(&self, node: usize, top: usize) -> bool {
        std::iter::successors(Some(node), |&node| self.parent(node)).any(|node| node == top)
    }

    fn remove(self, top: usize) -> Self {
        Self((0..self.0.len()).map(|node| self.0[node].filter(|_| !self.is_below(node, top))).collect())
    }

    /// Takes out one node, so that its children become roots.
    fn cut(mut self, at: usize) -> Self {
        self.0[at] = None;
        self.0.iter_mut().flatten().for_each(|node| node.parent = node.parent.filter(|&parent| parent != at));
        self
    }

    /// Makes a node the root of its tree, and hangs that on `parent`.
    fn hang(mut self, root: usize, mut parent: Option<usize>) -> Self {
        let mut next = Some(root);
        while let Some(id) = next {
            next = std::mem::replace(&mut self.0[id].as_mut().unwrap().parent, parent);
            parent = Some(id);
        }
        self
    }

    /// Adds a vessel that starts at `start`, on `parent` or unjoined.
    fn add(mut self, vessel: &Tree, start: Point, parent: Option<usize>) -> Self {
        let first = self.0.len();
        let moved = |node: &Node| {
            Some(Node::new(node.parent.map(|id| id + first).or(parent), node.position + start, node.radius))
        };
        self.0.extend(vessel.nodes().iter().map(moved));
        self
    }

    fn finish(&self) -> Tree {
        let supplied = self.0.iter().zip(0..).filter_map(|(&node, id)| {
            let Node { parent, position, radius, section } = node?;
            Some(SuppliedNode { id, parent: parent.map(|parent| parent as i64), position, radius, section })
        });
        Tree::from_supplied(&supplied.collect::<Vec<_>>(), &[], MainTree::Longest, &mut Vec::new()).unwrap()
    }
}

/// A tree and its map.
struct Drawn {
    tree: Tree,
    map: FlatMap,
    params: LayoutParams,
}

impl Drawn {
    fn new(tree: Tree, method: Method) -> Self {
        let params = LayoutParams { method, view: None };
        Self { map: lay_out(&tree, &params, &Progress::default()).unwrap(), tree, params }
    }

    /// Checks what holds for every map.
    fn edited(&self, tree: Tree) -> Self {
        let map = lay_out_like(&tree, (&self.tree, &self.map), &self.params, &Progress::default()).unwrap();
        assert_eq!((map.view, map.quality.crossings), (self.map.view, 0));
        for (id, node) in tree.nodes().iter().enumerate() {
            let drawn = map.positions[id].distance(map.positions[node.parent.unwrap_or(id)]);
            assert!((drawn - tree.edge_length(id)).abs() <= 0.001, "length of edge {id}");
        }
        Self { tree, map, params: self.params }
    }

    fn position(&self, point: Point) -> Option<DVec2> {
        let node = self.tree.nodes().iter().position(|node| node.position.distance_squared(point) < 1e-8)?;
        Some(self.map.positions[node])
    }

    /// How far each node that both have has moved.
    fn shifts_from(&self, earlier: &Self) -> Vec<DVec2> {
        let pairs = self.tree.nodes().iter().zip(&self.map.positions);
        pairs.filter_map(|(node, now)| Some(now - earlier.position(node.position)?)).collect()
    }

    fn fraction_within(&self, distance: f64, earlier: &Self) -> f64 {
        let shifts = self.shifts_from(earlier);
        shifts.iter().filter(|shift| shift.length() <= distance).count() as f64 / shifts.len() as f64
    }
}

/// The first and the middle node of each branch that has a parent.
fn side_branches(tree: &Tree) -> Vec<[usize; 2]> {
    let branches = tree.branches().iter().filter(|branch| branch.parent.is_some() && branch.nodes.len() > 8);
    branches.map(|branch| [branch.nodes[1], branch.nodes[branch.nodes.len() / 2]]).collect()
}

fn straight(step: Point, count: usize, radius: f64) -> Tree {
    Tree::new((0..count).map(|id| Node::new(id.checked_sub(1), step * id as f64, radius)).collect(), Vec::new())
}

#[test]
fn nothing_moves_when_a_branch_is_removed_or_the_root_changes() {
    for method in METHODS {
        let forest = Draft::of(&ARTERIES.grow(400, 1)).add(&ARTERIES.grow(60, 2), Point::ONE, None).finish();
        let before = Drawn::new(forest, method);
        assert_eq!(before.edited(before.tree.clone()).map, before.map);
        for [first, middle] in side_branches(&before.tree) {
            let draft = Draft::of(&before.tree);
            for draft in [draft.clone().remove(first), draft.hang(middle, None)] {
                assert_eq!(before.edited(draft.finish()).fraction_within(0.0, &before), 1.0);
            }
        }
    }
}

#[test]
fn a_tree_that_is_cut_off_only_shifts_until_the_gap_shows() {
    let before = Drawn::new(RandomTreeParams { tip_radius: 0.6, ..ARTERIES }.grow(400, 2), Method::ShapeTrue);
    for [_, middle] in side_branches(&before.tree) {
        let after = before.edited(Draft::of(&before.tree).cut(middle).finish());
        let shifts = after.shifts_from(&before);
        let moved: Vec<_> = shifts.iter().filter(|shift| shift.length() > 0.0).collect();
        assert!(moved.iter().all(|shift| shift.distance(*moved[0]) < 1e-9 && shift.length() < 4.0));
        let [near, far] = [middle - 1, middle + 1].map(|node| before.tree.nodes()[node]);
        let gap = after.position(near.position).unwrap().distance(after.position(far.position).unwrap());
        assert!(gap > near.radius + far.radius, "the ends are {gap} mm apart");
    }
}

#[test]
fn a_twig_with_room_leaves_at_its_true_angle_and_moves_nothing() {
    for method in METHODS {
        let before = Drawn::new(straight(Point::Z * 0.5, 100, 1.0), method);
        let step = Point::new(0.0, 60_f64.to_radians().sin(), 60_f64.to_radians().cos()) * 0.5;
        let start = Point::Z * 25.0 + step;
        let after = before.edited(Draft::of(&before.tree).add(&straight(step, 30, 0.5), start, Some(50)).finish());
        assert_eq!(after.fraction_within(0.0, &before), 1.0);
        let [behind, junction, tip] =
            [Point::Z * 23.0, Point::Z * 25.0, start + step * 29.0].map(|point| after.position(point).unwrap());
        assert!(((junction - behind).angle_to(tip - junction).abs().to_degrees() - 60.0).abs() < 2.0);
    }
}

#[test]
fn a_vessel_added_before_the_root_continues_it() {
    let before = Drawn::new(straight(Point::Z * 0.5, 60, 1.0), Method::ShapeTrue);
    let draft = Draft::of(&before.tree).add(&straight(Point::Z * 0.5, 20, 1.0), Point::Z * -10.0, None);
    let after = before.edited(draft.hang(0, Some(79)).finish());
    assert_eq!(after.fraction_within(0.0, &before), 1.0);
    let [start, end] = [-10.0, 29.5].map(|z| after.position(Point::Z * z).unwrap());
    assert!(start.distance(end) > 39.4);
}

#[test]
fn a_subtree_that_is_put_back_finds_room_and_moves_little() {
    let whole = ARTERIES.grow(500, 3);
    for [first, _] in side_branches(&whole).into_iter().step_by(2) {
        let before = Drawn::new(Draft::of(&whole).remove(first).finish(), Method::ShapeTrue);
        let after = before.edited(whole.clone());
        let quality = &after.map.quality;
        assert!(after.fraction_within(1.0, &before) > 0.7, "node {first}");
        assert!(quality.overlap < 0.005 && quality.junctions > Some(0.75), "node {first}: {quality:?}");
        assert!(quality.bend_error < Some(0.3), "node {first}: {quality:?}");
    }
}

#[test]
fn a_tree_that_is_joined_to_a_larger_one_keeps_its_shape() {
    let (small, start) = (ARTERIES.grow(100, 4), Point::new(6.0, 0.0, 50.0));
    let draft = Draft::of(&straight(Point::Z * 0.5, 200, 1.0)).add(&small, start, None);
    let before = Drawn::new(draft.finish(), Method::ShapeTrue);
    let joined = draft.add(&straight(Point::X * 0.5, 11, 0.5), Point::new(0.5, 0.0, 50.0), Some(100));
    let after = before.edited(joined.hang(200, Some(310)).finish());
    assert_eq!(after.position(Point::ZERO), before.position(Point::ZERO));
    let span = |drawn: &Drawn, ends: [usize; 2]| {
        let [a, b] = ends.map(|node| drawn.position(small.nodes()[node].position + start).unwrap());
        a.distance(b)
    };
    for ends in [[0, 99], [10, 60], [40, 80]] {
        assert!((span(&after, ends) - span(&before, ends)).abs() < 1.0, "{ends:?}");
    }
}

#[test]
fn a_new_tree_is_put_beside_the_others_and_moves_none() {
    let before = Drawn::new(ARTERIES.grow(100, 5), Method::ShapeTrue);
    let after = before.edited(Draft::of(&before.tree).add(&ARTERIES.grow(200, 6), Point::ONE, None).finish());
    assert_eq!(after.fraction_within(0.0, &before), 1.0);
    assert!(after.position(Point::ONE).unwrap().distance(before.map.positions[0]) < 30.0);
    assert_eq!(after.map.quality.overlap, 0.0);
}

#[test]
fn an_edit_far_away_does_not_change_how_another_is_drawn() {
    let before = Drawn::new(straight(Point::Z * 0.5, 400, 1.0), Method::ShapeTrue);
    let add = |draft: Draft, node: usize| {
        draft.add(&ARTERIES.grow(70, node as u64), before.tree.nodes()[node].position + Point::X, Some(node))
    };
    let one = add(Draft::of(&before.tree), 50);
    let [one, both] = [one.clone(), add(one, 330)].map(|draft| before.edited(draft.finish()));
    assert_eq!(both.fraction_within(0.001, &one), 1.0);
}

#[test]
fn nodes_at_one_position_are_told_apart() {
    let twice = Draft::of(&ARTERIES.grow(80, 7)).add(&ARTERIES.grow(80, 7), Point::ZERO, None).finish();
    let to_and_fro = (0..40_usize).map(|id| Node::new(id.checked_sub(1), Point::X * (id % 2) as f64, 0.5));
    for tree in [twice, Tree::new(to_and_fro.collect(), Vec::new())] {
        let before = Drawn::new(tree, Method::ShapeTrue);
        let kept = before.tree.nodes().len() - 5;
        let after = before.edited(Tree::new(before.tree.nodes()[..kept].to_vec(), Vec::new()));
        assert_eq!(after.map.positions, before.map.positions[..kept]);
    }
}

/// Cuts, hangs elsewhere, adds and removes at random.
fn edited_at_random(tree: &Tree, shape: &RandomTreeParams, seed: u64) -> Tree {
    let (mut random, mut draft) = (Rng::with_seed(seed), Draft::of(tree));
    for _ in 0..4 {
        let [a, b] = [(); 2].map(|()| random.usize(1..tree.nodes().len()));
        let (Some(node), Some(_)) = (draft.0[a], draft.0[b]) else { continue };
        draft = match (random.usize(..4), node.parent) {
            (0, Some(_)) if a > tree.nodes().len() / 2 => draft.remove(a),
            (1, _) => draft.add(&shape.grow(25, seed), node.position + Point::X * 0.4, random.bool().then_some(a)),
            (2, Some(parent)) if !draft.is_below(b, parent) => draft.cut(parent).hang(a, Some(b)),
            _ => draft.cut(a),
        };
    }
    draft.finish()
}

#[test]
fn any_edits_of_any_tree_give_a_sound_map() {
    let bushy = RandomTreeParams { branch_edges: 2, max_children: 5, ..ARTERIES };
    let shapes = [
        ARTERIES,
        RandomTreeParams { turn: 0.5, persistence: 1.0, ..ARTERIES },
        RandomTreeParams { tip_radius: 500.0, ..ARTERIES },
        RandomTreeParams { edge_mm: [0.002, 0.004], ..ARTERIES },
        RandomTreeParams { edge_mm: [0.002, 100.0], turn: 1.0, tip_radius: 0.0, ..bushy.clone() },
        bushy,
    ];
    for (shape, seed) in shapes.iter().zip(0..) {
        for method in METHODS {
            let before = Drawn::new(shape.grow(60, seed), method);
            for edits in 0..3 {
                before.edited(edited_at_random(&before.tree, shape, 10 * seed + edits));
            }
        }
    }
}

#[test]
fn the_last_resort_is_aligned_with_the_earlier_map() {
    let tree = ARTERIES.grow(200, 8);
    let mut before = Drawn::new(tree, Method::ShapeTrue);
    let drawing: Vec<_> = before.map.positions.iter().copied().map(super::lattice::snap).collect();
    before.map.positions.iter_mut().for_each(|position| *position = position.perp() + 70.0);
    let part = super::Subtree { tree: before.tree.clone(), source: (0..200).collect() };
    let aligned = super::aligned(&part, &drawing, &super::Matching::new(&before.tree, &before.tree, &before.map));
    let distance = |node: usize| super::lattice::millimetres(aligned[node]).distance(before.map.positions[node]);
    assert!((0..200).all(|node| distance(node) < 0.001));
}

#[test]
fn the_thread_count_does_not_change_the_map_and_the_view_is_the_earlier_one() {
    let mut before = Drawn::new(ARTERIES.grow(300, 9), Method::ShapeTrue);
    before.params.view = Some(if before.map.view == View::Top { View::Side } else { View::Top });
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| before.edited(edited_at_random(&before.tree, &ARTERIES, 1)).map)
    });
    assert_eq!(one, four);
}

#[test]
fn a_cancelled_layout_stops() {
    let (before, progress) = (Drawn::new(ARTERIES.grow(50, 1), Method::ShapeTrue), Progress::default());
    progress.cancel();
    let result = lay_out_like(&before.tree, (&before.tree, &before.map), &before.params, &progress);
    assert_eq!(result, Err(LayoutError::Cancelled(Cancelled)));
}
