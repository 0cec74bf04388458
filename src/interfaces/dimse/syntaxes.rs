//! The accepted SOP classes and transfer syntaxes.

use dicom_dictionary_std::uids;

/// The preference for a transfer syntax, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Preference {
    Lossless,
    /// We can read the attributes but not the pixels.
    UndecodableLossless,
    Lossy,
    UndecodableLossy,
}

impl Preference {
    pub fn of(transfer_syntax: &str) -> Option<Self> {
        Some(match transfer_syntax.strip_prefix(uids::IMPLICIT_VR_LITTLE_ENDIAN)? {
            "" | ".1" | ".1.99" | ".2" | ".5" => Self::Lossless,
            ".4.57" | ".4.70" | ".4.80" | ".4.90" | ".4.201" | ".4.202" => Self::Lossless,
            ".4.50" | ".4.51" | ".4.81" | ".4.91" | ".4.203" => Self::Lossy,
            ".1.98" | ".8.1" | ".4.92" | ".4.110" => Self::UndecodableLossless,
            // JPIP sends a reference in place of the pixels.
            ".4.94" | ".4.95" | ".4.204" | ".4.205" => return None,
            other if other.starts_with(".4.") => Self::UndecodableLossy,
            _ => return None,
        })
    }

    pub fn has_readable_pixels(self) -> bool {
        matches!(self, Self::Lossless | Self::Lossy)
    }
}

/// Any storage SOP class, including private ones: many a PACS aborts a whole study if one object is rejected.
pub fn is_storage(sop_class: &str) -> bool {
    match sop_class.strip_prefix("1.2.840.10008.") {
        None => !sop_class.is_empty(),
        // Protocol Approval query classes, which are numbered among the storage classes.
        Some("5.1.4.1.1.200.4" | "5.1.4.1.1.200.5" | "5.1.4.1.1.200.6") => false,
        // Storage classes outside the usual prefix: RT delivery instructions and retired hardcopy images.
        Some("5.1.4.34.1" | "5.1.4.34.7" | "5.1.4.34.10" | "5.1.1.27" | "5.1.1.29" | "5.1.1.30") => true,
        Some(other) => other.starts_with("5.1.4.1.1."),
    }
}

/// The SOP classes whose pixel data a job needs to decode.
pub fn is_volume_storage(sop_class: &str) -> bool {
    [
        uids::CT_IMAGE_STORAGE,
        uids::ENHANCED_CT_IMAGE_STORAGE,
        uids::LEGACY_CONVERTED_ENHANCED_CT_IMAGE_STORAGE,
        uids::MR_IMAGE_STORAGE,
        uids::ENHANCED_MR_IMAGE_STORAGE,
        uids::LEGACY_CONVERTED_ENHANCED_MR_IMAGE_STORAGE,
        uids::X_RAY3_D_ANGIOGRAPHIC_IMAGE_STORAGE,
    ]
    .contains(&sop_class)
}
