//! The terms of full SGD: every pair of nodes, at four bytes a pair, in an order that needs no shuffle.
//!
//! Nodes sit in their slots at random, so any fixed order of slots is a random order of nodes. Two blocks
//! meet [`LANES`] times in a pass, once for each *shift* between their lanes. Those meetings are kept apart:
//! when two blocks settle all their pairs at once they drift off together, which costs up to 5% in stress.
//!
//! Groups of blocks play a round-robin tournament. The matches of a round share no node, so threads can take
//! them in any order with the same result.

use super::slots::SlottedGraph;
use crate::data::paths::MultiSourceSearch;
use crate::embedding::kernel::{ABSENT, LANES, PointBlock, Pull, Term, measure_strip};
use crate::embedding::shape::Shape;
use crate::task::{self, Meter};

/// The blocks of a group: enough for a match to repay a thread.
const GROUP: usize = 16;

/// The sizes of a component's targets. All are zero when it has none above zero.
#[derive(Clone, Copy, Default)]
pub struct TargetStats {
    /// Targets up to this count as zero: no layout could resolve them beside the longest.
    pub negligible: f32,
    pub shortest: f64,
    pub mean: f64,
    pub longest: f64,
}

impl TargetStats {
    /// Whether a pair with this target has a relative error.
    #[inline]
    pub fn counts(&self, target: f32) -> bool {
        (target > self.negligible) & (target < ABSENT)
    }
}

/// The targets between all of some slots.
pub struct Pairs {
    /// How many slots there are.
    pub count: usize,
    /// A row for each block.
    rows: Vec<Row>,
}

/// The targets from one block to the blocks before it, and to itself.
#[derive(Clone)]
struct Row {
    /// How many blocks come before it.
    block: usize,
    /// By shift, then earlier block. Lane `k` is for that block's lane `k`, and this one's `k + shift`.
    strips: Vec<[f32; LANES]>,
    /// The pairs within the block, as a tournament.
    inner: Vec<Term>,
}

/// A [`Row`] whose targets are being found. They arrive in no order, so its own are held in a square.
struct Draft {
    row: Row,
    square: [[f32; LANES]; LANES],
}

impl Draft {
    fn new(block: usize) -> Self {
        let row = Row { block, strips: vec![[ABSENT; LANES]; LANES * block], inner: Vec::new() };
        Self { row, square: [[ABSENT; LANES]; LANES] }
    }

    /// Ignores a slot in a later block.
    #[inline(always)]
    fn set(&mut self, lane: usize, slot: usize, target: f32) {
        let Row { block, strips, .. } = &mut self.row;
        if slot / LANES < *block {
            strips[lane.wrapping_sub(slot) % LANES * *block + slot / LANES][slot % LANES] = target;
        } else if slot / LANES == *block {
            self.square[lane][slot % LANES] = target;
        }
    }

    /// `count` is the number of all slots.
    fn finish(self, count: usize) -> Row {
        let first = self.row.block * LANES;
        let lanes = LANES.min(count - first);
        let term = |(a, b): (usize, usize)| Term {
            slots: [a, b].map(|lane| (first + lane) as u32),
            target: self.square[a][b],
        };
        Row {
            inner: (0..rounds(lanes)).flat_map(|round| matches(lanes, round)).map(term).collect(),
            ..self.row
        }
    }
}

impl Row {
    /// The targets to all earlier blocks at one shift.
    fn strip(&self, shift: usize) -> &[[f32; LANES]] {
        &self.strips[shift * self.block..][..self.block]
    }
}

impl Pairs {
    /// Tabulates a whole component.
    pub async fn new(slotted: &SlottedGraph<'_>, meter: &Meter) -> Self {
        const ROWS: usize = MultiSourceSearch::WIDTH / LANES;
        let count = slotted.nodes.len();
        let blank = |batch: usize| -> Vec<Draft> {
            (batch * ROWS..count.div_ceil(LANES).min((batch + 1) * ROWS)).map(Draft::new).collect()
        };
        let record = |drafts: &mut Vec<Draft>, source: usize, slot, target| {
            drafts[source / LANES].set(source % LANES, slot, target);
        };
        let drafts = slotted.tabulate(&slotted.nodes, meter, blank, record).await.into_iter().flatten();
        Self { count, rows: drafts.map(|draft| draft.finish(count)).collect() }
    }

    /// Tabulates the first `count` slots, given `target(later slot, earlier slot)`.
    pub fn from_fn(count: usize, target: impl Fn(usize, usize) -> f32) -> Self {
        let mut drafts: Vec<Draft> = (0..count.div_ceil(LANES)).map(Draft::new).collect();
        for a in 0..count {
            (0..a).for_each(|b| drafts[a / LANES].set(a % LANES, b, target(a, b)));
        }
        Self { count, rows: drafts.into_iter().map(|draft| draft.finish(count)).collect() }
    }

    /// The pairs among the first `count` slots, a multiple of [`LANES`].
    pub fn prefix(&self, count: usize) -> Self {
        Self { count, rows: self.rows[..count / LANES].to_vec() }
    }

