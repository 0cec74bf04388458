//! What holds for the map of any tree, and what the default method keeps of a lifelike one.

use glam::{DQuat, DVec2};

use super::random_trees::RandomTreeParams;
use super::*;
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;
use crate::util::progress::{Cancelled, Progress};

const METHODS: [Method; 2] = [Method::ShapeTrue, Method::Paper];
const VIEWS: [View; 3] = [View::Front, View::Side, View::Top];

fn map_of(tree: &Tree, method: Method, view: Option<View>) -> FlatMap {
    lay_out(tree, &LayoutParams { method, view }, &Progress::default()).unwrap()
}

fn edges(tree: &Tree) -> Vec<[usize; 2]> {
    tree.nodes().iter().enumerate().filter_map(|(id, node)| Some([node.parent?, id])).collect()
}

/// Checks true lengths and the absence of crossings by brute force, on the positions as a file would hold them.
fn assert_sound(tree: &Tree, case: &str) {
    for method in METHODS {
        let map = lay_out(tree, &LayoutParams { method, view: None }, &Progress::default());
        let map = map.unwrap_or_else(|error| panic!("{case}, {method:?}: {error}"));
        let written = |value: f64| format!("{value:.4}").replace('.', "").parse::<i128>().unwrap();
        let at: Vec<_> = map.positions.iter().map(|point| [written(point.x), written(point.y)]).collect();
        let side = |a: usize, b: usize, c: usize| {
            ((at[b][0] - at[a][0]) * (at[c][1] - at[a][1]) - (at[b][1] - at[a][1]) * (at[c][0] - at[a][0])).signum()
        };
        let on =
            |a: usize, b: usize, c: usize| side(a, b, c) == 0 && at[a].min(at[b]) <= at[c] && at[c] <= at[a].max(at[b]);
        let edges = edges(tree);
        for (index, &[a, b]) in edges.iter().enumerate() {
            let drawn = ((at[a][0] - at[b][0]) as f64).hypot((at[a][1] - at[b][1]) as f64) / 1e4;
            assert!((drawn - tree.edge_length(b)).abs() < 0.0008, "{case}, {method:?}: length of edge {b}");
            for &[c, d] in edges[..index].iter().filter(|other| !other.contains(&a)) {
                let cross = side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
                let touch = on(a, b, c) || on(a, b, d) || on(c, d, a) || on(c, d, b);
                assert!(!cross && !touch, "{case}, {method:?}: edges {b} and {d} meet");
            }
        }
        assert!(map.angle_change.iter().chain([&map.quality.overlap, &map.quality.orientation]).all(|x| x.is_finite()));
    }
}

fn line(points: impl IntoIterator<Item = Point>, radius: f64) -> Tree {
    let nodes = points.into_iter().enumerate().map(|(id, point)| Node::new(id.checked_sub(1), point, radius));
    Tree::new(nodes.collect(), Vec::new())
}

/// The trees side by side, each moved by its offset.
fn forest(trees: impl IntoIterator<Item = (Tree, Point)>) -> Tree {
    let mut nodes = Vec::new();
    for (tree, offset) in trees {
        let first = nodes.len();
        let moved = |node: &Node| Node::new(node.parent.map(|id| id + first), node.position + offset, node.radius);
        nodes.extend(tree.nodes().iter().map(moved));
    }
    Tree::new(nodes, Vec::new())
}

fn shapes() -> Vec<(&'static str, RandomTreeParams)> {
    let bushy = RandomTreeParams { branch_edges: 2, max_children: 5, ..RandomTreeParams::ARTERIES };
    vec![
        ("arteries", RandomTreeParams::ARTERIES),
        ("coiled", RandomTreeParams { turn: 0.5, persistence: 1.0, ..RandomTreeParams::ARTERIES }),
        (
            "jittery",
            RandomTreeParams {
                edge_mm: [0.2, 3.0],
                branch_edges: 12,
                turn: 2.0,
                persistence: 0.0,
                ..RandomTreeParams::ARTERIES
            },
        ),
        ("stars", RandomTreeParams { max_children: 60, ..bushy.clone() }),
        ("no radii", RandomTreeParams { tip_radius: 0.0, ..bushy.clone() }),
        ("huge radii", RandomTreeParams { tip_radius: 500.0, ..RandomTreeParams::ARTERIES }),
        ("all scales", RandomTreeParams { edge_mm: [0.001, 100.0], turn: 1.0, ..bushy.clone() }),
        ("tiny", RandomTreeParams { edge_mm: [0.001, 0.003], branch_edges: 10, ..RandomTreeParams::ARTERIES }),
        ("bushy", bushy),
    ]
}

