//! Synthetic graphs with known solutions. They lie in one plane, so a place is two coordinates.

use glam::DVec3;

use super::*;
use crate::algorithms::trace::graph::SkeletonNode;
use crate::algorithms::trace::review::PlaceKind;
use crate::space::{Grid, Point, Volume};
use crate::util::statistics::least;

const VOXEL_MM: f64 = 0.5;
const BLOOD: f64 = 1000.0;

type At = [i32; 2];

fn point([x, y]: At) -> Point {
    Point::new(x.into(), y.into(), 0.0)
}

struct Drawing(Graph);

impl Drawing {
    fn new() -> Self {
        Self(Graph::empty(VOXEL_MM, Default::default()))
    }

    /// A vessel through some corners. It joins any other that has a node where it has.
    fn vessel(self, corners: &[At], radius: f64) -> Self {
        self.dimmed(corners, radius, 1.0)
    }

    fn dimmed(mut self, corners: &[At], radius: f64, fraction: f64) -> Self {
        let (graph, mut last) = (&mut self.0, None);
        for [from, to] in corners.windows(2).map(|pair| [point(pair[0]), point(pair[1])]) {
            let count = (from.distance(to) / VOXEL_MM).round();
            for position in (0..=count as u32).map(|step| from.lerp(to, f64::from(step) / count)) {
                let known = graph.nodes.iter().position(|node| node.position.distance(position) < 1e-6);
                let node = known.unwrap_or_else(|| graph.add(node(position, radius, fraction * BLOOD)));
                graph.link(last.replace(node).unwrap_or(node), node);
            }
        }
        self
    }

    /// Resolves the graph, rooted at its first node.
    fn resolve(&mut self) -> Vec<Place> {
        let graph = &mut self.0;
        let (low, high) = graph.nodes.iter().fold((Point::MAX, Point::MIN), |(low, high), node| {
            (low.min(node.position - 2.0), high.max(node.position + 2.0))
        });
        let size = ((high - low) / VOXEL_MM).as_usizevec3().to_array();
        let nodes = graph.spatial_index();
        let volume = Volume::from_fn(Grid::aligned(size, low, DVec3::splat(VOXEL_MM)).unwrap(), |at| {
            let inside = |node: &&SkeletonNode| node.position.distance(at) < node.radius;
            let near = nodes.locate_within_distance(at.to_array(), 9.0).map(|near| &graph.nodes[near.data]);
            near.filter(inside).map(|node| node.brightness).fold(0.0, f64::max) as f32
        });
        let params = TraceParams::default();
        let sampler = SectionSampler {
            volume: &volume,
            background: 0.0,
            noise: 0.0,
            blur_voxels: 0.75,
            hyperdense: f64::MAX,
            params: &params.section,
        };
        let places = resolve(
            &sampler,
            graph,
            |graph| graph.components().iter().map(|component| component[0]).collect(),
            &params,
        );
        assert_eq!(
            graph.all_links().count() + graph.components().len(),
            graph.active_nodes().count(),
            "a loop is left"
        );
        places
    }

    /// The length of the path between two places, if there is one.
    fn way(&self, from: At, to: At) -> Option<f64> {
        let graph = &self.0;
        let [from, to] =
            [from, to].map(|at| least(graph.active_nodes(), |&node| graph.nodes[node].position.distance(point(at))));
        let mut pending = vec![(from?, from?, 0.0)];
        while let Some((before, node, length)) = pending.pop() {
            if Some(node) == to {
                return Some(length);
            }
            let onward = graph.links(node).iter().filter(|&&next| next != before);
            pending.extend(onward.map(|&next| (node, next, length + graph.distance(node, next))));
        }
        None
    }

    /// Whether the path between the first and last corner is as long as that through all of them.
    fn runs(&self, corners: &[At]) -> bool {
        let length: f64 = corners.windows(2).map(|pair| point(pair[0]).distance(point(pair[1]))).sum();
        self.way(corners[0], corners[corners.len() - 1]).is_some_and(|way| (way - length).abs() < 1.5)
    }

    fn is_cut_at(&self, at: At) -> bool {
        self.0.cuts.iter().any(|cut| self.0.nodes[cut[0]].position.distance(point(at)) < 2.0)
    }
}

fn node(position: Point, radius: f64, brightness: f64) -> SkeletonNode {
    let (dimmer_than_neighbour, inside_parent, shared) = (false, false, false);
    SkeletonNode {
        position,
        radius,
        depth: radius,
        brightness,
        voxel: [0; 3],
        elongation: 1.0,
        dimmer_than_neighbour,
        inside_parent,
        shared,
    }
}

