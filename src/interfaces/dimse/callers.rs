//! Who may call.

use std::net::IpAddr;
use std::str::FromStr;

use crate::service::config::Dimse;

/// A calling title, from one address or from any.
#[derive(Clone, Debug)]
pub struct Caller {
    title: String,
    address: Option<IpAddr>,
}

impl Caller {
    pub fn is(&self, title: &str, address: IpAddr) -> bool {
        // A socket that listens on IPv6 sees an IPv4 peer at a mapped address.
        self.title == title && self.address.is_none_or(|own| own.to_canonical() == address.to_canonical())
    }
}

impl FromStr for Caller {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (title, address) = text.rsplit_once('@').map_or((text, None), |(title, address)| (title, Some(address)));
        let address = address.map(|address| address.trim().trim_matches(['[', ']']).parse()).transpose();
        let address = address.map_err(|_| "after the @ comes an IP address, with no port")?;
        Ok(Self { title: Dimse::title(title)?, address })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caller_is_its_title_and_any_address_given() {
        let is =
            |caller: &str, title, address: &str| caller.parse::<Caller>().unwrap().is(title, address.parse().unwrap());
        assert!(is(" PACS", "PACS", "192.0.2.1") && !is("PACS", "pacs", "192.0.2.1"));
        assert!(is("PACS@192.0.2.1", "PACS", "::ffff:192.0.2.1") && !is("PACS@192.0.2.1", "PACS", "192.0.2.2"));
        assert!(is("A@B@[::1]", "A@B", "::1"));
        for wrong in ["", "@192.0.2.1", "PACS@pacs.example", "PACS@192.0.2.1:104"] {
            assert!(wrong.parse::<Caller>().is_err(), "{wrong}");
        }
    }
}
