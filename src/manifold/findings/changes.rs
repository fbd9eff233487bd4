//! The pairs whose delay in one snapshot departs from what it was in others, traced to their causes.

use std::collections::HashMap;

use super::{Change, MAX_LISTED};
use crate::geometry::earth::round_trip_fibre_delay_ms;
use crate::manifold::Manifold;
use crate::manifold::network::{pair_order, quantile};
use crate::manifold::result::MeasuredBetween;

/// The baseline is the median of up to this many earlier snapshots: a day of hourly ones.
pub const BASELINE_SNAPSHOTS: usize = 24;
/// A change must be at least this many milliseconds.
const MIN_MS: f64 = 1.0;
/// A change must be at least this fraction of the baseline RTT.
const MIN_FRACTION: f64 = 0.1;
/// A change must be this many times the pair's median absolute deviation: four standard deviations of Gaussian
/// noise.
const MIN_DEVIATIONS: f64 = 6.0;

/// The delays of one snapshot, by the indices of the places that answered in it.
pub trait PairDelays {
    fn ids(&self) -> Vec<&str>;

    fn rtt_ms(&self, a: usize, b: usize) -> Option<f64>;

    /// The member of `a` and the member of `b` that gave their RTT, unless those are the places themselves.
    fn members(&self, a: usize, b: usize) -> MeasuredBetween;

    /// What a leg of a path counts as when nobody measured it.
    fn unmeasured_ms(&self, a: usize, b: usize) -> f64;
}

impl PairDelays for Manifold {
    fn ids(&self) -> Vec<&str> {
        self.places.iter().map(|place| place.id.as_str()).collect()
    }

    fn rtt_ms(&self, a: usize, b: usize) -> Option<f64> {
        self.pair(a, b)?.rtt_ms
    }

    fn members(&self, a: usize, b: usize) -> MeasuredBetween {
        let mut members = self.pair(a, b)?.measured_between.clone()?;
        if a > b {
            members.reverse();
        }
        Some(members)
    }

    /// It may be as fast as light.
    fn unmeasured_ms(&self, a: usize, b: usize) -> f64 {
        self.pair(a, b).map_or(0.0, |pair| round_trip_fibre_delay_ms(pair.great_circle_km))
    }
}

/// A changed pair, by its places' indices.
#[derive(Clone, Copy)]
struct Departure {
    ends: [usize; 2],
    now_ms: Option<f64>,
    baseline_ms: f64,
}

impl Departure {
    /// The size of the change times its relative size. Lost pairs come last, the shortest first.
    ///
    /// When a link is cut, no pair slows down by more than its two ends do, and every other pair that used it is
    /// longer. So the link ranks first.
    fn rank(&self) -> f64 {
        let baseline = self.baseline_ms;
        self.now_ms.map_or(-baseline, |now| (now - baseline) * (now - baseline) / now.max(baseline))
    }

    fn is_faster(&self) -> bool {
        self.now_ms.is_some_and(|now| now < self.baseline_ms)
    }
}

/// A frame, and the frames that it is compared with.
struct Comparison<'a, D> {
    now: &'a D,
    /// The ids of the places of `now`.
    ids: Vec<&'a str>,
    /// Each earlier frame, with its own index for each of the places of `now`.
    before: Vec<(&'a D, Vec<Option<usize>>)>,
}

impl<D: PairDelays> Comparison<'_, D> {
    fn earlier(&self, a: usize, b: usize) -> Vec<f64> {
        self.before.iter().filter_map(|(frame, own)| frame.rtt_ms(own[a]?, own[b]?)).collect()
    }

    fn departure(&self, a: usize, b: usize) -> Option<Departure> {
        let (mut earlier, now_ms) = (self.earlier(a, b), self.now.rtt_ms(a, b));
        let baseline_ms = quantile(&mut earlier, 0.5)?;
        let departs = now_ms.map_or(earlier.len() == self.before.len(), |ms| {
            let size = (ms - baseline_ms).abs();
            earlier.iter_mut().for_each(|ms| *ms = (*ms - baseline_ms).abs());
            size >= MIN_MS.max(MIN_FRACTION * baseline_ms)
                && quantile(&mut earlier, 0.5).is_some_and(|deviation| size >= MIN_DEVIATIONS * deviation)
        });
        departs.then_some(Departure { ends: [a, b], now_ms, baseline_ms })
    }

    /// Picks the pairs whose RTT, when it was the lower, matched that of a path through `cause`.
    fn runs_through(&self, cause: Departure) -> impl Fn(&Departure) -> bool + '_ {
        let when_faster = move |a: usize, b: usize| {
            let measured = if cause.is_faster() {
                self.now.rtt_ms(a, b)
            } else {
                quantile(&mut self.earlier(a, b), 0.5)
            };
            measured.unwrap_or_else(|| if a == b { 0.0 } else { self.now.unmeasured_ms(a, b) })
        };
        let [to_first, to_second] = cause
            .ends
            .map(|end| (0..self.ids.len()).map(|place| when_faster(end, place)).collect::<Vec<_>>());
        let lower_ms = |at: &Departure| at.now_ms.map_or(at.baseline_ms, |now| now.min(at.baseline_ms));
        move |other| {
            let via_cause = |[a, b]: [usize; 2]| to_first[a] + lower_ms(&cause) + to_second[b];
            let ([a, b], slack) = (other.ends, MIN_MS.max(MIN_FRACTION * lower_ms(other)));
            other.is_faster() == cause.is_faster()
                && [[a, b], [b, a]].into_iter().map(via_cause).any(|ms| ms <= lower_ms(other) + slack)
        }
    }
}

/// The top changes of a frame from the median of some others, and how many pairs changed in all.
pub fn changes<'a, D: PairDelays>(now: &'a D, before: impl Iterator<Item = &'a D>) -> (Vec<Change>, u32) {
    let ids = now.ids();
    let indexed = |frame: &'a D| {
        let own: HashMap<&str, usize> = frame.ids().into_iter().zip(0..).collect();
        (frame, ids.iter().map(|id| own.get(id).copied()).collect())
    };
    let (before, places) = (before.map(indexed).collect(), ids.len());
    let comparison = Comparison { now, ids, before };
    let pairs = (0..places).flat_map(|a| (a + 1..places).map(move |b| (a, b)));
    let mut left: Vec<Departure> = pairs.filter_map(|(a, b)| comparison.departure(a, b)).collect();
    let (mut listed, count) = (Vec::new(), left.len() as u32);
    let ids = |departure: &Departure| departure.ends.map(|end| comparison.ids[end]);
    let worse_first =
        |a: &Departure, b: &Departure| b.rank().total_cmp(&a.rank()).then_with(|| pair_order(ids(a), ids(b)));
    while listed.len() < MAX_LISTED
        && let Some(first) = (0..left.len()).min_by(|&a, &b| worse_first(&left[a], &left[b]))
    {
        let cause = left.remove(first);
        let runs_through = comparison.runs_through(cause);
        let explains = left.extract_if(.., |other| runs_through(other)).count() as u32;
        let [source, target] = ids(&cause).map(str::to_owned);
        listed.push(Change {
            source,
            target,
            rtt_ms: cause.now_ms,
            usual_ms: cause.baseline_ms,
            explains,
            measured_between: now.members(cause.ends[0], cause.ends[1]),
        });
    }
    (listed, count)
}
