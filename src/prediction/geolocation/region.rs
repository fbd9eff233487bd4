//! The intersection of discs on the sphere, by the few that bound it.

use glam::DVec3;

use super::disc::Reach;
use crate::data::Position;
use crate::geometry::earth::{RADIUS_KM, central_angle, unit_vector};

/// A ring of landmarks could all bind. Leaving some out only makes the region a little too large.
const MAX_DISCS: usize = 12;
/// A disc that cuts off less than this is not worth listing.
const MIN_CUT_KM: f64 = 1.0;

/// The points that some discs all hold.
pub struct AllowedRegion {
    pub discs: Vec<Reach>,
    /// Where two edges cross inside all the discs.
    corners: Vec<DVec3>,
}

impl AllowedRegion {
    /// Starts with the first disc, and adds the one that cuts off the most until none does. The discs share a point.
    pub fn of(discs: &[Reach]) -> Self {
        let (mut region, mut others) = (Self::new(vec![discs[0]]), discs[1..].to_vec());
        for _ in 1..2 * MAX_DISCS {
            let mut deepest = (0.0, None);
            others.retain(|disc| {
                let cut_km = region.cut_km(disc);
                if cut_km > deepest.0 {
                    deepest = (cut_km, Some(*disc));
                }
                cut_km > 0.0
            });
            let Some(disc) = deepest.1.filter(|_| region.discs.len() < MAX_DISCS) else { break };
            region = Self::new([&region.discs[..], &[disc]].concat()).without_idle_discs();
        }
        region
    }

    fn new(discs: Vec<Reach>) -> Self {
        let mut region = Self { discs, corners: Vec::new() };
        for (index, disc) in region.discs.iter().enumerate() {
            for crossings in region.discs[..index].iter().filter_map(|other| disc.crossings(other)) {
                for corner in crossings.map(|direction| disc.edge(direction)) {
                    if region.holds(corner) {
                        region.corners.push(corner);
                    }
                }
            }
        }
        region
    }

    /// Drops the discs that the last one has made needless.
    fn without_idle_discs(mut self) -> Self {
        for index in (0..self.discs.len() - 1).rev() {
            let mut others = self.discs.clone();
            let (disc, others) = (others.remove(index), Self::new(others));
            if disc.holds(others.farthest_from(disc.centre)) {
                self = others;
            }
        }
        self
    }

    pub fn holds(&self, point: DVec3) -> bool {
        self.discs.iter().all(|disc| disc.holds(point))
    }

    /// The antipode if it is inside, or else a corner, or the far side of an edge.
    fn farthest_from(&self, point: DVec3) -> DVec3 {
        let far_side = |disc: &Reach| {
            let away = disc.centre.cross(disc.centre.cross(point));
            let is_central = away.length() < 1e-7;
            disc.edge(if is_central { disc.centre.any_orthonormal_vector() } else { away.normalize() })
        };
        let mut farthest = point;
        for &corner in &self.corners {
            farthest = if corner.dot(point) < farthest.dot(point) { corner } else { farthest };
        }
        for other in self.discs.iter().map(far_side).chain([-point]) {
            if other.dot(point) < farthest.dot(point) && self.holds(other) {
                farthest = other;
            }
        }
        farthest
    }

    /// How far the region reaches beyond a disc, less what is negligible.
    fn cut_km(&self, disc: &Reach) -> f64 {
        let farthest = self.farthest_from(disc.centre);
        if disc.holds(farthest) {
            return 0.0;
        }
        RADIUS_KM * central_angle(disc.centre, farthest) - disc.radius_km - MIN_CUT_KM
    }

    /// The distance to the region's farthest point.
    pub fn reach_km(&self, from: Position) -> f64 {
        let point = unit_vector(from);
        RADIUS_KM * central_angle(point, self.farthest_from(point))
    }
}
