//! Live roadmapping: X-ray frames in and overlays out, over a WebSocket.

mod mailbox;
pub mod messages;
mod session;

use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::extract::{State, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::Response;

use super::planning::SucceededJob;
use super::{Problem, Service};
use crate::service::jobs::MAX_LIVE_SESSIONS;

/// Overlay live X-ray frames
///
/// A WebSocket on a `roadmap` or `map` job that has succeeded. The client sends frames with their C-arm geometry, and
/// gets the newest with the vessels drawn over it. `docs/roadmap.md` describes the messages.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/live", tag = "jobs", params(("id" = String, Path, description = "The job's id.")),
    responses(
        (status = 101, description = "The socket is open."),
        (status = 400, description = "`websocket_required`: the request is not a WebSocket handshake."),
        (status = 404, description = "There is no such job."),
        (status = 409, description = "`job_not_succeeded`: the job has no vessels to draw."),
        (status = 422, description = "`wrong_kind`: the job is of another kind. `input_deleted`: its dataset is gone."),
        (status = 503, description = "`too_many_sessions`: close another session first.")
    )
)]
pub async fn open_live(
    State(jobs): Service,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
    SucceededJob { job, .. }: SucceededJob,
) -> Result<Response, Problem> {
    let upgrade = upgrade.map_err(|rejection| {
        Problem::bad_request("websocket_required", format!("open this address as a WebSocket: {rejection}"))
    })?;
    let slot = jobs.live.try_acquire().ok_or_else(|| {
        let detail = format!("{MAX_LIVE_SESSIONS} live sessions are open already; close one and try again");
        Problem::new(StatusCode::SERVICE_UNAVAILABLE, "too_many_sessions", detail)
    })?;
    let renderer = jobs.start_renderer(&job, slot).await?;
    let upgrade = upgrade.max_message_size(messages::MAX_MESSAGE_BYTES).max_frame_size(messages::MAX_MESSAGE_BYTES);
    Ok(upgrade.on_upgrade(move |socket| session::run(socket, jobs, job.id, renderer)))
}
