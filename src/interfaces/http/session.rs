//! How the viewer signs in. A browser cannot add a header to a picture, a download or a socket, so it gets a cookie,
//! which no script can read. These routes belong to the viewer, and are no part of the API.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Query, State};
use axum::http::{HeaderMap, HeaderName, StatusCode, header};
use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};

use super::Problem;
use super::guard::{Guard, credential, foreign_origin};
use crate::service::access::{Caller, SignIn, TokenError, key_identity, secret};
use crate::service::config::Right;
use crate::service::jobs::Jobs;
use crate::service::store::{AuditEvent, Identity};
use crate::util::digest::sha256;

pub const LOGIN_PATH: &str = "/auth/login";
pub const CALLBACK_PATH: &str = "/auth/callback";
const SESSION_COOKIE: &str = "angiomap_session";
/// Holds a sign-in's secret while the browser is at the provider.
const SIGN_IN_COOKIE: &str = "angiomap_sign_in";
const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(600);
/// Of what a provider says of its refusal.
const MAX_REASON_CHARS: usize = 300;

type Guarded = State<Arc<Guard>>;
type SetCookie = (HeaderName, String);

pub fn router<S>(guard: Arc<Guard>) -> Router<S> {
    Router::new()
        .route("/auth/session", get(describe).post(sign_in_with_key).delete(sign_out))
        .route(LOGIN_PATH, get(redirect_to_provider))
        .route(CALLBACK_PATH, get(provider_callback))
        .with_state(guard)
}

/// `None` without a valid session.
pub async fn caller(jobs: &Jobs, headers: &HeaderMap) -> Result<Option<Caller>, Problem> {
    // A CORS origin must send its own token, although the browser attaches our cookie to same-site requests.
    let Some(cookie) = cookie(headers, SESSION_COOKIE).filter(|_| foreign_origin(headers).is_none()) else {
        return Ok(None);
    };
    let identity = jobs.store.session(&sha256(cookie)).await?;
    Ok(identity.and_then(|identity| Caller::of(&identity, &jobs.settings.config)))
}

async fn describe(State(guard): Guarded, headers: HeaderMap) -> Result<Json<Value>, Problem> {
    let config = &guard.jobs.settings.config;
    let caller = guard.identify(&headers).await?.map(|caller| {
        let (may_write, may_reach_pacs) = (caller.may(Right::Write), caller.may_reach_pacs(config));
        json!({"name": caller.name, "may_write": may_write, "may_reach_pacs": may_reach_pacs})
    });
    Ok(Json(json!({
        "controlled": config.has_access_control(),
        "keys": !config.keys.is_empty(),
        "provider": flow(&guard, "").is_ok(),
        "caller": caller,
    })))
}

async fn sign_in_with_key(State(guard): Guarded, headers: HeaderMap) -> Result<Response, Problem> {
    let identity = key_identity(&credential(&headers).unwrap_or_default());
    Caller::of(&identity, &guard.jobs.settings.config).ok_or_else(Problem::unknown_key)?;
    // The page knows whether it came by HTTPS; behind a proxy, we do not.
    let is_secure = headers.get(header::ORIGIN).is_some_and(|origin| origin.as_bytes().starts_with(b"https:"));
    Ok((StatusCode::NO_CONTENT, [open(&guard.jobs, &identity, is_secure).await?]).into_response())
}

async fn sign_out(State(guard): Guarded, headers: HeaderMap) -> Result<Response, Problem> {
    if let Some(cookie) = cookie(&headers, SESSION_COOKIE) {
        guard.jobs.store.close_session(&sha256(cookie)).await?;
    }
    Ok((StatusCode::NO_CONTENT, [set_cookie(SESSION_COOKIE, "", Some(Duration::ZERO), false)]).into_response())
}

async fn redirect_to_provider(State(guard): Guarded) -> Result<Response, Problem> {
    let secret = secret();
    let flow = flow(&guard, &secret)?;
    let address = guard.provider.start(&flow).await?;
    Ok(([set_cookie(SIGN_IN_COOKIE, &secret, Some(SIGN_IN_TIMEOUT), is_secure(&flow))], Redirect::to(address.as_str()))
        .into_response())
}

