//! Rings and angles for one set of open clusters. The unit of length is the thickness of a ring.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, FloatExt};
use hashbrown::HashMap;

use super::clusters::ClusterRole;
use super::{LayoutPlan, Route, RouteGraph};

/// The radius of the disc round the target.
const HUB: f64 = 1.3;
/// The gap between two rings, and the extra room for each vertex of unknown system that stands in it.
const GAP: f64 = 1.15;
const STRAY_GAP: f64 = 0.3;
/// The gap between two rings that only routers stand on.
const NARROW_GAP: f64 = 0.1;
/// Along a ring: the room for a router, for a letter of a name, for a line that passes, and for a stray vertex.
const ROUTER: f64 = 1.25;
const LETTER: f64 = 0.42;
pub(super) const LANE: f64 = 0.3;
pub(super) const STRAY: f64 = 1.5 * LANE;
/// A graph with few vertices starts with all its clusters open.
const MAX_VERTICES_TO_OPEN: usize = 40;

/// A point by its distance from the target, and its angle clockwise from the top.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Polar {
    /// The radius, in ring thicknesses.
    pub radius: f64,
    /// The angle, in radians.
    pub angle: f64,
}

impl Polar {
    /// The Cartesian point, with y upward.
    pub fn point(self) -> DVec2 {
        let (sine, cosine) = libm::sincos(self.angle);
        DVec2::new(sine, cosine) * self.radius
    }

    /// The angle to another point, the shorter way round.
    pub fn turn_to(self, other: Self) -> f64 {
        let turn = other.angle - self.angle;
        turn - TAU * (turn / TAU + 0.5).floor()
    }

    /// The point at `t`, from 0 to 1, of a cubic in polar coordinates that leaves and arrives along the radius.
    pub fn towards(self, to: Self, t: f64) -> Self {
        Self {
            radius: self.radius.lerp(to.radius, t * (1.5 - t * (1.5 - t))),
            angle: self.angle + self.turn_to(to) * t * t * (3.0 - 2.0 * t),
        }
    }

    /// The angle at which the curve of [`Self::towards`] has a radius between those of its ends.
    pub(super) fn angle_towards(self, to: Self, radius: f64) -> f64 {
        if to.angle == self.angle {
            return self.angle;
        }
        // The one real root of the cubic.
        let fraction = (radius - self.radius) / (to.radius - self.radius);
        self.towards(to, 0.5 + libm::sinh(libm::asinh(4.0 * fraction - 2.0) / 3.0)).angle
    }
}

/// Part of a ring.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sector {
    /// The inner and outer radius. They are equal for a lone vertex.
    pub radii: [f64; 2],
    /// The start and end angle.
    pub angles: [f64; 2],
}

impl Sector {
    pub fn centre(self) -> Polar {
        Polar {
            radius: self.radii[0].midpoint(self.radii[1]),
            angle: self.angles[0].midpoint(self.angles[1]),
        }
    }
}

/// What a path is seen to pass through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Station {
    /// A closed cluster.
    Cluster(u32),
    /// A vertex that is shown.
    Vertex(u32),
}

/// The position of every cluster and vertex.
pub struct RadialLayout {
    /// Whether each cluster shows its routers.
    pub is_open: Vec<bool>,
    /// The sector of each cluster.
    pub sectors: Vec<Sector>,
    /// The position of each vertex. That of a closed cluster is at the cluster's middle.
    pub places: Vec<Polar>,
    /// The inner and outer radius of each ring. The probes are on the last.
    pub rings: Vec<[f64; 2]>,
    /// The angle that is kept free for each chord, by its two clusters.
    pub(super) lanes: HashMap<[u32; 2], f64>,
}

impl RadialLayout {
    /// The layout with the clusters of some ids open. `None` opens all in a small graph, and else none.
    pub fn new(graph: &RouteGraph, plan: &LayoutPlan, open: Option<&[String]>) -> Self {
        let is_wanted =
            |id: &String| open.map_or(graph.vertices.len() <= MAX_VERTICES_TO_OPEN, |open| open.contains(id));
        let is_open = graph.clusters.iter().map(|cluster| cluster.can_open() && is_wanted(&cluster.id));
        Self::with(graph, plan, is_open.collect())
    }

    /// The layout for a flag for each cluster, which says whether it is open.
    pub fn with(graph: &RouteGraph, plan: &LayoutPlan, is_open: Vec<bool>) -> Self {
        let (sectors, places) =
            (vec![Sector::default(); is_open.len()], vec![Polar::default(); graph.ids.len()]);
        let mut layout = Self { is_open, sectors, places, rings: Vec::new(), lanes: HashMap::new() };
        let first_rings = layout.set_radii(graph, plan);
        layout.set_angles(graph, plan);
        layout.set_places(graph, plan, &first_rings);
        layout.draw_in_strays(graph, plan);
        layout
    }

