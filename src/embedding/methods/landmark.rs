//! Landmark MDS (de Silva and Tenenbaum, 2004): SMACOF on a few nodes, and every other node placed from its
//! distances to those.
#![allow(clippy::needless_range_loop, reason = "a loop over the lanes reads several arrays alike")]

use rand::RngExt;
use rand::seq::SliceRandom;

use super::classical::Squares;
use super::field::{BlockPairing, Blocks, PairEnergy, larger};
use super::interface::{
    BoxFuture, ComponentLayout, EuclideanJob, EuclideanSolver, IS_BROWSER, LayoutMethod, Procedure,
};
use super::options::{LandmarkChoice, MethodOptions};
use super::smacof::{Smacof, jitter_start};
use super::springs::SpringEnergy;
use crate::data::Graph;
use crate::data::paths::{EdgeDistance, MultiSourceSearch, search_work};
use crate::embedding::distances::slots::tabulate;
use crate::embedding::distances::table::{BlockLanes, DistanceTable, DistanceTile, EMPTY_TILE, unit_near};
use crate::embedding::kernel::{ABSENT, LANES};
use crate::embedding::points::Points;
use crate::embedding::random;
use crate::geometry::Space;
use crate::task::{self, Meter};

pub(super) struct LandmarkMethod;

impl LayoutMethod for LandmarkMethod {
    fn label(&self) -> &'static str {
        "Landmark MDS"
    }

    fn flags(&self) -> &'static [&'static str] {
        &["weighting", "landmarks", "landmark-choice"]
    }

    fn draws_in(&self, space: Space) -> bool {
        space == Space::Euclidean
    }

    fn takes_dimensions(&self) -> bool {
        true
    }

    fn max_nodes(&self) -> Option<usize> {
        None
    }

    fn validate(&self, options: &MethodOptions, nodes: usize) -> Result<(), String> {
        let landmarks = count_among(nodes, options.landmarks, options.dimensions);
        let dimensions = options.dimensions as usize;
        if nodes > MAX_DISTANCES / landmarks {
            Err(format!(
                "{landmarks} landmarks among {nodes} nodes need too much memory: choose fewer, or the method sparse"
            ))
        } else if landmarks < nodes.min(dimensions + 1) {
            Err(format!(
                "{landmarks} landmarks cannot span {dimensions} dimensions: choose at least {}",
                dimensions + 1
            ))
        } else {
            Ok(())
        }
    }

    fn procedure(&self) -> Procedure<'_> {
        Procedure::Euclidean(self)
    }
}

impl EuclideanSolver for LandmarkMethod {
    fn solve<'a>(&self, job: &'a EuclideanJob<'a>) -> BoxFuture<'a, ComponentLayout> {
        Box::pin(async move {
            let landmarks =
                count_among(job.graph.node_count(), job.options.landmarks, job.options.dimensions);
            let landmark =
                Landmark { smacof: Smacof::for_job(job), landmarks, choice: job.options.landmark_choice };
            landmark.run(job.graph, job.rule, job.diameter, job.meter).await.into()
        })
    }
}

/// The tiles from [`MultiSourceSearch::WIDTH`] landmarks to each block of nodes.
type Panel = Vec<[DistanceTile; MultiSourceSearch::WIDTH / LANES]>;

/// The steps of majorisation by which each node improves on its triangulated place.
const REFINEMENTS: usize = 6;

/// The most distances from landmarks, at four bytes each.
const MAX_DISTANCES: usize = if IS_BROWSER { 100_000_000 } else { 1_000_000_000 };

/// How many landmarks a component of this many nodes gets.
pub fn count_among(nodes: usize, requested: Option<u32>, dimensions: u32) -> usize {
    let default = (MAX_DISTANCES / 2 / nodes).clamp(dimensions as usize + 32, 1_000);
    requested.map_or(default, |landmarks| landmarks as usize).min(nodes)
}

/// The parameters of one run.
struct Landmark {
    smacof: Smacof,
    landmarks: usize,
    choice: LandmarkChoice,
}

