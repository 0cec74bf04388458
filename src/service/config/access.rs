//! Who may use the service, and for what.

use std::collections::BTreeMap;

use reqwest::Url;
use serde::{Deserialize, Serialize};

use super::remote::{Secret, parse_http_url};
use crate::util::digest::sha256;

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Access {
    /// The group that owns received series. Only its members may use the remotes.
    pub pacs_group: String,
    /// The sites whose pages may call the API.
    pub cors_origins: Vec<Origin>,
    /// Further names by which a service without access control is reached.
    pub hosts: Vec<String>,
    pub session_hours: u16,
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Origin(pub String);

/// `admin` includes the others, on everybody's jobs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Right {
    Read,
    Write,
    Metrics,
    Admin,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ApiKey {
    /// Owns the jobs. Two keys may share it, so that one can replace the other.
    pub name: String,
    pub sha256: String,
    pub rights: Vec<Right>,
    #[serde(default)]
    pub groups: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Oidc {
    /// Exactly as tokens state it.
    pub issuer: String,
    pub audience: String,
    #[serde(default = "subject")]
    pub name_claim: String,
    /// Dots lead into nested claims.
    #[serde(default = "roles")]
    pub roles_claim: String,
    pub roles: BTreeMap<String, Role>,
    pub viewer: Option<ViewerClient>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Role {
    pub rights: Vec<Right>,
    pub groups: Vec<String>,
}

/// The viewer's OIDC client registration.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ViewerClient {
    /// Where browsers reach the service.
    pub url: Origin,
    pub client_id: String,
    pub client_secret: Option<Secret>,
    #[serde(default)]
    pub scopes: Vec<String>,
}

fn subject() -> String {
    "sub".into()
}

fn roles() -> String {
    "roles".into()
}

impl Default for Access {
    fn default() -> Self {
        Self { pacs_group: "pacs".into(), cors_origins: Vec::new(), hosts: Vec::new(), session_hours: 8 }
    }
}

impl TryFrom<String> for Origin {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let url = parse_http_url(&text).ok().filter(|url| url.path() == "/" && !text.contains('*'));
        let origin = url.map(|url| Self(url.origin().ascii_serialization()));
        origin.ok_or("a site is written as https://HOST or https://HOST:PORT, with no path and no wildcard")
    }
}

impl ApiKey {
    pub(super) fn check(&self) -> Result<(), String> {
        if self.name.trim().is_empty() {
            return Err("a key needs a `name`".into());
        }
        if self.sha256.len() != 64 || !self.sha256.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(format!("key `{}` needs a `sha256` of 64 digits, as `angiomap key` prints it", self.name));
        }
        if self.sha256.eq_ignore_ascii_case(&sha256("")) {
            return Err(format!("key `{}` has the `sha256` of an empty key; make one with `angiomap key`", self.name));
        }
        Ok(())
    }
}

impl Oidc {
    pub(super) fn check(&self) -> Result<(), String> {
        parse_provider_url(&self.issuer).map(drop).map_err(|cause| format!("the `issuer` {cause}"))
    }
}

/// Requires HTTPS except on loopback: anyone who could alter the provider's responses could sign in as any user.
pub fn parse_provider_url(text: &str) -> Result<Url, &'static str> {
    let url = parse_http_url(text)
        .ok()
        .filter(|url| url.scheme() == "https" || matches!(url.host_str(), Some("localhost" | "127.0.0.1" | "[::1]")));
    url.ok_or("must be an https:// address, unless it is on this machine")
}
