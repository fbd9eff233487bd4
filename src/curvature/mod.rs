//! Ollivier-Ricci curvature of a graph's edges, with exact transport.
//!
//! The measure `m_x` keeps the fraction `α` (the idleness) at `x` and spreads the rest evenly over its
//! neighbours. The curvature of the edge `xy` is `κ_α = 1 − W₁(m_x, m_y) / d(x, y)`, where `d` is the
//! distance along shortest paths and `W₁` the least cost of moving one measure onto the other.
//!
//! Both solvers, `hops` and `lengths`, count mass in units of `(1 − α) / (deg x · deg y)`. A neighbour of `x`
//! then holds `deg y`, a neighbour of `y` holds `deg x`, and each end keeps `α / (1 − α) · deg x · deg y`.
//! They take the odds `α / (1 − α)` and return `κ_α / (1 − α)`. From `α = ½` on, every further unit has to
//! go straight from `x` to `y`, so that ratio stays constant and is the Lin-Lu-Yau limit.

mod distances;
mod hops;
mod job;
mod lengths;
mod max_flow;
mod neighbourhood;
mod network;
mod simplex;

pub use job::CurvatureJob;
pub use network::NetworkCurvature;

use crate::data::Graph;
use crate::error::{Error, Result};
use crate::task::Stepper;

/// How much of a node's mass stays where it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Idleness {
    /// A fixed idleness `α`, from 0 to 1.
    Fixed(f64),
    /// The limit of `κ_α / (1 − α)` as `α` goes to 1 (Lin, Lu and Yau, 2011).
    LinLuYau,
}

impl Idleness {
    /// A fixed idleness, which is refused outside [0, 1].
    pub fn fixed(alpha: f64) -> Result<Self> {
        if (0.0..=1.0).contains(&alpha) {
            Ok(Self::Fixed(alpha))
        } else {
            Err(Error::new(format!("the idleness must be from 0 to 1, not {alpha}")))
        }
    }

    /// `α / (1 − α)`, but at most 1, beyond which nothing changes.
    fn odds(self) -> f64 {
        match self {
            Self::Fixed(alpha) if alpha < 0.5 => alpha / (1.0 - alpha),
            _ => 1.0,
        }
    }

    /// The curvature whose `κ_α / (1 − α)` is `ratio`.
    fn curvature(self, ratio: f64) -> f64 {
        match self {
            // Adding zero turns −0 into 0.
            Self::Fixed(alpha) => (1.0 - alpha) * ratio + 0.0,
            Self::LinLuYau => ratio,
        }
    }
}

/// The curvature of each of `graph.edges()`.
///
/// # Panics
/// Where [`CurvatureJob::new`] gives an error: use that for a user's idleness or lengths.
pub fn ollivier_ricci(graph: &Graph, idleness: Idleness) -> Vec<f64> {
    let mut job = CurvatureJob::new(graph.clone(), idleness).expect("the idleness and the lengths are valid");
    job.finish();
    job.values().to_vec()
}

/// Refuses a length that curvature cannot be divided by, calling each node by its `name`.
pub fn check_lengths<Name: std::fmt::Debug>(graph: &Graph, name: impl Fn(usize) -> Name) -> Result<()> {
    /// Within these, no sum or ratio of lengths overflows.
    const USABLE: std::ops::RangeInclusive<f64> = 1e-100..=1e100;
    let mut edges = graph.edges().iter().zip(graph.lengths().unwrap_or_default());
    let Some((&[a, b], &length)) = edges.find(|(_, length)| !USABLE.contains(*length)) else { return Ok(()) };
    let problem = if length == 0.0 {
        "has length 0, and curvature divides by the distance between an edge's ends: \
         give it a length, merge the two nodes"
            .to_owned()
    } else {
        format!("has length {length:e}, outside {:e} to {:e}: correct it", USABLE.start(), USABLE.end())
    };
    let (a, b) = (name(a as usize), name(b as usize));
    Err(Error::new(format!("the edge from {a:?} to {b:?} {problem}, or ignore the weights")))
}
