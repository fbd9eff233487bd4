//! Runs a Euclidean solver on each component of a graph, and packs the components into one layout.

use super::run::LayoutJob;
use crate::embedding::drawing::MethodLayout;
use crate::embedding::methods::interface::{ComponentLayout, ComponentTables, EuclideanJob, EuclideanSolver};
use crate::embedding::methods::recording::{Recording, Simulation};
use crate::embedding::points::{Points, add_multiple};
use crate::embedding::search::packing;
use crate::embedding::shape::Shape;

/// The layout of each component, centred and in units of target.
pub struct EuclideanLayout {
    pub parts: Vec<Points>,
    /// The state of the largest component's simulation, if the method has one.
    pub simulation: Option<Simulation>,
    pub recording: Recording,
}

impl LayoutJob<'_> {
    /// `start` has a point for each node, or NaN where it has none.
    pub async fn solve(&self, solver: &dyn EuclideanSolver, start: Option<&Points>) -> EuclideanLayout {
        let mut solved =
            EuclideanLayout { parts: Vec::new(), simulation: None, recording: Recording::default() };
        for index in 1..self.metric.components.len() {
            solved.parts.push(
                self.meter.part(0.0, self.component(solver, index, start, &|_| {})).await.parts.remove(0),
            );
        }
        let dimensions = (self.keys.options.dimensions as usize).min(2);
        let minors: Vec<Points> = solved.parts.iter().map(|part| part.in_dimensions(dimensions)).collect();
        let show = |points: Points| {
            self.shown.preview.replace(Some(MethodLayout::Flat(self.joined(&points.centred(), &minors))));
        };
        let mut main = self.component(solver, 0, start, &show).await;
        main.parts.append(&mut solved.parts);
        main
    }

    /// One component. `show` is given its first two axes as it settles.
    async fn component(
        &self,
        solver: &dyn EuclideanSolver,
        index: usize,
        start: Option<&Points>,
        show: &dyn Fn(Points),
    ) -> EuclideanLayout {
        let (meter, summary, options) = (self.meter, self.summary, &self.keys.options);
        let (&(ref graph, diameter), rule) = (&summary.graphs[index], self.metric.rule);
        let (count, wanted) = (graph.node_count(), options.dimensions as usize);
        if diameter == 0.0 {
            return EuclideanLayout {
                parts: vec![Points::zeros(count, wanted)],
                simulation: None,
                recording: Recording::default(),
            };
        }
        // Only the largest component's tables are worth keeping.
        let own_tables = ComponentTables::default();
        let job = EuclideanJob {
            options,
            graph,
            rule,
            diameter,
            // Any points lie in a space of fewer dimensions than their number.
            dimensions: wanted.min(count - 1),
            unit: summary.unit,
            edge: summary.edge * summary.unit,
            start: start.and_then(|start| self.start_of(index, start)),
            is_largest: index == 0,
            tables: if index == 0 { &self.store.tables } else { &own_tables },
            on_step: &|points, unit| show(points.in_dimensions(wanted.min(2)).scaled(unit / summary.unit)),
            meter,
        };
        let ComponentLayout { points, simulation, mut recording } = solver.solve(&job).await;
        let mut points = points.scaled(1.0 / summary.unit).centred();
        if !solver.keeps_orientation() {
            let axes = points.principal_axes(meter).await;
            points = points.times(&axes, meter).await;
            for frame in recording.points_mut() {
                let turned = frame.clone().scaled(1.0 / summary.unit).centred().times(&axes, meter).await;
                *frame = turned.in_dimensions(wanted);
            }
        }
        EuclideanLayout { parts: vec![points.in_dimensions(wanted)], simulation, recording }
    }

    /// A component's part of a start. A node that has no point takes that of the nearest one that has.
    fn start_of(&self, index: usize, start: &Points) -> Option<Points> {
        let (nodes, graph) = (&self.metric.components[index], &self.summary.graphs[index].0);
        let point = |local: u32| start.point(nodes[local as usize] as usize);
        let mut donors = Vec::from_iter(0..nodes.len() as u32);
        let placed: Vec<u32> = donors.iter().copied().filter(|&node| !point(node)[0].is_nan()).collect();
        if placed.len() < nodes.len() {
            let forest = crate::data::paths::forest(graph, &placed);
            for node in forest.order {
                donors[node as usize] = donors[forest.parents[node as usize] as usize];
            }
        }
        (!placed.is_empty()).then(|| Points::from_rows(start.dimensions, donors.into_iter().map(point)))
    }

    /// The point of each node. The lesser components go round the largest along the first two axes, or on a line
    /// after it.
    pub fn joined(&self, main: &Points, minors: &[Points]) -> Points {
        let (parts, gap) = (|| std::iter::once(main).chain(minors), self.summary.edge);
        let radii: Vec<f64> = parts().map(Points::radius).collect();
        let rings = packing::rings(Shape::PLANE, &radii, gap).expect("the plane has room for any graph");
        let mut centres: Vec<[f64; 2]> = vec![[0.0; 2]];
        for (ring, radii) in rings.iter().zip(radii.windows(2)) {
            let after = centres[centres.len() - 1][0] + radii[0] + gap + radii[1];
            centres.push(if main.dimensions == 1 { [after, 0.0] } else { [ring.x, ring.y] });
        }
        let (dimensions, count) = (main.dimensions, self.metric.graph.node_count());
        let mut all = Points::zeros(count, dimensions);
        for ((part, nodes), centre) in parts().zip(&self.metric.components).zip(centres) {
            for (point, &node) in part.rows().zip(nodes) {
                let place = &mut all.values[node as usize * dimensions..][..dimensions];
                place.copy_from_slice(point);
                add_multiple(place, 1.0, &centre);
            }
        }
        if minors.is_empty() { all } else { all.centred() }
    }
}
