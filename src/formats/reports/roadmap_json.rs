//! `roadmap.json`: for each frame its picture, the C-arm's pose and the projection.

use glam::DVec2;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::space::{Point, Pose, Projection};

const FORMAT_VERSION: u32 = 1;

/// Where a C-arm stands, in degrees and millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CArm {
    /// LAO is positive, RAO negative.
    pub primary_angle: f64,
    /// Cranial is positive, caudal negative.
    pub secondary_angle: f64,
    pub source_to_detector: f64,
    pub source_to_isocentre: f64,
    /// The size of a pixel at the detector, across and down.
    pub pixel_mm: [f64; 2],
}

impl From<&CArm> for Pose {
    fn from(
        &CArm { primary_angle, secondary_angle, source_to_detector, source_to_isocentre, pixel_mm }: &CArm,
    ) -> Self {
        let angles = DVec2::new(primary_angle, secondary_angle);
        Self { angles, source_to_detector, source_to_isocentre, pixel_mm: pixel_mm.into() }
    }
}

pub struct Roadmap {
    pub size: [usize; 2],
    pub frames_per_second: f64,
    pub isocentre: Point,
    pub frames: Vec<Frame>,
}

pub struct Frame {
    pub image: String,
    pub pose: CArm,
    pub projection: Projection,
}

pub fn write(roadmap: &Roadmap) -> Vec<u8> {
    let frame =
        |frame: &Frame| json!({"image": frame.image, "pose": frame.pose, "projection": frame.projection.rows()});
    let document = json!({
        "format_version": FORMAT_VERSION,
        "columns": roadmap.size[0],
        "rows": roadmap.size[1],
        "frames_per_second": crate::formats::decimal::rounded(roadmap.frames_per_second),
        "isocentre": roadmap.isocentre.to_array(),
        "frames": roadmap.frames.iter().map(frame).collect::<Vec<_>>(),
    });
    format!("{document}\n").into_bytes()
}