#[test]
fn random_trees_keep_their_lengths_and_do_not_cross() {
    for (name, shape) in shapes() {
        for (seed, count) in [1, 2, 3, 7, 20, 60, 120, 250].into_iter().enumerate() {
            assert_sound(&shape.grow(count, seed as u64), &format!("{name} of {count} nodes"));
        }
    }
}

#[test]
fn edges_of_all_scales_find_room_in_a_large_bush() {
    let shape = RandomTreeParams {
        edge_mm: [0.001, 100.0],
        branch_edges: 2,
        max_children: 5,
        turn: 1.0,
        ..RandomTreeParams::ARTERIES
    };
    assert_sound(&shape.grow(3000, 1), "bush of all scales");
}

#[test]
fn a_vessel_that_doubles_back_on_itself_is_opened() {
    assert_sound(&line((0..60).map(|step| Point::X * f64::from(step % 2)), 0.5), "to and fro");
    assert_sound(&line((0..80_i32).map(|step| Point::Y * f64::from((step - 40).abs())), 0.5), "there and back");
    let circle = (0..200).map(|step| DVec2::from_angle(f64::from(step % 20) * 0.1 * std::f64::consts::PI).extend(0.0));
    assert_sound(&line(circle, 0.2), "ten laps");
}

#[test]
fn a_star_with_hundreds_of_coincident_children_is_spread() {
    for length in [0.001, 0.05, 30.0] {
        let mut nodes = vec![Node::new(None, Point::ZERO, 1.0)];
        for _ in 0..300 {
            nodes.push(Node::new(Some(0), Point::X * length, 0.5));
            if length > 0.001 {
                nodes.push(Node::new(Some(nodes.len() - 1), Point::ONE, 0.5));
            }
        }
        assert_sound(&Tree::new(nodes, Vec::new()), &format!("star of {length} mm"));
    }
}

#[test]
fn a_very_deep_tree_needs_no_deep_stack() {
    let tree =
        RandomTreeParams { edge_mm: [0.05, 0.05], branch_edges: 1_000_000, turn: 0.01, ..RandomTreeParams::ARTERIES }
            .grow(100_000, 1);
    let quality = map_of(&tree, Method::ShapeTrue, None).quality;
    assert!(quality.crossings == 0 && quality.length_error_mm < 0.001, "{quality:?}");
}

#[test]
fn the_default_keeps_the_shape_of_arteries_better_than_the_paper() {
    let tree = RandomTreeParams::ARTERIES.grow(4000, 3);
    let [ours, untangling] = METHODS.map(|method| map_of(&tree, method, None).quality);
    assert!(ours.junctions > Some(0.9) && ours.bend_error < Some(0.2), "{ours:?}");
    assert!(ours.overlap < 0.005 && ours.orientation > 0.7, "{ours:?}");
    assert!(untangling.junctions < ours.junctions && untangling.bend_error > ours.bend_error, "{untangling:?}");
    assert!(untangling.junctions > Some(0.1), "{untangling:?}");
}

#[test]
fn a_flat_arch_is_drawn_as_it_is() {
    let arch = (0..=100).map(|step| DVec2::from_angle(f64::from(step) * 0.03) * 15.0);
    let tree = line(arch.map(|point| Point::new(point.x, 0.0, point.y)), 1.0);
    let map = map_of(&tree, Method::ShapeTrue, None);
    assert_eq!(map.view, View::Front);
    for (node, position) in tree.nodes().iter().zip(&map.positions) {
        let seen = View::Front.project(node.position - tree.nodes()[0].position);
        assert!(seen.distance(position - map.positions[0]) < 1.5, "{seen} is drawn at {position}");
    }
}

