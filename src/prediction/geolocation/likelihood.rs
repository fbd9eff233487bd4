//! How well a position explains the RTTs of the nearest landmarks.
//!
//! A direct route takes the time of light in fibre times a stretch, plus an access delay. What counts is the
//! logarithm of each RTT over that. A longer RTT is a detour, and common. A shorter one is rare, but its tail is
//! heavy, since the landmark may be a little misplaced. The constants were fitted by locating each place of Europe
//! and of WonderNetwork from the others.

use std::f64::consts::TAU;

use glam::DVec3;

use super::disc::Reach;
use super::region::AllowedRegion;
use crate::gazetteer::{Town, towns};
use crate::geometry::direction;
use crate::geometry::earth::{RADIUS_KM, position_of, round_trip_fibre_delay_ms};

/// More landmarks than these nearest ones add next to nothing.
const MAX_LANDMARKS: usize = 16;
/// A region may hold every town. Only so many of the most prominent are weighed.
const MAX_TOWNS: usize = 600;
/// Even a direct route is half as long again as the great circle.
const STRETCH: f64 = 1.5;
/// The access delay of a well-connected place.
const ACCESS_MS: f64 = 1.0;
/// A place that is not well connected spends this fraction of its least RTT on access too. The likelier case counts.
const SLOW_ACCESS: f64 = 0.3;
/// Added to both sides of a ratio of RTTs, so that a millisecond within a city is no great error.
const JITTER_MS: f64 = 2.0;
/// The scale of the Cauchy tail for an RTT that is shorter than a direct route's. That of a detour's normal tail is 1.
const SHORTCUT_SCALE: f64 = 0.05;
/// A landmark's weight falls with this power of its RTT.
const WEIGHT_EXPONENT: f64 = 1.5;
/// The prior is this power of a town's population, with the bonuses of its prominence.
const PRIOR_EXPONENT: f64 = 0.25;
/// Longer RTTs say nothing more, and this keeps their ratios finite.
const MAX_RTT_MS: f64 = 1e4;

/// One of the nearest landmarks.
struct Term {
    centre: DVec3,
    rtt_ms: f64,
    weight: f64,
}

/// The likelihood of a place's RTTs, as a function of its position.
pub struct DelayLikelihood(Vec<Term>);

impl DelayLikelihood {
    /// There is at least one disc, and they are in the order of their RTTs.
    pub fn new(discs: &[Reach]) -> Self {
        let rtt_ms = |disc: &Reach| disc.rtt_ms.min(MAX_RTT_MS);
        let term = |disc: &Reach| Term {
            centre: disc.centre,
            rtt_ms: rtt_ms(disc),
            weight: libm::pow((rtt_ms(&discs[0]) + JITTER_MS) / (rtt_ms(disc) + JITTER_MS), WEIGHT_EXPONENT),
        };
        Self(discs.iter().take(MAX_LANDMARKS).map(term).collect())
    }

    /// The negative logarithm of the likelihood, up to a constant. It is never below 0.
    fn surprise(&self, point: DVec3) -> f64 {
        let mut cases = [(ACCESS_MS, 0.0), (ACCESS_MS + SLOW_ACCESS * self.0[0].rtt_ms, 0.0)];
        for term in &self.0 {
            let km = 2.0 * RADIUS_KM * libm::asin((term.centre.distance(point) / 2.0).min(1.0));
            for (access_ms, surprise) in &mut cases {
                let direct_ms = STRETCH * round_trip_fibre_delay_ms(km) + *access_ms;
                let error = libm::log((term.rtt_ms + JITTER_MS) / (direct_ms + JITTER_MS));
                let cost = if error > 0.0 {
                    error * error
                } else {
                    libm::log(1.0 + (error / SHORTCUT_SCALE).powi(2))
                };
                *surprise += term.weight * cost;
            }
        }
        cases[0].1.min(cases[1].1)
    }

    /// The town in a region that has the greatest posterior.
    pub fn likeliest_town(&self, region: &AllowedRegion) -> Option<&'static Town> {
        let mut best = (f64::NEG_INFINITY, None);
        for town in towns().iter().filter(|town| region.holds(town.point)).take(MAX_TOWNS) {
            let prior = PRIOR_EXPONENT * town.prominence;
            if prior <= best.0 {
                break;
            }
            let posterior = prior - self.surprise(town.point);
            if posterior > best.0 {
                best = (posterior, Some(town));
            }
        }
        best.1
    }

    /// Climbs from a point of a region by compass search, and stays in it.
    pub fn likeliest_point(&self, region: &AllowedRegion, start: DVec3) -> DVec3 {
        const ROUNDS: u32 = 30;
        const HEADINGS: u32 = 8;
        /// Each round turns the compass by the golden angle, so that some heading follows a thin region.
        const TURN: f64 = 2.399_963;
        /// The step shrinks by this after a round without gain.
        const SHRINKING: f64 = 0.7;
        let mut best = (self.surprise(start), start);
        let mut step = region.reach_km(position_of(start)) / RADIUS_KM / 2.0;
        for round in 0..ROUNDS {
            let (before, (first, second)) = (best, best.1.any_orthonormal_pair());
            for heading in 0..HEADINGS {
                let angle = TURN * f64::from(round) + TAU * f64::from(heading) / f64::from(HEADINGS);
                let way = step * direction(angle);
                let point = (before.1 + first * way.x + second * way.y).normalize();
                let surprise = self.surprise(point);
                if surprise < best.0 && region.holds(point) {
                    best = (surprise, point);
                }
            }
            step *= if best.0 < before.0 { 1.0 } else { SHRINKING };
        }
        best.1
    }
}
