//! Options for a map. One struct defines both the CLI flags and the API options.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algorithms::{layout, segment};
use crate::formats::pictures::svg;
use crate::formats::trees::edits_json::{self, EditJson};
use crate::pipeline::Failure;
use crate::pipeline::options::{SurfaceMethod, parse_numbers};
use crate::space::{Bounds, Point};

/// Whatever is left out is found from the input. Positions are patient coordinates (LPS) in millimetres.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct MapOptions {
    /// The series of a DICOM study to map, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub series: Option<String>,
    /// What kind of scan the input is; without it, the header and the image decide
    #[arg(long, value_enum, ignore_case = true)]
    // Left out when absent, so that a request has the same fingerprint as in releases without this option.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scan_kind: Option<ScanKind>,
    /// Start the main tree at the centreline point nearest to this position
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub root: Option<[f64; 3]>,
    /// Voxels up to this intensity are never vessel
    #[arg(long, value_name = "GREY", allow_hyphen_values = true)]
    pub low_threshold: Option<f64>,
    /// Each vessel has a voxel above this intensity
    #[arg(long, value_name = "GREY", allow_hyphen_values = true)]
    pub high_threshold: Option<f64>,
    /// Look only inside the box with these opposite corners
    #[arg(long = "box", value_name = "X,Y,Z,X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<6>)]
    #[serde(rename = "box")]
    pub corners: Option<[f64; 6]>,
    /// Keep only the vessels connected to these points, whatever their shape
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub seed: Vec<[f64; 3]>,
    /// The values of a label map that are vessel; without any, all but 0
    #[arg(long, value_name = "VALUE", value_delimiter = ',')]
    pub label: Vec<u32>,
    /// How the tree is found in a scan
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub tracing: Tracing,
    /// How the mesh of a scan is made
    #[arg(long, value_enum, ignore_case = true)]
    pub surface: Option<SurfaceMethod>,
    /// How the tree is laid flat
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub layout: Layout,
    /// The view that the map follows; without one, the view that suits the tree
    #[arg(long, value_enum, ignore_case = true)]
    pub view: Option<View>,
    /// What the colours of the picture show
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub colouring: Colouring,
    /// Corrections to the result, applied in order
    #[arg(long, value_name = "FILE.json", value_parser = read_edits)]
    #[serde(skip_serializing_if = "has_no_edits")]
    #[schema(value_type = Option<Vec<EditJson>>, max_items = 500)]
    pub edits: Option<Edits>,
}

/// One value, where clap would take a plain list for an option that may be repeated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edits(pub Vec<EditJson>);

fn read_edits(path: &str) -> Result<Edits, String> {
    edits_json::read_file(path.as_ref()).map(Edits).map_err(|error| error.to_string())
}

fn has_no_edits(edits: &Option<Edits>) -> bool {
    edits.as_ref().is_none_or(|edits| edits.0.is_empty())
}

/// `mask` is a segmentation, and the rest are intensities: `subtracted` has only vessels, `ct` is in Hounsfield units,
/// `cone-beam` is a rotational angiogram with bone, and `mra` is time-of-flight or contrast MR.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum ScanKind {
    Mask,
    Subtracted,
    Ct,
    ConeBeam,
    Mra,
}

/// `ridges` leaves bone out and cuts loops by the anatomy; `paper` is the method of Houry et al.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Tracing {
    #[default]
    Ridges,
    Paper,
}

/// `shape-true` keeps bends, junction angles and orientation; `paper` is the method of Houry et al.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    #[default]
    ShapeTrue,
    Paper,
}

/// A standard view of the patient.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    Front,
    Side,
    Top,
}

/// What the colour of a vessel tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Colouring {
    #[default]
    Radius,
    Curvature,
    Territory,
    Distortion,
}

const MAX_SEEDS: usize = 1_000;
const MAX_EDITS: usize = 500;

impl MapOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        let refuse = |detail: &str| Err(Failure::refused("invalid_options", detail));
        let edited: Vec<f64> = self.edit_list().iter().flat_map(EditJson::coordinates).collect();
        let positions =
            self.root.iter().chain(&self.seed).flatten().chain(self.corners.iter().flatten()).chain(&edited);
        if !positions.chain(&self.low_threshold).chain(&self.high_threshold).all(|&value| (value as f32).is_finite()) {
            return refuse("positions and thresholds must be finite numbers");
        }
        if self.low_threshold.zip(self.high_threshold).is_some_and(|(low, high)| low > high) {
            return refuse("the low threshold is above the high threshold; swap them");
        }
        if self.bounds().is_some_and(|bounds| bounds.volume() == 0.0) {
            return refuse("the box is flat; give two opposite corners that differ in x, y and z");
        }
        if self.seed.len() > MAX_SEEDS || self.label.len() > MAX_SEEDS {
            return refuse(&format!("give at most {MAX_SEEDS} seeds or labels"));
        }
        if self.edit_list().len() > MAX_EDITS {
            return refuse(&format!("give at most {MAX_EDITS} edits"));
        }
        Ok(())
    }

    pub fn edit_list(&self) -> &[EditJson] {
        self.edits.as_ref().map_or(&[], |edits| &edits.0)
    }

    /// Whether any option is set that only a scan has a use for.
    pub(super) fn has_scan_options(&self) -> bool {
        let Self { root, layout, view, colouring, .. } = *self;
        *self
            != Self {
                series: self.series.clone(),
                edits: self.edits.clone(),
                root,
                layout,
                view,
                colouring,
                ..Self::default()
            }
    }

    pub(super) fn segment_params(&self) -> segment::SegmentParams {
        segment::SegmentParams {
            method: match self.tracing {
                Tracing::Ridges => segment::Method::Ridges,
                Tracing::Paper => segment::Method::Paper,
            },
            low_threshold: self.low_threshold.map(|intensity| intensity as f32),
            high_threshold: self.high_threshold.map(|intensity| intensity as f32),
            bounds: self.bounds(),
            seeds: self.seed.iter().copied().map(Point::from).collect(),
            mask: None,
            kind: self.scan_kind.map(Into::into),
            header_kind: None,
        }
    }

    pub(super) fn layout_params(&self) -> layout::LayoutParams {
        layout::LayoutParams {
            method: match self.layout {
                Layout::ShapeTrue => layout::Method::ShapeTrue,
                Layout::Paper => layout::Method::Paper,
            },
            view: self.view.map(|view| match view {
                View::Front => layout::View::Front,
                View::Side => layout::View::Side,
                View::Top => layout::View::Top,
            }),
        }
    }

    fn bounds(&self) -> Option<Bounds> {
        self.corners.map(|corners| Bounds::new(Point::from_slice(&corners[..3]), Point::from_slice(&corners[3..])))
    }
}

impl From<ScanKind> for segment::ScanKind {
    fn from(kind: ScanKind) -> Self {
        match kind {
            ScanKind::Mask => Self::Mask,
            ScanKind::Subtracted => Self::Subtracted,
            ScanKind::Ct => Self::Ct,
            ScanKind::ConeBeam => Self::ConeBeam,
            ScanKind::Mra => Self::Mra,
        }
    }
}

impl From<Colouring> for svg::Colouring {
    fn from(colouring: Colouring) -> Self {
        match colouring {
            Colouring::Radius => Self::Radius,
            Colouring::Curvature => Self::Curvature,
            Colouring::Territory => Self::Territory,
            Colouring::Distortion => Self::Distortion,
        }
    }
}
