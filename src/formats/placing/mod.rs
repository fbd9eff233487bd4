//! Completes delays once they are read: places them by name, checks them against physics, and labels bare ids.

mod labels;
mod matches;
mod physics;
mod recognise;

pub use labels::are_bare;
pub use matches::{AREA_COLUMNS, LEFT_OUT, MATCH_COLUMN, MatchStatus, NameMatch};
pub use recognise::{are_delays, are_left_to_place};

use super::warnings::WarningLog;
use super::{DelayOrigin, Provenance, ReadOptions};
use crate::data::plausibility::DelaySample;
use crate::data::{Coordinates, Latencies};

pub fn complete(
    data: &mut Latencies,
    mut origin: DelayOrigin,
    options: &ReadOptions,
    logs: &mut Vec<WarningLog>,
) -> Provenance {
    let mut matches = Vec::new();
    if data.coordinates == Coordinates::Geographic || data.places.iter().all(|place| place.position.is_none())
    {
        let (sample, mut log) = (DelaySample::new(data), WarningLog::new(&origin.file));
        if !options.skips_gazetteer {
            labels::name_bare_ids(&mut data.places);
        }
        if data.places.iter().any(|place| place.position.is_none()) || !options.places.is_empty() {
            matches = matches::place(data, &sample, options);
            matches::report(&matches, &mut log);
        }
        if data.places.iter().any(|place| place.position.is_some()) {
            data.coordinates = Coordinates::Geographic;
            let may_convert = origin.unit_ms.is_none() && !options.skips_gazetteer;
            physics::check(data, &sample, may_convert, &mut origin, &mut log);
        }
        logs.push(log);
    }
    Provenance { origin: Some(origin), matches }
}
