//! `lumen.json`: a pullback's contours, their measurements, and the geometry of its frames and its echo volume.

use std::collections::BTreeMap;

use glam::DVec2;
use serde::Serialize;
use serde_json::{Value, json};

use crate::algorithms::ivus::{Agreement, Catheter, Contour, Measures, Plane, Pullback};
use crate::formats::decimal::rounded;

const FORMAT_VERSION: u32 = 1;

/// What was found in a pullback. Each list has an item for each of its frames.
pub struct Lumen<'a> {
    pub pullback: &'a Pullback,
    pub catheter: &'a Catheter,
    /// The number that the pullback's first frame has in the input.
    pub first_frame: usize,
    pub contours: &'a [Contour],
    /// `None` where the contour was given.
    pub wall_seen: &'a [Option<f64>],
    pub measures: &'a Measures,
    /// At least two, and the first is at distance 0.
    pub planes: Option<&'a [Plane]>,
    pub path_given: bool,
    pub agreement: Option<Agreement>,
}

/// The layout of `echo.bin`.
pub struct Echo {
    pub size: [usize; 2],
    pub pixel_mm: DVec2,
    pub centre: DVec2,
    pub iso_value: f64,
    pub slices: Vec<Plane>,
}

impl Lumen<'_> {
    pub fn distances(&self) -> Option<Vec<f64>> {
        self.planes.map(|planes| planes.iter().map(|plane| plane.distance).collect())
    }

    pub fn describe_stenosis(&self) -> String {
        let Measures { sections, smallest, stenosis } = self.measures;
        let length = self.distances().map(|distances| format!(", over {:.1} mm", stenosis.length(&distances)));
        format!(
            "smallest lumen: {:.2} mm² in frame {}; against {:.2} mm², {:.0} % narrower by area and {:.0} % by diameter{}",
            sections[*smallest].area,
            self.first_frame + smallest,
            stenosis.reference_area,
            stenosis.area_percent,
            stenosis.diameter_percent,
            length.unwrap_or_default(),
        )
    }
}

/// Contours stay out of [`Value`], which would take many times their memory.
#[derive(Serialize)]
struct Document {
    #[serde(flatten)]
    head: Value,
    frames: Vec<Frame>,
}

#[derive(Serialize)]
struct Frame {
    #[serde(flatten)]
    figures: Value,
    contour: Vec<[f64; 2]>,
}

/// `images` holds, by a frame's index, the offset and length of its picture.
pub fn write(lumen: &Lumen, images: &BTreeMap<usize, [usize; 2]>, echo: Option<&Echo>) -> Vec<u8> {
    let frames = (0..lumen.contours.len()).map(|index| frame(lumen, index, images.get(&index))).collect();
    let mut file = serde_json::to_vec(&Document { head: head(lumen, echo), frames }).expect("keys are text");
    file.push(b'\n');
    file
}

fn head(lumen: &Lumen, echo: Option<&Echo>) -> Value {
    let (Measures { sections, smallest, stenosis }, distances) = (lumen.measures, lumen.distances());
    let distances = distances.as_deref();
    without_nulls(json!({
        "format_version": FORMAT_VERSION,
        "columns": lumen.pullback.size[0],
        "rows": lumen.pullback.size[1],
        "pixel_mm": lumen.pullback.pixel_mm.to_array(),
        "centre": lumen.catheter.centre.to_array().map(rounded),
        "path": lumen.planes.map_or("unknown", |_| if lumen.path_given { "given" } else { "straight" }),
        "view_agreement": lumen.agreement.map(|by| json!({"rms": rounded(by.rms_mm), "worst": rounded(by.worst_mm)})),
        "length": distances.and_then(<[f64]>::last).copied().map(rounded),
        "volume": distances.map(|distances| rounded(lumen.measures.volume(distances))),
        "smallest": {
            "frame": lumen.first_frame + smallest,
            "area": rounded(sections[*smallest].area),
            "min_diameter": rounded(sections[*smallest].min_diameter),
        },
        "narrowing": without_nulls(json!({
            "reference_area": rounded(stenosis.reference_area),
            "reference": if stenosis.reference_given { "given" } else { "measured" },
            "area_percent": rounded(stenosis.area_percent),
            "diameter_percent": rounded(stenosis.diameter_percent),
            "frames": stenosis.ends.map(|index| lumen.first_frame + index),
            "length": distances.map(|distances| rounded(stenosis.length(distances))),
        })),
        "echo": echo.map(|echo| json!({
            "columns": echo.size[0],
            "rows": echo.size[1],
            "pixel_mm": echo.pixel_mm.to_array(),
            "centre": echo.centre.to_array().map(rounded),
            "iso_value": rounded(echo.iso_value),
            "slices": echo.slices.iter().map(plane).collect::<Vec<_>>(),
        })),
    }))
}

fn frame(lumen: &Lumen, index: usize, image: Option<&[usize; 2]>) -> Frame {
    let section = &lumen.measures.sections[index];
    let mut figures = lumen.planes.map_or_else(|| json!({}), |planes| plane(&planes[index]));
    figures["frame"] = json!(lumen.first_frame + index);
    figures["area"] = json!(rounded(section.area));
    figures["min_diameter"] = json!(rounded(section.min_diameter));
    figures["max_diameter"] = json!(rounded(section.max_diameter));
    figures["eccentricity"] = json!(rounded(section.eccentricity()));
    figures["wall_seen"] = json!(lumen.wall_seen[index].map(rounded));
    figures["image"] = json!(image);
    let hundredths = |pixel: &DVec2| ((*pixel * 100.0).round() / 100.0).to_array();
    Frame { figures: without_nulls(figures), contour: lumen.contours[index].iter().map(hundredths).collect() }
}

fn plane(plane: &Plane) -> Value {
    let [position, right, up] = [plane.position, plane.right, plane.up].map(|vector| vector.to_array().map(rounded));
    json!({"position": position, "right": right, "up": up, "distance": rounded(plane.distance)})
}

fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    object
}
