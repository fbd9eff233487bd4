//! Traces slow pairs to the places at fault, by a greedy cover.

use crate::formats::natural_order;
use crate::manifold::network::Link;

/// Fewer slow pairs than this may as well be the fault of their other ends.
const MIN_PAIRS: u64 = 3;
/// A place's pairs must be this many times worse than all other pairs: in their odds of being slow, or in the mean of
/// what they lose. That spares a place which is only measured often, such as the one source of all measurements.
const MIN_FACTOR: u64 = 3;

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
        let is_often_slow = self.slow * other_fine >= MIN_FACTOR * other_slow * self.fine;
        let loses_much = self.excess_ms * (other_slow + other_fine) as f64
            >= (all.excess_ms - self.excess_ms) * (MIN_FACTOR * (self.slow + self.fine)) as f64;
        self.slow >= MIN_PAIRS && other_fine > 0 && (is_often_slow || loses_much)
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
