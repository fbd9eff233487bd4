//! The map projection between the places' own coordinates and mesh coordinates.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::assumption::{Assumption, Topic};
use super::result::MeshFrame;
use super::settings::{Base, Fitting};
use super::stage_settings::SiteSettings;
use crate::data::{Coordinates, Position, Sorting};
use crate::error::{Error, Result};
use crate::geometry::earth;

/// The fraction of the mesh that the longer side of the places' bounding box fills, as in the paper.
const FILL: f64 = 0.8;

const GLOBE: MeshFrame =
    MeshFrame { coordinates: Coordinates::Geographic, centre: [0.0; 2], scale: 1.0, cone: 0.0, globe: true };

impl MeshFrame {
    /// The frame that centres some positions, or `None` when their extent is too small or too large to compute
    /// with.
    pub fn around(coordinates: Coordinates, positions: impl Iterator<Item = Position>) -> Option<Self> {
        let mut points: Vec<DVec2> =
            positions.map(|position| project(coordinates, position).into()).collect();
        if coordinates == Coordinates::Geographic {
            join_across_antimeridian(&mut points);
        }
        let low = points.iter().copied().reduce(DVec2::min)?;
        let high = points.iter().copied().reduce(DVec2::max)?;
        let side = (high - low).max_element();
        let mut centre = (low + high) / 2.0;
        if coordinates == Coordinates::Geographic {
            centre.x = earth::wrap_turns(centre.x);
        }
        // Within these bounds, squares of distances neither vanish nor overflow.
        (1e-100..1e100).contains(&side).then(|| Self {
            coordinates,
            centre: centre.into(),
            scale: FILL / side,
            cone: 0.0,
            globe: false,
        })
    }

    /// The globe's frame, if some positions differ only where Mercator's map is cut off.
    pub(super) fn beyond_the_map(coordinates: Coordinates, positions: &[Position]) -> Option<Self> {
        let differ = positions.iter().any(|position| position.y != positions[0].y);
        (coordinates == Coordinates::Geographic && differ && polar_count(positions) > 0).then_some(GLOBE)
    }

    /// Adapts a frame to the base and the fit that the settings ask for. It says why it chose the globe, or why the
    /// map that was asked for is poor.
    pub(super) fn suited_to(
        self,
        settings: &SiteSettings,
        positions: &[Position],
    ) -> Result<(Self, Option<Assumption>)> {
        if self.coordinates == Coordinates::Plane {
            let refusal = "a globe needs latitudes and longitudes, and these places are in a plane: choose the map \
                           as the base";
            return if settings.base == Some(Base::Globe) {
                Err(Error::new(refusal))
            } else {
                Ok((self, None))
            };
        }
        let note = |text: String| Some(Topic::Base.note(text));
        let map = if settings.fit == Fitting::Latency { self.conic(positions).unwrap_or(self) } else { self };
        Ok(match (settings.base, map_defect(positions, settings.fit)) {
            (Some(Base::Globe), _) => (GLOBE, None),
            (None, Some(defect)) => (GLOBE, note(format!("the base is the globe, because {defect}"))),
            (_, Some(defect)) if self.globe => {
                return Err(Error::new(format!("{defect}: choose the globe as the base")));
            }
            (_, Some(defect)) => {
                (map, note(format!("{defect}, so its geodesics predict poorly: the globe suits them better")))
            }
            (_, None) => (map, None),
        })
    }

    /// Lambert's conformal conic for the places' band of latitudes, whose scale is the same at both its edges.
    fn conic(self, positions: &[Position]) -> Option<Self> {
        /// A cone with a smaller constant is treated as Mercator's cylinder.
        const MIN_CONE: f64 = 0.02;
        let northings = || positions.iter().map(|&position| TAU * earth::mercator(position)[1]);
        let (south, north) = (northings().reduce(f64::min)? - 1e-3, northings().reduce(f64::max)? + 1e-3);
        let cone = libm::log(libm::cosh(north) / libm::cosh(south)) / (north - south);
        let mut frame = Self { cone: cone.clamp(-1.0, 1.0), ..self };
        let bounds = |frame: Self| {
            let points = || positions.iter().map(move |&position| DVec2::from(frame.to_mesh(position)));
            (points().fold(DVec2::INFINITY, DVec2::min), points().fold(DVec2::NEG_INFINITY, DVec2::max))
        };
        // The parallels are arcs now, so the middle of the places has moved. The central meridian stays.
        let (low, high) = bounds(frame);
        let northing = frame.unbend(DVec2::Y * (low.y + high.y) / 2.0);
        if northing.x == 0.0 && northing.y.abs() < 0.5 {
            frame.centre[1] += northing.y;
        }
        let (low, high) = bounds(frame);
        frame.scale *= FILL / 2.0 / high.max(-low).max_element();
        (cone.abs() >= MIN_CONE && frame.scale < 1e100).then_some(frame)
    }

    /// Takes `p − centre` to mesh coordinates. With a `cone`, a point over 180° of longitude away is put on the
    /// edge of the fan.
    pub fn bend(self, offset: DVec2) -> DVec2 {
        if self.cone == 0.0 {
            return offset * self.scale;
        }
        let angular_rate = TAU * self.cone;
        let ((sine, cosine), radius) =
            (libm::sincos(angular_rate * offset.x.clamp(-0.5, 0.5)), libm::exp(-angular_rate * offset.y));
        DVec2::new(radius * sine, 1.0 - radius * cosine) * (self.scale / angular_rate)
    }

