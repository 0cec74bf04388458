//! The findings of a tree, as they stand after each verdict.

use super::aneurysms::{Candidate, Search};
use super::walk::VesselWalker;
use super::{Aneurysm, Detected, Findings, Occlusion, Source, Stenosis, Verdict, VerdictError};
use super::{LIKELY_CONFIDENCE, MIN_CONFIDENCE, occlusions, stenoses};
use crate::space::Point;

/// A finding can be dismissed from this far outside it, and no other then appears within this distance of it.
const DISMISS_MM: f64 = 3.0;

pub struct Listing<'a> {
    walker: &'a VesselWalker<'a>,
    source: Option<Source<'a>>,
    search: Search<'a>,
    sacs: Vec<Candidate>,
    /// A person may confirm these later.
    dismissed_sacs: Vec<Candidate>,
    /// The likely aneurysms before any verdict. One that is dismissed is still no normal vessel.
    detected_sacs: Vec<Aneurysm>,
    stenoses: Vec<Stenosis>,
    occlusions: Vec<Occlusion>,
    /// Where stenoses and occlusions were dismissed.
    dismissed_places: Vec<Point>,
}

/// An index into one of the lists.
#[derive(Clone, Copy)]
enum Entry {
    Sac(usize),
    Stenosis(usize),
    Occlusion(usize),
}

impl<'a> Listing<'a> {
    pub fn new(walker: &'a VesselWalker<'a>, source: Option<Source<'a>>) -> Self {
        let search = Search::new(walker, source.map(|source| source.mask));
        let sacs = search.candidates();
        let mut listing = Self {
            walker,
            source,
            search,
            detected_sacs: sacs.iter().filter(|sac| sac.is_likely()).map(|sac| sac.aneurysm.clone()).collect(),
            sacs,
            dismissed_sacs: Vec::new(),
            stenoses: Vec::new(),
            occlusions: Vec::new(),
            dismissed_places: Vec::new(),
        };
        listing.examine_vessels();
        listing
    }

    pub fn apply(&mut self, verdict: Verdict) -> Result<(), VerdictError> {
        match verdict {
            Verdict::Aneurysm(point) => {
                self.search.confirm(point, &mut self.sacs, &self.dismissed_sacs)?;
                self.examine_vessels();
            }
            Verdict::Dismiss(point) => match self.nearest(point).ok_or(VerdictError::NoFinding)? {
                Entry::Sac(index) => {
                    let sac = self.sacs.remove(index);
                    // Undoing a confirmation must not leave a stenosis hidden.
                    if sac.aneurysm.is_confirmed {
                        self.examine_vessels();
                    }
                    self.dismissed_sacs.push(sac);
                }
                Entry::Stenosis(index) => self.dismissed_places.push(self.stenoses.remove(index).position),
                Entry::Occlusion(index) => self.dismissed_places.push(self.occlusions.remove(index).position),
            },
        }
        Ok(())
    }

    pub fn finish(mut self) -> Detected {
        let tree = self.search.with_centrelines(&mut self.sacs);
        let (likely, unlikely): (Vec<_>, Vec<_>) = self.sacs.into_iter().partition(Candidate::is_likely);
        let (aneurysms, covers) = likely.into_iter().map(|sac| (sac.aneurysm, sac.cover)).unzip();
        let (stenoses, unlikely_stenoses) =
            self.stenoses.into_iter().partition(|found| found.confidence >= Some(LIKELY_CONFIDENCE));
        Detected {
            tree,
            first_sac_node: self.walker.tree.nodes().len(),
            likely: Findings { stenoses, aneurysms },
            unlikely: Findings {
                stenoses: unlikely_stenoses,
                aneurysms: unlikely.into_iter().map(|sac| sac.aneurysm).collect(),
            },
            occlusions: self.occlusions,
            covers,
        }
    }

    /// Looks for stenoses and occlusions, outside the sacs.
    fn examine_vessels(&mut self) {
        let confirmed = self.sacs.iter().map(|sac| &sac.aneurysm).filter(|sac| sac.is_confirmed);
        let sacs: Vec<Aneurysm> = self.detected_sacs.iter().chain(confirmed).cloned().collect();
        let listed: Vec<Point> = self
            .stenoses
            .iter()
            .map(|found| found.position)
            .chain(self.occlusions.iter().map(|found| found.position))
            .collect();
        let stands = |position: Point| {
            listed.contains(&position)
                || self.dismissed_places.iter().all(|place| place.distance(position) > DISMISS_MM)
        };
        self.occlusions = self.source.map_or(Vec::new(), |source| occlusions::find(self.walker, source, &sacs));
        self.occlusions.retain(|found| stands(found.position));
        self.stenoses = stenoses::find(self.walker, self.source, &sacs);
        self.stenoses.retain(|found| found.confidence >= Some(MIN_CONFIDENCE) && stands(found.position));
    }

    /// The finding that is nearest to a point. Of several that hold it, the one whose middle is nearest.
    fn nearest(&self, point: Point) -> Option<Entry> {
        let ball =
            |centre: Point, diameter: f64| [(point.distance(centre) - 0.5 * diameter).max(0.0), point.distance(centre)];
        let sacs = self.sacs.iter().enumerate().map(|(index, sac)| {
            let [outside, to_middle] = ball(sac.aneurysm.dome_centre, sac.aneurysm.dome_diameter);
            ([sac.cover.distance(point, DISMISS_MM).unwrap_or(f64::MAX).min(outside), to_middle], Entry::Sac(index))
        });
        let stenoses = self.stenoses.iter().enumerate();
        let stenoses =
            stenoses.map(|(index, found)| (ball(found.position, found.reference_diameter), Entry::Stenosis(index)));
        let occlusions = self.occlusions.iter().enumerate();
        let occlusions =
            occlusions.map(|(index, found)| (ball(found.position, found.diameter), Entry::Occlusion(index)));
        let near = sacs
            .chain(stenoses)
            .chain(occlusions)
            .filter(|([outside, to_middle], _)| *outside <= DISMISS_MM && to_middle.is_finite());
        near.min_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))).map(|(_, entry)| entry)
    }
}
