//! Routes for axial, coronal and sagittal slices of a job's scan.

use axum::Json;
use axum::http::{Uri, header};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::images::scan;
use super::{CACHE_POLICY, SucceededJob, invalid, query, respond};
use crate::algorithms::render::{Plane, SliceGrid, Window};
use crate::formats::pictures::slice;
use crate::interfaces::http::datasets::FileContent;
use crate::interfaces::http::{Problem, run_to_completion};
use crate::pipeline::ResultFile;
use crate::service::jobs::ServiceError;
use crate::space::{Mask, Volume};

/// The grid on which slices are sampled. Its axes are the patient's x, y and z, and it covers the scan.
#[derive(Serialize, ToSchema)]
struct Slices {
    /// The grid's point with the lowest coordinates.
    origin: [f64; 3],
    /// In millimetres.
    spacing: [f64; 3],
    size: [usize; 3],
    /// If false, the grid's points are the scan's own voxels.
    oblique: bool,
    /// The middle of a span of intensities that shows the lumen and the tissue around it.
    level: f64,
    /// The width of that span.
    window: f64,
}

#[derive(Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum SlicePlane {
    Axial,
    Coronal,
    Sagittal,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SliceQuery {
    #[param(inline)]
    plane: SlicePlane,
    /// The z of an axial slice, the y of a coronal one or the x of a sagittal one. Unless the scan is oblique, the
    /// nearest of its own slices is taken.
    at: f64,
    /// Millimetres of a slab, whose maximum is shown. It holds at most 255 slices.
    #[param(minimum = 0, default = 0)]
    thickness: Option<f64>,
}

/// Describe a scan's slices
///
/// Where they lie, and a window that suits the vessels.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/slices", tag = "planning", params(("id" = String, Path)),
    responses((status = 200, description = "The grid and the window.", body = Slices))
)]
pub async fn describe_slices(job: SucceededJob) -> Result<Response, Problem> {
    let described = with_voxels(&job, |scan, lumen| {
        let SliceGrid { origin, spacing, size, is_oblique } = SliceGrid::covering(scan.grid());
        let Window { level, width } = Window::for_lumen(scan, lumen);
        Slices { origin: origin.into(), spacing: spacing.into(), size, oblique: is_oblique, level, window: width }
    });
    Ok(([(header::CACHE_CONTROL, CACHE_POLICY)], Json(described.await?)).into_response())
}

/// Get a slice
///
/// A plane of the grid that `slices` describes, in rows from the top left. Columns run along x, or y if sagittal. Rows
/// run along y if axial, and otherwise against z. The body is little-endian, and holds in turn:
///
/// - the numbers of columns and of rows (uint32), a slope and an intercept (float64);
/// - a sample for each pixel (uint16): 0 outside the scan, and otherwise the intensity is sample × slope + intercept;
/// - a bit for each pixel, lowest first, set if the point shown is in the lumen; each row starts on a new byte;
/// - for a slab of several slices, the grid steps from its middle to the point that each pixel shows (int8).
#[utoipa::path(
    get, path = "/v1/jobs/{id}/slice", tag = "planning", params(("id" = String, Path), SliceQuery),
    responses((status = 200, description = "The slice.", body = FileContent, content_type = "application/octet-stream"))
)]
pub async fn get_slice(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let SliceQuery { plane, at, thickness } = query(&uri, &[])?;
    let plane = match plane {
        SlicePlane::Axial => Plane::Axial,
        SlicePlane::Coronal => Plane::Coronal,
        SlicePlane::Sagittal => Plane::Sagittal,
    };
    let bytes = with_voxels(&job, move |scan, lumen| {
        let sampled = SliceGrid::covering(scan.grid()).slice(scan, lumen, plane, at, thickness.unwrap_or(0.0));
        sampled.map(|sampled| slice::write(&sampled))
    });
    Ok(respond(ResultFile::new("slice.bin", "application/octet-stream", bytes.await?.map_err(invalid)?)))
}

async fn with_voxels<T: Send + 'static>(
    finished: &SucceededJob,
    compute: impl FnOnce(&Volume, &Mask) -> T + Send + 'static,
) -> Result<T, Problem> {
    let scan = scan(finished).await?;
    let (jobs, job) = (finished.jobs.clone(), finished.job.clone());
    let answer = run_to_completion(async move {
        let lumen = jobs.lumen(&job).await?;
        Ok::<_, ServiceError>(jobs.planning.run_query(move || Ok(compute(&scan, &lumen))).await?)
    });
    let answer = answer.await;
    // The job may have been deleted while it was being read.
    finished.jobs.store.job_owner(&finished.job.id).await?.ok_or_else(Problem::job_not_found)?;
    answer
}
