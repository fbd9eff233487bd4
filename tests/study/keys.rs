//! Answers against the dissertation's keys, and against brute force.

use std::collections::{BTreeMap, BTreeSet};

use geodesica::data::Graph;
use geodesica::formats::File;
use geodesica::study::questions::QuestionGenerator;
use geodesica::study::{Counted, Family, NamedGraph, Random, StudyChoice, StudyTask, TaskQuery};
use rand::SeedableRng;
use serde_json::Value;

use crate::USUAL;
use crate::common::shared;

#[test]
fn the_solver_agrees_with_all_published_keys_but_the_wrong_one() {
    let Some(data) = shared("data") else { return };
    let names = [
        ("e", ["E_rand_small", "E_rand_large", "dwt_361"]),
        ("h", ["H_rand_small", "H_rand_large", "tree_150"]),
        ("s", ["S_rand_small", "S_rand_large", "dodecahedron_3"]),
    ];
    let mut graphs = BTreeMap::new();
    for (letter, group) in names {
        for (index, name) in group.into_iter().enumerate() {
            let bytes = std::fs::read(data.join(format!("graphs/{name}.json"))).unwrap();
            let (mut sources, _) = NamedGraph::read_all(vec![File { name: name.to_owned(), bytes }]).unwrap();
            graphs.insert(format!("{letter}_group_{index}"), sources.remove(0));
        }
    }
    let groups: Vec<Vec<Value>> =
        serde_json::from_slice(&std::fs::read(data.join("study/questions.json")).unwrap()).unwrap();
    let disagrees = |question: &&Value| {
        let NamedGraph { ids, graph, .. } = &graphs[question["graph"]["graph_id"].as_str().unwrap()];
        let text = question["q_text"].as_str().unwrap();
        let node = |name: &Value| ids.iter().position(|id| *name == format!("node_{id}")).unwrap() as u32;
        let query = TaskQuery {
            task: StudyTask::ALL[question["q_type"].as_str().unwrap()[1..].parse::<usize>().unwrap() - 1],
            nodes: question["node"].as_array().unwrap().iter().map(node).collect(),
            parameter: text
                .split(|letter: char| !letter.is_ascii_digit())
                .find_map(|digits| digits.parse().ok()),
            counted: Some(if text.contains("edges") { Counted::Edges } else { Counted::Nodes }),
        };
        let key = question["q_options"][question["q_answer"].as_str().unwrap()].clone();
        !query
            .solve(graph)
            .is_some_and(|value| serde_json::from_value::<StudyChoice>(key).unwrap().holds(value))
    };
    let questions = groups.concat();
    assert_eq!(questions.len(), 162);
    assert_eq!(
        questions.iter().filter(disagrees).map(|question| &question["question_id"]).collect::<Vec<_>>(),
        ["q_33_1"]
    );
}

/// Hops between all nodes, by Floyd and Warshall.
fn hops(graph: &Graph) -> Vec<Vec<u32>> {
    let nodes = graph.node_count();
    let mut hops: Vec<Vec<u32>> =
        (0..nodes).map(|a| (0..nodes).map(|b| if a == b { 0 } else { 9999 }).collect()).collect();
    for &[a, b] in graph.edges() {
        (hops[a as usize][b as usize], hops[b as usize][a as usize]) = (1, 1);
    }
    for via in 0..nodes {
        let onward = hops[via].clone();
        for row in &mut hops {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(best, rest)| *best = (*best).min(first + rest));
        }
    }
    hops
}

fn brute_force(query: &TaskQuery, hops: &[Vec<u32>]) -> u32 {
    let count = |holds: &dyn Fn(usize) -> bool| (0..hops.len()).filter(|&node| holds(node)).count() as u32;
    let degree = |node: usize| count(&|other| hops[node][other] == 1);
    let row = |index: usize| &hops[query.nodes[index] as usize];
    match query.task {
        StudyTask::NeighboursOfDegree => {
            count(&|node| row(0)[node] == 1 && Some(degree(node)) == query.parameter)
        }
        StudyTask::CommonNeighbours => count(&|node| row(0)[node] == 1 && row(1)[node] == 1),
        StudyTask::PathLength => row(0)[query.nodes[1] as usize],
        StudyTask::Size if query.counted == Some(Counted::Nodes) => hops.len() as u32,
        StudyTask::Size => (0..hops.len()).map(degree).sum::<u32>() / 2,
        StudyTask::MostFrequentDegree => {
            let mut degrees: Vec<u32> = query.nodes.iter().map(|&node| degree(node as usize)).collect();
            degrees.sort_unstable();
            let mut runs: Vec<&[u32]> = degrees.chunk_by(|a, b| a == b).collect();
            runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
            assert!(runs.get(1).is_none_or(|second| second.len() < runs[0].len()), "a tie in {query:?}");
            runs[0][0]
        }
        StudyTask::Reachable => count(&|node| (1..=query.parameter.unwrap()).contains(&row(0)[node])),
    }
}

