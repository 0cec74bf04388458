//! Options for a pullback. One struct defines both the CLI flags and the API options.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algorithms::ivus::Filter;
use crate::pipeline::Failure;
use crate::pipeline::options::{check_range, parse_numbers};

/// A value that is given replaces that in the input's header. Frames are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct IvusOptions {
    /// The size of a pixel, in millimetres
    #[arg(long, value_name = "MM")]
    pub pixel_mm: Option<f64>,
    /// The millimetres between frames: the pullback's speed over the frame rate
    #[arg(long, value_name = "MM")]
    pub frame_mm: Option<f64>,
    /// The first and the last frame to use, counted from 0
    #[arg(long, value_name = "FIRST,LAST", value_parser = parse_frame_range)]
    pub frames: Option<[usize; 2]>,
    /// The transducer's column and row; without them, it is found
    #[arg(long, value_name = "COLUMN,ROW", value_parser = parse_numbers::<2>)]
    pub centre: Option<[f64; 2]>,
    /// How speckle is smoothed before the wall's surface is made
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub filter: EchoFilter,
    /// The intensity of the wall's surface, from 1 to 254; without one, it is found
    #[arg(long, value_name = "GREY")]
    pub iso_value: Option<f64>,
    /// The healthy lumen's area in square millimetres; without one, it is measured beside the stenosis
    #[arg(long, value_name = "MM2")]
    pub reference_area: Option<f64>,
    /// The pullback to use in a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub series: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum EchoFilter {
    #[default]
    Gaussian,
    Median,
}

impl From<EchoFilter> for Filter {
    fn from(filter: EchoFilter) -> Self {
        match filter {
            EchoFilter::Gaussian => Self::Gaussian,
            EchoFilter::Median => Self::Median,
        }
    }
}

impl IvusOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        self.check_ranges().map_err(|detail| Failure::refused("invalid_options", detail))
    }

    fn check_ranges(&self) -> Result<(), String> {
        if self.frames.is_some_and(|[first, last]| first > last) {
            return Err("`frames` ends before it starts; give the lower number first".into());
        }
        check_range("pixel_mm", self.pixel_mm, 0.001..=1.0)?;
        check_range("frame_mm", self.frame_mm, 0.001..=20.0)?;
        check_range("iso_value", self.iso_value, 1.0..=254.0)?;
        check_range("reference_area", self.reference_area, 0.1..=5000.0)
    }
}

fn parse_frame_range(text: &str) -> Result<[usize; 2], &'static str> {
    let both =
        text.split_once(',').and_then(|(first, last)| Some([first.trim().parse().ok()?, last.trim().parse().ok()?]));
    both.ok_or("give two whole numbers with a comma between them")
}
