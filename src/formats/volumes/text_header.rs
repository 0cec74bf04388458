//! The `name: value` lines that open NRRD and MetaImage files.

use std::collections::HashMap;
use std::io::{BufRead, Read};
use std::str::FromStr;

use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::source::Stream;
use crate::formats::limits::{MAX_HEADER_BYTES, MAX_HEADER_LINES, excessive_compression};

/// Names are matched without regard to case and spaces.
pub struct TextHeader {
    format: &'static str,
    fields: HashMap<String, String>,
}

impl TextHeader {
    /// Reads up to and including the line for which `is_last` holds, or to the end of the file.
    pub fn read(
        stream: &mut Stream,
        format: &'static str,
        separator: char,
        is_last: impl Fn(&str) -> bool,
    ) -> Result<Self, ReadError> {
        let mut fields = HashMap::new();
        let most = stream.max_text_bytes().min(MAX_HEADER_BYTES);
        let mut rest = stream.take(most);
        let (mut bytes, mut lines) = (Vec::new(), 0);
        while rest.read_until(b'\n', &mut bytes)? > 0 {
            let line = String::from_utf8_lossy(&bytes);
            let line = line.trim_start_matches('\u{feff}').trim();
            // In NRRD, `name:=value` is free metadata and no field.
            if let Some((name, value)) = line.split_once(separator).filter(|(_, value)| !value.starts_with('=')) {
                fields.insert(key(name), value.trim().to_owned());
            }
            lines += 1;
            if lines > MAX_HEADER_LINES {
                return Err(ReadError::TooLarge(format!("the {format} header has over {MAX_HEADER_LINES} lines")));
            }
            if is_last(line) {
                break;
            }
            bytes.clear();
        }
        if rest.limit() == 0 && most < MAX_HEADER_BYTES {
            return Err(excessive_compression(&format!("the {format} header")));
        } else if rest.limit() == 0 {
            return Err(ReadError::TooLarge(format!("the {format} header exceeds {} MiB", MAX_HEADER_BYTES >> 20)));
        }
        Ok(Self { format, fields })
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.fields.get(&key(name)).map(String::as_str)
    }

    /// In lower case, for comparing with keywords.
    pub fn word(&self, name: &str) -> Option<String> {
        self.get(name).map(str::to_lowercase)
    }

    /// All numbers of a field, whether or not they are grouped as `(x,y,z)`. NRRD's `none` is skipped.
    pub fn list<T: FromStr>(&self, name: &str) -> Result<Option<Vec<T>>, ReadError> {
        let Some(value) = self.get(name) else { return Ok(None) };
        let words = value.split([' ', '\t', '(', ')', ',']).filter(|word| !matches!(*word, "" | "none"));
        words.map(|word| word.parse().map_err(|_| self.invalid(name))).collect::<Result<_, _>>().map(Some)
    }

    pub fn numbers<T: FromStr, const N: usize>(&self, name: &str) -> Result<Option<[T; N]>, ReadError> {
        self.list(name)?.map(|list| list.try_into().map_err(|_| self.invalid(name))).transpose()
    }

    /// The error for a field that is absent or makes no sense.
    pub fn invalid(&self, name: &str) -> ReadError {
        let format = self.format;
        ReadError::Damaged(match self.get(name) {
            Some(value) => format!("the {format} header's {name:?} has the invalid value {:?}", excerpt(value)),
            None => format!("the {format} header is truncated or lacks the field {name:?}"),
        })
    }

    pub fn unsupported(&self, name: &str, remedy: &str) -> ReadError {
        let value = excerpt(self.get(name).unwrap_or_default());
        ReadError::Unsupported(format!("{} with the {name} {value:?} is not supported; {remedy}", self.format))
    }

    pub fn no_spacing(&self) -> ReadError {
        ReadError::Geometry(format!("the {} header gives no voxel spacing, and none is assumed; add it", self.format))
    }
}

fn key(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_lowercase()
}

/// Millimetres in a unit of length. An unknown unit, written as nothing or question marks, is the millimetre.
pub fn millimetres_in(unit: &str) -> Option<f64> {
    match unit.trim_matches(['"', '?']).replace("meter", "metre").trim_end_matches('s') {
        "" | "mm" | "millimetre" => Some(1.0),
        "m" | "metre" => Some(1000.0),
        "cm" | "centimetre" => Some(10.0),
        "um" | "µm" | "μm" | "micron" | "micrometre" => Some(0.001),
        _ => None,
    }
}
