//! Finds mislocated places: those whose RTTs are lower than the speed of light in fibre allows.
//!
//! Such an RTT shows that one of its two ends has a wrong position, so the suspects are a vertex cover of the
//! impossible pairs. It is found greedily, and then pruned of the places that it does not need.

use std::cmp::{Ordering, Reverse};

use super::metric::PlaceMetric;
use super::{Link, ROUNDING_MS};
use crate::data::{Place, Sorting};
use crate::formats::natural_order;

/// A place that is probably mislocated, with the evidence.
pub struct Suspect {
    pub place: usize,
    /// Whether it has impossible RTTs in most snapshots, and not only in most of the few that measured it.
    pub is_dropped: bool,
    /// How many of its RTTs are impossibly low, but for those to the suspects that were found before it.
    pub count: usize,
    /// Of the places that stay, the other end of the RTT that is too low by most.
    pub witness: usize,
    /// The RTT to the witness.
    pub rtt_ms: f64,
    /// Whether no other place that stays contradicts it.
    pub has_one_witness: bool,
    /// Whether the witness could as well be dropped instead.
    pub is_tied: bool,
}

/// An impossibly low RTT, as seen from one of its ends.
struct ImpossibleRtt {
    snapshot: usize,
    other: usize,
    rtt_ms: f64,
    /// By how much it is too low. Whole numbers sum exactly, so equal evidence is a tie.
    shortfall_ns: u64,
}

/// All that was measured to or from one place.
#[derive(Default)]
struct Record {
    /// In order of their snapshots.
    impossible: Vec<ImpossibleRtt>,
    /// Each place that it was measured with, and how many times.
    partners: Vec<(usize, usize)>,
    /// How many snapshots measured it.
    snapshots: usize,
}

/// The evidence against one place, from the places that have not been removed.
#[derive(Clone, Copy, Default)]
struct Tally {
    impossible: usize,
    shortfall_ns: u128,
    rtts: usize,
    partners: usize,
    /// How many places are measured with this one alone, and would be lost with it.
    dependants: usize,
}

impl Tally {
    /// The number of its impossible RTTs times their fraction of all its RTTs, for each place that its removal
    /// loses. In a full mesh that ranks places by the number alone. The fraction clears a source whose few bad
    /// targets are outnumbered by good ones.
    fn score(&self) -> f64 {
        (self.impossible as f64).powi(2) / (self.rtts as f64 * (1 + self.dependants) as f64)
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.score().total_cmp(&other.score()).then(self.shortfall_ns.cmp(&other.shortfall_ns))
    }
}

pub fn is_impossible(metric: &PlaceMetric, link: &Link) -> bool {
    link.rtt_ms.is_some_and(|rtt_ms| metric.min_rtt_ms(link.ends) - rtt_ms > ROUNDING_MS)
}

/// The places to drop, which have impossible RTTs in most snapshots, and then those that have some in most of the
/// snapshots that measured them. Each group has the worst first, and none of the `kept`, which are indices.
///
/// Where the evidence is equal, the place whose id comes first is the suspect.
pub fn suspects(
    places: &[Place],
    metric: &PlaceMetric,
    snapshots: &[Vec<Link>],
    kept: &[usize],
) -> Vec<Suspect> {
    if !snapshots.iter().flatten().any(|link| is_impossible(metric, link)) {
        return Vec::new();
    }
    let records = records(metric, snapshots);
    let mut cover = Cover { places, records: &records, is_removed: vec![false; places.len()] };
    let mut candidates: Vec<usize> = (0..places.len()).collect();
    candidates.retain(|place| !kept.contains(place));
    let mut suspects = Vec::new();
    for is_dropped in [true, false] {
        let quorum = |place: usize| if is_dropped { snapshots.len() } else { records[place].snapshots };
        let mut removed = cover.extend(candidates.clone(), &quorum);
        removed.order_by_key(|&(_, count)| Reverse(count));
        let tallies = cover.tallies();
        let suspect = |(place, count)| cover.suspect(place, count, is_dropped, &tallies);
        suspects.extend(removed.into_iter().filter_map(suspect));
    }
    suspects
}

fn records(metric: &PlaceMetric, snapshots: &[Vec<Link>]) -> Vec<Record> {
    let mut records: Vec<Record> = metric.points.iter().map(|_| Record::default()).collect();
    let mut last_snapshots = vec![None; records.len()];
    let mut repeats: hashbrown::HashMap<[u32; 2], usize> = hashbrown::HashMap::new();
    for (snapshot, links) in snapshots.iter().enumerate() {
        for (link, rtt_ms) in links.iter().filter_map(|link| Some((link, link.rtt_ms?))) {
            *repeats.entry(link.pair()).or_default() += 1;
            let ([a, b], is_impossible) = (link.ends.map(|end| end as usize), is_impossible(metric, link));
            for (end, other) in [(a, b), (b, a)] {
                records[end].snapshots +=
                    usize::from(last_snapshots[end].replace(snapshot) != Some(snapshot));
                if is_impossible {
                    let shortfall_ns = (1e6 * (metric.min_rtt_ms(link.ends) - rtt_ms)) as u64;
                    records[end].impossible.push(ImpossibleRtt { snapshot, other, rtt_ms, shortfall_ns });
                }
            }
        }
    }
    // Partners are only counted, so the order of the map does not matter.
    for (ends, count) in repeats {
        let [a, b] = ends.map(|end| end as usize);
        records[a].partners.push((b, count));
        records[b].partners.push((a, count));
    }
    records
}

