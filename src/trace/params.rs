//! Every threshold of the tracer, grouped by the stage that uses it.

mod centre;
mod finish;
mod root;
mod section;

pub use centre::CentreParams;
pub use finish::FinishParams;
pub use root::RootParams;
pub use section::SectionParams;

use super::gaps::GapParams;
use super::review::ReviewParams;
use super::select::SelectParams;

#[derive(Clone, Debug, Default)]
pub struct TraceParams {
    pub section: SectionParams,
    pub centre: CentreParams,
    pub select: SelectParams,
    pub gaps: GapParams,
    pub root: RootParams,
    pub finish: FinishParams,
    pub review: ReviewParams,
}
