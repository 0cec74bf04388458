//! C-arm poses, and the calibration that corrects them for the sag of a real gantry.

use glam::{DQuat, DVec2, DVec3};

use super::{CArmAxes, Point, Projection};

/// In degrees and millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The primary and secondary positioner angles.
    pub angles: DVec2,
    pub source_to_detector: f64,
    pub source_to_isocentre: f64,
    /// At the detector, across and down.
    pub pixel_mm: DVec2,
}

/// The correction from a nominal pose to the true one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deviation {
    /// Primary, secondary, and the roll that turns the image's content clockwise.
    pub angles: DVec3,
    pub isocentre: DVec3,
    /// Where the central ray meets the detector, in millimetres across and down from its middle; and its length.
    pub central_ray: DVec3,
}

/// Deviations measured on a grid of angles.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    /// The primary and the secondary angles, each ascending.
    angles: [Vec<f64>; 2],
    /// Indexed by primary angle, then by secondary angle.
    deviations: Vec<Deviation>,
}

impl Pose {
    pub fn projection(&self, isocentre: Point, size: [usize; 2], deviation: Deviation) -> Projection {
        let angles = self.angles + deviation.angles.truncate();
        let CArmAxes { towards_detector, right, up } = CArmAxes::at(angles.x, angles.y);
        let roll = DQuat::from_axis_angle(towards_detector, deviation.angles.z.to_radians());
        let source = isocentre + deviation.isocentre - towards_detector * self.source_to_isocentre;
        let middle = (DVec2::from(size.map(|side| side as f64)) - 1.0) / 2.0;
        Projection::new(
            source,
            CArmAxes { towards_detector, right: roll * right, up: roll * up },
            (self.source_to_detector + deviation.central_ray.z) / self.pixel_mm,
            middle + deviation.central_ray.truncate() / self.pixel_mm,
        )
    }
}

impl Deviation {
    fn lerp(self, other: Self, fraction: f64) -> Self {
        Self {
            angles: self.angles.lerp(other.angles, fraction),
            isocentre: self.isocentre.lerp(other.isocentre, fraction),
            central_ray: self.central_ray.lerp(other.central_ray, fraction),
        }
    }
}

impl Calibration {
    /// `None` unless each of the primary angles comes exactly once with each of the secondary angles.
    pub fn new(mut rows: Vec<(DVec2, Deviation)>) -> Option<Self> {
        // Adding zero makes −0 sort as 0.
        rows.iter_mut().for_each(|row| row.0 += 0.0);
        rows.sort_by(|(a, _), (b, _)| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let angles = [0, 1].map(|axis| {
            let mut angles: Vec<f64> = rows.iter().map(|row| row.0[axis]).collect();
            angles.sort_by(f64::total_cmp);
            angles.dedup();
            angles
        });
        let is_grid =
            rows.len() == angles[0].len() * angles[1].len() && rows.windows(2).all(|two| two[0].0 != two[1].0);
        (is_grid && !rows.is_empty()).then(|| Self { angles, deviations: rows.into_iter().map(|row| row.1).collect() })
    }

    /// Interpolates bilinearly within the grid, and clamps to its edge outside it.
    pub fn at(&self, angles: DVec2) -> Deviation {
        let ((primaries, across), (secondaries, along)) =
            (between(&self.angles[0], angles.x), between(&self.angles[1], angles.y));
        let [low, high] = primaries.map(|primary| {
            let [low, high] = secondaries.map(|secondary| self.deviations[primary * self.angles[1].len() + secondary]);
            low.lerp(high, along)
        });
        low.lerp(high, across)
    }

    /// How many degrees the angles lie beyond the grid.
    pub fn beyond(&self, angles: DVec2) -> f64 {
        let beyond = |grid: &[f64], angle: f64| (grid[0] - angle).max(angle - grid[grid.len() - 1]).max(0.0);
        beyond(&self.angles[0], angles.x).max(beyond(&self.angles[1], angles.y))
    }
}

/// The two grid indices that bracket an angle, and the interpolation weight of the second.
fn between(grid: &[f64], angle: f64) -> ([usize; 2], f64) {
    let above = grid.partition_point(|&known| known <= angle);
    let [low, high] = [above.saturating_sub(1), above.min(grid.len() - 1)];
    ([low, high], if low == high { 0.0 } else { (angle - grid[low]) / (grid[high] - grid[low]) })
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRONT: Pose = Pose {
        angles: DVec2::ZERO,
        source_to_detector: 1000.0,
        source_to_isocentre: 500.0,
        pixel_mm: DVec2::new(0.5, 0.25),
    };

    #[test]
    fn each_deviation_moves_the_picture_its_own_way() {
        let none = Deviation::default();
        for (deviation, expected) in [
            (none, [90.0, 100.0]),
            (Deviation { angles: DVec3::X * 90.0, ..none }, [50.0, 100.0]),
            (Deviation { angles: DVec3::Z * 90.0, ..none }, [50.0, 180.0]),
            (Deviation { isocentre: DVec3::new(10.0, 0.0, 1.0), ..none }, [50.0, 108.0]),
            (Deviation { central_ray: DVec3::new(1.0, 1.0, 100.0), ..none }, [96.0, 104.0]),
        ] {
            let pixel = FRONT.projection(Point::splat(7.0), [101, 201], deviation).pixel(Point::new(17.0, 7.0, 7.0));
            assert!(pixel.distance(expected.into()) < 1e-9, "{deviation:?} gives {pixel}");
        }
    }

    #[test]
    fn a_table_is_interpolated_inside_and_held_outside() {
        let row =
            |x: f64, y: f64| (DVec2::new(x, y), Deviation { isocentre: DVec3::new(x, y, x * y), ..Default::default() });
        let rows = vec![row(40.0, 10.0), row(-0.0, 10.0), row(0.0, -10.0), row(40.0, -10.0)];
        let table = Calibration::new(rows.clone()).unwrap();
        assert_eq!(table.at(DVec2::new(10.0, 5.0)).isocentre, DVec3::new(10.0, 5.0, 50.0));
        assert_eq!(table.at(DVec2::new(70.0, -30.0)).isocentre, DVec3::new(40.0, -10.0, -400.0));
        assert_eq!([DVec2::ZERO, DVec2::new(70.0, -30.0)].map(|angles| table.beyond(angles)), [0.0, 30.0]);
        assert_eq!(Calibration::new(rows[..3].to_vec()), None);
        assert_eq!(Calibration::new(vec![rows[0], rows[0], rows[2], rows[2]]), None);
    }
}
