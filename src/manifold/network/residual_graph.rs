//! The graph whose edges are the pairs with a small residual delay, and its curvatures.

use super::{Clusters, Link};
use crate::curvature::{CurvatureJob, Idleness};
use crate::data::Graph;
use crate::manifold::result::ManifoldEdge;
use crate::manifold::surface::targets::Segment;
use crate::task::{Progress, Stepper};

/// Edges between clusters. Its steps compute the curvatures that the input did not give.
pub struct ResidualGraph {
    links: Vec<Link>,
    component_of: Vec<u32>,
    job: Option<CurvatureJob>,
}

impl ResidualGraph {
    pub fn new(clusters: &Clusters, links: Vec<Link>) -> Self {
        let graph = Graph::new(clusters.places.len(), links.iter().map(|link| link.ends));
        let component_of = graph.components();
        let lacks_curvatures = links.iter().any(|link| link.curvature.is_none());
        let job = lacks_curvatures
            .then(|| CurvatureJob::new(graph, Idleness::Fixed(0.0)).expect("no edge has a length to refuse"));
        Self { links, component_of, job }
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// An edge's curvature, or 0 while it is still to be computed.
    pub fn curvature(&self, edge: usize) -> f64 {
        let computed = || Some(self.job.as_ref()?.values()[edge]).filter(|curvature| !curvature.is_nan());
        self.links[edge].curvature.or_else(computed).unwrap_or(0.0)
    }

    /// The mesh positions of each connected component that has an edge.
    pub fn components(&self, clusters: &Clusters) -> Vec<Vec<[f64; 2]>> {
        let mut components = vec![Vec::new(); clusters.places.len()];
        for (place, &component) in clusters.places.iter().zip(&self.component_of) {
            components[component as usize].push([place.x, place.y]);
        }
        components.retain(|members| members.len() > 1);
        components
    }

    pub fn segments(&self, clusters: &Clusters) -> Vec<Segment> {
        let position = |end: u32| [clusters.places[end as usize].x, clusters.places[end as usize].y];
        (self.links.iter().enumerate())
            .map(|(edge, link)| Segment { ends: link.ends.map(position), curvature: self.curvature(edge) })
            .collect()
    }

    pub fn edges(&self, clusters: &Clusters) -> Vec<ManifoldEdge> {
        (self.links.iter().enumerate())
            .map(|(edge, link)| {
                let [source, target] = link.ends.map(|end| clusters.places[end as usize].id.clone());
                let (rtt_ms, residual_ms) = (link.rtt_ms, clusters.residual_ms(link));
                let (curvature, measured_between) =
                    (self.curvature(edge), clusters.measured_between(link.ends));
                ManifoldEdge { source, target, rtt_ms, residual_ms, curvature, measured_between }
            })
            .collect()
    }
}

impl Stepper for ResidualGraph {
    fn step(&mut self) -> Progress {
        self.job.as_mut().map_or(Progress::Done, CurvatureJob::step)
    }
}
