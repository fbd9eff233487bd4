//! A backbone under construction, whose shortest paths are kept up to date as links come and go.

use crate::data::paths::{ShortestPathForest, forest, search_work};
use crate::data::{Graph, Sorting};
use crate::task::Meter;

/// Two paths whose delays differ by less than this fraction are equal but for rounding.
const ROUNDING: f64 = 1e-11;

/// A link with its delay.
#[derive(Clone, Copy)]
pub struct DraftLink {
    pub ends: [usize; 2],
    pub delay: f64,
}

/// A pair whose path has changed, with the path's delay before and after.
pub struct Rerouting {
    pub ends: [usize; 2],
    pub delays: [f64; 2],
}

/// Links and access delays, with the delay of each pair's shortest path.
pub struct DraftBackbone {
    pub access: Vec<f64>,
    /// For each place, the other end and the delay of each of its links.
    pub neighbours: Vec<Vec<(usize, f64)>>,
    /// A symmetric matrix, which is infinite between components.
    paths: Vec<f64>,
    /// What has changed in `paths` since the last [`Self::settle`].
    pub changes: Vec<Rerouting>,
    /// The work done since then.
    work: usize,
}

impl DraftBackbone {
    /// Starts with no links.
    pub fn new(access: Vec<f64>) -> Self {
        let places = access.len();
        let mut paths = vec![f64::INFINITY; places * places];
        paths.iter_mut().step_by(places + 1).for_each(|path| *path = 0.0);
        Self { access, neighbours: vec![Vec::new(); places], paths, changes: Vec::new(), work: 0 }
    }

    /// In ascending order of their lesser ends, which come first.
    pub fn links(&self) -> Vec<DraftLink> {
        let mut links = Vec::new();
        for (a, neighbours) in self.neighbours.iter().enumerate() {
            let greater = neighbours.iter().filter(|link| link.0 > a);
            links.extend(greater.map(|&(b, delay)| DraftLink { ends: [a, b], delay }));
        }
        links
    }

    /// Whether it has more than three links for each place, as no planar network has.
    pub fn is_crowded(&self) -> bool {
        self.neighbours.iter().map(Vec::len).sum::<usize>() > 2 * 3 * self.access.len()
    }

    pub fn has_link(&self, [a, b]: [usize; 2]) -> bool {
        self.neighbours[a].iter().any(|link| link.0 == b)
    }

    #[inline]
    pub fn path(&self, [a, b]: [usize; 2]) -> f64 {
        self.paths[a * self.access.len() + b]
    }

    /// The access delays of both ends.
    #[inline]
    pub fn ends_delay(&self, [a, b]: [usize; 2]) -> f64 {
        self.access[a] + self.access[b]
    }

    /// For each end of a link, the places that reach the other end over it no later than by any other path. Only a
    /// pair with a place on each side can take the link. The smaller side comes first, and each starts with its end.
    pub fn sides(&mut self, link: DraftLink) -> [Vec<usize>; 2] {
        let (places, [a, b]) = (self.access.len(), link.ends);
        let mut sides = [vec![a], vec![b]];
        let rows = self.paths[a * places..][..places].iter().zip(&self.paths[b * places..][..places]);
        for (place, (&to_a, &to_b)) in rows.enumerate() {
            let near = to_a.min(to_b);
            if near + link.delay <= to_a.max(to_b) * (1.0 + ROUNDING) && near > 0.0 && near.is_finite() {
                sides[usize::from(to_b < to_a)].push(place);
            }
        }
        if sides[0].len() > sides[1].len() {
            sides.swap(0, 1);
        }
        self.work += 200 + 3 * places + 2 * sides[0].len() * sides[1].len();
        sides
    }

    /// Calls `found` for each pair whose path a new link with these [`Self::sides`] would shorten.
    #[inline]
    pub fn shortcuts(
        &self,
        link: DraftLink,
        [near, far]: &[Vec<usize>; 2],
        mut found: impl FnMut(Rerouting),
    ) {
        for &a in near {
            let to_far_end = self.path([a, near[0]]) + link.delay;
            for &b in far {
                let delays = [self.path([a, b]), to_far_end + self.path([far[0], b])];
                if delays[1] < delays[0] {
                    found(Rerouting { ends: [a, b], delays });
                }
            }
        }
    }

