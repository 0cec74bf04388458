//! An aneurysm with the space that it takes up.

use super::healthy::HealthyVessels;
use super::parent::Parent;
use super::sac::{Sac, Slice};
use super::tube::{Tube, Tubes};
use super::{Aneurysm, Morphology, Shape};
use crate::algorithms::findings::LIKELY_CONFIDENCE;
use crate::space::Point;

/// A vessel runs through a sac if the neck has less than this fraction of its openings, and the vessel's axis passes
/// within this fraction of the dome's diameter of its middle.
const OPEN_NECK_FRACTION: f64 = 0.66;
const CENTRED_DIAMETERS: f64 = 0.15;

#[derive(Clone)]
pub struct Candidate {
    pub aneurysm: Aneurysm,
    pub cover: Cover,
    /// A sac's slices from its neck into its dome.
    pub(super) axis: Vec<Slice>,
    /// Whether a vessel runs through the sac. If it also qualifies as fusiform, it is listed as that.
    pub(super) is_run_through: bool,
}

/// Balls that cover an aneurysm, with its wall and the surfaces of any flow voids.
#[derive(Clone)]
pub struct Cover(pub(super) Tubes);

impl Cover {
    pub fn holds(&self, point: Point) -> bool {
        self.0.near(point, 0.0).next().is_some()
    }

    /// Zero inside, and none beyond `reach`.
    pub fn distance(&self, point: Point, reach: f64) -> Option<f64> {
        self.0.near(point, reach).map(|ball| ball.wall_distance(point).max(0.0)).reduce(f64::min)
    }
}

impl Candidate {
    pub(super) fn saccular(
        sac: &Sac,
        parent: &Parent,
        confidence: f64,
        healthy: &HealthyVessels,
        voxel_mm: f64,
    ) -> Self {
        let aneurysm = Aneurysm {
            shape: Shape::Saccular,
            node: parent.node,
            neck_centre: sac.neck.centre,
            neck_normal: sac.normal,
            neck_diameter: sac.neck.diameter,
            dome_node: parent.node,
            dome_centre: sac.dome.centre,
            dome_diameter: sac.dome.diameter,
            height: sac.height,
            volume: sac.volume,
            confidence: Some(confidence),
            morphology: Some(Morphology {
                neck_width: sac.neck_width,
                max_diameter: sac.max_diameter(),
                aspect_ratio: sac.height / sac.neck.diameter,
                dome_to_neck_ratio: sac.dome.diameter / sac.neck.diameter,
                size_ratio: sac.length() / parent.mean_diameter(),
                parent_diameter_before: 2.0 * parent.before,
                parent_diameter_after: parent.after.map(|radius| 2.0 * radius),
            }),
            is_confirmed: false,
        };
        let wall = sac.wall.iter().map(|&point| Tube::ball(point, sac.step + 0.5 * voxel_mm));
        let cover = Tubes::new(wall.chain(sac.interior.iter().map(|&point| Tube::ball(point, 1.75 * sac.step))));
        let through_dome = |tube: &Tube| tube.offset(sac.dome.centre).length() < CENTRED_DIAMETERS * sac.dome.diameter;
        Self {
            aneurysm,
            cover: Cover(cover),
            axis: sac.axis(),
            is_run_through: sac.neck_fraction < OPEN_NECK_FRACTION && healthy.tubes.iter().any(through_dome),
        }
    }

    pub fn is_likely(&self) -> bool {
        self.aneurysm.confidence >= Some(LIKELY_CONFIDENCE)
    }

    pub fn covers(&self, point: Point) -> bool {
        self.cover.holds(point)
    }

    pub(super) fn holds_dome_of(&self, other: &Self) -> bool {
        let (centre, own) = (other.aneurysm.dome_centre, &self.aneurysm);
        // The middle of a hollow sac may lie outside its cover.
        self.covers(centre) || centre.distance(own.dome_centre) < 0.25 * own.dome_diameter
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let holds = |outer: &Self, inner: &Self| {
            let (centre, outer_centre) = (inner.aneurysm.dome_centre, outer.aneurysm.dome_centre);
            let size = outer.aneurysm.morphology.map_or(0.0, |measures| measures.max_diameter);
            outer.covers(centre)
                || outer.covers(inner.aneurysm.neck_centre)
                || centre.distance(outer_centre) < 0.5 * size
        };
        holds(self, other) || holds(other, self)
    }
}
