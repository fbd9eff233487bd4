//! Who sees what, in which order: balanced Latin squares for the conditions and for the questions.

use rand::seq::SliceRandom;

use super::{Design, StudyBlock, random};

/// The rows of Williams's design: each of `count` items stands equally often in each position, and right after
/// each other item. An odd count needs the square and its mirror image.
pub fn balanced_square(count: usize) -> Vec<Vec<usize>> {
    let first = |place: usize| if place % 2 == 1 { place.div_ceil(2) } else { count - place / 2 };
    let row = |shift: usize| (0..count).map(move |place| (first(place) + shift) % count);
    let mirrored = if count % 2 == 1 && count > 1 { count } else { 0 };
    (0..count)
        .map(|shift| row(shift).collect())
        .chain((0..mirrored).map(|shift| row(shift).rev().collect()))
        .collect()
}

/// The blocks of each participant in a full rotation, in which every order of the conditions meets every group
/// of tasks and every way to deal the instances to the conditions.
///
/// Questions are numbered by graph, then task, then instance. Orders change fastest, so that a part of a
/// rotation is nearly balanced too.
pub fn rotation(design: &Design, graphs: usize) -> Vec<Vec<StudyBlock>> {
    let (tasks, each, instances) =
        (design.tasks.len(), design.tasks_each as usize, design.instances as usize);
    let groups = (1..=tasks).find(|groups| (groups * each).is_multiple_of(tasks)).unwrap_or(tasks);
    let orders = balanced_square(design.conditions.len());
    let mut items: Vec<(usize, usize)> = (0..graphs * each).map(|item| (item / each, item % each)).collect();
    items.shuffle(&mut random(design.seed, "order"));
    let rows = balanced_square(items.len());

    let sequence = |slot: usize| {
        let (order, turn, round) =
            (slot % orders.len(), slot / orders.len() % groups, slot / orders.len() / groups);
        let group = (turn + order) % groups;
        let block = |&condition: &usize| {
            // The participants of a group take the rows in turn, and each block starts elsewhere in the square.
            let row = round * orders.len() + order + condition * rows.len() / design.conditions.len();
            let question = |&item: &usize| {
                let (graph, member) = items[item];
                let (task, instance) =
                    ((group * each + member) % tasks, (round + turn + condition + item) % instances);
                ((graph * tasks + task) * instances + instance) as u32
            };
            StudyBlock {
                condition: design.conditions[condition],
                questions: rows[row % rows.len()].iter().map(question).collect(),
            }
        };
        orders[order].iter().map(block).collect()
    };
    (0..orders.len() * groups * instances).map(sequence).collect()
}
