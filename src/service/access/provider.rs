//! The OpenID Connect provider: its keys, the tokens that it signs, and signing in through it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::jwk::{Jwk, PublicKeyUse};
use jsonwebtoken::{DecodingKey, Validation};
use reqwest::{Method, RequestBuilder, Url, header};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::signatures;
use crate::service::config::{Oidc, ViewerClient, parse_provider_url};
use crate::service::remote::{RemoteError, client};
use crate::service::store::Identity;

const TIMEOUT: Duration = Duration::from_secs(5);
/// The JWKS is refetched after the first interval. If the provider is down, it is trusted until the second.
const KEY_REFRESH_INTERVAL: Duration = Duration::from_secs(600);
const MAX_KEY_AGE: Duration = Duration::from_secs(24 * 3600);
/// An unknown key id triggers a fetch, but at most this often.
const MIN_FETCH_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Debug, thiserror::Error)]
pub enum TokenError {
    #[error("the token {0}")]
    Invalid(&'static str),
    #[error("the identity provider is unavailable, and the service's log says why; try again later")]
    Unavailable,
}

#[derive(Default)]
pub struct Provider {
    metadata: Mutex<Option<Arc<Metadata>>>,
    /// Locked during a fetch.
    last_fetch: tokio::sync::Mutex<Option<Instant>>,
}

struct Metadata {
    fetched: Instant,
    discovery: Value,
    keys: Vec<(Option<String>, DecodingKey)>,
}

/// One authorisation code flow. Its `state`, `nonce` and PKCE challenge are all derived from `secret`.
pub struct SignIn<'a> {
    pub oidc: &'a Oidc,
    pub client: &'a ViewerClient,
    pub secret: &'a str,
}

impl Provider {
    /// Validates an access token, and returns its identity.
    pub async fn identify(&self, oidc: &Oidc, token: &str) -> Result<Identity, TokenError> {
        identity(oidc, &self.claims(oidc, token, &oidc.audience).await?)
    }

    /// The authorisation URL to redirect the browser to.
    pub async fn start(&self, flow: &SignIn<'_>) -> Result<Url, TokenError> {
        let mut url = endpoint(&self.metadata(flow.oidc, None).await?.discovery, "authorization_endpoint")?;
        let scopes = flow.client.scopes.iter().fold("openid".to_owned(), |all, scope| all + " " + scope);
        url.query_pairs_mut().extend_pairs([
            ("response_type", "code"),
            ("client_id", &flow.client.client_id),
            ("redirect_uri", &flow.callback()),
            ("scope", &scopes),
            ("state", &flow.derive("state")),
            ("nonce", &flow.derive("nonce")),
            ("code_challenge", &flow.derive("")),
            ("code_challenge_method", "S256"),
        ]);
        Ok(url)
    }

    /// Exchanges the authorisation code for an ID token, and returns its identity.
    pub async fn finish(&self, flow: &SignIn<'_>, code: &str, state: &str) -> Result<Identity, TokenError> {
        let foreign = TokenError::Invalid("belongs to another attempt to sign in");
        if !flow.has_state(state) {
            return Err(foreign);
        }
        let tokens = fetch_json(flow.redeem(&self.metadata(flow.oidc, None).await?.discovery, code)?).await?;
        let claims = self.claims(flow.oidc, tokens["id_token"].as_str().unwrap_or_default(), &flow.client.client_id);
        let claims = claims.await?;
        if claims["nonce"] == flow.derive("nonce") { identity(flow.oidc, &claims) } else { Err(foreign) }
    }

    async fn claims(&self, oidc: &Oidc, token: &str, audience: &str) -> Result<Value, TokenError> {
        signatures::install();
        let header = jsonwebtoken::decode_header(token).map_err(|_| TokenError::Invalid("is not a signed JWT"))?;
        let mut validation = Validation::new(header.alg);
        validation.validate_nbf = true;
        validation.set_required_spec_claims(&["exp", "iss", "aud"]);
        validation.set_issuer(&[&oidc.issuer]);
        validation.set_audience(&[audience]);
        let metadata = self.metadata(oidc, header.kid.as_deref()).await?;
        for (_, key) in metadata.keys.iter().filter(|(id, _)| header.kid.is_none() || *id == header.kid) {
            let fault = match jsonwebtoken::decode(token, key, &validation).map_err(|error| error.into_kind()) {
                Ok(token) => return Ok(token.claims),
                Err(ErrorKind::InvalidSignature | ErrorKind::InvalidAlgorithm) => continue,
                Err(ErrorKind::ExpiredSignature) => "has expired",
                Err(ErrorKind::ImmatureSignature) => "is not valid yet",
                Err(ErrorKind::InvalidIssuer) => "is from another issuer",
                Err(ErrorKind::InvalidAudience) => "is for another audience",
                Err(_) => "is damaged, or lacks `exp`, `iss` or `aud`",
            };
            return Err(TokenError::Invalid(fault));
        }
        Err(TokenError::Invalid("is not signed by the provider"))
    }

