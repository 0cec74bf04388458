//! Segments the lumen in every frame, as the minimum-cost closed path through the polar image.
//!
//! A path has a low cost if its inside looks like blood, and the band just outside it like wall. A first pass treats
//! each frame alone. A second uses the intensities and contours of the neighbouring frames.

use rayon::prelude::*;

use super::polar::{Polar, RAYS, Radii};
use super::{Catheter, Contour, Pullback};
use crate::util::progress::{Cancelled, Progress};
use crate::util::statistics::{least, median, quantile};

/// Rounds of alternating between finding the path and estimating the intensities on its two sides.
const ROUNDS: usize = 3;
/// Costs are in millimetres of wall: this much of it behind a path counts in the path's favour.
const WALL_MM: f32 = 0.5;
/// The cost of a millimetre of wall inside the path, and the gain of one behind it.
const ENCLOSED: f32 = 0.7;
const BEHIND: f32 = 0.5;
/// The gain of a rise from blood to wall, between means over this distance on both sides.
const RISE: f32 = 0.1;
const RISE_MM: f32 = 0.2;
/// The cost of a square millimetre of change from one ray to the next, and the largest change.
const STIFFNESS: f32 = 5.0;
const MAX_JUMP_MM: f32 = 0.25;
/// The cost of a millimetre's departure from the frames nearby. It decides only where the frame itself shows nothing.
const DEPARTURE: f32 = 0.05;
/// These many passes of 1 2 1 smooth the contour over about 7°.
const SMOOTHING: usize = 12;
/// Frames count as nearby within this distance, but no more or fewer than these on each side.
const NEARBY_MM: f64 = 0.5;
const NEARBY_FRAMES: (usize, usize) = (2, 4);

#[derive(Clone, Debug, PartialEq)]
pub struct LumenContour {
    pub contour: Contour,
    /// The fraction of the contour that has a wall behind it. The rest spans a shadow or a side branch.
    pub wall_seen: f64,
}

/// The typical intensities in a frame.
#[derive(Clone, Copy)]
struct Intensities {
    blood: f32,
    wall: f32,
    /// Separates blood from wall.
    threshold: f32,
}

pub fn find_lumen(
    pullback: &Pullback,
    catheter: &Catheter,
    frame_mm: Option<f64>,
    progress: &Progress,
) -> Result<Vec<LumenContour>, Cancelled> {
    let polar = Polar::new(pullback, catheter);
    let alone = |frame: &Vec<u8>| {
        let samples = progress.check().map(|()| polar.unwrap(frame))?;
        let improve = |(_, intensities), _| {
            let radii = min_cost_path(&polar, costs(&polar, &samples, intensities));
            (radii, Intensities::measured(&polar, &samples, &radii))
        };
        Ok((0..ROUNDS).fold(([0.0; RAYS], Intensities::guessed(&polar, &samples)), improve))
    };
    let first: Vec<(Radii, Intensities)> = pullback.frames.par_iter().map(alone).collect::<Result<_, _>>()?;

    let reach = frame_mm.map_or(0, |frame_mm| (NEARBY_MM / frame_mm) as usize).clamp(NEARBY_FRAMES.0, NEARBY_FRAMES.1);
    let together = |(index, frame): (usize, &Vec<u8>)| {
        let samples = progress.check().map(|()| polar.unwrap(frame))?;
        let nearby = &first[index.saturating_sub(reach)..(index + reach + 1).min(first.len())];
        let usual = |of: &dyn Fn(&(Radii, Intensities)) -> f32| median(nearby.iter().map(of)).unwrap_or(0.0);
        let intensities = Intensities {
            blood: usual(&|it| it.1.blood),
            wall: usual(&|it| it.1.wall),
            threshold: usual(&|it| it.1.threshold),
        };
        let mut costs = costs(&polar, &samples, intensities);
        for (ray, costs) in costs.chunks_mut(polar.steps).enumerate() {
            let expected = usual(&|it| it.0[ray]);
            for (cost, step) in costs.iter_mut().zip(0_u16..) {
                *cost += DEPARTURE * ((f32::from(step) - expected).abs() * polar.step_mm).min(1.0);
            }
        }
        let radii = min_cost_path(&polar, costs);
        let seen = samples
            .chunks(polar.steps)
            .zip(radii)
            .filter(|(ray, radius)| behind(&polar, ray, *radius) > intensities.threshold);
        Ok(LumenContour { wall_seen: seen.count() as f64 / RAYS as f64, contour: polar.contour(&smoothed(radii)) })
    };
    pullback.frames.par_iter().enumerate().map(together).collect()
}

impl Intensities {
    /// Blood touches most of the catheter, and each ray that is not in a shadow meets a wall.
    fn guessed(polar: &Polar, samples: &[f32]) -> Self {
        let (rays, span) = (|| samples.chunks(polar.steps), polar.steps_in(0.3).min(polar.steps));
        let brightest = |ray: &[f32]| ray.chunks_exact(span).map(mean).fold(0.0, f32::max);
        let blood = quantile(rays().map(|ray| mean(&ray[..span])), 0.4).unwrap_or(0.0);
        let wall = 0.6 * median(rays().map(brightest)).unwrap_or(0.0);
        Self { blood, wall, threshold: blood + 0.25 * (wall - blood) }
    }

