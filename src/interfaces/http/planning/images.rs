//! Routes for the straightened reformat along a route, and for a vessel's cross-section.

use std::sync::Arc;

use axum::extract::Query;
use axum::http::Uri;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;

use super::{SucceededJob, invalid, query, respond};
use crate::algorithms::plan::Place;
use crate::algorithms::render::{DisplayParams, Window};
use crate::interfaces::http::Problem;
use crate::interfaces::http::datasets::FileContent;
use crate::pipeline::options::check_range;
use crate::pipeline::plan::Picture;
use crate::space::Volume;

/// Only a job on a volume has this result.
const MASK_RESULT: &str = "mask.nii.gz";
const MAX_INTENSITY: f64 = 1e30;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ReformatQuery {
    /// The target: a node's id, or X,Y,Z.
    #[param(value_type = String)]
    to: Place,
    /// The start; without it, the main root.
    #[param(value_type = Option<String>)]
    from: Option<Place>,
    /// Degrees about the centreline, clockwise when looking ahead.
    #[param(minimum = -3600, maximum = 3600, default = 0)]
    rotation: Option<f64>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SectionQuery {
    /// A node's id, or X,Y,Z.
    #[param(value_type = String)]
    at: Place,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct DisplayQuery {
    /// Millimetres across the vessel; without it, three of its diameters and at least 16.
    #[param(minimum = 1, maximum = 500)]
    width: Option<f64>,
    /// The intensity shown as middle grey. Give it with `window`; without them, both suit the lumen.
    level: Option<f64>,
    /// The span of intensities from black to white.
    #[param(exclusive_minimum = 0)]
    window: Option<f64>,
}

/// Straighten a route
///
/// The scan along a route, which runs from the left edge to the right edge through the middle. Pixels are square.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/reformat.png", tag = "planning", params(("id" = String, Path), ReformatQuery, DisplayQuery),
    responses((status = 200, description = "The reformat.", body = FileContent, content_type = "image/png", headers(
        ("Pixel-Size" = f64, description = "In millimetres."),
        ("Grey-Level" = f64, description = "The `level` that was used."),
        ("Grey-Window" = f64, description = "The `window` that was used.")
    )))
)]
pub async fn get_reformat(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let (ReformatQuery { to, from, rotation }, display) = with_viewing(&uri)?;
    check_range("rotation", rotation, -3600.0..=3600.0).map_err(invalid)?;
    let scan = scan(&job).await?;
    job.answer(move |mapped| mapped.reformat(&scan, from, to, rotation.unwrap_or(0.0), display)).await.map(show)
}

/// Cut across a vessel
///
/// The plane at right angles to the centreline, seen looking away from the root, with the centreline in its middle.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/section.png", tag = "planning", params(("id" = String, Path), SectionQuery, DisplayQuery),
    responses((status = 200, description = "The section.", body = FileContent, content_type = "image/png", headers(
        ("Pixel-Size" = f64, description = "In millimetres."),
        ("Grey-Level" = f64, description = "The `level` that was used."),
        ("Grey-Window" = f64, description = "The `window` that was used.")
    )))
)]
pub async fn get_section(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let (SectionQuery { at }, display) = with_viewing(&uri)?;
    let scan = scan(&job).await?;
    job.answer(move |mapped| mapped.section(&scan, at, display)).await.map(show)
}

fn with_viewing<T: DeserializeOwned + IntoParams>(uri: &Uri) -> Result<(T, DisplayParams), Problem> {
    let subject = query(uri, &["width", "level", "window"])?;
    let DisplayQuery { width, level, window } = Query::try_from_uri(uri)?.0;
    check_range("width", width, 1.0..=500.0).map_err(invalid)?;
    let window = match (level, window) {
        (None, None) => None,
        (Some(level), Some(width)) if level.abs() < MAX_INTENSITY && width > 0.0 && width < MAX_INTENSITY => {
            Some(Window { level, width })
        }
        _ => return Err(invalid("give both `level`, an intensity, and `window`, a span of intensities above 0")),
    };
    Ok((subject, DisplayParams { width, window }))
}

pub(super) async fn scan(finished: &SucceededJob) -> Result<Arc<Volume>, Problem> {
    let missing = |detail| Problem::unprocessable("no_volume", detail);
    if finished.job.report.results.iter().all(|result| result.name != MASK_RESULT) {
        return Err(missing("the job's input is a centreline tree or a pullback, and no scan; map a scan instead"));
    }
    let series = finished.job.options["series"].as_str().map(str::to_owned);
    let volume = finished.volume(&finished.job.inputs["input"], series, "scan").await?;
    volume.ok_or_else(|| missing("the job's scan has been deleted; upload it and map it again"))
}

fn show(Picture { file, pixel_mm, window }: Picture) -> Response {
    let scales = [("pixel-size", pixel_mm), ("grey-level", window.level), ("grey-window", window.width)];
    (scales.map(|(name, value)| (name, value.to_string())), respond(file)).into_response()
}
