//! Outlines of the lumen that a user gives, as a `lumen.json` for all frames or for some.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::path::Path;

use glam::DVec2;
use serde::Deserialize;

use crate::algorithms::ivus::Contour;
use crate::formats::ReadError;
use crate::formats::files::listing::Listing;
use crate::formats::files::text;
use crate::formats::files::text::FrameNumber;
use crate::formats::limits::MAX_TREE_BYTES;

const MAX_POINTS: usize = 10_000;
/// A circle has 1, and a slit of 30 to 1 about this. Points out of order have less.
const MIN_ROUNDNESS: f64 = 0.08;

#[derive(Deserialize)]
struct File {
    frames: Vec<Option<Entry>>,
}

#[derive(Deserialize)]
struct Entry {
    /// Without it, the entry's place in the list.
    frame: Option<FrameNumber>,
    contour: Option<Vec<[f64; 2]>>,
}

/// The outlines by their frame, for a recording of `count` frames of this size.
pub fn read_contours(path: &Path, size: [usize; 2], count: usize) -> Result<BTreeMap<usize, Contour>, ReadError> {
    let unfit = |cause: String| ReadError::Unsupported(format!("the contours cannot be used: {cause}"));
    let listing = Listing::of(path)?;
    let [file] = listing.files() else { return Err(unfit("supply one JSON file".into())) };
    let file: File = serde_json::from_str(&text::read(file, MAX_TREE_BYTES)?).map_err(|error| {
        unfit(format!(r#"{error}; write {{"frames": [{{"frame": 0, "contour": [[column, row], …]}}, …]}}"#))
    })?;
    let mut contours = BTreeMap::new();
    for (place, entry) in file.frames.into_iter().enumerate() {
        let Some(Entry { frame, contour: Some(points) }) = entry else { continue };
        let frame = frame.map_or(place, |number| number.0);
        if points.is_empty() {
            continue;
        }
        if frame >= count {
            return Err(unfit(format!("there is no frame {frame}; number the {count} frames from 0")));
        }
        let contour = outline(points, size).map_err(|cause| unfit(format!("that of frame {frame} {cause}")))?;
        if contours.insert(frame, contour).is_some() {
            return Err(unfit(format!("frame {frame} has two; keep one")));
        }
    }
    if contours.is_empty() {
        return Err(unfit("no frame has a `contour`; give at least one".into()));
    }
    Ok(contours)
}

/// Clockwise on the screen, with no point twice in a row.
fn outline(points: Vec<[f64; 2]>, [columns, rows]: [usize; 2]) -> Result<Contour, String> {
    let mut contour: Contour = points.into_iter().map(DVec2::from_array).collect();
    contour.dedup();
    if contour.first() == contour.last() {
        contour.pop();
    }
    if !(3..=MAX_POINTS).contains(&contour.len()) {
        return Err(format!("has {} distinct points; give 3 to {MAX_POINTS}", contour.len()));
    }
    let end = DVec2::new(columns as f64, rows as f64);
    if let Some(point) = contour.iter().find(|point| point.min_element() < -1.0 || point.cmpgt(end).any()) {
        return Err(format!("has the point {point} outside the {columns} × {rows} pixels; give columns and rows"));
    }
    let edges = || contour.iter().zip(contour.iter().cycle().skip(1));
    let area = edges().map(|(a, b)| a.perp_dot(*b)).sum::<f64>() / 2.0;
    let perimeter: f64 = edges().map(|(a, b)| a.distance(*b)).sum();
    if 4.0 * PI * area.abs() <= MIN_ROUNDNESS * perimeter * perimeter {
        return Err("encloses next to nothing; list its points in order around the lumen".into());
    }
    if area < 0.0 {
        contour.reverse();
    }
    Ok(contour)
}
