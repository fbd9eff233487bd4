//! The map under the network, and where the area of interest lies on it.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DVec2, dvec2};

use super::perspective::AREA_ASPECT;
use super::{Area, Rectilinear};
use crate::data::{Coordinates, Network, Position};
use crate::geometry::earth;

/// The home area is this many times as large as the places need.
const MARGIN: f64 = 1.15;
/// The corners of the polygon that stands for a region.
const REGION_CORNERS: u32 = 48;
/// The node attributes that hold an uncertain place's radius: in kilometres, or in the positions' units on a plane.
const RADII: [&str; 8] = [
    "radius_km",
    "uncertainty_km",
    "accuracy_km",
    "accuracy_radius",
    "uncertainty_radius",
    "uncertainty",
    "accuracy",
    "radius",
];
const RADII_IN_METRES: [&str; 3] = ["radius_m", "uncertainty_m", "accuracy_m"];

/// Where a node is said to be.
#[derive(Clone, Copy, Debug)]
pub(super) struct NodeLocation {
    /// The position in the file, but with 360° added to a longitude where that keeps the network in one piece.
    pub position: DVec2,
    /// The radius of uncertainty, in kilometres or in the units of a plane.
    pub radius: Option<f64>,
}

/// The places of a network, seen through an area of interest. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct MapPlane {
    /// Whether the map is [`earth::mercator`]'s, which repeats at each whole step of `x`, and not a plane.
    pub is_earth: bool,
    pub(super) sites: Arc<[Option<NodeLocation>]>,
    /// The side of the squares, if a rectilinear drawing was asked for.
    side: Option<f64>,
    /// Whether the network stays in one piece, so that its nodes do not each move to the nearest copy of the map.
    is_rigid: bool,
    home: DVec2,
    half_width: f64,
    area: Area,
    /// The area's `u` axis on the map.
    heading: DVec2,
}

impl MapPlane {
    /// The map of a network, seen through the home area.
    pub fn new(network: &Network) -> Self {
        let has_places = network.positions.iter().any(Option::is_some);
        let is_earth = network.coordinates == Coordinates::Geographic || !has_places;
        let in_metres =
            || Some((network.node_attributes.numbers(&RADII_IN_METRES)?, if is_earth { 1e-3 } else { 1.0 }));
        let radii = network.node_attributes.numbers(&RADII).map(|radii| (radii, 1.0)).or_else(in_metres);
        let site = |node: usize| {
            let Position { x, y } = (*network.positions.get(node)?)?;
            let radius = radii.and_then(|(radii, unit)| Some(radii.get(node)? * unit));
            Some(NodeLocation {
                position: dvec2(x, y),
                radius: radius.filter(|&radius| radius > 0.0 && radius.is_finite()),
            })
        };
        let mut sites: Vec<Option<NodeLocation>> = (0..network.ids.len()).map(site).collect();
        if is_earth {
            join_across_antimeridian(&mut sites);
        }
        let mut map = Self {
            is_earth,
            sites: sites.into(),
            side: None,
            is_rigid: false,
            home: dvec2(0.0, 0.04),
            half_width: 0.5,
            area: Area::default(),
            heading: DVec2::X,
        };
        if has_places {
            map.fit();
        }
        map
    }

    fn fit(&mut self) {
        let points = self.sites.iter().flatten().map(|site| 0.5 * self.on_map(site.position));
        let (low, high) =
            points.fold((DVec2::MAX, DVec2::MIN), |(low, high), point| (low.min(point), high.max(point)));
        let needed = ((high - low) * dvec2(1.0, AREA_ASPECT)).max_element();
        self.home = low + high;
        self.half_width = match (needed > 1e-300, self.is_earth) {
            (true, true) => (MARGIN * needed).max(1e-7),
            (true, false) => (MARGIN * needed).min(f64::MAX),
            (false, true) => 0.01,
            (false, false) => 1.0,
        };
    }

    pub(super) fn with_squares(self, found: Option<&Rectilinear>) -> Self {
        let side = found.map(|found| found.square).filter(|&side| side > 0.0);
        Self { side, is_rigid: found.is_some_and(|found| found.solved), ..self }
    }

