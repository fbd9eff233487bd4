//! Places the components of a graph so that they do not overlap.
//!
//! The largest stays at the origin, and the others go round it in rings. Where it wraps round a sphere or a
//! torus and leaves no room for rings, they go into its holes.

use std::f64::consts::TAU;

use glam::dvec2;

use crate::data::Sorting;
use crate::embedding::kernel::{LANES, measure_to, to_blocks};
use crate::embedding::shape::Shape;
use crate::geometry::{Point, direction};
use crate::task::Meter;

/// The radius of the disc round the origin that holds all the points.
pub fn radius(shape: Shape, points: &[Point]) -> f64 {
    points.iter().map(|&point| shape.geometry.log(point).length()).fold(0.0, f64::max)
}

/// Centres for discs of these radii that leave `gap` between any two. The first stays at the origin and has
/// no centre in the answer. `None` when the space is too small, or has no rings.
pub fn rings(shape: Shape, radii: &[f64], gap: f64) -> Option<Vec<Point>> {
    if radii.len() == 1 {
        return Some(Vec::new());
    }
    let max_radius = shape.space().properties().max_ring_radius?;
    let circumference = |radius: f64| shape.space().curvature().circumference_per_radian(radius);
    let mut centres = vec![Point::ZERO; radii.len() - 1];
    // The present ring's inner and outer radius, and the angles between which it is still free.
    let (mut inner, mut outer) = (0.0, radii[0] + 0.5 * gap);
    let mut free = 0.0..0.0;
    for disc in largest_first(&radii[1..]) {
        let radius = radii[disc + 1] + 0.5 * gap;
        let half_angle =
            |inner: f64| libm::asin((circumference(radius) / circumference(inner + radius)).min(1.0));
        if free.is_empty() || free.start + 2.0 * half_angle(inner) > free.end {
            (inner, outer) = (outer, outer + 2.0 * radius);
            if outer > max_radius {
                return None;
            }
            free = -half_angle(inner)..TAU - half_angle(inner);
        }
        centres[disc] = shape.geometry.exp(direction(free.start + half_angle(inner)) * (inner + radius));
        free.start += 2.0 * half_angle(inner);
    }
    Some(centres)
}

/// Centres in a space of finite area for discs of these radii, each in the widest hole that `taken` and the
/// discs before it leave, and at least `gap` from them. `None` when one does not fit.
pub async fn holes(
    shape: Shape,
    taken: &[Point],
    radii: &[f64],
    gap: f64,
    meter: &Meter,
) -> Option<Vec<Point>> {
    /// Candidate sites times obstacles: about a second's work.
    const MAX_DISTANCES: usize = 400_000_000;
    let obstacles = taken.len() + radii.len();
    let count = (16 * obstacles).clamp(2048, 16_384).min(MAX_DISTANCES / obstacles).next_multiple_of(LANES);
    // A Fibonacci lattice, which covers the space evenly.
    let golden = 0.5 * (5.0_f64.sqrt() - 1.0);
    let lattice =
        (0..count).map(|site| dvec2((site as f64 + 0.5) / count as f64, (site as f64 * golden).fract()));
    let sites: Vec<Point> = lattice.map(|site| shape.geometry.spread_evenly(site)).collect::<Option<_>>()?;
    let blocks = to_blocks(&sites);
    let mut clearances = vec![f64::INFINITY; count];
    let occupy = |clearances: &mut [f64], centre: Point, radius: f64| {
        for (block, clearances) in blocks.iter().zip(clearances.chunks_mut(LANES)) {
            for (clearance, distance) in clearances.iter_mut().zip(measure_to(shape, block, centre)) {
                *clearance = clearance.min(distance - radius);
            }
        }
        count * shape.work()
    };
    for &point in taken {
        meter.spend(occupy(&mut clearances, point, 0.0)).await;
    }
    let mut centres = vec![Point::ZERO; radii.len()];
    for disc in largest_first(radii) {
        let (clearance, &site) = clearances.iter().zip(&sites).max_by(|a, b| a.0.total_cmp(b.0))?;
        if *clearance < radii[disc] + gap {
            return None;
        }
        centres[disc] = site;
        meter.spend(occupy(&mut clearances, site, radii[disc])).await;
    }
    Some(centres)
}

fn largest_first(radii: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..radii.len()).collect();
    order.order_by(|&a, &b| radii[b].total_cmp(&radii[a]));
    order
}
