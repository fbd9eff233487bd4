//! The detours and the triangle inequality violations that are beyond noise, ranked and traced to their places.

use super::changes::PairDelays;
use super::collect::{members, worst};
use super::faults::cover;
use super::{Fault, SlowPair, SlowPairs};
use crate::data::Sorting;
use crate::manifold::Manifold;
use crate::manifold::network::{Link, Relay, pair_order, quantile, reference_rtt_ms, relays};

/// A pair must lose this many milliseconds: the round trip across the widest default cluster.
const MARGIN_MS: f64 = 2.0;
/// A relay must save this fraction of the RTT, which is several times the noise of a least RTT.
const VIOLATION_MARGIN: f64 = 0.1;
/// A detour takes this many times what is typical for its distance. Light is no yardstick, since nearly every pair
/// takes half as long again as light does.
const DETOUR_FACTOR: f64 = 1.5;
/// The least divisor of a ratio, for places that coincide: a microsecond.
const MIN_DIVISOR_MS: f64 = 0.001;

/// How many pairs [`SlowPairs::by_ms`] lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Worst,
    All,
}

/// A slow pair, by its places' indices.
struct Slow {
    ends: [u32; 2],
    rtt_ms: f64,
    reference_ms: f64,
    relay: Option<u32>,
    at_fault: Option<u32>,
}

impl Slow {
    fn excess_ms(&self) -> f64 {
        self.rtt_ms - self.reference_ms
    }

    fn ratio(&self) -> f64 {
        (self.rtt_ms / self.reference_ms.max(MIN_DIVISOR_MS)).min(f64::MAX)
    }
}

/// The measured pairs of a manifold, which may have been read from a file, and their RTTs at the reference speed.
fn measured_links(manifold: &Manifold) -> (Vec<Link>, Vec<f64>) {
    let places = manifold.places.len();
    // An edited result with few pairs and very many places must not cost the square of those.
    let places =
        if manifold.pairs.len() as u64 * 2 + places as u64 == (places as u64).pow(2) { places } else { 0 };
    let link = |(a, b): (usize, usize)| {
        let pair = manifold.pair(a, b).filter(|pair| pair.rtt_ms.is_some())?;
        let link = Link { ends: [a as u32, b as u32], rtt_ms: pair.rtt_ms, curvature: None };
        Some((link, reference_rtt_ms(manifold.settings.speed, pair.great_circle_km)))
    };
    (0..places).flat_map(|a| (a + 1..places).map(move |b| (a, b))).filter_map(link).unzip()
}

impl SlowPairs {
    /// The pairs that are much slower for their distance than the median pair is.
    pub fn detours(manifold: &Manifold, extent: Extent) -> Self {
        let (links, references_ms) = measured_links(manifold);
        let mut slow: Vec<Option<Slow>> = (links.iter().zip(references_ms))
            .map(|(link, reference_ms)| {
                Some(Slow {
                    ends: link.ends,
                    rtt_ms: link.rtt_ms?,
                    reference_ms,
                    relay: None,
                    at_fault: None,
                })
            })
            .collect();
        let mut ratios: Vec<f64> = slow.iter().flatten().map(Slow::ratio).collect();
        let typical = quantile(&mut ratios, 0.5).map_or(1.0, |ratio| ratio.max(1.0));
        for pair in &mut slow {
            pair.take_if(|pair| {
                let typical_ms = typical * pair.reference_ms;
                pair.rtt_ms < (DETOUR_FACTOR * typical_ms).max(typical_ms + MARGIN_MS)
            });
        }
        Self::new(manifold, &links, slow, extent)
    }

    /// The pairs that are clearly faster via a third place.
    pub fn violations(manifold: &Manifold, extent: Extent) -> Self {
        let (links, _) = measured_links(manifold);
        if links.is_empty() {
            return Self::default();
        }
        Self::relayed(manifold, &links, &relays(&manifold.ids(), &links), extent)
    }

