//! Keeps the route graph and its layout, each until its own settings change.

use std::rc::Rc;

use super::choice::TracerouteChoice;
use super::drawing::{self, MetroLines, RoutesDrawing};
use super::report::{RouteCurve, RoutesReport};
use crate::data::traceroutes::RouteVertex;
use crate::data::{Network, Traceroutes};
use crate::error::{Error, Result};
use crate::formats::listed;
use crate::numeric::format::duration;
use crate::routing::routes::clusters::{Cluster, ClusterRole};
use crate::routing::routes::{LayoutPlan, RadialLayout, RouteGraph, Routes, Settings};
use crate::scene::color::Theme;
use crate::scene::diagram::{Painter, clock, hue};
use crate::state::State;
use crate::stream::{self, Streamgraph};
use crate::views::details::{Details, signed};
use crate::views::diagram::DiagramModel;
use crate::views::export::json;
use crate::views::plugin::Opening;
use crate::views::report::{Action, ListEntry};
use crate::views::stream::drawing::layer_color;
use crate::views::stream::model::hues;

/// More would make a chart unreadable.
const MAX_CURVES: usize = 8;

pub struct RoutesModel {
    data: Rc<Traceroutes>,
    settings: Settings,
    graph: RouteGraph,
    plan: LayoutPlan,
    layout: RadialLayout,
    lines: MetroLines,
    round: usize,
    choice: TracerouteChoice,
    upstreams: Streamgraph,
}

impl RoutesModel {
    pub fn new(opening: &Opening) -> Result<Self> {
        let data = opening.data.traceroutes().ok_or_else(|| Error::new("this view needs traceroutes"))?;
        Self::of_choice(data.clone(), &opening.state.routes)
    }

    fn of_choice(data: Rc<Traceroutes>, settings: &Settings) -> Result<Self> {
        let graph = RouteGraph::new(&data, settings)?;
        let plan = LayoutPlan::new(&graph);
        let layout = RadialLayout::new(&graph, &plan, settings.open.as_deref());
        Ok(Self {
            settings: settings.clone(),
            lines: MetroLines::new(&graph, &layout),
            round: graph.round_at(settings.time),
            choice: TracerouteChoice::new(&data, &graph),
            upstreams: stream::solve(&graph.upstreams(data.is_timed), &Default::default()),
            data,
            graph,
            plan,
            layout,
        })
    }

    fn drawing(&self) -> RoutesDrawing<'_> {
        RoutesDrawing {
            data: &self.data,
            graph: &self.graph,
            layout: &self.layout,
            lines: &self.lines,
            choice: &self.choice,
            round: self.round,
        }
    }

    fn probe_id(&self, track: usize) -> &String {
        &self.graph.ids[self.graph.tracks[track].vertex as usize]
    }

    fn rtt_ms(&self, track: usize, round: usize) -> Option<f64> {
        self.graph.tracks[track].at(self.graph.round_ends[round])?.rtt_ms.map(f64::from)
    }

    /// The systems that a track's route passes through in a round.
    fn systems(&self, track: usize, round: usize) -> Vec<&str> {
        let vertices =
            self.drawing().route(track, round).into_iter().flat_map(|at| &self.graph.routes[at].vertices);
        let clusters = vertices
            .map(|&vertex| self.cluster_of(vertex as usize))
            .filter(|own| is_system(own, &self.graph));
        let mut ids: Vec<&str> = clusters.map(|cluster| &*cluster.id).collect();
        ids.dedup();
        ids
    }

    fn cluster_of(&self, vertex: usize) -> &Cluster {
        &self.graph.clusters[self.graph.cluster_of[vertex] as usize]
    }

    fn entry(&self, track: usize) -> ListEntry {
        let before = self.round.saturating_sub(1);
        let (old, new) = (self.systems(track, before), self.systems(track, self.round));
        let only = |these: &[&str], those: &[&str]| {
            listed(&these.iter().filter(|id| !those.contains(id)).collect::<Vec<_>>())
        };
        let note = match (only(&old, &new), only(&new, &old)) {
            (left, taken) if left.is_empty() && taken.is_empty() => {
                "Other routers of the same networks".to_owned()
            }
            (left, taken) if taken.is_empty() => format!("Left {left}"),
            (left, taken) if left.is_empty() => format!("Now through {taken}"),
            (left, taken) => format!("{left} → {taken}"),
        };
        let value = match (self.rtt_ms(track, before), self.rtt_ms(track, self.round)) {
            (Some(before), Some(now)) => signed(now - before),
            (_, now) => now.map_or("no reply".to_owned(), duration),
        };
        ListEntry {
            id: self.probe_id(track).clone(),
            title: format!("Probe {}", self.probe_id(track)),
            value,
            note,
        }
    }

    fn probe_details(&self, track: usize) -> Details {
        let (own, mut details) =
            (&self.graph.tracks[track], Details::titled(format!("Probe {}", self.probe_id(track))));
        let source = &self.data.sources[own.source as usize];
        details.add("Place", source.label.clone().unwrap_or_default());
        details.add("AS", source.asn.map(|asn| asn.to_string()).unwrap_or_default());
        if let Some(sample) = own.at(self.graph.round_ends[self.round]) {
            let is_reached = self.graph.routes[sample.route as usize].is_reached;
            let silence = if is_reached { "" } else { "target not reached" };
            details.add("RTT", sample.rtt_ms.map_or(silence.to_owned(), |ms| duration(ms.into())));
            details.add("Through", self.systems(track, self.round).join(" › "));
            if self.data.is_timed {
                details.add("Measured", clock::label(sample.time, true) + " UTC");
            }
        }
        details.add("Route changes", own.changes.len().to_string());
        details
    }
}

