//! Every tuning constant of the tracer, grouped by the stage that uses it. Each field gives its unit and the reason for
//! its value.

mod centre;
mod false_lumen;
mod finish;
mod junctions;
mod mask;
mod prune;
mod root;
mod section;
mod skeleton;

pub use centre::{CentreParams, ScaledLength};
pub use false_lumen::FalseLumenParams;
pub use finish::FinishParams;
pub use junctions::{ArmParams, JunctionParams};
pub use mask::MaskParams;
pub use prune::{HaloParams, NeighbourParams, PruneParams};
pub use root::RootParams;
pub use section::SectionParams;
pub use skeleton::SkeletonParams;

use super::connect::ConnectParams;
use super::gaps::GapParams;
use super::review::ReviewParams;
use super::select::SelectParams;
use crate::algorithms::segment::CandidateParams;

#[derive(Clone, Debug, Default)]
pub struct TraceParams {
    pub candidates: CandidateParams,
    pub skeleton: SkeletonParams,
    pub prune: PruneParams,
    pub halos: HaloParams,
    pub neighbours: NeighbourParams,
    pub arms: ArmParams,
    pub section: SectionParams,
    pub centre: CentreParams,
    pub select: SelectParams,
    pub gaps: GapParams,
    pub root: RootParams,
    pub connect: ConnectParams,
    pub junctions: JunctionParams,
    pub finish: FinishParams,
    pub false_lumen: FalseLumenParams,
    pub mask: MaskParams,
    pub review: ReviewParams,
}
