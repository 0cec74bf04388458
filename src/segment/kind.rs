//! What kind of scan a volume is, which decides what other than arteries may be bright in it.

/// The kinds of scan that the tracer tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanKind {
    /// A segmentation: every marked voxel is vessel.
    Mask,
    /// Subtracted, or with the background removed: only vessels are bright.
    Subtracted,
    /// CT in Hounsfield units: bone, metal and undiluted contrast are brighter than the arteries.
    Ct,
    /// Cone-beam CT with an arterial injection: there is bone, and wide arteries are brighter than it.
    ConeBeam,
    /// Time-of-flight or contrast MRA: there is no bone, and arteries are brighter than fat and organs.
    Mra,
}
