//! Results as CSV: their pairs, or their findings.

use std::collections::HashMap;

use super::{Change, DelayFindings, Extent, Named, SlowPairs};
use crate::data::Place;
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use crate::manifold::result::MeasuredBetween;
use crate::manifold::{Manifold, SeriesFrame, measured_members};

/// The first columns of a table of findings. A column of ids is followed by one of their labels.
const FIRST_COLUMNS: &str = "kind source source_label target target_label relay relay_label rtt_ms usual_ms \
    explains residual_ms curvature great_circle_error_ms geodesic_error_ms relayed_ms least_ms";
const SLOW_PAIR_COLUMNS: &str = "ratio at_fault at_fault_label pairs";
const BRIDGE_COLUMNS: &str = "robustness from_ms to_ms mean_curvature";
const MEMBER_COLUMNS: &str = "measured_source measured_target first_leg_source first_leg_target second_leg_source \
    second_leg_target";
const MEASURED: [&str; 2] = ["measured_source", "measured_target"];

/// Takes a row of a table.
type AddRow<'a> = &'a mut dyn FnMut(&[Cell]);

/// One table for all snapshots, each with its time and name. With several, its first column is the time.
fn table<T>(
    snapshots: impl ExactSizeIterator<Item = (Option<f64>, String, T)>,
    columns: &str,
    rows: impl Fn(T, AddRow),
) -> String {
    let is_series = snapshots.len() > 1;
    let mut csv = Csv::new(is_series.then_some("time").into_iter().chain(columns.split(' ')));
    for (time, name, snapshot) in snapshots {
        let time = time.map_or(name, iso);
        let first = is_series.then_some(Cell::Text(&time));
        rows(snapshot, &mut |cells| csv.row(first.into_iter().chain(cells.iter().copied())));
    }
    csv.finish()
}

fn manifolds(frames: &[SeriesFrame]) -> impl ExactSizeIterator<Item = (Option<f64>, String, &Manifold)> {
    frames.iter().map(|frame| (frame.time, frame.name.clone(), &frame.manifold))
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
    columns: &'a [&'a str],
    /// False for the clusters of a result that did not record which members gave each RTT.
    knows_members: bool,
    row: AddRow<'a>,
}

impl FindingRows<'_> {
    /// `ids` are the source and the target, or the first of them.
    fn add(&mut self, kind: &str, ids: &[&String], numbers: &[(&str, Option<f64>)]) {
        self.add_with(kind, ids, &[], numbers);
    }

    fn add_with(
        &mut self,
        kind: &str,
        ids: &[&String],
        places: &[(&str, Option<&String>)],
        numbers: &[(&str, Option<f64>)],
    ) {
        let ends = [("source", ids.first().copied()), ("target", ids.get(1).copied())];
        let id = |column: &str| ends.iter().chain(places).find(|given| given.0 == column)?.1;
        let cell = |&column: &&str| {
            let text = match column.strip_suffix("_label") {
                Some(of) => id(of).and_then(|id| self.labels.get(id).copied()),
                None => id(column),
            };
            let value = || number(numbers.iter().find(|given| given.0 == column).and_then(|given| given.1));
            text.map_or_else(value, |text| Cell::Text(text))
        };
        let cells: Vec<_> =
            [Cell::Text(kind)].into_iter().chain(self.columns[1..].iter().map(cell)).collect();
        (self.row)(&cells);
    }

    /// The cells of the two members that gave the RTT of two places, which may be those places.
    fn members<'b>(
        &self,
        columns: [&'b str; 2],
        places: [&'b String; 2],
        between: &'b MeasuredBetween,
    ) -> [(&'b str, Option<&'b String>); 2] {
        let ids = between.as_deref().map_or(places, <[_; 2]>::each_ref);
        [0, 1].map(|end| (columns[end], self.knows_members.then_some(ids[end])))
    }

    /// A row for two places, with the members that gave their RTT, if they have one. That is the first number.
    fn add_pair(
        &mut self,
        kind: &str,
        ids: [&String; 2],
        between: &MeasuredBetween,
        numbers: &[(&str, Option<f64>)],
    ) {
        let members = self.members(MEASURED, ids, between);
        self.add_with(kind, &ids, if numbers[0].1.is_some() { &members } else { &[] }, numbers);
    }

    fn changes(&mut self, changes: &[Change]) {
        for at in changes {
            let numbers = [
                ("rtt_ms", at.rtt_ms),
                ("usual_ms", Some(at.usual_ms)),
                ("explains", Some(at.explains.into())),
            ];
            self.add_pair("change", [&at.source, &at.target], &at.measured_between, &numbers);
        }
    }

    /// A row for each listed pair, and then one for each place at fault.
    fn slow_pairs(&mut self, kind: &str, found: &SlowPairs) {
        for at in &found.by_ms {
            let mut places = vec![("relay", at.relay.as_ref()), ("at_fault", at.at_fault.as_ref())];
            places.extend(self.members(MEASURED, [&at.source, &at.target], &at.measured_between));
            if let Some(relay) = &at.relay {
                let [first, second] =
                    [["first_leg_source", "first_leg_target"], ["second_leg_source", "second_leg_target"]];
                places.extend(self.members(first, [&at.source, relay], &at.first_leg_between));
                places.extend(self.members(second, [relay, &at.target], &at.second_leg_between));
            }
            let reference = match at.relay {
                Some(_) => ("relayed_ms", Some(at.reference_ms)),
                None => ("residual_ms", Some(at.rtt_ms - at.reference_ms)),
            };
            let numbers = [("rtt_ms", Some(at.rtt_ms)), reference, ("ratio", Some(at.ratio))];
            self.add_with(kind, &[&at.source, &at.target], &places, &numbers);
        }
        for at in &found.places {
            let numbers = [("pairs", Some(at.pairs.into())), ("ratio", Some(at.worst_ratio))];
            self.add(&format!("{kind}_place"), &[&at.id], &numbers);
        }
    }
}

