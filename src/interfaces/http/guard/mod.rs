//! Middleware for origin checks, authentication, rate limits, authorisation and auditing. Every request passes through
//! it, and a route needs credentials unless it is listed as public.

mod audit_log;
mod origin;
mod rate_limit;

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{FromRequestParts, MatchedPath, RawPathParams, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{OpenApi, ResponseBuilder};

use super::{Problem, session};
use crate::service::access::{Caller, Provider, key_identity};
use crate::service::config::Right;
use crate::service::jobs::Jobs;
use crate::service::store::AuditEvent;
use audit_log::AuditLog;
pub use origin::{cors, foreign_origin};
use rate_limit::RateLimiter;

/// The client's address, which the server gives each request.
#[derive(Clone, Copy)]
pub struct Peer(pub IpAddr);

pub struct Guard {
    pub jobs: Arc<Jobs>,
    pub provider: Provider,
    rate_limiter: RateLimiter,
    audit_log: AuditLog,
}

impl Guard {
    pub fn new(jobs: Arc<Jobs>) -> Self {
        let rate_limiter = RateLimiter::new(jobs.settings.config.limits.requests_per_second.get());
        Self { jobs, provider: Provider::default(), rate_limiter, audit_log: AuditLog::default() }
    }

    /// Nothing for a request without credentials.
    pub async fn identify(&self, headers: &HeaderMap) -> Result<Option<Caller>, Problem> {
        let config = &self.jobs.settings.config;
        let identity = match (credential(headers), &config.oidc) {
            _ if !config.has_access_control() => return Ok(Some(Caller::anyone())),
            (None, _) => return session::caller(&self.jobs, headers).await,
            // Our keys have no dots, and a JWT has two.
            (Some(token), Some(oidc)) if token.contains('.') => self.provider.identify(oidc, &token).await?,
            (Some(key), _) => key_identity(&key),
        };
        Caller::of(&identity, config).map(Some).ok_or_else(Problem::unknown_key)
    }

    async fn admit(&self, request: &mut Parts) -> Result<(), Problem> {
        origin::check(request, &self.jobs.settings.config)?;
        let peer = request.extensions.get::<Peer>().map(|peer| peer.0.to_canonical().to_string()).unwrap_or_default();
        let route = request.extensions.get::<MatchedPath>().cloned();
        let Some(route) = route.as_ref().map(MatchedPath::as_str).filter(|route| !is_public(route)) else {
            return self.rate_limiter.acquire(&peer);
        };
        let caller = self.identify(&request.headers).await;
        let name = caller.iter().flatten().map(|caller| &caller.name).find(|name| !name.is_empty());
        self.rate_limiter.acquire(name.unwrap_or(&peer))?;
        let missing = "send an API key or an access token as `Authorization: Bearer …`";
        let caller = caller?.ok_or_else(|| Problem::unauthenticated("missing_credentials", missing))?;
        if self.jobs.settings.config.has_access_control() {
            tracing::Span::current().record("caller", caller.name.as_str());
            self.authorise(&caller, route, peer, request).await?;
        }
        request.extensions.insert(caller);
        Ok(())
    }

    async fn authorise(&self, caller: &Caller, route: &str, peer: String, request: &mut Parts) -> Result<(), Problem> {
        let parameters = RawPathParams::from_request_parts(request, &()).await;
        let parameters = parameters.map_err(|_| Problem::unreadable_address())?;
        let parameter = |wanted| parameters.iter().find(|(name, _)| *name == wanted).map(|(_, value)| value);
        let (owner, absent) = match parameter("id") {
            None => (None, None),
            Some(id) if route.starts_with("/v1/jobs/") => {
                (self.jobs.store.job_owner(id).await?, Some(Problem::job_not_found()))
            }
            Some(id) => (self.jobs.store.dataset_owner(id).await?, Some(Problem::dataset_not_found())),
        };
        let is_visible = owner.as_ref().is_some_and(|owner| caller.scope().covers(owner));
        let right = needed_right(route, request);
        let verdict = match absent {
            _ if !caller.may(right) => {
                Err(Problem::forbidden(format!("this needs the right {}", serde_json::json!(right))))
            }
            _ if is_pacs_route(route) && !caller.may_reach_pacs(&self.jobs.settings.config) => {
                Err(Problem::outside_pacs_group())
            }
            // Another owner's job is reported as not found.
            Some(absent) if !is_visible => Err(absent),
            _ => Ok(()),
        };
        if right != Right::Metrics && (owner.is_some() || parameter("id").is_none()) {
            let event = audit_log::describe(caller, request, route, parameter("id"), parameter("name"));
            let event = AuditEvent { allowed: verdict.is_ok(), address: Some(peer), ..event };
            self.audit_log.record(&self.jobs.store, &event, request.method.is_safe()).await?;
        }
        verdict
    }
}

pub async fn check(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Result<Response, Problem> {
    let (mut head, body) = request.into_parts();
    guard.admit(&mut head).await?;
    Ok(next.run(Request::from_parts(head, body)).await)
}

/// The probes, the specification, the viewer's files, and signing in.
fn is_public(route: &str) -> bool {
    matches!(route, "/" | "/healthz" | "/readyz" | "/openapi.json" | "/docs")
        || ["/docs/", "/viewer/", "/auth/"].iter().any(|start| route.starts_with(start))
}

fn is_pacs_route(route: &str) -> bool {
    route.starts_with("/dicom-web/") || matches!(route, "/v1/remotes" | "/v1/jobs/{id}/send")
}

fn needed_right(route: &str, request: &Parts) -> Right {
    match route {
        "/metrics" => Right::Metrics,
        "/v1/audit" => Right::Admin,
        _ if request.method.is_safe() => Right::Read,
        _ => Right::Write,
    }
}

/// A bearer token, or the password from a PACS that supports only basic authentication.
pub fn credential(headers: &HeaderMap) -> Option<String> {
    let (scheme, value) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    if scheme.eq_ignore_ascii_case("basic") {
        let pair = String::from_utf8(STANDARD.decode(value.trim()).ok()?).ok()?;
        return pair.split_once(':').map(|(_, password)| password.to_owned());
    }
    scheme.eq_ignore_ascii_case("bearer").then(|| value.trim().to_owned())
}

/// Says in the specification which operations need credentials, and what the guard may answer to any.
pub fn document(specification: &mut OpenApi) {
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    specification.components.get_or_insert_default().add_security_scheme("bearer", bearer);
    for (route, item) in &mut specification.paths.paths {
        for operation in [&mut item.get, &mut item.post, &mut item.delete].into_iter().flatten() {
            let mut answers = vec![
                (StatusCode::FORBIDDEN, "The caller lacks a right, or the request comes from a foreign site."),
                (StatusCode::TOO_MANY_REQUESTS, "A limit is reached. `Retry-After` says when to try again."),
            ];
            if !is_public(route) {
                operation.security = Some(vec![SecurityRequirement::new("bearer", [""; 0])]);
                answers.push((
                    StatusCode::UNAUTHORIZED,
                    "Access is controlled, and the credentials are missing or wrong.",
                ));
                answers
                    .push((StatusCode::SERVICE_UNAVAILABLE, "The storage or the identity provider does not answer."));
            }
            if route.contains('{') {
                answers.push((StatusCode::BAD_REQUEST, "The address cannot be read."));
                answers.push((StatusCode::NOT_FOUND, "There is nothing at this address."));
            }
            for (status, text) in answers {
                let described = || ResponseBuilder::new().description(text).into();
                operation.responses.responses.entry(status.as_str().to_owned()).or_insert_with(described);
            }
        }
    }
}
