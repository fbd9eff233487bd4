//! Phases 2 and 3: the sets of transitions that share a change at one time, and the maximal ones among them.

use hashbrown::HashMap;

use super::transitions::{PathChange, Transition};

/// Transitions that are all under way at one time, and the changes that they share.
pub struct EventCandidate {
    /// Ascending indices into the transitions.
    pub members: Vec<u32>,
    pub changes: Vec<PathChange>,
}

/// For each change, the sets of its transitions at the times when their number peaks.
pub fn candidates(transitions: &[Transition]) -> Vec<EventCandidate> {
    let changes =
        transitions.iter().zip(0..).flat_map(|(one, index)| one.changes.iter().map(move |&c| (c, index)));
    let mut changes: Vec<(PathChange, u32)> = changes.collect();
    changes.sort_unstable();
    let mut found: HashMap<Vec<u32>, Vec<PathChange>> = HashMap::new();
    for group in changes.chunk_by(|a, b| a.0 == b.0) {
        let ends = |&(_, index): &(PathChange, u32)| {
            let [start, end] = transitions[index as usize].during;
            [(start, true, index), (end, false, index)]
        };
        // A transition is over at its last instant, so at equal times the ends come first.
        let mut ends: Vec<(f64, bool, u32)> = group.iter().flat_map(ends).collect();
        ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let (mut active, mut has_grown) = (Vec::new(), false);
        for (_, is_start, index) in ends {
            if has_grown && !is_start {
                found.entry_ref(&active[..]).or_default().push(group[0].0);
            }
            has_grown = is_start;
            match active.binary_search(&index) {
                Ok(place) => drop(active.remove(place)),
                Err(place) => active.insert(place, index),
            }
        }
    }
    found.into_iter().map(|(members, changes)| EventCandidate { members, changes }).collect()
}

/// The candidates whose scope is not within that of another at the same time.
///
/// A pair has one transition at a time, so such a candidate holds every transition of the smaller one. It is
/// looked for only among those of the transition that is in fewest, where the thesis compares all pairs.
pub fn maximal(candidates: &[EventCandidate], transitions: usize) -> impl Iterator<Item = &EventCandidate> {
    let mut holders: Vec<Vec<&[u32]>> = vec![Vec::new(); transitions];
    for EventCandidate { members, .. } in candidates {
        members.iter().for_each(|&member| holders[member as usize].push(members));
    }
    candidates.iter().filter(move |EventCandidate { members, .. }| {
        let fewest =
            members.iter().map(|&member| &holders[member as usize]).min_by_key(|holders| holders.len());
        !fewest.into_iter().flatten().any(|other| {
            other.len() > members.len() && members.iter().all(|member| other.binary_search(member).is_ok())
        })
    })
}
