use super::*;
use crate::algorithms::segment::{Components, SegmentParams};
use crate::algorithms::trace::Traced;
use crate::algorithms::trace::fixtures::*;
use crate::algorithms::tree::{Loop, Node};
use crate::space::Point;

const TISSUE: f32 = 100.0;
const VESSEL: f32 = 700.0;
const INLET: [f64; 3] = [0.0, 0.0, 1.0];

struct Case {
    volume: Volume,
    traced: Traced,
    detected: Detected,
}

impl Case {
    fn new(anatomy: Anatomy, params: &SegmentParams) -> Self {
        let volume = anatomy.scan();
        let traced = traced_with(&volume, params);
        let source = Source { volume: &volume, mask: &traced.mask, background: traced.imaging.levels.background };
        Self { detected: findings::detect(traced.tree.clone(), Some(source)), volume, traced }
    }

    /// Only what is brighter than 450 is traced.
    fn of_bright_part(anatomy: Anatomy) -> Self {
        let seeds = vec![Point::new(0.0, 0.0, 4.0)];
        Self::new(
            anatomy,
            &SegmentParams { low_threshold: Some(400.0), high_threshold: Some(600.0), seeds, ..Default::default() },
        )
    }

    fn edit(&self, edits: &[Edit]) -> Result<Edited<'_>, EditError> {
        let Traced { mask, review, imaging, .. } = &self.traced;
        let scan = TracedScan { volume: &self.volume, imaging: *imaging, mask, review };
        apply(&self.detected, Some(scan), edits, &Progress::default())
    }

    fn refusal(&self, edit: Edit) -> Refusal {
        match self.edit(&[edit]) {
            Err(EditError::Refused { number: 1, refusal, .. }) => refusal,
            other => panic!("{edit:?}: {:?}", other.map(|edited| edited.warnings)),
        }
    }
}

impl Edited<'_> {
    fn tree(&self) -> &Tree {
        &self.detected.tree
    }

    fn mask(&self) -> &Mask {
        &self.lumen.as_ref().unwrap().mask
    }

    /// The numbers of trees, and of pieces of the mask.
    fn parts(&self) -> [usize; 2] {
        [self.tree().roots().count(), Components::of(self.mask()).sizes.len()]
    }
}

fn at(x: f64, y: f64, z: f64) -> Point {
    Point::new(x, y, z)
}

/// An artery 4 mm wide along the z axis.
fn trunk() -> Anatomy {
    Anatomy::new([44.0, 16.0, 44.0], 0.5, TISSUE).with(upright(0.0, 0.0, 2.0), VESSEL)
}

/// A branch 2.4 mm wide that leaves the trunk at z = 14 and divides at x = 10.
fn branched(intensity: f32) -> Anatomy {
    trunk()
        .with(tube([0.0, 0.0, 14.0], [10.0, 0.0, 20.0], 1.2), intensity)
        .with(tube([10.0, 0.0, 20.0], [19.0, 0.0, 20.0], 1.0), intensity)
        .with(tube([10.0, 0.0, 20.0], [12.0, 0.0, 36.0], 1.0), intensity)
        .with(upright(0.0, 0.0, 2.0), VESSEL)
}

#[test]
fn remove_takes_a_branch_with_its_subtree_and_leaves_the_parents_wall_whole() {
    let case = Case::of_bright_part(branched(VESSEL));
    let edited = case.edit(&[Edit::Remove(at(6.0, 0.5, 17.5))]).unwrap();
    assert!(edited.tree().nodes().iter().all(|node| node.position.x.abs() < 1.0));
    assert!(edited.tree().length() > 38.0);
    let outside = |mask: &Mask, reach: f64| {
        mask.voxels().filter(|&voxel| mask.grid().to_patient(voxel).truncate().length() > reach).count()
    };
    let inside = |mask: &Mask| mask.count() - outside(mask, 2.0);
    assert_eq!((inside(edited.mask()), outside(edited.mask(), 3.0)), (inside(&case.traced.mask), 0));
    assert_eq!(edited.tree().edits(), [Edit::Remove(at(6.0, 0.5, 17.5))]);
}

