//! The latency fit's relief, damped for display.
//!
//! At true scale a place with a slow last mile stands on a needle, and the slopes hide the geography. A path is as
//! long over a hill as through the same hollow, so hollows are turned into hills, and height then has one meaning.

use std::collections::HashMap;

use super::display::Footprint;
use crate::data::Graph;
use crate::manifold::base_mesh::BaseMesh;
use crate::manifold::network::quantile;
use crate::manifold::result::Manifold;
use crate::numeric::format::round_step;

/// The grid on which the relief is filtered, so that the work and the widths below do not depend on the manifold's.
const GRID: u32 = 50;
/// Peaks of at most this radius, in cells of that grid, are needles.
const NEEDLE_CELLS: usize = 1;
/// Rounds of averaging, which amount to a Gaussian blur of about two cells.
const BLUR_ROUNDS: usize = 6;
/// The height at which the high ground is shown, in mesh units: under half of the curvature fit's summit.
const HIGH_GROUND: f64 = 0.06;
/// The high ground is above this fraction of the places, so that one remote summit does not flatten all else.
const LOW_PLACES: f64 = 0.9;
/// No summit is shown above this.
const CEILING: f64 = 0.1;

/// A manifold's relief without its needles and hollows, and faded out away from the places.
pub struct DampedRelief {
    /// The height of each vertex of the manifold's mesh, still at true scale.
    heights: Vec<f64>,
    /// The factor that suits these heights: 1 over a round number, and never above 1.
    pub factor: f64,
}

impl DampedRelief {
    pub fn new(manifold: &Manifold) -> Self {
        let (own, coarse) = (manifold.base_mesh(), BaseMesh::new(manifold.is_globe(), GRID));
        let places: Vec<[f64; 2]> = manifold.places.iter().map(|place| [place.x, place.y]).collect();
        let plain = plain(manifold, &own);
        let mut heights = resampled(&own, &manifold.mesh.heights, &coarse);
        heights.iter_mut().for_each(|height| *height = (*height - plain).abs());

        let sides = coarse.faces().into_iter().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mesh = Graph::new(coarse.vertices(), sides);
        // A morphological opening removes what is narrow, and leaves a broad hill its height.
        for extreme in [f64::min, f64::max] {
            for _ in 0..NEEDLE_CELLS {
                heights =
                    filtered(&mesh, &heights, |near| near.iter().copied().reduce(extreme).unwrap_or(0.0));
            }
        }
        for _ in 0..BLUR_ROUNDS {
            heights = filtered(&mesh, &heights, |near| near.iter().sum::<f64>() / near.len() as f64);
        }
        let footprint = match coarse {
            BaseMesh::Map(grid) => {
                Footprint::new(grid, &places.iter().map(|&place| vec![place]).collect::<Vec<_>>())
            }
            BaseMesh::Globe(_) => Footprint::on_globe(&coarse, &places),
        };
        footprint.fade(&mut heights);
        let mut at_places: Vec<f64> = places.iter().map(|&at| coarse.at(&heights, at)).collect();
        let divisor = (quantile(&mut at_places, LOW_PLACES).unwrap_or(0.0) / HIGH_GROUND).max(1.0);
        let factor = 1.0 / if divisor <= 5.0 { divisor.ceil() } else { round_step(divisor) };
        Self { heights: resampled(&coarse, &heights, &own), factor }
    }

    /// The heights under a factor, with the summits rounded off.
    pub fn scaled(&self, factor: f64) -> Vec<f64> {
        self.heights.iter().map(|height| CEILING * libm::tanh(factor * height / CEILING)).collect()
    }
}

/// The height of the well-connected places: the median over the ends of the residual graph's edges.
fn plain(manifold: &Manifold, mesh: &BaseMesh) -> f64 {
    let index: HashMap<&str, usize> =
        manifold.places.iter().map(|place| place.id.as_str()).zip(0..).collect();
    let ends = manifold.edges.iter().flat_map(|edge| [&edge.source, &edge.target]);
    let places = ends.map(|id| &manifold.places[index[id.as_str()]]);
    let mut heights: Vec<f64> = places.map(|at| mesh.at(&manifold.mesh.heights, [at.x, at.y])).collect();
    quantile(&mut heights, 0.5).unwrap_or(0.0)
}

fn resampled(from: &BaseMesh, values: &[f64], to: &BaseMesh) -> Vec<f64> {
    to.base_points().into_iter().map(|point| from.locate(point).interpolate(values)).collect()
}

/// Gives each vertex a function of the values at it and at its neighbours.
fn filtered(mesh: &Graph, values: &[f64], filter: impl Fn(&[f64]) -> f64) -> Vec<f64> {
    let mut near = Vec::new();
    let at = |vertex: u32| {
        near.clear();
        near.extend(mesh.neighbours(vertex).iter().chain([&vertex]).map(|&other| values[other as usize]));
        filter(&near)
    };
    (0..values.len() as u32).map(at).collect()
}
