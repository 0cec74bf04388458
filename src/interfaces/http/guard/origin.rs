//! Protection against cross-site requests and DNS rebinding. A foreign page can make a browser call addresses that its
//! author cannot reach, such as loopback.

use std::net::IpAddr;

use axum::http::request::Parts;
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use tower_http::cors::{AllowHeaders, Any, CorsLayer};

use crate::interfaces::http::Problem;
use crate::service::config::Config;

pub fn check(request: &Parts, config: &Config) -> Result<(), Problem> {
    let text = |name| request.headers.get(name).map(|value: &HeaderValue| value.to_str().unwrap_or("?"));
    let host = text(header::HOST.as_str());
    if !config.has_access_control() && !host.is_none_or(|host| is_own_name(host, &config.access.hosts)) {
        let detail =
            "without access control the service answers only to its address; list this name in `hosts` under [access]";
        return Err(Problem::new(StatusCode::FORBIDDEN, "foreign_host", detail));
    }
    let is_foreign = match foreign_origin(&request.headers) {
        Some(origin) => config.access.cors_origins.iter().all(|allowed| allowed.0 != origin),
        // A link from another site is followed; a picture, a script or a frame in it is not served.
        None => {
            matches!(text("sec-fetch-site"), Some("cross-site" | "same-site"))
                && text("sec-fetch-dest") != Some("document")
        }
    };
    if is_foreign {
        let detail = "another site's page may call the service only if it is listed in `cors_origins` under [access]; \
                      a proxy must pass on the Host header";
        return Err(Problem::new(StatusCode::FORBIDDEN, "foreign_origin", detail));
    }
    Ok(())
}

/// The origin of the page that made a request, if it names one that is not ours.
pub fn foreign_origin(headers: &HeaderMap) -> Option<&str> {
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("?"));
    let (origin, host) = (text(header::ORIGIN)?, text(header::HOST));
    let is_own = origin.split_once("://").zip(host).is_some_and(|((_, site), host)| site.eq_ignore_ascii_case(host));
    (!is_own).then_some(origin)
}

/// Guards against DNS rebinding. IP addresses and names without a dot are safe, since a foreign site cannot own them.
fn is_own_name(host: &str, listed: &[String]) -> bool {
    let Ok(authority) = host.parse::<Authority>() else { return false };
    let name = authority.host().trim_matches(['[', ']']).to_ascii_lowercase();
    !name.contains('.')
        || name.parse::<IpAddr>().is_ok()
        || name.ends_with(".localhost")
        || listed.iter().any(|known| known.eq_ignore_ascii_case(&name))
}

/// `None` unless origins are configured. Their pages must send a bearer token; our cookie is not allowed.
pub fn cors(config: &Config) -> Option<CorsLayer> {
    let sites: Vec<HeaderValue> = config.access.cors_origins.iter().filter_map(|site| site.0.parse().ok()).collect();
    (!sites.is_empty()).then(|| {
        CorsLayer::new()
            .allow_origin(sites)
            .allow_methods([Method::GET, Method::POST, Method::DELETE])
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers(Any)
    })
}
