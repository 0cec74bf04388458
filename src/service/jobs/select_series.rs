//! Selects the series to pull from a remote study.

use crate::pipeline::Failure;
use crate::service::config::{DicomWeb, Rule};
use crate::service::remote::RemoteError;
use crate::service::remote::qido::{self, Series};

const MAX_LISTED: usize = 50;

/// The UID of the series with this UID or number.
pub fn by_name(listed: &[Series], name: &str) -> Result<String, Failure> {
    let name = name.trim();
    let is_named =
        |series: &&Series| series.uid == name || series.number.is_some_and(|number| name.parse() == Ok(number));
    one_of(listed, &listed.iter().filter(is_named).collect::<Vec<_>>(), &format!("has the UID or number {name:?}"))
}

/// The series that would start a job if they were sent to us.
pub async fn by_rules<'a>(
    remote: &DicomWeb,
    study: &str,
    listed: &'a [Series],
    rules: &[Rule],
) -> Result<Vec<&'a Series>, RemoteError> {
    let mut chosen = Vec::new();
    for series in listed {
        let fits = |slices| rules.iter().any(|rule| rule.matches(&series.modality, &series.description, slices));
        // One instance may hold a whole volume, so too few of them rule nothing out.
        if fits(series.instances.unwrap_or(0))
            || fits(u64::MAX)
                && fits(qido::frames(remote, study, &series.uid).await?.into_iter().fold(0, u64::saturating_add))
        {
            chosen.push(series);
        }
    }
    Ok(chosen)
}

/// The UID of the one series that the rules have left.
pub fn only(listed: &[Series], chosen: &[&Series]) -> Result<String, Failure> {
    one_of(listed, chosen, "matches a rule of the configuration")
}

fn one_of(listed: &[Series], chosen: &[&Series], test: &str) -> Result<String, Failure> {
    const REMEDY: &str = "give the UID of one as the input's `series`";
    match chosen {
        [only] => Ok(only.uid.clone()),
        [] if listed.is_empty() => Err(Failure::refused(
            "unknown_study",
            "the remote lists no such study; check the UID, and the remote's `url`",
        )),
        [] => {
            let detail = format!("no series of the study {test}; it has {}; {REMEDY}", listing(listed.iter()));
            Err(Failure::refused("unknown_series", detail))
        }
        _ => {
            let detail = format!("more than one series {test}: {}; {REMEDY}", listing(chosen.iter().copied()));
            Err(Failure::refused("ambiguous_input", detail))
        }
    }
}

fn listing<'a>(all: impl ExactSizeIterator<Item = &'a Series>) -> String {
    let more = all.len().saturating_sub(MAX_LISTED);
    let mut names: Vec<_> = all.take(MAX_LISTED).map(describe).collect();
    names.extend((more > 0).then(|| format!("and {more} more")));
    names.join(", ")
}

fn describe(Series { uid, number, modality, description, instances }: &Series) -> String {
    let number = number.map_or(String::new(), |number| format!("number {number}, "));
    let instances = instances.map_or(String::new(), |count| format!(", instances: {count}"));
    format!("{uid} ({number}{modality} {description:?}{instances})")
}
