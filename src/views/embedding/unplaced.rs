//! What the panel says of delays that are laid out as a graph because they cannot be put on a map.

use serde::Serialize;

use crate::data::Dataset;
use crate::error::Result;
use crate::formats::write::places_csv;
use crate::manifold::findings::{DelayFindings, Extent, SlowPair, delay_findings_csv};
use crate::manifold::{Unplaced, is_bare_matrix};
use crate::views::export::Output;

/// Why some data has no map.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum UnplacedReport {
    /// `cause` is a clause, and `template` a table of the places as CSV, for the user to fill in.
    Delays { cause: String, template: String },
    /// A matrix without positions, whose numbers may or may not be delays.
    Matrix,
}

/// The findings that need no positions, with the names that they need.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DelayFindingsReport {
    findings: DelayFindings,
    /// The id and label of each place that has a label of its own.
    labels: Vec<(String, String)>,
}

pub fn report(dataset: &Dataset) -> Option<UnplacedReport> {
    if is_bare_matrix(dataset) {
        return Some(UnplacedReport::Matrix);
    }
    let unplaced = Unplaced::of(dataset)?;
    Some(UnplacedReport::Delays { cause: unplaced.cause(), template: places_csv(unplaced.data, &[]) })
}

pub fn findings(dataset: &Dataset, snapshot: u32) -> Option<DelayFindingsReport> {
    let Unplaced { data } = Unplaced::of(dataset)?;
    let labelled = data.places.iter().filter(|place| place.label != place.id);
    Some(DelayFindingsReport {
        findings: DelayFindings::of(data, Some(snapshot), Extent::Worst).ok()?.next()?,
        labels: labelled.map(|place| (place.id.clone(), place.label.clone())).collect(),
    })
}

/// The worst of a snapshot's clear violations that are put down to a place or, without one, to none.
pub fn slow_pairs(dataset: &Dataset, snapshot: u32, place: Option<&str>, by_ratio: bool) -> Vec<SlowPair> {
    let found = Unplaced::of(dataset)
        .and_then(|Unplaced { data }| DelayFindings::of(data, Some(snapshot), Extent::All).ok()?.next());
    found.map_or_else(Vec::new, |found| found.clear_violations.group(place, by_ratio))
}

/// The findings of every snapshot. Data that has a map has its findings in the manifold view.
pub fn findings_csv(dataset: &Dataset) -> Result<String> {
    let Unplaced { data } = Unplaced::of(dataset).ok_or_else(|| Output::FindingsCsv.refusal())?;
    Ok(delay_findings_csv(DelayFindings::of(data, None, Extent::All)?, &data.places))
}
