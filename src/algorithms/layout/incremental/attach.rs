//! Attaches the pending parts of a scene one by one, and lets more of the map give way only where a part fits badly.

use super::neighbours::Neighbours;
use super::part::{Part, lengths_beyond};
use super::relax::{Fit, relax};
use super::scene::{Scene, State};
use super::start::{Start, starts};
use crate::algorithms::layout::linkage::Pose;
use crate::util::progress::{Cancelled, Progress};

/// At first nothing gives way. Next, subtrees do that are no longer than this plus a multiple of the part. Then all do.
const YIELDING_MM: f64 = 100.0;
const YIELDING_PER_LENGTH: f64 = 2.0;
/// Links give way within the part's reach and this margin.
const MARGIN_MM: f64 = 5.0;
/// A fit needs no improving if its distortion is within this, plus an amount for each link.
const GOOD_DISTORTION: f64 = 1.0;
const GOOD_DISTORTION_PER_LINK: f64 = 0.15;
/// The starts that are tried before the next stage.
const STARTS_PER_STAGE: usize = 3;
/// Work is counted in links and pairs of links looked at. Once a part has a fit, a better one is sought for only so
/// long. The limit for each part does not depend on the others, so that far edits do not affect each other.
const IMPROVING_WORK: usize = 300_000;
const MAX_WORK_PER_LINK: usize = 2000;
const BASE_WORK_LINKS: usize = 2000;

/// Returns the components in which a part found no room.
pub fn attach_all(scene: &mut Scene, progress: &Progress) -> Result<Vec<usize>, Cancelled> {
    let mut failed = Vec::new();
    while let Some(part) = Part::next(scene, &failed) {
        let mut fits = fits(scene, &part, progress)?;
        fits.sort_by(|a, b| (a.distortion + a.displacement).total_cmp(&(b.distortion + b.displacement)));
        if !fits.iter().any(|fit| scene.draw(&fit.links, &fit.pose, fit.mirrored)) {
            failed.push(scene.component(part.links[0]));
        }
    }
    Ok(failed)
}

fn fits(scene: &Scene, part: &Part, progress: &Progress) -> Result<Vec<Fit>, Cancelled> {
    let drawn = scene.pose();
    let good = GOOD_DISTORTION + GOOD_DISTORTION_PER_LINK * part.links.len() as f64;
    let max_work = MAX_WORK_PER_LINK * (scene.states.len() + BASE_WORK_LINKS);
    let (mut fits, mut work) = (Vec::<Fit>::new(), 0);
    for yielding in [0.0, YIELDING_MM + YIELDING_PER_LENGTH * part.length, f64::INFINITY] {
        let surroundings = Surroundings::new(scene, part, &drawn, yielding);
        let neighbours =
            |moving: &[usize]| Neighbours::new(scene, part, &drawn, moving.to_vec(), |link| surroundings.ignored[link]);
        let starts = starts(scene, part, &drawn, &mut neighbours(&part.links));
        // A long part that is in the way of the map will hardly fit unless something gives way.
        let is_worth_trying = |start: &&Start| yielding > 0.0 || part.length < YIELDING_MM || start.scale == 1.0;
        for start in starts.iter().take(STARTS_PER_STAGE).filter(is_worth_trying) {
            let mut neighbours = neighbours(&surroundings.moving);
            let fit = relax((scene, part, &drawn), start, &mut neighbours, max_work - work, progress)?;
            work += neighbours.work;
            fits.extend(fit);
            let is_good = fits.iter().any(|fit| fit.distortion <= good);
            if is_good || work >= if fits.is_empty() || yielding == 0.0 { max_work } else { IMPROVING_WORK } {
                return Ok(fits);
            }
        }
    }
    Ok(fits)
}

/// What gives way to a part.
struct Surroundings {
    /// The part and the subtrees that may move, in order.
    moving: Vec<usize>,
    /// The links of other trees that are no obstacle, since those trees can be shifted afterwards.
    ignored: Vec<bool>,
}

impl Surroundings {
    fn new(scene: &Scene, part: &Part, drawn: &Pose, yielding_mm: f64) -> Self {
        let count = scene.states.len();
        let beyond = lengths_beyond(scene, |link| scene.states[link] == State::Drawn);
        let (component, junction) = (scene.component(part.links[0]), drawn.positions[scene.parent(part.links[0])]);
        let (mut moves, mut ignored) = (part.contains.clone(), vec![false; count]);
        for link in 1..count {
            let (parent, is_short) = (scene.parent(link), beyond[link] <= yielding_mm);
            if scene.component(link) != component {
                ignored[link] = if parent == 0 { is_short } else { ignored[parent] };
            } else if scene.states[link] == State::Drawn {
                let is_near = drawn.positions[link].distance(junction) < part.reach + MARGIN_MM;
                moves[link] = moves[parent] || (is_short && is_near);
            }
        }
        Self { moving: (0..count).filter(|&link| moves[link]).collect(), ignored }
    }
}
