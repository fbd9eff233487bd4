//! The sphere as a subdivided icosahedron: nearly equal triangles, with no seam and no pole.

use glam::{DMat3, DVec3};
use hashbrown::HashMap;

/// Fills the sixth place in the ring of a vertex that has five neighbours.
const NONE: u32 = u32::MAX;

/// A triangulated unit sphere.
pub struct Icosphere {
    /// Into how many each edge of the icosahedron is cut.
    pub parts: usize,
    /// The vertices, as unit vectors.
    pub vertices: Vec<DVec3>,
    /// The triangles, counter-clockwise from outside.
    pub faces: Vec<[u32; 3]>,
    /// Each vertex's neighbours, counter-clockwise.
    rings: Vec<[u32; 6]>,
    facets: Vec<Facet>,
}

/// A face of the icosahedron.
struct Facet {
    centre: DVec3,
    /// From a vector to its multiples of the three corners.
    to_corners: DMat3,
    /// The vertex `i` parts towards the second corner and `j` towards the third is at `i · (parts + 1) + j`.
    vertices: Vec<u32>,
}

/// The corners, and the faces counter-clockwise.
fn icosahedron() -> (Vec<DVec3>, Vec<[usize; 3]>) {
    let golden = f64::midpoint(1.0, 5_f64.sqrt());
    let rectangle = [[1.0, golden], [1.0, -golden], [-1.0, golden], [-1.0, -golden]];
    let corners: Vec<DVec3> = (rectangle.into_iter())
        .flat_map(|[a, b]| [DVec3::new(0.0, a, b), DVec3::new(a, b, 0.0), DVec3::new(b, 0.0, a)])
        .collect();
    let touch = |a: usize, b: usize| corners[a].dot(corners[b]) > 0.0;
    let triples = (0..12).flat_map(|a| (a + 1..12).flat_map(move |b| (a + 1..12).map(move |c| [a, b, c])));
    let faces = triples
        .filter(|&[a, b, c]| b != c && touch(a, b) && touch(b, c) && touch(a, c))
        .filter(|&[a, b, c]| corners[a].cross(corners[b]).dot(corners[c]) > 0.0)
        .collect();
    (corners, faces)
}

impl Icosphere {
    /// It has `10 · parts² + 2` vertices.
    pub fn new(parts: usize) -> Self {
        let (corners, big_faces) = icosahedron();
        let (mut vertices, mut faces, mut facets) = (Vec::new(), Vec::new(), Vec::new());
        // The vertices that facets share, by their multiples of the twelve corners.
        let mut shared: HashMap<[u16; 12], u32> = HashMap::new();
        for face in big_faces {
            let [a, b, c] = face.map(|corner| corners[corner]);
            let mut table = vec![NONE; (parts + 1) * (parts + 1)];
            for (i, j) in (0..=parts).flat_map(|i| (0..=parts - i).map(move |j| (i, j))) {
                let k = parts - i - j;
                let mut add = || {
                    vertices.push((a * k as f64 + b * i as f64 + c * j as f64).normalize());
                    vertices.len() as u32 - 1
                };
                let mut key = [0; 12];
                [key[face[0]], key[face[1]], key[face[2]]] = [k as u16, i as u16, j as u16];
                table[i * (parts + 1) + j] =
                    if i * j * k == 0 { *shared.entry(key).or_insert_with(add) } else { add() };
            }
            let at = |i: usize, j: usize| table[i * (parts + 1) + j];
            for (i, j) in (0..parts).flat_map(|i| (0..parts - i).map(move |j| (i, j))) {
                faces.push([at(i, j), at(i + 1, j), at(i, j + 1)]);
                if i + j + 1 < parts {
                    faces.push([at(i + 1, j + 1), at(i, j + 1), at(i + 1, j)]);
                }
            }
            facets.push(Facet {
                centre: a + b + c,
                to_corners: DMat3::from_cols(a, b, c).inverse(),
                vertices: table,
            });
        }
        Self { parts, rings: rings(vertices.len(), &faces), vertices, faces, facets }
    }

    /// The neighbours of a vertex, counter-clockwise.
    pub fn ring(&self, vertex: u32) -> &[u32] {
        let ring = &self.rings[vertex as usize];
        &ring[..6 - usize::from(ring[5] == NONE)]
    }

    /// The third corner of the triangle that lies ahead when an edge is crossed with these ends on either hand.
    pub fn beyond(&self, [left, right]: [u32; 2]) -> u32 {
        let ring = self.ring(left);
        let spoke = ring.iter().take_while(|&&neighbour| neighbour != right).count();
        ring[(spoke + 1) % ring.len()]
    }

    /// The triangle that a direction passes through, and its barycentric weights there.
    pub fn locate(&self, direction: DVec3) -> ([u32; 3], [f64; 3]) {
        let (mut facet, mut nearness) = (&self.facets[0], f64::NEG_INFINITY);
        for other in &self.facets {
            if other.centre.dot(direction) > nearness {
                (facet, nearness) = (other, other.centre.dot(direction));
            }
        }
        let multiples = (facet.to_corners * direction).max(DVec3::ZERO);
        let [_, x, y] = (multiples * (self.parts as f64 / multiples.element_sum())).to_array();
        let i = (x as usize).min(self.parts - 1);
        let j = (y as usize).min(self.parts - 1 - i);
        let (u, w) = (x - i as f64, y - j as f64);
        let at = |i: usize, j: usize| facet.vertices[i * (self.parts + 1) + j];
        if u + w <= 1.0 || i + j + 1 == self.parts {
            ([at(i, j), at(i + 1, j), at(i, j + 1)], [1.0 - u - w, u, w])
        } else {
            ([at(i + 1, j + 1), at(i, j + 1), at(i + 1, j)], [u + w - 1.0, 1.0 - u, 1.0 - w])
        }
    }
}

fn rings(vertices: usize, faces: &[[u32; 3]]) -> Vec<[u32; 6]> {
    // For each vertex, the far edges of its triangles.
    let mut rims = vec![([[NONE; 2]; 6], 0); vertices];
    for [vertex, from, to] in faces.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]) {
        let (edges, count) = &mut rims[vertex as usize];
        edges[*count] = [from, to];
        *count += 1;
    }
    let chain = |(edges, count): ([[u32; 2]; 6], usize)| {
        let mut ring = [edges[0][0], NONE, NONE, NONE, NONE, NONE];
        for spoke in 1..count {
            ring[spoke] = edges.iter().find(|edge| edge[0] == ring[spoke - 1]).map_or(NONE, |edge| edge[1]);
        }
        ring
    };
    rims.into_iter().map(chain).collect()
}
