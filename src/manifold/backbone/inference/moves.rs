//! Local search over the links: each move is made if it lowers the cost.

use super::cost::Cost;
use super::draft::{DraftBackbone, DraftLink, Rerouting};
use crate::data::Sorting;
use crate::task::Meter;

/// The most work of one [`LinkSearch::exchange`], in the units of [`Meter`]. It binds from about 200 places.
const EXCHANGE_WORK: usize = 15_000_000;

/// The moves that change a draft's links.
pub struct LinkSearch<'a> {
    pub draft: &'a mut DraftBackbone,
    pub cost: &'a Cost<'a>,
    pub meter: &'a Meter,
}

impl LinkSearch<'_> {
    /// Removes the links that are not worth their price, the least used first.
    pub async fn prune(&mut self) {
        let mut links = Vec::new();
        for link in self.draft.links() {
            let [near, far] = self.draft.sides(link);
            links.push((-((near.len() * far.len()) as f64), link));
        }
        for link in best_first(links) {
            self.try_removal(link);
            self.draft.settle(self.meter).await;
        }
    }

    /// Links pairs whose routes are too slow, those that save most first.
    pub async fn grow(&mut self) {
        /// Only so many pairs for each place are tried: the slowest.
        const TRIED: usize = 6;
        let mut slow = Vec::new();
        for &ends in &self.cost.delays.pairs {
            let error = self.cost.error(self.draft, ends, self.draft.path(ends));
            if error > 1.0 && !self.draft.has_link(ends) {
                slow.push((error, self.new_link(ends)));
            }
        }
        let mut useful = Vec::new();
        for link in best_first(slow).take(TRIED * self.cost.delays.places) {
            let (sides, mut saving) = (self.draft.sides(link), -self.cost.of_link(link));
            self.draft.shortcuts(link, &sides, |change| saving -= self.cost_of(&change));
            useful.extend((saving > 0.0).then_some((saving, link)));
            self.draft.settle(self.meter).await;
        }
        for link in best_first(useful) {
            self.try_addition(link, &[]);
            self.draft.settle(self.meter).await;
        }
    }

    /// Tries links in place of others: from each place to its neighbours' neighbours, and to the places nearest to it.
    pub async fn exchange(&mut self) {
        /// The other pairs seldom make up for a greater loss than this.
        const MIN_PROMISE: f64 = -4.0;
        let delays = self.cost.delays;
        let (mut is_tried, mut promising) = (vec![false; delays.places * delays.places], Vec::new());
        for a in 0..delays.places {
            let neighbours = &self.draft.neighbours;
            let second = neighbours[a].iter().flat_map(|link| &neighbours[link.0]).map(|link| link.0);
            let mut work = 0;
            for b in second.chain(delays.nearest[a].iter().copied()) {
                let (ends, path) = ([a.min(b), a.max(b)], self.draft.path([a, b]));
                let was_tried = std::mem::replace(&mut is_tried[ends[0] * delays.places + ends[1]], true);
                if a == b || was_tried || path.is_infinite() || self.draft.has_link(ends) {
                    continue;
                }
                let link = self.new_link(ends);
                let promise = self.promise(link).filter(|&promise| promise > MIN_PROMISE);
                promising.extend(promise.map(|promise| (promise, link)));
                work += 200 + 4 * delays.places;
            }
            self.meter.spend(work).await;
        }
        let mut work = 0;
        for link in best_first(promising) {
            if work < EXCHANGE_WORK && self.promise(link).is_some_and(|promise| promise > MIN_PROMISE) {
                self.try_addition(link, &self.rivals(link));
                work += self.draft.settle(self.meter).await;
            }
        }
    }

    fn cost_of(&self, change: &Rerouting) -> f64 {
        self.cost.of_change(self.draft, change.ends, change.delays)
    }

    /// Removes a link if that lowers the cost, and then says by how much.
    fn try_removal(&mut self, link: DraftLink) -> Option<f64> {
        /// Pairs that gain from a slower path never make up for so many times the link's price.
        const HOPELESS: f64 = 5.0;
        let (cost, first) = (self.cost, self.draft.changes.len());
        let (price, mut harm) = (cost.of_link(link), 0.0);
        self.draft.remove(link, |draft, changes| {
            harm +=
                changes.iter().map(|change| cost.of_change(draft, change.ends, change.delays)).sum::<f64>();
            harm < HOPELESS * price.abs()
        });
        if harm < price {
            return Some(price - harm);
        }
        self.draft.restore_paths(first);
        self.draft.attach(link);
        None
    }

    /// Adds a link and removes those of its `rivals` that are then not worth their price, if all that lowers the cost.
    fn try_addition(&mut self, link: DraftLink, rivals: &[DraftLink]) {
        /// Less could be rounding, by which two links could be exchanged back and forth.
        const MIN_SAVING: f64 = 0.01;
        self.draft.insert(link);
        let mut saving = -self.cost.of_link(link);
        self.draft.changes.iter().for_each(|change| saving -= self.cost_of(change));
        let mut removed = rivals.to_vec();
        removed.retain(|&rival| self.try_removal(rival).inspect(|own| saving += own).is_some());
        if saving < MIN_SAVING || self.draft.is_crowded() {
            self.draft.restore_paths(0);
            self.draft.detach(link);
            removed.into_iter().for_each(|rival| self.draft.attach(rival));
        }
    }

    /// A link with the delay that explains its pair's measurement or, if there is none, that other pairs imply.
    fn new_link(&self, ends: [usize; 2]) -> DraftLink {
        let delays = self.cost.delays;
        let delay = if delays.measured(ends).is_nan() {
            let (path, noise) = (|ends| self.draft.path(ends), |delay| self.cost.noise.at(delay));
            delays.implied(ends, &self.draft.access, path, noise).max(delays.least(ends))
        } else {
            delays.link_delay(ends, self.draft.ends_delay(ends))
        };
        DraftLink { ends, delay }
    }

    /// The links at the ends of a new one whose own pairs it would give a path that is about as fast. Each has the
    /// shared end first.
    fn rivals(&self, new: DraftLink) -> Vec<DraftLink> {
        /// In standard deviations.
        const MAX_DETOUR: f64 = 6.0;
        let ([a, b], mut rivals) = (new.ends, Vec::new());
        for [from, via] in [[a, b], [b, a]] {
            for &(to, delay) in &self.draft.neighbours[from] {
                let detour = new.delay + self.draft.path([via, to]) - delay;
                if detour < MAX_DETOUR * self.cost.noise.at(delay + self.draft.ends_delay([from, to])) {
                    rivals.push(DraftLink { ends: [from, to], delay });
                }
            }
        }
        rivals
    }

    /// What a link would save in place of its rivals, judged by the prices and by those links' own pairs alone. `None`
    /// if it has no rival, or no pair would take it.
    fn promise(&self, link: DraftLink) -> Option<f64> {
        let (rivals, path) = (self.rivals(link), self.draft.path(link.ends));
        let change = |ends, after| self.cost_of(&Rerouting { ends, delays: [self.draft.path(ends), after] });
        let saving = |&rival: &DraftLink| {
            let via = link.ends[0] + link.ends[1] - rival.ends[0];
            let detour = link.delay + self.draft.path([via, rival.ends[1]]);
            (self.cost.of_link(rival) - change(rival.ends, detour)).max(0.0)
        };
        (!rivals.is_empty() && link.delay <= path + self.cost.noise.at(path)).then(|| {
            rivals.iter().map(saving).sum::<f64>() - self.cost.of_link(link) - change(link.ends, link.delay)
        })
    }
}

/// Some links by falling score.
fn best_first(mut scored: Vec<(f64, DraftLink)>) -> impl Iterator<Item = DraftLink> {
    scored.order_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|entry| entry.1)
}
