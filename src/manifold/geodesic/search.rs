//! First guesses at the geodesics of a steep surface.
//!
//! The lattice may prefer the wrong side of a hill, so every distinct path that is nearly as short is offered too.

use glam::DVec3;

use super::lattice::{BATCH, DistanceTree, Lattice};
use super::polyhedron::Polyhedron;
use crate::manifold::base_mesh::BaseMesh;

/// Paths longer than the best by more than this factor are not tried.
const SLACK: f32 = 1.04;
/// No more candidate paths than this are tried.
const MAX_PATHS: usize = 12;

/// Candidate paths among some points. Shortest-path trees are grown when they are first needed.
pub struct PathSearch {
    lattice: Lattice,
    lengths: Vec<f32>,
    /// The trees of each [`BATCH`] of points; empty until needed.
    trees: Vec<Vec<DistanceTree>>,
}

impl PathSearch {
    pub fn new(mesh: &Polyhedron, points: &[DVec3]) -> Self {
        // Hills are several times wider than the nodes' spacing, whatever the mesh's grid.
        let nodes = if mesh.base_mesh.is_globe() { BaseMesh::globe(16) } else { BaseMesh::Map(49) };
        let lattice = Lattice::new(&mesh.base_mesh, nodes, points, |_| true);
        let trees = points.chunks(BATCH).map(|_| Vec::new()).collect();
        Self { lengths: lattice.lengths(&mesh.heights), lattice, trees }
    }

    fn grow(&mut self, point: usize) {
        if self.trees[point / BATCH].is_empty() {
            let stops = self.lattice.stop(point - point % BATCH)..self.lattice.base_points.len() as u32;
            self.trees[point / BATCH] =
                self.lattice.trees(&self.lengths, &stops.take(BATCH).collect::<Vec<_>>());
        }
    }

    fn tree(&self, point: usize) -> &DistanceTree {
        &self.trees[point / BATCH][point % BATCH]
    }

    /// The base points from a stop back to a point.
    fn path_back(&self, point: usize, stop: u32) -> Vec<DVec3> {
        let tree = self.tree(point);
        let before =
            |&stop: &u32| (stop != tree.root).then(|| self.lattice.before(&self.lengths, tree, stop)[0]);
        std::iter::successors(Some(stop), before)
            .map(|stop| self.lattice.base_points[stop as usize])
            .collect()
    }

    /// The lattice's shortest path between two points, given by index.
    pub fn path(&mut self, from: usize, to: usize) -> Vec<DVec3> {
        self.grow(from);
        let mut path = self.path_back(from, self.lattice.stop(to));
        path.reverse();
        path
    }

    /// Polylines between two points, each the shortest through some node, shortest first.
    /// No polyline is through a node beside an earlier one.
    pub fn paths(&mut self, from: usize, to: usize) -> Vec<Vec<DVec3>> {
        self.grow(from);
        self.grow(to);
        let (out, back) = (&self.tree(from).distances, &self.tree(to).distances);
        let through = |node: usize| out[node] + back[node];
        let shortest = (0..out.len()).map(through).fold(f32::INFINITY, f32::min);
        // Every path passes the band that is about equally far from both ends.
        let is_midway = |node: usize| (out[node] - back[node]).abs() < 0.3 * shortest;
        let mut nodes: Vec<usize> =
            (0..out.len()).filter(|&node| through(node) <= shortest * SLACK && is_midway(node)).collect();
        nodes.sort_by_key(|&node| through(node).to_bits());
        let (mut is_covered, mut paths) = (vec![false; out.len()], Vec::new());
        for node in nodes {
            if is_covered[node] || paths.len() == MAX_PATHS {
                continue;
            }
            let mut path = self.path_back(from, node as u32);
            path.reverse();
            path.extend(&self.path_back(to, node as u32)[1..]);
            let stations =
                path.windows(2).flat_map(|leg| [leg[0], self.lattice.nodes.between(leg[0], leg[1], 0.5)]);
            stations
                .flat_map(|base_point| self.lattice.around(base_point))
                .for_each(|node| is_covered[node as usize] = true);
            paths.push(path);
        }
        paths
    }
}
