//! Territories, feeders and working angles, as JSON.

use super::{MapResults, json};
use crate::algorithms::findings::Aneurysm;
use crate::algorithms::plan::{self, CArmLimits, Lesion, Place, Sac, Subject};
use crate::algorithms::segment::labels;
use crate::formats::reports::plan_json::{FeedersJson, TerritoryJson, WorkingAnglesJson};
use crate::pipeline::{Failure, ResultFile};
use crate::space::Volume;

/// What a working angle is to show.
#[derive(Clone, Copy, Debug)]
pub enum Focus {
    Junction(Place),
    Segment([Place; 2]),
    /// By its index among the findings.
    Aneurysm(usize),
}

impl MapResults {
    pub fn territory(&self, from: Place) -> Result<ResultFile, Failure> {
        let territory = plan::territory(&self.tree, from.resolve(&self.tree)?);
        Ok(json("territory.json", &TerritoryJson::new(&territory, self.is_edited())))
    }

    pub fn feeders(&self, lesion: Lesion, margin: f64) -> ResultFile {
        json("feeders.json", &FeedersJson::new(&plan::feeders(&self.tree, lesion, margin), self.is_edited()))
    }

    pub fn feeders_of_mask(&self, marks: &Volume, margin: f64) -> Result<ResultFile, Failure> {
        if !labels::is_label_map(marks) && !labels::is_probability(marks) {
            return Err(Failure::refused(
                "not_a_mask",
                "the mask holds intensities; give a segmentation of the lesion",
            ));
        }
        let mask = labels::marked(marks, &[], marks.grid());
        if mask.count() == 0 {
            return Err(Failure::refused("not_a_mask", "the mask marks no voxel; give a segmentation of the lesion"));
        }
        Ok(self.feeders(Lesion::Mask(&mask), margin))
    }

    pub fn working_angles(&self, focus: Focus, limits: CArmLimits) -> Result<ResultFile, Failure> {
        let node = |place: Place| place.resolve(&self.tree);
        let subject = match focus {
            Focus::Junction(place) => Subject::Junction(node(place)?),
            Focus::Segment([from, to]) => Subject::Segment { from: node(from)?, to: node(to)? },
            Focus::Aneurysm(index) => Subject::Aneurysm(self.sac(index)?),
        };
        let views = plan::working_angles(&self.tree, subject, limits)?;
        Ok(json("working-angle.json", &WorkingAnglesJson::new(&views, self.is_edited())))
    }

    fn sac(&self, index: usize) -> Result<Sac, Failure> {
        let count = self.findings.aneurysms.len();
        let unknown = || format!("there is no aneurysm {index}: findings.json lists {count}, counted from 0");
        let &Aneurysm { neck_centre, neck_normal, neck_diameter, dome_centre, dome_diameter, .. } =
            self.findings.aneurysms.get(index).ok_or_else(|| Failure::refused("unknown_target", unknown()))?;
        Ok(Sac { neck_centre, neck_normal, neck_diameter, dome_centre, dome_diameter })
    }
}
