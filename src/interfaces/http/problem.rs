//! The one place where errors become HTTP: RFC 9457 problem documents.

use axum::Json;
use axum::extract::rejection::QueryRejection;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::openapi::{Content, OpenApi, Ref, RefOr, ResponseBuilder};

use super::stow;
use crate::pipeline::Failure;
use crate::service::jobs::ServiceError;
use crate::service::store::{JobFailure, StoreError};

const MEDIA_TYPE: &str = "application/problem+json";

/// What went wrong (RFC 9457).
#[derive(Clone, Debug, Serialize, thiserror::Error, utoipa::ToSchema)]
#[error("{detail}")]
pub struct Problem {
    /// Always `about:blank`: `code` tells problems apart.
    r#type: &'static str,
    /// The name of the HTTP status.
    title: &'static str,
    status: u16,
    /// A stable name for programs to test.
    #[schema(example = "job_not_found")]
    code: String,
    /// The cause and the remedy, for a person.
    detail: String,
}

impl Problem {
    pub fn new(status: StatusCode, code: &str, detail: impl ToString) -> Self {
        Self {
            r#type: "about:blank",
            title: status.canonical_reason().unwrap_or_default(),
            status: status.as_u16(),
            code: code.to_owned(),
            detail: detail.to_string(),
        }
    }

    pub fn bad_request(code: &str, detail: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, code, detail)
    }

    pub fn unprocessable(code: &str, detail: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, code, detail)
    }

    pub fn too_large(detail: impl ToString) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, "too_large", detail)
    }

    pub fn unsupported_media_type(accepted: &str) -> Self {
        Self::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "unsupported_media_type", format!("send {accepted}"))
    }

    pub fn unreadable_address() -> Self {
        Self::bad_request("invalid_request", "the address cannot be read; percent-encode it as UTF-8")
    }

    pub fn unauthenticated(code: &str, detail: impl ToString) -> Self {
        Self::new(StatusCode::UNAUTHORIZED, code, detail)
    }

    pub fn unknown_key() -> Self {
        Self::unauthenticated("invalid_credentials", "the service's configuration has no such key")
    }

    pub fn forbidden(detail: impl ToString) -> Self {
        Self::new(StatusCode::FORBIDDEN, "forbidden", detail)
    }

    pub fn outside_pacs_group() -> Self {
        Self::forbidden("only members of the PACS group may store series and use the remotes")
    }

    pub fn job_not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "job_not_found", "no job has this id; GET /v1/jobs lists those that exist")
    }

    pub fn dataset_not_found() -> Self {
        let detail = "no dataset has this id; GET /v1/datasets lists those that exist";
        Self::new(StatusCode::NOT_FOUND, "dataset_not_found", detail)
    }

    pub fn internal() -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", "angiomap has a fault; its log says where")
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let advice = match status {
            StatusCode::UNAUTHORIZED => Some([(header::WWW_AUTHENTICATE, "Bearer")]),
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => Some([(header::RETRY_AFTER, "2")]),
            _ => None,
        };
        (status, advice, [(header::CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response()
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        tracing::error!(%error, "the store failed");
        let detail = "the service cannot use its storage, and its log says why; try again later";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "storage_unavailable", detail)
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        JobFailure::from(failure).into()
    }
}

impl From<JobFailure> for Problem {
    fn from(failure: JobFailure) -> Self {
        let status = if failure.refused { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::INTERNAL_SERVER_ERROR };
        Self::new(status, &failure.code, failure.detail)
    }
}

impl From<ServiceError> for Problem {
    fn from(error: ServiceError) -> Self {
        match error {
            ServiceError::Failed(failure) => failure.into(),
            ServiceError::Store(error) => error.into(),
            ServiceError::QueueFull(_) => Self::new(StatusCode::TOO_MANY_REQUESTS, "queue_full", error),
            ServiceError::ScanDeleted(_) => Self::new(StatusCode::CONFLICT, "scan_deleted", error),
        }
    }
}

impl From<QueryRejection> for Problem {
    fn from(rejection: QueryRejection) -> Self {
        Self::bad_request("invalid_query", rejection.body_text())
    }
}

/// Gives a problem document to the errors that the router and its libraries answer by themselves.
pub async fn from_bare_status(response: Response) -> Response {
    let status = response.status();
    let is_explained =
        |given: &HeaderValue| given == MEDIA_TYPE || stow::MEDIA_TYPES.iter().any(|known| given == known);
    if status.as_u16() < 400 || response.headers().get(header::CONTENT_TYPE).is_some_and(is_explained) {
        return response;
    }
    let allow = response.headers().get(header::ALLOW).cloned();
    let problem = match status {
        StatusCode::NOT_FOUND => Problem::new(status, "route_not_found", "there is no such route; /docs lists them"),
        StatusCode::METHOD_NOT_ALLOWED => {
            let allowed = allow.as_ref().map(HeaderValue::as_bytes).map(String::from_utf8_lossy).unwrap_or_default();
            Problem::new(status, "method_not_allowed", format!("this route takes only {allowed}"))
        }
        _ if status.is_client_error() => Problem::unreadable_address(),
        _ => Problem::internal(),
    };
    let (mut bare, _) = response.into_parts();
    bare.headers.remove(header::CONTENT_TYPE);
    bare.headers.remove(header::CONTENT_LENGTH);
    (bare.headers, problem).into_response()
}

/// Says in the specification that every error of every operation is a problem document.
pub fn document(specification: &mut OpenApi) {
    let items = specification.paths.paths.values_mut();
    for operation in items.flat_map(|item| [&mut item.get, &mut item.post, &mut item.delete]).flatten() {
        let responses = &mut operation.responses.responses;
        responses.insert("default".to_owned(), ResponseBuilder::new().description("Any other error.").into());
        for (status, response) in responses {
            if let (false, RefOr::T(response)) = (status.starts_with(['1', '2', '3']), response) {
                response
                    .content
                    .insert(MEDIA_TYPE.to_owned(), Content::new(Some(Ref::from_schema_name("Problem"))).into());
            }
        }
    }
}