/// A row for each finding that needs no position.
pub fn delay_findings_csv(
    snapshots: impl ExactSizeIterator<Item = DelayFindings>,
    places: &[Place],
) -> String {
    let labels = &places.iter().map(|at| (&at.id, &at.label)).collect();
    let header = format!("{FIRST_COLUMNS} back_ms {SLOW_PAIR_COLUMNS}");
    let columns: &Vec<_> = &header.split(' ').collect();
    table(snapshots.map(|found| (found.time, found.name.clone(), found)), &header, |found, row| {
        let mut rows = FindingRows { labels, columns, knows_members: true, row };
        rows.changes(&found.changes);
        rows.slow_pairs("violation", &found.clear_violations);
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

/// A row for each finding of some manifolds. The detours and the violations are all those above the margin, which are
/// found again from the pairs, one frame at a time.
pub fn findings_csv(frames: &[SeriesFrame]) -> String {
    let header = format!("{FIRST_COLUMNS} {SLOW_PAIR_COLUMNS} {BRIDGE_COLUMNS} {MEMBER_COLUMNS}");
    let columns: &Vec<_> = &header.split(' ').collect();
    table(manifolds(frames), &header, |manifold, row| {
        let findings = &manifold.findings;
        let suspects =
            findings.mislocated.iter().flat_map(|place| place.tied_with.iter().chain([&place.witness]));
        let labels: HashMap<&String, &String> = (suspects.map(|Named { id, label }| (id, label)))
            .chain(manifold.dropped.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.mislocated.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.unlocated.iter().map(|place| (&place.id, &place.label)))
            .chain(manifold.places.iter().map(|place| (&place.id, &place.label)))
            .collect();
        let knows_members =
            manifold.places.iter().all(|at| at.members.len() == 1 || !at.member_labels.is_empty());
        let mut rows = FindingRows { labels: &labels, columns, knows_members, row };
        rows.changes(&findings.changes);
        for at in &findings.bridges {
            let numbers = [
                ("rtt_ms", at.rtt_ms),
                ("residual_ms", at.threshold_ms),
                ("curvature", Some(at.curvature)),
                ("great_circle_error_ms", at.great_circle_error_ms),
                ("geodesic_error_ms", at.geodesic_error_ms),
                ("robustness", at.robustness),
                ("from_ms", at.from_ms),
                ("to_ms", at.to_ms),
                ("mean_curvature", at.mean_curvature),
            ];
            rows.add_pair("bridge", [&at.source, &at.target], &at.measured_between, &numbers);
        }
        rows.slow_pairs("detour", &SlowPairs::detours(manifold, Extent::All));
        rows.slow_pairs("violation", &SlowPairs::violations(manifold, Extent::All));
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
