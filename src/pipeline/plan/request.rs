//! Parameters of a route. One struct defines both the CLI flags and the API's query parameters.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::algorithms::plan::{Device, Place};
use crate::pipeline::options::check_range;

#[derive(Clone, Copy, Debug, Deserialize, utoipa::IntoParams, clap::Args)]
#[into_params(parameter_in = Query)]
pub struct RouteRequest {
    /// The target: a node's id, or X,Y,Z for the centreline node nearest to that position
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    #[param(value_type = String, example = "12.5,-30,41")]
    pub to: Place,
    /// The start, given like the target; without it, the main root
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    #[param(value_type = Option<String>)]
    pub from: Option<Place>,
    /// The device's outer diameter in French
    #[arg(long, value_name = "F", conflicts_with = "diameter")]
    #[param(minimum = 0.03, maximum = 300)]
    pub french: Option<f64>,
    /// The device's outer diameter in millimetres, in place of French
    #[arg(long, value_name = "MM")]
    #[param(minimum = 0.01, maximum = 100)]
    pub diameter: Option<f64>,
    /// How much of the device can go in beyond the start, in millimetres
    #[arg(long, value_name = "MM")]
    #[param(minimum = 0.01, maximum = 100000)]
    pub working_length: Option<f64>,
    /// The radius of the tightest bend that the device can follow, in millimetres
    #[arg(long, value_name = "MM")]
    #[param(minimum = 0.01, maximum = 1000)]
    pub bend_radius: Option<f64>,
}

impl RouteRequest {
    /// Rejects parameters that are invalid for any tree.
    pub fn check(&self) -> Result<(), String> {
        if self.french.is_some() && self.diameter.is_some() {
            return Err("give the device's size as `french` or as `diameter`, not both".into());
        }
        check_range("french", self.french, 0.03..=300.0)?;
        check_range("diameter", self.diameter, 0.01..=100.0)?;
        check_range("working_length", self.working_length, 0.01..=100_000.0)?;
        check_range("bend_radius", self.bend_radius, 0.01..=1000.0)
    }

    pub(super) fn device(&self) -> Option<Device> {
        let diameter = self.diameter.or(self.french.map(Device::french_to_mm));
        let device = Device { diameter, working_length: self.working_length, bend_radius: self.bend_radius };
        (device != Device::default()).then_some(device)
    }
}

impl<'de> Deserialize<'de> for Place {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Node(node) => serializer.collect_str(node),
            Self::Point(point) => serializer.collect_str(&format_args!("{},{},{}", point.x, point.y, point.z)),
        }
    }
}