async fn provider_callback(
    State(guard): Guarded,
    headers: HeaderMap,
    Query(answer): Query<HashMap<String, String>>,
) -> Result<Response, Problem> {
    let failed = |detail: &str| Problem::unauthenticated("invalid_credentials", detail);
    let Some(secret) = cookie(&headers, SIGN_IN_COOKIE) else {
        return Err(failed("signing in took too long, or the browser does not keep this site's cookies; start again"));
    };
    let flow = flow(&guard, secret)?;
    // Checked first, so that a link from elsewhere cannot put its own words on our page.
    let Some(state) = answer.get("state").filter(|state| flow.has_state(state)) else {
        return Err(failed("the provider's answer belongs to another attempt to sign in; start again"));
    };
    let Some(code) = answer.get("code") else { return Err(failed(&refusal(&answer))) };
    let identity = guard.provider.finish(&flow, code, state).await?;
    let cookies = [
        open(&guard.jobs, &identity, is_secure(&flow)).await?,
        set_cookie(SIGN_IN_COOKIE, "", Some(Duration::ZERO), false),
    ];
    Ok((AppendHeaders(cookies), Redirect::to("/")).into_response())
}

/// Quotes the provider's `error` and `error_description` (RFC 6749 section 4.1.2.1).
fn refusal(answer: &HashMap<String, String>) -> String {
    let said: Vec<&str> =
        ["error", "error_description"].iter().filter_map(|name| Some(answer.get(*name)?.as_str())).collect();
    let reason: String = said.join(": ").chars().take(MAX_REASON_CHARS).collect();
    if reason.is_empty() {
        "the provider did not sign you in, and gave no reason".into()
    } else {
        format!("the provider did not sign you in, and said \"{reason}\"")
    }
}

fn flow<'a>(guard: &'a Guard, secret: &'a str) -> Result<SignIn<'a>, Problem> {
    let oidc = guard.jobs.settings.config.oidc.as_ref();
    let flow = oidc.and_then(|oidc| Some(SignIn { oidc, client: oidc.viewer.as_ref()?, secret }));
    flow.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "route_not_found", "the configuration has no [oidc.viewer]"))
}

fn is_secure(flow: &SignIn) -> bool {
    flow.client.url.0.starts_with("https:")
}

/// The cookie goes when the browser closes, and is good for the configured time at most.
async fn open(jobs: &Jobs, identity: &Identity, is_secure: bool) -> Result<SetCookie, Problem> {
    let (cookie, hours) = (secret(), u64::from(jobs.settings.config.access.session_hours));
    if let Some(caller) = Caller::of(identity, &jobs.settings.config) {
        jobs.store.audit(&AuditEvent::new(&caller.name, "sign in".into(), None)).await?;
    }
    jobs.store.open_session(&sha256(&cookie), identity, Duration::from_secs(hours * 3600)).await?;
    Ok(set_cookie(SESSION_COOKIE, &cookie, None, is_secure))
}

fn set_cookie(name: &str, value: &str, time: Option<Duration>, is_secure: bool) -> SetCookie {
    // The redirect from the provider is a cross-site navigation.
    let sites = if name == SIGN_IN_COOKIE { "Lax" } else { "Strict" };
    let age = time.map_or(String::new(), |time| format!("; Max-Age={}", time.as_secs()));
    let secure = if is_secure { "; Secure" } else { "" };
    (header::SET_COOKIE, format!("{name}={value}; Path=/; HttpOnly; SameSite={sites}{age}{secure}"))
}

fn cookie<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    let lines = headers.get_all(header::COOKIE).iter().filter_map(|line| str::from_utf8(line.as_bytes()).ok());
    let mut pairs = lines.flat_map(|line| line.split(';')).filter_map(|pair| pair.trim().split_once('='));
    pairs.find(|(given, value)| *given == name && !value.is_empty()).map(|(_, value)| value)
}

impl From<TokenError> for Problem {
    fn from(error: TokenError) -> Self {
        match error {
            TokenError::Invalid(_) => Self::unauthenticated("invalid_credentials", error),
            TokenError::Unavailable => Self::new(StatusCode::SERVICE_UNAVAILABLE, "provider_unavailable", error),
        }
    }
}
