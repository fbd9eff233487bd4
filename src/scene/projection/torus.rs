//! The flat torus, as one tile or as a tiling. The frame stays put while the graph slides round inside it.

use glam::{DMat2, DMat3, DVec2};
use serde::{Deserialize, Serialize};

use super::doughnut::DoughnutProjection;
use super::model::{Appearance, LineSink, RegionMesh, Shading, SpaceModel, steps};
use super::{
    Camera, Projection, ProjectionUniform, ScenePoint, ScreenPoint, blend, fitting_scale, fitting_zoom,
    fixed_point,
};
use crate::geometry::{AnyGeometry, Space};
use crate::scene::style::TorusModel as Model;

/// Wraps fractions of the periods into ±½.
pub fn wrap(fractions: DVec2) -> DVec2 {
    fractions - (fractions + 0.5).floor()
}

#[derive(Clone, Copy)]
pub struct TorusProjection {
    pub periods: DMat2,
    pub camera: Camera,
    pub viewport: DVec2,
    model: Model,
    /// Tiles along a side of the frame.
    tiles: f64,
    scale: f64,
}

impl TorusProjection {
    pub fn new(periods: [[f64; 2]; 2], model: Model, camera: Camera, viewport: DVec2) -> Self {
        let periods = DMat2::from_cols_array_2d(&periods);
        let tiles = if model == Model::Tiling { 3.0 } else { 1.0 };
        let reach = tiles * (periods.x_axis.abs() + periods.y_axis.abs()) / 2.0;
        Self { periods, camera, viewport, model, tiles, scale: camera.zoom * fitting_scale(viewport, reach) }
    }

    /// The shortest path from `a` to an image of `b`. On a sheared torus, wrapping each fraction is not enough.
    pub fn step(&self, a: ScenePoint, b: ScenePoint) -> DVec2 {
        let wrapped = wrap(b - a);
        let images = [DVec2::X, -DVec2::X, DVec2::Y, -DVec2::Y].map(|shift| wrapped + shift);
        let length = |step: DVec2| (self.periods * step).length_squared();
        images
            .into_iter()
            .fold(wrapped, |best, image| if length(image) < 0.9999 * length(best) { image } else { best })
    }

    fn screen_point(&self, fractions: DVec2) -> ScreenPoint {
        ScreenPoint {
            size: if self.model == Model::Tiling { 0.55 } else { 1.0 },
            clip: fractions * 2.0 / self.tiles,
            ..ScreenPoint::plain(self.periods * fractions * self.scale)
        }
    }

    fn fractions_at(&self, at: DVec2) -> DVec2 {
        self.periods.inverse() * at / self.scale
    }
}

impl Projection for TorusProjection {
    fn project(&self, point: ScenePoint) -> ScreenPoint {
        self.screen_point(wrap(point - self.camera.point()))
    }

    fn unproject(&self, at: DVec2) -> ScenePoint {
        self.camera.point() + self.fractions_at(at)
    }

    fn holding(&self, point: ScenePoint, at: DVec2) -> Camera {
        self.camera.at(wrap(point - self.fractions_at(at)))
    }

    fn toward(&self, goal: Camera, t: f64) -> Camera {
        let from = self.camera.point();
        blend(self.camera, goal, t).at(from + t * self.step(from, goal.point()))
    }

    /// Cuts the torus open along the widest empty band, so that a graph that does not wrap stays whole.
    fn home(&self, points: &[ScenePoint]) -> Camera {
        const BINS: usize = 256;
        let middle = |axis: usize| {
            let mut taken = [false; BINS];
            for point in points {
                taken[(point[axis].rem_euclid(1.0) * BINS as f64) as usize % BINS] = true;
            }
            let gap = |start: usize| (0..BINS).take_while(|step| !taken[(start + step) % BINS]).count();
            let start = (0..BINS).max_by_key(|&start| gap(start)).unwrap_or(0);
            (start as f64 + gap(start) as f64 / 2.0) / BINS as f64 + 0.5
        };
        let camera = Camera::default().at(wrap(ScenePoint::new(middle(0), middle(1))));
        if self.model != Model::Tile {
            return camera;
        }
        let projection = Self::new(self.periods.to_cols_array_2d(), self.model, camera, self.viewport);
        Camera {
            zoom: fitting_zoom(points.iter().map(|&p| projection.project(p).at), self.viewport),
            ..camera
        }
    }

    fn offset(&self, from: ScenePoint, distance: f64, direction: f64) -> ScenePoint {
        from + self.periods.inverse() * distance * DVec2::from_angle(direction)
    }

