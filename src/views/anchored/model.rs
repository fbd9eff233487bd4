//! Keeps an anchored layout in step with the state and the camera.

use std::rc::Rc;

use super::drawing::{AnchoredDrawing, ZOOMS};
use super::report::AnchoredReport;
use crate::anchored::{Anchored, AnchoredLayout, Area, MapPlane, Readability, Settings};
use crate::data::{Coordinates, Graph, Network, Position};
use crate::error::{Error, Result};
use crate::numeric::format::rounded;
use crate::scene::attributed_graph::cell;
use crate::scene::color::Theme;
use crate::scene::diagram::Painter;
use crate::scene::projection::Camera;
use crate::state::State;
use crate::task::{Progress, Stepper};
use crate::views::details::{Details, MAX_NEIGHBOURS, degrees};
use crate::views::diagram::{DiagramModel, numbers};
use crate::views::export::json;
use crate::views::plugin::{Opening, StoredIn};

pub struct AnchoredModel {
    network: Network,
    graph: Graph,
    /// The settings and the area that `shown` was made for.
    inputs: (Settings, Area),
    /// `None` while a stored result is shown.
    layout: Option<AnchoredLayout>,
    /// It is shown whenever its settings are in force, until the camera moves.
    stored: Option<Rc<Anchored>>,
    /// Where the stored result came from and its settings, which outlast it.
    stored_settings: Option<(StoredIn, Settings)>,
    shown: (Anchored, MapPlane),
    located: Option<Readability>,
}

fn area(camera: Option<Camera>) -> Area {
    let Camera { centre, zoom, turn, .. } = camera.unwrap_or_default();
    Area { centre, zoom: zoom.clamp(ZOOMS[0], ZOOMS[1]), turn }
}

fn settings_in_force(stored: Option<&(StoredIn, Settings)>, state: &State) -> Settings {
    stored.map_or(&state.anchored, |(origin, own)| origin.settings(own, &state.anchored, state)).clone()
}

/// What to show at first: the stored result if it has these settings, or else the start of a layout.
fn start(
    network: &Network,
    stored: Option<&Anchored>,
    (settings, area): &(Settings, Area),
) -> Result<(Option<AnchoredLayout>, (Anchored, MapPlane))> {
    if let Some(stored) = stored.filter(|stored| stored.settings == *settings) {
        return Ok((None, (stored.clone(), stored.map_plane())));
    }
    let layout = AnchoredLayout::new(network, settings, *area)?;
    let shown = (layout.current(), layout.map_plane());
    Ok((Some(layout), shown))
}

impl AnchoredModel {
    pub fn new(
        &Opening { data, state, .. }: &Opening,
        stored: Option<(Rc<Anchored>, StoredIn)>,
    ) -> Result<Self> {
        let unsuited = || Error::new("this view needs a graph: nodes, with their places, and edges");
        let network = data.network().ok_or_else(unsuited)?.clone();
        let stored_settings = stored.as_ref().map(|(result, origin)| (*origin, result.settings.clone()));
        let inputs = (settings_in_force(stored_settings.as_ref(), state), area(state.camera));
        // The home camera stands for the area of a result file, as the default settings do for its settings.
        let fits = |(result, origin): &(Rc<Anchored>, StoredIn)| {
            (*origin == StoredIn::Session || [Area::default(), result.area].contains(&inputs.1))
                && result.nodes.iter().map(|node| &node.id).eq(&network.ids)
        };
        let stored = stored.filter(fits).map(|(result, _)| result);
        let (layout, shown) = start(&network, stored.as_deref(), &inputs)?;
        let graph =
            Graph::new(network.ids.len(), network.edges.iter().map(|edge| [edge.source, edge.target]));
        Ok(Self { network, graph, inputs, layout, stored, stored_settings, shown, located: None })
    }
}

impl DiagramModel for AnchoredModel {
    const NAME: &str = "anchored";
    type Panel = AnchoredReport;

    fn configure(&mut self, state: &State) -> Result<bool> {
        let inputs = (settings_in_force(self.stored_settings.as_ref(), state), area(state.camera));
        if inputs.0 == self.inputs.0 {
            return Ok(self.look(state.camera));
        }
        let stored = self.stored.clone().filter(|_| inputs.1 == self.inputs.1);
        (self.layout, self.shown) = start(&self.network, stored.as_deref(), &inputs)?;
        (self.inputs, self.stored) = (inputs, stored);
        Ok(true)
    }

    fn look(&mut self, camera: Option<Camera>) -> bool {
        if std::mem::replace(&mut self.inputs.1, area(camera)) == self.inputs.1 {
            return false;
        }
        self.stored = None;
        match &mut self.layout {
            Some(layout) => layout.look(self.inputs.1),
            None => self.layout = AnchoredLayout::new(&self.network, &self.inputs.0, self.inputs.1).ok(),
        }
        true
    }

    fn step(&mut self) -> Progress {
        let mut progress = Progress::Done;
        if let Some(layout) = &mut self.layout {
            progress = layout.step();
            self.shown = (layout.current(), layout.map_plane());
        }
        self.located = Readability::of_located(&self.shown.0, &self.graph);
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
            located: self.located.clone(),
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
