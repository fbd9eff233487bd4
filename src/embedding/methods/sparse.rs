//! The terms of the sparse method: each node against its nearest few, and against a sample of landmarks.
//!
//! The pivots of Ortmann, Klimenta and Brandes ("A Sparse Stress Model", 2017) are chosen far apart and
//! stand for their regions. In a small world that picks the fringe, and misjudges the bulk. These landmarks
//! are instead a fair sample of the nodes, so their pull is an unbiased estimate of that of all nodes. Each
//! block meets other landmarks in each pass, so nodes with equal distances do not fall on one point.

use rand::RngExt;

use super::interface::{LayoutMethod, Procedure, SurfaceDescent};
use crate::data::paths::{MultiSourceSearch, NearestNodes};
use crate::embedding::Random;
use crate::embedding::distances::slots::SlottedGraph;
use crate::embedding::kernel::{LANES, Packed, PointBlock, Pull, Term, measure_to, to_points};
use crate::embedding::quality::StressAccumulator;
use crate::embedding::shape::Shape;
use crate::geometry::{Point, Space};
use crate::task::{self, Meter};

pub(super) struct SparseMethod;

impl LayoutMethod for SparseMethod {
    fn label(&self) -> &'static str {
        "Sparse"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["polish"]
    }

    fn draws_in(&self, _: Space) -> bool {
        true
    }

    fn takes_dimensions(&self) -> bool {
        false
    }

    fn max_nodes(&self) -> Option<usize> {
        None
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Descent(self)
    }
}

impl SurfaceDescent for SparseMethod {
    fn is_sparse(&self) -> bool {
        true
    }

    fn is_measured(&self) -> bool {
        false
    }
}

/// The targets from [`MultiSourceSearch::WIDTH`] sources to every slot, by block, then source, then lane.
type Panel = Vec<[[Packed; LANES]; MultiSourceSearch::WIDTH]>;

/// The blocks that meet their landmarks in one part of a pass.
const BLOCKS_PER_PART: usize = 64;
/// The rounds of a pass. In each, every block meets one panel of landmarks, and a fraction of the near pairs
/// is stepped. Longer rounds let the nodes run too far ahead of the landmarks, which stand still meanwhile.
const ROUNDS: usize = 4;
/// The near pairs of a node. More than this barely lower the stress.
const NEAREST: usize = 8;
/// The near pairs of one part of a pass.
const TERMS_PER_PART: usize = 1 << 15;

/// How many sources have their targets stored, at two bytes a node each.
#[derive(Clone, Copy)]
pub struct Sources {
    /// The sources that the layout is fitted to: the first slots.
    pub landmarks: usize,
    /// The sources that it is scored from. They are sampled apart from the landmarks, which would bias the score.
    pub probes: usize,
}

impl Sources {
    /// For a component of `count` nodes, in a graph of `total`. Small graphs get 1,024 landmarks and more
    /// probes; at 100,000 nodes there are 384 and 256, which take 128 MB.
    pub fn new(count: usize, total: usize) -> Self {
        let panels = |targets: usize| targets / total / MultiSourceSearch::WIDTH;
        let landmarks = panels(40_000_000).clamp(2, 16).min(count / MultiSourceSearch::WIDTH);
        let probes = panels(8_000_000).max(panels(26_000_000).clamp(1, 4));
        Self {
            landmarks: landmarks * MultiSourceSearch::WIDTH,
            probes: (probes * MultiSourceSearch::WIDTH).min(count),
        }
    }
}

/// The targets of one component.
pub struct Sparse {
    count: usize,
    landmarks: Vec<Panel>,
    near: Vec<Term>,
    /// The distance within which a landmark's pull stops growing: the mean gap between landmarks.
    /// Without it, one that stands for hundreds of nodes would crush its neighbourhood.
    softening: f64,
    probe_slots: Vec<u32>,
    probes: Vec<Panel>,
}

impl Sparse {
    pub async fn new(
        slotted: &SlottedGraph<'_>,
        sources: Sources,
        random: &mut Random,
        meter: &Meter,
    ) -> Self {
        let count = slotted.nodes.len();
        let probes = slotted.sample(sources.probes, random);
        let all_sources = [&slotted.nodes[..sources.landmarks], &probes].concat();
        let blank = |_| vec![[[Packed::default(); LANES]; MultiSourceSearch::WIDTH]; count.div_ceil(LANES)];
        let record = |panel: &mut Panel, source: usize, slot: usize, target| {
            panel[slot / LANES][source][slot % LANES] = Packed::new(target);
        };
        let mut landmarks = slotted.tabulate(&all_sources, meter, blank, record).await;
        let mut sparse = Self {
            count,
            probes: landmarks.split_off(sources.landmarks / MultiSourceSearch::WIDTH),
            landmarks,
            near: near_terms(slotted, random, meter).await,
            softening: 0.0,
            probe_slots: probes.iter().map(|&node| slotted.slots[node as usize]).collect(),
        };
        let gap = |a| {
            (0..sources.landmarks).filter(|&b| b != a).map(|b| sparse.target(b, a)).fold(f32::MAX, f32::min)
        };
        sparse.softening = (0..MultiSourceSearch::WIDTH).map(|a| f64::from(gap(a))).sum::<f64>()
            / MultiSourceSearch::WIDTH as f64;
        sparse
    }

