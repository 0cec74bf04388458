//! The allowlist of calling AE titles.

use std::net::IpAddr;
use std::str::FromStr;

use crate::service::config::Dimse;

/// A calling AE title, optionally restricted to one IP address.
#[derive(Clone, Debug)]
pub struct CallingAe {
    ae_title: String,
    address: Option<IpAddr>,
}

impl CallingAe {
    pub fn matches(&self, ae_title: &str, address: IpAddr) -> bool {
        // A socket that listens on IPv6 sees an IPv4 peer at a mapped address.
        self.ae_title == ae_title && self.address.is_none_or(|allowed| allowed.to_canonical() == address.to_canonical())
    }
}

impl FromStr for CallingAe {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (ae_title, address) =
            text.rsplit_once('@').map_or((text, None), |(ae_title, address)| (ae_title, Some(address)));
        let address = address.map(|address| address.trim().trim_matches(['[', ']']).parse()).transpose();
        let address = address.map_err(|_| "after the @ comes an IP address, with no port")?;
        Ok(Self { ae_title: Dimse::parse_ae_title(ae_title)?, address })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caller_is_its_title_and_any_address_given() {
        let matches = |caller: &str, ae_title, address: &str| {
            caller.parse::<CallingAe>().unwrap().matches(ae_title, address.parse().unwrap())
        };
        assert!(matches(" PACS", "PACS", "192.0.2.1") && !matches("PACS", "pacs", "192.0.2.1"));
        assert!(
            matches("PACS@192.0.2.1", "PACS", "::ffff:192.0.2.1") && !matches("PACS@192.0.2.1", "PACS", "192.0.2.2")
        );
        assert!(matches("A@B@[::1]", "A@B", "::1"));
        for wrong in ["", "@192.0.2.1", "PACS@pacs.example", "PACS@192.0.2.1:104"] {
            assert!(wrong.parse::<CallingAe>().is_err(), "{wrong}");
        }
    }
}
