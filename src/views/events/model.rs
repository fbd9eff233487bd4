//! Keeps the shown events in step with the filters, and leads from an event to its routes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::drawing::{EventsDrawing, id};
use super::report::EventsReport;
use super::wording::{Sides, summary};
use crate::data::{Attribute, Attributes, Edge, Network, Sorting, Values};
use crate::error::Result;
use crate::formats::listed;
use crate::formats::time::iso;
use crate::routing::events::similarity::{Settings, Similarities};
use crate::routing::events::{RoutingEvent, RoutingEvents};
use crate::routing::routes;
use crate::scene::color::Theme;
use crate::scene::diagram::{Painter, clock};
use crate::state::{State, ViewKind};
use crate::views::details::{Details, signed};
use crate::views::diagram::{DiagramModel, numbers};
use crate::views::export::json;
use crate::views::report::{Action, ListEntry};

/// The longest list in the panel, and the longest menu.
const MAX_ENTRIES: usize = 40;
const MAX_CHOICES: usize = 200;

pub struct EventsModel {
    all: RoutingEvents,
    /// Whether the traceroutes are there too, and not only a result.
    has_routes: bool,
    settings: Settings,
    set: Similarities,
    /// The targets, the probes' systems and the causes.
    choices: (Vec<String>, Vec<u32>, Vec<String>),
}

fn most_frequent<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    let mut counts: Vec<(T, usize)> = counts.into_iter().collect();
    counts.order_by_key(|item| Reverse(item.1));
    counts.into_iter().take(MAX_CHOICES).map(|item| item.0).collect()
}

impl EventsModel {
    pub fn new(all: RoutingEvents, has_routes: bool, settings: &Settings) -> Result<Self> {
        let causes = || all.events.iter().flat_map(|event| &event.causes);
        let systems = most_frequent(causes().filter_map(|cause| all.systems.get(cause).copied()));
        let systems = systems.into_iter().map(|asn| format!("AS{asn}"));
        let choices = (
            most_frequent(all.events.iter().flat_map(|event| &event.scope).map(|[_, target]| target.clone())),
            most_frequent(all.probes.iter().filter_map(|probe| probe.asn)),
            systems.chain(most_frequent(causes().cloned())).collect(),
        );
        Ok(Self {
            set: Similarities::new(&all, settings)?,
            all,
            has_routes,
            settings: settings.clone(),
            choices,
        })
    }

    /// The event with an id.
    fn index(&self, wanted: &str) -> Option<usize> {
        let index = wanted.strip_prefix("event-")?.parse::<usize>().ok()?.checked_sub(1);
        index.filter(|&index| index < self.all.events.len())
    }

    fn when(&self, time: f64) -> String {
        if self.all.is_timed { clock::label(time, true) } else { format!("Traceroute {}", time + 1.0) }
    }

    fn entry(&self, index: usize) -> ListEntry {
        let event = &self.all.events[index];
        ListEntry {
            id: id(index),
            title: self.when(event.end),
            value: event.rtt_change_ms.map(signed).unwrap_or_default(),
            note: format!("{} {}", paths(event.impact), summary(&self.all, event)),
        }
    }
}

fn paths(count: usize) -> String {
    format!("{count} path{}", if count == 1 { "" } else { "s" })
}

impl DiagramModel for EventsModel {
    const NAME: &str = "events";
    type Panel = EventsReport;

    fn configure(&mut self, state: &State) -> Result<bool> {
        if state.events != self.settings {
            self.set = Similarities::new(&self.all, &state.events)?;
        }
        Ok(std::mem::replace(&mut self.settings, state.events.clone()).min_impact != state.events.min_impact)
    }

    fn draw(&mut self, painter: &mut Painter) {
        EventsDrawing { all: &self.all, set: &self.set }.draw(painter);
    }

    fn details(&self, wanted: &str) -> Option<Details> {
        let Some(event) = self.index(wanted).map(|index| &self.all.events[index]) else {
            let probe = self.all.probes.iter().find(|probe| probe.id == wanted)?;
            let picture = EventsDrawing { all: &self.all, set: &self.set };
            let mut details = Details::titled(format!("Probe {wanted}"));
            details.add("Place", probe.label.clone().unwrap_or_default());
            details.add("AS", probe.asn.map(|asn| asn.to_string()).unwrap_or_default());
            details.add(
                "Events",
                (0..self.set.shown.len()).filter(|&at| picture.concerns(at, wanted)).count().to_string(),
            );
            return Some(details);
        };
        let end = |side: usize| {
            let mut seen = BTreeSet::new();
            listed(
                &event.scope.iter().map(|pair| &pair[side]).filter(|id| seen.insert(*id)).collect::<Vec<_>>(),
            )
        };
        let Sides { left, taken, kept } = Sides::new(event, &|cause| Some(cause.clone()));
        let with_systems = |causes: &[String]| {
            let named = |cause: &String| {
                self.all.systems.get(cause).map_or(cause.clone(), |asn| format!("{cause} (AS{asn})"))
            };
            listed(&causes.iter().map(named).collect::<Vec<_>>())
        };
        let zone = if self.all.is_timed { " UTC" } else { "" };
        let mut details = Details::titled(format!("{} changed", paths(event.impact)));
        details.add("After", self.when(event.start) + zone);
        details.add("By", self.when(event.end) + zone);
        let change = if event.impact > 1 { "Median RTT change" } else { "RTT change" };
        details.add(change, event.rtt_change_ms.map(signed).unwrap_or_default());
        details.add("Left", with_systems(&left));
        details.add("Took", with_systems(&taken));
        details.add("Rerouted at", with_systems(&kept));
        details.add("Probes", end(0));
        details.add("Target", end(1));
        Some(details)
    }

