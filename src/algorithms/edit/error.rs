//! Why an edit is refused.

use crate::algorithms::findings::VerdictError;
use crate::algorithms::tree::Edit;
use crate::space::Point;
use crate::util::progress::Cancelled;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Edits are numbered from 1.
    #[error("edit {number} ({}) was refused: {refusal}", describe(edit))]
    Refused { number: usize, edit: Edit, refusal: Refusal },
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("the nearest vessel is {0:.0} mm away; give a point in a vessel, in patient coordinates (LPS, mm)")]
    FarFromVessels(f64),
    #[error("the point is outside the scan; give it in patient coordinates (LPS, mm)")]
    OutsideScan,
    #[error("the input is a centreline tree, which has no image to follow")]
    NoImage,
    #[error("no vessel would be left")]
    NothingLeft,
    #[error("the image shows no vessel there: it is no brighter than its surroundings")]
    NotBright,
    #[error("the image shows no vessel there but the blur of a mapped one; choose a point further from that")]
    BesideVessel,
    #[error("the image shows no vessel there: it is as dense as bone, calcium or metal")]
    Hyperdense,
    #[error("the image shows no vessel there: what is bright is a plate or an organ, and not a tube")]
    NotTubular,
    #[error("the image shows no vessel there: what is bright is only a spot")]
    TooShort,
    #[error("the image shows no vessel between the two points; if it winds far, connect it in shorter steps")]
    NoPath,
    #[error(transparent)]
    Verdict(#[from] VerdictError),
}

impl EditError {
    pub(super) fn new(number: usize, edit: Edit, refusal: Refusal) -> Self {
        match refusal {
            Refusal::Cancelled(cancelled) => cancelled.into(),
            refusal => Self::Refused { number, edit, refusal },
        }
    }
}

fn describe(edit: &Edit) -> String {
    let place = |Point { x, y, z }: Point| format!("{x:.1},{y:.1},{z:.1}");
    match *edit {
        Edit::Remove(at) => format!("remove at {}", place(at)),
        Edit::Add(at) => format!("add at {}", place(at)),
        Edit::Connect(at, to) => format!("connect at {} to {}", place(at), place(to)),
        Edit::Cut(at) => format!("cut at {}", place(at)),
        Edit::Aneurysm(at) => format!("aneurysm at {}", place(at)),
        Edit::Dismiss(at) => format!("dismiss at {}", place(at)),
    }
}
