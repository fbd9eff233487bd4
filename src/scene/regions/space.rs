//! The geometry of a stage, chosen at run time.

use std::f64::consts::PI;

use glam::DVec2;

use crate::geometry::{Geometry, Hyperbolic, Plane, Point, Sphere, Torus};
use crate::scene::style::TorusModel;
use crate::scene::{SceneSpace, projection};

#[derive(Clone, Copy)]
enum Space {
    Plane,
    Hyperbolic,
    Sphere,
    Torus(Torus),
}

/// A space, and how finely to cut what is drawn in it.
#[derive(Clone, Copy)]
pub struct RegionSpace {
    space: Space,
    /// The longest line that looks straight.
    piece: f64,
    /// The radius of the largest disc that a region may be made of.
    pub widest: f64,
}

macro_rules! in_space {
    ($ground:expr, $geometry:ident => $value:expr) => {
        match $ground.space {
            Space::Plane => {
                let $geometry = Plane;
                $value
            }
            Space::Hyperbolic => {
                let $geometry = Hyperbolic;
                $value
            }
            Space::Sphere => {
                let $geometry = Sphere;
                $value
            }
            Space::Torus($geometry) => $value,
        }
    };
}

impl RegionSpace {
    /// Under many `nodes` the pieces are longer, to spare triangles.
    pub fn of(stage: &SceneSpace, nodes: usize) -> Self {
        let (space, piece, widest) = match *stage {
            // The triangles of a disc multiply exponentially with its radius.
            SceneSpace::Hyperbolic(_) => {
                (Space::Hyperbolic, 0.2, (700.0 / nodes as f64).asinh().clamp(0.9, 2.1))
            }
            SceneSpace::Sphere(_) => (Space::Sphere, PI / 56.0, 0.4),
            SceneSpace::Torus(model, [u, v]) => {
                let periods = DVec2::new(DVec2::from(u).length(), DVec2::from(v).length());
                let pieces = if model == TorusModel::Doughnut { 32.0 } else { 10.0 };
                // Two discs then meet on one side only. A very thin tile does not multiply the pieces.
                let side = periods.min_element().max(periods.max_element() / 8.0);
                (Space::Torus(Torus { periods }), side / pieces, periods.min_element() / 5.0)
            }
            _ => (Space::Plane, f64::INFINITY, f64::INFINITY),
        };
        Self { space, piece: piece * (nodes as f64 / 1500.0).sqrt().clamp(1.0, 2.0), widest }
    }

    /// The radius beyond which discs would swamp a drawing of some width. The hyperbolic plane has room for more.
    pub fn radius_for(self, width: f64) -> f64 {
        let room = if matches!(self.space, Space::Hyperbolic) { 1.0 + width / 12.0 } else { 1.0 };
        (0.075 * room * width).min(self.widest)
    }

    /// From a point of the stage.
    pub fn lift(self, point: projection::ScenePoint) -> Point {
        match self.space {
            Space::Plane | Space::Torus(_) => point.extend(0.0),
            _ => in_space!(self, space => space.exp(point.x * DVec2::from_angle(point.y))),
        }
    }

    /// To a point of the stage.
    pub fn lower(self, point: Point) -> projection::ScenePoint {
        match self.space {
            Space::Plane | Space::Torus(_) => point.truncate(),
            _ => DVec2::new(in_space!(self, space => space.log(point)).length(), point.y.atan2(point.x)),
        }
    }

    pub fn distance(self, a: Point, b: Point) -> f64 {
        in_space!(self, space => space.distance(a, b))
    }

    /// The velocity at `from` that reaches `to` in unit time.
    pub fn toward(self, from: Point, to: Point) -> DVec2 {
        in_space!(self, space => space.log(space.translate(from * Point::new(-1.0, -1.0, 1.0), to)))
    }

    /// The inverse of [`Self::toward`].
    pub fn offset(self, from: Point, velocity: DVec2) -> Point {
        in_space!(self, space => space.translate(from, space.exp(velocity)))
    }

    pub fn between(self, a: Point, b: Point, share: f64) -> Point {
        self.offset(a, self.toward(a, b) * share)
    }

    /// Into how many pieces to cut a line.
    pub fn pieces(self, length: f64) -> usize {
        ((length / self.piece).ceil() as usize).clamp(1, 256)
    }

    /// The most radians of a circle that one piece may stand for.
    pub fn turn(self, radius: f64) -> f64 {
        let radian = if matches!(self.space, Space::Hyperbolic) { radius.sinh() } else { radius };
        (0.99 * self.piece / radian).clamp(0.04, 0.2)
    }

    /// How far from the middle a distance lies in the chart that keeps geodesics straight: Klein's, or the gnomonic.
    pub fn charted(self, distance: f64) -> f64 {
        match self.space {
            Space::Hyperbolic => distance.tanh(),
            Space::Sphere => distance.tan(),
            _ => distance,
        }
    }

    /// The inverse of [`Self::charted`].
    pub fn uncharted(self, radius: f64) -> f64 {
        match self.space {
            Space::Hyperbolic => radius.atanh(),
            Space::Sphere => radius.atan(),
            _ => radius,
        }
    }

    /// In the chart round a disc of radius `own`, how far off the geodesic is through its two crossings with
    /// another disc, whose centre is `apart`.
    pub fn wall(self, own: f64, other: f64, apart: f64) -> f64 {
        match self.space {
            Space::Hyperbolic => (apart.cosh() - other.cosh() / own.cosh()) / apart.sinh(),
            Space::Sphere => (other.cos() / own.cos() - apart.cos()) / apart.sin(),
            _ => 0.5 * (apart + (own - other) * (own + other) / apart),
        }
    }
}
