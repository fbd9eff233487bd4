//! Poses questions of similar difficulty, whose options do not give the answer away.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Counted, Random, StudyChoice, StudyTask, TaskQuery};
use crate::data::{Graph, Sorting};

/// How many options a question has.
const OPTIONS: u32 = 4;
/// Random queries that the questions about one graph and task are picked from.
const CANDIDATES: usize = 400;
/// Nodes with more edges than this are slow to count.
const MAX_COUNTABLE_DEGREE: u32 = 8;
/// The ratio between the bounds of successive ranges of sizes.
const SIZE_RANGE_RATIO: f64 = 1.6;

/// A query with its options.
#[derive(Clone, Debug)]
pub struct PosedQuery {
    pub query: TaskQuery,
    /// In ascending order.
    pub options: Vec<StudyChoice>,
    /// The index of the correct option.
    pub right: usize,
}

struct Candidate {
    query: TaskQuery,
    value: u32,
    /// How far it is from the intended difficulty.
    difficulty_error: u32,
}

/// Poses one task about graph after graph, and spreads the right answers evenly over the positions.
pub struct QuestionGenerator {
    task: StudyTask,
    /// How often the right answer has stood in each position.
    uses: [u32; OPTIONS as usize],
}

impl QuestionGenerator {
    pub fn new(task: StudyTask) -> Self {
        Self { task, uses: [0; OPTIONS as usize] }
    }

    /// `count` different questions, or `None` if the graph has not that many.
    pub fn pose(&mut self, graph: &Graph, count: usize, random: &mut Random) -> Option<Vec<PosedQuery>> {
        if self.task == StudyTask::Size {
            let first = random.random_range(0..2_usize);
            let counted = |index: usize| [Counted::Nodes, Counted::Edges][(first + index) % 2];
            return (0..count).map(|index| self.size(graph, counted(index), random)).collect();
        }
        let mut pool = candidates(self.task, graph, count, random)?;
        // A path has an edge, and a node with neighbours has a degree.
        let min_answer = u32::from(matches!(
            self.task,
            StudyTask::PathLength | StudyTask::MostFrequentDegree | StudyTask::Reachable
        ));
        let mut taken: Vec<Candidate> = Vec::new();
        let mut posed = Vec::new();
        for _ in 0..count {
            // The same answer each time would let one block give away the next.
            let staleness = |new: &Candidate| {
                let shares_node =
                    |old: &Candidate| old.query.nodes.iter().any(|node| new.query.nodes.contains(node));
                (taken.iter().filter(|old| old.value == new.value).count(), taken.iter().any(shares_node))
            };
            let freshest = pool.iter().map(staleness).min()?;
            let fresh = || (0..pool.len()).filter(|&index| staleness(&pool[index]) == freshest);
            let room = |index: usize| pool[index].value.saturating_sub(min_answer);
            let right = self.position(fresh().map(room).max()?, random);
            let candidate = pool.remove(fresh().find(|&index| room(index) >= right)?);
            let options =
                (0..OPTIONS).map(|place| StudyChoice::Number(candidate.value - right + place)).collect();
            posed.push(PosedQuery { query: candidate.query.clone(), options, right: right as usize });
            taken.push(candidate);
        }
        Some(posed)
    }

    /// One of the least used positions up to `last`.
    fn position(&mut self, last: u32, random: &mut Random) -> u32 {
        let mut positions: Vec<u32> = (0..=last.min(OPTIONS - 1)).collect();
        positions.shuffle(random);
        let position =
            positions.into_iter().min_by_key(|&position| self.uses[position as usize]).unwrap_or(0);
        self.uses[position as usize] += 1;
        position
    }

    /// The ranges grow by a ratio, as the error of an estimate does, and the truth is well inside its own.
    fn size(&mut self, graph: &Graph, counted: Counted, random: &mut Random) -> Option<PosedQuery> {
        let query =
            TaskQuery { task: StudyTask::Size, nodes: Vec::new(), parameter: None, counted: Some(counted) };
        let value = query.solve(graph)?;
        let below = random.random_range(0.35..0.65);
        let bound = |step: i32| {
            let exact = f64::from(value) * libm::pow(SIZE_RANGE_RATIO, f64::from(step) - below);
            let unit = if exact < 100.0 { 1.0 } else { 10.0 };
            ((exact / unit).round() * unit) as u32
        };
        let room = (0..OPTIONS as i32 - 1).take_while(|&step| bound(-step - 1) + 1 < bound(-step)).count();
        let right = self.position(room as u32, random) as i32;
        let range = |place: i32| {
            StudyChoice::Range(format!("{}-{}", bound(place - right), bound(place - right + 1) - 1))
        };
        (value >= 4).then(|| PosedQuery {
            query,
            options: (0..OPTIONS as i32).map(range).collect(),
            right: right as usize,
        })
    }
}

