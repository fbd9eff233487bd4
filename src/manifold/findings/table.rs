//! Results as CSV: their pairs, or their findings.

use std::collections::HashMap;

use super::Named;
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use crate::manifold::{Manifold, SeriesFrame};

/// The rows of one manifold, each given to a callback.
type Rows = fn(&Manifold, &mut dyn FnMut(&[Cell]));

/// One table for all frames. With several, its first column is the time.
fn table(frames: &[SeriesFrame], columns: &str, rows: Rows) -> String {
    let is_series = frames.len() > 1;
    let mut csv = Csv::new(is_series.then_some("time").into_iter().chain(columns.split(' ')));
    for frame in frames {
        let time = frame.time.map_or_else(|| frame.name.clone(), iso);
        let first = is_series.then_some(Cell::Text(&time));
        rows(&frame.manifold, &mut |cells| csv.row(first.into_iter().chain(cells.iter().copied())));
    }
    csv.finish()
}

fn number(number: Option<f64>) -> Cell<'static> {
    Cell::Number(number.unwrap_or(f64::NAN))
}

/// A row for each pair of places.
pub fn pairs_csv(frames: &[SeriesFrame]) -> String {
    table(frames, "source target rtt_ms great_circle_km geodesic predicted_ms", |manifold, row| {
        for pair in &manifold.pairs {
            let [a, b, c, d] =
                [pair.rtt_ms, Some(pair.great_circle_km), Some(pair.geodesic), pair.predicted_ms].map(number);
            row(&[Cell::Text(&pair.source), Cell::Text(&pair.target), a, b, c, d]);
        }
    })
}

/// A row for each finding. The columns that do not apply to its kind are empty.
pub fn findings_csv(frames: &[SeriesFrame]) -> String {
    const PLACES: &str = "kind source source_label target target_label relay relay_label";
    const NUMBERS: &str = "rtt_ms usual_ms explains residual_ms curvature great_circle_error_ms geodesic_error_ms \
        relayed_ms least_ms";
    table(frames, &format!("{PLACES} {NUMBERS}"), |manifold, row| {
        let findings = &manifold.findings;
        let suspects =
            findings.mislocated.iter().flat_map(|place| place.tied_with.iter().chain([&place.witness]));
        let labels: HashMap<&String, &String> = (suspects.map(|Named { id, label }| (id, label)))
            .chain(manifold.dropped.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.mislocated.iter().map(|place| (&place.id, &place.label)))
            .chain(findings.unlocated.iter().map(|place| (&place.id, &place.label)))
            .chain(manifold.places.iter().map(|place| (&place.id, &place.label)))
            .collect();
        let mut add = |kind: &str, ids: &[&String], numbers: &[(&str, Option<f64>)]| {
            let places = (0..3).flat_map(|index| {
                let id = ids.get(index).copied();
                [id, id.and_then(|id| labels.get(id).copied())]
                    .map(|text| Cell::Text(text.map_or("", String::as_str)))
            });
            let value =
                |column| number(numbers.iter().find(|given| given.0 == column).and_then(|given| given.1));
            row(&[Cell::Text(kind)]
                .into_iter()
                .chain(places)
                .chain(NUMBERS.split(' ').map(value))
                .collect::<Vec<_>>());
        };
        for at in &findings.changes {
            add(
                "change",
                &[&at.source, &at.target],
                &[
                    ("rtt_ms", at.rtt_ms),
                    ("usual_ms", Some(at.usual_ms)),
                    ("explains", Some(at.explains.into())),
                ],
            );
        }
        for at in &findings.bridges {
            let numbers = [
                ("rtt_ms", at.rtt_ms),
                ("residual_ms", at.threshold_ms),
                ("curvature", Some(at.curvature)),
                ("great_circle_error_ms", at.great_circle_error_ms),
                ("geodesic_error_ms", at.geodesic_error_ms),
            ];
            add("bridge", &[&at.source, &at.target], &numbers);
        }
        for at in &findings.detours {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("residual_ms", Some(at.residual_ms))];
            add("detour", &[&at.source, &at.target], &numbers);
        }
        for at in &findings.violations {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("relayed_ms", Some(at.relayed_ms))];
            add("violation", &[&at.source, &at.target, &at.relay], &numbers);
        }
        for at in &findings.mislocated {
            let numbers = [("rtt_ms", Some(at.rtt_ms)), ("least_ms", Some(at.least_ms))];
            add("mislocated", &[&at.id, &at.witness.id], &numbers);
            for tied in &at.tied_with {
                add("suspect", &[&tied.id, &at.id], if *tied == at.witness { &numbers } else { &[] });
            }
        }
        for at in &findings.unlocated {
            add("unlocated", &[&at.id], &[]);
        }
    })
}
