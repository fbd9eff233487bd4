//! Finds the places that cannot be where they are said to be, since their pings outrun light in fibre.

use super::metric::PlaceMetric;
use super::{Link, ROUNDING_MS};

/// A suspect, with the evidence.
pub struct Suspect {
    pub place: usize,
    /// Whether it offends in most snapshots, and not only in most of the few that measured it.
    pub is_dropped: bool,
    /// How many of its round trips are too fast.
    pub count: usize,
    /// The other end of the one that is too fast by most.
    pub witness: usize,
    /// The time that one took.
    pub rtt_ms: f64,
    /// The other ends that have as much against them, and that only its removal clears.
    pub tied_with: Vec<usize>,
}

/// One end's view of a measurement that is too fast.
struct Impossible {
    /// Where in the input this end of the measurement stands.
    order: usize,
    snapshot: usize,
    other: usize,
    rtt_ms: f64,
    gain_ms: f64,
}

pub fn is_impossible(ruler: &PlaceMetric, link: &Link) -> bool {
    link.rtt_ms.is_some_and(|rtt_ms| ruler.least_rtt_ms(link.ends) - rtt_ms > ROUNDING_MS)
}

/// Removes the place with the most impossible measurements, among those that have some in most snapshots, until
/// there is none. Ties go to the place whose impossible measurement comes first.
///
/// Then does the same for those that have some in most of the snapshots that measured them.
pub fn offenders(ruler: &PlaceMetric, snapshots: &[Vec<Link>]) -> Vec<Suspect> {
    let places = ruler.points.len();
    let mut by_place: Vec<Vec<Impossible>> = (0..places).map(|_| Vec::new()).collect();
    // How many snapshots measured each place, and the last that did.
    let mut attendance = vec![(0, usize::MAX); places];
    let rows = snapshots.iter().enumerate().flat_map(|(at, links)| links.iter().map(move |link| (at, link)));
    for (row, (snapshot, link)) in rows.enumerate() {
        let [a, b] = link.ends.map(|end| end as usize);
        for end in [a, b] {
            let (count, last) = attendance[end];
            attendance[end] = (count + usize::from(last != snapshot), snapshot);
        }
        if let Some(rtt_ms) = link.rtt_ms.filter(|_| is_impossible(ruler, link)) {
            let gain_ms = ruler.least_rtt_ms(link.ends) - rtt_ms;
            by_place[a].push(Impossible { order: 2 * row, snapshot, other: b, rtt_ms, gain_ms });
            by_place[b].push(Impossible { order: 2 * row + 1, snapshot, other: a, rtt_ms, gain_ms });
        }
    }
    // A place's count is 0 once it is removed, or cleared.
    let mut counts: Vec<usize> = by_place.iter().map(Vec::len).collect();
    let mut offenders: Vec<Suspect> = Vec::new();
    for is_dropped in [true, false] {
        let mut suspects: Vec<usize> = (0..places).collect();
        loop {
            let standing = |place: usize| by_place[place].iter().filter(|row| counts[row.other] > 0);
            suspects.retain(|&place| counts[place] > 0);
            let Some(count) = suspects.iter().map(|&place| counts[place]).max() else { break };
            let worst = suspects.iter().copied().filter(|&place| counts[place] == count);
            let Some(place) = worst.min_by_key(|&place| standing(place).next().map(|row| row.order)) else {
                break;
            };
            let mut offences: Vec<usize> = standing(place).map(|row| row.snapshot).collect();
            offences.dedup();
            // Evidence only shrinks, so a place that falls short once does so for good.
            if 2 * offences.len() <= if is_dropped { snapshots.len() } else { attendance[place].0 } {
                suspects.retain(|&other| other != place);
                continue;
            }
            let Some(worst) = standing(place).max_by(|a, b| a.gain_ms.total_cmp(&b.gain_ms)) else { break };
            let mut tied_with: Vec<usize> =
                standing(place).map(|row| row.other).filter(|&other| counts[other] == count).collect();
            tied_with.sort_unstable();
            tied_with.dedup();
            let (witness, rtt_ms) = (worst.other, worst.rtt_ms);
            offenders.push(Suspect { place, is_dropped, count, witness, rtt_ms, tied_with });
            counts[place] = 0;
            for row in &by_place[place] {
                counts[row.other] = counts[row.other].saturating_sub(1);
            }
        }
    }
    // A rival that had to go too is no alternative.
    let mut is_offender = vec![false; places];
    offenders.iter().for_each(|offender| is_offender[offender.place] = true);
    offenders.iter_mut().for_each(|offender| offender.tied_with.retain(|&other| !is_offender[other]));
    offenders
}
