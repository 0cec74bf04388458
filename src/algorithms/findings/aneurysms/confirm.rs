//! Measures the aneurysm at a point that a person gave.
//!
//! The search of all vessels misses a sac that is small or flat, or that it takes for part of a healthy vessel. Here the
//! point is known to be in a dome, so the thresholds are relaxed and the parent is rebuilt without that dome.

use super::bulge::{Bulge, BulgeFinder, Sensitivity};
use super::dome::{Dome, nearby};
use super::healthy::{self, HealthyVessels, KnownSac};
use super::tube::Tube;
use super::{Candidate, Search, Shape, confidence, fusiform, parent, sac, waist};
use crate::algorithms::findings::{LIKELY_CONFIDENCE, VerdictError};
use crate::space::Point;
use crate::util::statistics::greatest;

/// The confidence, with allowances, that a shape needs, and from which no better one is sought.
const MIN_CONFIDENCE: f64 = 0.25;
const CLEAR_CONFIDENCE: f64 = 0.8;
/// The point may lie this far outside the sac, in its parent's lumen.
const MAX_MISS_MM: f64 = 0.6;
/// A point outside the lumen and this close to a listed sac is in a part of it that shows no flow.
const VOID_MM: f64 = 2.0;
/// A bulge is sought this far from the point, which may lie within the tolerance of the parent's wall.
const SEED_MM: f64 = 1.5;
/// A sac widens its parent's sections within so many radii of its largest ball, plus `WIDENED_MM`.
const WIDENED_RADII: f64 = 1.5;
const WIDENED_MM: f64 = 1.5;
/// Fraction of that ball's radius. A centreline that comes closer to its centre runs through the dome.
const CORE_RADII: f64 = 0.5;
/// The foot of a sac makes it at most so many times as large.
const MAX_FOOT_RATIO: f64 = 1.4;
/// A candidate is a fragment of a clear sac that holds it and has so many times its volume.
const FRAGMENT_RATIO: f64 = 2.0;

/// A way to part a sac from the vessels.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// The parent is as wide as it is further from the dome.
    NarrowedParent,
    /// The parent is as the search of all vessels has it.
    TracedParent,
    /// No vessel passes through the dome, though a centreline does, to a vessel that touches it.
    ClosedDome,
    /// A plane cuts the dome off a larger bulge.
    Waist,
}

