//! Lines that are not the graph: the map, the grid or tiling that shows a space's shape, and distance circles.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::basemap::{Basemap, LineKind};
use super::color::Theme;
use super::marks::Marks;
use super::projection::{Camera, Projection, ScenePoint, polar_of, unseen_from};
use super::{Scene, SceneSpace, Selection};
use crate::data::Sorting;
use crate::numeric::format::round_step;

/// Coasts and borders.
pub fn map(basemap: &Basemap, theme: Theme) -> Marks {
    let mut marks = Marks::default();
    for line in &basemap.lines {
        let (opacity, width) = match line.kind {
            LineKind::Coast => (0.55, 0.8),
            LineKind::Country => (0.45, 0.8),
            LineKind::State => (0.24, 0.7),
        };
        marks.line(line.points.iter().copied(), theme.palette().line.with_opacity(opacity), width);
    }
    marks
}

/// The graticule of a scene. Those of the plane and the hyperbolic plane are endless, so they are made round
/// a camera, and must be made again once it has moved far.
pub fn graticule(scene: &Scene, camera: Camera, viewport: DVec2) -> Marks {
    let mut marks = Marks { curved: !matches!(scene.stage, SceneSpace::Sphere(_)), ..Marks::default() };
    // Straight lines are fainter, or they would pass for edges.
    let is_flat = matches!(scene.stage, SceneSpace::Plane | SceneSpace::Torus(..));
    let color = scene.theme.palette().line.with_opacity(if is_flat { 0.08 } else { 0.16 });
    let mut draw = |points: &mut dyn Iterator<Item = ScenePoint>| marks.line(points, color, 0.8);
    let steps = |count: u32| (0..=count).map(move |step| f64::from(step) / f64::from(count));
    match scene.stage {
        _ if !scene.graticule => {}
        SceneSpace::Terrain(_) | SceneSpace::Globe(_) => {}
        SceneSpace::Plane => {
            let lens = scene.stage.lens(camera, viewport);
            let reach =
                3.0 * (lens.unproject(viewport / 2.0) - ScenePoint::from(camera.centre)).max_element();
            let cell = round_step(reach / 36.0);
            let middle = (ScenePoint::from(camera.centre) / cell).round() * cell;
            let lines = (reach / cell) as i32;
            for offset in (-lines..=lines).map(|line| f64::from(line) * cell) {
                draw(&mut [-reach, reach].map(|end| middle + DVec2::new(offset, end)).into_iter());
                draw(&mut [-reach, reach].map(|end| middle + DVec2::new(end, offset)).into_iter());
            }
        }
        SceneSpace::Hyperbolic(_) => {
            for side in tiling(camera.centre.into()) {
                draw(&mut side.into_iter());
            }
        }
        SceneSpace::Sphere(_) => {
            // Meridians and parallels 15° apart, about an axis that is upright from the home camera.
            let at = |longitude: f64, latitude: f64| {
                let round = latitude.cos();
                polar_of(DVec3::new(round * longitude.sin(), latitude.sin(), round * longitude.cos()))
            };
            for longitude in steps(24).skip(1) {
                draw(&mut steps(80).map(|up| at(longitude * TAU, (up - 0.5) * PI * 10.0 / 12.0)));
            }
            for up in steps(12).skip(1).take(11) {
                draw(&mut steps(192).map(|longitude| at(longitude * TAU, (up - 0.5) * PI)));
            }
        }
        SceneSpace::Torus(_, periods) => {
            let lengths = periods.map(|period| DVec2::from(period).length());
            let [across, down] =
                lengths.map(|length| (16.0 * length / lengths[0].max(lengths[1])).max(4.0) as u32);
            for u in steps(across).skip(1) {
                draw(&mut steps(8).map(|v| ScenePoint::new(u, v)));
            }
            for v in steps(down).skip(1) {
                draw(&mut steps(8).map(|u| ScenePoint::new(u, v)));
            }
        }
    }
    marks
}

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
fn tiling(centre: ScenePoint) -> Vec<[ScenePoint; 2]> {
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

/// The circles of a selection, in pieces that are short as seen through `lens`.
pub fn circles(scene: &Scene, selection: &Selection, lens: &dyn Projection) -> Marks {
    const FIRST_PIECES: u32 = 96;
    const PIECE_PIXELS: f64 = 8.0;
    let mut marks = Marks::default();
    let Some(&centre) = selection.nodes.first().and_then(|&node| scene.graph.points.get(node as usize))
    else {
        return marks;
    };
    // A circle on a torus overlaps itself once it is as wide as the torus.
    let widest = match scene.stage {
        SceneSpace::Torus(_, [u, v]) => DVec2::from(u).length().min(DVec2::from(v).length()) / 2.0,
        _ => f64::INFINITY,
    };
    for &radius in selection.radii.iter().filter(|&&radius| radius < widest) {
        let at = |angle: f64| lens.offset(centre, radius, angle);
        let mut angles: Vec<f64> =
            (0..=FIRST_PIECES).map(|i| f64::from(i) * TAU / f64::from(FIRST_PIECES)).collect();
        for _ in 0..14 {
            let long = |ends: &&[f64]| {
                let (a, b) = (at(ends[0]), at(ends[1]));
                lens.along(a, b, 0.0, 0).at.distance(lens.along(a, b, 1.0, 0).at) > PIECE_PIXELS
            };
            let middles: Vec<f64> =
                angles.windows(2).filter(long).map(|ends| (ends[0] + ends[1]) / 2.0).collect();
            if middles.is_empty() || angles.len() > 400 {
                break;
            }
            angles.extend(middles);
            angles.order_by(f64::total_cmp);
        }
        marks.line(angles.into_iter().map(at), scene.theme.palette().accent.with_opacity(0.7), 1.1);
    }
    marks
}
