//! Powell's method: line searches along a set of directions that adapts to the valley. It needs no derivatives.

const MAX_ROUNDS: usize = 8;
/// A line search doubles its step at most this often.
const MAX_STRIDES: usize = 4;

/// The position of a maximum near zero. `step` is the first stride of each line search, and the search ends when a
/// round over all directions moves by less than `tolerance`.
pub fn maximise<const N: usize>(score: impl Fn([f64; N]) -> f64, step: f64, tolerance: f64) -> [f64; N] {
    let mut directions: [[f64; N]; N] = std::array::from_fn(|axis| std::array::from_fn(|i| f64::from(i == axis)));
    let mut best = ([0.0; N], score([0.0; N]));
    for _ in 0..MAX_ROUNDS {
        let (before, mut largest_gain) = (best.0, (0, 0.0));
        for (index, &direction) in directions.iter().enumerate() {
            let next = along(&score, best, direction, step);
            if next.1 - best.1 > largest_gain.1 {
                largest_gain = (index, next.1 - best.1);
            }
            best = next;
        }
        let moved: [f64; N] = std::array::from_fn(|i| best.0[i] - before[i]);
        let distance = moved.iter().map(|part| part * part).sum::<f64>().sqrt();
        if distance < tolerance {
            break;
        }
        // The new direction is most like the one that gained most, so replacing that keeps the set independent.
        directions[largest_gain.0] = moved.map(|part| part / distance);
        best = along(&score, best, directions[largest_gain.0], step);
    }
    best.0
}

/// A line search: brackets a maximum, and then tries one step of parabolic interpolation.
fn along<const N: usize>(
    score: &impl Fn([f64; N]) -> f64,
    (from, here): ([f64; N], f64),
    direction: [f64; N],
    step: f64,
) -> ([f64; N], f64) {
    let place = |t: f64| std::array::from_fn(|i| from[i] + t * direction[i]);
    let probe = |t: f64| (t, score(place(t)));
    let (mut behind, mut middle) = ((0.0, here), probe(step));
    if middle.1 <= here {
        (behind, middle) = (middle, behind);
    }
    let mut ahead = probe(2.0 * middle.0 - behind.0);
    for _ in 0..MAX_STRIDES {
        if ahead.1 <= middle.1 {
            break;
        }
        (behind, middle, ahead) = (middle, ahead, probe(3.0 * ahead.0 - 2.0 * middle.0));
    }
    let (back, forth) = (behind.0 - middle.0, ahead.0 - middle.0);
    let (p, q) = (back * (middle.1 - ahead.1), forth * (middle.1 - behind.1));
    let last =
        if ahead.1 > middle.1 || p == q { ahead } else { probe(middle.0 + (back * p - forth * q) / (2.0 * (p - q))) };
    let (t, value) = if last.1 > middle.1 { last } else { middle };
    (place(t), value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_narrow_slanted_ridge_to_its_top() {
        let ridge = |[x, y, z]: [f64; 3]| -100.0 * (x - y - 1.0).powi(2) - (x + y - 9.0).powi(2) - (z + x).powi(2);
        let top = maximise(ridge, 1.0, 1e-6);
        assert!(top.iter().zip([5.0, 4.0, -5.0]).all(|(found, truth)| (found - truth).abs() < 1e-3), "{top:?}");
    }

    #[test]
    fn stays_put_on_a_plain() {
        assert_eq!(maximise(|_: [f64; 2]| 1.0, 1.0, 0.1), [0.0; 2]);
    }
}