impl Search<'_> {
    /// Lists the aneurysm at a point as confirmed, in place of the candidates that are the same or a part of it.
    pub fn confirm(
        &self,
        point: Point,
        listed: &mut Vec<Candidate>,
        dismissed: &[Candidate],
    ) -> Result<(), VerdictError> {
        if listed.iter().any(|sac| sac.aneurysm.is_confirmed && sac.covers(point)) {
            return Ok(());
        }
        let dome = Dome::around(point, &self.lumen);
        let measured = dome.as_ref().and_then(|dome| self.measure(dome));
        let known: Vec<&Candidate> = listed.iter().chain(dismissed.iter().rev()).collect();
        let candidate = self.meant(&known, point, dome.as_ref(), measured.as_ref());
        let mut sac = match (candidate, measured) {
            (Some(candidate), Some(measured)) if is_superseded(candidate, &measured) => measured,
            (Some(candidate), _) => candidate.clone(),
            (None, Some(measured)) => measured,
            (None, None) => return Err(if dome.is_some() { VerdictError::NoSac } else { VerdictError::OutsideLumen }),
        };
        (sac.aneurysm.confidence, sac.aneurysm.is_confirmed) = (Some(1.0), true);
        // A likely sac beside this one stays, though the two touch.
        let is_part =
            |other: &Candidate| if other.is_likely() { sac.holds_dome_of(other) } else { sac.overlaps(other) };
        listed.retain(|other| !is_part(other));
        listed.push(sac);
        Ok(())
    }

    /// The known candidate that a point means, given the dome there and what was measured from it.
    fn meant<'c>(
        &self,
        known: &[&'c Candidate],
        point: Point,
        dome: Option<&Dome>,
        measured: Option<&Candidate>,
    ) -> Option<&'c Candidate> {
        let covering = |point: Point| known.iter().copied().find(|sac| sac.covers(point));
        let likely = || known.iter().copied().filter(|sac| sac.is_likely());
        let is_clear = measured.is_some_and(|sac| sac.aneurysm.confidence >= Some(CLEAR_CONFIDENCE));
        let may_be_void = !is_clear && !self.lumen.contains(point);
        covering(point)
            .or_else(|| covering(dome?.point))
            .or_else(|| measured.and_then(|part| likely().find(|sac| sac.holds_dome_of(part))))
            .or_else(|| likely().find(|sac| may_be_void && sac.cover.distance(point, VOID_MM).is_some()))
    }

    /// The first clear shape, or else the best. Each later method takes more on trust.
    fn measure(&self, dome: &Dome) -> Option<Candidate> {
        let swelling = fusiform::at(self.walker, &self.lumen, dome.ball).filter(Candidate::is_likely);
        let sacs = |method: Method| {
            self.sacs(dome, method).into_iter().filter(|sac| !(sac.is_run_through && swelling.is_some()))
        };
        let shapes = [Method::NarrowedParent, Method::TracedParent]
            .into_iter()
            .flat_map(sacs)
            .chain(swelling.clone())
            .chain([Method::ClosedDome, Method::Waist].into_iter().flat_map(sacs));
        let mut doubtful = Vec::new();
        for shape in shapes {
            if shape.aneurysm.confidence >= Some(CLEAR_CONFIDENCE) {
                return Some(shape);
            }
            doubtful.push(shape);
        }
        greatest(doubtful, |shape| shape.aneurysm.confidence.unwrap_or(0.0))
    }

    /// The sac at a dome, with each tolerance that finds one; the better first.
    fn sacs(&self, dome: &Dome, method: Method) -> Vec<Candidate> {
        let ball = |radius: f64| Tube::ball(dome.centre(), radius);
        let known = KnownSac {
            widened: ball(WIDENED_RADII * dome.ball.radius + WIDENED_MM),
            closed: ball(if method == Method::ClosedDome { CORE_RADII * dome.ball.radius } else { 0.0 }),
        };
        let rebuilt = (method != Method::TracedParent)
            .then(|| healthy::rebuild(self.walker.tree, self.lumen.grid(), Some(known)));
        let healthy = rebuilt.as_ref().unwrap_or(&self.healthy);
        let sensitivities = Sensitivity::targeted(self.lumen.voxel_mm());
        let mut sacs: Vec<Candidate> =
            sensitivities.into_iter().filter_map(|sensitivity| self.sac(dome, method, healthy, sensitivity)).collect();
        // The tight tolerance keeps the foot of a flat sac, but can carry a bulge along the parent's wall.
        if matches!(&sacs[..], [usual, tight] if tight.aneurysm.volume < MAX_FOOT_RATIO * usual.aneurysm.volume) {
            sacs.reverse();
        }
        sacs
    }

    /// The last node before the tree enters a dome.
    fn inflow(&self, dome: &Dome) -> Option<Point> {
        let nodes = self.walker.tree.nodes();
        let first = nodes.iter().find(|node| dome.ball.wall_distance(node.position) < 0.0)?;
        Some(nodes[first.parent?].position)
    }

    fn sac(
        &self,
        dome: &Dome,
        method: Method,
        healthy: &HealthyVessels,
        sensitivity: Sensitivity,
    ) -> Option<Candidate> {
        let voxel_mm = self.lumen.voxel_mm();
        let finder = BulgeFinder::new(&self.lumen, &healthy.tubes, sensitivity);
        let inflow = self.inflow(dome).filter(|_| method == Method::ClosedDome);
        let measure = |bulge: &Bulge| {
            if method != Method::Waist {
                return sac::measure(bulge, voxel_mm, inflow);
            }
            sac::measure(
                &Bulge::new(bulge.lattice, waist::cut_off(bulge, dome.ball, &self.lumen)?, &finder)?,
                voxel_mm,
                None,
            )
        };
        let bulge = finder.at(&nearby(dome.point, SEED_MM), dome.ball.radius)?;
        let rough = measure(&bulge)?;
        let sac = finder.refined(&bulge, rough.neck.diameter).map_or(Some(rough), |bulge| measure(&bulge))?;
        let parent = parent::of(&sac, self.walker.tree, healthy)?;
        let confidence = confidence::of_confirmed_shape(&sac, &parent, voxel_mm);
        // Closing a vessel leaves a flat bulge at many a healthy bifurcation, so that method gets no allowance.
        let is_doubtful = method == Method::ClosedDome
            && confidence::of_shape(&sac, &parent, voxel_mm).max(confidence::is_bulb(&sac)) < LIKELY_CONFIDENCE;
        if confidence < MIN_CONFIDENCE || is_doubtful {
            return None;
        }
        let found = Candidate::saccular(&sac, &parent, confidence, healthy, voxel_mm);
        found.cover.distance(dome.point, MAX_MISS_MM).map(|_| found)
    }
}

/// Whether a candidate is only a fragment of a clear sac, or a doubtful swelling of its parent.
fn is_superseded(candidate: &Candidate, measured: &Candidate) -> bool {
    let (old, new) = (&candidate.aneurysm, &measured.aneurysm);
    let is_clear = new.shape == Shape::Saccular && new.confidence >= Some(CLEAR_CONFIDENCE);
    let is_fragment = new.volume > FRAGMENT_RATIO * old.volume && measured.holds_dome_of(candidate);
    let is_parent = old.shape == Shape::Fusiform && !candidate.is_likely();
    is_clear && (is_fragment || is_parent)
}
