//! What a full rotation balances.

use std::collections::{BTreeMap, BTreeSet};

use geodesica::embedding::Space;
use geodesica::study::sequences::rotation;
use geodesica::study::{Design, StudyTask};

use crate::USUAL;

/// That there are `kinds` different items, each as often as the others.
fn assert_even<T: Ord + std::fmt::Debug>(items: impl IntoIterator<Item = T>, kinds: usize) {
    let mut counts = BTreeMap::new();
    items.into_iter().for_each(|item| *counts.entry(item).or_insert(0) += 1);
    assert_eq!(counts.len(), kinds, "{counts:?}");
    assert!(counts.values().collect::<BTreeSet<_>>().len() <= 1, "{counts:?}");
}

fn assert_balanced(rows: &[Vec<usize>]) {
    let count = rows[0].len();
    assert_even(rows.iter().flat_map(|row| row.iter().enumerate()), count * count);
    assert_even(rows.iter().flat_map(|row| row.windows(2)), count * (count - 1));
}

#[test]
fn every_design_balances_its_conditions_and_shows_each_question_equally_often_in_each() {
    for (conditions, tasks, each) in
        (1..=4).flat_map(|c| (1..=6).flat_map(move |t| (1..=t).map(move |e| (c, t, e))))
    {
        for instances in [conditions, 5] {
            let design = Design {
                conditions: Space::ALL[..conditions].to_vec(),
                tasks: StudyTask::ALL[..tasks].to_vec(),
                tasks_each: each as u32,
                instances: instances as u32,
                ..Design::default()
            };
            let sequences = rotation(&design, 2);
            let orders: Vec<Vec<usize>> = sequences
                .iter()
                .map(|blocks| blocks.iter().map(|block| block.condition as usize).collect())
                .collect();
            assert_balanced(&orders);
            assert_balanced(&orders[..[1, 2, 6, 4][conditions - 1]]);
            let shown = sequences
                .iter()
                .flatten()
                .flat_map(|block| block.questions.iter().map(|&index| (index, block.condition as u8)));
            assert_even(shown, 2 * tasks * instances * conditions);
            for blocks in &sequences {
                assert_even(blocks.iter().flat_map(|block| &block.questions), conditions * 2 * each);
                assert_even(
                    blocks.iter().flat_map(|block| &block.questions).map(|&index| index as usize / instances),
                    2 * each,
                );
            }
        }
    }
}

#[test]
fn the_default_study_asks_54_questions_in_a_balanced_square() {
    let mut rows: BTreeMap<_, Vec<Vec<usize>>> = BTreeMap::new();
    for blocks in &USUAL.sequences {
        assert_eq!(blocks.iter().map(|block| block.questions.len()).collect::<Vec<_>>(), [18; 3]);
        for block in blocks {
            let questions = || block.questions.iter().map(|&index| &USUAL.questions[index as usize]);
            assert_even(questions().map(|question| &question.graph), 9);
            assert_even(questions().map(|question| question.task.name()), 2);
            let tasks: BTreeSet<_> = questions().map(|question| question.task.name()).collect();
            rows.entry((tasks, block.condition as u8))
                .or_default()
                .push(block.questions.iter().map(|&index| index as usize / 3).collect());
        }
    }
    assert_eq!((USUAL.sequences.len(), rows.len()), (54, 9));
    rows.values().for_each(|rows| assert_balanced(rows));
}
