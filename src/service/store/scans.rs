//! Whose scan each job is: recording it, and searching by it.

use super::sql::{Sql, json, sql};
use super::{DatasetRecord, JobRecord, PageRange, Store, StoreError, Transaction};
use crate::formats::ScanIdentity;

/// A shorter word, such as a patient's ID, would be part of many jobs' ids by chance.
const MIN_ID_CHARACTERS: usize = 8;

/// Words that must each be part of a job's id or of its scan's identity.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub text: &'a str,
    /// If false, only ids are searched.
    pub in_identity: bool,
}

impl Search<'_> {
    pub(super) fn restrict(self, mut query: Sql) -> Sql {
        // Names are also typed as `Doe,Jane`, and as DICOM writes them.
        let is_gap = |letter: char| letter.is_whitespace() || matches!(letter, ',' | '^');
        for word in without_case(self.text).split(is_gap).filter(|word| !word.is_empty()) {
            let pattern = format!("%{}%", word.replace('!', "!!").replace('%', "!%").replace('_', "!_"));
            let columns = [(" OR scan_words", self.in_identity), (" OR id", word.len() >= MIN_ID_CHARACTERS)];
            query = query.then(" AND (FALSE");
            for (column, _) in columns.into_iter().filter(|&(_, is_searched)| is_searched) {
                query = query.then(column).then(" LIKE ").value(&pattern).then(" ESCAPE '!'");
            }
            query = query.then(")");
        }
        query
    }
}

/// Done here because the two databases differ beyond ASCII. The way through upper case makes `ß` equal `ss`, and `ı`
/// equal `i`; the dot that `İ` leaves is dropped.
fn without_case(text: &str) -> String {
    let letters = text.chars().flat_map(char::to_lowercase).flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    letters.filter(|&letter| letter != '\u{307}').collect()
}

/// The date is there both as it is shown and as DICOM writes it.
fn words(scan: &ScanIdentity) -> String {
    let ScanIdentity { patient_name, patient_id, study_date, series_description, file_name } = scan;
    let digits = study_date.as_ref().map(|date| date.replace('-', ""));
    let fields = [patient_name, patient_id, study_date, &digits, series_description, file_name];
    without_case(&fields.into_iter().flatten().map(String::as_str).collect::<Vec<_>>().join(" "))
}

fn update(job: &str, scan: &ScanIdentity) -> Sql {
    sql("UPDATE job_records SET scan = $2, scan_words = $3 WHERE id = $1").bind(job).bind(json(scan)).bind(words(scan))
}

impl DatasetRecord {
    /// What is known without reading the files: the name of the only one, of the folder of all, or else of the first.
    pub fn identity(&self) -> ScanIdentity {
        if let Some(received) = &self.received {
            return ScanIdentity::from_names(None, Some(&received.description));
        }
        let first = self.files.first().map_or("", |file| &file.name);
        let holds_all = |folder: &&str| {
            self.files.iter().all(|file| file.name.split_once('/').is_some_and(|(own, _)| own == *folder))
        };
        let folder = first.split('/').next().filter(|_| self.files.len() > 1).filter(holds_all);
        ScanIdentity::from_names(folder.or(first.rsplit('/').next()), None)
    }
}

impl JobRecord {
    pub async fn record_scan(transaction: &mut Transaction, id: &str, scan: &ScanIdentity) -> Result<(), StoreError> {
        transaction.run(update(id, scan)).await.map(drop)
    }
}

impl Store {
    /// The jobs of earlier releases, which did not record whose scan it is.
    pub async fn unnamed_jobs(&self, page_range: PageRange<'_>) -> Result<Vec<JobRecord>, StoreError> {
        self.database.read(page_range.restrict(sql("SELECT * FROM job_records WHERE scan_words IS NULL"))).await
    }

    /// Records the scans of such jobs by their ids, except where a worker has read the scan meanwhile.
    pub async fn name_jobs(&self, scans: &[(&str, ScanIdentity)]) -> Result<(), StoreError> {
        let mut transaction = self.begin().await?;
        for (job, scan) in scans {
            transaction.run(update(job, scan).then(" AND scan_words IS NULL")).await?;
        }
        transaction.commit().await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::service::store::datasets::DatasetFile;

    #[test]
    fn letter_case_is_ignored_in_every_script() {
        for (one, other) in [("JÉRÔME", "Jérôme"), ("STRAUSS", "Strauß"), ("ΟΔΟΣ", "οδος"), ("İŞIK", "işık")]
        {
            assert_eq!(without_case(one), without_case(other));
        }
    }

    #[test]
    fn a_dataset_is_named_after_its_file_or_folder() {
        for (files, expected) in [
            (&["scans/head.nii"][..], "head.nii"),
            (&["study/a/1.dcm", "study/b/1.dcm"], "study"),
            (&["head.mhd", "head.raw"], "head.mhd"),
            (&["a/1.dcm", "b/2.dcm"], "1.dcm"),
        ] {
            let file = |name: &&str| DatasetFile { name: name.to_string(), size: 0, sha256: String::new() };
            let files = files.iter().map(file).collect();
            let dataset =
                DatasetRecord { id: String::new(), owner: String::new(), created_at: 0, files, received: None };
            assert_eq!(dataset.identity().file_name.as_deref(), Some(expected));
        }
    }
}
