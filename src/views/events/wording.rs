//! Says what an event's paths left, what they took up, and where they only changed their course.

use crate::data::Sorting;
use crate::formats::listed;
use crate::routing::events::{RoutingEvent, RoutingEvents};

/// Names, sorted into those that the paths left, those that they took, and those that some used before and after.
#[derive(Default)]
pub struct Sides {
    pub left: Vec<String>,
    pub taken: Vec<String>,
    pub kept: Vec<String>,
}

impl Sides {
    /// The causes of an event, under the names that `name` gives them.
    pub fn new(event: &RoutingEvent, name: &dyn Fn(&String) -> Option<String>) -> Self {
        let mut named: Vec<(String, bool)> = event
            .causes
            .iter()
            .filter_map(|cause| Some((name(cause)?, event.left.contains(cause))))
            .collect();
        named.order_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
        named.dedup();
        let mut sides = Self::default();
        for same in named.chunk_by(|a, b| a.0 == b.0) {
            let (name, is_left) = same[0].clone();
            let is_kept = same.len() > 1 || event.kept.iter().flatten().any(|kept| *kept == name);
            match (is_kept, is_left) {
                (true, _) => sides.kept.push(name),
                (false, true) => sides.left.push(name),
                (false, false) => sides.taken.push(name),
            }
        }
        sides
    }
}

/// What the paths did, such as `left AS64496, took AS64497`. A router of no known system goes by its address.
pub fn summary(all: &RoutingEvents, event: &RoutingEvent) -> String {
    let systems = Sides::new(event, &|cause| all.systems.get(cause).map(|asn| format!("AS{asn}")));
    let routers = Sides::new(event, &|cause| (!all.systems.contains_key(cause)).then(|| cause.clone()));
    // Without `kept`, the paths may still use a system whose routers they left.
    let [left, took] =
        if event.kept.is_some() { ["left", "took"] } else { ["left routers of", "took routers of"] };
    let side = |verbs: [&'static str; 2], systems: Vec<String>, routers: Vec<String>| {
        (verbs[usize::from(systems.is_empty())], [systems, routers].concat())
    };
    let parts = [
        side([left, "left"], systems.left, routers.left),
        side([took, "took"], systems.taken, routers.taken),
        ("rerouted within", systems.kept),
    ];
    let said = parts.iter().filter(|part| !part.1.is_empty());
    let said: Vec<String> = said.map(|(verb, names)| format!("{verb} {}", listed(names))).collect();
    match (said.is_empty(), routers.kept.is_empty()) {
        (false, _) => said.join(", "),
        (true, false) => format!("rerouted at {}", listed(&routers.kept)),
        (true, true) => "changed".to_owned(),
    }
}
