//! The findings that need only the delays, and no position.

use std::collections::VecDeque;

use serde::Serialize;

use super::changes::{BASELINE_SNAPSHOTS, PairDelays, changes};
use super::collect::{violations, worst};
use super::{Change, Extent, SlowPairs, Violation};
use crate::data::{Latencies, Snapshot, Sorting};
use crate::error::Result;
use crate::formats::natural_order;
use crate::manifold::network::{Link, check_snapshot, is_asymmetric, quantile, relays};
use crate::manifold::result::MeasuredBetween;

/// Relays and changes are sought among all pairs, and so only among as many places as a manifold takes.
const MAX_PLACES: usize = 2000;

/// What stands out in one snapshot's delays. Each list has the most extreme first, and equal items in order of their ids.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DelayFindings {
    /// The snapshot's name.
    pub name: String,
    /// The snapshot's time, in Unix seconds.
    pub time: Option<f64>,
    /// The pairs whose RTT departs most from its baseline.
    pub changes: Vec<Change>,
    /// How many pairs changed, listed or not.
    pub changed_pairs: u32,
    /// The triangle inequality violations that would gain most from a relay.
    pub violations: Vec<Violation>,
    /// How many pairs violate the triangle inequality, by however little, listed or not.
    pub violating_pairs: u32,
    /// The violations that are above the margin.
    pub clear_violations: SlowPairs,
    /// The pairs whose two directions differ most.
    pub asymmetries: Vec<Asymmetry>,
    /// How many pairs are asymmetric, listed or not.
    pub asymmetric_pairs: u32,
    pub slow_pairs: Vec<PairDelay>,
    pub fast_pairs: Vec<PairDelay>,
    pub slow_places: Vec<PlaceDelay>,
    pub fast_places: Vec<PlaceDelay>,
    /// Says what was not sought, if anything.
    pub omission: Option<String>,
}

/// A pair that is much slower in one direction.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Asymmetry {
    pub source: String,
    pub target: String,
    /// The least RTT that the source measured, which is the slower.
    pub rtt_ms: f64,
    /// The least RTT that the target measured.
    pub back_ms: f64,
}

/// A pair of places, with its least RTT.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PairDelay {
    pub source: String,
    pub target: String,
    pub rtt_ms: f64,
}

/// A place, with the median RTT of its pairs.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlaceDelay {
    pub id: String,
    pub rtt_ms: f64,
    /// How many places it was measured against.
    pub pairs: u32,
}

impl DelayFindings {
    /// The findings of one snapshot, counted from 0, or else of each. They are found one snapshot at a time.
    pub fn of(
        data: &Latencies,
        snapshot: Option<u32>,
        extent: Extent,
    ) -> Result<impl ExactSizeIterator<Item = Self>> {
        check_snapshot(snapshot.unwrap_or(0), data.snapshots.len())?;
        let wanted = snapshot.map_or(0..data.snapshots.len(), |one| one as usize..one as usize + 1);
        let baseline = &data.snapshots[wanted.start.saturating_sub(BASELINE_SNAPSHOTS)..wanted.start];
        let mut before: VecDeque<_> = baseline.iter().map(|snapshot| Pairs::new(data, snapshot)).collect();
        let of_next = move |snapshot: &Snapshot| {
            let now = Pairs::new(data, snapshot);
            let found =
                Self { name: snapshot.name.clone(), time: snapshot.time, ..now.findings(&before, extent) };
            before.push_back(now);
            before.drain(..before.len().saturating_sub(BASELINE_SNAPSHOTS));
            found
        };
        Ok(data.snapshots[wanted].iter().map(of_next))
    }
}

/// A snapshot's measured pairs.
struct Pairs<'a> {
    /// The places that have a delay, in order.
    ids: Vec<&'a str>,
    /// Each pair's two indices into `ids`, the lesser first, in order; and the least RTT from each end, or infinity.
    pairs: Vec<([u32; 2], [f64; 2])>,
}

impl<'a> Pairs<'a> {
    fn new(data: &'a Latencies, snapshot: &Snapshot) -> Self {
        let mut index = vec![None; data.places.len()];
        let ends = snapshot.measurements.iter().flat_map(|row| [row.source as usize, row.target as usize]);
        let mut measured: Vec<usize> = ends.filter(|&place| index[place].replace(0).is_none()).collect();
        measured.order_by(|&a, &b| natural_order(&data.places[a].id, &data.places[b].id));
        measured.iter().zip(0..).for_each(|(&place, own)| index[place] = Some(own));

        let mut pairs: Vec<([u32; 2], [f64; 2])> = (snapshot.measurements.iter())
            .filter_map(|row| {
                let (a, b) = (index[row.source as usize]?, index[row.target as usize]?);
                Some(if a < b {
                    ([a, b], [row.rtt_ms, f64::INFINITY])
                } else {
                    ([b, a], [f64::INFINITY, row.rtt_ms])
                })
            })
            .collect();
        pairs.sort_unstable_by_key(|pair| pair.0);
        pairs.dedup_by(|(ends, repeat), (kept_ends, kept)| {
            if ends == kept_ends {
                *kept = [0, 1].map(|from| kept[from].min(repeat[from]));
            }
            ends == kept_ends
        });
        Self { ids: measured.iter().map(|&place| data.places[place].id.as_str()).collect(), pairs }
    }

