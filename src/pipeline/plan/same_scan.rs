//! Checks that a scan is the one that was mapped, before its pictures or its patient's name go on a plan.

use super::MapResults;
use crate::formats::volumes::fingerprint::{Difference, Fingerprint};
use crate::pipeline::Failure;
use crate::space::Volume;

impl MapResults {
    /// Gives a warning if the results cannot tell.
    pub fn check_scan(&self, scan: &Volume) -> Result<Option<String>, Failure> {
        let Some(mapped) = &self.review.scan_fingerprint else {
            return Ok(Some(
                "the results come from a tree or an earlier release and do not say which scan was mapped, so check \
                 that it is this one"
                    .into(),
            ));
        };
        let cause = match mapped.difference(&Fingerprint::of(scan)) {
            None => return Ok(None),
            Some(Difference::Size) => "its number of voxels differs",
            Some(Difference::Position) => "its voxels lie elsewhere in the patient",
            Some(Difference::Intensities) => "it has the same grid, but other intensities",
        };
        // Nothing in a mask proves whose scan it was drawn on.
        let remedy = if self.review.is_of_mask() {
            "a mask was mapped, so give that mask, or map the scan that it was drawn on with --mask"
        } else {
            "give the scan that was mapped, and its --series if the study has several"
        };
        Err(Failure::refused("wrong_scan", format!("this is not the scan that was mapped: {cause}; {remedy}")))
    }
}