/// Four ascending options that do not overlap, of which only the key has the truth.
fn check(options: &[StudyChoice], right: usize, truth: u32) {
    let ends = |option: &StudyChoice| {
        let numbers: Vec<u32> = option.to_string().split('-').map(|number| number.parse().unwrap()).collect();
        (numbers[0], *numbers.last().unwrap())
    };
    let ends: Vec<(u32, u32)> = options.iter().map(ends).collect();
    assert_eq!(ends.len(), 4);
    assert!(ends.iter().all(|(low, high)| low <= high) && ends.is_sorted_by(|a, b| a.1 < b.0), "{options:?}");
    assert!((ends[right].0..=ends[right].1).contains(&truth), "{truth} is not option {right} of {options:?}");
}

#[test]
fn generated_keys_agree_with_brute_force_for_many_seeds() {
    let mut positions = [[0; 4]; 6];
    for seed in 0..30 {
        let mut random = Random::seed_from_u64(seed);
        let mut posers = StudyTask::ALL.map(QuestionGenerator::new);
        for family in Family::ALL {
            let graph = family.draw(&mut random);
            let hops = hops(&graph);
            assert!(hops[0].iter().all(|&hops| hops < 9999), "{family:?} is not connected");
            for (poser, task) in posers.iter_mut().zip(StudyTask::ALL) {
                let posed = poser.pose(&graph, 3, &mut random).unwrap();
                assert!(
                    task == StudyTask::Size
                        || (0..3).all(|index| posed[index].query != posed[(index + 1) % 3].query)
                );
                for one in posed {
                    let truth = brute_force(&one.query, &hops);
                    check(&one.options, one.right, truth);
                    positions[task as usize][one.right] += 1;
                    let easy = [0..=6, 0..=6, 2..=7, 50..=510, 1..=9, 3..=14];
                    assert!(
                        easy[task as usize].contains(&truth),
                        "{truth} in {family:?}, seed {seed}: {one:?}"
                    );
                }
            }
        }
    }
    // Always picking one position must not pay more than guessing.
    assert!(positions.as_flattened().iter().all(|&uses| uses < 990 * 27 / 100), "{positions:?}");
}

#[test]
fn odd_graphs_get_right_questions_or_none() {
    let mut posed = 0;
    for seed in 0..300_u32 {
        let nodes = 2 + seed % 12;
        let pairs = (0..nodes).flat_map(|a| (0..a).map(move |b| [a, b]));
        let graph =
            Graph::new(nodes as usize, pairs.filter(|[a, b]| (a * 31 + b * 17 + seed) % 7 <= seed % 7));
        for task in StudyTask::ALL {
            for one in QuestionGenerator::new(task)
                .pose(&graph, 3, &mut Random::seed_from_u64(seed.into()))
                .unwrap_or_default()
            {
                check(&one.options, one.right, brute_force(&one.query, &hops(&graph)));
                posed += 1;
            }
        }
    }
    assert!(posed > 3000, "{posed}");
}

#[test]
fn the_default_study_is_the_dissertations() {
    let sizes = Family::ALL[..9]
        .iter()
        .map(|family| &USUAL.graphs[family.name()])
        .map(|drawn| (drawn.nodes.len(), drawn.edges.len()));
    let (small, large) = ((50, 150), (100, 400));
    assert_eq!(
        sizes.collect::<Vec<_>>(),
        [small, large, (162, 510), small, large, (150, 149), small, large, (230, 240)]
    );
    for family in &Family::ALL[..9] {
        assert_eq!(USUAL.graphs[family.name()].best_fit(), Some(family.native_space()), "{family:?}");
    }
    assert_eq!(USUAL.questions.iter().map(|question| &question.id).collect::<BTreeSet<_>>().len(), 162);
    for (questions, graphs) in [(&USUAL.questions, &USUAL.graphs), (&USUAL.training, &USUAL.training_graphs)]
    {
        for questions in questions.chunk_by(|a, b| a.graph == b.graph) {
            let drawn = &graphs[&questions[0].graph];
            let hops = hops(&drawn.graph().unwrap());
            for question in questions {
                let nodes = drawn.indices(&question.highlighted).unwrap();
                let query = TaskQuery {
                    task: question.task,
                    nodes,
                    parameter: question.parameter,
                    counted: question.counted,
                };
                let right =
                    question.options.iter().position(|option| Some(option) == question.answer.as_ref());
                check(&question.options, right.unwrap(), brute_force(&query, &hops));
            }
        }
    }
}
