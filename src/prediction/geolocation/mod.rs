//! Where a place really is, from its RTTs to places whose positions are known.
//!
//! Light in fibre confines the place to a disc around each landmark, and so to the discs' intersection, as in Gueye et
//! al., "Constraint-Based Geolocation of Internet Hosts", 2004. `consensus` sets aside the landmarks that contradict
//! the rest, `region` finds the few discs that bound the intersection, and `likelihood` picks a city in it.

mod consensus;
mod disc;
mod likelihood;
mod region;

use disc::Reach;
use likelihood::DelayLikelihood;
use region::AllowedRegion;

use crate::data::{Position, Sorting};
use crate::gazetteer::{Location, location_at};
use crate::geometry::earth::{great_circle_km, position_of, unit_vector};

/// A well-located place, and its least RTT to the place that is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    pub position: Position,
    pub rtt_ms: f64,
}

/// Where the RTTs to a place allow it to be, and where it most likely is.
#[derive(Clone, Debug, PartialEq)]
pub struct Whereabouts {
    /// The likeliest city in the region, if there is any.
    pub city: Option<Location>,
    /// The city's position, or else the likeliest point.
    pub position: Position,
    /// How far the region reaches from `position`.
    pub radius_km: f64,
    /// The centres and the radii in kilometres of the few discs whose intersection is the region. It holds `position`.
    pub discs: Vec<(Position, f64)>,
    /// How many landmarks contradict the rest.
    pub ignored: usize,
}

impl Whereabouts {
    fn new(city: Option<Location>, position: Position, region: &AllowedRegion, ignored: usize) -> Self {
        let discs = region.discs.iter().map(|disc| (disc.position, disc.radius_km)).collect();
        Self { city, position, radius_km: region.reach_km(position), discs, ignored }
    }

    /// How far a position is inside the region. Outside it is negative.
    pub fn slack_km(&self, at: Position) -> f64 {
        let slack_km = |&(centre, radius_km): &(Position, f64)| radius_km - great_circle_km(centre, at);
        self.discs.iter().map(slack_km).fold(f64::INFINITY, f64::min)
    }
}

/// Locates a place on the Earth, if any landmark has an RTT to it. The landmarks' order does not matter.
pub fn locate(landmarks: &[Landmark]) -> Option<Whereabouts> {
    let mut discs = discs(landmarks);
    let witness = consensus::deepest_point(&discs)?;
    let count = discs.len();
    discs.retain(|disc| disc.holds(witness));
    let (region, likelihood) = (AllowedRegion::of(&discs), DelayLikelihood::new(&discs));
    let city = likelihood.likeliest_town(&region).map(|town| town.location());
    let position = match &city {
        Some(city) => Position { x: city.longitude, y: city.latitude },
        None => position_of(likelihood.likeliest_point(&region, witness)),
    };
    Some(Whereabouts::new(city, position, &region, count - discs.len()))
}

/// Leaves a place at its stated position, if only a few long RTTs contradict that. Those are likelier to be wrong than
/// the position, which a wrong one's least RTTs would give away.
pub fn confirm(landmarks: &[Landmark], stated: Position) -> Option<Whereabouts> {
    /// So many of the least RTTs must allow it, or half of all, and all but one in so many of the others.
    const NEAREST: usize = 16;
    const ONE_IN: usize = 10;
    let (mut discs, point) = (discs(landmarks), unit_vector(stated));
    let count = discs.len();
    let is_allowed = discs.iter().take(NEAREST.min(count / 2)).all(|disc| disc.holds(point));
    discs.retain(|disc| disc.holds(point));
    let ignored = count - discs.len();
    (is_allowed && count >= ONE_IN * ignored.max(1))
        .then(|| Whereabouts::new(Some(location_at(stated)), stated, &AllowedRegion::of(&discs), ignored))
}

/// The landmarks' discs, the smallest first.
fn discs(landmarks: &[Landmark]) -> Vec<Reach> {
    let mut landmarks: Vec<&Landmark> = landmarks.iter().filter(|landmark| landmark.rtt_ms >= 0.0).collect();
    landmarks.order_by(|a, b| {
        let (p, q) = (a.position, b.position);
        a.rtt_ms.total_cmp(&b.rtt_ms).then_with(|| p.x.total_cmp(&q.x).then(p.y.total_cmp(&q.y)))
    });
    landmarks.iter().map(|own| Reach::new(own.position, own.rtt_ms)).collect()
}
