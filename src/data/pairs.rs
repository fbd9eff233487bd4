//! Counts pairs of nodes in linear time.

/// The indices in a list, in ascending order, of the ordered pairs that occurred earlier. Loops are left out.
pub fn repeated_pairs(nodes: usize, pairs: impl Iterator<Item = [u32; 2]> + Clone) -> Vec<u32> {
    // A counting sort by the first node. Within one node's pairs, a stamp on the second node shows a repeat.
    let mut next = vec![0_u32; nodes + 1];
    pairs.clone().for_each(|[first, _]| next[first as usize + 1] += 1);
    for node in 0..nodes {
        next[node + 1] += next[node];
    }
    let mut sorted = vec![(0, 0); next[nodes] as usize];
    for ([first, second], index) in pairs.zip(0..) {
        sorted[next[first as usize] as usize] = (second, index);
        next[first as usize] += 1;
    }
    let mut stamps = vec![u32::MAX; nodes];
    let mut is_repeat = vec![false; sorted.len()];
    let mut start = 0;
    for (first, &end) in (0..).zip(&next[..nodes]) {
        for &(second, index) in &sorted[start as usize..end as usize] {
            if std::mem::replace(&mut stamps[second as usize], first) == first && second != first {
                is_repeat[index as usize] = true;
            }
        }
        start = end;
    }
    (0..).zip(is_repeat).filter_map(|(index, is_repeat)| is_repeat.then_some(index)).collect()
}

/// How many distinct unordered pairs of two different nodes there are.
pub fn distinct_pairs(nodes: usize, pairs: impl Iterator<Item = [u32; 2]> + Clone) -> usize {
    let unordered = pairs.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]);
    unordered.clone().count() - repeated_pairs(nodes, unordered).len()
}