    /// The target between two different slots.
    #[inline]
    pub fn target(&self, a: usize, b: usize) -> f32 {
        let (later, earlier) = (a.max(b), a.min(b));
        let row = &self.rows[later / LANES];
        if earlier / LANES < row.block {
            return row.strip((later - earlier) % LANES)[earlier / LANES][earlier % LANES];
        }
        // In the circle method, the round in which two players meet follows from their sum.
        let (lanes, a, b) = (LANES.min(self.count - row.block * LANES), later % LANES, earlier % LANES);
        let circle = rounds(lanes);
        let round = if a == circle { b } else { (a + b) * circle.div_ceil(2) % circle };
        let terms = row.inner[round * (lanes / 2)..].iter();
        terms
            .map(|term| (term.slots[0] as usize, term.target))
            .find(|term| term.0 == later)
            .map_or(ABSENT, |term| term.1)
    }

    /// Every target, and some that are [`ABSENT`].
    pub fn targets(&self) -> impl Iterator<Item = f32> {
        let rows = self.rows.iter();
        rows.flat_map(|row| {
            row.strips.as_flattened().iter().copied().chain(row.inner.iter().map(|term| term.target))
        })
    }

    /// How many parts a pass has: at each shift, the rounds, and the pairs within groups.
    pub fn parts(&self) -> usize {
        // A single block has only its inner pairs, one round of them to a shift.
        (rounds(self.rows.len().div_ceil(GROUP)) + 1) * LANES.min(self.count)
    }

    /// Steps the pairs of one part, and returns the work.
    pub fn relax(&self, part: usize, pull: Pull, blocks: &mut [PointBlock]) -> usize {
        let (groups, shift) = (self.rows.len().div_ceil(GROUP), part % LANES);
        let Some(round) = (part / LANES).checked_sub(1) else {
            return self.relax_within(shift, pull, blocks);
        };
        let mut free: Vec<Option<&mut [PointBlock]>> = blocks.chunks_mut(GROUP).map(Some).collect();
        let mut jobs: Vec<_> = matches(groups, round)
            .filter_map(|(a, b)| Some((free[a].take()?, &self.rows[a * GROUP..], free[b].take()?, b * GROUP)))
            .collect();
        let work = jobs.iter().map(|job| job.0.len()).sum::<usize>() * GROUP * LANES * pull.shape.work();
        task::for_each(&mut jobs, work, |_, (later, rows, earlier, first)| {
            for (block, row) in later.iter_mut().zip(*rows) {
                pull.strip(block, shift, earlier, &row.strip(shift)[*first..]);
            }
        });
        work
    }

    /// Steps the pairs within each group at one shift, and one round of those within each block.
    fn relax_within(&self, shift: usize, pull: Pull, blocks: &mut [PointBlock]) -> usize {
        let work = self.count * (self.rows.len().min(GROUP) + 3) / 2 * pull.shape.work();
        task::for_each(&mut blocks.chunks_mut(GROUP).collect::<Vec<_>>(), work, |group, blocks| {
            for place in 1..blocks.len() {
                let (earlier, later) = blocks.split_at_mut(place);
                let strip = self.rows[group * GROUP + place].strip(shift);
                pull.strip(&mut later[0], shift, earlier, &strip[group * GROUP..]);
            }
        });
        for row in &self.rows {
            let a_round = (LANES.min(self.count - row.block * LANES) / 2).max(1);
            pull.terms(blocks, row.inner.chunks(a_round).nth(shift).unwrap_or_default());
        }
        work
    }

    /// Calls `visit(targets, drawn distances)` for the pairs of a block with itself and with earlier blocks,
    /// in the same order for any shape.
    pub fn measure(
        &self,
        block: usize,
        shape: Shape,
        blocks: &[PointBlock],
        visit: &mut dyn FnMut(&[f32], &[f64]),
    ) {
        let row = &self.rows[block];
        let mut drawn = vec![[0.0; LANES]; block];
        for shift in (0..LANES).filter(|_| block > 0) {
            measure_strip(shape, &blocks[block], shift, blocks, &mut drawn);
            visit(row.strip(shift).as_flattened(), drawn.as_flattened());
        }
        let measure = |term: &Term| {
            let [p, q] = term.slots.map(|slot| blocks[block].point(slot as usize % LANES));
            (term.target, shape.geometry.distance(p, q))
        };
        let (targets, drawn): (Vec<f32>, Vec<f64>) = row.inner.iter().map(measure).unzip();
        visit(&targets, &drawn);
    }
}

/// How many rounds it takes for all of `players` to meet.
pub fn rounds(players: usize) -> usize {
    if players < 2 { 0 } else { (players - 1) | 1 }
}

/// Who meets whom in a round, by the circle method. The later player comes first.
pub fn matches(players: usize, round: usize) -> impl Iterator<Item = (usize, usize)> {
    let circle = rounds(players);
    let across =
        (1..=circle / 2).map(move |apart| ((round + apart) % circle, (round + circle - apart) % circle));
    across.chain((circle < players).then_some((circle, round))).map(|(a, b)| (a.max(b), a.min(b)))
}