/// A set of removed places, which grows until it explains the impossible RTTs.
struct Cover<'a> {
    places: &'a [Place],
    records: &'a [Record],
    is_removed: Vec<bool>,
}

impl Cover<'_> {
    /// A place's impossible RTTs to the places that stay.
    fn impossible(&self, place: usize) -> impl Iterator<Item = &ImpossibleRtt> {
        self.records[place].impossible.iter().filter(|rtt| !self.is_removed[rtt.other])
    }

    /// The partners of a place that stay.
    fn partners(&self, place: usize) -> impl Iterator<Item = (usize, usize)> {
        self.records[place].partners.iter().copied().filter(|&(other, _)| !self.is_removed[other])
    }

    fn tallies(&self) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.places.len()];
        for place in (0..tallies.len()).filter(|&place| !self.is_removed[place]) {
            let tally = &mut tallies[place];
            tally.impossible = self.impossible(place).count();
            tally.shortfall_ns = self.impossible(place).map(|rtt| u128::from(rtt.shortfall_ns)).sum();
            tally.rtts = self.partners(place).map(|(_, rtts)| rtts).sum();
            tally.partners = self.partners(place).count();
            self.count_if_dependant(place, &mut tallies);
        }
        tallies
    }

    fn count_if_dependant(&self, place: usize, tallies: &mut [Tally]) {
        if tallies[place].partners == 1 {
            self.partners(place).for_each(|(other, _)| tallies[other].dependants += 1);
        }
    }

    /// Removes a place, and takes it out of the others' tallies.
    fn remove(&mut self, place: usize, tallies: &mut [Tally]) {
        self.is_removed[place] = true;
        for rtt in self.impossible(place) {
            tallies[rtt.other].impossible -= 1;
            tallies[rtt.other].shortfall_ns -= u128::from(rtt.shortfall_ns);
        }
        let was_dependant = tallies[place].partners == 1;
        for (other, rtts) in self.partners(place) {
            tallies[other].rtts -= rtts;
            tallies[other].partners -= 1;
            tallies[other].dependants -= usize::from(was_dependant);
            self.count_if_dependant(other, tallies);
        }
    }

    /// Whether a place has impossible RTTs in more than half of so many snapshots.
    fn has_majority(&self, place: usize, quorum: usize) -> bool {
        let mut snapshots: Vec<usize> = self.impossible(place).map(|rtt| rtt.snapshot).collect();
        snapshots.dedup();
        2 * snapshots.len() > quorum
    }

    /// Removes candidates, the worst first, until none has a majority of its `quorum` of snapshots. Gives each with
    /// the number of its impossible RTTs that no earlier one explains.
    fn extend(&mut self, mut candidates: Vec<usize>, quorum: &dyn Fn(usize) -> usize) -> Vec<(usize, usize)> {
        candidates.order_by(|&a, &b| natural_order(&self.places[a].id, &self.places[b].id));
        let (mut tallies, mut removed) = (self.tallies(), Vec::new());
        loop {
            candidates.retain(|&place| tallies[place].impossible > 0);
            let worse_first =
                |&a: &usize, &b: &usize| tallies[candidates[b]].compare(&tallies[candidates[a]]);
            let Some(worst) = (0..candidates.len()).min_by(worse_first) else { break };
            // Evidence only shrinks, so a place that falls short once does so for good.
            let place = candidates.remove(worst);
            if self.has_majority(place, quorum(place)) {
                removed.push(place);
                self.remove(place, &mut tallies);
            }
        }
        // A place is cleared if the places that contradicted it were removed after it.
        for &place in removed.iter().rev() {
            self.is_removed[place] = self.has_majority(place, quorum(place));
        }
        removed.retain(|&place| std::mem::take(&mut self.is_removed[place]));
        let with_count = |place: usize| {
            self.is_removed[place] = true;
            (place, self.impossible(place).count())
        };
        removed.into_iter().map(with_count).collect()
    }

    fn suspect(&self, place: usize, count: usize, is_dropped: bool, tallies: &[Tally]) -> Option<Suspect> {
        /// A witness with this many times as many RTTs as the suspect is better vouched for, and does not tie.
        const BETTER_MEASURED: usize = 2;
        let worst = self.impossible(place).min_by(|a, b| {
            let by_id = || natural_order(&self.places[a.other].id, &self.places[b.other].id);
            b.shortfall_ns.cmp(&a.shortfall_ns).then_with(by_id)
        })?;
        let (witness, rtt_ms) = (worst.other, worst.rtt_ms);
        let has_one_witness = self.impossible(place).all(|rtt| rtt.other == witness);
        let rtts = |place: usize| self.records[place].partners.iter().map(|&(_, rtts)| rtts).sum::<usize>();
        let is_tied = has_one_witness
            && tallies[witness].dependants == 0
            && rtts(witness) < BETTER_MEASURED * rtts(place);
        Some(Suspect { place, is_dropped, count, witness, rtt_ms, has_one_witness, is_tied })
    }
}