#[test]
fn a_lopsided_tree_is_never_mirrored() {
    // A trunk that rises, with one long branch to the patient's left and back and a short one the other way.
    let mut nodes = line((0..=40).map(|step| Point::new(0.0, -0.6, 1.0) * f64::from(step)), 1.0).nodes().to_vec();
    let mut tips = vec![40];
    for (mut from, step, edges) in [(15, Point::new(0.8, 0.6, 0.2), 40), (28, Point::new(-0.8, -0.7, 0.1), 15)] {
        for _ in 0..edges {
            nodes.push(Node::new(Some(from), nodes[from].position + step, 0.6));
            from = nodes.len() - 1;
        }
        tips.push(from);
    }
    for (flip, spin) in [(1.0, 0.0), (-1.0, 0.0), (1.0, 3.0), (-1.0, 3.0)] {
        let place = |point: Point| DQuat::from_rotation_z(spin) * (point * Point::new(flip, 1.0, 1.0));
        let tree =
            Tree::new(nodes.iter().map(|node| Node { position: place(node.position), ..*node }).collect(), Vec::new());
        for (method, view) in METHODS.into_iter().flat_map(|method| VIEWS.map(|view| (method, view))) {
            let map = map_of(&tree, method, Some(view));
            let seen = |node: usize| view.project(tree.nodes()[node].position);
            let drawn = |node: usize| map.positions[node];
            let hand = |at: &dyn Fn(usize) -> DVec2| (at(tips[0]) - at(0)).perp_dot(at(tips[1]) - at(15)).signum();
            assert_eq!(map.view, view);
            assert_eq!(hand(&drawn), hand(&seen), "{method:?}, {view:?}, flip {flip}, spin {spin}");
            assert!((drawn(tips[0]) - drawn(0)).dot(seen(tips[0]) - seen(0)) > 0.0, "upside down in {view:?}");
        }
    }
}

#[test]
fn separate_trees_are_packed_clear_of_each_other_on_their_own_side() {
    let offsets = (0..30).map(|index| Point::X * [0.0, 5000.0, -5000.0][index % 3]);
    let tree = forest(offsets.zip(0..).map(|(offset, seed)| {
        (RandomTreeParams::ARTERIES.grow(if seed == 0 { 400 } else { seed }, seed as u64), offset)
    }));
    assert_sound(&tree, "forest");
    let map = map_of(&tree, Method::ShapeTrue, Some(View::Front));
    let roots: Vec<_> = tree.roots().collect();
    let owner = |node: usize| roots.partition_point(|&root| root <= node);
    for a in 0..tree.nodes().len() {
        assert!(map.positions[a].length() < 200.0, "the page is not compact");
        for b in (0..a).filter(|&b| owner(b) != owner(a)) {
            assert!(
                map.positions[a].distance(map.positions[b]) > tree.nodes()[a].radius + tree.nodes()[b].radius + 1.0
            );
        }
    }
    assert!(map.positions[roots[1]].x > 0.0 && map.positions[roots[2]].x < 0.0);
}

#[test]
fn a_thousand_trees_in_one_place_are_kept_apart() {
    assert_sound(
        &forest((0..1000).map(|seed| (RandomTreeParams::ARTERIES.grow(1 + seed % 2, seed as u64), Point::ZERO))),
        "dust",
    );
}

#[test]
fn the_thread_count_does_not_change_the_map() {
    let tree = forest((0..5).map(|seed| (RandomTreeParams::ARTERIES.grow(300, seed), Point::ZERO)));
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| map_of(&tree, Method::ShapeTrue, None))
    });
    assert_eq!(one, four);
}

#[test]
fn a_cancelled_layout_stops() {
    let progress = Progress::default();
    progress.cancel();
    let result = lay_out(&RandomTreeParams::ARTERIES.grow(100, 1), &LayoutParams::default(), &progress);
    assert_eq!(result, Err(LayoutError::Cancelled(Cancelled)));
}