/// The queries nearest to the intended difficulty, in a random order: at least `count`, and with two different
/// answers if the graph has them nearly as easily.
fn candidates(task: StudyTask, graph: &Graph, count: usize, random: &mut Random) -> Option<Vec<Candidate>> {
    let mut pool: Vec<Candidate> = Vec::new();
    for _ in 0..CANDIDATES {
        let Some(query) = draw(task, graph, random) else { continue };
        if let Some(value) = query.solve(graph).filter(|_| pool.iter().all(|other| other.query != query)) {
            pool.push(Candidate { difficulty_error: difficulty_error(&query, value, graph), query, value });
        }
    }
    pool.order_by_key(|candidate| candidate.difficulty_error);
    let needed = pool.get(count - 1)?.difficulty_error;
    let varied = pool
        .iter()
        .find(|candidate| candidate.value != pool[0].value)
        .map(|candidate| candidate.difficulty_error);
    let max_error = varied
        .filter(|&difficulty_error| difficulty_error <= needed + 1)
        .map_or(needed, |difficulty_error| difficulty_error.max(needed));
    pool.retain(|candidate| candidate.difficulty_error <= max_error);
    pool.shuffle(random);
    Some(pool)
}

/// A random query, unless the draw comes to nothing.
fn draw(task: StudyTask, graph: &Graph, random: &mut Random) -> Option<TaskQuery> {
    let all = 0..graph.node_count() as u32;
    let degree = |node: u32| graph.neighbours(node).len() as u32;
    let start = random.random_range(all.clone());
    let walk = |steps: u32, random: &mut Random| {
        (0..steps)
            .try_fold(start, |node, _| graph.neighbours(node).choose(random).copied())
            .filter(|&end| end != start)
    };
    let neighbour = walk(1, random)?;
    let (mut nodes, parameter) = match task {
        StudyTask::NeighboursOfDegree => {
            (vec![start], Some(degree(neighbour) + u32::from(random.random_ratio(1, 8))))
        }
        StudyTask::CommonNeighbours => (vec![start, walk(random.random_range(2..=3), random)?], None),
        StudyTask::PathLength if random.random() => {
            (vec![start, walk(random.random_range(3..=30), random)?], None)
        }
        StudyTask::PathLength => {
            (vec![start, Some(random.random_range(all)).filter(|&end| end != start)?], None)
        }
        // Three nodes of one degree, and two of any.
        StudyTask::MostFrequentDegree => {
            let (alike, others): (Vec<u32>, Vec<u32>) = all.partition(|&node| degree(node) == degree(start));
            let easy: Vec<u32> =
                others.iter().copied().filter(|&node| degree(node) <= MAX_COUNTABLE_DEGREE).collect();
            let others = if easy.len() >= 2 { easy } else { others };
            let mut nodes: Vec<u32> = others.sample(random, 2).copied().collect();
            nodes.extend(alike.sample(random, 5 - nodes.len()));
            (nodes, None)
        }
        StudyTask::Reachable => (vec![start], Some(random.random_range(2..=3))),
        StudyTask::Size => return None,
    };
    nodes.sort_unstable();
    Some(TaskQuery { task, nodes, parameter, counted: None })
}

/// By how much the things to count are more or fewer than about half a minute's work.
fn difficulty_error(query: &TaskQuery, value: u32, graph: &Graph) -> u32 {
    let outside =
        |value: u32, range: RangeInclusive<u32>| value.abs_diff(value.clamp(*range.start(), *range.end()));
    let degrees = query.nodes.iter().map(|&node| graph.neighbours(node).len() as u32);
    let crowding: u32 = degrees.clone().map(|degree| degree.saturating_sub(MAX_COUNTABLE_DEGREE)).sum();
    match query.task {
        StudyTask::NeighboursOfDegree => {
            outside(degrees.sum(), 3..=7)
                + outside(query.parameter.unwrap_or(0), 1..=MAX_COUNTABLE_DEGREE)
                + outside(value, 1..=5)
        }
        StudyTask::CommonNeighbours => {
            crowding + outside(degrees.min().unwrap_or(0), 2..=MAX_COUNTABLE_DEGREE) + outside(value, 1..=5)
        }
        StudyTask::PathLength => outside(value, 3..=6),
        StudyTask::MostFrequentDegree => crowding + outside(query.nodes.len() as u32, 5..=5),
        StudyTask::Reachable => outside(value, 4..=12),
        StudyTask::Size => 0,
    }
}
