//! A backbone's links, and the pairs that an outage affects, as CSV.

use hashbrown::HashMap;

use super::result::BackboneResult;
use crate::formats::write::{Cell, Csv};

/// A table whose rows start with the ids of two places, and end with their labels.
struct PairTable<'a> {
    csv: Csv,
    places: HashMap<&'a str, u32>,
    result: &'a BackboneResult,
}

impl<'a> PairTable<'a> {
    fn new(result: &'a BackboneResult, numbers: &str) -> Self {
        let columns = format!("source target {numbers} source_label target_label");
        let places = result.places.iter().map(|place| place.id.as_str()).zip(0..).collect();
        Self { csv: Csv::new(columns.split(' ')), places, result }
    }

    fn add(&mut self, ids: [&str; 2], numbers: &[Option<f64>]) {
        let label = |id| self.places.get(id).map_or("", |&at| &self.result.places[at as usize].label);
        let mut cells = ids.map(Cell::Text).to_vec();
        cells.extend(numbers.iter().map(|number| Cell::Number(number.unwrap_or(f64::NAN))));
        cells.extend(ids.map(label).map(Cell::Text));
        self.csv.row(cells);
    }
}

/// A row for each link, the most harmful to lose first.
pub fn links_csv(result: &BackboneResult) -> String {
    let mut table =
        PairTable::new(result, "rtt_ms load load_after curvature pairs_cut_off pairs_slowed mean_added_ms");
    for link in &result.links {
        let numbers = [
            Some(link.rtt_ms),
            Some(link.load),
            link.load_after,
            Some(link.curvature),
            Some(link.pairs_cut_off.into()),
            Some(link.pairs_slowed.into()),
            Some(link.mean_added_ms),
        ];
        table.add([&link.source, &link.target], &numbers);
    }
    table.csv.finish()
}

/// A row for each pair that the outage affects, the worst first. `after_ms` is empty where no route is left.
pub fn affected_csv(result: &BackboneResult) -> String {
    let mut table = PairTable::new(result, "before_ms after_ms");
    for pair in result.affected.iter().flatten() {
        table.add([&pair.source, &pair.target], &[Some(pair.before_ms), pair.after_ms]);
    }
    table.csv.finish()
}
