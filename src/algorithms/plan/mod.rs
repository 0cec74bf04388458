//! What a tree says about an intervention: routes and devices, measures, territories, feeders and working angles.

mod arms;
mod bends;
mod device;
mod feeders;
mod measures;
mod overlap;
mod place;
mod route;
mod subject;
mod territory;
#[cfg(test)]
mod tests;
mod working_angle;

pub use device::{Device, Passage, Stop, StopReason};
pub use feeders::{Feeder, Feeders, Lesion, feeders};
pub use measures::{BranchMeasures, Measures, measure};
pub use place::{Place, PlanError};
pub use route::{Choice, Junction, Route, route};
pub use subject::{Sac, Subject};
pub use territory::{Territory, territory};
pub use working_angle::{CArmLimits, View, working_angles};
