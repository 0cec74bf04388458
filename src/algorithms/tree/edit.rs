//! A person's correction of a result. `algorithms::edit` applies them.

use crate::space::Point;

/// Positions are in patient coordinates, so an edit holds for any run on the same scan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// The branch there goes, with everything downstream.
    Remove(Point),
    /// The vessel there is followed in the image, and joined to the tree.
    Add(Point),
    /// The two places are joined along the image.
    Connect(Point, Point),
    /// The vessel is parted there. What lay beyond is fed another way, or becomes a tree of its own.
    Cut(Point),
    /// The sac there is measured and listed.
    Aneurysm(Point),
    /// The finding there, or the place to check, is no longer listed.
    Dismiss(Point),
}

impl Edit {
    /// The same edit, with a function applied to its positions.
    pub fn moved(self, to: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Remove(at) => Self::Remove(to(at)),
            Self::Add(at) => Self::Add(to(at)),
            Self::Connect(one, other) => Self::Connect(to(one), to(other)),
            Self::Cut(at) => Self::Cut(to(at)),
            Self::Aneurysm(at) => Self::Aneurysm(to(at)),
            Self::Dismiss(at) => Self::Dismiss(to(at)),
        }
    }
}