fn is_system(cluster: &Cluster, graph: &RouteGraph) -> bool {
    !matches!(cluster.role, ClusterRole::Unassigned | ClusterRole::Probe) && cluster.id != graph.ids[0]
}

impl DiagramModel for RoutesModel {
    const NAME: &str = "routes";
    type Panel = RoutesReport;

    fn configure(&mut self, state: &State) -> Result<bool> {
        let (settings, changed) = (&state.routes, state.routes.selection() != self.settings.selection());
        if changed {
            *self = Self::of_choice(self.data.clone(), settings)?;
        } else if settings.open != self.settings.open {
            self.layout = RadialLayout::new(&self.graph, &self.plan, settings.open.as_deref());
            self.lines = MetroLines::new(&self.graph, &self.layout);
        }
        (self.settings, self.round) = (settings.clone(), self.graph.round_at(settings.time));
        Ok(changed)
    }

    fn draw(&mut self, painter: &mut Painter) {
        drawing::draw(self.drawing(), painter);
    }

    fn details(&self, id: &str) -> Option<Details> {
        let (graph, vertex) = (&self.graph, self.graph.ids.iter().position(|other| other == id));
        if let Some(track) = graph.tracks.iter().position(|track| Some(track.vertex as usize) == vertex) {
            return Some(self.probe_details(track));
        }
        let cluster = match vertex {
            Some(vertex) => self.cluster_of(vertex),
            None => graph.clusters.iter().find(|cluster| cluster.id == id)?,
        };
        let host = vertex
            .and_then(|vertex| graph.vertices[vertex].host())
            .map(|host| &self.data.hosts[host as usize]);
        let mut details =
            Details::titled(host.map_or(if vertex.is_some() { "Silent hops" } else { id }, |host| &host.id));
        details.add("Name", host.and_then(|host| host.name.clone()).unwrap_or_default());
        if let Some(RouteVertex::Private(_, source)) = vertex.map(|vertex| graph.vertices[vertex]) {
            details.add("Private to probe", self.data.sources[source as usize].id.clone());
        }
        if vertex.is_none() {
            details.add("Routers", cluster.members.len().to_string());
        } else if is_system(cluster, graph) {
            let is_inferred =
                host.is_none_or(|host| host.is_private() || self.data.has_asns() && host.asn.is_none());
            details.add("In", format!("{}{}", cluster.id, if is_inferred { " (inferred)" } else { "" }));
        }
        details.add("Operator", cluster.name.clone().unwrap_or_default());
        details.add("RTT", vertex.and_then(|vertex| self.drawing().rtt_range(vertex)).unwrap_or_default());
        let passing =
            (0..graph.tracks.len()).filter(|&track| self.drawing().passes(track, &|other| other == id));
        let passing: Vec<&String> = passing.map(|track| self.probe_id(track)).collect();
        details.add("Probes now", if passing.is_empty() { "none".to_owned() } else { listed(&passing) });
        Some(details)
    }

    fn actions(&self, id: &str, state: &State) -> Vec<Action> {
        let clusters = &self.graph.clusters;
        let vertex = self.graph.ids.iter().position(|other| other == id);
        let own = vertex
            .map(|at| self.graph.cluster_of[at] as usize)
            .or_else(|| clusters.iter().position(|at| at.id == id));
        let Some(own) = own.filter(|&own| clusters[own].can_open()) else { return Vec::new() };
        let open = (0..clusters.len())
            .filter(|&at| self.layout.is_open[at] != (at == own))
            .map(|at| clusters[at].id.clone());
        let verb = if self.layout.is_open[own] { "Close" } else { "Open" };
        vec![Action::new(format!("{verb} {}", clusters[own].id), state, |state| {
            state.routes.open = Some(open.collect())
        })]
    }

    fn panel(&self, selection: &[String], theme: Theme) -> RoutesReport {
        let (graph, drawing, tracks) = (&self.graph, self.drawing(), 0..self.graph.tracks.len());
        let changed: Vec<usize> = tracks.clone().filter(|&track| drawing.has_changed(track)).collect();
        let selected: Vec<usize> =
            tracks.filter(|&at| drawing.passes(at, &|id| selection.iter().any(|own| own == id))).collect();
        let delays = |&track: &usize| RouteCurve {
            id: self.probe_id(track).clone(),
            color: hue(theme, self.lines.line_of[track]).hex(),
            values: (0..graph.round_ends.len()).map(|round| self.rtt_ms(track, round)).collect(),
        };
        let upstream = |(layer, &hue): (&crate::data::StreamLayer, &usize)| RouteCurve {
            id: layer.name.clone(),
            color: layer_color(theme, hue).hex(),
            values: layer.values.iter().copied().map(Some).collect(),
        };
        RoutesReport {
            choice: self.choice.clone(),
            clusters: graph.clusters.iter().filter(|own| own.can_open()).map(|own| own.id.clone()).collect(),
            moments: graph.round_ends.clone(),
            moment: self.round,
            changes: graph.changes(),
            changed: changed.iter().map(|&track| self.entry(track)).collect(),
            delays: if selected.is_empty() { &changed } else { &selected }
                .iter()
                .take(MAX_CURVES)
                .map(delays)
                .collect(),
            upstreams: self.upstreams.layers.iter().zip(&hues(&self.upstreams)).map(upstream).collect(),
            baseline: self.upstreams.baseline.clone(),
        }
    }

    fn result(&self) -> String {
        json(&Routes::new(&self.data, &self.graph, &self.plan))
    }

    fn network(&self) -> Network {
        Routes::new(&self.data, &self.graph, &self.plan).network()
    }
}
