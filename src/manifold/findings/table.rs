//! Results as CSV: their pairs, or their findings.

use std::collections::HashMap;

use super::{Change, DelayFindings, Named, Violation};
use crate::data::Place;
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use crate::manifold::{Manifold, SeriesFrame, measured_members};

/// The columns of a table of findings: the kind and up to three places, and then the numbers.
const PLACES: &str = "kind source source_label target target_label relay relay_label";
const NUMBERS: &str = "rtt_ms usual_ms explains residual_ms curvature great_circle_error_ms geodesic_error_ms \
    relayed_ms least_ms";

/// Takes a row of a table.
type AddRow<'a> = &'a mut dyn FnMut(&[Cell]);

/// One table for all snapshots, each with its time and name. With several, its first column is the time.
fn table<'a, T>(
    snapshots: impl ExactSizeIterator<Item = (Option<f64>, &'a String, T)>,
    columns: &str,
    rows: impl Fn(T, AddRow),
) -> String {
    let is_series = snapshots.len() > 1;
    let mut csv = Csv::new(is_series.then_some("time").into_iter().chain(columns.split(' ')));
    for (time, name, snapshot) in snapshots {
        let time = time.map_or_else(|| name.clone(), iso);
        let first = is_series.then_some(Cell::Text(&time));
        rows(snapshot, &mut |cells| csv.row(first.into_iter().chain(cells.iter().copied())));
    }
    csv.finish()
}

fn manifolds(frames: &[SeriesFrame]) -> impl ExactSizeIterator<Item = (Option<f64>, &String, &Manifold)> {
    frames.iter().map(|frame| (frame.time, &frame.name, &frame.manifold))
}

fn number(number: Option<f64>) -> Cell<'static> {
    Cell::Number(number.unwrap_or(f64::NAN))
}

/// A row for each pair of places, with the members that gave its RTT.
pub fn pairs_csv(frames: &[SeriesFrame]) -> String {
    const COLUMNS: &str =
        "source target rtt_ms great_circle_km geodesic predicted_ms measured_source measured_target";
    table(manifolds(frames), COLUMNS, |manifold, row| {
        let index: HashMap<&str, usize> = manifold.places.iter().map(|place| &*place.id).zip(0..).collect();
        for pair in &manifold.pairs {
            let [a, b, c, d] =
                [pair.rtt_ms, Some(pair.great_circle_km), Some(pair.geodesic), pair.predicted_ms].map(number);
            let places = [&pair.source, &pair.target].map(|id| &manifold.places[index[&**id]]);
            let members = pair.rtt_ms.and_then(|_| measured_members(places, &pair.measured_between));
            let [from, to] = [0, 1].map(|end| Cell::Text(members.as_ref().map_or("", |all| &all[end].id)));
            row(&[Cell::Text(&pair.source), Cell::Text(&pair.target), a, b, c, d, from, to]);
        }
    })
}

/// Writes findings as rows. The columns that do not apply to a kind are empty.
struct FindingRows<'a> {
    labels: &'a HashMap<&'a String, &'a String>,
    /// The names of the columns of numbers.
    numbers: &'a str,
    row: AddRow<'a>,
}

impl FindingRows<'_> {
    fn add(&mut self, kind: &str, ids: &[&String], numbers: &[(&str, Option<f64>)]) {
        let places = (0..3).flat_map(|index| {
            let id = ids.get(index).copied();
            [id, id.and_then(|id| self.labels.get(id).copied())]
                .map(|text| Cell::Text(text.map_or("", String::as_str)))
        });
        let value = |column| number(numbers.iter().find(|given| given.0 == column).and_then(|given| given.1));
        let cells = [Cell::Text(kind)].into_iter().chain(places).chain(self.numbers.split(' ').map(value));
        (self.row)(&cells.collect::<Vec<_>>());
    }

    fn changes(&mut self, changes: &[Change]) {
        for at in changes {
            let numbers = [
                ("rtt_ms", at.rtt_ms),
                ("usual_ms", Some(at.usual_ms)),
                ("explains", Some(at.explains.into())),
            ];
            self.add("change", &[&at.source, &at.target], &numbers);
        }
    }

    fn violations(&mut self, violations: &[Violation]) {
        for at in violations {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("relayed_ms", Some(at.relayed_ms))];
            self.add("violation", &[&at.source, &at.target, &at.relay], &numbers);
        }
    }
}

/// A row for each finding that needs no position, in the columns of [`findings_csv`] and one more.
pub fn delay_findings_csv(snapshots: &[DelayFindings], places: &[Place]) -> String {
    let (labels, numbers) =
        (&places.iter().map(|at| (&at.id, &at.label)).collect(), &format!("{NUMBERS} back_ms"));
    let snapshots = snapshots.iter().map(|found| (found.time, &found.name, found));
    table(snapshots, &format!("{PLACES} {numbers}"), |found, row| {
        let mut rows = FindingRows { labels, numbers, row };
        rows.changes(&found.changes);
        rows.violations(&found.violations);
        for at in &found.asymmetries {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("back_ms", Some(at.back_ms))];
            rows.add("asymmetry", &[&at.source, &at.target], &numbers);
        }
        for (kind, pairs) in [("slow_pair", &found.slow_pairs), ("fast_pair", &found.fast_pairs)] {
            pairs
                .iter()
                .for_each(|at| rows.add(kind, &[&at.source, &at.target], &[("rtt_ms", Some(at.rtt_ms))]));
        }
        for (kind, places) in [("slow_place", &found.slow_places), ("fast_place", &found.fast_places)] {
            places.iter().for_each(|at| rows.add(kind, &[&at.id], &[("rtt_ms", Some(at.rtt_ms))]));
        }
    })
}

/// A row for each finding of some manifolds.
pub fn findings_csv(frames: &[SeriesFrame]) -> String {
    table(manifolds(frames), &format!("{PLACES} {NUMBERS}"), |manifold, row| {
        let findings = &manifold.findings;
        let suspects =
            findings.mislocated.iter().flat_map(|place| place.tied_with.iter().chain([&place.witness]));
        let labels: HashMap<&String, &String> = (suspects.map(|Named { id, label }| (id, label)))
            .chain(manifold.dropped.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.mislocated.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.unlocated.iter().map(|place| (&place.id, &place.label)))
            .chain(manifold.places.iter().map(|place| (&place.id, &place.label)))
            .collect();
        let mut rows = FindingRows { labels: &labels, numbers: NUMBERS, row };
        rows.changes(&findings.changes);
        for at in &findings.bridges {
            let numbers = [
                ("rtt_ms", at.rtt_ms),
                ("residual_ms", at.threshold_ms),
                ("curvature", Some(at.curvature)),
                ("great_circle_error_ms", at.great_circle_error_ms),
                ("geodesic_error_ms", at.geodesic_error_ms),
            ];
            rows.add("bridge", &[&at.source, &at.target], &numbers);
        }
        for at in &findings.detours {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("residual_ms", Some(at.residual_ms))];
            rows.add("detour", &[&at.source, &at.target], &numbers);
        }
        rows.violations(&findings.violations);
        for at in &findings.mislocated {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("least_ms", Some(at.least_ms))];
            rows.add("mislocated", &[&at.id, &at.witness.id], &numbers);
            for tied in &at.tied_with {
                rows.add("suspect", &[&tied.id, &at.id], if *tied == at.witness { &numbers } else { &[] });
            }
        }
        for at in &findings.unlocated {
            rows.add("unlocated", &[&at.id], &[]);
        }
    })
}