    /// Gives each cluster's first ring. Stray vertices have none of their own, and stand in the gap before one.
    fn set_radii(&mut self, graph: &RouteGraph, plan: &LayoutPlan) -> Vec<usize> {
        let role = |cluster: usize| graph.clusters[cluster].role;
        let height = |cluster: u32| match (self.is_open[cluster as usize], role(cluster as usize)) {
            (true, _) => plan.layers[cluster as usize].len(),
            (_, role) => usize::from(role != ClusterRole::Unassigned),
        };
        let count = graph.clusters.len();
        let mut first = plan.dag.layers(vec![0; count], &height);
        let end = |at: usize, first: &[usize]| {
            first[at] + if role(at) == ClusterRole::Probe { 0 } else { height(at as u32) }
        };
        let last = (0..count).map(|at| end(at, &first)).max().unwrap_or(1);
        // A system with no other beyond it goes out to the rim, where there is most room.
        let mut is_transit = vec![false; count];
        for at in plan.dag.sorted().into_iter().rev().map(|at| at as usize) {
            let mut outer = plan.dag.outward[at].iter().map(|edge| edge.0 as usize);
            is_transit[at] = outer.any(|next| is_transit[next] || graph.clusters[next].can_open());
            match role(at) {
                ClusterRole::Probe => first[at] = last,
                ClusterRole::Hosting if !is_transit[at] => first[at] = last - height(at as u32),
                _ => {}
            }
        }
        let first = plan.dag.layers(first, &height);

        let (mut depths, mut gaps) = (vec![1_usize; count], vec![NARROW_GAP; last + 1]);
        for cluster in plan.dag.sorted().into_iter().map(|cluster| cluster as usize) {
            let strays = if role(cluster) == ClusterRole::Unassigned { depths[cluster] } else { 0 };
            gaps[first[cluster]] = gaps[first[cluster]].max(GAP + STRAY_GAP * strays as f64);
            for &(next, _) in
                plan.dag.outward[cluster].iter().filter(|edge| first[edge.0 as usize] == first[cluster])
            {
                depths[next as usize] = depths[next as usize].max(strays + 1);
            }
        }
        // Most lines meet in the first gap, and the first ring is the shortest.
        gaps[1] += if self.is_open[0] { 0.0 } else { GAP };
        let mut rings = vec![[0.0, if self.is_open[0] { 0.6 } else { HUB }]];
        for gap in &gaps[1..] {
            let inner = rings[rings.len() - 1][1] + gap;
            rings.push([inner, inner + 1.0]);
        }
        for (cluster, &ring) in first.iter().enumerate() {
            self.sectors[cluster].radii = match role(cluster) {
                ClusterRole::Unassigned => {
                    [rings[ring - 1][1] + (GAP + STRAY_GAP) / 2.0 + STRAY_GAP * (depths[cluster] - 1) as f64;
                        2]
                }
                ClusterRole::Probe => [rings[ring][0]; 2],
                _ => [rings[ring][0], rings[ring + height(cluster as u32) - 1][1]],
            };
        }
        self.rings = rings;
        first
    }

    /// Each subtree has a wedge of its own, as wide as the most that any ring in it needs.
    fn set_angles(&mut self, graph: &RouteGraph, plan: &LayoutPlan) {
        let (tree, count) = (&plan.tree, graph.clusters.len());
        let rim = self.rings[self.rings.len() - 1][0];
        let own_need = |node: usize| {
            let Some(cluster) = graph.clusters.get(node) else { return LANE / rim };
            let widest = plan.layers[node].iter().map(Vec::len).max().unwrap_or(1) as f64;
            let name = LETTER * (cluster.id.len() + 2) as f64;
            let length = match cluster.role {
                ClusterRole::Probe => ROUTER,
                ClusterRole::Unassigned => STRAY,
                _ if self.is_open[node] => ROUTER * widest + 0.8,
                _ => name,
            };
            length / (self.sectors[node].radii[0] + 0.5)
        };
        let own: Vec<f64> = (0..tree.children.len()).map(own_need).collect();
        let (order, mut needs) = (tree.preorder(), own.clone());
        let below = |node: usize, needs: &[f64]| {
            tree.children[node].iter().map(|&at| needs[at as usize]).sum::<f64>()
        };
        for node in order.iter().rev().map(|&node| node as usize) {
            needs[node] = own[node].max(below(node, &needs));
        }
        // From the bottom round to the bottom, so that a lone path comes from the top.
        let mut wedges = vec![[-PI, PI]; needs.len()];
        for node in order.iter().map(|&node| node as usize) {
            let [mut from, to] = wedges[node];
            let scale = (to - from) / below(node, &needs);
            for &child in &tree.children[node] {
                wedges[child as usize] = [from, from + scale * needs[child as usize]];
                from = wedges[child as usize][1];
            }
        }
        for (node, (sector, &[from, to])) in self.sectors.iter_mut().zip(&wedges).enumerate().take(count) {
            let fraction = if self.is_open[node] { 0.7 } else { 0.3 };
            let wanted = own[node].max((fraction * (to - from)).min(2.0 * own[node]));
            let half = if node == 0 { PI } else { wanted.min(0.94 * (to - from)) / 2.0 };
            sector.angles = [from.midpoint(to) - half, from.midpoint(to) + half];
        }
        let lane = |index: usize| wedges[tree.leaf_of(index)][0].midpoint(wedges[tree.leaf_of(index)][1]);
        self.lanes = tree.chords.iter().enumerate().map(|(index, chord)| (chord.ends, lane(index))).collect();
    }

