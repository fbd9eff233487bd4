//! Seeks by their delays the places whose position is wrong or missing.

use super::geolocation::{Landmark, Whereabouts, confirm, locate};
use crate::data::Position;
use crate::formats::{MatchStatus, NameMatch};
use crate::gazetteer::city_alone;
use crate::manifold::SiteDelays;
use crate::numeric::format::rounded;

/// A place without a position is given one only by its delays to at least so many others.
const MIN_LANDMARKS: usize = 3;

/// Where the delays of a place put it.
pub struct Relocation {
    /// The index of the place.
    pub place: u32,
    /// Where the data has it.
    pub stated: Option<Position>,
    /// `None` in the plane, and at a speed other than that of light in fibre.
    pub whereabouts: Option<Whereabouts>,
}

impl Relocation {
    /// Where its delays put it, if that is known and is not where the data has it.
    pub fn moved_to(&self) -> Option<Position> {
        self.whereabouts.as_ref().map(|found| found.position).filter(|&at| Some(at) != self.stated)
    }

    /// As in `Plano is likeliest in Dallas (within 126 km)`.
    pub fn describe(&self, name: String) -> String {
        let Some(Whereabouts { city: Some(city), radius_km, .. }) = &self.whereabouts else { return name };
        if self.moved_to().is_none() {
            return format!("{name} stays, as only a few long delays contradict it");
        }
        format!("{name} is likeliest in {} (within {} km)", city_alone(&city.name), rounded(*radius_km, 2))
    }
}

/// The whereabouts of each place that is mislocated or has no position, where they can be found. The `matches` say
/// which places the user has left out. Places without a position are not sought if they outnumber the others.
pub fn seek(delays: &SiteDelays, matches: &[NameMatch]) -> Vec<Option<Whereabouts>> {
    let SiteDelays { places, pairs, mislocated, metric, .. } = delays;
    let mut known: Vec<_> = places.iter().map(|place| place.position).collect();
    mislocated.iter().for_each(|&suspect| known[suspect] = None);
    let mut landmarks: Vec<Vec<Landmark>> = places.iter().map(|_| Vec::new()).collect();
    for &([a, b], rtt_ms) in pairs.iter().filter(|_| metric.is_on_earth() && metric.speed.is_none()) {
        for (sought, other) in [(a as usize, b as usize), (b as usize, a as usize)] {
            if let (None, Some(position)) = (known[sought], known[other]) {
                landmarks[sought].push(Landmark { position, rtt_ms });
            }
        }
    }
    let unplaced =
        places.iter().zip(&landmarks).filter(|(place, own)| place.position.is_none() && !own.is_empty());
    let are_few = unplaced.count() <= known.iter().flatten().count();
    let is_left_out =
        |id: &String| matches.iter().any(|own| own.id == *id && own.status == MatchStatus::Corrected);
    let sought = places.iter().zip(&landmarks).map(|(place, own)| {
        let is_sought =
            place.position.is_some() || (are_few && own.len() >= MIN_LANDMARKS && !is_left_out(&place.id));
        let confirmed = place.position.and_then(|stated| confirm(own, stated));
        confirmed.or_else(|| is_sought.then(|| locate(own)).flatten())
    });
    sought.collect()
}