/// A trunk that ends at the origin.
fn trunk() -> Drawing {
    Drawing::new().vessel(&[[0, -20], [0, 0]], 1.6)
}

/// Two carotids, each with a large lateral branch, and with medial ones that touch 80 mm out.
fn two_sides() -> Drawing {
    let side = |drawing: Drawing, x: i32| {
        drawing
            .vessel(&[[15 * x, -30], [15 * x, 0]], 2.0)
            .vessel(&[[15 * x, 0], [30 * x, 10], [30 * x, 170]], 1.1)
            .vessel(&[[15 * x, 0], [4 * x, 10], [4 * x, 20], [4 * x, 70], [x, 80], [4 * x, 90], [4 * x, 110]], 0.9)
    };
    side(side(Drawing::new(), -1), 1).vessel(&[[-1, 80], [1, 80]], 0.9)
}

#[test]
fn a_tree_stays_as_it_is_with_paired_branches() {
    let mut drawing = trunk().vessel(&[[0, 0], [0, 30]], 1.6).vessel(&[[-20, 0], [0, 0], [20, 0]], 0.8);
    assert!(drawing.resolve().is_empty() && drawing.0.cuts.is_empty());
    assert!([[0, 30], [-20, 0], [20, 0]].into_iter().all(|tip| drawing.runs(&[[0, -20], [0, 0], tip])));
}

#[test]
fn vessels_that_cross_each_run_on() {
    let (short, long) = ([[0, 0], [-10, 15], [0, 30], [10, 45]], [[0, 0], [25, 5], [15, 20], [0, 30], [-15, 40]]);
    let mut drawing = trunk().vessel(&short, 0.8).vessel(&long, 0.8);
    drawing.resolve();
    assert!(drawing.runs(&short) && drawing.runs(&long) && drawing.is_cut_at([0, 30]));
}

#[test]
fn vessels_that_merge_for_a_while_keep_a_centreline_each() {
    let wide = [[0, 0], [-6, 12], [0, 30], [0, 35], [6, 53]];
    let thin = [[0, 0], [25, 5], [6, 12], [0, 30], [0, 35], [-6, 53]];
    let mut drawing = trunk().vessel(&wide, 0.9).vessel(&thin, 0.7);
    let merged = drawing.0.nodes.iter_mut().filter(|node| node.position.distance(point([0, 33])) < 2.1);
    merged.for_each(|node| node.radius = 0.9_f64.hypot(0.7));
    drawing.resolve();
    assert!(drawing.runs(&wide) && drawing.runs(&thin));
    assert_eq!(drawing.0.active_nodes().filter(|&node| drawing.0.nodes[node].position == point([0, 33])).count(), 2);
}

#[test]
fn vessels_side_by_side_are_parted_at_every_contact() {
    let (left, right) = ([[0, 0], [-1, 10], [-1, 50]], [[0, 0], [20, 5], [1, 15], [1, 50]]);
    for fraction in [0.5, 1.0] {
        let rails = trunk().vessel(&left, 0.8).vessel(&right, 0.8);
        let mut drawing =
            [22, 30, 38].iter().fold(rails, |drawing, &y| drawing.dimmed(&[[-1, y], [1, y]], 0.6, fraction));
        drawing.resolve();
        assert!(drawing.runs(&left) && drawing.runs(&right), "{fraction}");
        assert_eq!(drawing.0.cuts.len(), 3, "{fraction}");
    }
}

#[test]
fn a_dark_link_stays_if_nothing_else_feeds_a_vessel() {
    let mut drawing = trunk().vessel(&[[0, 0], [0, 20]], 1.6).vessel(&[[3, -10], [3, 0], [3, 20]], 0.8).dimmed(
        &[[0, 0], [3, 0]],
        0.5,
        0.3,
    );
    drawing.resolve();
    assert!(drawing.runs(&[[0, -20], [0, 0], [3, 0], [3, 20]]));
}

#[test]
fn a_siphon_that_touches_itself_is_followed_round_its_bend() {
    let siphon = [[0, -30], [0, 0], [-1, 8], [3, 12], [7, 8], [5, 0], [12, -8], [60, -8]];
    let mut drawing = Drawing::new().vessel(&siphon, 2.2).vessel(&[[0, 0], [5, 0]], 0.8);
    drawing.resolve();
    assert!(drawing.runs(&siphon) && drawing.0.cuts.len() == 1);
}

