//! The shortest paths of the measured pairs over a lattice, and their lengths while they are held fixed.
//!
//! Moving a shortest path does not change its length to first order, so the gradient of a fixed path's length is
//! that of the distance itself. Fixed paths cost far less than a search, and serve for several steps of the fit.

use glam::DVec3;

use crate::manifold::base_mesh::BaseMesh;
use crate::manifold::geodesic::lattice::{BATCH, Lattice, Leg};
use crate::manifold::predict::regression::MeasuredPair;

/// Marks a stop or a leg that no path has used yet.
const UNUSED: u32 = u32::MAX;

/// The lattice on which some pairs are routed.
pub struct LatticeRouter {
    lattice: Lattice,
    /// For each pair, its two stops, and the leg between them if they are near.
    pairs: Vec<([u32; 2], Option<u32>)>,
    /// For each pair, the factor that takes out the lattice's error on the base mesh.
    corrections: Vec<f64>,
}

/// A path for each pair. The paths from one place form a tree, so that what they have in common is summed once.
#[derive(Clone)]
pub struct PairPaths {
    /// The legs that are used.
    legs: Vec<Leg>,
    /// The step before each, and its leg. A step comes after the one before it; the first is the empty path.
    steps: Vec<[u32; 2]>,
    /// For each pair, its last step and its correction.
    ends: Vec<(u32, f64)>,
}

impl LatticeRouter {
    /// `samples` are in ascending order of their ends, which are indices into `places`.
    pub fn new(mesh: &BaseMesh, places: &[DVec3], samples: &[MeasuredPair]) -> Self {
        /// How far beyond the places a path may lead, on the map.
        const MARGIN: f64 = 0.08;
        let low = places.iter().fold(DVec3::INFINITY, |low, &place| low.min(place)) - MARGIN;
        let high = places.iter().fold(DVec3::NEG_INFINITY, |high, &place| high.max(place)) + MARGIN;
        let is_wanted =
            |base_point: DVec3| mesh.is_globe() || (base_point.cmpge(low) & base_point.cmple(high)).all();
        let nodes = if mesh.is_globe() { BaseMesh::globe(16) } else { BaseMesh::Map(41) };
        let mut lattice = Lattice::new(mesh, nodes, places, is_wanted);
        let base_points = |sample: &MeasuredPair| sample.ends.map(|end| places[end as usize]);
        let pair = |sample: &MeasuredPair| {
            let [a, b] = base_points(sample);
            let direct = lattice.are_near(a, b).then(|| {
                lattice.legs.push(Leg::new(mesh, a, b));
                lattice.legs.len() as u32 - 1
            });
            (sample.ends.map(|end| lattice.stop(end as usize)), direct)
        };
        let pairs = samples.iter().map(pair).collect();
        let mut router = Self { lattice, pairs, corrections: vec![1.0; samples.len()] };
        let bare = vec![0.0; mesh.vertices()];
        let correction = |(length, [a, b]): (f64, [DVec3; 2])| {
            if length > 0.0 { mesh.distance(a, b) / length } else { 1.0 }
        };
        router.corrections = router
            .route(&bare)
            .lengths(&bare)
            .into_iter()
            .zip(samples.iter().map(base_points))
            .map(correction)
            .collect();
        router
    }

    /// The shortest paths over some heights.
    pub fn route(&self, heights: &[f64]) -> PairPaths {
        let (lattice, lengths) = (&self.lattice, self.lattice.lengths(heights));
        let mut paths = PairPaths { legs: Vec::new(), steps: vec![[0, 0]], ends: Vec::new() };
        let (mut leg_of, mut step_of) =
            (vec![UNUSED; lengths.len()], vec![UNUSED; lattice.base_points.len()]);
        let mut add_step = |before: u32, leg: u32| {
            if leg_of[leg as usize] == UNUSED {
                leg_of[leg as usize] = paths.legs.len() as u32;
                paths.legs.push(lattice.legs[leg as usize]);
            }
            paths.steps.push([before, leg_of[leg as usize]]);
            paths.steps.len() as u32 - 1
        };
        let by_source: Vec<_> = self.pairs.chunk_by(|a, b| a.0[0] == b.0[0]).collect();
        let (mut last_steps, mut path) = (Vec::new(), Vec::new());
        for batch in by_source.chunks(BATCH) {
            let roots: Vec<u32> = batch.iter().map(|pairs| pairs[0].0[0]).collect();
            for (tree, &pairs) in lattice.trees(&lengths, &roots).iter().zip(batch) {
                step_of.fill(UNUSED);
                step_of[tree.root as usize] = 0;
                for &([_, target], direct) in pairs {
                    let [mut stop, leg] = lattice.before(&lengths, tree, target);
                    let by_nodes = tree
                        .distances
                        .get(stop as usize)
                        .map_or(f32::INFINITY, |to| to + lengths[leg as usize]);
                    if let Some(direct) = direct.filter(|&direct| lengths[direct as usize] <= by_nodes) {
                        last_steps.push(add_step(0, direct));
                        continue;
                    }
                    path.push([target, leg]);
                    while step_of[stop as usize] == UNUSED {
                        let [before, leg] = lattice.before(&lengths, tree, stop);
                        path.push([std::mem::replace(&mut stop, before), leg]);
                    }
                    let mut step = step_of[stop as usize];
                    while let Some([stop, leg]) = path.pop() {
                        step = add_step(step, leg);
                        step_of[stop as usize] = step;
                    }
                    last_steps.push(step);
                }
            }
        }
        paths.ends = last_steps.into_iter().zip(self.corrections.iter().copied()).collect();
        paths
    }
}

impl PairPaths {
    /// The length of each pair's path over some heights.
    pub fn lengths(&self, heights: &[f64]) -> Vec<f64> {
        let legs: Vec<f64> = self.legs.iter().map(|leg| leg.length(heights)).collect();
        let mut sums = vec![0.0; self.steps.len()];
        for (step, &[before, leg]) in self.steps.iter().enumerate().skip(1) {
            sums[step] = sums[before as usize] + legs[leg as usize];
        }
        self.ends.iter().map(|&(step, correction)| correction * sums[step as usize]).collect()
    }

    /// From a gradient in the [`Self::lengths`] to one in the heights.
    pub fn gradient(&self, heights: &[f64], by_lengths: &[f64]) -> Vec<f64> {
        let (mut by_steps, mut by_legs) = (vec![0.0; self.steps.len()], vec![0.0; self.legs.len()]);
        self.ends
            .iter()
            .zip(by_lengths)
            .for_each(|(&(step, correction), by)| by_steps[step as usize] += correction * by);
        for (step, &[before, leg]) in self.steps.iter().enumerate().skip(1).rev() {
            by_steps[before as usize] += by_steps[step];
            by_legs[leg as usize] += by_steps[step];
        }
        let mut by_heights = vec![0.0; heights.len()];
        for (leg, by) in self.legs.iter().zip(by_legs).filter(|(_, by)| *by != 0.0) {
            leg.add_gradient(heights, by, &mut by_heights);
        }
        by_heights
    }
}
