//! Keyset pagination by id, so that concurrent inserts and deletes do not shift the pages.

use axum::extract::Query;
use axum::http::Uri;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa::openapi::path::Parameter;

use super::Problem;
use crate::service::store::PageRange;

const DEFAULT_LIMIT: u32 = 50;
const MAX_LIMIT: u32 = 1000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// The most items on a page.
    #[param(minimum = 1, maximum = 1000, default = 50)]
    limit: Option<u32>,
    /// Only items older than the one with this id. `next` sets it.
    #[param(format = "uuid")]
    before: Option<String>,
}

impl Paging {
    /// Refuses parameters that are neither for paging nor filters: a misspelt filter must not list everything.
    pub fn read(uri: &Uri, filters: &[Parameter]) -> Result<Self, Problem> {
        let invalid = |detail: String| Problem::bad_request("invalid_query", detail);
        let known = [&Self::into_params(|| None), filters].concat();
        let Query(given) = Query::<Vec<(String, String)>>::try_from_uri(uri)?;
        if let Some((name, _)) = given.iter().find(|(name, _)| known.iter().all(|known| known.name != *name)) {
            return Err(invalid(format!("this list has no parameter `{name}`; /docs names those it has")));
        }
        let Query(Self { limit, before }) = Query::try_from_uri(uri)?;
        if limit.is_some_and(|limit| !(1..=MAX_LIMIT).contains(&limit)) {
            return Err(invalid(format!("`limit` is from 1 to {MAX_LIMIT}")));
        }
        let before = before.map(|id| uuid::Uuid::try_parse(&id)).transpose();
        let before = before.map_err(|_| invalid("`before` is an id; follow `next` to set it".to_owned()))?;
        Ok(Self { limit, before: before.map(|id| id.to_string()) })
    }

    /// One item more than a page, which shows whether another page follows.
    pub fn page_range(&self) -> PageRange<'_> {
        PageRange { before: self.before.as_deref(), limit: self.limit() + 1 }
    }

    /// Returns the page's items, and the URL of the next page.
    pub fn paginate<Record, Item: From<Record>>(
        &self,
        mut records: Vec<Record>,
        uri: &Uri,
        id: impl Fn(&Record) -> &str,
    ) -> (Vec<Item>, Option<String>) {
        let more = records.len() > self.limit() as usize;
        records.truncate(self.limit() as usize);
        let next = records.last().filter(|_| more).map(|last| {
            let pairs = uri.query().unwrap_or_default().split('&');
            let kept = pairs.filter(|pair| !pair.is_empty() && !pair.starts_with("before="));
            format!("{}?{}before={}", uri.path(), kept.flat_map(|pair| [pair, "&"]).collect::<String>(), id(last))
        });
        (records.into_iter().map(Item::from).collect(), next)
    }

    fn limit(&self) -> u32 {
        self.limit.unwrap_or(DEFAULT_LIMIT)
    }
}