    /// A router stands as nearly towards its probes as its neighbours and its sector allow.
    fn set_places(&mut self, graph: &RouteGraph, plan: &LayoutPlan, first_rings: &[usize]) {
        let wanted =
            graph.mean_over_probes(&|at| self.sectors[graph.cluster_of[at as usize] as usize].centre().angle);
        for (cluster, layers) in plan.layers.iter().enumerate() {
            let sector = self.sectors[cluster];
            graph.clusters[cluster].members.iter().for_each(|&at| self.places[at as usize] = sector.centre());
            for (layer, ring) in
                layers.iter().zip(&self.rings[first_rings[cluster]..]).filter(|_| self.is_open[cluster])
            {
                let (radius, [from, to]) = (ring[0] + 0.5, sector.angles);
                let room = (ROUTER / radius).min((to - from) / layer.len() as f64);
                let mut min_angle = from + room / 2.0;
                for (index, &vertex) in layer.iter().enumerate() {
                    let max_angle = to - room * ((layer.len() - index) as f64 - 0.5);
                    let angle = wanted[vertex as usize].min(max_angle).max(min_angle);
                    (self.places[vertex as usize], min_angle) = (Polar { radius, angle }, angle + room);
                }
            }
        }
        self.places[0] = Polar::default();
        graph.clusters[0]
            .members
            .iter()
            .filter(|_| !self.is_open[0])
            .for_each(|&at| self.places[at as usize].radius = 0.0);
    }

    /// What is drawn for a vertex: itself, or its closed cluster.
    pub fn station(&self, graph: &RouteGraph, vertex: u32) -> Station {
        let cluster = graph.cluster_of[vertex as usize];
        let is_hidden = graph.clusters[cluster as usize].can_open() && !self.is_open[cluster as usize];
        if is_hidden { Station::Cluster(cluster) } else { Station::Vertex(vertex) }
    }

    /// The stations that a route is drawn through.
    pub fn stations(&self, graph: &RouteGraph, route: &Route) -> Vec<Station> {
        let mut stations: Vec<Station> =
            route.vertices.iter().map(|&vertex| self.station(graph, vertex)).collect();
        stations.dedup();
        stations
    }

    /// Where a station is.
    pub fn place(&self, station: Station) -> Polar {
        match station {
            Station::Cluster(0) => Polar::default(),
            Station::Cluster(cluster) => self.sectors[cluster as usize].centre(),
            Station::Vertex(vertex) => self.places[vertex as usize],
        }
    }

    /// The points between an inner station and an outer one, at which a line starts or stops turning. It turns
    /// only in the gaps between rings, so that it meets no other cluster.
    pub(super) fn bends(&self, graph: &RouteGraph, ends: [Station; 2]) -> Vec<Polar> {
        let clusters = ends.map(|station| match station {
            Station::Cluster(cluster) => cluster,
            Station::Vertex(vertex) => graph.cluster_of[vertex as usize],
        });
        let [inner, outer] = ends.map(|station| self.place(station));
        let (from, to) =
            (self.sectors[clusters[0] as usize].radii[1], self.sectors[clusters[1] as usize].radii[0]);
        if clusters[0] == clusters[1] || from >= to {
            return Vec::new();
        }
        let clear = self.rings.iter().map(|ring| ring[0]).find(|&radius| radius > from).unwrap_or(to).min(to);
        let near = self.rings.iter().rev().map(|ring| ring[1]).find(|&radius| radius < to).unwrap_or(from);
        let lane = self.lanes.get(&clusters).filter(|_| clear < near);
        let at = |radius, angle| Polar { radius, angle };
        let mut bends = vec![at(from, inner.angle)];
        match lane {
            Some(&lane) => bends.extend([at(clear, lane), at(near, lane), at(to, outer.angle)]),
            None => bends.push(at(clear, outer.angle)),
        }
        // At the very centre there is no angle to start from.
        bends.drain(..usize::from(inner.radius == 0.0));
        bends
    }
}
