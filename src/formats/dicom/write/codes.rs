//! The coded concepts that results use: the standard's where it has one (PS3.16), and otherwise our own.

use dicom_dictionary_std::tags;

use super::data_set::DataSet;

pub const PRIVATE_SCHEME: &str = "99ANGIOMAP";

/// A value, its scheme and its meaning.
#[derive(Clone, Copy)]
pub struct Code(&'static str, &'static str, &'static str);

impl Code {
    pub fn item(self) -> DataSet {
        DataSet::new()
            .text(tags::CODE_VALUE, self.0)
            .text(tags::CODING_SCHEME_DESIGNATOR, self.1)
            .text(tags::CODE_MEANING, self.2)
    }
}

pub const CENTRE: Code = Code("111010", "DCM", "Center");
pub const CERTAINTY: Code = Code("111012", "DCM", "Certainty of Finding");
pub const COMMENT: Code = Code("121106", "DCM", "Comment");
pub const DERIVATION: Code = Code("121401", "DCM", "Derivation");
pub const DEVICE: Code = Code("121007", "DCM", "Device");
pub const DEVICE_NAME: Code = Code("121013", "DCM", "Device Observer Name");
pub const DEVICE_UID: Code = Code("121012", "DCM", "Device Observer UID");
pub const DISTAL_REFERENCE: Code = Code("122381", "DCM", "Distal Reference");
pub const FINDING: Code = Code("121071", "DCM", "Finding");
pub const HEIGHT: Code = Code("121207", "DCM", "Height");
pub const IMAGE_REGION: Code = Code("111030", "DCM", "Image Region");
pub const LANGUAGE: Code = Code("121049", "DCM", "Language of Content Item and Descendants");
pub const MEASUREMENTS: Code = Code("126010", "DCM", "Imaging Measurements");
pub const MEASUREMENT_GROUP: Code = Code("125007", "DCM", "Measurement Group");
pub const MEASUREMENT_REPORT: Code = Code("126000", "DCM", "Imaging Measurement Report");
pub const OBSERVER_TYPE: Code = Code("121005", "DCM", "Observer Type");
pub const PATH: Code = Code("121055", "DCM", "Path");
pub const PROCEDURE: Code = Code("121058", "DCM", "Procedure reported");
pub const PROXIMAL_REFERENCE: Code = Code("122380", "DCM", "Proximal Reference");
pub const REFERENCED_SEGMENT: Code = Code("121191", "DCM", "Referenced Segment");
pub const REGION_PURPOSE: Code = Code("130400", "DCM", "Geometric purpose of region");
pub const SEGMENTATION: Code = Code("113076", "DCM", "Segmentation");
pub const SOURCE_IMAGE: Code = Code("121322", "DCM", "Source image for image processing operation");
pub const SOURCE_SERIES: Code = Code("121232", "DCM", "Source series for segmentation");
pub const TRACKING_NAME: Code = Code("112039", "DCM", "Tracking Identifier");
pub const TRACKING_UID: Code = Code("112040", "DCM", "Tracking Unique Identifier");

pub const ANATOMICAL_STRUCTURE: Code = Code("91723000", "SCT", "Anatomical Structure");
pub const ANGIOGRAPHY: Code = Code("77343006", "SCT", "Angiography");
pub const AREA_STENOSIS: Code = Code("408714007", "SCT", "Lumen Area Stenosis");
pub const BLOOD_VESSEL: Code = Code("59820001", "SCT", "Blood Vessel");
pub const DIAMETER_STENOSIS: Code = Code("408715008", "SCT", "Lumen Diameter Stenosis");
pub const FINDING_SITE: Code = Code("363698007", "SCT", "Finding Site");
pub const LENGTH: Code = Code("410668003", "SCT", "Length");
pub const LUMEN_DIAMETER: Code = Code("397413000", "SCT", "Vessel lumen diameter");
pub const MAXIMUM: Code = Code("56851009", "SCT", "Maximum");
pub const MEAN: Code = Code("373098007", "SCT", "Mean");
pub const MINIMUM: Code = Code("255605001", "SCT", "Minimum");
pub const VOLUME: Code = Code("118565006", "SCT", "Volume");

pub const MAX_DIAMETER: Code = Code("L0JK", "IBSI", "Maximum 3D Diameter of a Mesh");

pub const ENGLISH: Code = Code("en", "RFC5646", "English");

pub const COUNT: Code = Code("1", "UCUM", "no units");
pub const MM: Code = Code("mm", "UCUM", "mm");
pub const MM3: Code = Code("mm3", "UCUM", "cubic millimeter");
pub const PERCENT: Code = Code("%", "UCUM", "Percent");
pub const RATIO: Code = Code("{ratio}", "UCUM", "ratio");

pub const ANEURYSM_COUNT: Code = Code("ANEURYSMS", PRIVATE_SCHEME, "Number of possible aneurysms");
pub const ASPECT_RATIO: Code = Code("ASPECT_RATIO", PRIVATE_SCHEME, "Aspect ratio");
pub const BRANCH_COUNT: Code = Code("BRANCHES", PRIVATE_SCHEME, "Number of branches");
pub const DOME_DIAMETER: Code = Code("DOME_DIAMETER", PRIVATE_SCHEME, "Dome diameter");
pub const DOME_TO_NECK: Code = Code("DOME_TO_NECK", PRIVATE_SCHEME, "Dome-to-neck ratio");
pub const STENOSIS_COUNT: Code = Code("NARROWINGS", PRIVATE_SCHEME, "Number of possible narrowings");
pub const NECK_DIAMETER: Code = Code("NECK_DIAMETER", PRIVATE_SCHEME, "Neck diameter");
pub const NECK_WIDTH: Code = Code("NECK_WIDTH", PRIVATE_SCHEME, "Neck width");
pub const PARENT_AFTER: Code = Code("PARENT_AFTER", PRIVATE_SCHEME, "Parent vessel diameter after the neck");
pub const PARENT_BEFORE: Code = Code("PARENT_BEFORE", PRIVATE_SCHEME, "Parent vessel diameter before the neck");
pub const REFERENCE_DIAMETER: Code = Code("REF_DIAMETER", PRIVATE_SCHEME, "Reference diameter");
pub const SIZE_RATIO: Code = Code("SIZE_RATIO", PRIVATE_SCHEME, "Size ratio");
pub const TREE_COUNT: Code = Code("TREES", PRIVATE_SCHEME, "Number of separate trees");
// The standard's codes for these would tell a machine that the disease is present.
pub const POSSIBLE_FUSIFORM: Code = Code("MAYBE_FUSIFORM", PRIVATE_SCHEME, "Possible fusiform aneurysm");
pub const POSSIBLE_STENOSIS: Code = Code("MAYBE_NARROWING", PRIVATE_SCHEME, "Possible narrowing");
pub const POSSIBLE_SACCULAR: Code = Code("MAYBE_SACCULAR", PRIVATE_SCHEME, "Possible saccular aneurysm");
