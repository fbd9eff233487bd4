//! Collects the findings of one finished manifold. Those that compare snapshots are in `changes`.

use super::changes::PairDelays;
use super::{Bridge, Detour, Extent, Findings, MAX_LISTED, SlowPairs, Violation};
use crate::manifold::network::{Clusters, Link, Relay, ValidatedSites, pair_order};
use crate::manifold::result::{Manifold, MeasuredBetween, pair_index};

/// Adds the findings to a finished manifold, and the measurements of any pairs that its fit left out.
pub fn add_findings(
    manifold: &mut Manifold,
    validated: &ValidatedSites,
    all: &Clusters,
    bridges: Vec<Bridge>,
) {
    let places = manifold.places.len();
    for link in &all.links {
        let [a, b] = link.ends.map(|end| end as usize);
        manifold.pairs[pair_index(places, a, b)].rtt_ms = link.rtt_ms;
    }
    manifold.findings = Findings {
        bridges,
        clear_detours: Some(SlowPairs::detours(manifold, Extent::Worst)),
        clear_violations: Some(SlowPairs::relayed(manifold, &all.links, all.relays(), Extent::Worst)),
        ..collect(manifold, validated, all)
    };
}

fn collect(manifold: &Manifold, validated: &ValidatedSites, clusters: &Clusters) -> Findings {
    let ids = clusters.ids();
    let detours = clusters.links.iter().filter_map(|link| {
        let (rtt_ms, residual_ms) = link.rtt_ms.zip(clusters.residual_ms(link).filter(|&ms| ms > 0.0))?;
        let ends = link.ends.map(|end| ids[end as usize]);
        Some((residual_ms, ends, (link.ends, rtt_ms, residual_ms)))
    });
    let (violations, violating_pairs) = violations(manifold, &clusters.links, clusters.relays());
    Findings {
        detours: worst(detours)
            .map(|([a, b], rtt_ms, residual_ms)| Detour {
                source: ids[a as usize].into(),
                target: ids[b as usize].into(),
                rtt_ms,
                residual_ms,
                measured_between: manifold.members(a as usize, b as usize),
            })
            .collect(),
        violations,
        violating_pairs,
        mislocated: validated.mislocated.clone(),
        unlocated: validated.unlocated.clone(),
        ..Findings::default()
    }
}

/// The links that would gain most from their relays, and how many have one.
pub(super) fn violations(
    delays: &dyn PairDelays,
    links: &[Link],
    relays: &[Option<Relay>],
) -> (Vec<Violation>, u32) {
    let ids = delays.ids();
    let scored = links.iter().zip(relays).filter_map(|(link, &relay)| {
        let (rtt_ms, relay) = link.rtt_ms.zip(relay)?;
        Some((rtt_ms - relay.rtt_ms, link.ends.map(|end| ids[end as usize]), (link.ends, rtt_ms, relay)))
    });
    let listed = worst(scored).map(|(ends, rtt_ms, relay)| {
        let [source, target, via] = [ends[0], ends[1], relay.via].map(|place| ids[place as usize].to_owned());
        let [measured_between, first_leg_between, second_leg_between] =
            members(delays, ends, Some(relay.via));
        Violation {
            source,
            target,
            rtt_ms,
            relay: via,
            relayed_ms: relay.rtt_ms,
            measured_between,
            first_leg_between,
            second_leg_between,
        }
    });
    (listed.collect(), relays.iter().flatten().count() as u32)
}

/// The members that gave the RTT of a pair, and those of its two legs via any relay.
pub(super) fn members(delays: &dyn PairDelays, [a, b]: [u32; 2], relay: Option<u32>) -> [MeasuredBetween; 3] {
    let between = |a: u32, b: u32| delays.members(a as usize, b as usize);
    [between(a, b), relay.and_then(|via| between(a, via)), relay.and_then(|via| between(via, b))]
}

/// The few items of greatest score, greatest first. Each comes with the ids of its pair, which settle ties.
pub(super) fn worst<'a, T>(scored: impl Iterator<Item = (f64, [&'a str; 2], T)>) -> impl Iterator<Item = T> {
    let mut kept: Vec<(f64, [&str; 2], T)> = Vec::new();
    for (score, ids, item) in scored {
        let is_ahead = |other: &(f64, [&str; 2], T)| {
            score.total_cmp(&other.0).then_with(|| pair_order(other.1, ids)).is_lt()
        };
        if !kept.get(MAX_LISTED - 1).is_some_and(is_ahead) {
            kept.truncate(MAX_LISTED - 1);
            kept.insert(kept.partition_point(is_ahead), (score, ids, item));
        }
    }
    kept.into_iter().map(|(.., item)| item)
}