    fn actions(&self, wanted: &str, state: &State) -> Vec<Action> {
        let Some(index) = self.index(wanted) else { return Vec::new() };
        let (event, mut actions) = (&self.all.events[index], Vec::new());
        if let Some(target) = most_frequent(event.scope.iter().map(|[_, target]| target))
            .into_iter()
            .next()
            .filter(|_| self.has_routes)
        {
            let probes: Vec<String> =
                event.scope.iter().filter(|pair| pair[1] == *target).map(|pair| pair[0].clone()).collect();
            // A change within a network is seen only once that is open.
            let systems = most_frequent(event.causes.iter().filter_map(|cause| self.all.systems.get(cause)));
            let open = matches!(systems.len(), 1..=3)
                .then(|| systems.iter().map(|asn| format!("AS{asn}")).collect());
            actions.push(Action::new("Show in Routes", state, |state| {
                (state.view, state.selection) = (Some(ViewKind::Routes), Vec::new());
                state.routes = routes::Settings {
                    target: Some(target.clone()),
                    probes: probes.into_iter().take(routes::DEFAULT_PROBES).collect(),
                    time: Some(event.settled),
                    open,
                    ..Default::default()
                };
            }));
        }
        let Ok(shown) = self.set.shown.binary_search(&index) else { return actions };
        let (graph, components) = (&self.set.graph, self.set.graph.components());
        let near: Vec<usize> = graph.neighbours(shown as u32).iter().map(|&other| other as usize).collect();
        let related: Vec<usize> =
            (0..components.len()).filter(|&at| at != shown && components[at] == components[shown]).collect();
        let is_more = related.len() > near.len();
        for (label, others) in [("similar", near), ("related", if is_more { related } else { Vec::new() })] {
            let ids = others.iter().chain([&shown]).map(|&other| id(self.set.shown[other]));
            let label = format!("Select {} {label}", others.len());
            actions.extend(
                (!others.is_empty())
                    .then(|| Action::new(label, state, |state| state.selection = ids.collect())),
            );
        }
        actions
    }

    fn panel(&self, _: &[String], _: Theme) -> EventsReport {
        let mut greatest = self.set.shown.clone();
        greatest.order_by_key(|&index| Reverse(self.all.events[index].impact));
        let (targets, probe_systems, causes) = self.choices.clone();
        EventsReport {
            counts: [self.set.shown.len(), self.set.passing, self.all.events.len()],
            impacts: [
                self.set.min_impact,
                self.all.events.iter().map(|event| event.impact).max().unwrap_or(1),
            ],
            span: self.all.span,
            is_timed: self.all.is_timed,
            greatest: greatest.into_iter().take(MAX_ENTRIES).map(|index| self.entry(index)).collect(),
            targets,
            probe_systems,
            causes,
        }
    }

    fn result(&self) -> String {
        json(&self.all.of_impact(self.settings.min_impact.unwrap_or(1)))
    }

    fn network(&self) -> Network {
        let events = || self.set.shown.iter().map(|&index| &self.all.events[index]);
        let text = |name: &str, value: &dyn Fn(&RoutingEvent) -> String| {
            Attribute::new(name, Values::Text(events().map(|event| Some(value(event))).collect()))
        };
        let time = |time: f64| if self.all.is_timed { iso(time) } else { time.to_string() };
        Network {
            ids: self.set.shown.iter().copied().map(id).collect(),
            labels: events().map(|event| Some(listed(&event.causes))).collect(),
            node_attributes: Attributes(vec![
                text("start", &|event| time(event.start)),
                text("end", &|event| time(event.end)),
                text("type", &|event| event.kind.name().to_owned()),
                numbers("impact", events().map(|event| event.impact as f64)),
                numbers("rtt_change_ms", events().map(|event| event.rtt_change_ms.unwrap_or(f64::NAN))),
            ]),
            edges: self
                .set
                .graph
                .edges()
                .iter()
                .map(|&[source, target]| Edge { source, target, directed: false })
                .collect(),
            ..Network::default()
        }
    }

    fn csv(&self) -> String {
        self.all.of_impact(self.settings.min_impact.unwrap_or(1)).csv()
    }
}
