//! What a set of files gives a session to work with, and which views that allows.

use std::rc::Rc;

use super::diagrams::Figure;
use super::diagrams::anchored::AnchoredFigure;
use super::diagrams::events::EventsFigure;
use super::diagrams::routes::RoutesFigure;
use super::diagrams::stream::StreamFigure;
use super::stored::{self, Flat};
use super::workspace::Workspace;
use crate::anchored::MAX_NODES;
use crate::data::{Content, Dataset, Network, TimeSeries, Traceroutes};
use crate::error::{Error, Result, Warning};
use crate::formats::{self, Counts, File, FileStream, Loaded, Summary};
use crate::routing::events::{self, RoutingEvents};
use crate::routing::routes::RouteGraph;
use crate::state::{State, ViewKind};

/// Open data. Traceroutes hold the most, since a graph, delays, events and a series can all be made of them.
pub struct LoadedData {
    pub summary: Summary,
    pub warnings: Vec<Warning>,
    /// For the views with a geometry: of the data itself, or of the route graph once that is asked for.
    pub graph: Option<Workspace>,
    /// For the manifold of traceroutes.
    pub delays: Option<Workspace>,
    traceroutes: Option<Rc<Traceroutes>>,
    events: Option<Rc<RoutingEvents>>,
    series: Option<TimeSeries>,
    /// A flat view's result, from a file or a session, until it is first shown.
    stored: Option<Flat>,
    /// The view that a result file belongs to.
    pub own_view: Option<ViewKind>,
}

impl LoadedData {
    /// Reads data or a result. A session's `result` is shown as it is, where computing it would take time.
    pub fn open(
        files: &[File],
        streams: Vec<FileStream>,
        result: Option<&str>,
        state: &State,
    ) -> Result<Self> {
        let is_alone = files.len() + streams.len() == 1;
        if let Some((file, found)) = files.iter().find_map(|file| Some((file, stored::read(&file.bytes)?))) {
            let refusal = Error::new("this is a result, which is opened by itself");
            return found
                .and_then(|found| if is_alone { Self::of_result(found) } else { Err(refusal) })
                .map_err(|error| error.in_file(&file.name));
        }
        let (reading, has_streams) = (&state.data.reading, !streams.is_empty());
        let mut loaded = formats::open(files, streams, reading);
        let changed = |loaded: &Loaded<Content>| matches!(loaded.dataset, Content::Dataset(_));
        if state.view == Some(ViewKind::Stream)
            && is_alone
            && !has_streams
            && loaded.as_ref().map_or(true, changed)
        {
            let forced = formats::read_series(files, reading);
            if forced.is_ok() || loaded.is_err() {
                loaded =
                    forced.map(|(series, warnings)| Loaded { dataset: Content::Series(series), warnings });
            }
        }
        let mut holdings = Self::of(loaded?);
        match result.and_then(|result| stored::read(result.as_bytes())).transpose()? {
            Some(stored::Any::Flat(flat)) => holdings.stored = Some(flat),
            Some(stored::Any::Curved(stored)) => {
                let view = state.view.unwrap_or(if stored.is_manifold() {
                    ViewKind::Manifold
                } else {
                    ViewKind::Auto
                });
                if let Ok(workspace) = holdings.workspace(view) {
                    workspace.adopt_stored(stored, view, state);
                }
            }
            None => {}
        }
        Ok(holdings)
    }

    fn of(loaded: Loaded<Content>) -> Self {
        let (summary, Loaded { dataset, warnings }) = (loaded.summary(), loaded);
        let mut holdings = Self::empty(summary, warnings.clone());
        match dataset {
            Content::Dataset(dataset) => holdings.graph = Some(Workspace::new(Loaded { dataset, warnings })),
            Content::Series(series) => holdings.series = Some(series),
            Content::Traceroutes(data) => {
                let mut warnings = Vec::new();
                let delays = formats::derive::latencies(&data, &mut warnings).ok().map(Dataset::Latencies);
                holdings.delays = delays.map(|dataset| Workspace::new(Loaded { dataset, warnings }));
                holdings.traceroutes = Some(Rc::new(data));
            }
        }
        holdings
    }

    fn empty(summary: Summary, warnings: Vec<Warning>) -> Self {
        let (graph, delays, traceroutes, events, series, stored, own_view) = Default::default();
        Self { summary, warnings, graph, delays, traceroutes, events, series, stored, own_view }
    }

