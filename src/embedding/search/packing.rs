//! Places the components of a graph so that they do not overlap.
//!
//! The largest stays at the origin, and the others go round it in rings. Where it wraps round a sphere or a
//! torus and leaves no room for rings, they go into its holes. In the hyperbolic plane a ring beyond its longest branch
//! would be lost in the rim, so they go between its branches.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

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

/// Centres in the hyperbolic plane for the `minors`, each of which lies round the origin. Largest first, each slides in
/// from the rim until it is `gap` from `main` or an earlier one, along the ray that lets it come nearest to the origin.
/// `None` when one would stop too far out.
pub async fn between_branches(
    shape: Shape,
    main: &[Point],
    minors: &[Vec<Point>],
    gap: f64,
    meter: &Meter,
) -> Option<Vec<Point>> {
    /// A component reuses the horizon of a larger one, which is costly to find, if it needs this fraction of its room.
    const SIMILAR: f64 = 0.85;
    let max_radius = shape.space().properties().max_ring_radius?;
    let radii: Vec<f64> = minors.iter().map(|points| radius(shape, points)).collect();
    let mut taken: Vec<DVec2> = main.iter().map(|&point| shape.geometry.log(point)).collect();
    let mut centres = vec![Point::ZERO; minors.len()];
    let (mut horizon, mut blocked) = (Horizon::new(f64::INFINITY), 0);
    for minor in largest_first(&radii) {
        if radii[minor] + gap < SIMILAR * horizon.clearance {
            (horizon, blocked) = (Horizon::new(radii[minor] + gap), 0);
        }
        for &point in &taken[std::mem::replace(&mut blocked, taken.len())..] {
            horizon.block(point);
            meter.spend(4 * Horizon::RAYS).await;
        }
        let nearest = Some(horizon.nearest()).filter(|at| at.length() + radii[minor] <= max_radius)?;
        centres[minor] = shape.geometry.exp(nearest);
        let placed = minors[minor].iter().map(|&point| shape.geometry.translate(centres[minor], point));
        taken.extend(placed.map(|point| shape.geometry.log(point)));
    }
    Some(centres)
}

/// Rays from the origin of the hyperbolic plane, each with the distance beyond which it keeps clear of some points.
struct Horizon {
    clearance: f64,
    rays: Vec<(DVec2, f64)>,
}

impl Horizon {
    const RAYS: usize = 360;

    fn new(clearance: f64) -> Self {
        let rays = (0..Self::RAYS).map(|ray| (direction(TAU * ray as f64 / Self::RAYS as f64), 0.0));
        Self { clearance, rays: rays.collect() }
    }

    /// Pushes the horizon out beyond a point, which is given by its distance and bearing from the origin.
    fn block(&mut self, point: DVec2) {
        let (beyond, on_hyperboloid) =
            (point.length() + self.clearance, point.normalize_or_zero() * libm::sinh(point.length()));
        let cosh_clearance = libm::cosh(self.clearance);
        for (ray, free_from) in self.rays.iter_mut().filter(|ray| ray.1 < beyond) {
            // The point's height over the ray's line, and the clearance, are a leg and the hypotenuse of a right triangle.
            let sinh_height = ray.perp_dot(on_hyperboloid);
            let cosh_height = (1.0 + sinh_height * sinh_height).sqrt();
            if cosh_height < cosh_clearance {
                let foot = libm::asinh(ray.dot(on_hyperboloid) / cosh_height);
                *free_from = free_from.max(foot + libm::acosh(cosh_clearance / cosh_height));
            }
        }
    }

    /// The point of the horizon that is nearest to the origin.
    fn nearest(&self) -> DVec2 {
        self.rays
            .iter()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(DVec2::ZERO, |&(ray, distance)| ray * distance)
    }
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
