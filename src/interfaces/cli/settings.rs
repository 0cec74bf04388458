//! Applies the configuration file's `[settings]` as defaults for flags. Flags and environment variables take
//! precedence.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Command;

use super::Error;
use crate::service::config::Config;

/// Reads the file that the arguments name, and makes its settings the defaults of the commands that have them.
pub fn apply(mut program: Command, arguments: &[OsString]) -> Result<(Command, Config), Error> {
    let given = program.clone().ignore_errors(true).try_get_matches_from(arguments).ok();
    let file = given.as_ref().and_then(|given| given.subcommand()?.1.try_get_one::<PathBuf>("config").ok()?);
    let Some(file) = file.filter(|file| !file.as_os_str().is_empty()) else { return Ok((program, Config::default())) };
    let unusable = |cause: String| format!("cannot use {}: {cause}", file.display());
    let config = Config::read(file).map_err(|error| unusable(error.to_string()))?;
    for (name, value) in &config.settings {
        let name = match name.as_str() {
            "dicom_title" if config.settings.contains_key("dicom_ae_title") => {
                return Err(unusable("give `dicom_ae_title` or its alias `dicom_title`, not both".into()).into());
            }
            "dicom_title" => "dicom_ae_title",
            name => name,
        };
        let has_it =
            |command: &&Command| command.get_arguments().any(|flag| flag.get_id() == name && flag.get_env().is_some());
        let commands: Vec<String> =
            program.get_subcommands().filter(has_it).map(|found| found.get_name().into()).collect();
        let Some(values) = texts(value).filter(|_| !commands.is_empty() && name != "config") else {
            return Err(unusable(format!(
                "`{name}` under [settings] is not a flag of `serve` or `worker` with a value"
            ))
            .into());
        };
        for command in commands {
            program = program
                .mut_subcommand(command, |command| command.mut_arg(name, |flag| flag.default_values(values.clone())));
        }
    }
    Ok((program, config))
}

fn texts(value: &toml::Value) -> Option<Vec<String>> {
    Some(match value {
        toml::Value::String(text) => vec![text.clone()],
        toml::Value::Integer(number) => vec![number.to_string()],
        toml::Value::Float(number) => vec![number.to_string()],
        toml::Value::Boolean(flag) => vec![flag.to_string()],
        toml::Value::Array(values) => values.iter().map(texts).collect::<Option<Vec<_>>>()?.concat(),
        _ => return None,
    })
}