    /// The same map through another area.
    pub fn seen_from(&self, area: Area) -> Self {
        let area = area.clamped();
        let (sine, cosine) = libm::sincos(area.turn);
        Self { area, heading: dvec2(cosine, sine), ..self.clone() }
    }

    pub fn area(&self) -> Area {
        self.area
    }

    /// The `u` and `v` of a point of [`earth::mercator`]'s map, or of the plane. It is affine.
    pub fn to_area(&self, point: DVec2) -> DVec2 {
        // The terms are halved so that the difference cannot overflow.
        let offset =
            (0.5 * point - 0.5 * self.home) / (0.5 * self.half_width) - DVec2::from(self.area.centre);
        dvec2(self.heading.dot(offset), AREA_ASPECT * self.heading.perp_dot(offset)) * self.area.zoom
    }

    /// The inverse of [`Self::to_area`].
    pub fn from_area(&self, uv: DVec2) -> DVec2 {
        let offset = self.heading.rotate(dvec2(uv.x, uv.y / AREA_ASPECT)) / self.area.zoom;
        self.home + (offset + DVec2::from(self.area.centre)) * self.half_width
    }

    /// The `u` and `v` of a node's place, which may be outside the area.
    pub fn place(&self, node: usize) -> Option<DVec2> {
        self.sites[node].map(|site| self.beside(site, site.position))
    }

    /// The outline of an uncertain place, in `u` and `v`. It is empty for any other.
    pub fn region(&self, node: usize) -> Vec<DVec2> {
        let (Some(centre), reach @ f64::MIN_POSITIVE..) = (self.place(node), self.reach(node)) else {
            return Vec::new();
        };
        let corner = |corner: u32| {
            let (sine, cosine) = libm::sincos(TAU * f64::from(corner) / f64::from(REGION_CORNERS));
            centre + reach * dvec2(cosine, AREA_ASPECT * sine)
        };
        (0..REGION_CORNERS).map(corner).collect()
    }

    /// The corners of a node's square, in `u` and `v`. It is empty unless a rectilinear drawing was tried.
    pub fn square(&self, node: usize) -> Vec<DVec2> {
        let (Some(site), Some(side)) = (self.sites[node], self.side) else { return Vec::new() };
        let corners = [dvec2(-0.5, -0.5), dvec2(0.5, -0.5), dvec2(0.5, 0.5), dvec2(-0.5, 0.5)];
        corners.map(|corner| self.beside(site, site.position + side * corner)).into()
    }

    /// The radius of a node's region along `u`, or 0.
    pub(super) fn reach(&self, node: usize) -> f64 {
        let Some(NodeLocation { position, radius: Some(radius) }) = self.sites[node] else { return 0.0 };
        let parallel_km = TAU * earth::RADIUS_KM * libm::cos(position.y.to_radians());
        let on_map = if self.is_earth { (radius / parallel_km).abs().min(0.5) } else { radius };
        (on_map / self.half_width * self.area.zoom).min(1e9)
    }

    /// The `u` and `v` of a position near a site, on the copy of the map that the site is seen on.
    pub(super) fn beside(&self, site: NodeLocation, position: DVec2) -> DVec2 {
        let mut point = self.on_map(position);
        if self.is_earth {
            let own = if self.is_rigid { self.home.x } else { site.position.x / 360.0 };
            point.x += (self.from_area(DVec2::ZERO).x - own).round();
        }
        self.to_area(point)
    }

    fn on_map(&self, position: DVec2) -> DVec2 {
        if self.is_earth {
            earth::mercator(Position { x: position.x, y: position.y }).into()
        } else {
            position
        }
    }
}

/// Cuts the world at the widest gap between the places, and not always at 180°.
fn join_across_antimeridian(sites: &mut [Option<NodeLocation>]) {
    let mut longitudes: Vec<f64> = sites.iter().flatten().map(|site| site.position.x).collect();
    longitudes.sort_unstable_by(f64::total_cmp);
    let [west, .., east] = longitudes[..] else { return };
    let (mut widest, mut cut) = (west + 360.0 - east, west);
    for pair in longitudes.windows(2) {
        if pair[1] - pair[0] > widest {
            (widest, cut) = (pair[1] - pair[0], pair[1]);
        }
    }
    sites.iter_mut().flatten().filter(|site| site.position.x < cut).for_each(|site| site.position.x += 360.0);
}
