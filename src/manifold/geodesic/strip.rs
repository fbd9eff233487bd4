//! Shortens a path until it is a geodesic of the triangle mesh.
//!
//! The triangles that the path crosses form a strip, which unfolds into the plane without distortion. There
//! the shortest path is a taut string that bends only at vertices. Where the angle on the far side of such a
//! vertex is less than π, the strip is moved over it, and the string is pulled taut again. When no vertex is
//! left to pass, the path is straight across every face: an exact geodesic of the polyhedron.
//! See Xin and Wang, "Efficiently determining a locally exact shortest path on polyhedral surfaces", 2007.

use glam::{DVec2, DVec3};

use super::polyhedron::{Polyhedron, Portal, cross};

/// An angle that is short of π by less than this counts as straight.
const STRAIGHT: f64 = 1e-9;

/// A vertex at which the taut string bends.
#[derive(Clone, Copy)]
struct Bend {
    at: DVec2,
    portal: usize,
    /// 0 for the portal's left end, 1 for its right.
    side: usize,
}

/// A path, as the edges that it crosses. Reusing one spares its allocations.
#[derive(Default)]
pub struct Strip {
    ends: [DVec3; 2],
    portals: Vec<Portal>,
    spare: Vec<Portal>,
    /// The portals in the plane, then the path's end as a portal of no width. The start is the origin.
    unfolded: Vec<[DVec2; 2]>,
    bends: Vec<Bend>,
}

/// Where a point lies relative to an edge, in units of the edge: along it, and away from it.
#[inline]
fn offset([left, right]: [DVec3; 2], point: DVec3) -> DVec2 {
    let (edge, arm) = (right - left, point - left);
    DVec2::new(edge.dot(arm), edge.cross(arm).length()) * edge.length_squared().recip()
}

impl Strip {
    /// Shortens a polyline of base points to a geodesic between its ends. Gives the length.
    pub fn straighten(&mut self, mesh: &Polyhedron, guess: &[DVec3]) -> f64 {
        self.portals.clear();
        self.ends = mesh.trace(guess, &mut self.portals);
        let mut length = f64::INFINITY;
        // The length falls in every round, so the bound only guards against creeping by rounding errors.
        for rounds_left in (0..50 * mesh.vertices.len().isqrt()).rev() {
            if self.portals.is_empty() {
                self.unfolded.clear();
                return self.ends[0].distance(self.ends[1]);
            }
            self.unfold(mesh);
            let before = std::mem::replace(&mut length, self.pull_taut());
            if length >= before || rounds_left == 0 || !self.pass_vertices(mesh) {
                break;
            }
        }
        length
    }

    fn unfold(&mut self, mesh: &Polyhedron) {
        let in_space = |portal: Portal| portal.map(|vertex| mesh.vertices[vertex as usize]);
        let mut behind = self.portals[0];
        let [left, right] = in_space(behind);
        let width = left.distance(right);
        let start = offset([left, right], self.ends[0]) * width;
        let mut flat = [DVec2::new(-start.x, start.y), DVec2::new(width - start.x, start.y)];
        self.unfolded.clear();
        self.unfolded.push(flat);
        let place = |[left, right]: [DVec2; 2], offset: DVec2| left + (right - left).rotate(offset);
        for &portal in &self.portals[1..] {
            let side = usize::from(portal[0] == behind[0]);
            let corner = place(flat, offset(in_space(behind), mesh.vertices[portal[side] as usize]));
            flat = if side == 0 { [corner, flat[1]] } else { [flat[0], corner] };
            self.unfolded.push(flat);
            behind = portal;
        }
        self.unfolded.push([place(flat, offset(in_space(behind), self.ends[1])); 2]);
    }