#[test]
fn a_twig_that_ends_against_a_vessel_does_not_feed_it() {
    let artery = [[0, 0], [20, 5], [30, 20], [20, 35], [0, 35], [-30, 35]];
    let mut drawing = trunk().vessel(&artery, 1.2).vessel(&[[0, 0], [0, 35]], 0.5);
    drawing.resolve();
    assert!(drawing.runs(&artery) && drawing.0.cuts.len() == 1);
}

#[test]
fn two_sides_that_only_touch_far_out_stay_apart() {
    let mut drawing = two_sides();
    let places = drawing.resolve();
    assert_eq!(drawing.way([-15, -30], [15, -30]), None);
    assert!(drawing.is_cut_at([0, 80]));
    assert!(places.iter().any(|place| place.kind == PlaceKind::Cut && place.position.distance(point([0, 80])) < 2.0));
}

#[test]
fn two_sides_are_joined_by_a_thin_communicating_artery_and_not_by_a_wide_contact() {
    let mut drawing = two_sides().dimmed(&[[-4, 20], [4, 20]], 0.4, 0.5);
    drawing.resolve();
    assert!(drawing.runs(&[[-4, 60], [-4, 20], [4, 20], [4, 70], [1, 80], [4, 90], [4, 110]]));
    assert!(drawing.is_cut_at([0, 80]));
}

#[test]
fn two_ways_to_feed_a_vessel_that_cost_the_same_are_a_close_call() {
    let half = |x: i32| [[0, 0], [12 * x, 12], [12 * x, 30], [0, 42]];
    let mut drawing = trunk()
        .vessel(&half(-1), 0.8)
        .vessel(&[[0, 0], [22, 12], [12, 30], [0, 42]], 0.8)
        .vessel(&[[0, 42], [0, 60]], 0.8);
    let places = drawing.resolve();
    let [place] = places.as_slice() else { panic!("{places:?}") };
    assert!(place.position.distance(point([0, 42])) < 2.0 && place.importance > 0.0, "{place:?}");
}

#[test]
fn a_bare_ring_is_opened() {
    let mut drawing = Drawing::new().vessel(&[[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]], 0.8);
    drawing.resolve();
    assert_eq!((drawing.0.components().len(), drawing.0.cuts.len()), (1, 1));
}

#[test]
fn a_tangle_gives_the_same_forest_every_time() {
    let tangle = || {
        let mut random = fastrand::Rng::with_seed(3);
        let cells = (0..400).map(|cell| [3 * (cell % 20), 3 * (cell / 20)]);
        let mut drawing = cells.fold(Drawing::new(), |drawing, [x, y]| {
            drawing.dimmed(&[[x + 3, y], [x, y], [x, y + 3]], 0.3 + 0.5 * random.f64(), 0.3 + random.f64())
        });
        (drawing.resolve(), drawing.0.all_links().collect::<Vec<_>>(), drawing.0.cuts)
    };
    assert_eq!(tangle(), tangle());
}

#[test]
fn a_tip_runs_on_through_the_stub_of_its_cut_as_far_as_there_is_lumen() {
    let tip_after_restoring = |depth: f64| {
        let mut graph = Drawing::new().vessel(&[[-9, 0], [9, 0]], 0.9).vessel(&[[0, 0], [0, 20]], 0.7).0;
        let links: Vec<Vec<usize>> = (0..graph.nodes.len()).map(|node| graph.links(node).to_vec()).collect();
        let junction = graph.active_nodes().find(|&node| graph.degree(node) == 3).unwrap();
        let branch = graph.chain(junction, graph.links(junction)[2]);
        let cut = (4.0 / VOXEL_MM) as usize;
        graph.cut(branch[cut], branch[cut + 1]);
        for &node in &branch[1..=cut] {
            graph.nodes[node].depth = depth;
            graph.remove(node, Some(junction));
        }
        super::stubs::restore(&mut graph, &links);
        assert_eq!(graph.components().len(), 2);
        graph.cuts[0]
            .map(|end| graph.nodes[graph.surviving_node(end).unwrap()].position.y)
            .into_iter()
            .fold(0.0, f64::max)
    };
    assert!((0.9..1.5).contains(&tip_after_restoring(0.7)));
    assert!(tip_after_restoring(0.0) > 4.0);
}
