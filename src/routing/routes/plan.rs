//! All that is settled once for a graph, so that opening a cluster never reorders anything.

use super::RouteGraph;
use super::acyclic::Dag;
use super::order::OrderedTree;
use crate::data::Sorting;

/// The orders and layers that every layout of a graph keeps.
pub struct LayoutPlan {
    /// The acyclic graph of the clusters.
    pub(super) dag: Dag,
    /// The ordered spanning tree of the clusters.
    pub tree: OrderedTree,
    /// For each cluster, its vertices in layers from the inside out, each in order round the target.
    pub layers: Vec<Vec<Vec<u32>>>,
}

impl LayoutPlan {
    /// Orients and orders the clusters, and then the inside of each.
    pub fn new(graph: &RouteGraph) -> Self {
        let cluster = |vertex: &u32| graph.cluster_of[*vertex as usize];
        let mut between = Vec::new();
        let mut within = vec![Vec::new(); graph.clusters.len()];
        for route in &graph.routes {
            let outward: Vec<u32> = route.vertices.iter().rev().copied().collect();
            let visits = outward.chunk_by(|a, b| cluster(a) == cluster(b));
            between.push((visits.clone().map(|visit| cluster(&visit[0])).collect(), route.count));
            for visit in visits.filter(|visit| visit.len() > 1) {
                let own = cluster(&visit[0]) as usize;
                let members = &graph.clusters[own].members;
                let places =
                    visit.iter().map(|vertex| members.partition_point(|other| other < vertex) as u32);
                within[own].push((places.collect(), route.count));
            }
        }
        let mut dag = Dag::new(graph.clusters.len(), Some(0), between);
        dag.hang_from(0);
        let tree = OrderedTree::new(&dag.outward);

        let spans = tree.spans();
        let places = graph.mean_over_probes(&|probe| f64::from(spans[cluster(&probe) as usize].start));
        let layered = |((paths, own), index): ((_, &super::clusters::Cluster), usize)| {
            let root = (index == 0).then_some(0);
            let mut dag = Dag::new(own.members.len(), root, paths);
            root.into_iter().for_each(|root| dag.hang_from(root));
            let depths = dag.layers(vec![0; own.members.len()], &|_| 1);
            let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
            own.members.iter().zip(depths).for_each(|(&vertex, depth)| layers[depth].push(vertex));
            for layer in &mut layers {
                layer.order_by(|&a, &b| places[a as usize].total_cmp(&places[b as usize]));
            }
            layers
        };
        let layers = within.into_iter().zip(&graph.clusters).zip(0..).map(layered).collect();
        Self { dag, tree, layers }
    }
}