#[test]
fn add_follows_a_faint_vessel_into_its_branches_and_measures_it() {
    let case = Case::of_bright_part(branched(260.0));
    assert!(gap(&case.detected.tree, [11.0, 0.0, 28.0]) > 8.0);
    let edited = case.edit(&[Edit::Add(at(11.4, 0.3, 28.0))]).unwrap();
    assert_eq!((edited.parts(), &edited.warnings[..]), ([1, 1], &[][..]));
    let tree = edited.tree();
    for (point, radius) in [([5.0, 0.0, 17.0], 1.2), ([15.0, 0.0, 20.0], 1.0), ([11.0, 0.0, 28.0], 1.0)] {
        let measured = tree.nodes()[nearest(tree, point)].radius;
        assert!(gap(tree, point) < 0.5 && (measured - radius).abs() < 0.15, "{point:?}: {measured}");
        assert!(holds(edited.mask(), point));
    }
    let route = way(tree, INLET, [11.0, 0.0, 28.0]).unwrap();
    assert!((route - (13.0 + 136f64.sqrt() + 65f64.sqrt())).abs() < 2.0, "{route}");
    // Nothing crept along the trunk's blur.
    assert!((tree.length() - case.detected.tree.length() - 37.0).abs() < 4.0, "{}", tree.length());
}

#[test]
fn add_follows_a_vessel_that_runs_close_beside_a_mapped_one() {
    let case = Case::of_bright_part(trunk().with(between(10.0, 34.0, upright(3.4, 0.0, 0.6)), 420.0));
    assert!(gap(&case.detected.tree, [3.4, 0.0, 22.0]) > 3.0);
    let edited = case.edit(&[Edit::Add(at(3.2, 0.0, 22.0))]).unwrap();
    assert!([14.0, 22.0, 30.0].iter().all(|&z| gap(edited.tree(), [3.4, 0.0, z]) < 0.5));
    assert!(edited.tree().length() - case.detected.tree.length() < 32.0);
}

#[test]
fn add_says_when_a_vessel_has_no_way_to_the_tree_or_is_there_already() {
    let case = Case::of_bright_part(trunk().with(upright(-12.0, 0.0, 1.0), 300.0));
    let edited = case.edit(&[Edit::Add(at(-12.0, 0.0, 20.0)), Edit::Add(at(-12.0, 0.0, 30.0))]).unwrap();
    assert_eq!(edited.parts(), [2, 2]);
    let [first, second] = &edited.warnings[..] else { panic!("{:?}", edited.warnings) };
    assert!(first.starts_with("edit 1") && first.contains("tree of its own") && second.contains("already mapped"));
}

#[test]
fn add_refuses_what_is_no_vessel_and_names_the_reason() {
    let anatomy = Anatomy::neck()
        .with(block([8.0, -12.0, 2.0], [10.0, 14.0, 58.0]), 250.0)
        .with(ball([-10.0, 0.0, 15.0], 1.2), 300.0)
        .with(ball([-10.0, 0.0, 40.0], 4.0), BONE);
    let case = Case::new(anatomy, &SegmentParams { seeds: vec![at(0.0, 0.0, 9.0)], ..Default::default() });
    for (point, refusal) in [
        (at(-10.0, 8.0, 27.0), Refusal::NotBright),
        (at(9.0, 0.0, 30.0), Refusal::NotTubular),
        (at(-10.0, 0.0, 15.0), Refusal::TooShort),
        (at(-10.0, 0.0, 40.0), Refusal::Hyperdense),
        (at(-3.1, 0.0, 30.0), Refusal::BesideVessel),
        (at(0.0, 0.0, 900.0), Refusal::OutsideScan),
    ] {
        assert_eq!(case.refusal(Edit::Add(point)), refusal);
    }
}

#[test]
fn add_stops_where_a_vessel_runs_into_a_plate() {
    let anatomy = Anatomy::new([44.0, 40.0, 44.0], 0.5, TISSUE)
        .with(tube([0.0, 0.0, 14.0], [18.0, 0.0, 22.0], 1.0), 300.0)
        .with(block([18.0, -20.0, 0.0], [20.0, 20.0, 44.0]), 300.0)
        .with(upright(0.0, 0.0, 2.0), VESSEL);
    let case = Case::of_bright_part(anatomy);
    let edited = case.edit(&[Edit::Add(at(9.0, 0.0, 18.0))]).unwrap();
    assert!(way(edited.tree(), INLET, [15.0, 0.0, 20.7]).is_some() && edited.warnings[0].contains("something wider"));
    let spread = edited.mask().voxels().map(|voxel| edited.mask().grid().to_patient(voxel).y.abs()).fold(0.0, f64::max);
    assert!(spread < 4.0, "{spread}");
}

