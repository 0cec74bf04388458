//! Pagination, ownership and DICOM filters for list queries.

use super::sql::Sql;

/// One page of a list. Lists are sorted newest first.
#[derive(Clone, Copy, Debug)]
pub struct PageRange<'a> {
    /// Only what is older than the item with this id.
    pub before: Option<&'a str>,
    pub limit: u32,
}

impl PageRange<'_> {
    /// Appends the cursor, `ORDER BY` and `LIMIT`, so it must be applied last.
    pub(super) fn restrict(self, query: Sql) -> Sql {
        query.and("id < ", self.before).then(" ORDER BY id DESC LIMIT ").value(i64::from(self.limit))
    }
}

/// Whose jobs and datasets somebody may see.
#[derive(Clone, Debug, PartialEq)]
pub enum Scope {
    All,
    Owners(Vec<String>),
}

impl Scope {
    pub fn covers(&self, owner: &str) -> bool {
        match self {
            Self::All => true,
            Self::Owners(owners) => owners.iter().any(|own| own == owner),
        }
    }

    pub(super) fn restrict(&self, query: Sql) -> Sql {
        match self {
            Self::All => query,
            Self::Owners(owners) => query.then(" AND owner IN ").list(owners),
        }
    }
}

#[derive(Clone, Debug, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct DicomFilter {
    /// Only those of the DICOM study with this UID.
    study: Option<String>,
    /// Only those of the DICOM series with this UID.
    series: Option<String>,
    /// Only those with this accession number.
    accession: Option<String>,
}

impl DicomFilter {
    /// `ids` selects from a table with a column for each field.
    pub(super) fn restrict(&self, query: Sql, ids: &'static str) -> Sql {
        let conditions = [("study = ", &self.study), ("series = ", &self.series), ("accession = ", &self.accession)];
        if conditions.iter().all(|(_, value)| value.is_none()) {
            return query;
        }
        let query = query.then(" AND id IN (").then(ids).then(" WHERE TRUE");
        conditions.iter().fold(query, |query, (test, value)| query.and(test, value.as_deref().map(str::trim))).then(")")
    }
}
