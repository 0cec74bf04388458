//! The configuration file: access control, remotes, webhooks, limits, and the rules for received series.
//!
//! Every address that the service ever calls is in this file. Requests only choose among them by name.

mod access;
mod limits;
mod remote;
mod rule;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde::Deserialize;

use crate::formats::files::text;
pub use access::{Access, ApiKey, Oidc, Right, ViewerClient, parse_provider_url};
pub use limits::{Days, Limits, Retention};
pub use remote::{Credentials, DicomWeb, Dimse, Remote, Webhook};
pub use rule::Rule;

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// Defaults for the command line's flags, by their names with `_` for `-`.
    pub settings: toml::Table,
    pub keys: Vec<ApiKey>,
    pub oidc: Option<Oidc>,
    pub access: Access,
    pub limits: Limits,
    pub retention: Retention,
    pub remotes: BTreeMap<String, Remote>,
    /// The first that a received series matches starts its job.
    pub rules: Vec<Rule>,
    pub webhooks: Vec<Webhook>,
    pub retries: Retries,
}

/// The retry policy for deliveries and webhooks.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Retries {
    pub attempts: u32,
    first_delay_seconds: f64,
    longest_delay_seconds: f64,
}

#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    #[error(transparent)]
    Unreadable(#[from] std::io::Error),
    #[error("line {line}: {cause}")]
    Malformed { line: usize, cause: String },
    #[error("{0}")]
    Inconsistent(String),
}

const DAY_SECONDS: f64 = 86_400.0;

impl Config {
    pub fn read(file: &Path) -> Result<Self, ConfigError> {
        Self::parse(&std::fs::read(file)?)
    }

    fn parse(bytes: &[u8]) -> Result<Self, ConfigError> {
        let text = text::lines(&text::decode(bytes)).collect::<Vec<_>>().join("\n");
        // The parser's own message quotes the line, which may hold a password.
        let config: Self = toml::from_str(&text).map_err(|error| ConfigError::Malformed {
            line: 1 + text.bytes().take(error.span().map_or(0, |at| at.start)).filter(|&byte| byte == b'\n').count(),
            cause: error.message().to_owned(),
        })?;
        config.check().map_err(ConfigError::Inconsistent)?;
        Ok(config)
    }

    pub fn has_access_control(&self) -> bool {
        !self.keys.is_empty() || self.oidc.is_some()
    }

    fn check(&self) -> Result<(), String> {
        self.keys.iter().try_for_each(ApiKey::check)?;
        self.oidc.iter().try_for_each(Oidc::check)?;
        for (index, key) in self.keys.iter().enumerate() {
            if self.keys[..index].iter().any(|earlier| earlier.sha256.eq_ignore_ascii_case(&key.sha256)) {
                return Err(format!("key `{}` has the `sha256` of an earlier one; make each its own", key.name));
            }
        }
        for (rule, number) in self.rules.iter().zip(1..) {
            rule.kind().map_err(|failure| format!("rule {number}: {failure}"))?;
            if let Some(name) = rule.send_to.iter().find(|name| !self.remotes.contains_key(*name)) {
                return Err(format!("rule {number} sends to `{name}`; describe it under [remotes.{name}]"));
            }
        }
        for (index, webhook) in self.webhooks.iter().enumerate() {
            if self.webhooks[..index].iter().any(|earlier| earlier.url == webhook.url) {
                return Err(format!("webhook {} has the url of an earlier one; remove either", index + 1));
            }
        }
        let Retries { attempts, first_delay_seconds: first, longest_delay_seconds: longest } = self.retries;
        if attempts == 0 || ![first, longest].iter().all(|delay| (0.0..=DAY_SECONDS).contains(delay)) {
            return Err(format!("[retries] needs 1 attempt or more, and delays of 0 to {DAY_SECONDS} seconds"));
        }
        Ok(())
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            settings: toml::Table::new(),
            keys: Vec::new(),
            oidc: None,
            access: Access::default(),
            limits: Limits::default(),
            retention: Retention::default(),
            remotes: [].into(),
            rules: vec![Rule::default()],
            webhooks: Vec::new(),
            retries: Retries::default(),
        }
    }
}

impl Retries {
    /// The exponential backoff after this many failures, or `None` if no attempt is left.
    pub fn delay_after(&self, failures: u32) -> Option<Duration> {
        let doubled = self.first_delay_seconds * f64::from(failures.saturating_sub(1).min(60)).exp2();
        (failures < self.attempts).then(|| Duration::from_secs_f64(doubled.min(self.longest_delay_seconds)))
    }
}

impl Default for Retries {
    /// About two hours in all, which outlasts the restart of a PACS.
    fn default() -> Self {
        Self { attempts: 20, first_delay_seconds: 2.0, longest_delay_seconds: 600.0 }
    }
}
