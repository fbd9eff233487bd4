//! Queries on a finished manifold, which may have been read from a file.

use std::collections::HashSet;

use super::base_mesh::BaseMesh;
use super::findings::Named;
use super::geodesic::{distances_from, geodesic};
use super::globe::GlobeCurvature;
use super::predict::regression::median;
use super::result::{Manifold, Pair, measured_members, pair_index};
use super::settings::{Base, Settings};
use super::surface::discrete_curvature::gaussian_curvature;
use crate::data::Coordinates;

impl Manifold {
    /// Whether the base mesh is the sphere.
    pub fn is_globe(&self) -> bool {
        self.frame.globe
    }

    /// The base mesh, with which [`BaseMesh::at`] interpolates per-vertex values at any point.
    pub fn base_mesh(&self) -> BaseMesh {
        BaseMesh::new(self.is_globe(), self.mesh.grid)
    }

    /// The pair of two different places, given by index. `None` in a preview.
    pub fn pair(&self, a: usize, b: usize) -> Option<&Pair> {
        let (a, b) = (a.min(b), a.max(b));
        let [source, target] = [self.places.get(a)?, self.places.get(b)?].map(|place| &place.id);
        let pair = self.pairs.get((a < b).then(|| pair_index(self.places.len(), a, b))?)?;
        // A stored result may have been edited.
        ((&pair.source, &pair.target) == (source, target)).then_some(pair)
    }

    /// The index of the place that has a member.
    pub fn place_of(&self, member: &str) -> Option<usize> {
        self.places.iter().position(|place| place.id == member || place.members.iter().any(|id| id == member))
    }

    /// The member of `a` and the member of `b` that gave those two places their RTT. `None` if there is none, in a
    /// preview, and for the clusters of a result that did not record it.
    pub fn measured_between(&self, a: usize, b: usize) -> Option<[Named; 2]> {
        let pair = self.pair(a, b).filter(|pair| pair.rtt_ms.is_some())?;
        let places = [&self.places[a.min(b)], &self.places[a.max(b)]];
        let [first, second] = measured_members(places, &pair.measured_between)?;
        Some(if a < b { [first, second] } else { [second, first] })
    }

    /// The shortest path between two points over some heights of its vertices, all in mesh coordinates.
    pub fn path(&self, heights: &[f64], from: [f64; 2], to: [f64; 2]) -> Vec<[f64; 2]> {
        geodesic(&self.base_mesh(), heights, from, to).points
    }

    /// The Gaussian curvature at each vertex of the optimised surface, less that of the base mesh: on the globe,
    /// `K − 1`.
    pub fn gaussian_curvature(&self) -> Vec<f64> {
        match self.base_mesh() {
            BaseMesh::Map(grid) => gaussian_curvature(grid, &self.mesh.heights),
            BaseMesh::Globe(sphere) => GlobeCurvature::new(sphere).measure(&self.mesh.heights).excess,
        }
    }

    /// The predicted delay from a point to each vertex, in milliseconds. `None` when it predicts nothing.
    ///
    /// With access delays, the far end has the median one. So has the point, unless it is a place.
    pub fn delays_from(&self, point: [f64; 2]) -> Option<Vec<f64>> {
        let line = self.fit.geodesic?;
        let access_ms = self.access_ms(None) + self.access_ms(self.place_at(point));
        let distances = distances_from(&self.base_mesh(), &self.mesh.heights, point);
        Some(distances.into_iter().map(|distance| (line.at(distance) + access_ms).max(0.0)).collect())
    }

    /// The predicted delay between two points. One that is a place has its own access delay.
    pub fn delay_between(&self, from: [f64; 2], to: [f64; 2]) -> Option<f64> {
        let usual_ms = self.base_mesh().at(&self.delays_from(from)?, to);
        Some((usual_ms + self.access_ms(self.place_at(to)) - self.access_ms(None)).max(0.0))
    }

    /// The index of the place at a point of the mesh, which may have been through a projection and back.
    pub fn place_at(&self, [x, y]: [f64; 2]) -> Option<usize> {
        const ROUNDING: f64 = 1e-9;
        self.places.iter().position(|place| (place.x - x).abs().max((place.y - y).abs()) < ROUNDING)
    }

    /// The access delay of a place, or else the median one.
    fn access_ms(&self, place: Option<usize>) -> f64 {
        let own = place.and_then(|place| self.places[place].access_ms);
        own.unwrap_or_else(|| median(self.places.iter().filter_map(|place| place.access_ms)))
    }

    /// Checks that it can be drawn and queried. A stored result may have been edited, so nothing in it is trusted.
    pub fn validate(&self) -> Result<(), &'static str> {
        let Self { places, edges, pairs, mesh, frame, settings, .. } = self;
        if (Settings { grid: mesh.grid, ..Settings::default() }).validate().is_err() {
            return Err("its grid is out of range");
        }
        let ids: HashSet<&String> = places.iter().map(|place| &place.id).collect();
        let ends =
            edges.iter().map(|e| [&e.source, &e.target]).chain(pairs.iter().map(|p| [&p.source, &p.target]));
        let (base_mesh, heights) = (self.base_mesh(), [&mesh.heights, &mesh.display_heights]);
        let (north, lowest) = if frame.globe { (0.25, -0.99) } else { (0.5, -10.0) };
        let has_own_faces = if frame.globe {
            mesh.faces == Some(base_mesh.faces())
                && mesh.vertices.as_ref().is_some_and(|all| all.len() == base_mesh.vertices())
        } else {
            mesh.faces.is_none() && mesh.vertices.is_none()
        };
        let is_on_earth = frame.coordinates == Coordinates::Geographic;
        let checks = [
            (!places.is_empty() && ids.len() == places.len(), "its places are missing or repeated"),
            (
                places.iter().all(|place| place.x.abs() <= 0.5 && place.y.abs() <= north),
                "a place is off the mesh",
            ),
            (
                places.iter().filter_map(|place| place.access_ms).all(|ms| ms >= 0.0),
                "an access delay is negative",
            ),
            (ends.flatten().all(|id| ids.contains(id)), "an edge or a pair names an unknown place"),
            (frame.globe == (settings.base == Base::Globe), "its frame does not suit its base"),
            (heights.iter().all(|all| all.len() == base_mesh.vertices()), "its heights do not fill the grid"),
            (heights.into_iter().flatten().all(|z| (lowest..=10.0).contains(z)), "a height is out of range"),
            (has_own_faces, "its vertices and faces are not those of its grid"),
            (frame.scale > 0.0, "its frame has no size"),
            (frame.cone.abs() <= 1.0, "its frame's cone is out of range"),
            (is_on_earth || (!frame.globe && frame.cone == 0.0), "its frame does not suit a plane"),
        ];
        checks.into_iter().find(|check| !check.0).map_or(Ok(()), |check| Err(check.1))
    }
}
