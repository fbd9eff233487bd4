//! The `stream` view: of a table, or of the probes behind each upstream of a target.

use serde::Serialize;

use super::{Figure, Offer, Panel, json, numbers};
use crate::data::{Attributes, Network, Sorting, StreamLayer, TimeSeries};
use crate::error::Result;
use crate::formats::time::iso;
use crate::formats::write::{Cell, Csv};
use crate::numeric::format::rounded;
use crate::scene::color::Theme;
use crate::scene::diagram::stream::StreamDrawing;
use crate::scene::diagram::{Painter, clock};
use crate::session::Details;
use crate::state::State;
use crate::stream::{self, Settings, Streamgraph};

/// For the panel.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StreamReport {
    /// What the layers measure.
    pub quantity: String,
    /// The settings in force, which in a stored result are its own.
    pub settings: Settings,
    /// Its wiggle, over that of the file's order on a flat base.
    pub calm: Option<f64>,
}

pub(in crate::session) struct StreamFigure {
    series: TimeSeries,
    /// What `stream` stands for.
    settings: Settings,
    stream: Streamgraph,
    hues: Vec<usize>,
    plain_wiggle: f64,
    isolated: Option<String>,
    /// The index of the time under the pointer.
    pointed: Option<usize>,
}

fn total(layer: &StreamLayer) -> f64 {
    layer.values.iter().sum()
}

/// Each layer's rank by size, so that the largest get the clearest colours whatever the order.
pub(super) fn hues(stream: &Streamgraph) -> Vec<usize> {
    let (totals, layers): (Vec<f64>, _) = (stream.layers.iter().map(total).collect(), &stream.layers);
    let mut ranked: Vec<usize> = (0..layers.len()).collect();
    ranked
        .order_by(|&a, &b| totals[b].total_cmp(&totals[a]).then_with(|| layers[a].name.cmp(&layers[b].name)));
    let mut hues = vec![0; layers.len()];
    ranked.into_iter().enumerate().for_each(|(rank, layer)| hues[layer] = rank);
    hues
}

impl StreamFigure {
    /// A `stored` result is shown until the settings change.
    pub fn new(series: TimeSeries, stored: Option<Streamgraph>, state: &State) -> Self {
        let stream = stored.unwrap_or_else(|| stream::solve(&series, &state.stream));
        let plain =
            Settings { baseline: stream::StreamBaseline::Flat, order: stream::StreamOrder::Given, seed: 0 };
        let (plain_wiggle, hues) = (stream::solve(&series, &plain).wiggle, hues(&stream));
        Self {
            series,
            settings: state.stream.clone(),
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
        clock::moment(self.stream.times[at], self.stream.are_dates)
    }
}

impl Figure for StreamFigure {
    fn configure(&mut self, state: &State) -> Result<bool> {
        let changed = std::mem::replace(&mut self.settings, state.stream.clone()) != state.stream;
        if changed {
            self.stream = stream::solve(&self.series, &self.settings);
            self.hues = hues(&self.stream);
        }
        self.isolated.clone_from(&state.isolated);
        Ok(changed)
    }

    fn draw(&mut self, pen: &mut Painter) {
        let alone = self.stream.layers.iter().position(|layer| Some(&layer.name) == self.isolated.as_ref());
        let axis = StreamDrawing { stream: &self.stream, hues: &self.hues, alone }.draw(pen);
        self.pointed = pen.diagram.sight.pointer.map(|pointer| axis.nearest(&self.stream.times, pointer));
    }

    fn details(&self, id: &str) -> Option<Details> {
        let layer = self.stream.layers.iter().find(|layer| layer.name == id)?;
        let (mut details, peak) = (Details::titled(id), self.peak(layer));
        if let Some(at) = self.pointed {
            let all: f64 = self.stream.layers.iter().map(|layer| layer.values[at]).sum();
            details.add(&self.when(at), rounded(layer.values[at], 4));
            details.add(
                "Share then",
                if all > 0.0 { rounded(100.0 * layer.values[at] / all, 3) + "%" } else { String::new() },
            );
        }
        details.add("Greatest", rounded(layer.values[peak], 4));
        details.add("Reached", self.when(peak));
        Some(details)
    }

    fn offers(&self, id: &str, state: &State) -> Vec<Offer> {
        let is_alone = self.isolated.as_deref() == Some(id);
        let label = if is_alone { "Show all layers" } else { "Show alone" };
        vec![Offer::new(label, state, |state| state.isolated = (!is_alone).then(|| id.to_owned()))]
    }

    fn report(&self, _: &[String], _: Theme) -> Panel {
        let Streamgraph { quantity, settings, wiggle, .. } = &self.stream;
        let calm = Some(wiggle / self.plain_wiggle).filter(|share| share.is_finite());
        Panel::Stream(StreamReport { quantity: quantity.clone(), settings: settings.clone(), calm })
    }

    fn result(&self) -> String {
        json(&self.stream)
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
        let Streamgraph { times, layers, are_dates, .. } = &self.stream;
        let mut csv = Csv::new(["time"].into_iter().chain(layers.iter().map(|layer| &*layer.name)));
        for (at, &time) in times.iter().enumerate() {
            let date = iso(time);
            let time = if *are_dates { Cell::Text(&date) } else { Cell::Number(time) };
            csv.row([time].into_iter().chain(layers.iter().map(|layer| Cell::Number(layer.values[at]))));
        }
        csv.finish()
    }
}