    async fn metadata(&self, oidc: &Oidc, key: Option<&str>) -> Result<Arc<Metadata>, TokenError> {
        let cached = || self.metadata.lock().unwrap_or_else(PoisonError::into_inner);
        let known = |age: Duration| cached().clone().filter(|known| known.fetched.elapsed() < age);
        let has_key = |known: &Arc<Metadata>| key.is_none() || known.keys.iter().any(|(id, _)| id.as_deref() == key);
        if let Some(known) = known(KEY_REFRESH_INTERVAL).filter(has_key) {
            return Ok(known);
        }
        let mut last_fetch = match (self.last_fetch.try_lock(), known(MAX_KEY_AGE).filter(has_key)) {
            (Ok(guard), _) => guard,
            // Only one request waits for a provider that is slow.
            (Err(_), Some(known)) => return Ok(known),
            (Err(_), None) => self.last_fetch.lock().await,
        };
        if last_fetch.is_none_or(|fetched_at| fetched_at.elapsed() >= MIN_FETCH_INTERVAL) {
            // A client that disconnects cancels the fetch. It still counts against the rate limit, unless we have no
            // keys.
            *last_fetch = known(MAX_KEY_AGE).map(|_| Instant::now());
            if let Ok(fetched) = fetch(oidc).await {
                *cached() = Some(Arc::new(fetched));
            }
            *last_fetch = Some(Instant::now());
        }
        known(MAX_KEY_AGE).ok_or(TokenError::Unavailable)
    }
}

impl SignIn<'_> {
    /// Whether an answer with this `state` belongs to this flow.
    pub fn has_state(&self, state: &str) -> bool {
        state == self.derive("state")
    }

    fn redeem(&self, discovery: &Value, code: &str) -> Result<RequestBuilder, TokenError> {
        let (url, id) = (endpoint(discovery, "token_endpoint")?, self.client.client_id.as_str());
        let encode = |pairs: &[(&str, &str)]| {
            let mut url = url.clone();
            url.query_pairs_mut().clear().extend_pairs(pairs).finish().query().unwrap_or_default().to_owned()
        };
        let callback = self.callback();
        let mut form = vec![
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", &callback),
            ("client_id", id),
            ("code_verifier", self.secret),
        ];
        let mut request = client::request(Method::POST, url.clone())?;
        let methods = discovery["token_endpoint_auth_methods_supported"].as_array();
        match &self.client.client_secret {
            Some(secret) if methods.is_none_or(|methods| methods.contains(&"client_secret_basic".into())) => {
                // RFC 6749 section 2.3.1 has both form-encoded first.
                let pair = encode(&[(id, &secret.0)]);
                let (id, secret) = pair.split_once('=').unwrap_or_default();
                request = request.basic_auth(id, Some(secret));
            }
            secret => form.extend(secret.iter().map(|secret| ("client_secret", secret.0.as_str()))),
        }
        Ok(request.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded").body(encode(&form)))
    }

    fn callback(&self) -> String {
        format!("{}/auth/callback", self.client.url.0)
    }

    /// With no purpose, this is the challenge of RFC 7636.
    fn derive(&self, purpose: &str) -> String {
        URL_SAFE_NO_PAD.encode(Sha256::digest([purpose, self.secret].concat()))
    }
}

fn identity(oidc: &Oidc, claims: &Value) -> Result<Identity, TokenError> {
    // A claim's own name may be a URL, with dots.
    let claim = |name: &str| claims.get(name).unwrap_or_else(|| name.split('.').fold(claims, |inner, key| &inner[key]));
    let name = claim(&oidc.name_claim).as_str().filter(|name| !name.is_empty());
    let name = name.ok_or(TokenError::Invalid("lacks the claim that names its user"))?.to_owned();
    let roles = match claim(&oidc.roles_claim) {
        Value::String(list) if !oidc.roles.contains_key(list) => list.split(' ').map(str::to_owned).collect(),
        Value::String(role) => vec![role.clone()],
        list => serde_json::from_value(list.clone()).unwrap_or_default(),
    };
    Ok(Identity::User { name, roles })
}

async fn fetch(oidc: &Oidc) -> Result<Metadata, TokenError> {
    let well_known = format!("{}/.well-known/openid-configuration", oidc.issuer.trim_end_matches('/'));
    let discovery =
        fetch_json(client::request(Method::GET, parse_provider_url(&well_known).map_err(unusable)?)?).await?;
    if discovery["issuer"] != oidc.issuer {
        return Err(unusable("its discovery document states another `issuer`; they must match exactly"));
    }
    let set = fetch_json(client::request(Method::GET, endpoint(&discovery, "jwks_uri")?)?).await?;
    let keys = set["keys"].as_array().into_iter().flatten().filter_map(|key| {
        let key: Jwk = serde_json::from_value(key.clone()).ok()?;
        let signs = key.common.public_key_use.as_ref().is_none_or(|purpose| *purpose == PublicKeyUse::Signature);
        Some((key.common.key_id.clone(), DecodingKey::from_jwk(&key).ok().filter(|_| signs)?))
    });
    Ok(Metadata { fetched: Instant::now(), keys: keys.collect(), discovery })
}

async fn fetch_json(request: RequestBuilder) -> Result<Value, TokenError> {
    let reply = client::send(request.timeout(TIMEOUT), TIMEOUT).await?;
    if !reply.status().is_success() {
        return Err(client::status_error(reply.status()).into());
    }
    serde_json::from_slice(&client::read_body(reply).await?).map_err(|_| unusable("its answer is not JSON"))
}

fn endpoint(discovery: &Value, name: &str) -> Result<Url, TokenError> {
    parse_provider_url(discovery[name].as_str().unwrap_or_default())
        .map_err(|cause| unusable(format!("its `{name}` {cause}")))
}

fn unusable(cause: impl ToString) -> TokenError {
    tracing::error!(cause = cause.to_string(), "the identity provider cannot be used");
    TokenError::Unavailable
}

impl From<RemoteError> for TokenError {
    fn from(error: RemoteError) -> Self {
        unusable(error)
    }
}