#[test]
fn cut_takes_a_false_bridge_out_of_the_tree_and_the_mask() {
    let anatomy =
        trunk().with(upright(6.0, 0.0, 1.4), VESSEL).with(tube([0.0, 0.0, 20.0], [6.0, 0.0, 20.0], 0.9), VESSEL);
    let case = Case::of_bright_part(anatomy);
    assert!(way(&case.detected.tree, INLET, [6.0, 0.0, 40.0]).is_some());
    let edited = case.edit(&[Edit::Cut(at(3.0, 0.0, 20.0))]).unwrap();
    assert_eq!((edited.parts(), edited.tree().branches().len()), ([2, 2], 2));
    assert!(
        (5..40)
            .all(|z| holds(edited.mask(), [6.0, 0.0, f64::from(z)]) && holds(edited.mask(), [1.5, 0.0, f64::from(z)]))
    );
    assert!(
        edited.tree().nodes()[0].position.x < 1.0 && way(edited.tree(), [6.0, 0.0, 3.0], [6.0, 0.0, 40.0]) > Some(36.0)
    );
}

#[test]
fn connect_undoes_a_cut() {
    let case = Case::of_bright_part(branched(VESSEL));
    let cut = Edit::Cut(at(6.0, 0.0, 17.6));
    assert_eq!(case.edit(&[cut]).unwrap().parts(), [2, 2]);
    let mended = case.edit(&[cut, Edit::Connect(at(11.0, 0.0, 27.0), at(0.0, 0.0, 10.0))]).unwrap();
    assert_eq!(mended.parts(), [1, 1]);
    let [before, after] = [&case.detected.tree, mended.tree()].map(|tree| way(tree, INLET, [11.0, 0.0, 28.0]).unwrap());
    assert!((before - after).abs() < 0.5 && (mended.tree().length() - case.detected.tree.length()).abs() < 1.0);
}

#[test]
fn connect_follows_a_faint_bend_and_not_the_straight_line() {
    let anatomy = trunk()
        .with(tube([0.0, 0.0, 10.0], [7.0, 0.0, 16.0], 0.9), 260.0)
        .with(tube([7.0, 0.0, 16.0], [14.0, 0.0, 10.0], 0.9), 260.0)
        .with(upright(14.0, 0.0, 1.5), VESSEL)
        .with(upright(0.0, 0.0, 2.0), VESSEL);
    let case = Case::new(anatomy, &SegmentParams { low_threshold: Some(400.0), ..Default::default() });
    assert_eq!(case.detected.tree.roots().count(), 2);
    let edited = case.edit(&[Edit::Connect(at(0.0, 0.0, 10.0), at(14.0, 0.0, 10.0))]).unwrap();
    assert_eq!(edited.parts(), [1, 1]);
    let (tree, on_way) = (edited.tree(), [10.0, 0.0, 13.43]);
    let node = tree.nodes()[nearest(tree, on_way)];
    assert!(gap(tree, on_way) < 0.5 && (node.radius - 0.9).abs() < 0.15, "{node:?}");
    assert_eq!(case.refusal(Edit::Connect(at(0.0, 0.0, 38.0), at(14.0, 0.0, 38.0))), Refusal::NoPath);
}

#[test]
fn connect_does_not_join_vessels_that_pass_each_other() {
    let case = Case::new(trunk().with(upright(6.0, 0.0, 1.5), VESSEL), &SegmentParams::default());
    assert_eq!(case.refusal(Edit::Connect(at(0.0, 0.0, 20.0), at(6.0, 0.0, 20.0))), Refusal::NoPath);
}

/// Two arms leave a root at the origin, and a loop joins their ends.
fn ring() -> Detected {
    let points = [(None, 0.0, 0.0), (Some(0), 0.0, 20.0), (Some(1), -15.0, 40.0), (Some(1), 15.0, 40.0)];
    let ends = [(Some(2), -1.0, 60.0), (Some(3), 1.0, 60.0)];
    let nodes = points.into_iter().chain(ends).map(|(parent, x, z)| Node::new(parent, at(x, 0.0, z), 1.0));
    findings::detect(Tree::new(nodes.collect(), vec![Loop { nodes: [4, 5] }]), None)
}

