//! What narrows a list of records.

use sqlx::{QueryBuilder, Sqlite};

pub type Query = QueryBuilder<Sqlite>;

/// Which part of a list is wanted. Lists are newest first.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// Only what is older than the item with this id.
    pub before: Option<&'a str>,
    pub limit: u32,
}

impl Window<'_> {
    /// Ends the query.
    pub(super) fn restrict(self, query: &mut Query) {
        require(query, [("id < ", self.before)]);
        query.push(" ORDER BY id DESC LIMIT ").push_bind(i64::from(self.limit));
    }
}

#[derive(Clone, Debug, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct SubjectFilter {
    /// Only those of the DICOM study with this UID.
    study: Option<String>,
    /// Only those of the DICOM series with this UID.
    series: Option<String>,
    /// Only those with this accession number.
    accession: Option<String>,
}

impl SubjectFilter {
    /// `ids` selects from a table with a column for each field.
    pub(super) fn restrict(&self, query: &mut Query, ids: &'static str) {
        let conditions = [("study = ", &self.study), ("series = ", &self.series), ("accession = ", &self.accession)];
        if conditions.iter().any(|(_, value)| value.is_some()) {
            query.push(" AND id IN (").push(ids).push(" WHERE TRUE");
            require(query, conditions.map(|(condition, value)| (condition, value.as_deref().map(str::trim))));
            query.push(")");
        }
    }
}

/// Adds each condition that has a value.
pub fn require<const COUNT: usize>(query: &mut Query, conditions: [(&'static str, Option<&str>); COUNT]) {
    for (condition, value) in conditions {
        if let Some(value) = value {
            query.push(" AND ").push(condition).push_bind(value);
        }
    }
}
