//! Routes for territories, feeders and working angles.

use axum::http::Uri;
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::{SucceededJob, invalid, query};
use crate::algorithms::plan::{CArmLimits, Lesion, Place};
use crate::formats::reports::plan_json::{FeedersJson, TerritoryJson, WorkingAnglesJson};
use crate::interfaces::http::Problem;
use crate::pipeline::options::{check_range, parse_numbers};
use crate::pipeline::plan::Focus;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TerritoryQuery {
    /// A node's id, or X,Y,Z.
    #[param(value_type = String)]
    from: Place,
}

/// Get the territory of a place
///
/// Everything that lies downstream of it, away from its root.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/territory", tag = "planning", params(("id" = String, Path), TerritoryQuery),
    responses((status = 200, description = "The territory.", body = TerritoryJson))
)]
pub async fn get_territory(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let TerritoryQuery { from } = query(&uri, &[])?;
    job.reply(move |mapped| mapped.territory(from)).await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct LesionQuery {
    /// X,Y,Z: the middle of a spherical lesion.
    centre: Option<String>,
    /// The sphere's radius in millimetres.
    #[param(minimum = 0, maximum = 1000)]
    radius: Option<f64>,
    /// In place of a sphere, the id of a dataset that holds the lesion's mask, on any grid.
    mask: Option<String>,
    /// A vessel whose wall comes within this many millimetres reaches the lesion.
    #[param(minimum = 0, maximum = 100, default = 0)]
    margin: Option<f64>,
}

/// Find a lesion's feeders
///
/// The branches that run into a sphere or a mask from outside.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/feeders", tag = "planning", params(("id" = String, Path), LesionQuery),
    responses((status = 200, description = "The feeders; there may be none.", body = FeedersJson))
)]
pub async fn get_feeders(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let LesionQuery { centre, radius, mask, margin } = query(&uri, &[])?;
    check_range("radius", radius, 0.0..=1000.0).and(check_range("margin", margin, 0.0..=100.0)).map_err(invalid)?;
    let margin = margin.unwrap_or(0.0);
    match (centre, radius, mask) {
        (Some(centre), Some(radius), None) => {
            let centre = parse_numbers::<3>(&centre).map_err(|cause| invalid(format!("`centre`: {cause}")))?.into();
            job.reply(move |mapped| Ok(mapped.feeders(Lesion::Sphere { centre, radius }, margin))).await
        }
        (None, None, Some(dataset)) => {
            let unknown = || Problem::unprocessable("unknown_dataset", "`mask` is not the id of a dataset");
            let marks = job.volume(&dataset, None, "mask").await?.ok_or_else(unknown)?;
            job.reply(move |mapped| mapped.feeders_of_mask(&marks, margin)).await
        }
        _ => Err(invalid("give the lesion either as `centre` and `radius`, or as `mask`")),
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AngleQuery {
    /// A place at or near the junction to show: a node's id, or X,Y,Z.
    #[param(value_type = Option<String>)]
    junction: Option<Place>,
    /// One end of the segment to show.
    #[param(value_type = Option<String>)]
    from: Option<Place>,
    /// Its other end.
    #[param(value_type = Option<String>)]
    to: Option<Place>,
    /// The aneurysm whose neck to show, by its index in `findings.json`, from 0.
    aneurysm: Option<usize>,
    /// How far the arm swings to LAO and RAO, in degrees.
    #[param(minimum = 0, maximum = 180, default = 90)]
    max_primary: Option<f64>,
    /// How far it tilts to cranial and caudal, in degrees.
    #[param(minimum = 0, maximum = 90, default = 40)]
    max_secondary: Option<f64>,
}

/// Find working angles
///
/// The C-arm angles that show a junction, a segment or an aneurysm's neck with the least foreshortening and overlap.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/working-angle", tag = "planning", params(("id" = String, Path), AngleQuery),
    responses((status = 200, description = "The best views.", body = WorkingAnglesJson))
)]
pub async fn get_working_angle(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let AngleQuery { junction, from, to, aneurysm, max_primary, max_secondary } = query(&uri, &[])?;
    check_range("max_primary", max_primary, 0.0..=180.0).map_err(invalid)?;
    check_range("max_secondary", max_secondary, 0.0..=90.0).map_err(invalid)?;
    let focus = match (junction, from, to, aneurysm) {
        (Some(place), None, None, None) => Focus::Junction(place),
        (None, Some(from), Some(to), None) => Focus::Segment([from, to]),
        (None, None, None, Some(index)) => Focus::Aneurysm(index),
        _ => return Err(invalid("give one thing to show: `junction`, or `from` and `to`, or `aneurysm`")),
    };
    let usual = CArmLimits::default();
    let limits = CArmLimits {
        max_primary: max_primary.unwrap_or(usual.max_primary),
        max_secondary: max_secondary.unwrap_or(usual.max_secondary),
    };
    job.reply(move |mapped| mapped.working_angles(focus, limits)).await
}