#[test]
fn what_lay_beyond_a_cut_is_fed_round_a_ring_until_that_is_cut_too() {
    let edit = |edits: &[Edit]| apply(&ring(), None, edits, &Progress::default()).unwrap().detected.tree;
    let (in_arm, in_loop) = (Edit::Cut(at(7.5, 0.0, 30.0)), Edit::Cut(at(0.0, 0.0, 60.0)));
    let fed = edit(&[in_arm]);
    assert_eq!((fed.roots().count(), fed.loops().len()), (1, 0));
    let round = 20.0 + 25.0 + 2.0 * 596f64.sqrt() + 2.0;
    assert!((way(&fed, [0.0; 3], [15.0, 0.0, 40.0]).unwrap() - round).abs() < 1e-3);
    // Of the long edge, only the gap is gone.
    assert!((fed.length() - (ring().tree.length() + 2.0 - 0.5)).abs() < 1e-3);
    assert_eq!(edit(&[in_loop, in_arm]).roots().count(), 2);
}

#[test]
fn an_edit_that_does_not_fit_is_refused_by_its_number() {
    let error = |second: Edit| {
        let edits = [Edit::Remove(at(7.5, 0.0, 30.0)), second];
        apply(&ring(), None, &edits, &Progress::default()).err().unwrap().to_string()
    };
    assert!(
        error(Edit::Cut(at(41.0, 0.0, 5.0)))
            .starts_with("edit 2 (cut at 41.0,0.0,5.0) was refused: the nearest vessel is 40 mm")
    );
    assert!(error(Edit::Remove(Point::ZERO)).contains("no vessel would be left"));
    assert!(error(Edit::Add(Point::ZERO)).contains("no image"));
    assert!(error(Edit::Dismiss(Point::ZERO)).starts_with("edit 2 (dismiss"));
}

#[test]
fn the_fix_of_a_piece_that_was_left_out_adds_it_and_settles_its_place() {
    let anatomy = Anatomy::neck()
        .with(tube([0.0, 0.0, 20.0], [15.0, 0.0, 50.0], 1.2), BLOOD)
        .with(upright(-10.0, 5.0, 1.5), 190.0);
    let case = Case::new(anatomy, &SegmentParams::default());
    let place = case.traced.listed(crate::algorithms::trace::review::PlaceKind::LeftOut, [-10.0, 5.0, 30.0]).unwrap();
    for (edits, is_added) in [(place.fix.clone(), true), (vec![Edit::Dismiss(place.position)], false)] {
        let edited = case.edit(&edits).unwrap();
        assert_eq!(gap(edited.tree(), [-10.0, 5.0, 30.0]) < 1.0, is_added);
        assert_eq!(edited.review.places.len(), case.traced.review.places.len() - 1);
    }
}

#[test]
fn a_sac_goes_with_its_centreline_and_a_verdict_may_outlive_its_vessel() {
    let case = Case::of_bright_part(trunk().with(ball([4.2, 0.0, 22.0], 3.0), VESSEL));
    let [sac] = &case.detected.likely.aneurysms[..] else { panic!("{:?}", case.detected.likely) };
    let (dome, trunk_end) = (sac.dome_centre, [0.0, 0.0, 40.0]);
    let dismissed = case.edit(&[Edit::Dismiss(dome)]).unwrap();
    assert!(dismissed.detected.likely.aneurysms.is_empty() && holds(dismissed.mask(), dome));
    let removed = case.edit(&[Edit::Aneurysm(dome), Edit::Remove(dome)]).unwrap();
    assert!(removed.detected.likely.aneurysms.is_empty() && !holds(removed.mask(), dome));
    assert!(gap(removed.tree(), trunk_end) < 1.0);
}

#[test]
fn any_edits_keep_each_node_in_the_mask_and_no_piece_of_mask_without_a_node() {
    let case = Case::of_bright_part(branched(VESSEL).with(tube([0.0, 0.0, 34.0], [12.0, 0.0, 36.0], 0.9), VESSEL));
    let nodes = case.detected.tree.nodes();
    let mut applied = 0;
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut point = || nodes[random.usize(..nodes.len())].position;
        let all = [Edit::Cut(point()), Edit::Remove(point()), Edit::Add(point()), Edit::Connect(point(), point())];
        let edits: Vec<Edit> = (0..3).map(|_| all[random.usize(..all.len())]).collect();
        let Ok(edited) = case.edit(&edits) else { continue };
        let (pieces, grid) = (Components::of(edited.mask()), edited.mask().grid());
        let mut has_node = vec![false; pieces.sizes.len()];
        for node in edited.tree().nodes() {
            let piece = pieces.component_at(grid.voxel_at(node.position).unwrap());
            has_node[piece.unwrap_or_else(|| panic!("{edits:?}: {node:?} is outside"))] = true;
        }
        assert!(has_node.iter().all(|&has| has), "{edits:?}: {:?}", pieces.sizes);
        applied += 1;
    }
    assert!(applied > 20, "{applied}");
}
