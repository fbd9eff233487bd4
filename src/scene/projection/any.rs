//! The list of the spaces that a scene can be in, with the projection and the shader of each.

use bytemuck::TransparentWrapper;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::model::{Appearance, SpaceModel};
use super::{Camera, Projection, ScenePoint, WorldMap, earth, plane, terrain, torus};
use crate::geometry::Space;
use crate::scene::relief::Terrain;
use crate::scene::style::{HyperbolicModel, SphereModel, Style};

/// A space, and the way that it is shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SceneSpace {
    /// The manifold over a map.
    Terrain(Terrain),
    /// The manifold over the whole Earth.
    Globe(Terrain),
    /// The same as a flat map.
    World(WorldMap),
    Plane,
    Hyperbolic(HyperbolicModel),
    Sphere(SphereModel),
    Torus(torus::TorusPicture),
}

impl SceneSpace {
    /// How a style shows the space of an embedding.
    pub fn of(space: Space, periods: Option<[[f64; 2]; 2]>, style: &Style) -> Self {
        match space {
            Space::Euclidean => Self::Plane,
            Space::Hyperbolic => Self::Hyperbolic(style.hyperbolic),
            Space::Spherical => Self::Sphere(style.sphere),
            Space::Toroidal => Self::Torus(torus::TorusPicture {
                model: style.torus,
                periods: periods.unwrap_or([[1.0, 0.0], [0.0, 1.0]]),
            }),
        }
    }

    pub fn model(&self) -> &dyn SpaceModel {
        match self {
            Self::Terrain(terrain) => terrain::MapModel::wrap_ref(&terrain.relief),
            Self::Globe(terrain) => earth::GlobeModel::wrap_ref(&terrain.relief),
            Self::World(map) => map,
            Self::Plane => &plane::PlaneModel,
            Self::Hyperbolic(model) => model,
            Self::Sphere(model) => model,
            Self::Torus(picture) => picture,
        }
    }

    /// The WGSL twin of the projection. It is no part of [`SpaceModel`], whose vtables would carry the text of every
    /// shader into the worker's module.
    pub fn shader(&self) -> &'static str {
        match self {
            Self::Terrain(_) => include_str!("../../../shaders/projection/terrain.wgsl"),
            Self::Globe(_) => include_str!("../../../shaders/projection/earth.wgsl"),
            Self::World(_) => include_str!("../../../shaders/projection/world.wgsl"),
            Self::Plane => include_str!("../../../shaders/projection/plane.wgsl"),
            Self::Hyperbolic(_) => include_str!("../../../shaders/projection/hyperbolic.wgsl"),
            Self::Sphere(_) => include_str!("../../../shaders/projection/sphere.wgsl"),
            Self::Torus(_) => include_str!("../../../shaders/projection/torus.wgsl"),
        }
    }

    /// The manifold's surface, over the map or the globe.
    pub fn terrain(&self) -> Option<&Terrain> {
        match self {
            Self::Terrain(terrain) | Self::Globe(terrain) | Self::World(WorldMap { terrain, .. }) => {
                Some(terrain)
            }
            _ => None,
        }
    }

    pub(in crate::scene) fn terrain_mut(&mut self) -> Option<&mut Terrain> {
        match self {
            Self::Terrain(terrain) | Self::Globe(terrain) | Self::World(WorldMap { terrain, .. }) => {
                Some(terrain)
            }
            _ => None,
        }
    }

    /// Whether the same points have the same home camera in another space. Only a terrain's can be told.
    pub(in crate::scene) fn is_framed_as(&self, other: &Self) -> bool {
        let framing = |Terrain { relief, .. }: &Terrain| (relief.room, relief.is_rugged, relief.is_oblique);
        match (self, other) {
            (Self::Terrain(a), Self::Terrain(b)) | (Self::Globe(a), Self::Globe(b)) => {
                framing(a) == framing(b)
            }
            (Self::World(a), Self::World(b)) => a.meridian == b.meridian,
            _ => false,
        }
    }

    pub fn appearance(&self) -> Appearance {
        self.model().appearance()
    }

    /// Whether the projection makes marks smaller where they crowd.
    pub fn shrinks_marks(&self) -> bool {
        self.appearance().shrinks_marks
    }

    /// The width and height of a picture of some points. Only their ratio matters.
    pub fn extent(&self, points: &[ScenePoint]) -> DVec2 {
        self.model().extent(points)
    }

    /// The projection for a camera, and a viewport measured in CSS pixels.
    pub fn projection(&self, camera: Camera, viewport: DVec2) -> Box<dyn Projection + '_> {
        self.model().projection(self.bounded(camera), viewport.max(DVec2::ONE))
    }

    /// The point at a fraction `t` of the line that an edge from `a` to `b` takes.
    pub fn between(&self, a: ScenePoint, b: ScenePoint, t: f64) -> ScenePoint {
        self.model().between(a, b, t)
    }

    /// The nearest camera that the projection can work with, since a camera may come from a file.
    pub fn bounded(&self, camera: Camera) -> Camera {
        let Camera { centre: [x, y], zoom, turn, tilt } = camera;
        if ![x, y, zoom, turn, tilt].iter().all(|number| number.is_finite()) {
            return Camera::default();
        }
        let (centre, [min_zoom, max_zoom]) = self.model().camera_bounds(DVec2::new(x, y));
        Camera {
            centre: centre.into(),
            zoom: zoom.clamp(min_zoom, max_zoom),
            turn,
            tilt: tilt.clamp(0.0, terrain::MAX_TILT),
        }
    }
}
