//! Keeps an anchored layout in step with the state and the camera.

use super::drawing::{AnchoredDrawing, ZOOMS};
use super::report::AnchoredReport;
use crate::anchored::{Anchored, AnchoredLayout, Area, MapPlane, Settings};
use crate::data::{Coordinates, Graph, Network, Position};
use crate::error::{Error, Result};
use crate::numeric::format::rounded;
use crate::scene::color::Theme;
use crate::scene::diagram::Painter;
use crate::scene::projection::Camera;
use crate::state::State;
use crate::task::{Progress, Stepper};
use crate::views::details::{Details, MAX_NEIGHBOURS, cell, degrees};
use crate::views::diagram::{DiagramModel, numbers};
use crate::views::export::json;
use crate::views::plugin::Opening;

pub struct AnchoredModel {
    network: Network,
    graph: Graph,
    /// The settings and the area that `shown` was made for.
    inputs: (Settings, Area),
    /// `None` while a stored result is shown.
    layout: Option<AnchoredLayout>,
    shown: (Anchored, MapPlane),
}

fn area(camera: Option<Camera>) -> Area {
    let Camera { centre, zoom, turn, .. } = camera.unwrap_or_default();
    Area { centre, zoom: zoom.clamp(ZOOMS[0], ZOOMS[1]), turn }
}

impl AnchoredModel {
    /// A `stored` result is shown until the settings or the camera change.
    pub fn new(&Opening { data, state, .. }: &Opening, stored: Option<Anchored>) -> Result<Self> {
        let unsuited = || Error::new("this view needs a graph: nodes, with their places, and edges");
        let network = data.network().ok_or_else(unsuited)?.clone();
        let inputs = (state.anchored.clone(), area(state.camera));
        let (layout, result) =
            match stored.filter(|stored| stored.nodes.iter().map(|node| &node.id).eq(&network.ids)) {
                Some(stored) => (None, stored),
                None => {
                    let layout = AnchoredLayout::new(&network, &inputs.0, inputs.1)?;
                    let result = layout.current();
                    (Some(layout), result)
                }
            };
        let graph =
            Graph::new(network.ids.len(), network.edges.iter().map(|edge| [edge.source, edge.target]));
        let map_plane = result.map_plane();
        Ok(Self { network, graph, inputs, layout, shown: (result, map_plane) })
    }
}

impl DiagramModel for AnchoredModel {
    const NAME: &str = "anchored";
    type Panel = AnchoredReport;

    fn configure(&mut self, state: &State) -> Result<bool> {
        if state.anchored == self.inputs.0 {
            return Ok(self.look(state.camera));
        }
        self.layout = Some(AnchoredLayout::new(&self.network, &state.anchored, area(state.camera))?);
        self.inputs = (state.anchored.clone(), area(state.camera));
        Ok(true)
    }

    fn look(&mut self, camera: Option<Camera>) -> bool {
        let changed = std::mem::replace(&mut self.inputs.1, area(camera)) != self.inputs.1;
        match &mut self.layout {
            _ if !changed => {}
            Some(layout) => layout.look(self.inputs.1),
            None => {
                self.layout = AnchoredLayout::new(&self.network, &self.shown.0.settings, self.inputs.1).ok()
            }
        }
        changed
    }

    fn step(&mut self) -> Progress {
        let Some(layout) = &mut self.layout else { return Progress::Done };
        let progress = layout.step();
        self.shown = (layout.current(), layout.map_plane());
        progress
    }

    fn draw(&mut self, painter: &mut Painter) {
        AnchoredDrawing { result: &self.shown.0, graph: &self.graph, map_plane: &self.shown.1 }.draw(painter);
    }

    fn details(&self, id: &str) -> Option<Details> {
        let (network, node) = (&self.network, self.network.ids.iter().position(|other| other == id)?);
        let (own, is_earth) = (&self.shown.0.nodes[node], network.coordinates == Coordinates::Geographic);
        let mut details = Details::titled(network.label(node));
        let place = |[x, y]: [f64; 2]| {
            if is_earth {
                degrees(Position { x, y })
            } else {
                format!("{}, {}", rounded(x, 4), rounded(y, 4))
            }
        };
        details.add("Position", own.place.map_or("unknown".to_owned(), place));
        details.add(
            "Within",
            own.radius
                .map(|radius| rounded(radius, 3) + if is_earth { " km" } else { "" })
                .unwrap_or_default(),
        );
        let neighbours = self.graph.neighbours(node as u32).iter().map(|&other| other as usize);
        details.add("Degree", neighbours.len().to_string());
        network
            .node_attributes
            .0
            .iter()
            .for_each(|column| details.add(&column.name, cell(&column.values, node)));
        details.neighbours = neighbours
            .take(MAX_NEIGHBOURS)
            .map(|at| (network.ids[at].clone(), network.label(at).to_owned()))
            .collect();
        Some(details)
    }

    fn panel(&self, _: &[String], _: Theme) -> AnchoredReport {
        let Anchored { nodes, measures, rectilinear, settings, .. } = &self.shown.0;
        let (shown, unplaced) =
            (nodes.iter().filter(|node| node.at.is_some()), nodes.iter().filter(|node| node.place.is_none()));
        AnchoredReport {
            settings: settings.clone(),
            counts: [shown.count(), unplaced.count(), nodes.len()],
            measures: measures.clone(),
            rectilinear: rectilinear.clone(),
        }
    }

    fn result(&self) -> String {
        json(&self.shown.0)
    }

    fn network(&self) -> Network {
        let mut network = self.network.clone();
        for (axis, name) in ["layer_u", "layer_v"].into_iter().enumerate() {
            let values = self.shown.0.nodes.iter().map(|node| node.at.map_or(f64::NAN, |at| at[axis]));
            network.node_attributes.0.retain(|column| column.name != name);
            network.node_attributes.0.push(numbers(name, values));
        }
        network
    }
}