    /// The funnel algorithm: narrows the view from the last bend until one side crosses the other.
    fn pull_taut(&mut self) -> f64 {
        self.bends.clear();
        let (mut apex, mut length) = (DVec2::ZERO, 0.0);
        // On each side, the ray that bounds the view and the portal that it passes through.
        let mut view = [(DVec2::ZERO, 0); 2];
        let mut portal = 0;
        while portal < self.unfolded.len() {
            for (side, inward) in [(0, -1.0), (1, 1.0)] {
                let (ray, (opposite, blocker)) = (self.unfolded[portal][side] - apex, view[1 - side]);
                if inward * view[side].0.perp_dot(ray) < 0.0 {
                    continue;
                }
                if inward * opposite.perp_dot(ray) <= 0.0 {
                    view[side] = (ray, portal);
                    continue;
                }
                apex = self.unfolded[blocker][1 - side];
                length += opposite.length();
                self.bends.push(Bend { at: apex, portal: blocker, side: 1 - side });
                (view, portal) = ([(DVec2::ZERO, blocker); 2], blocker);
                break;
            }
            portal += 1;
        }
        length + apex.distance(self.unfolded[self.portals.len()][0])
    }

    /// The start, the bends and the end, in the plane.
    fn string(&self, index: usize) -> DVec2 {
        let Some(bend) = index.checked_sub(1) else { return DVec2::ZERO };
        self.bends.get(bend).map_or(self.unfolded[self.portals.len()][0], |bend| bend.at)
    }

    /// Moves the strip over each vertex beyond which the path would be shorter. Says whether there was one.
    ///
    /// To do so it splices in a whole loop around the vertex, in the opposite direction; the old crossings cancel.
    fn pass_vertices(&mut self, mesh: &Polyhedron) -> bool {
        let mut rerouted = std::mem::take(&mut self.spare);
        rerouted.clear();
        let (mut copied, mut has_moved) = (0, false);
        for (index, bend) in self.bends.iter().enumerate() {
            let (vertex, neighbour) =
                (self.portals[bend.portal][bend.side], self.portals[bend.portal][1 - bend.side]);
            let (before, after) = (bend.at - self.string(index), self.string(index + 2) - bend.at);
            let turn = libm::atan2(before.perp_dot(after).abs(), before.dot(after));
            // The angle on this side is `π + turn`, which leaves `π − turn − defect` for the other.
            if turn + mesh.defects[vertex as usize] <= STRAIGHT {
                continue;
            }
            self.portals[copied..bend.portal].iter().for_each(|&portal| cross(&mut rerouted, portal));
            (copied, has_moved) = (bend.portal, true);
            let (ring, spokes) = mesh.ring(vertex);
            let spoke = ring.iter().take_while(|&&end| end != neighbour).count();
            for turned in 1..=spokes {
                let end = |spoke: usize| ring[if spoke < spokes { spoke } else { spoke - spokes }];
                let is_left = bend.side == 0;
                cross(
                    &mut rerouted,
                    if is_left {
                        [end(spoke + spokes - turned), vertex]
                    } else {
                        [vertex, end(spoke + turned)]
                    },
                );
            }
        }
        if has_moved {
            self.portals[copied..].iter().for_each(|&portal| cross(&mut rerouted, portal));
            std::mem::swap(&mut self.portals, &mut rerouted);
        }
        self.spare = rerouted;
        has_moved
    }

    /// Where the straightened path crosses each edge, in space.
    pub fn crossings<'a>(&'a self, mesh: &'a Polyhedron) -> impl Iterator<Item = DVec3> + 'a {
        self.portals.iter().zip(&self.unfolded).enumerate().map(|(index, (portal, &[left, right]))| {
            let leg = self.bends.partition_point(|bend| bend.portal < index);
            let (from, to) = (self.string(leg), self.string(leg + 1));
            let t = if left == from || left == to {
                0.0
            } else if right == from || right == to {
                1.0
            } else {
                // `max` replaces the NaN of a path that runs along the edge.
                f64::max((to - from).perp_dot(from - left) / (to - from).perp_dot(right - left), 0.0)
            };
            let [left, right] = portal.map(|vertex| mesh.vertices[vertex as usize]);
            left + (right - left) * t.min(1.0)
        })
    }
}