    /// The threshold lies between bright blood and dark wall. Both are quantiles, so they do not depend on the
    /// scanner's grey-scale mapping.
    fn measured(polar: &Polar, samples: &[f32], radii: &Radii) -> Self {
        let (margin, depth) = (polar.steps_in(0.1), polar.steps_in(0.3));
        let rays = || samples.chunks(polar.steps).zip(radii.map(|radius| radius as usize)).step_by(2);
        let inside = || rays().flat_map(|(ray, radius)| &ray[..radius.saturating_sub(margin).max(1)]).copied();
        let beyond = || rays().flat_map(|(ray, radius)| ray[radius..].iter().take(depth)).copied();
        let [blood, bright_blood] = [0.5, 0.9].map(|fraction| quantile(inside(), fraction).unwrap_or(0.0));
        let [wall, dark_wall] = [0.5, 0.2].map(|fraction| quantile(beyond(), fraction).unwrap_or(0.0));
        Self { blood, wall, threshold: bright_blood + 0.3 * (dark_wall - bright_blood) }
    }

    fn contrast(self) -> f32 {
        (self.wall - self.blood).max(5.0)
    }
}

/// For each ray and radius, in millimetres of wrongly placed blood or wall.
fn costs(polar: &Polar, samples: &[f32], intensities: Intensities) -> Vec<f32> {
    let (threshold, steps) = (intensities.threshold, polar.steps);
    let (depth, edge) = (polar.steps_in(WALL_MM), polar.steps_in(RISE_MM));
    let (mut costs, mut sums) = (Vec::with_capacity(samples.len()), vec![[0.0; 3]; steps + depth + 1]);
    let slope = (threshold - intensities.blood).max(2.0).recip();
    for ray in samples.chunks(steps) {
        // Beyond the image there is no wall, or its border would attract a path through a shadow.
        for (step, &intensity) in ray.iter().chain(std::iter::repeat_n(&intensities.blood, depth)).enumerate() {
            // From -1 for blood to 1 for wall.
            let wallness = ((intensity - threshold) * slope).clamp(-1.0, 1.0);
            let parts = [wallness.max(0.0) * ENCLOSED, wallness, intensity.min(intensities.wall)];
            sums[step + 1] = [0, 1, 2].map(|part| sums[step][part] + parts[part]);
        }
        costs.extend((0..steps).map(|step| {
            let beyond = sums[step + depth][1] - sums[step][1];
            let (inner, outer) = (step.saturating_sub(edge), step + edge);
            let before =
                (sums[step][2] - sums[inner][2] + (inner + edge - step) as f32 * intensities.blood) / edge as f32;
            let rise = ((sums[outer][2] - sums[step][2]) / edge as f32 - before) / intensities.contrast();
            (sums[step][0] - BEHIND * beyond) * polar.step_mm - RISE * rise
        }));
    }
    costs
}

/// Dynamic programming over two revolutions. The middle one is used: it no longer depends on the start, so it closes.
fn min_cost_path(polar: &Polar, costs: Vec<f32>) -> Radii {
    let (steps, max_jump) = (polar.steps, polar.steps_in(MAX_JUMP_MM).max(6).min(polar.steps - 1));
    let penalty = |by: usize| STIFFNESS * (by as f32 * polar.step_mm).powi(2);
    let mut totals = costs.repeat(2);
    for ray in 1..2 * RAYS {
        let (before, own) = totals[(ray - 1) * steps..][..2 * steps].split_at_mut(steps);
        let mut best = before.to_vec();
        for by in 1..=max_jump {
            for (to, from) in [(by, 0), (0, by)] {
                let penalty = penalty(by);
                for (best, before) in best[to..].iter_mut().zip(&before[from..]) {
                    *best = if before + penalty < *best { before + penalty } else { *best };
                }
            }
        }
        own.iter_mut().zip(best).for_each(|(own, best)| *own += best);
    }
    let (mut radii, mut next) = ([0.0; RAYS], None);
    for (ray, totals) in totals.chunks(steps).enumerate().skip(RAYS / 2).rev() {
        let within =
            next.map_or(0..steps, |next: usize| next.saturating_sub(max_jump)..(next + max_jump + 1).min(steps));
        next = least(within, |&step| f64::from(totals[step] + next.map_or(0.0, |next| penalty(next.abs_diff(step)))));
        radii[ray % RAYS] = next.unwrap_or(0) as f32;
    }
    radii
}

/// The mean intensity of what a ray meets just beyond a radius.
fn behind(polar: &Polar, ray: &[f32], radius: f32) -> f32 {
    mean(&ray[radius as usize..(radius as usize + polar.steps_in(0.3)).min(ray.len())])
}

