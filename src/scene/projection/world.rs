//! The manifold over the whole Earth as a flat map in Equal Earth. Heights are painted, and move no place.

use std::f64::consts::{FRAC_PI_3, PI, TAU};

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::model::{Appearance, LineSink, RegionMesh, SpaceModel};
use super::plane::PlaneModel;
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, bounds, equal_earth,
    fitting_scale, float_bits, wrap_angle,
};
use crate::data::Sorting;
use crate::geometry::earth::wrap_turns;
use crate::scene::relief::Terrain;

/// A manifold over the globe, and where its map is cut open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WorldMap {
    pub terrain: Terrain,
    /// The central meridian, in turns.
    pub meridian: f64,
}

impl WorldMap {
    /// The familiar map, unless some places take in only a part of the world, or lie round the Pacific.
    pub fn around(terrain: Terrain, places: impl Iterator<Item = ScenePoint>) -> Self {
        /// 11° east, which puts the cut in the Bering Strait.
        const FAMILIAR: f64 = 11.0 / 360.0;
        /// Another cut must narrow the places to this fraction, to be worth a map that looks strange.
        const MAX_WIDTH_RATIO: f64 = 0.75;
        /// The meridian goes in steps of 15°, so that it holds still while places come and go.
        const STEPS: f64 = 24.0;
        let mut turns: Vec<f64> = places.map(|place| wrap_turns(place.x - FAMILIAR)).collect();
        turns.order_by(f64::total_cmp);
        let (Some(&west), Some(&east)) = (turns.first(), turns.last()) else {
            return Self { terrain, meridian: FAMILIAR };
        };
        turns.push(west + 1.0);
        let gaps = turns.windows(2).map(|pair| (pair[1] - pair[0], pair[0].midpoint(pair[1])));
        let (gap, cut) = gaps.fold((0.0, 0.0), |widest, gap| if gap.0 > widest.0 { gap } else { widest });
        let is_worth_it = gap > 0.5 || 1.0 - gap < MAX_WIDTH_RATIO * (east - west);
        let centred = wrap_turns(((FAMILIAR + cut + 0.5) * STEPS).round() / STEPS);
        Self { terrain, meridian: if is_worth_it { centred } else { FAMILIAR } }
    }

    /// A point as [`equal_earth`] takes it.
    fn position(&self, point: ScenePoint) -> DVec2 {
        DVec2::new(TAU * wrap_turns(point.x - self.meridian), equal_earth::parametric((TAU * point.y).sin()))
    }

    /// The inverse of [`Self::position`]. A point on the cut is kept just inside, so that it stays on its own side.
    fn point(&self, position: DVec2) -> ScenePoint {
        let east = (position.x / TAU).clamp(-0.5 + 1e-9, 0.5 - 1e-9);
        ScenePoint::new(
            wrap_turns(self.meridian + east),
            equal_earth::sine_of_latitude(position.y).asin() / TAU,
        )
    }

    fn on_map(&self, point: ScenePoint) -> DVec2 {
        equal_earth::project(self.position(point))
    }

    fn point_at(&self, on_map: DVec2) -> ScenePoint {
        self.point(equal_earth::unproject(on_map))
    }
}

/// The position at a fraction `t` of a link, which goes the shorter way round and may run on past the map's edge.
///
/// A short link bows toward the pole about as its great circle does. A long one bows less, since a great circle
/// over the Arctic would be smeared along the top of the map.
fn link(a: DVec2, b: DVec2, t: f64) -> DVec2 {
    let east = wrap_angle(b.x - a.x);
    let bow = (1.5 * (a.y + b.y)).sin() * east * east / (15.0 + 2.0 * east * east);
    let theta = a.y + t * (b.y - a.y) + 4.0 * t * (1.0 - t) * bow;
    DVec2::new(a.x + t * east, theta.clamp(-FRAC_PI_3, FRAC_PI_3))
}

struct WorldProjection<'a> {
    map: &'a WorldMap,
    camera: Camera,
    viewport: DVec2,
    /// Where the camera's centre is on the map.
    middle: DVec2,
    scale: f64,
}

impl WorldProjection<'_> {
    fn screen(&self, on_map: DVec2) -> DVec2 {
        (on_map - self.middle) * self.scale
    }

    fn centred(&self, on_map: DVec2) -> Camera {
        self.camera.at(self.map.point_at(on_map))
    }
}

impl Projection for WorldProjection<'_> {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        ScreenPoint::plain(self.screen(self.map.on_map(point)))
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        self.map.point_at(self.middle + at / self.scale)
    }

    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        self.centred(self.map.on_map(point) - at / self.scale)
    }

    fn panned(&self, by: DVec2) -> Option<Camera> {
        Some(self.centred(self.middle - by / self.scale))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        blend(self.centred(self.middle.lerp(self.map.on_map(goal.point()), t)), goal, t)
    }

    fn home(&self, points: &[ScenePoint]) -> Camera {
        let (low, high) = bounds(points.iter().map(|&point| self.map.on_map(point)));
        let [part, whole] =
            [(high - low) / 2.0, equal_earth::reach()].map(|reach| fitting_scale(self.viewport, reach));
        Camera { zoom: part / whole, ..Camera::default() }.at(self.map.point_at(low.midpoint(high)))
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        super::earth::offset(from, distance, direction)
    }

    /// The second copy is the part that has left by one side and comes in at the other.
    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, copy: u32) -> ScreenPoint {
        let start = self.map.position(a);
        let position =
            link(start, self.map.position(b), t) - DVec2::X * f64::from(copy) * TAU.copysign(start.x);
        let at = self.screen(equal_earth::project(position));
        ScreenPoint { clip: DVec2::X * position.x / PI, ..ScreenPoint::plain(at) }
    }

    fn outline(&self) -> Vec<Vec<DVec2>> {
        vec![equal_earth::outline().into_iter().map(|at| self.screen(at)).collect()]
    }

    fn copies(&self) -> u32 {
        2
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        float_bits([point.x, self.map.position(point).y, 0.0, 0.0])
    }

    fn uniform(&self) -> ProjectionUniform {
        let shape = [self.middle.x, self.middle.y, self.map.meridian, 0.0];
        ProjectionUniform { shape, scale: self.scale, ..ProjectionUniform::default() }
    }
}

impl SpaceModel for WorldMap {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        let scale = camera.zoom * fitting_scale(viewport, equal_earth::reach());
        Box::new(WorldProjection { map: self, camera, viewport, middle: self.on_map(camera.point()), scale })
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (DVec2::new(wrap_turns(centre.x), centre.y.clamp(-0.25, 0.25)), [0.4, 120.0])
    }

    fn appearance(&self) -> Appearance {
        Appearance { is_scale_free: false, ..PlaneModel.appearance() }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        let position = link(self.position(a), self.position(b), t);
        self.point(position.with_x(wrap_angle(position.x)))
    }

    fn extent(&self, points: &[ScenePoint]) -> DVec2 {
        PlaneModel.extent(&points.iter().map(|&point| self.on_map(point)).collect::<Vec<_>>())
    }

    fn graticule(&self, _: Camera, _: DVec2, _: LineSink) {}

    fn region_mesh(&self, nodes: usize) -> RegionMesh {
        PlaneModel.region_mesh(nodes)
    }
}
