//! Orients the edges of some paths so that they make no cycle (§3.7).

use std::cmp::Reverse;

use crate::data::Sorting;

/// Edges that lead away from the target.
#[derive(Clone, Debug)]
pub struct Dag {
    /// For each vertex: those next to it on the outside, with how many traceroutes take each edge.
    pub outward: Vec<Vec<(u32, u32)>>,
}

impl Dag {
    /// The heaviest paths keep their direction. Where a lighter one would close a cycle, its whole subpath between
    /// two vertices that are placed already is reversed. Nothing leads to the `root`, if there is one.
    pub fn new(vertices: usize, root: Option<u32>, mut paths: Vec<(Vec<u32>, u32)>) -> Self {
        let (mut dag, mut is_placed) = (Self { outward: vec![Vec::new(); vertices] }, vec![false; vertices]);
        root.into_iter().for_each(|root| is_placed[root as usize] = true);
        paths.order_by_key(|path| Reverse(path.1));
        for (path, count) in paths {
            let mut start = 0;
            for end in 0..path.len() {
                let was_placed = std::mem::replace(&mut is_placed[path[end] as usize], true);
                // Where it comes back to a vertex of this very subpath, the part up to there is a subpath of its
                // own.
                if let Some(turn) = (start + 1..end).find(|&at| path[at] == path[end]) {
                    dag.add(&path[start..=turn], count, root);
                    start = turn;
                }
                if end > start && (was_placed || end == path.len() - 1) {
                    dag.add(&path[start..=end], count, root);
                    start = end;
                }
            }
        }
        dag
    }

    fn add(&mut self, subpath: &[u32], count: u32, root: Option<u32>) {
        let (first, last) = (subpath[0], subpath[subpath.len() - 1]);
        if first == last {
            // A path that leaves a cluster and comes back: out to its middle from both ends.
            let middle = subpath.len() / 2;
            if subpath.len() > 2 {
                self.add(&subpath[..=middle], count, root);
                self.add(&subpath[middle..].iter().rev().copied().collect::<Vec<_>>(), count, root);
            }
            return;
        }
        let is_known = self.outward[first as usize].iter().any(|edge| edge.0 == last);
        let is_reversed = !is_known && (Some(last) == root || self.reaches(last, first));
        for &[a, b] in subpath.array_windows() {
            let (inner, outer) = if is_reversed { (b, a) } else { (a, b) };
            let edges = &mut self.outward[inner as usize];
            match edges.iter_mut().find(|edge| edge.0 == outer) {
                Some(edge) => edge.1 += count,
                None => edges.push((outer, count)),
            }
        }
    }

    fn reaches(&self, from: u32, to: u32) -> bool {
        let (mut is_seen, mut stack) = (vec![false; self.outward.len()], vec![from]);
        while let Some(vertex) = stack.pop() {
            let next = self.outward[vertex as usize].iter().map(|edge| edge.0);
            stack.extend(next.filter(|&next| !std::mem::replace(&mut is_seen[next as usize], true)));
        }
        is_seen[to as usize]
    }

    /// Joins the root to whatever nothing leads to, as when no path through it reaches the target.
    pub fn hang_from(&mut self, root: u32) {
        let inward = self.inward_counts();
        let loose = (0..self.outward.len() as u32).filter(|&at| at != root && inward[at as usize] == 0);
        self.outward[root as usize].extend(loose.map(|vertex| (vertex, 0)));
    }

    fn inward_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.outward.len()];
        self.outward.iter().flatten().for_each(|edge| counts[edge.0 as usize] += 1);
        counts
    }

    /// The vertices in topological order.
    pub fn sorted(&self) -> Vec<u32> {
        let mut waiting = self.inward_counts();
        let mut order: Vec<u32> = (0..waiting.len() as u32).filter(|&at| waiting[at as usize] == 0).collect();
        let mut done = 0;
        while let Some(&vertex) = order.get(done) {
            for &(next, _) in &self.outward[vertex as usize] {
                waiting[next as usize] -= 1;
                order.extend((waiting[next as usize] == 0).then_some(next));
            }
            done += 1;
        }
        order
    }

    /// Raises each vertex's layer until it is beyond those before it, each of which is `height` layers high.
    pub fn layers(&self, mut layers: Vec<usize>, height: &dyn Fn(u32) -> usize) -> Vec<usize> {
        for vertex in self.sorted() {
            for &(next, _) in &self.outward[vertex as usize] {
                layers[next as usize] = layers[next as usize].max(layers[vertex as usize] + height(vertex));
            }
        }
        layers
    }
}
