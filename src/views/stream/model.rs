//! Keeps a streamgraph in step with the state.

use std::rc::Rc;

use super::drawing::StreamDrawing;
use super::report::StreamReport;
use crate::data::{Attributes, Network, Sorting, StreamLayer, TimeSeries, Traceroutes};
use crate::error::{Error, Result};
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use crate::numeric::format::rounded;
use crate::routing::routes::{RouteGraph, RouteSelection};
use crate::scene::color::Theme;
use crate::scene::diagram::{Painter, clock};
use crate::state::State;
use crate::stream::{self, Settings, Streamgraph};
use crate::views::details::Details;
use crate::views::diagram::{DiagramModel, numbers};
use crate::views::export::json;
use crate::views::plugin::{Opening, StoredIn};
use crate::views::report::Action;
use crate::views::routes::choice::TracerouteChoice;

/// A result that was written earlier, and where it came from.
type Stored = (Rc<Streamgraph>, StoredIn);

/// The traceroutes whose upstreams a series counts.
struct Upstreams {
    data: Rc<Traceroutes>,
    selection: RouteSelection,
    choice: TracerouteChoice,
}

pub struct StreamModel {
    series: TimeSeries,
    upstreams: Option<Upstreams>,
    /// It is shown whenever its settings are in force.
    stored: Option<Stored>,
    stream: Rc<Streamgraph>,
    hues: Vec<usize>,
    /// The wiggle of the file's order on a flat baseline.
    plain_wiggle: f64,
    isolated: Option<String>,
    /// The index of the time under the pointer.
    pointed: Option<usize>,
}

fn total(layer: &StreamLayer) -> f64 {
    layer.values.iter().sum()
}

/// Each layer's rank by size, so that the largest get the clearest colours whatever the order.
pub fn hues(stream: &Streamgraph) -> Vec<usize> {
    let (totals, layers): (Vec<f64>, _) = (stream.layers.iter().map(total).collect(), &stream.layers);
    let mut ranked: Vec<usize> = (0..layers.len()).collect();
    ranked
        .order_by(|&a, &b| totals[b].total_cmp(&totals[a]).then_with(|| layers[a].name.cmp(&layers[b].name)));
    let mut hues = vec![0; layers.len()];
    ranked.into_iter().enumerate().for_each(|(rank, layer)| hues[layer] = rank);
    hues
}

fn settings_in_force<'a>(stored: Option<&'a Stored>, state: &'a State) -> &'a Settings {
    stored.map_or(&state.stream, |(result, origin)| origin.settings(&result.settings, &state.stream, state))
}

/// The stored result if its settings are in force, and otherwise a new one.
fn stream_under(series: &TimeSeries, stored: Option<&Stored>, state: &State) -> Rc<Streamgraph> {
    let settings = settings_in_force(stored, state);
    match stored {
        Some((result, _)) if result.settings == *settings => result.clone(),
        _ => Rc::new(stream::solve(series, settings)),
    }
}

impl StreamModel {
    pub fn new(&Opening { data, state, .. }: &Opening, stored: Option<Stored>) -> Result<Self> {
        match (data.traceroutes(), data.series()) {
            (Some(traceroutes), _) => Self::of_upstreams(traceroutes.clone(), stored, state),
            (_, Some(series)) => Ok(Self::of_series(series.clone(), stored, state)),
            _ => Err(Error::new("this view needs a table of values through time")),
        }
    }

    /// Counts the probes behind each upstream of the routes' target.
    fn of_upstreams(data: Rc<Traceroutes>, stored: Option<Stored>, state: &State) -> Result<Self> {
        let graph = RouteGraph::new(&data, &state.routes)?;
        let (series, choice) = (graph.upstreams(data.is_timed), TracerouteChoice::new(&data, &graph));
        let upstreams = Some(Upstreams { data, selection: state.routes.selection(), choice });
        Ok(Self { upstreams, ..Self::of_series(series, stored, state) })
    }

    fn of_series(series: TimeSeries, stored: Option<Stored>, state: &State) -> Self {
        let stream = stream_under(&series, stored.as_ref(), state);
        let plain =
            Settings { baseline: stream::StreamBaseline::Flat, order: stream::StreamOrder::Given, seed: 0 };
        let (plain_wiggle, hues) = (stream::solve(&series, &plain).wiggle, hues(&stream));
        Self {
            series,
            upstreams: None,
            stored,
            stream,
            hues,
            plain_wiggle,
            isolated: state.isolated.clone(),
            pointed: None,
        }
    }

