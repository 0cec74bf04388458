//! Working angles.

use serde::Serialize;
use utoipa::ToSchema;

use crate::algorithms::plan::View;
use crate::formats::decimal::rounded;

/// The C-arm angles that show a junction, a segment or an aneurysm's neck best.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = WorkingAngles)]
pub struct WorkingAnglesJson {
    /// Up to four views at least 20° apart, the best first.
    views: Vec<WorkingAngle>,
    /// True if a person edited the map that this is planned on; otherwise absent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    edited: bool,
}

/// One position of the C-arm.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct WorkingAngle {
    /// In degrees: LAO is positive and RAO negative.
    primary: f64,
    /// In degrees: cranial is positive and caudal negative.
    secondary: f64,
    /// Both angles in words.
    #[schema(example = "RAO 30° CRA 20°")]
    label: String,
    /// The share of the length that the projection loses, from 0 to 1.
    foreshortening: f64,
    /// The share that other vessels cover, from 0 to 1.
    overlap: f64,
}

impl WorkingAnglesJson {
    pub fn new(views: &[View], edited: bool) -> Self {
        let angle = |view: &View| WorkingAngle {
            primary: view.primary,
            secondary: view.secondary,
            label: view.label(),
            foreshortening: rounded(view.foreshortening),
            overlap: rounded(view.overlap),
        };
        Self { views: views.iter().map(angle).collect(), edited }
    }
}
