//! Finds the dome around a point: the largest ball in the lumen that holds it.

use glam::{DVec3, IVec3};

use super::lumen::Lumen;
use super::tube::Tube;
use crate::space::{Point, fibonacci_directions};
use crate::util::statistics::greatest;

/// A point this far outside the lumen has only just missed it, or is in a flow void.
const MAX_MISS_MM: f64 = 2.4;
const STEP_MM: f64 = 0.3;
const RAYS: usize = 40;
/// So many rays may end early, in a speck of noise.
const STRAY_RAYS: usize = 2;
const MAX_RADIUS_MM: f64 = 60.0;
const MAX_MOVES: usize = 60;
/// The ball may end this far short of the point, as a wall is not smooth.
const SLACK_MM: f64 = 0.4;

pub struct Dome {
    /// The point of the lumen that is nearest to the one given.
    pub point: Point,
    pub ball: Tube,
}

impl Dome {
    /// None if the point is not near the lumen.
    pub fn around(given: Point, lumen: &Lumen) -> Option<Self> {
        let point = nearby(given, MAX_MISS_MM).into_iter().find(|&point| lumen.contains(point))?;
        let mut ball = Tube::ball(point, clearance(point, lumen));
        for _ in 0..MAX_MOVES {
            let stride = STEP_MM.max(0.15 * ball.radius);
            let moved = fibonacci_directions(20).map(|to| ball.ends[0] + to * stride);
            let balls = moved.map(|centre| Tube::ball(centre, clearance(centre, lumen)));
            let larger = balls.filter(|next| next.radius > ball.radius && next.wall_distance(point) < SLACK_MM);
            let Some(next) = greatest(larger, |next| next.radius) else { break };
            ball = next;
        }
        Some(Self { point, ball })
    }

    pub fn centre(&self) -> Point {
        self.ball.ends[0]
    }
}

/// Points within a distance of `centre`, nearest first. They lie on one lattice wherever the centre is, so that a small
/// sac has the same cells from any click.
pub fn nearby(centre: Point, reach: f64) -> Vec<Point> {
    let (centre, steps) = ((centre / STEP_MM).round() * STEP_MM, (reach / STEP_MM).round() as i32);
    let range = move || -steps..=steps;
    let cube = range().flat_map(|x| range().flat_map(move |y| range().map(move |z| IVec3::new(x, y, z))));
    let mut cells: Vec<IVec3> = cube.filter(|cell| cell.length_squared() <= steps * steps).collect();
    cells.sort_by_key(|cell| cell.length_squared());
    cells.into_iter().map(|cell| centre + cell.as_dvec3() * STEP_MM).collect()
}

/// The distance from a point to the wall.
fn clearance(centre: Point, lumen: &Lumen) -> f64 {
    let mut rays: Vec<DVec3> = fibonacci_directions(RAYS).collect();
    let mut radius = 0.0;
    loop {
        rays.retain(|&to| lumen.contains(centre + to * radius));
        if rays.len() + STRAY_RAYS < RAYS || radius > MAX_RADIUS_MM {
            // The rays that are left break ties, so that a search does not stall between two steps.
            return radius + (0.4 * STEP_MM) * (rays.len() as f64 / RAYS as f64 - 1.0);
        }
        radius += (0.4 * STEP_MM).max(0.02 * radius);
    }
}
