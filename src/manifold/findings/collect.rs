//! Collects the findings of one finished manifold. Those that compare snapshots are in `changes`.

use super::{Bridge, Detour, Extent, Findings, MAX_LISTED, SlowPairs, Violation};
use crate::manifold::network::{Clusters, Link, Relay, ValidatedSites, pair_order};
use crate::manifold::result::{Manifold, pair_index};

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
        clear_violations: Some(SlowPairs::relayed(&all.ids(), &all.links, all.relays(), Extent::Worst)),
        ..collect(validated, all)
    };
}

fn collect(validated: &ValidatedSites, clusters: &Clusters) -> Findings {
    let ids = clusters.ids();
    let detours = clusters.links.iter().filter_map(|link| {
        let (rtt_ms, residual_ms) = link.rtt_ms.zip(clusters.residual_ms(link).filter(|&ms| ms > 0.0))?;
        let ends = link.ends.map(|end| ids[end as usize]);
        Some((residual_ms, ends, (ends, rtt_ms, residual_ms)))
    });
    let (violations, violating_pairs) = violations(&ids, &clusters.links, clusters.relays());
    Findings {
        detours: worst(detours)
            .map(|([a, b], rtt_ms, residual_ms)| Detour {
                source: a.into(),
                target: b.into(),
                rtt_ms,
                residual_ms,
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
pub(super) fn violations(ids: &[&str], links: &[Link], relays: &[Option<Relay>]) -> (Vec<Violation>, u32) {
    let scored = links.iter().zip(relays).filter_map(|(link, &relay)| {
        let ((rtt_ms, relay), ends) = (link.rtt_ms.zip(relay)?, link.ends.map(|end| ids[end as usize]));
        Some((rtt_ms - relay.rtt_ms, ends, (ends, rtt_ms, relay)))
    });
    let listed = worst(scored).map(|([a, b], rtt_ms, relay)| Violation {
        source: a.into(),
        target: b.into(),
        rtt_ms,
        relay: ids[relay.via as usize].into(),
        relayed_ms: relay.rtt_ms,
    });
    (listed.collect(), relays.iter().flatten().count() as u32)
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
