//! Finds mislocated places: those whose RTTs are lower than the speed of light in fibre allows.

use super::metric::PlaceMetric;
use super::{Link, ROUNDING_MS};

/// A place that is probably mislocated, with the evidence.
pub struct Suspect {
    pub place: usize,
    /// Whether it has impossible RTTs in most snapshots, and not only in most of the few that measured it.
    pub is_dropped: bool,
    /// How many of its RTTs are impossibly low.
    pub count: usize,
    /// The other end of the RTT that is too low by most.
    pub witness: usize,
    /// The RTT to the witness.
    pub rtt_ms: f64,
    /// The other ends that have as many impossible RTTs, and that only this place's removal clears.
    pub tied_with: Vec<usize>,
}

/// An impossibly low RTT, as seen from one of its ends.
struct ImpossibleRtt {
    /// Where in the input this end of the measurement stands.
    order: usize,
    snapshot: usize,
    other: usize,
    rtt_ms: f64,
    gain_ms: f64,
}

pub fn is_impossible(metric: &PlaceMetric, link: &Link) -> bool {
    link.rtt_ms.is_some_and(|rtt_ms| metric.min_rtt_ms(link.ends) - rtt_ms > ROUNDING_MS)
}

/// Removes the place with the most impossible measurements, among those that have some in most snapshots, until
/// there is none. Ties go to the place whose impossible measurement comes first.
///
/// Then does the same for those that have some in most of the snapshots that measured them.
pub fn suspects(metric: &PlaceMetric, snapshots: &[Vec<Link>]) -> Vec<Suspect> {
    let places = metric.points.len();
    let mut by_place: Vec<Vec<ImpossibleRtt>> = (0..places).map(|_| Vec::new()).collect();
    // How many snapshots measured each place, and the last that did.
    let mut coverage = vec![(0, usize::MAX); places];
    let rows = snapshots.iter().enumerate().flat_map(|(at, links)| links.iter().map(move |link| (at, link)));
    for (row, (snapshot, link)) in rows.enumerate() {
        let [a, b] = link.ends.map(|end| end as usize);
        for end in [a, b] {
            let (count, last) = coverage[end];
            coverage[end] = (count + usize::from(last != snapshot), snapshot);
        }
        if let Some(rtt_ms) = link.rtt_ms.filter(|_| is_impossible(metric, link)) {
            let gain_ms = metric.min_rtt_ms(link.ends) - rtt_ms;
            by_place[a].push(ImpossibleRtt { order: 2 * row, snapshot, other: b, rtt_ms, gain_ms });
            by_place[b].push(ImpossibleRtt { order: 2 * row + 1, snapshot, other: a, rtt_ms, gain_ms });
        }
    }
    // A place's count is 0 once it is removed, or cleared.
    let mut counts: Vec<usize> = by_place.iter().map(Vec::len).collect();
    let mut suspects: Vec<Suspect> = Vec::new();
    for is_dropped in [true, false] {
        let mut candidates: Vec<usize> = (0..places).collect();
        loop {
            let remaining = |place: usize| by_place[place].iter().filter(|row| counts[row.other] > 0);
            candidates.retain(|&place| counts[place] > 0);
            let Some(count) = candidates.iter().map(|&place| counts[place]).max() else { break };
            let worst = candidates.iter().copied().filter(|&place| counts[place] == count);
            let Some(place) = worst.min_by_key(|&place| remaining(place).next().map(|row| row.order)) else {
                break;
            };
            let mut snapshots_affected: Vec<usize> = remaining(place).map(|row| row.snapshot).collect();
            snapshots_affected.dedup();
            // Evidence only shrinks, so a place that falls short once does so for good.
            if 2 * snapshots_affected.len() <= if is_dropped { snapshots.len() } else { coverage[place].0 } {
                candidates.retain(|&other| other != place);
                continue;
            }
            let Some(worst) = remaining(place).max_by(|a, b| a.gain_ms.total_cmp(&b.gain_ms)) else { break };
            let mut tied_with: Vec<usize> =
                remaining(place).map(|row| row.other).filter(|&other| counts[other] == count).collect();
            tied_with.sort_unstable();
            tied_with.dedup();
            let (witness, rtt_ms) = (worst.other, worst.rtt_ms);
            suspects.push(Suspect { place, is_dropped, count, witness, rtt_ms, tied_with });
            counts[place] = 0;
            for row in &by_place[place] {
                counts[row.other] = counts[row.other].saturating_sub(1);
            }
        }
    }
    // A tied place that was removed too is no alternative explanation.
    let mut is_suspect = vec![false; places];
    suspects.iter().for_each(|suspect| is_suspect[suspect.place] = true);
    suspects.iter_mut().for_each(|suspect| suspect.tied_with.retain(|&other| !is_suspect[other]));
    suspects
}
