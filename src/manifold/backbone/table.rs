//! A backbone's links, and the pairs that an outage affects, as CSV.

use hashbrown::HashMap;

use super::result::BackboneResult;
use crate::formats::write::{Cell, Csv};
use crate::manifold::result::{MeasuredBetween, measured_members};

/// A table whose rows start with the ids of two places. They end with their labels, and with the ids of the members
/// that gave the row's measured delay.
struct PairTable<'a> {
    csv: Csv,
    places: HashMap<&'a str, u32>,
    result: &'a BackboneResult,
}

impl<'a> PairTable<'a> {
    fn new(result: &'a BackboneResult, numbers: &str) -> Self {
        let columns =
            format!("source target {numbers} source_label target_label measured_source measured_target");
        let places = result.places.iter().map(|place| place.id.as_str()).zip(0..).collect();
        Self { csv: Csv::new(columns.split(' ')), places, result }
    }

    /// `between` is `None` if the pair was not measured.
    fn add(&mut self, ids: [&str; 2], numbers: &[Option<f64>], between: Option<&MeasuredBetween>) {
        let places = ids.map(|id| &self.result.places[self.places[id] as usize]);
        let members = between.and_then(|between| measured_members(places, between));
        let mut cells = ids.map(Cell::Text).to_vec();
        cells.extend(numbers.iter().map(|number| Cell::Number(number.unwrap_or(f64::NAN))));
        cells.extend(places.map(|place| Cell::Text(place.name())));
        cells.extend([0, 1].map(|end| Cell::Text(members.as_ref().map_or("", |all| &all[end].id))));
        self.csv.row(cells);
    }
}

/// A row for each link of a result that [`BackboneResult::new`] made, the most harmful to lose first.
pub fn links_csv(result: &BackboneResult) -> String {
    const NUMBERS: &str =
        "rtt_ms load load_after curvature pairs_cut_off pairs_slowed mean_added_ms measured_ms";
    let mut table = PairTable::new(result, NUMBERS);
    for link in &result.links {
        let numbers = [
            Some(link.rtt_ms),
            Some(link.load),
            link.load_after,
            Some(link.curvature),
            Some(link.pairs_cut_off.into()),
            Some(link.pairs_slowed.into()),
            Some(link.mean_added_ms),
            link.measured_ms,
        ];
        table.add([&link.source, &link.target], &numbers, link.measured_ms.map(|_| &link.measured_between));
    }
    table.csv.finish()
}

/// As [`links_csv`], for each pair that the outage affects, the worst first. `after_ms` is empty where no route is left.
pub fn affected_csv(result: &BackboneResult) -> String {
    let mut table = PairTable::new(result, "before_ms after_ms");
    for pair in result.affected.iter().flatten() {
        let between = pair.measured.then_some(&pair.measured_between);
        table.add([&pair.source, &pair.target], &[Some(pair.before_ms), pair.after_ms], between);
    }
    table.csv.finish()
}