    /// The target between any slot and a landmark.
    pub fn target(&self, slot: usize, landmark: usize) -> f32 {
        self.landmarks[landmark / MultiSourceSearch::WIDTH][slot / LANES][landmark % MultiSourceSearch::WIDTH]
            [slot % LANES]
            .get()
    }

    /// How many nodes the quality is measured from, unless that is all.
    pub fn sampled_sources(&self) -> Option<usize> {
        Some(self.probe_slots.len()).filter(|&sources| sources < self.count)
    }

    /// How many nodes a landmark stands for in a pass.
    pub fn weight(&self) -> f64 {
        self.count as f64 / (ROUNDS * MultiSourceSearch::WIDTH) as f64
    }

    /// The parts of a round: those of the landmarks, and those of the near pairs.
    fn round_parts(&self) -> (usize, usize) {
        (self.count.div_ceil(LANES * BLOCKS_PER_PART), self.near.len().div_ceil(ROUNDS * TERMS_PER_PART))
    }

    /// How many parts a pass has. They are to be done in order.
    pub fn parts(&self) -> usize {
        let (far, near) = self.round_parts();
        ROUNDS * (far + near)
    }

    /// Steps the terms of one part of a pass, and returns the work.
    pub fn relax(&self, pass: usize, part: usize, pull: Pull, blocks: &mut [PointBlock]) -> usize {
        let (far, near) = self.round_parts();
        let (round, part) = (part / (far + near), part % (far + near));
        if let Some(part) = part.checked_sub(far) {
            let mut chunks = self.near.chunks(self.near.len().div_ceil(ROUNDS * near));
            let terms = chunks.nth(round * near + part).unwrap_or_default();
            pull.terms(blocks, terms);
            return terms.len() * (15 + pull.shape.work());
        }
        let rate = pull.rate * self.weight();
        let pull = Pull { rate, floor: rate.max(self.softening * self.softening), ..pull };
        let landmarks = to_points(blocks, self.landmarks.len() * MultiSourceSearch::WIDTH);
        let first = part * BLOCKS_PER_PART;
        let end = blocks.len().min(first + BLOCKS_PER_PART);
        let work = (end - first) * LANES * MultiSourceSearch::WIDTH * pull.shape.work();
        task::for_each(&mut blocks[first..end], work, |index, block| {
            let index = first + index;
            // Each block goes round the panels from a place of its own.
            let panel = (index + pass * ROUNDS + round) % self.landmarks.len();
            pull.landmarks(
                block,
                &landmarks[panel * MultiSourceSearch::WIDTH..],
                &self.landmarks[panel][index],
            );
        });
        work
    }

    /// Counts the pairs of the probes, weighted so as to stand for all pairs.
    pub async fn score(
        &self,
        shape: Shape,
        blocks: &[PointBlock],
        negligible: f32,
        accumulator: &mut StressAccumulator,
        meter: &Meter,
    ) {
        let points = to_points(blocks, self.count);
        let (weight, negligible) =
            (0.5 * self.count as f64 / self.probe_slots.len() as f64, negligible.max(Packed::MIN_TARGET));
        for (panel, slots) in self.probes.iter().zip(self.probe_slots.chunks(MultiSourceSearch::WIDTH)) {
            let probes: Vec<Point> = slots.iter().map(|&slot| points[slot as usize]).collect();
            for (block, targets) in blocks.iter().zip(panel) {
                for (&probe, targets) in probes.iter().zip(targets) {
                    let drawn = measure_to(shape, block, probe);
                    accumulator.add(&targets.map(Packed::get), &drawn, weight, |target| target > negligible);
                }
                meter.spend(LANES * MultiSourceSearch::WIDTH * (2 + shape.work())).await;
            }
        }
    }
}

/// Each node with its nearest few, in random order.
async fn near_terms(slotted: &SlottedGraph<'_>, random: &mut Random, meter: &Meter) -> Vec<Term> {
    let mut vicinity = NearestNodes::new(slotted.graph, slotted.rule);
    let mut terms = Vec::with_capacity(NEAREST * slotted.nodes.len());
    for (&node, slot) in slotted.nodes.iter().zip(0..) {
        terms.extend(vicinity.of(node, NEAREST).iter().map(|&(other, distance)| Term {
            slots: [slot, slotted.slots[other as usize]],
            target: (distance / slotted.unit) as f32,
        }));
        meter.spend(100 * NEAREST + 10 * slotted.graph.neighbours(node).len()).await;
    }
    // Fisher and Yates's shuffle, in slices.
    for last in (1..terms.len()).rev() {
        terms.swap(last, random.random_range(0..=last));
        meter.spend(10).await;
    }
    terms
}
