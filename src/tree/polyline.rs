//! Lengths along a run of points.

use std::ops::{Add, Mul};

use crate::space::Point;

/// The distance from the first point to each point, along the line.
pub fn arc_lengths(points: &[Point]) -> Vec<f64> {
    let mut walked = 0.0;
    let steps = points.windows(2).map(|pair| {
        walked += pair[0].distance(pair[1]);
        walked
    });
    std::iter::once(0.0).chain(steps).collect()
}

/// The value at distance `at`, interpolated between `values` that lie at `arc`. The end values continue outwards.
pub fn along<T>(values: &[T], arc: &[f64], at: f64) -> T
where
    T: Copy + Add<Output = T> + Mul<f64, Output = T>,
{
    match arc.partition_point(|&distance| distance <= at) {
        0 => values[0],
        next if next == arc.len() => values[next - 1],
        next => {
            let share = (at - arc[next - 1]) / (arc[next] - arc[next - 1]);
            values[next - 1] * (1.0 - share) + values[next] * share
        }
    }
}
