//! The {5, 4} tiling, which serves as the graticule of the hyperbolic plane.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::ScenePoint;
use super::hyperbolic::unseen_from;

/// An isometry of the Poincaré disk, `z ↦ (a z + b) / (b̄ z + ā)`, in complex numbers.
#[derive(Clone, Copy)]
struct Mobius(DVec2, DVec2);

impl Mobius {
    /// Translates the origin by a distance in a direction.
    fn shift(distance: f64, direction: f64) -> Self {
        Self(DVec2::X * (distance / 2.0).cosh(), DVec2::from_angle(direction) * (distance / 2.0).sinh())
    }

    fn turn(angle: f64) -> Self {
        Self(DVec2::from_angle(angle / 2.0), DVec2::ZERO)
    }

    /// First `inner`, then this.
    fn after(self, inner: Self) -> Self {
        let conjugate = |z: DVec2| DVec2::new(z.x, -z.y);
        Self(
            self.0.rotate(inner.0) + self.1.rotate(conjugate(inner.1)),
            self.0.rotate(inner.1) + self.1.rotate(conjugate(inner.0)),
        )
    }

    /// Where it takes the origin.
    fn origin(self) -> ScenePoint {
        ScenePoint::new(2.0 * self.1.length().asinh(), self.0.rotate(self.1).to_angle())
    }
}

/// The sides, near `centre`, of the tiling by pentagons that meet four at a corner, with one on the origin.
pub fn tiling(centre: ScenePoint) -> Vec<[ScenePoint; 2]> {
    const SIDES: u32 = 5;
    /// Beyond this distance a tile is a few pixels wide.
    const REACH: f64 = 5.6;
    let sector = TAU / f64::from(SIDES);
    let inradius = ((PI / 4.0).cos() / (sector / 2.0).sin()).acosh();
    let circumradius = (1.0 / (sector / 2.0).tan()).acosh();
    let directions = || (0..SIDES).map(|side| f64::from(side) * sector);
    let beyond = |tile: Mobius, side: f64| {
        tile.after(Mobius::shift(2.0 * inradius, side)).after(Mobius::turn(side + PI))
    };
    let distance = |tile: &Mobius| tile.origin().x;

    // Each tile is the isometry from the origin's tile to it, as the camera sees it. Walk to the nearest.
    let mut nearest = Mobius::shift(-centre.x, centre.y);
    while let Some(nearer) =
        directions().map(|side| beyond(nearest, side)).find(|tile| distance(tile) < distance(&nearest) - 1e-6)
    {
        nearest = nearer;
    }
    let same = |a: &Mobius, b: &Mobius| a.0.rotate(a.1).distance_squared(b.0.rotate(b.1)) < 0.05;
    let (mut tiles, mut sides, mut next) = (vec![nearest], Vec::new(), 0);
    // The count is bounded in case rounding, very far out, makes tiles miss each other.
    while next < tiles.len().min(1000) {
        let tile = tiles[next];
        for side in directions() {
            let neighbour = beyond(tile, side);
            let known = tiles.iter().position(|other| same(other, &neighbour));
            if known.is_none() && distance(&neighbour) < REACH {
                tiles.push(neighbour);
            }
            if known.is_none_or(|index| index > next) {
                let corner =
                    |angle: f64| unseen_from(centre, tile.after(Mobius::shift(circumradius, angle)).origin());
                sides.push([corner(side - sector / 2.0), corner(side + sector / 2.0)]);
            }
        }
        next += 1;
    }
    sides
}