    fn of_result(found: stored::Any) -> Result<Self> {
        let of = |dataset| Self::of(Loaded { dataset, warnings: Vec::new() });
        let flat = match found {
            stored::Any::Flat(flat) => flat,
            stored::Any::Curved(stored) => {
                let workspace = Workspace::of_stored(stored);
                let summary = workspace.loaded.summary();
                return Ok(Self { graph: Some(workspace), ..Self::empty(summary, Vec::new()) });
            }
        };
        let (holdings, view) = match &flat {
            Flat::Routes(data) => (of(Content::Traceroutes(data.clone())), ViewKind::Routes),
            Flat::Stream(stream) => (of(Content::Series(stream.series())), ViewKind::Stream),
            Flat::Anchored(layout) => {
                (of(Content::Dataset(Dataset::Network(layout.network()))), ViewKind::Anchored)
            }
            Flat::Events(all) => {
                let summary =
                    Summary { counts: Counts::Events { events: all.events.len() }, warnings: Vec::new() };
                (
                    Self { events: Some(Rc::new(all.clone())), ..Self::empty(summary, Vec::new()) },
                    ViewKind::Events,
                )
            }
        };
        Ok(Self { stored: Some(flat), own_view: Some(view), ..holdings })
    }

    fn network(&self) -> Option<&Network> {
        match &self.graph.as_ref().filter(|_| self.traceroutes.is_none())?.loaded.dataset {
            Dataset::Network(network) => Some(network),
            Dataset::Latencies(_) => None,
        }
    }

    /// Those that are worth offering. The first flat one is the usual view, unless the data has a geometry.
    pub fn views(&self) -> Vec<ViewKind> {
        if self.traceroutes.is_some() {
            let curved = ViewKind::CURVED
                .into_iter()
                .filter(|&view| view != ViewKind::Manifold || self.delays.is_some());
            return [ViewKind::Routes, ViewKind::Events, ViewKind::Stream]
                .into_iter()
                .chain(curved)
                .collect();
        }
        let is_located = |network: &&Network| {
            network.ids.len() <= MAX_NODES && network.positions.iter().any(Option::is_some)
        };
        let mut views = self.graph.as_ref().map(Workspace::views).unwrap_or_default();
        views.extend(self.network().filter(is_located).map(|_| ViewKind::Anchored));
        views.extend(self.events.as_ref().map(|_| ViewKind::Events));
        views.extend(self.series.as_ref().map(|_| ViewKind::Stream));
        views
    }

    /// Whether a view can be shown at all. A network without places can still stand over an empty map.
    pub fn allows(&self, view: ViewKind) -> bool {
        self.views().contains(&view) || view == ViewKind::Anchored && self.network().is_some()
    }

    /// The view for data that has no geometry of its own, or for a flat view's result.
    pub fn usual_view(&self) -> Option<ViewKind> {
        self.own_view.or(self.views().first().copied().filter(|view| view.is_flat()))
    }

    /// For a view with a geometry.
    pub fn workspace(&mut self, view: ViewKind) -> Result<&mut Workspace> {
        let Some(data) = &self.traceroutes else { return self.graph.as_mut().ok_or_else(|| unsuited(view)) };
        if view == ViewKind::Manifold {
            return self.delays.as_mut().ok_or_else(|| {
                formats::derive::latencies(data, &mut Vec::new()).err().unwrap_or(unsuited(view))
            });
        }
        let dataset = || Dataset::Network(formats::derive::network(data));
        Ok(self
            .graph
            .get_or_insert_with(|| Workspace::new(Loaded { dataset: dataset(), warnings: Vec::new() })))
    }

    /// For a flat view.
    pub fn figure(&mut self, view: ViewKind, state: &State) -> Result<Box<dyn Figure>> {
        let (traceroutes, stored) = (self.traceroutes.clone(), self.stored.take());
        Ok(match (view, traceroutes) {
            (ViewKind::Routes, Some(data)) => Box::new(RoutesFigure::new(data, &state.routes)?),
            (ViewKind::Events, Some(data)) => {
                let all = self.events.get_or_insert_with(|| Rc::new(events::infer(&data)));
                Box::new(EventsFigure::new(all.clone(), true, &state.events)?)
            }
            (ViewKind::Events, None) => Box::new(EventsFigure::new(
                self.events.clone().ok_or_else(|| unsuited(view))?,
                false,
                &state.events,
            )?),
            (ViewKind::Stream, data) => {
                let upstreams = |data: Rc<Traceroutes>| {
                    Ok(RouteGraph::new(&data, &state.routes)?.upstreams(data.is_timed))
                };
                let series =
                    data.map_or_else(|| self.series.clone().ok_or_else(|| unsuited(view)), upstreams)?;
                Box::new(StreamFigure::new(
                    series,
                    if let Some(Flat::Stream(own)) = stored { Some(own) } else { None },
                    state,
                ))
            }
            (ViewKind::Anchored, _) => {
                let network = self.network().ok_or_else(|| unsuited(view))?.clone();
                Box::new(AnchoredFigure::new(
                    network,
                    if let Some(Flat::Anchored(own)) = stored { Some(own) } else { None },
                    state,
                )?)
            }
            _ => return Err(unsuited(view)),
        })
    }
}

fn unsuited(view: ViewKind) -> Error {
    Error::new(match view {
        ViewKind::Routes | ViewKind::Events => "this view needs traceroutes",
        ViewKind::Stream => "this view needs a table of values through time",
        ViewKind::Anchored => "this view needs a graph: nodes, with their places, and edges",
        _ => "this view needs a graph, or places and delays",
    })
}