    /// Adds a link between two places that have none.
    pub fn insert(&mut self, link: DraftLink) {
        let (sides, mut changes) = (self.sides(link), std::mem::take(&mut self.changes));
        let first = changes.len();
        self.shortcuts(link, &sides, |change| changes.push(change));
        changes[first..].iter().for_each(|change| self.set_path(change.ends, change.delays[1]));
        self.work += 20 * (changes.len() - first);
        self.changes = changes;
        self.attach(link);
    }

    /// Takes a link out. Only the pairs that took it are routed anew, by Bellman and Ford's method: they are few, and
    /// their old order is nearly right. `goes_on` sees each batch of changes. If it says no, the paths must be restored.
    pub fn remove(&mut self, link: DraftLink, mut goes_on: impl FnMut(&Self, &[Rerouting]) -> bool) {
        let [near, mut far] = self.sides(link);
        let (places, far_end) = (self.access.len(), far[0]);
        far.order_by(|&a, &b| self.path([far_end, a]).total_cmp(&self.path([far_end, b])));
        self.detach(link);
        let mut parted = Vec::new();
        for &a in &near {
            let (to_far_end, first) = (self.path([a, near[0]]) + link.delay, self.changes.len());
            for &b in &far {
                let before = self.path([a, b]);
                if to_far_end + self.path([far_end, b]) <= before * (1.0 + ROUNDING) {
                    parted.push((b, before));
                    self.paths[a * places + b] = f64::INFINITY;
                }
            }
            let (row, mut has_changed) = (&mut self.paths[a * places..][..places], true);
            while std::mem::take(&mut has_changed) {
                for &(b, _) in &parted {
                    for &(next, delay) in &self.neighbours[b] {
                        if row[next] + delay < row[b] {
                            (row[b], has_changed) = (row[next] + delay, true);
                        }
                    }
                }
                self.work += 15 * parted.len();
                parted.reverse();
            }
            for (b, before) in parted.drain(..) {
                let after = self.path([a, b]);
                self.set_path([a, b], after);
                self.changes.push(Rerouting { ends: [a, b], delays: [before, after] });
            }
            if !goes_on(self, &self.changes[first..]) {
                return;
            }
        }
    }

    /// Takes back the `changes` from the `first` on, and leaves the links as they are.
    pub fn restore_paths(&mut self, first: usize) {
        while self.changes.len() > first
            && let Some(change) = self.changes.pop()
        {
            self.set_path(change.ends, change.delays[0]);
        }
    }

    /// Keeps the `changes`, and spends the work that was done since the last call, which it returns.
    pub async fn settle(&mut self, meter: &Meter) -> usize {
        self.changes.clear();
        let work = std::mem::take(&mut self.work);
        meter.spend(work).await;
        work
    }

    /// Finds all paths anew. `found` is given each source with its tree, in the graph whose edges are [`Self::links`].
    pub async fn renew_paths(
        &mut self,
        meter: &Meter,
        mut found: impl FnMut(&Graph, usize, &ShortestPathForest),
    ) {
        let places = self.access.len();
        let edges = self.links().into_iter().map(|link| (link.ends.map(|end| end as u32), link.delay));
        let graph = Graph::with_lengths(places, edges);
        for (source, row) in self.paths.chunks_mut(places).enumerate() {
            let tree = forest(&graph, &[source as u32]);
            row.copy_from_slice(&tree.distances);
            found(&graph, source, &tree);
            meter.spend(search_work(&graph)).await;
        }
    }

    /// Adds a link, and leaves the paths as they are.
    pub fn attach(&mut self, DraftLink { ends: [a, b], delay }: DraftLink) {
        self.neighbours[a].push((b, delay));
        self.neighbours[b].push((a, delay));
    }

    /// Takes a link out, and leaves the paths as they are.
    pub fn detach(&mut self, DraftLink { ends: [a, b], .. }: DraftLink) {
        self.neighbours[a].retain(|link| link.0 != b);
        self.neighbours[b].retain(|link| link.0 != a);
    }

    #[inline]
    fn set_path(&mut self, [a, b]: [usize; 2], delay: f64) {
        let places = self.access.len();
        (self.paths[a * places + b], self.paths[b * places + a]) = (delay, delay);
    }
}
