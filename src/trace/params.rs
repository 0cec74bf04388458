//! Every threshold of the tracer, grouped by the stage that uses it.

mod centre;
mod finish;

pub use centre::CentreParams;
pub use finish::FinishParams;

#[derive(Clone, Debug, Default)]
pub struct TraceParams {
    pub centre: CentreParams,
    pub finish: FinishParams,
}
