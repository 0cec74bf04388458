//! Every threshold of the tracer, grouped by the stage that uses it.

#[derive(Clone, Debug, Default)]
pub struct TraceParams {}
