//! A global search for the shortest paths between points, over a graph of short straight legs laid on the surface.
//!
//! Its distances are up to 1.4% too long on a level surface, by an amount that depends on the direction. They are
//! found for sixteen roots at once, by sweeping the nodes to and fro until nothing changes (Bellman and Ford). That
//! suits SIMD, as Dijkstra's queue does not.

use glam::DVec3;
use wide::f32x16;

use crate::manifold::base_mesh::{BarycentricPoint, BaseMesh};

/// How many trees grow at once.
pub const BATCH: usize = 16;

/// A short straight line on the base mesh, which follows the surface in three pieces.
#[derive(Clone, Copy)]
pub struct Leg {
    samples: [BarycentricPoint; 4],
    /// The length of a piece along the base mesh.
    piece: f32,
    /// How much longer that is for each unit of height: 1 on the globe, 0 on the map.
    widening: f32,
}

impl Leg {
    /// The leg between two base points of a mesh.
    pub fn new(mesh: &BaseMesh, from: DVec3, to: DVec3) -> Self {
        let base_points = [from, mesh.between(from, to, 1.0 / 3.0), mesh.between(from, to, 2.0 / 3.0), to];
        let piece = base_points.windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f64>() / 3.0;
        Self {
            samples: base_points.map(|base_point| mesh.locate(base_point)),
            piece: piece as f32,
            widening: f32::from(mesh.is_globe()),
        }
    }

    /// The run and the rise of each piece.
    #[inline]
    fn pieces(&self, heights: &[f64]) -> [[f64; 2]; 3] {
        let z = [0, 1, 2, 3].map(|k| self.samples[k].interpolate(heights));
        let (piece, widening) = (f64::from(self.piece), f64::from(self.widening));
        [0, 1, 2].map(|k| [piece * (1.0 + 0.5 * widening * (z[k] + z[k + 1])), z[k + 1] - z[k]])
    }

    /// The length over some heights of the mesh.
    #[inline]
    pub fn length(&self, heights: &[f64]) -> f64 {
        self.pieces(heights).iter().map(|[run, rise]| (run * run + rise * rise).sqrt()).sum()
    }

    /// Adds `factor` times the gradient of its length.
    #[inline]
    pub fn add_gradient(&self, heights: &[f64], factor: f64, by_heights: &mut [f64]) {
        let (mut by_sample, by_sum) = ([0.0; 4], 0.5 * f64::from(self.piece * self.widening));
        for (k, [run, rise]) in self.pieces(heights).into_iter().enumerate() {
            let scale = factor / (run * run + rise * rise).sqrt().max(1e-100);
            by_sample[k] += scale * (run * by_sum - rise);
            by_sample[k + 1] += scale * (run * by_sum + rise);
        }
        self.samples.iter().zip(by_sample).for_each(|(sample, slope)| sample.distribute(slope, by_heights));
    }
}

/// Nodes that are joined in 32 directions on the map and 24 on the globe, and some points joined to nodes nearby.
/// Both are *stops*, the nodes first. No path leads through a point.
pub struct Lattice {
    /// The mesh whose vertices are the nodes.
    pub nodes: BaseMesh,
    /// The base point of each stop.
    pub base_points: Vec<DVec3>,
    pub legs: Vec<Leg>,
    /// For each stop, the nodes that it is joined to, each with the leg. A node has its nearest first.
    exits: Vec<Vec<[u32; 2]>>,
    /// The nodes in order along each axis.
    sweeps: Vec<Vec<u32>>,
}

/// The distances from one point to every node.
pub struct DistanceTree {
    /// The stop that the distances are from.
    pub root: u32,
    pub distances: Vec<f32>,
    /// No node beyond this is joined to the root.
    reach: f32,
}

/// The nodes that one is joined to, nearest first.
fn neighbours(nodes: &BaseMesh, node: u32) -> Vec<u32> {
    /// Rows and columns to the nodes in one eighth of the directions.
    const STEPS: [[i32; 2]; 8] = [[1, 0], [1, 1], [2, 1], [1, 2], [3, 1], [1, 3], [3, 2], [2, 3]];
    match nodes {
        BaseMesh::Map(side) => {
            let (side, turns) = (*side as i32, |&[i, j]: &[i32; 2]| [[i, j], [-j, i], [-i, -j], [j, -i]]);
            let cells =
                STEPS.iter().flat_map(turns).map(|[i, j]| [node as i32 / side + i, node as i32 % side + j]);
            cells
                .filter(|cell| cell.iter().all(|k| (0..side).contains(k)))
                .map(|[i, j]| (i * side + j) as u32)
                .collect()
        }
        BaseMesh::Globe(sphere) => {
            let ring = sphere.ring(node);
            let rim = || (0..ring.len()).map(|spoke| [ring[(spoke + 1) % ring.len()], ring[spoke]]);
            let further = rim().flat_map(|[left, right]| {
                let across = sphere.beyond([left, right]);
                [sphere.beyond([left, across]), sphere.beyond([across, right])]
            });
            ring.iter().copied().chain(rim().map(|edge| sphere.beyond(edge))).chain(further).collect()
        }
    }
}

