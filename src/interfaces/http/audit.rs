//! Reading the audit log.

use axum::Json;
use axum::extract::{Query, State};
use axum::http::Uri;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::paging::Paging;
use super::{Problem, Service};
use crate::service::store::{self, timestamp};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Filter {
    /// Only what this caller did, such as `key:cathlab`.
    caller: Option<String>,
    /// Only what was done to the job or dataset with this id.
    object: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct AuditEvent {
    #[schema(format = "uuid")]
    id: String,
    #[schema(format = DateTime)]
    time: String,
    /// `key:` or `user:` and a name; or `retention` or `newer-series` for what the service deleted by itself.
    caller: String,
    #[schema(example = "GET /v1/jobs/{id}/results/map.svg")]
    action: String,
    /// The id of the job or dataset in the route.
    #[schema(required)]
    object: Option<String>,
    /// Whether the caller had the right to it.
    allowed: bool,
    /// The client's, or that of a proxy before the service.
    #[schema(required)]
    address: Option<String>,
    #[schema(required)]
    request_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct AuditPage {
    items: Vec<AuditEvent>,
    /// The URL of the next page, or null on the last.
    #[schema(required)]
    next: Option<String>,
}

impl From<store::AuditEvent> for AuditEvent {
    fn from(event: store::AuditEvent) -> Self {
        let store::AuditEvent { id, happened_at, caller, action, object, allowed, address, request_id } = event;
        Self { id, time: timestamp(happened_at), caller, action, object, allowed, address, request_id }
    }
}

/// Read the audit log, newest first
///
/// It needs the right `admin`. Requests are recorded only where access is controlled.
#[utoipa::path(
    get, path = "/v1/audit", tag = "operations", params(Filter, Paging),
    responses(
        (status = 200, description = "One page of events.", body = AuditPage),
        (status = 400, description = "A parameter is wrong or unknown.")
    )
)]
pub async fn list_audit_events(State(jobs): Service, uri: Uri) -> Result<Json<AuditPage>, Problem> {
    let paging = Paging::read(&uri, &Filter::into_params(|| None))?;
    let Query(Filter { caller, object }) = Query::try_from_uri(&uri)?;
    let events = jobs.store.audit_events(caller.as_deref(), object.as_deref(), paging.page_range()).await?;
    let (items, next) = paging.paginate(events, &uri, |event| &event.id);
    Ok(Json(AuditPage { items, next }))
}
