//! What the tooltip and the inspector say about a node, an edge or a pair.

use serde::Serialize;

use super::workspace::Workspace;
use crate::data::{Coordinates, Position, Values, paths};
use crate::manifold::Manifold;
use crate::numeric::format::{duration, rounded};
use crate::scene::style::Items;
use crate::scene::subject::{Analysis, Subject};

/// Facts under a heading, ready to show.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Details {
    /// What they are about.
    pub title: String,
    /// Names and values.
    pub facts: Vec<(String, String)>,
    /// The first few neighbours of a node, by id and label.
    pub neighbours: Vec<(String, String)>,
}

impl Values {
    /// One value as it is shown: empty if it is missing.
    pub(super) fn shown(&self, item: usize) -> String {
        match self {
            // A whole number may be a year or a code, which is not to be spaced.
            Self::Numbers(numbers)
                if numbers[item].fract() == 0.0 && (0.0..1e15).contains(&numbers[item]) =>
            {
                numbers[item].abs().to_string()
            }
            Self::Numbers(numbers) => rounded(numbers[item], 4),
            Self::Text(texts) => texts[item].clone().unwrap_or_default(),
        }
    }
}

impl Details {
    pub(super) fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub(super) fn add(&mut self, name: &str, value: String) {
        if !value.is_empty() {
            self.facts.push((name.to_owned(), value));
        }
    }
}

impl Workspace {
    /// About the node or the edge of an index.
    pub fn details(&self, of: Items, item: u32) -> Option<Details> {
        const NEIGHBOURS: usize = 24;
        let subject = self.subject.as_ref()?;
        let (network, index) = (&subject.network, item as usize);
        let mut details = Details::default();
        if of == Items::Edges {
            let edge = network.edges.get(index)?;
            let [source, target] = [edge.source, edge.target].map(|end| network.label(end as usize));
            details.title = format!("{source} {} {target}", if edge.directed { '→' } else { '–' });
        } else if let (Analysis::Manifold(manifold), Some(outcast)) =
            (&subject.analysis, index.checked_sub(network.ids.len()))
        {
            let id = &manifold.outcasts().nth(outcast)?.id;
            let place = manifold.dropped.iter().find(|place| place.id == *id)?;
            details.title.clone_from(&place.label);
            details.add("Left out", place.reason.clone());
            return Some(details);
        } else {
            let id = network.ids.get(index)?;
            network.label(index).clone_into(&mut details.title);
            if *id != details.title {
                details.add("id", id.clone());
            }
            if let (Coordinates::Geographic, Some(Some(at))) =
                (network.coordinates, network.positions.get(index))
            {
                details.add("position", degrees(*at));
            }
            let name =
                |&node: &u32| (network.ids[node as usize].clone(), network.label(node as usize).to_owned());
            details.neighbours = subject.graph.neighbours(item).iter().take(NEIGHBOURS).map(name).collect();
        }
        for attribute in subject.attributes(of) {
            details.add(&attribute.name, attribute.values.shown(index));
        }
        Some(details)
    }

    pub(super) fn pair_details(&self, subject: &Subject, a: u32, b: u32) -> Details {
        let [first, second] = [a, b].map(|node| subject.network.label(node as usize));
        let mut details = Details { title: format!("{first} to {second}"), ..Details::default() };
        match &subject.analysis {
            Analysis::Manifold(manifold) => add_delays(&mut details, manifold, a, b),
            Analysis::Embedding(embedding) => {
                let geodesic = embedding.scale * embedding.distance(a as usize, b as usize);
                details.add("Geodesic", rounded(geodesic, 3));
                let path = paths::shortest_path(&subject.graph, a, b);
                let length =
                    path.as_ref().map_or("none".to_owned(), |(nodes, length)| match embedding.lengths {
                        Some(_) => format!("{} in {}", rounded(*length, 3), steps(nodes.len() - 1)),
                        None => steps(nodes.len() - 1),
                    });
                details.add("Shortest path", length);
                // A matrix's own distance is shorter than the path through the few edges that are drawn.
                let aim = self.target_distances(subject, a)[b as usize];
                if path.is_some_and(|(_, length)| (length - aim).abs() > 1e-9 * aim) {
                    details.add("Given distance", rounded(aim, 3));
                }
                if aim.is_finite() && aim > 0.0 {
                    details.add("Stretch", format!("×{:.2}", geodesic / aim));
                }
            }
        }
        details
    }

    /// The distances from a node that an embedding aimed at.
    pub(super) fn target_distances(&self, subject: &Subject, node: u32) -> Vec<f64> {
        let pipeline = self.embedding.as_ref().filter(|_| !self.is_stored() || self.has_own_distances());
        let distances = pipeline.map(|pipeline| pipeline.target_distances_from(node));
        distances
            .filter(|distances| distances.len() == subject.graph.node_count())
            .unwrap_or_else(|| paths::distances_from(&subject.graph, node))
    }

    /// Whether the data gives distances outright, and not only as paths.
    fn has_own_distances(&self) -> bool {
        !matches!(&self.loaded.dataset, crate::data::Dataset::Network(network) if !network.is_distance_matrix)
    }
}

/// A position on the Earth, for people.
pub(super) fn degrees(at: Position) -> String {
    let (north, east) = (if at.y < 0.0 { 'S' } else { 'N' }, if at.x < 0.0 { 'W' } else { 'E' });
    format!("{:.2}° {north}, {:.2}° {east}", at.y.abs(), at.x.abs())
}

fn steps(count: usize) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}

fn add_delays(details: &mut Details, manifold: &Manifold, a: u32, b: u32) {
    let [a, b] = [a, b].map(|node| &manifold.places[node as usize].id);
    let is_it = |source: &String, target: &String| [source, target] == [a, b] || [source, target] == [b, a];
    let Some(pair) = manifold.pairs.iter().find(|pair| is_it(&pair.source, &pair.target)) else { return };
    let on_earth = manifold.frame.coordinates == Coordinates::Geographic;
    if manifold.pairs.iter().any(|pair| pair.rtt_ms.is_some()) {
        details.add("Measured", pair.rtt_ms.map_or("not measured".to_owned(), duration));
    }
    details.add("Geodesic predicts", pair.predicted_ms.map(duration).unwrap_or_default());
    let rival = manifold.fit.great_circle.map(|line| line.intercept + line.slope * pair.great_circle_km);
    let name = if on_earth { "Great circle predicts" } else { "Straight line predicts" };
    details.add(name, rival.map(duration).unwrap_or_default());
    details.add("Distance", rounded(pair.great_circle_km, 3) + if on_earth { " km" } else { "" });
    if let Some(edge) = manifold.edges.iter().find(|edge| is_it(&edge.source, &edge.target)) {
        details.add("Curvature", rounded(edge.curvature, 3));
    }
}