impl Lattice {
    /// Lays the nodes for which `is_wanted` holds on a mesh. Those must include the ones near the points.
    pub fn new(
        mesh: &BaseMesh,
        nodes: BaseMesh,
        points: &[DVec3],
        is_wanted: impl Fn(DVec3) -> bool,
    ) -> Self {
        let (count, mut base_points) = (nodes.vertices(), nodes.base_points());
        let wanted: Vec<u32> =
            (0..count as u32).filter(|&node| is_wanted(base_points[node as usize])).collect();
        let (mut legs, mut exits) = (Vec::new(), vec![Vec::<[u32; 2]>::new(); count]);
        for &node in &wanted {
            for next in neighbours(&nodes, node) {
                let [from, to] = [node, next].map(|end| base_points[end as usize]);
                if next != node && is_wanted(to) && exits[node as usize].iter().all(|exit| exit[0] != next) {
                    exits[node as usize].push([next, legs.len() as u32]);
                    exits[next as usize].push([node, legs.len() as u32]);
                    legs.push(Leg::new(mesh, from, to));
                }
            }
        }
        exits.iter_mut().for_each(|exits| exits.sort_by_key(|exit| legs[exit[1] as usize].piece.to_bits()));
        for &point in points {
            let nearest = nodes.locate(point).nearest();
            let join = |node: u32| {
                legs.push(Leg::new(mesh, point, base_points[node as usize]));
                [node, legs.len() as u32 - 1]
            };
            let own = exits[nearest as usize].iter().map(|exit| exit[0]).chain([nearest]).map(join).collect();
            exits.push(own);
        }
        let sweep = |axis: usize| {
            let mut order = wanted.clone();
            order.sort_by(|&a, &b| base_points[a as usize][axis].total_cmp(&base_points[b as usize][axis]));
            order
        };
        let sweeps = (0..2 + usize::from(nodes.is_globe())).map(sweep).collect();
        base_points.extend(points);
        Self { nodes, base_points, legs, exits, sweeps }
    }

    /// The stop of a point, given by index.
    pub fn stop(&self, point: usize) -> u32 {
        (self.nodes.vertices() + point) as u32
    }

    /// Whether two base points are so near that one leg between them may be shorter than any path by a node.
    pub fn are_near(&self, a: DVec3, b: DVec3) -> bool {
        a.distance(b) < 3.5 * self.nodes.spacing()
    }

    /// The length of each leg.
    pub fn lengths(&self, heights: &[f64]) -> Vec<f32> {
        self.legs.iter().map(|leg| leg.length(heights) as f32).collect()
    }

    /// The node nearest to a base point, and those round it.
    pub fn around(&self, base_point: DVec3) -> impl Iterator<Item = u32> {
        let (nearest, ring) =
            (self.nodes.locate(base_point).nearest(), if self.nodes.is_globe() { 6 } else { 8 });
        self.exits[nearest as usize].iter().take(ring).map(|exit| exit[0]).chain([nearest])
    }

    /// The trees of at most [`BATCH`] stops.
    pub fn trees(&self, lengths: &[f32], roots: &[u32]) -> Vec<DistanceTree> {
        /// A smaller gain is a tie between two paths, and is not passed on.
        const TIE: f32 = 1e-5;
        let count = self.nodes.vertices();
        let (mut start, mut is_stale) = (vec![[f32::INFINITY; BATCH]; count], vec![false; count]);
        let mut reaches = [0.0_f32; BATCH];
        for (lane, &root) in roots.iter().enumerate() {
            for [node, leg] in self.exits[root as usize].iter().map(|exit| exit.map(|index| index as usize)) {
                (start[node][lane], is_stale[node]) = (lengths[leg], true);
                reaches[lane] = reaches[lane].max(lengths[leg]);
            }
        }
        let mut distances: Vec<f32x16> = start.into_iter().map(f32x16::from).collect();
        let mut pass_on = |&node: &u32| {
            if !std::mem::take(&mut is_stale[node as usize]) {
                return false;
            }
            let here = distances[node as usize];
            for &[next, leg] in &self.exits[node as usize] {
                let (known, candidate) =
                    (&mut distances[next as usize], here + f32x16::splat(lengths[leg as usize]));
                is_stale[next as usize] |= (candidate + f32x16::splat(TIE)).simd_lt(*known).any();
                *known = known.fast_min(candidate);
            }
            true
        };
        for sweep in self.sweeps.iter().cycle() {
            if sweep.iter().chain(sweep.iter().rev()).filter(|node| pass_on(node)).count() == 0 {
                break;
            }
        }
        let tree = |(lane, &root): (usize, &u32)| DistanceTree {
            root,
            distances: distances.iter().map(|lanes| lanes.as_array()[lane]).collect(),
            reach: reaches[lane],
        };
        roots.iter().enumerate().map(tree).collect()
    }

    /// The stop before this one on the path from a tree's root, and the leg between them.
    pub fn before(&self, lengths: &[f32], tree: &DistanceTree, stop: u32) -> [u32; 2] {
        let own = tree.distances.get(stop as usize).copied().unwrap_or(f32::INFINITY);
        let from_root = &self.exits[tree.root as usize];
        if own <= tree.reach
            && let Some(exit) =
                from_root.iter().find(|exit| exit[0] == stop && lengths[exit[1] as usize] <= own)
        {
            return [tree.root, exit[1]];
        }
        // The first guess stands only if heights are NaN. Every path ends even then.
        let (mut best, mut shortest) = ([tree.root, from_root[0][1]], f32::INFINITY);
        for &[node, leg] in &self.exits[stop as usize] {
            let distance = tree.distances[node as usize];
            if distance + lengths[leg as usize] < shortest && distance < own {
                (best, shortest) = ([node, leg], distance + lengths[leg as usize]);
            }
        }
        best
    }
}