impl Landmark {
    /// The points of a connected graph whose `diameter` is above zero, in graph distance.
    async fn run(&self, graph: &Graph, rule: EdgeDistance, diameter: f64, meter: &Meter) -> Points {
        let (count, dimensions) = (graph.node_count(), self.smacof.dimensions);
        let chosen = self.choose(graph, rule, meter).await;
        let unit = unit_near(diameter);
        let blank = |_| vec![[EMPTY_TILE; MultiSourceSearch::WIDTH / LANES]; count.div_ceil(LANES)];
        let record = |panel: &mut Panel, source: usize, node: usize, length: f64| {
            panel[node / LANES][source / LANES][source % LANES][node % LANES] = (length / unit) as f32;
        };
        let panels = meter.part(0.2, tabulate(graph, rule, diameter, &chosen, meter, blank, record)).await;
        let table = DistanceTable::from_fn(chosen.len(), |a, b| {
            let node = chosen[b] as usize;
            panels[a / MultiSourceSearch::WIDTH][node / LANES][a % MultiSourceSearch::WIDTH / LANES]
                [a % LANES][node % LANES]
                .into()
        });
        if table.min_target == 0.0 {
            return Points::zeros(count, dimensions);
        }
        let landmarks = meter.part(0.4, self.smacof.run(&table, &|_| {}, meter)).await;
        let landmarks = landmarks.scaled(table.unit).aligned(meter).await;
        let mut points = Points::zeros(count, dimensions);
        if chosen.len() < count {
            let distances = LandmarkDistances { panels, min_target: table.min_target * table.unit as f32 };
            let among = table.sums(|target| target * target, meter).await;
            let among = Points { dimensions: 1, values: among }.scaled(table.unit * table.unit);
            points = distances.triangulate(&among, &landmarks, points, meter).await;
            let squares = distances.sums(|target| target * target, meter).await;
            points = jitter_start(points, &squares, &among.values, distances.min_target, self.smacof.seed);
            points = distances.refine(self.smacof, &landmarks, points, meter).await;
        }
        for (&node, point) in chosen.iter().zip(landmarks.rows()) {
            points.values[node as usize * dimensions..][..dimensions].copy_from_slice(point);
        }
        points.scaled(unit)
    }

    async fn choose(&self, graph: &Graph, rule: EdgeDistance, meter: &Meter) -> Vec<u32> {
        let (count, mut random) = (graph.node_count(), random(self.smacof.seed, 0x102));
        let mut nodes = Vec::from_iter(0..count as u32);
        if self.landmarks >= count {
            return nodes;
        }
        if self.choice == LandmarkChoice::Random {
            nodes.shuffle(&mut random);
            nodes.truncate(self.landmarks);
            return nodes;
        }
        let mut chosen = vec![random.random_range(0..count as u32)];
        // Hop counts tie, and taking the first each time would favour one end of the file.
        nodes.shuffle(&mut random);
        let mut gaps = vec![f64::INFINITY; count];
        while let Some(&last) = chosen.last().filter(|_| chosen.len() < self.landmarks) {
            for (gap, distance) in gaps.iter_mut().zip(rule.distances_from(graph, last)) {
                *gap = gap.min(distance);
            }
            gaps[last as usize] = -1.0;
            chosen.extend(nodes.iter().max_by(|&&a, &&b| gaps[a as usize].total_cmp(&gaps[b as usize])));
            meter.spend(2 * search_work(graph)).await;
        }
        chosen
    }
}

/// The targets from the landmarks to all nodes.
struct LandmarkDistances {
    panels: Vec<Panel>,
    /// The shortest target above zero between two landmarks.
    min_target: f32,
}

impl LandmarkDistances {
    fn tiles(&self, block: usize) -> impl Iterator<Item = &DistanceTile> {
        self.panels.iter().flat_map(move |panel| &panel[block])
    }

    /// For each lane of each block, the sum of `term(target)` over the landmarks.
    async fn sums(&self, term: impl Fn(f32) -> f32, meter: &Meter) -> Vec<f64> {
        let mut sums = vec![[0.0; LANES]; self.panels[0].len()];
        for (block, sums) in sums.iter_mut().enumerate() {
            for targets in self.tiles(block).flatten() {
                for (sum, &target) in sums.iter_mut().zip(targets) {
                    *sum += f64::from(if target < ABSENT { term(target) } else { 0.0 });
                }
            }
            meter.spend(LANES * MultiSourceSearch::WIDTH * self.panels.len() / 2).await;
        }
        sums.into_flattened()
    }