    /// The inverse of [`Self::bend`].
    fn unbend(self, point: DVec2) -> DVec2 {
        if self.cone == 0.0 {
            return point / self.scale;
        }
        let angular_rate = TAU * self.cone;
        let from_apex = DVec2::new(point.x, -point.y) * (angular_rate / self.scale) + DVec2::Y;
        DVec2::new(libm::atan2(from_apex.x, from_apex.y), -libm::log(from_apex.length())) / angular_rate
    }

    /// Where a position is on the mesh. A longitude is taken on the side nearer to the centre.
    pub fn to_mesh(self, position: Position) -> [f64; 2] {
        if self.globe {
            return [earth::wrap_turns(position.x / 360.0), position.y / 360.0];
        }
        let mut offset = DVec2::from(project(self.coordinates, position)) - DVec2::from(self.centre);
        if self.coordinates == Coordinates::Geographic {
            offset.x = earth::wrap_turns(offset.x);
        }
        self.bend(offset).into()
    }

    /// The position at a point of the mesh: the inverse of [`Self::to_mesh`].
    pub fn from_mesh(self, point: [f64; 2]) -> Position {
        if self.globe {
            return Position { x: 360.0 * earth::wrap_turns(point[0]), y: 360.0 * point[1] };
        }
        let projected = self.unbend(point.into()) + DVec2::from(self.centre);
        match self.coordinates {
            Coordinates::Geographic => earth::inverse_mercator(projected.into()),
            Coordinates::Plane => Position { x: projected.x, y: projected.y },
        }
    }

    /// Evenly spaced points of the shorter great circle between two points of the mesh, ends included.
    /// In the plane it is the straight line.
    ///
    /// It may leave the mesh. One that goes round the back of the Earth leaves on one side and returns on the
    /// other: two consecutive points are then more than `scale / 2` apart in `x`.
    pub fn great_circle(self, from: [f64; 2], to: [f64; 2], samples: usize) -> Vec<[f64; 2]> {
        let legs = samples.max(2) - 1;
        let (start, end) = (self.from_mesh(from), self.from_mesh(to));
        let at = |t: f64| match self.coordinates {
            Coordinates::Geographic => self.to_mesh(earth::along_great_circle(start, end, t)),
            Coordinates::Plane => DVec2::from(from).lerp(to.into(), t).into(),
        };
        [from].into_iter().chain((1..legs).map(|k| at(k as f64 / legs as f64))).chain([to]).collect()
    }
}

fn project(coordinates: Coordinates, position: Position) -> [f64; 2] {
    match coordinates {
        Coordinates::Geographic => {
            let [x, y] = earth::mercator(position);
            [earth::wrap_turns(x), y]
        }
        Coordinates::Plane => [position.x, position.y],
    }
}

/// Cuts the world at the widest gap in longitude between the places, if that narrows the map enough to be worth
/// giving up the familiar cut at ±180°.
fn join_across_antimeridian(points: &mut [DVec2]) {
    const MAX_WIDTH_RATIO: f64 = 0.75;
    points.order_by(|a, b| a.x.total_cmp(&b.x));
    let gap = |after: usize| points[after].x - points[after - 1].x;
    let Some(widest) = (1..points.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))) else { return };
    if 1.0 - gap(widest) < MAX_WIDTH_RATIO * (points[points.len() - 1].x - points[0].x) {
        points[..widest].iter_mut().for_each(|point| point.x += 1.0);
    }
}

/// How many positions are nearer to a pole than Mercator's map reaches.
fn polar_count(positions: &[Position]) -> usize {
    positions.iter().filter(|position| position.y.abs() > earth::MERCATOR_LIMIT_DEGREES).count()
}

/// What keeps a map from showing some places on the Earth truly, if anything.
fn map_defect(positions: &[Position], fit: Fitting) -> Option<String> {
    match polar_count(positions) {
        0 => is_too_wide(positions, fit).then(|| "the places span more than a map can show".into()),
        1 => Some("1 place lies beyond 85° of latitude, where a map ends".into()),
        count => Some(format!("{count} places lie beyond 85° of latitude, where a map ends")),
    }
}

/// Whether the places span over 200° of longitude, so that their great circles leave the map. The latency fit needs
/// true lengths, which no map has for places over 120° apart.
fn is_too_wide(positions: &[Position], fit: Fitting) -> bool {
    let mut turns: Vec<f64> =
        positions.iter().map(|position| earth::wrap_turns(position.x / 360.0)).collect();
    turns.order_by(f64::total_cmp);
    turns.extend(turns.first().map(|first| first + 1.0));
    let directions: Vec<DVec3> = positions.iter().map(|&position| earth::unit_vector(position)).collect();
    let farthest = |from: DVec3| {
        directions
            .iter()
            .fold(from, |far, &direction| if direction.dot(from) < far.dot(from) { direction } else { far })
    };
    let end = farthest(directions[0]);
    turns.windows(2).all(|pair| pair[1] - pair[0] < 160.0 / 360.0)
        || (fit == Fitting::Latency && end.dot(farthest(end)) < -0.5)
}
