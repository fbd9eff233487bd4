//! The geodesic distance from one point to every vertex, by a wavefront that crosses the triangles.
//!
//! Two corners' distances fix a virtual source in the plane of their triangle, and the third corner's distance is
//! taken from that. This is exact wherever the surface unrolls. See Novotni and Klein, "Computing geodesic
//! distances on triangular meshes", 2002.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3};

use super::polyhedron::pierce;
use crate::manifold::base_mesh::BaseMesh;

/// The length of the shortest path from some mesh coordinates to each vertex.
pub fn distances_from(base_mesh: &BaseMesh, heights: &[f64], point: [f64; 2]) -> Vec<f64> {
    /// A vertex is visited again only for a gain of more than this fraction of a cell.
    const GAIN: f64 = 1e-4;
    let (vertices, base_point) = (base_mesh.raised(heights), base_mesh.base_point(point));
    // For each vertex, the other two corners of its triangles.
    let mut rims = vec![Vec::with_capacity(6); vertices.len()];
    for [a, b, c] in base_mesh.faces().into_iter().map(|face| face.map(|corner| corner as usize)) {
        [(a, [b, c]), (b, [c, a]), (c, [a, b])].into_iter().for_each(|(vertex, rim)| rims[vertex].push(rim));
    }
    let barycentric = base_mesh.locate(base_point);
    let corners = barycentric.corners.map(|corner| corner as usize);
    let source = match base_mesh {
        BaseMesh::Map(_) => base_point.with_z(barycentric.interpolate(heights)),
        BaseMesh::Globe(_) => pierce(base_point, corners.map(|corner| vertices[corner])),
    };
    let mut distances = vec![f64::INFINITY; vertices.len()];
    // The bits of a number that is not negative sort as the number does.
    let mut queue = BinaryHeap::new();
    for corner in corners {
        distances[corner] = source.distance(vertices[corner]);
        queue.push(Reverse((distances[corner].to_bits(), corner)));
    }
    let min_gain = GAIN * base_mesh.spacing();
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        if bits != distances[vertex].to_bits() {
            continue;
        }
        for [other, next] in rims[vertex].iter().flat_map(|&[b, c]| [[b, c], [c, b]]) {
            let known = [vertex, other].map(|corner| (vertices[corner], distances[corner]));
            let candidate = across(known, vertices[next]);
            if candidate < distances[next] - min_gain {
                distances[next] = candidate;
                queue.push(Reverse((candidate.to_bits(), next)));
            }
        }
    }
    distances
}

/// The distance of a triangle's third corner: across the edge between the other two, or else via the first.
fn across([(a, to_a), (b, to_b)]: [(DVec3, f64); 2], c: DVec3) -> f64 {
    let (edge, arm) = (b - a, c - a);
    let width = edge.length();
    let corner = DVec2::new(edge.dot(arm), edge.cross(arm).length()) / width;
    let along = (to_a * to_a - to_b * to_b + width * width) / (2.0 * width);
    let source = DVec2::new(along, -(to_a * to_a - along * along).sqrt());
    // It is NaN when the two distances allow no source, or the second is not known yet.
    let crossing = source.x + (corner.x - source.x) * source.y / (source.y - corner.y);
    if (0.0..=width).contains(&crossing) { source.distance(corner) } else { to_a + arm.length() }
}
