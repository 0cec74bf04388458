//! Whose scan an input is, in words for a person.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::dicom::instance_info::{ImageHeaders, SeriesIds};

/// Room for the three forms of a name, which may have 64 characters each.
const MAX_CHARACTERS: usize = 200;

/// Whose scan it is. Each field is null where the input does not say.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
pub struct ScanIdentity {
    /// The family name first. Forms of the name in other scripts follow in brackets.
    #[schema(required, example = "Doe, Jane")]
    pub patient_name: Option<String>,
    #[schema(required)]
    pub patient_id: Option<String>,
    #[schema(required, format = Date)]
    pub study_date: Option<String>,
    #[schema(required)]
    pub series_description: Option<String>,
    /// The name of the file, zip or folder. Null for a series that came from a PACS.
    #[schema(required)]
    pub file_name: Option<String>,
}

impl ScanIdentity {
    /// Of the volume that a job reads from a file, a folder or a zip, given its option `series`. Only headers are read.
    pub fn of(path: &Path, series: Option<&str>) -> Self {
        Self::with_series_ids(path, series).0
    }

    /// Also gives what [`super::series_ids`] would, without reading the headers twice.
    pub fn with_series_ids(path: &Path, series: Option<&str>) -> (Self, Vec<SeriesIds>) {
        let headers = ImageHeaders::read(path, series);
        let [name, id, date, description] = headers.identity_tags();
        let own_name = || Some(path.canonicalize().ok()?.file_name()?.to_owned());
        let file_name = path.file_name().map(ToOwned::to_owned).or_else(own_name).unwrap_or_default();
        let identity = Self {
            patient_name: readable(&person_name(&name)),
            patient_id: readable(&id),
            study_date: iso_date(&date),
            ..Self::from_names(Some(&file_name.to_string_lossy()), Some(&description))
        };
        (identity, headers.series_ids())
    }

    /// What is known of a scan before its headers are read.
    pub fn from_names(file_name: Option<&str>, series_description: Option<&str>) -> Self {
        Self {
            file_name: file_name.and_then(readable),
            series_description: series_description.and_then(readable),
            ..Self::default()
        }
    }

    /// Up to two lines: the patient, or else the file's name; then the study's date and the series.
    pub fn caption_lines(&self) -> Vec<String> {
        let line =
            |parts: [Option<String>; 2]| parts.into_iter().flatten().reduce(|one, other| format!("{one} · {other}"));
        let patient = line([self.patient_name.clone(), self.patient_id.as_ref().map(|id| format!("ID {id}"))]);
        let study = line([self.study_date.clone(), self.series_description.clone()]);
        patient.or_else(|| self.file_name.clone()).into_iter().chain(study).collect()
    }
}

/// Leaves out the values, so that none can reach a log.
impl fmt::Debug for ScanIdentity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ScanIdentity").finish_non_exhaustive()
    }
}

/// One line, without characters that XML forbids or that reorder the text around them. `None` if nothing is left.
fn readable(text: &str) -> Option<String> {
    let is_gap = |letter: char| {
        letter.is_whitespace()
            || letter.is_control()
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let line = text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => Some(format!("{}…", &line[..end])),
        None => Some(line).filter(|line| !line.is_empty()),
    }
}

/// From `family^given^middle^prefix^suffix`, which may be repeated after `=` in ideographic and phonetic form.
fn person_name(value: &str) -> String {
    let join = |parts: &[&str], separator: &str| {
        parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
    };
    let form = |(index, group): (usize, &str)| {
        let mut parts = group.split('^').map(str::trim);
        let [family, given, middle, prefix, suffix] = [(); 5].map(|()| parts.next().unwrap_or_default());
        let separator = if index == 0 { ", " } else { " " };
        readable(&join(&[family, &join(&[prefix, given, middle], " "), suffix], separator))
    };
    match &value.split('=').enumerate().filter_map(form).collect::<Vec<_>>()[..] {
        [] => String::new(),
        [only] => only.clone(),
        [first, others @ ..] => format!("{first} ({})", others.join(" / ")),
    }
}

/// Older scanners write dots between the parts of a date.
fn iso_date(value: &str) -> Option<String> {
    let digits = value.trim().replace(['.', '-'], "");
    let date = chrono::NaiveDate::parse_from_str(&digits, "%Y%m%d").ok().filter(|_| digits.len() == 8)?;
    Some(date.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_written_as_people_read_them() {
        for (value, name) in [
            ("Buc^Jérôme", "Buc, Jérôme"),
            ("Adams^John^Robert^Rev.^B.A.", "Adams, Rev. John Robert, B.A."),
            ("Anonymous^^^^", "Anonymous"),
            ("^Jane", "Jane"),
            ("Wang^XiaoDong=王^小東=", "Wang, XiaoDong (王 小東)"),
            ("Yamada^Tarou=山田^太郎=やまだ^たろう", "Yamada, Tarou (山田 太郎 / やまだ たろう)"),
            ("=山田^太郎", "山田 太郎"),
            ("^^=^", ""),
        ] {
            assert_eq!(person_name(value), name);
        }
    }

    #[test]
    fn text_becomes_one_short_line_and_a_date_must_be_one() {
        assert_eq!(readable(" a\0\r\n\u{1b}b\u{202e}c\u{85}\u{ffff}").as_deref(), Some("a b c"));
        assert_eq!(readable("\t\0"), None);
        assert_eq!(readable(&"é".repeat(500)), Some("é".repeat(MAX_CHARACTERS) + "…"));
        let dates = ["20240229", "2024.02.29", "20230229", "2024111", "00000000", ""].map(iso_date);
        assert_eq!(
            dates.each_ref().map(Option::as_deref),
            [Some("2024-02-29"), Some("2024-02-29"), None, None, None, None]
        );
    }

    #[test]
    fn a_caption_names_the_patient_or_else_the_file_and_debug_names_neither() {
        let mut identity = ScanIdentity::from_names(Some("head.zip"), Some("TOF"));
        assert_eq!(identity.caption_lines(), ["head.zip", "TOF"]);
        (identity.patient_name, identity.patient_id) = (Some("Doe, Jane".into()), Some("7".into()));
        identity.study_date = Some("2024-02-29".into());
        assert_eq!(identity.caption_lines(), ["Doe, Jane · ID 7", "2024-02-29 · TOF"]);
        assert_eq!(format!("{identity:?}"), "ScanIdentity { .. }");
    }
}
