//! Access control: maps a credential to a caller, and a caller to rights and visible jobs.

mod provider;
mod signatures;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ring::rand::{SystemRandom, generate};

use crate::service::config::{Config, Right};
use crate::service::store::{Identity, Scope};
use crate::util::digest::sha256;
pub use provider::{Provider, SignIn, TokenError};

#[derive(Clone, Debug)]
pub struct Caller {
    /// `key:` or `user:` and a name. It owns what the caller makes, and is empty without access control.
    pub name: String,
    rights: Vec<Right>,
    groups: Vec<String>,
}

impl Caller {
    /// The caller of every request when access control is off.
    pub fn anyone() -> Self {
        Self { name: String::new(), rights: vec![Right::Admin], groups: Vec::new() }
    }

    /// `None` if the key is not configured, or for a user if there is no OIDC provider.
    pub fn of(identity: &Identity, config: &Config) -> Option<Self> {
        match identity {
            Identity::Key { sha256 } => {
                let key = config.keys.iter().find(|key| key.sha256.eq_ignore_ascii_case(sha256))?;
                Some(Self { name: format!("key:{}", key.name), rights: key.rights.clone(), groups: key.groups.clone() })
            }
            Identity::User { name, roles } => {
                let known = &config.oidc.as_ref()?.roles;
                let held = || roles.iter().filter_map(|role| known.get(role));
                Some(Self {
                    name: format!("user:{name}"),
                    rights: held().flat_map(|role| role.rights.clone()).collect(),
                    groups: held().flat_map(|role| role.groups.clone()).collect(),
                })
            }
        }
    }

    pub fn may(&self, right: Right) -> bool {
        self.rights.contains(&right) || self.rights.contains(&Right::Admin)
    }

    pub fn scope(&self) -> Scope {
        if self.may(Right::Admin) {
            return Scope::All;
        }
        Scope::Owners(self.groups.iter().map(|group| group_owner(group)).chain([self.name.clone()]).collect())
    }

    /// Restricted to the PACS group: a pull can read any study in the archive, and storing a series can replace its
    /// job.
    pub fn may_reach_pacs(&self, config: &Config) -> bool {
        self.scope().covers(&group_owner(&config.access.pacs_group))
    }
}

pub fn group_owner(group: &str) -> String {
    format!("group:{group}")
}

pub fn key_identity(key: &str) -> Identity {
    Identity::Key { sha256: sha256(key) }
}

/// 256 random bits, in characters that fit a header, a cookie and a URL.
pub fn secret() -> String {
    URL_SAFE_NO_PAD.encode(generate::<[u8; 32]>(&SystemRandom::new()).expect("the system gives random bytes").expose())
}
