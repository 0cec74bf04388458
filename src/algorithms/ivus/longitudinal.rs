//! The longitudinal view (L-mode): a cut along the straightened pullback, through the transducer.

use glam::DVec2;

use super::{Catheter, Pullback};

/// Intensities, row after row. Columns run evenly from the first of the frames' `distances` to the last, and rows
/// along `direction` from `-reach_mm` to `reach_mm`. There are at least two frames.
pub fn longitudinal_cut(
    pullback: &Pullback,
    catheter: &Catheter,
    distances: &[f64],
    direction: DVec2,
    reach_mm: f64,
    [columns, rows]: [usize; 2],
) -> Vec<u8> {
    let fraction = |index: usize, count: usize| (index as f64 + 0.5) / count as f64;
    let pixel = |row: usize| {
        let at =
            (catheter.centre + direction * reach_mm * (2.0 * fraction(row, rows) - 1.0) / pullback.pixel_mm).round();
        let [width, height] = pullback.size;
        let inside = at.min_element() >= 0.0 && at.x < width as f64 && at.y < height as f64;
        inside.then(|| at.y as usize * width + at.x as usize)
    };
    let pixels: Vec<Option<usize>> = (0..rows).map(pixel).collect();
    let (start, last) = (distances[0], distances.len() - 1);
    let mut cut = vec![0; columns * rows];
    for column in 0..columns {
        let distance = start + (distances[last] - start) * fraction(column, columns);
        let next = distances.partition_point(|&at| at < distance).clamp(1, last);
        let towards = (distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
        for (row, pixel) in pixels.iter().enumerate() {
            let Some(pixel) = *pixel else { continue };
            let [before, after] = [next - 1, next].map(|frame| f64::from(pullback.frames[frame][pixel]));
            cut[row * columns + column] = (before + (after - before) * towards).round() as u8;
        }
    }
    cut
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_blends_frames_by_distance_and_is_black_beyond_them() {
        let frames = vec![vec![9, 0, 9, 9, 10, 9, 9, 20, 9], vec![9, 40, 9, 9, 50, 9, 9, 60, 9]];
        let pullback = Pullback { size: [3, 3], pixel_mm: DVec2::ONE, frames };
        let catheter = Catheter { centre: DVec2::ONE, radius_mm: 0.1, depth_mm: 1.0 };
        let cut = longitudinal_cut(&pullback, &catheter, &[0.0, 3.0], DVec2::Y, 2.5, [2, 5]);
        assert_eq!(cut, [0, 0, 10, 30, 20, 40, 30, 50, 0, 0]);
    }
}
