//! Who is slower after an outage, by how much, and who is cut off.

use super::input::all_pairs;
use super::network::{Backbone, Loads, is_slower, route_all};
use super::outage::BackboneOutage;
use crate::data::Graph;
use crate::task::Meter;

/// A pair that an outage slows or separates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AffectedPair {
    /// The indices of the places, the lesser first.
    pub ends: [u32; 2],
    /// The measured RTT or, if there is none, that of the route.
    pub before_ms: f64,
    /// `before_ms`, plus as much as the new route is slower than the old. `None` when no route is left.
    pub after_ms: Option<f64>,
}

impl AffectedPair {
    /// Infinite when no route is left.
    pub fn added_ms(&self) -> f64 {
        self.after_ms.map_or(f64::INFINITY, |after_ms| after_ms - self.before_ms)
    }
}

/// What an outage does to some pairs: those of one place, or all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slowdown {
    /// How many have no route left.
    pub cut_off: u32,
    /// How many have a slower route.
    pub slowed: u32,
    /// The sum of what the slowed pairs lose.
    pub added_ms: f64,
    /// The most that one of them loses.
    pub max_added_ms: f64,
}

impl Slowdown {
    /// Counts a pair that loses so much, or infinitely much if it has no route left.
    pub(super) fn count(&mut self, added_ms: f64) {
        if added_ms.is_infinite() {
            self.cut_off += 1;
        } else {
            self.slowed += 1;
            self.added_ms += added_ms;
            self.max_added_ms = self.max_added_ms.max(added_ms);
        }
    }

    /// What a slowed pair loses on average; 0 if none is slowed.
    pub fn mean_added_ms(&self) -> f64 {
        self.added_ms / f64::from(self.slowed.max(1))
    }
}

/// What an [`BackboneOutage`] does. The pairs of a place that is taken out are gone, and count as neither slowed nor cut off.
#[derive(Clone, Debug, PartialEq)]
pub struct Impact {
    /// The loads during the outage, still as fractions of all pairs. A link that is down has 0.
    pub loads: Loads,
    /// In ascending order of their ends.
    pub affected: Vec<AffectedPair>,
    /// The places that are parted from the largest remnant of their component, in ascending order.
    pub cut_off: Vec<u32>,
    /// Over all pairs.
    pub total: Slowdown,
    /// For each place, over its own pairs.
    pub places: Vec<Slowdown>,
}

impl Impact {
    pub async fn of(backbone: &Backbone, outage: &BackboneOutage, meter: &Meter) -> Self {
        let (count, down) = (backbone.places(), outage.down(backbone));
        let (paths_ms, loads) = route_all(&backbone.graph_without(&down), meter).await;
        let mut is_out = vec![false; count];
        outage.without.iter().for_each(|&place| is_out[place as usize] = true);
        let (mut affected, mut total, mut places) =
            (Vec::new(), Slowdown::default(), vec![Slowdown::default(); count]);
        for (ends, (&old_ms, &new_ms)) in all_pairs(count).zip(backbone.paths_ms.iter().zip(&paths_ms)) {
            if !is_slower(old_ms, new_ms) || ends.iter().any(|&end| is_out[end as usize]) {
                continue;
            }
            let Some(before_ms) = backbone.measured_ms(ends).or(backbone.route_ms(ends)) else { continue };
            let added_ms = new_ms - old_ms;
            affected.push(AffectedPair {
                ends,
                before_ms,
                after_ms: added_ms.is_finite().then_some(before_ms + added_ms),
            });
            total.count(added_ms);
            ends.iter().for_each(|&end| places[end as usize].count(added_ms));
        }
        Self { loads, affected, cut_off: cut_off(backbone, &down, &is_out), total, places }
    }
}

fn cut_off(backbone: &Backbone, down: &[usize], is_out: &[bool]) -> Vec<u32> {
    let up = backbone.links.iter().enumerate().filter(|(link, _)| down.binary_search(link).is_err());
    let before = backbone.graph.components();
    let after = Graph::new(is_out.len(), up.map(|(_, link)| link.ends)).components();
    let remaining = || (0..is_out.len()).filter(|&place| !is_out[place]);
    // Components are numbered by falling size.
    let mut largest = vec![u32::MAX; is_out.len()];
    for place in remaining() {
        let remnant = &mut largest[before[place] as usize];
        *remnant = after[place].min(*remnant);
    }
    remaining()
        .filter(|&place| after[place] != largest[before[place] as usize])
        .map(|place| place as u32)
        .collect()
}
