//! Triangulates the catheter's tip from two X-ray views.

use glam::{DVec2, DVec3};

use super::{KeyPoint, KeyPoints, PathError};
use crate::space::{CArmAxes, Deviation, Point, Pose};
use crate::util::statistics::greatest;

/// At this angle between the views, an error in an image is already four times as large in depth.
const MIN_DEGREES: f64 = 15.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Views {
    /// Parallel rays at primary and secondary angles, as in the paper. The first tip becomes the origin.
    Scaled { angles: [DVec2; 2], pixel_mm: [f64; 2] },
    /// Poses, and images' columns and rows. The shared isocentre becomes the origin.
    Arms([(Pose, [usize; 2]); 2]),
}

/// A key frame, and the tip's column and row in each view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tip {
    pub frame: usize,
    pub pixels: [DVec2; 2],
}

/// By how much the two rays through each tip miss each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Agreement {
    pub rms_mm: f64,
    pub worst_mm: f64,
    pub worst_frame: usize,
}

impl Views {
    /// Each tip lies half way between its two rays, where they are nearest.
    pub fn locate(&self, tips: &[Tip]) -> Result<KeyPoints, PathError> {
        let (mut points, mut gaps) = (Vec::new(), Vec::new());
        let middles = [0, 1].map(|view| tips.iter().map(|tip| tip.pixels[view]).sum::<DVec2>() / tips.len() as f64);
        for &Tip { frame, pixels } in tips {
            let [(a, along_a), (b, along_b)] = [0, 1].map(|view| self.ray(view, pixels[view], middles[view]));
            let across = along_a.cross(along_b);
            let degrees = across.length().min(1.0).asin().to_degrees();
            if degrees.is_nan() || degrees < MIN_DEGREES {
                return Err(PathError::ViewsAlike(degrees));
            }
            let reach = |other: DVec3| (b - a).cross(other).dot(across) / across.length_squared();
            let (on_a, on_b) = (a + along_a * reach(along_b), b + along_b * reach(along_a));
            points.push(KeyPoint { frame, position: on_a.midpoint(on_b) });
            gaps.push((frame, on_a.distance(on_b)));
        }
        let (worst_frame, worst_mm) = greatest(gaps.iter().copied(), |gap| gap.1).ok_or(PathError::TooFew)?;
        let rms_mm = (gaps.iter().map(|gap| gap.1 * gap.1).sum::<f64>() / gaps.len() as f64).sqrt();
        if let Self::Scaled { .. } = self {
            let origin = points[0].position;
            points.iter_mut().for_each(|point| point.position -= origin);
        }
        Ok(KeyPoints { points, agreement: Some(Agreement { rms_mm, worst_mm, worst_frame }), ..KeyPoints::default() })
    }

    /// A point on the ray through a pixel, and its unit direction. Scaled views have no common origin, but the tips'
    /// `middle` is the same point in both.
    fn ray(&self, view: usize, pixel: DVec2, middle: DVec2) -> (Point, DVec3) {
        match self {
            Self::Scaled { angles, pixel_mm } => {
                let (axes, offset) = (CArmAxes::at(angles[view].x, angles[view].y), (pixel - middle) * pixel_mm[view]);
                (axes.right * offset.x - axes.up * offset.y, axes.towards_detector)
            }
            Self::Arms(arms) => {
                let projection = arms[view].0.projection(Point::ZERO, arms[view].1, Deviation::default());
                (projection.source, (projection.matrix.inverse() * pixel.extend(1.0)).normalize())
            }
        }
    }
}
