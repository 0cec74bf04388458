//! Arc length, interpolation and smoothing along a polyline.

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
            let fraction = (at - arc[next - 1]) / (arc[next] - arc[next - 1]);
            values[next - 1] * (1.0 - fraction) + values[next] * fraction
        }
    }
}

/// Smooths values that lie at `arc` by fitting a weighted parabola over `reach` on each side of each.
/// Unlike a running mean, this does not shorten bends or fill in stenoses.
pub fn smooth<T>(values: &[T], arc: &[f64], weight: impl Fn(usize) -> f64, reach: impl Fn(usize) -> f64) -> Vec<T>
where
    T: Copy + Add<Output = T> + Mul<f64, Output = T>,
{
    let fit = |at: usize| {
        let reach = reach(at);
        let before = |limit: f64| arc.partition_point(|&distance| distance < limit);
        let (mut moments, mut sums) = ([0.0; 5], [values[at] * 0.0; 3]);
        for other in before(arc[at] - reach)..before(arc[at] + reach) {
            let offset = (arc[other] - arc[at]) / reach;
            let mut term = weight(other) * (1.0 - offset * offset).powi(2);
            for (power, moment) in moments.iter_mut().enumerate() {
                *moment += term;
                if let Some(sum) = sums.get_mut(power) {
                    *sum = *sum + values[other] * term;
                }
                term *= offset;
            }
        }
        // A little damping keeps the parabola from swinging where it is fitted to one side only.
        let [m0, m1, m2, m3, m4] = moments;
        let (slope, bend) = (m2 + 1e-6 * m0, m4 + 1e-3 * m0);
        let row = [slope * bend - m3 * m3, m2 * m3 - m1 * bend, m1 * m3 - m2 * slope];
        let determinant = m0 * row[0] + m1 * row[1] + m2 * row[2];
        if determinant > 0.0 {
            (sums[0] * row[0] + sums[1] * row[1] + sums[2] * row[2]) * (1.0 / determinant)
        } else {
            values[at]
        }
    };
    (0..values.len()).map(fit).collect()
}