    /// An edge leaves the frame on one side of each axis at most, so one more row and column of copies than
    /// there are tiles, on the other side, shows all its pieces. The side depends on `a` alone, so that the
    /// corners of a fill agree.
    fn along(&self, a: ScenePoint, b: ScenePoint, t: f64, copy: u32) -> ScreenPoint {
        let (start, step) = (wrap(a - self.camera.point()), self.step(a, b));
        let side = self.tiles as u32 + 1;
        let shift = DVec2::new(f64::from(copy % side), f64::from(copy / side)) - (self.tiles - 1.0) / 2.0;
        let leaves_upward = DVec2::from(start.cmpgt(DVec2::ZERO));
        self.screen_point(start + t * step + shift - leaves_upward)
    }

    fn outline(&self) -> Vec<Vec<DVec2>> {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
        vec![corners.map(|corner| self.screen_point(DVec2::from(corner) * self.tiles).at).to_vec()]
    }

    fn copies(&self) -> u32 {
        (self.tiles as u32 + 1).pow(2)
    }

    fn is_straight(&self) -> bool {
        true
    }

    fn fold(&self, at: DVec2) -> DVec2 {
        let fractions = self.fractions_at(at);
        if fractions.abs().max_element() > self.tiles / 2.0 {
            at
        } else {
            self.screen_point(wrap(fractions)).at
        }
    }

    fn encode(&self, point: ScenePoint) -> [u32; 4] {
        [fixed_point(point.x), fixed_point(point.y), 0, 0]
    }

    fn uniform(&self) -> ProjectionUniform {
        // Only their proportions matter, and a graph's own unit may not fit f32.
        let unit = self.periods.x_axis.length();
        ProjectionUniform {
            axes: DMat3::from_mat2(self.periods / unit),
            shape: [self.tiles, 0.0, 0.0, 0.0],
            scale: self.scale * unit,
            model: self.model as u32,
        }
    }
}

/// A flat torus, and the way that it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TorusPicture {
    pub model: Model,
    /// The two vectors by which it repeats.
    pub periods: [[f64; 2]; 2],
}

impl TorusPicture {
    fn lengths(&self) -> DVec2 {
        self.periods.map(|period| DVec2::from(period).length()).into()
    }
}

impl SpaceModel for TorusPicture {
    fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        let tile = TorusProjection::new(self.periods, self.model, camera, viewport);
        if self.model == Model::Doughnut { Box::new(DoughnutProjection::new(tile)) } else { Box::new(tile) }
    }

    fn camera_bounds(&self, centre: DVec2) -> (DVec2, [f64; 2]) {
        (centre, [0.4, 2e4])
    }

    fn appearance(&self) -> Appearance {
        Appearance {
            is_scale_free: false,
            shrinks_marks: false,
            labels_small_marks: true,
            round_body: None,
            shading: match self.model {
                Model::Tile => Shading::Plain,
                Model::Tiling => Shading::Tiling,
                Model::Doughnut => Shading::Ring,
            },
            base_cells: if self.model == Model::Doughnut { 144 } else { 1 },
            graticule_opacity: 0.08,
            has_geodesic_graticule: true,
            max_circle_radius: self.lengths().min_element() / 2.0,
        }
    }

    fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        a + t * wrap(b - a)
    }

    fn extent(&self, _: &[ScenePoint]) -> DVec2 {
        DVec2::from(self.periods[0]).abs() + DVec2::from(self.periods[1]).abs()
    }

    fn graticule(&self, _: Camera, _: DVec2, draw: LineSink) {
        let lengths = self.lengths().to_array();
        let [across, down] =
            lengths.map(|length| (16.0 * length / lengths[0].max(lengths[1])).max(4.0) as u32);
        for u in steps(across).skip(1) {
            draw(&mut steps(8).map(|v| ScenePoint::new(u, v)));
        }
        for v in steps(down).skip(1) {
            draw(&mut steps(8).map(|u| ScenePoint::new(u, v)));
        }
    }

    fn region_mesh(&self, _: usize) -> RegionMesh {
        let periods = self.lengths();
        let segments = if self.model == Model::Doughnut { 32.0 } else { 10.0 };
        // A very thin tile does not multiply the segments.
        let side = periods.min_element().max(periods.max_element() / 8.0);
        // Two discs this small meet on one side only.
        let max_radius = periods.min_element() / 5.0;
        RegionMesh {
            geometry: AnyGeometry::new(Space::Toroidal).with_periods(periods),
            max_segment: side / segments,
            max_radius,
        }
    }
}