    /// As [`Self::violations`], for links whose relays are known.
    pub(super) fn relayed(
        delays: &dyn PairDelays,
        links: &[Link],
        relays: &[Option<Relay>],
        extent: Extent,
    ) -> Self {
        let slow = links.iter().zip(relays).map(|(link, &relay)| {
            let (rtt_ms, Relay { via, rtt_ms: reference_ms }) = link.rtt_ms.zip(relay)?;
            let pair = Slow { ends: link.ends, rtt_ms, reference_ms, relay: Some(via), at_fault: None };
            (pair.excess_ms() >= MARGIN_MS.max(VIOLATION_MARGIN * rtt_ms)).then_some(pair)
        });
        Self::new(delays, links, slow.collect(), extent)
    }

    /// `slow` has an entry for each link.
    fn new(delays: &dyn PairDelays, links: &[Link], slow: Vec<Option<Slow>>, extent: Extent) -> Self {
        let ids = delays.ids();
        let excess_ms: Vec<_> = slow.iter().map(|pair| pair.as_ref().map(Slow::excess_ms)).collect();
        let (places, taken_by) = cover(&ids, links, &excess_ms);
        let slow: Vec<Slow> = slow
            .into_iter()
            .zip(taken_by)
            .filter_map(|(pair, at_fault)| Some(Slow { at_fault, ..pair? }))
            .collect();
        let mut totals = vec![(0, 0.0, 0.0); ids.len()];
        for (pair, place) in slow.iter().filter_map(|pair| Some((pair, pair.at_fault?))) {
            let (pairs, worst_ms, worst_ratio) = &mut totals[place as usize];
            *pairs += 1;
            (*worst_ms, *worst_ratio) = (pair.excess_ms().max(*worst_ms), pair.ratio().max(*worst_ratio));
        }
        let id = |place: u32| ids[place as usize];
        let fault = |place: u32| {
            let (pairs, worst_ms, worst_ratio) = totals[place as usize];
            Fault { id: id(place).into(), pairs, worst_ms, worst_ratio }
        };
        let named = |pair: &Slow| {
            let [measured_between, first_leg_between, second_leg_between] =
                members(delays, pair.ends, pair.relay);
            SlowPair {
                source: id(pair.ends[0]).into(),
                target: id(pair.ends[1]).into(),
                rtt_ms: pair.rtt_ms,
                reference_ms: pair.reference_ms,
                ratio: pair.ratio(),
                relay: pair.relay.map(|via| id(via).into()),
                at_fault: pair.at_fault.map(|place| id(place).into()),
                measured_between,
                first_leg_between,
                second_leg_between,
            }
        };
        let first_by = |score: fn(&Slow) -> f64| {
            worst(slow.iter().map(|pair| (score(pair), pair.ends.map(id), pair))).map(named).collect()
        };
        let by_ms = match extent {
            Extent::Worst => first_by(Slow::excess_ms),
            Extent::All => ranked(slow.iter().map(named).collect(), false),
        };
        Self {
            pairs: slow.len() as u32,
            by_ms,
            by_ratio: first_by(Slow::ratio),
            places: places.into_iter().map(fault).collect(),
        }
    }

    /// The worst of the listed pairs that are put down to a place or, without one, to none.
    pub fn group(mut self, place: Option<&str>, by_ratio: bool) -> Vec<SlowPair> {
        /// A panel has no use for more.
        const MAX_PAIRS: usize = 500;
        self.by_ms.retain(|pair| pair.at_fault.as_deref() == place);
        let mut pairs = ranked(self.by_ms, by_ratio);
        pairs.truncate(MAX_PAIRS);
        pairs
    }
}

/// The worst first, and equal ones in order of their ids.
fn ranked(mut pairs: Vec<SlowPair>, by_ratio: bool) -> Vec<SlowPair> {
    let score = |pair: &SlowPair| if by_ratio { pair.ratio } else { pair.rtt_ms - pair.reference_ms };
    pairs.order_by(|a, b| {
        score(b).total_cmp(&score(a)).then_with(|| pair_order([&a.source, &a.target], [&b.source, &b.target]))
    });
    pairs
}
