//! Traces slow pairs to the places at fault, by a greedy cover.

use crate::formats::natural_order;
use crate::manifold::network::Link;

/// Fewer slow pairs than this may as well be the fault of their other ends.
const MIN_PAIRS: u64 = 3;
/// The odds that one of a place's pairs is slow must be this many times those of all other pairs. That spares a
/// place which is only measured often, such as the one source of all measurements.
const MIN_ODDS_RATIO: u64 = 3;

/// Some measured pairs.
#[derive(Clone, Copy, Default)]
struct Tally {
    slow: u64,
    fine: u64,
    excess_ms: f64,
}

impl Tally {
    fn add(&mut self, excess_ms: Option<f64>) {
        *(if excess_ms.is_some() { &mut self.slow } else { &mut self.fine }) += 1;
        self.excess_ms += excess_ms.unwrap_or(0.0);
    }

    fn remove(&mut self, excess_ms: Option<f64>) {
        *(if excess_ms.is_some() { &mut self.slow } else { &mut self.fine }) -= 1;
        self.excess_ms -= excess_ms.unwrap_or(0.0);
    }

    fn stands_out_from(self, all: Self) -> bool {
        let (other_slow, other_fine) = (all.slow - self.slow, all.fine - self.fine);
        self.slow >= MIN_PAIRS
            && other_fine > 0
            && self.slow * other_fine >= MIN_ODDS_RATIO * other_slow * self.fine
    }
}

/// The places at fault, in the order in which they were found, and the one that each slow link is put down to.
///
/// Of the places that stand out, that whose slow pairs lose most milliseconds takes them all. Its pairs are set
/// aside, and the next is sought among the rest. `excess_ms` has what each link loses, if it is slow.
pub fn cover(ids: &[&str], links: &[Link], excess_ms: &[Option<f64>]) -> (Vec<u32>, Vec<Option<u32>>) {
    let (mut all, mut own) = (Tally::default(), vec![Tally::default(); ids.len()]);
    let mut incident: Vec<Vec<usize>> = vec![Vec::new(); ids.len()];
    for (index, link) in links.iter().enumerate().filter(|(_, link)| link.rtt_ms.is_some()) {
        all.add(excess_ms[index]);
        for end in link.ends {
            own[end as usize].add(excess_ms[index]);
            incident[end as usize].push(index);
        }
    }
    let (mut places, mut taken_by) = (Vec::new(), vec![None; links.len()]);
    while let Some(place) =
        (0..ids.len()).filter(|&place| own[place].stands_out_from(all)).min_by(|&a, &b| {
            own[b].excess_ms.total_cmp(&own[a].excess_ms).then_with(|| natural_order(ids[a], ids[b]))
        })
    {
        places.push(place as u32);
        for &index in &incident[place] {
            if taken_by[index].is_none() {
                taken_by[index] = Some(place as u32);
                all.remove(excess_ms[index]);
                links[index].ends.iter().for_each(|&end| own[end as usize].remove(excess_ms[index]));
            }
        }
    }
    (places, taken_by)
}