    fn ids_of(&self, ends: [u32; 2]) -> [&'a str; 2] {
        ends.map(|end| self.ids[end as usize])
    }

    /// Each pair, with the RTT of its faster direction.
    fn least(&self) -> impl Iterator<Item = ([u32; 2], f64)> {
        self.pairs.iter().map(|&(ends, [there, back])| (ends, there.min(back)))
    }

    fn findings(&self, before: &VecDeque<Self>, extent: Extent) -> DelayFindings {
        let ([slow_pairs, fast_pairs], [slow_places, fast_places]) =
            (self.extreme_pairs(), self.extreme_places());
        let mut found =
            DelayFindings { slow_pairs, fast_pairs, slow_places, fast_places, ..DelayFindings::default() };
        (found.asymmetries, found.asymmetric_pairs) = self.asymmetries();
        if self.ids.len() > MAX_PLACES {
            found.omission = Some(format!(
                "triangle inequality violations and changes are not sought among more than {MAX_PLACES} places"
            ));
            return found;
        }
        let links: Vec<Link> =
            self.least().map(|(ends, ms)| Link { ends, rtt_ms: Some(ms), curvature: None }).collect();
        let relays = relays(&self.ids, &links);
        (found.violations, found.violating_pairs) = violations(self, &links, &relays);
        found.clear_violations = SlowPairs::relayed(self, &links, &relays, extent);
        if !before.is_empty() {
            (found.changes, found.changed_pairs) = changes(self, before.iter());
        }
        found
    }

    /// The slowest, and the fastest.
    fn extreme_pairs(&self) -> [Vec<PairDelay>; 2] {
        [1.0, -1.0].map(|sign| {
            let scored =
                self.least().map(|(ends, ms)| (sign * ms, self.ids_of(ends), (self.ids_of(ends), ms)));
            worst(scored)
                .map(|([a, b], rtt_ms)| PairDelay { source: a.into(), target: b.into(), rtt_ms })
                .collect()
        })
    }

    /// The slowest, and the fastest.
    fn extreme_places(&self) -> [Vec<PlaceDelay>; 2] {
        let mut delays = vec![Vec::new(); self.ids.len()];
        self.least().for_each(|(ends, ms)| ends.iter().for_each(|&end| delays[end as usize].push(ms)));
        let medians: Vec<(&str, f64, u32)> = (self.ids.iter().zip(&mut delays))
            .filter_map(|(&id, own)| Some((id, quantile(own, 0.5)?, own.len() as u32)))
            .collect();
        [1.0, -1.0].map(|sign| {
            let scored = medians.iter().map(|&place @ (id, ms, _)| (sign * ms, [id; 2], place));
            worst(scored).map(|(id, rtt_ms, pairs)| PlaceDelay { id: id.into(), rtt_ms, pairs }).collect()
        })
    }

    /// The pairs whose directions differ most, and how many differ clearly.
    fn asymmetries(&self) -> (Vec<Asymmetry>, u32) {
        let asymmetric =
            self.pairs.iter().filter(|(_, ms)| ms.iter().all(|ms| ms.is_finite()) && is_asymmetric(*ms));
        let scored = asymmetric.clone().map(|&([a, b], [there, back])| {
            let (ends, slow, fast) = if there > back { ([a, b], there, back) } else { ([b, a], back, there) };
            (slow - fast, self.ids_of(ends), (self.ids_of(ends), slow, fast))
        });
        let listed = worst(scored).map(|([a, b], rtt_ms, back_ms)| Asymmetry {
            source: a.into(),
            target: b.into(),
            rtt_ms,
            back_ms,
        });
        (listed.collect(), asymmetric.count() as u32)
    }
}

impl PairDelays for Pairs<'_> {
    fn ids(&self) -> Vec<&str> {
        self.ids.clone()
    }

    fn rtt_ms(&self, a: usize, b: usize) -> Option<f64> {
        let ends = [a.min(b) as u32, a.max(b) as u32];
        let (_, [there, back]) = self.pairs[self.pairs.binary_search_by_key(&ends, |pair| pair.0).ok()?];
        Some(there.min(back))
    }

    /// Nothing is clustered.
    fn members(&self, _: usize, _: usize) -> MeasuredBetween {
        None
    }

    /// Nothing bounds it, so no path is taken to use it.
    fn unmeasured_ms(&self, _: usize, _: usize) -> f64 {
        f64::INFINITY
    }
}
