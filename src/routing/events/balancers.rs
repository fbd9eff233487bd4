//! Finds load balancers, and makes one vertex of the branches of each (§5.4).

use hashbrown::HashMap;

use crate::data::Sorting;
use crate::data::traceroutes::PathHop;
use crate::data::union_find::UnionFind;

/// A vertex balances load if its next hop changes in more than this fraction of its samples.
const UNSTABLE: f64 = 0.2;
/// A failure and its repair are two changes, however few the samples.
const MIN_CHANGES: u32 = 3;
/// Each pass finds the balancers behind the branches that the last one has joined.
const MAX_PASSES: usize = 12;

/// What has come after a vertex so far.
#[derive(Clone, Copy, Default)]
struct Record {
    samples: u32,
    changes: u32,
    next: Option<PathHop>,
}

/// Gives each vertex's representative, and puts that in its place in the paths, which lead to one target and are
/// in order of time. The target, if it is in a group, represents it.
pub fn merge_branches(paths: &mut [Vec<PathHop>], vertices: usize, target: Option<u32>) -> Vec<u32> {
    let mut groups = UnionFind::new(vertices);
    let mut representatives: Vec<u32> = (0..vertices as u32).collect();
    for _ in 0..MAX_PASSES {
        let branches = branches(paths, vertices);
        if branches.is_empty() {
            break;
        }
        for pair in branches {
            let mut pair = pair.map(|vertex| groups.find(vertex));
            pair.order_by_key(|&vertex| (Some(vertex) != target, vertex));
            // The second of the two stays the representative.
            groups.join([pair[1], pair[0]]);
        }
        for (representative, vertex) in representatives.iter_mut().zip(0..) {
            *representative = groups.find(vertex);
        }
        paths.iter_mut().for_each(|path| replace(path, &representatives));
    }
    representatives
}

/// Replaces each vertex by its representative. Branches of unequal length then leave a vertex twice in a path, and
/// what lies between is removed.
fn replace(path: &mut Vec<PathHop>, representatives: &[u32]) {
    if path.iter().all(|step| representatives[step.at as usize] == step.at) {
        return;
    }
    for step in std::mem::take(path) {
        let at = representatives[step.at as usize];
        match path.iter().position(|earlier| earlier.at == at) {
            Some(earlier) => path.truncate(earlier + 1),
            None => path.push(PathHop { at, ..step }),
        }
    }
}

/// The pairs of next hops that a balancer alternates between. A next hop that it uses for one continuous period, as
/// when its regular ones fail, is not a branch.
fn branches(paths: &[Vec<PathHop>], vertices: usize) -> Vec<[u32; 2]> {
    // A vertex has one record for hops that follow it at once, and one for those behind silence.
    let mut records = vec![Record::default(); 2 * vertices];
    let mut flips: HashMap<(usize, [u32; 2]), u32> = HashMap::new();
    // How often each vertex is a next hop, and in how many stretches.
    let mut uses = vec![[0_u32; 2]; vertices];
    for &[from, next] in paths.iter().flat_map(|path| path.array_windows()) {
        let index = 2 * from.at as usize + usize::from(next.silent > 0);
        let record = &mut records[index];
        let last = record.next.replace(next).filter(|last| last.silent == next.silent).map(|last| last.at);
        record.samples += 1;
        uses[next.at as usize][0] += 1;
        uses[next.at as usize][1] += u32::from(last != Some(next.at));
        if let Some(last) = last.filter(|&last| last != next.at) {
            record.changes += 1;
            *flips.entry((index, [last.min(next.at), last.max(next.at)])).or_default() += 1;
        }
    }
    let is_balanced = |&((index, pair), count): &((usize, [u32; 2]), u32)| {
        let is_often = |changes: u32, samples: u32| {
            changes >= MIN_CHANGES && f64::from(changes) > UNSTABLE * f64::from(samples)
        };
        let [a, b] = pair.map(|vertex| uses[vertex as usize]);
        let [samples, runs] = if (a[1], b[0]) < (b[1], a[0]) { a } else { b };
        // A rare branch of a wide balancer never lasts. A balancer on a detour is unstable only while that does.
        let is_branch = count >= MIN_CHANGES || samples < 2 * runs;
        is_branch && is_often(records[index].changes, records[index].samples) || is_often(count, a[0] + b[0])
    };
    flips.into_iter().filter(is_balanced).map(|((_, pair), _)| pair).collect()
}