fn smoothed(radii: Radii) -> Radii {
    let pass = |radii: Radii, _| {
        std::array::from_fn(|ray| 0.25 * (radii[(ray + RAYS - 1) % RAYS] + radii[(ray + 1) % RAYS]) + 0.5 * radii[ray])
    };
    (0..SMOOTHING).fold(radii, pass)
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len().max(1) as f32
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::algorithms::ivus::{erase_overlay, find_catheter};

    const SIZE: [usize; 2] = [130, 120];
    const PIXEL_MM: f64 = 0.07;
    const MIDDLE: DVec2 = DVec2::new(64.5, 59.5);

    /// How far a point lies outside an ellipse that is not centred on the catheter, nearly in millimetres.
    fn height(offset: DVec2) -> f64 {
        (((offset - DVec2::new(0.6, -0.3)) / DVec2::new(1.9, 1.5)).length() - 1.0) * 1.7
    }

    /// `gain` is by the frame's number and the millimetres from the transducer.
    fn pullback(centre: DVec2, blood: f64, gain: impl Fn(usize, DVec2) -> f64) -> Pullback {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut intensity = |frame: usize, at: usize| {
            let offset = (DVec2::new((at % SIZE[0]) as f64, (at / SIZE[0]) as f64) - centre) * PIXEL_MM;
            let level = match offset.length() {
                ..0.35 | 3.6.. => 0.0,
                ..0.55 => 200.0,
                _ if height(offset) < 0.0 => blood,
                _ => 130.0 * gain(frame, offset),
            };
            (level * (0.5 + rng.f64())) as u8
        };
        let frames = (0..5).map(|frame| (0..SIZE[0] * SIZE[1]).map(|at| intensity(frame, at)).collect());
        Pullback { size: SIZE, pixel_mm: DVec2::splat(PIXEL_MM), frames: frames.collect() }
    }

    /// For each frame, the worst error and the fraction of the wall that was seen.
    fn errors(pullback: &Pullback) -> Vec<(f64, f64)> {
        let catheter = find_catheter(pullback, None);
        let error = |pixel: &DVec2| height((*pixel - catheter.centre) * PIXEL_MM).abs();
        let found = find_lumen(pullback, &catheter, Some(0.2), &Progress::default()).unwrap();
        found.iter().map(|found| (found.contour.iter().map(error).fold(0.0, f64::max), found.wall_seen)).collect()
    }

    #[test]
    fn an_eccentric_lumen_is_found_in_dark_and_in_bright_blood() {
        for blood in [8.0, 60.0] {
            let errors = errors(&pullback(MIDDLE, blood, |_, _| 1.0));
            assert!(errors.iter().all(|&(error, seen)| error < 0.1 && seen > 0.95), "{errors:?}");
        }
    }

    #[test]
    fn a_shadow_in_one_frame_is_spanned_as_in_its_neighbours_and_reported() {
        let in_shadow = |frame, offset: DVec2| frame == 2 && offset.to_angle().abs() < 0.8;
        let errors = errors(&pullback(MIDDLE, 15.0, |frame, offset| if in_shadow(frame, offset) { 0.1 } else { 1.0 }));
        assert!(errors[2].0 < 0.25 && (0.7..0.8).contains(&errors[2].1), "{errors:?}");
    }

    #[test]
    fn the_catheter_is_found_away_from_the_middle() {
        let centre = DVec2::new(73.0, 55.0);
        let catheter = find_catheter(&pullback(centre, 15.0, |_, _| 1.0), None);
        assert!(catheter.centre.distance(centre) < 0.7 && (0.55..0.7).contains(&catheter.radius_mm), "{catheter:?}");
        assert!((catheter.depth_mm - 3.6).abs() < 0.1, "{catheter:?}");
    }

    #[test]
    fn marks_that_stay_in_place_are_painted_out_and_nothing_else() {
        let (clean, columns) = (pullback(MIDDLE, 15.0, |_, _| 1.0), SIZE[0]);
        let (catheter, mut marked) = (find_catheter(&clean, None), clean.clone());
        erase_overlay(&mut marked, &catheter);
        assert!(marked == clean);
        let stroke = || (52..68).flat_map(|row| [row * columns + 84, row * columns + 85]);
        marked.frames.iter_mut().for_each(|frame| stroke().for_each(|at| frame[at] = 255));
        erase_overlay(&mut marked, &catheter);
        assert!(marked.frames.iter().all(|frame| stroke().all(|at| frame[at] < 25)));
    }

    #[test]
    fn blank_and_tiny_frames_show_no_wall() {
        for size in [[1, 1], [3, 40], [64, 64]] {
            let mut blank =
                Pullback { size, pixel_mm: DVec2::splat(0.05), frames: vec![vec![7; size[0] * size[1]]; 3] };
            let catheter = find_catheter(&blank, None);
            erase_overlay(&mut blank, &catheter);
            let found = find_lumen(&blank, &catheter, None, &Progress::default()).unwrap();
            assert!(found.iter().all(|found| found.wall_seen == 0.0 && found.contour.iter().all(|at| at.is_finite())));
        }
    }
}
