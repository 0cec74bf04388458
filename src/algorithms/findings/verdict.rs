//! What a person says of a place, and why that can be refused.

use crate::space::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The sac around this point is an aneurysm.
    Aneurysm(Point),
    /// The finding at this point is false.
    Dismiss(Point),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum VerdictError {
    #[error("the point is not in a vessel or a sac; give a point inside the dome, in patient coordinates (LPS, mm)")]
    OutsideLumen,
    #[error(
        "no sac stands out from the vessel at that point; give a point inside the dome, clear of its parent vessel"
    )]
    NoSac,
    #[error("there is no finding at that point; give its `dome_centre` or `position`, as the results list it")]
    NoFinding,
}
