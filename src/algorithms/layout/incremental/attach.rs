//! Attaches the pending parts of a scene one by one, and lets more of the map give way only where a part fits badly.

use super::neighbours::Neighbours;
use super::part::{self, Part};
use super::relax::{Fit, relax};
use super::scene::{Scene, State};
use super::start::starts;
use crate::algorithms::layout::contacts;
use crate::util::progress::{Cancelled, Progress};

/// At first nothing gives way. Next, subtrees do that are no longer than this plus a multiple of the part. Then all do.
const YIELDING_MM: f64 = 100.0;
const YIELDING_PER_LENGTH: f64 = 2.0;
/// Twigs make way for a piece if they are no more than this fraction of it, and it has not far to go for its size.
const MAX_DETACHED_FRACTION: f64 = 0.4;
const MAX_GAP_PER_REACH: f64 = 0.3;
/// A fit needs no improving if its distortion is within this, plus an amount for each link.
const GOOD_DISTORTION: f64 = 1.0;
const GOOD_DISTORTION_PER_LINK: f64 = 0.15;
/// The starts that are tried before the next stage.
const STARTS_PER_STAGE: usize = 3;
/// Work is counted in links and pairs of links looked at. Once a part has a fit, a better one is sought for only so
/// long. The limit for each part does not depend on the others, so that far edits do not affect each other.
const IMPROVING_WORK: usize = 300_000;
const MAX_WORK_PER_LINK: usize = 1200;
const BASE_WORK_LINKS: usize = 5000;

/// Returns the components in which a part found no room.
pub fn attach_all(scene: &mut Scene, progress: &Progress) -> Result<Vec<usize>, Cancelled> {
    let mut failed = Vec::new();
    while let Some(part) = Part::next(scene, &failed) {
        let in_the_way = twigs_in_the_way(scene, &part);
        in_the_way.iter().for_each(|&link| scene.detach(link));
        let part = if in_the_way.is_empty() { part } else { Part::starting_at(scene, part.links[0]) };
        let mut fits = fits(scene, &part, progress)?;
        fits.sort_by(|a, b| (a.distortion + a.displacement).total_cmp(&(b.distortion + b.displacement)));
        if !fits.iter().any(|fit| scene.draw(&fit.links, &fit.pose, fit.mirrored)) {
            failed.push(scene.component(part.links[0]));
        }
    }
    Ok(failed)
}

/// The subtrees that lie between a long piece and its new parent, if they are short. It changes the map less to attach
/// those again afterwards than to draw the piece elsewhere.
fn twigs_in_the_way(scene: &Scene, part: &Part) -> Vec<usize> {
    let Some(entry) = part.entry.filter(|_| part.length > YIELDING_MM) else { return Vec::new() };
    let (drawn, junction) = (scene.pose().positions, scene.parent(part.links[0]));
    let line = [drawn[junction], scene.earlier(entry)];
    let is_there = |link: usize| {
        let is_own = scene.states[link] == State::Drawn && scene.component(link) == scene.component(entry);
        is_own || (part.contains[link] && scene.is_shared(link))
    };
    let ends = |link: usize| {
        [scene.parent(link), link].map(|node| if part.contains[link] { scene.earlier(node) } else { drawn[node] })
    };
    let crossed: Vec<_> =
        (0..drawn.len()).filter(|&link| is_there(link) && contacts::cross(line, ends(link))).collect();
    let branch_start = |&link: &usize| {
        let goes_on =
            |&link: &usize| Some(scene.parent(link)).filter(|&up| is_there(up) && scene.children(up).len() == 1);
        std::iter::successors(Some(link), goes_on).last().unwrap_or(link)
    };
    let mut twigs: Vec<_> = crossed.iter().map(branch_start).collect();
    twigs.dedup();
    let beyond = part::lengths_beyond(scene, is_there);
    let can_detach = |&link: &usize| {
        let carries_part = scene.linkage.common_ancestor(link, junction) == link;
        scene.is_shared(link) && !carries_part && scene.states[scene.parent(link)] != State::Virtual
    };
    let is_worthwhile = line[0].distance(line[1]) < MAX_GAP_PER_REACH * part.reach
        && twigs.iter().map(|&link| beyond[link]).sum::<f64>() < MAX_DETACHED_FRACTION * part.length
        && twigs.iter().all(can_detach);
    if is_worthwhile { twigs } else { Vec::new() }
}

fn fits(scene: &Scene, part: &Part, progress: &Progress) -> Result<Vec<Fit>, Cancelled> {
    let drawn = scene.pose();
    let good = GOOD_DISTORTION + GOOD_DISTORTION_PER_LINK * part.links.len() as f64;
    let max_work = MAX_WORK_PER_LINK * (scene.states.len() + BASE_WORK_LINKS);
    let (mut fits, mut work) = (Vec::<Fit>::new(), 0);
    let stages = [0.0, YIELDING_MM + YIELDING_PER_LENGTH * part.length, f64::INFINITY];
    // A long part will hardly fit unless something gives way.
    for &yielding in &stages[usize::from(part.length > YIELDING_MM)..] {
        let neighbours = || Neighbours::new(scene, part, &drawn, yielding);
        let starts = starts(scene, part, &drawn, &mut neighbours());
        for start in starts.iter().take(STARTS_PER_STAGE) {
            let mut neighbours = neighbours();
            let fit = relax((scene, part, &drawn), start, &mut neighbours, max_work - work, progress)?;
            work += neighbours.work;
            fits.extend(fit);
            let is_good = fits.iter().any(|fit| fit.distortion <= good);
            let is_spent = work >= if fits.is_empty() || yielding == 0.0 { max_work / 4 } else { IMPROVING_WORK };
            if is_good || is_spent {
                return Ok(fits);
            }
        }
    }
    Ok(fits)
}
