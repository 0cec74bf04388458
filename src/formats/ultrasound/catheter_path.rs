//! The path of an ultrasound catheter: its tip at key frames, in 3D or in two X-ray views.

use std::path::Path;

use glam::{DVec2, DVec3};
use serde::Deserialize;

use crate::algorithms::ivus::{KeyPoint, KeyPoints, PathError, Tip, Views};
use crate::formats::ReadError;
use crate::formats::files::listing::Listing;
use crate::formats::files::text;
use crate::formats::files::text::FrameNumber;
use crate::formats::limits::MAX_TABLE_BYTES;
use crate::space::Pose;

/// No coordinate is larger, in millimetres or in pixels.
const MAX_COORDINATE: f64 = 1e5;
const MAX_POINTS: usize = 20_000;
/// Frontal, and left lateral.
const ORTHOGONAL: [f64; 2] = [0.0, 90.0];

#[derive(Clone, Debug, PartialEq)]
pub struct PathFile {
    known: Known,
    up: Option<DVec3>,
    mirrored: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Known {
    Positions(Vec<KeyPoint>),
    Tips(Views, Vec<Tip>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    points: Vec<Entry>,
    views: Option<[View; 2]>,
    sphere_mm: Option<f64>,
    up: Option<[f64; 3]>,
    #[serde(default)]
    mirrored: bool,
}

#[derive(Deserialize)]
struct Entry {
    frame: FrameNumber,
    position: Option<[f64; 3]>,
    pixels: Option<[[f64; 2]; 2]>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct View {
    primary_angle: Option<f64>,
    #[serde(default)]
    secondary_angle: f64,
    sphere_pixels: Option<f64>,
    source_to_detector: Option<f64>,
    source_to_isocentre: Option<f64>,
    pixel_mm: Option<[f64; 2]>,
    size: Option<[usize; 2]>,
}

pub fn read(path: &Path) -> Result<PathFile, ReadError> {
    let unusable = |cause| ReadError::Unsupported(format!("the path cannot be used: {cause}"));
    match Listing::of(path)?.files() {
        [file] => parse(&text::read(file, MAX_TABLE_BYTES)?).map_err(unusable),
        _ => Err(ReadError::Ambiguous("the path is not one file; supply one JSON file".into())),
    }
}

impl PathFile {
    pub fn key_points(&self) -> Result<KeyPoints, PathError> {
        let found = match &self.known {
            Known::Positions(points) => KeyPoints { points: points.clone(), ..KeyPoints::default() },
            Known::Tips(views, tips) => views.locate(tips)?,
        };
        Ok(KeyPoints { up: self.up, mirrored: self.mirrored, ..found })
    }
}

fn parse(text: &str) -> Result<PathFile, String> {
    let Document { points, views, sphere_mm, up, mirrored } = serde_json::from_str(text)
        .map_err(|error| format!(r#"{error}; write it as {{"points": [{{"frame": 0, "position": [x, y, z]}}, …]}}"#))?;
    if points.len() > MAX_POINTS {
        return Err(format!("it has more than {MAX_POINTS} points; keep one every few millimetres"));
    }
    let known = match views {
        None => Known::Positions(points.iter().map(Entry::key_point).collect::<Result<_, _>>()?),
        Some(views) => {
            Known::Tips(geometry(&views, sphere_mm)?, points.iter().map(Entry::tip).collect::<Result<_, _>>()?)
        }
    };
    Ok(PathFile { known, up: up.map(DVec3::from), mirrored })
}

impl Entry {
    fn key_point(&self) -> Result<KeyPoint, String> {
        let Self { frame: FrameNumber(frame), position, .. } = *self;
        let position = position.filter(|position| is_near(position)).ok_or_else(|| {
            format!(r#"key frame {frame} needs a "position" within {MAX_COORDINATE} mm, or the file needs "views""#)
        })?;
        Ok(KeyPoint { frame, position: position.into() })
    }

    fn tip(&self) -> Result<Tip, String> {
        let Self { frame: FrameNumber(frame), pixels, .. } = *self;
        let pixels = pixels
            .filter(|pixels| is_near(pixels.as_flattened()))
            .ok_or_else(|| format!(r#"key frame {frame} needs "pixels", the tip's column and row in each view"#))?;
        Ok(Tip { frame, pixels: pixels.map(DVec2::from) })
    }
}

fn is_near(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|coordinate| coordinate.abs() <= MAX_COORDINATE)
}

fn geometry(views: &[View; 2], sphere_mm: Option<f64>) -> Result<Views, String> {
    if sphere_mm.is_none() && views.iter().all(|view| view.sphere_pixels.is_none()) {
        return Ok(Views::Arms([views[0].arm()?, views[1].arm()?]));
    }
    let sphere_mm = positive(sphere_mm, "sphere_mm")?;
    let pixel_mm = |view: &View| positive(view.sphere_pixels, "sphere_pixels").map(|pixels| sphere_mm / pixels);
    let angles =
        [0, 1].map(|at| DVec2::new(views[at].primary_angle.unwrap_or(ORTHOGONAL[at]), views[at].secondary_angle));
    Ok(Views::Scaled { angles, pixel_mm: [pixel_mm(&views[0])?, pixel_mm(&views[1])?] })
}

impl View {
    fn arm(&self) -> Result<(Pose, [usize; 2]), String> {
        let primary = self.primary_angle.ok_or(r#"each view needs a "primary_angle", or else "sphere_pixels""#)?;
        let pixel_mm = |axis: usize| positive(self.pixel_mm.map(|sides| sides[axis]), "pixel_mm");
        let pose = Pose {
            angles: DVec2::new(primary, self.secondary_angle),
            source_to_detector: positive(self.source_to_detector, "source_to_detector")?,
            source_to_isocentre: positive(self.source_to_isocentre, "source_to_isocentre")?,
            pixel_mm: DVec2::new(pixel_mm(0)?, pixel_mm(1)?),
        };
        if pose.source_to_detector < pose.source_to_isocentre {
            return Err(r#""source_to_detector" is less than "source_to_isocentre"; exchange them"#.into());
        }
        Ok((pose, self.size.ok_or(r#"each view needs a "size", its columns and rows"#)?))
    }
}

fn positive(value: Option<f64>, name: &str) -> Result<f64, String> {
    let usable = value.filter(|value| (1e-3..=MAX_COORDINATE).contains(value));
    usable.ok_or_else(|| format!("the views need {name:?}, a number from 0.001 to {MAX_COORDINATE}"))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::algorithms::ivus::place;
    use crate::space::{CArmAxes, Point};

    fn tip(frame: usize) -> Point {
        let angle = frame as f64 / 80.0;
        Point::new(16.0 * angle.cos() - 5.0, 16.0 * angle.sin(), 12.0 * angle - 20.0)
    }

    /// The tips are marked to the nearest pixel.
    fn seen(mut document: Value, pixel: impl Fn(usize, Point) -> DVec2) -> KeyPoints {
        let pixels = |frame| [0, 1].map(|view| pixel(view, tip(frame)).round().to_array());
        document["points"] = (0..=240).step_by(20).map(|at| json!({"frame": at, "pixels": pixels(at)})).collect();
        parse(&document.to_string()).unwrap().key_points().unwrap()
    }

    fn worst_error(keys: &KeyPoints, origin: Point) -> f64 {
        let planes = place(Some(keys), 0..=240, None, &mut Vec::new()).unwrap().unwrap();
        (0..=240).map(|frame| planes[frame].position.distance(tip(frame) - origin)).fold(0.0, f64::max)
    }

    #[test]
    fn a_path_comes_back_from_orthogonal_views_scaled_by_a_sphere() {
        let document = json!({"sphere_mm": 11.1, "views": [{"sphere_pixels": 88.8}, {"sphere_pixels": 122.1}]});
        let pixel = |view, at: Point| [DVec2::new(at.x, -at.z) * 8.0 + 300.0, DVec2::new(at.y, -at.z) * 11.0][view];
        let keys = seen(document.clone(), pixel);
        assert!(worst_error(&keys, tip(0)) < 0.2 && keys.agreement.unwrap().worst_mm < 0.15);

        let slip = |view, at| if view == 0 && at == tip(60) { DVec2::Y * 16.0 } else { DVec2::ZERO };
        let (keys, mut warnings) = (seen(document, |view, at| pixel(view, at) + slip(view, at)), Vec::new());
        place(Some(&keys), 0..=240, None, &mut warnings).unwrap();
        assert!(warnings[0].contains("disagree") && warnings[0].contains("key frame 60"), "{warnings:?}");
    }

    #[test]
    fn a_path_comes_back_from_two_c_arms_of_different_magnification() {
        let arms = [(-30.0, 20.0, 1200.0, 700.0), (45.0, -15.0, 1000.0, 800.0)];
        let views = arms.map(|(primary, secondary, detector, isocentre)| {
            json!({"primary_angle": primary, "secondary_angle": secondary, "source_to_detector": detector,
                "source_to_isocentre": isocentre, "pixel_mm": [0.154, 0.154], "size": [1025, 961]})
        });
        let keys = seen(json!({"views": views}), |view, at| {
            let (primary, secondary, detector, isocentre) = arms[view];
            let axes = CArmAxes::at(primary, secondary);
            let scale = detector / (isocentre + at.dot(axes.towards_detector)) / 0.154;
            DVec2::new(512.0 + at.dot(axes.right) * scale, 480.0 - at.dot(axes.up) * scale)
        });
        assert!(worst_error(&keys, Point::ZERO) < 0.2 && keys.agreement.unwrap().rms_mm < 0.1);
    }

    #[test]
    fn faults_are_named() {
        for (text, cause) in [
            (r#"{"points": [], "mirored": true}"#, "unknown field `mirored`"),
            (r#"{"points": [{"frame": 7.5}]}"#, "a whole number"),
            (r#"{"points": [{"frame": 7.0}]}"#, "key frame 7 needs a \"position\""),
            (r#"{"points": [], "views": [{"sphere_pixels": 5}, {"sphere_pixels": 5}]}"#, "sphere_mm"),
            (r#"{"points": [], "views": [{"primary_angle": 0}, {}]}"#, "source_to_detector"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{cause}");
        }
        let alike = r#"{"sphere_mm": 1, "views": [{"sphere_pixels": 5}, {"sphere_pixels": 5, "primary_angle": 175}],
            "points": [{"frame": 0, "pixels": [[0, 0], [0, 0]]}]}"#;
        assert!(matches!(parse(alike).unwrap().key_points(), Err(PathError::ViewsAlike(_))));
    }
}