    fn peak(&self, layer: &StreamLayer) -> usize {
        (0..layer.values.len())
            .rev()
            .max_by(|&a, &b| layer.values[a].total_cmp(&layer.values[b]))
            .unwrap_or(0)
    }

    fn when(&self, at: usize) -> String {
        clock::label(self.stream.times[at], self.stream.are_dates)
    }
}

impl DiagramModel for StreamModel {
    const NAME: &str = "stream";
    type Panel = StreamReport;

    fn configure(&mut self, state: &State) -> Result<bool> {
        if let Some(Upstreams { data, selection, .. }) = &self.upstreams
            && *selection != state.routes.selection()
        {
            *self = Self::of_upstreams(data.clone(), None, state)?;
            return Ok(true);
        }
        let changed = *settings_in_force(self.stored.as_ref(), state) != self.stream.settings;
        if changed {
            self.stream = stream_under(&self.series, self.stored.as_ref(), state);
            self.hues = hues(&self.stream);
        }
        self.isolated.clone_from(&state.isolated);
        Ok(changed)
    }

    fn draw(&mut self, painter: &mut Painter) {
        let alone = self.stream.layers.iter().position(|layer| Some(&layer.name) == self.isolated.as_ref());
        let note = self.upstreams.as_ref().and_then(|upstreams| upstreams.choice.note());
        let axis = StreamDrawing { stream: &self.stream, hues: &self.hues, alone, note: note.as_deref() }
            .draw(painter);
        self.pointed =
            painter.diagram.viewport.pointer.map(|pointer| axis.nearest(&self.stream.times, pointer));
    }

    fn details(&self, id: &str) -> Option<Details> {
        let layer = self.stream.layers.iter().find(|layer| layer.name == id)?;
        let (mut details, peak) = (Details::titled(id), self.peak(layer));
        if let Some(at) = self.pointed {
            let all: f64 = self.stream.layers.iter().map(|layer| layer.values[at]).sum();
            details.add(&self.when(at), rounded(layer.values[at], 4));
            details.add(
                "Share of the total",
                if all > 0.0 { rounded(100.0 * layer.values[at] / all, 3) + "%" } else { String::new() },
            );
        }
        details.add("Peak", rounded(layer.values[peak], 4));
        details.add("Peak time", self.when(peak));
        Some(details)
    }

    fn actions(&self, id: &str, state: &State) -> Vec<Action> {
        let is_alone = self.isolated.as_deref() == Some(id);
        let label = if is_alone { "Show all layers" } else { "Show alone" };
        vec![Action::new(label, state, |state| state.isolated = (!is_alone).then(|| id.to_owned()))]
    }

    fn panel(&self, _: &[String], _: Theme) -> StreamReport {
        let Streamgraph { quantity, settings, wiggle, .. } = &*self.stream;
        let calm = Some(wiggle / self.plain_wiggle).filter(|ratio| ratio.is_finite());
        let traceroutes = self.upstreams.as_ref().map(|upstreams| upstreams.choice.clone());
        StreamReport { quantity: quantity.clone(), settings: settings.clone(), calm, traceroutes }
    }

    fn result(&self) -> String {
        json(&*self.stream)
    }

    fn network(&self) -> Network {
        let layers = || self.stream.layers.iter().rev();
        let greatest = numbers("greatest", layers().map(|layer| layer.values[self.peak(layer)]));
        Network {
            ids: layers().map(|layer| layer.name.clone()).collect(),
            node_attributes: Attributes(vec![numbers("total", layers().map(total)), greatest]),
            ..Network::default()
        }
    }

    /// A wide table, with the layers from bottom to top.
    fn csv(&self) -> String {
        let Streamgraph { times, layers, are_dates, .. } = &*self.stream;
        let mut csv = Csv::new(["time"].into_iter().chain(layers.iter().map(|layer| &*layer.name)));
        for (at, &time) in times.iter().enumerate() {
            let date = iso(time);
            let time = if *are_dates { Cell::Text(&date) } else { Cell::Number(time) };
            csv.row([time].into_iter().chain(layers.iter().map(|layer| Cell::Number(layer.values[at]))));
        }
        csv.finish()
    }
}
