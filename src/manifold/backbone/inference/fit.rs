//! Fits the delays of the links and the access delays to all pairs, by robust least squares.

use super::cost::{Cost, loss_weight};
use super::draft::{DraftBackbone, DraftLink};
use crate::data::Graph;
use crate::data::paths::ShortestPathForest;
use crate::numeric::{add_scaled, dot};
use crate::task::Meter;

/// Each round of the inference fits again, so one fit need not converge.
const REWEIGHTINGS: usize = 2;
const ITERATIONS: usize = 10;
/// Conjugate gradients stop when about this much of the cost is left to gain.
const TOLERANCE: f64 = 1e-3;

/// The last link of the path from a source to a place.
#[derive(Clone, Copy)]
struct Hop {
    place: u32,
    parent: u32,
    link: u32,
    /// The weight of the pair of the source and the place.
    weight: f32,
}

/// The routes of all pairs: a linear map from the links' delays, followed by the access delays, to the pairs' delays.
pub struct RouteTrees {
    links: Vec<DraftLink>,
    /// For each source, the tree of its paths to the places after it, with parents before their children.
    trees: Vec<Vec<Hop>>,
}

impl RouteTrees {
    /// Routes the pairs of a draft, and renews its paths.
    pub async fn new(draft: &mut DraftBackbone, meter: &Meter) -> Self {
        let (places, links, mut trees) = (draft.access.len(), draft.links(), Vec::new());
        let add_tree = |graph: &Graph, source: usize, tree: &ShortestPathForest| {
            let mut is_needed: Vec<bool> = (0..places).map(|place| place > source).collect();
            let mut hops = Vec::new();
            for &place in tree.order[1..].iter().rev() {
                let parent = tree.parents[place as usize];
                if is_needed[place as usize] {
                    is_needed[parent as usize] = true;
                    let link =
                        graph.edge_between(place, parent).expect("a tree's edges are the graph's") as u32;
                    hops.push(Hop { place, parent, link, weight: 0.0 });
                }
            }
            hops.reverse();
            trees.push(hops);
        };
        draft.renew_paths(meter, add_tree).await;
        Self { links, trees }
    }

    /// Calls `pull(pair, weight, delay under the unknowns)` for each routed pair, and adds what it returns to the entry
    /// of `sums` for each unknown on the pair's route.
    async fn gather(
        &mut self,
        unknowns: &[f64],
        sums: &mut [f64],
        meter: &Meter,
        mut pull: impl FnMut([usize; 2], &mut f32, f64) -> f64,
    ) {
        let (links, places) = (self.links.len(), self.trees.len());
        let (mut paths, mut pulls) = (vec![0.0; places], vec![0.0; places]);
        for (source, tree) in self.trees.iter_mut().enumerate() {
            (paths[source], pulls[source]) = (unknowns[links + source], 0.0);
            for hop in tree.iter_mut() {
                let place = hop.place as usize;
                paths[place] = paths[hop.parent as usize] + unknowns[hop.link as usize];
                pulls[place] = pull([source, place], &mut hop.weight, paths[place] + unknowns[links + place]);
                sums[links + place] += pulls[place];
            }
            for hop in tree.iter().rev() {
                sums[hop.link as usize] += pulls[hop.place as usize];
                pulls[hop.parent as usize] += pulls[hop.place as usize];
            }
            sums[links + source] += pulls[source];
            meter.spend(8 * tree.len()).await;
        }
    }

    /// Moves the delays toward the least cost along these routes, by reweighted least squares. The draft's paths
    /// are then out of date.
    pub async fn fit(mut self, draft: &mut DraftBackbone, cost: &Cost<'_>, meter: &Meter) {
        let mut unknowns: Vec<f64> = self.links.iter().map(|link| link.delay).collect();
        let mut bounds: Vec<[f64; 2]> = self.links.iter().map(|link| cost.link_bounds(link.ends)).collect();
        unknowns.extend(&draft.access);
        bounds.resize(unknowns.len(), [0.0, f64::INFINITY]);
        for _ in 0..REWEIGHTINGS {
            self.step(&mut unknowns, &bounds, cost, meter).await;
            unknowns
                .iter_mut()
                .zip(&bounds)
                .for_each(|(own, &[least, most])| *own = own.max(least).min(most));
        }
        draft.access = unknowns.split_off(self.links.len());
        draft.neighbours.iter_mut().for_each(Vec::clear);
        self.links.iter().zip(unknowns).for_each(|(&link, delay)| draft.attach(DraftLink { delay, ..link }));
    }

    /// Weighs each pair and each prior by its present error, and solves the normal equations by conjugate gradients.
    async fn step(&mut self, unknowns: &mut [f64], bounds: &[[f64; 2]], cost: &Cost<'_>, meter: &Meter) {
        let (mut residual, mut prior_weights) = (Vec::new(), Vec::new());
        for (index, &delay) in unknowns.iter().enumerate() {
            let (usual, weight) = match self.links.get(index) {
                Some(&link) => cost.link_prior(DraftLink { delay, ..link }),
                None => cost.access_prior(delay),
            };
            residual.push(weight * (usual - delay));
            prior_weights.push(weight);
        }
        let reweigh = |ends: [usize; 2], weight: &mut f32, delay: f64| {
            let measured = cost.delays.measured(ends);
            if ends[0] > ends[1] || measured.is_nan() {
                return 0.0;
            }
            let spread = cost.noise.at(measured);
            *weight = (loss_weight((delay - measured) / spread) / (spread * spread)) as f32;
            f64::from(*weight) * (measured - delay)
        };
        self.gather(unknowns, &mut residual, meter, reweigh).await;
        let mut diagonal = prior_weights.clone();
        self.gather(unknowns, &mut diagonal, meter, |_, weight, _| f64::from(*weight)).await;
        // Jacobi's preconditioner. An unknown that is pressed against its bound stays there.
        let is_free = |at: usize| {
            if residual[at] > 0.0 { unknowns[at] < bounds[at][1] } else { unknowns[at] > bounds[at][0] }
        };
        let scales: Vec<f64> =
            (0..unknowns.len()).map(|at| if is_free(at) { 1.0 / diagonal[at] } else { 0.0 }).collect();
        let (mut direction, mut last_size) = (vec![0.0; unknowns.len()], 1.0);
        for _ in 0..ITERATIONS {
            let scaled: Vec<f64> = residual.iter().zip(&scales).map(|(own, scale)| own * scale).collect();
            let size = dot(&scaled, &residual);
            if size < TOLERANCE {
                break;
            }
            direction.iter_mut().zip(scaled).for_each(|(old, new)| *old = new + size / last_size * *old);
            last_size = size;
            let mut product: Vec<f64> =
                direction.iter().zip(&prior_weights).map(|(own, weight)| own * weight).collect();
            self.gather(&direction, &mut product, meter, |_, weight, delay| f64::from(*weight) * delay).await;
            let step = size / dot(&direction, &product);
            add_scaled(unknowns, step, &direction);
            add_scaled(&mut residual, -step, &product);
        }
    }
}
