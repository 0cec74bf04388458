//! `angiomap key`

use std::io::Write;

use serde_json::json;

use super::Error;
use crate::service::access::secret;
use crate::service::config::Right;
use crate::util::digest::sha256;

#[derive(clap::Args)]
pub struct Key {
    /// Whom the key is for; it owns their jobs and names them in the audit log
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    name: String,
    /// What the key allows
    #[arg(long, value_enum, value_delimiter = ',', default_value = "read,write", ignore_case = true)]
    rights: Vec<Right>,
    /// The groups whose jobs it sees too
    #[arg(long, value_name = "GROUP,…", value_delimiter = ',')]
    groups: Vec<String>,
}

impl Key {
    /// The entry goes to standard output, to be appended to the configuration, and the key only to the terminal.
    pub fn run(self) -> Result<(), Error> {
        let key = format!("angiomap_{}", secret());
        // These values are written alike in JSON and TOML.
        let [name, digest, rights, groups] =
            [json!(self.name), json!(sha256(&key)), json!(self.rights), json!(self.groups)];
        writeln!(
            std::io::stdout(),
            "\n[[keys]]\nname = {name}\nsha256 = {digest}\nrights = {rights}\ngroups = {groups}"
        )?;
        super::terminal::print_stderr(&format!("The key, which is not stored and is shown only now: {key}"));
        Ok(())
    }
}
