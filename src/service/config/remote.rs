//! The other systems that the service calls.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use reqwest::Url;
use serde::Deserialize;

/// A PACS or another archive.
#[derive(Debug, Deserialize)]
#[serde(try_from = "RemoteTable")]
pub enum Remote {
    DicomWeb(DicomWeb),
    Dimse(Dimse),
}

/// A DICOMweb server: STOW-RS, QIDO-RS and WADO-RS.
#[derive(Debug)]
pub struct DicomWeb {
    /// The root, below which `studies` lies.
    pub url: Url,
    pub credentials: Option<Credentials>,
}

#[derive(Debug)]
pub enum Credentials {
    Basic { username: String, password: Secret },
    Bearer(Secret),
}

/// A C-STORE SCP.
#[derive(Debug)]
pub struct Dimse {
    /// `HOST:PORT`
    pub address: String,
    pub ae_title: String,
    pub tls: bool,
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "WebhookTable")]
pub struct Webhook {
    pub url: Url,
    /// For HMAC.
    pub key: Secret<Vec<u8>>,
}

/// Never printed.
#[derive(Deserialize)]
#[serde(try_from = "toml::Value", bound = "Self: TryFrom<toml::Value, Error: fmt::Display>")]
pub struct Secret<T = String>(pub T);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RemoteTable {
    url: Option<String>,
    username: Option<String>,
    password: Option<Secret>,
    token: Option<Secret>,
    address: Option<String>,
    #[serde(alias = "title")]
    ae_title: Option<String>,
    tls: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WebhookTable {
    url: String,
    secret: Secret,
}

impl TryFrom<RemoteTable> for Remote {
    type Error = String;

    fn try_from(table: RemoteTable) -> Result<Self, String> {
        let credentials = match (table.username, table.password, table.token) {
            (None, None, None) => None,
            (Some(username), Some(password), None) => Some(Credentials::Basic { username, password }),
            (None, None, Some(token)) => Some(Credentials::Bearer(token)),
            _ => return Err("a remote takes a `username` with a `password`, or a `token`".into()),
        };
        match (table.url, table.address, table.ae_title) {
            (Some(url), None, None) if table.tls.is_none() => {
                Ok(Self::DicomWeb(DicomWeb { url: parse_http_url(&url)?, credentials }))
            }
            (None, Some(address), Some(ae_title)) if credentials.is_none() => {
                if address.rsplit_once(':').is_none_or(|(host, port)| host.is_empty() || port.parse::<u16>().is_err()) {
                    return Err("a remote's `address` is HOST:PORT".into());
                }
                Ok(Self::Dimse(Dimse {
                    address,
                    ae_title: Dimse::parse_ae_title(&ae_title)?,
                    tls: table.tls == Some(true),
                }))
            }
            _ => Err("a remote has a `url` with any credentials for DICOMweb, \
                      or else only an `address`, an `ae_title` and perhaps `tls` for C-STORE"
                .into()),
        }
    }
}

impl Dimse {
    /// Validates an AE title (PS3.5 section 6.2), and trims the spaces around it.
    pub fn parse_ae_title(text: &str) -> Result<String, String> {
        let ae_title = text.trim_matches(' ');
        if (1..=16).contains(&ae_title.len())
            && ae_title.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\\')
        {
            return Ok(ae_title.to_owned());
        }
        Err("an AE title has 1 to 16 ASCII characters, and no backslash".into())
    }
}

impl TryFrom<WebhookTable> for Webhook {
    type Error = String;

    fn try_from(WebhookTable { url, secret }: WebhookTable) -> Result<Self, String> {
        // The form in which the Standard Webhooks libraries take a key.
        let key = match secret.0.strip_prefix("whsec_") {
            Some(coded) => STANDARD.decode(coded).map_err(|_| "after `whsec_`, a `secret` goes on in base64")?,
            None => secret.0.into_bytes(),
        };
        if key.is_empty() {
            return Err("a webhook needs a `secret` to be signed with".into());
        }
        Ok(Self { url: parse_http_url(&url)?, key: Secret(key) })
    }
}

pub(super) fn parse_http_url(text: &str) -> Result<Url, String> {
    match Url::parse(text) {
        Ok(url) if url.password().is_some() || !url.username().is_empty() => {
            Err("a `url` holds no user name or password".into())
        }
        Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(url),
        _ => Err("a `url` is a whole address that starts with http:// or https://".into()),
    }
}

impl TryFrom<toml::Value> for Secret {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        value.as_str().map(|text| Self(text.to_owned())).ok_or("a password, token or secret goes in quotes")
    }
}

impl<T> fmt::Debug for Secret<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("(secret)")
    }
}