    /// Calls `change(block, rows, gradient)` for each block of `free`, with its gradient from the `fixed` points.
    async fn sweep<L: PairEnergy>(
        &self,
        pairing: BlockPairing<L>,
        fixed: &Blocks,
        free: &mut Blocks,
        change: impl Fn(usize, &mut [BlockLanes], &[BlockLanes]) + Sync,
        meter: &Meter,
    ) {
        const BLOCKS_PER_PART: usize = 16;
        let axes = fixed.axes;
        for (part, rows) in free.rows.chunks_mut(BLOCKS_PER_PART * axes).enumerate() {
            let mut blocks: Vec<_> = rows.chunks_mut(axes).collect();
            let work = blocks.len() * fixed.rows.len() / axes * pairing.work(axes);
            task::for_each(&mut blocks, work, |index, rows| {
                let (block, mut gradient) = (part * BLOCKS_PER_PART + index, vec![[0.0; LANES]; axes]);
                for (fixed, targets) in fixed.rows.chunks(axes).zip(self.tiles(block)) {
                    pairing.add_gradient(fixed, rows, targets, &mut gradient);
                }
                change(block, rows, &gradient);
            });
            meter.spend(work).await;
        }
    }

    /// `x = −½ X⁺ (d² − mean d²)`, where `X⁺` is the pseudo-inverse of the landmarks' coordinates. On their
    /// principal axes, that is their transpose divided by each axis's sum of squares. `among` has the sum of
    /// each landmark's squared targets to the others.
    async fn triangulate(&self, among: &Points, landmarks: &Points, origin: Points, meter: &Meter) -> Points {
        let squares = landmarks.gram(landmarks, meter).await;
        let factor = |(axis, row): (usize, &[f64])| {
            // An axis along which the landmarks hardly spread would only magnify errors.
            if row[axis] > 1e-4 * squares.values[0] { 0.5 / row[axis] } else { 0.0 }
        };
        let mut inverse = landmarks.clone();
        inverse.scale_axes(&squares.rows().enumerate().map(factor).collect::<Vec<_>>());
        let offset = among.gram(&inverse, meter).await.scaled(1.0 / among.count() as f64).values;
        let set = |_, rows: &mut [BlockLanes], gradient: &[BlockLanes]| {
            for ((row, gradient), &offset) in rows.iter_mut().zip(gradient).zip(&offset) {
                *row = gradient.map(|value| value + offset as f32);
            }
        };
        let (pairing, mut blocks) =
            (BlockPairing::new(Squares, origin.dimensions, self.min_target), Blocks::new(&origin));
        self.sweep(pairing, &Blocks::new(&inverse), &mut blocks, set, meter).await;
        blocks.points(origin.count(), origin.dimensions)
    }

    /// Lowers the stress of each node against the landmarks, which stay where they are.
    async fn refine(&self, smacof: Smacof, landmarks: &Points, points: Points, meter: &Meter) -> Points {
        let potential = SpringEnergy::new(smacof.weighting, self.min_target);
        let (fixed, mut blocks) = (Blocks::new(landmarks), Blocks::new(&points));
        let stiffness = self.sums(|target| 1.0 / potential.inverse_weight(target), meter).await;
        for done in 1..=REFINEMENTS {
            // A step of up to twice the majorising one still goes downhill (de Leeuw and Heiser, 1980).
            let length = if done < REFINEMENTS { 1.9 } else { 1.0 };
            let step = |block: usize, rows: &mut [BlockLanes], gradient: &[BlockLanes]| {
                for (row, gradient) in rows.iter_mut().zip(gradient) {
                    for lane in 0..LANES {
                        row[lane] -=
                            length * gradient[lane] / larger(stiffness[block * LANES + lane] as f32, 1e-9);
                    }
                }
            };
            self.sweep(
                BlockPairing::new(potential, points.dimensions, self.min_target),
                &fixed,
                &mut blocks,
                step,
                meter,
            )
            .await;
            meter.set_progress(done as f64 / REFINEMENTS as f64);
        }
        blocks.points(points.count(), points.dimensions)
    }
}
