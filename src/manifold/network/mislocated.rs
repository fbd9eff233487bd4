//! Says why places are taken to be mislocated, and what else could explain their RTTs.

use super::Link;
use super::faster_than_light::{Suspect, is_impossible};
use super::metric::PlaceMetric;
use super::plausibility::swapped;
use crate::data::{Coordinates, Place};
use crate::error::Error;
use crate::geometry::earth;
use crate::manifold::assumption::{Assumption, Topic};
use crate::manifold::findings::{Mislocated, Named};
use crate::manifold::result::MeshFrame;

const HINT: &str =
    "check that the delays are RTTs in milliseconds, and that latitude and longitude are not swapped";

/// The suspects among a dataset's places.
pub struct Mislocation<'a> {
    pub places: &'a [Place],
    pub coordinates: Coordinates,
    pub metric: &'a PlaceMetric,
    pub suspects: Vec<Suspect>,
}

impl Mislocation<'_> {
    fn named(&self, place: usize) -> Named {
        Named::from(&self.places[place])
    }

    pub fn dropped(&self) -> impl Iterator<Item = &Suspect> {
        self.suspects.iter().filter(|suspect| suspect.is_dropped)
    }

    /// The suspects whose own latitude and longitude, if exchanged, leave none of their RTTs impossible.
    pub fn cleared_by_a_swap(&self, snapshots: &[Vec<Link>]) -> Vec<bool> {
        /// A swap can clear an RTT or two by chance.
        const MIN_IMPOSSIBLE: usize = 3;
        let (mut metric, mut is_cleared) = (self.metric.clone(), vec![false; self.places.len()]);
        let is_on_earth = self.coordinates == Coordinates::Geographic;
        for suspect in self.dropped().filter(|suspect| is_on_earth && suspect.count >= MIN_IMPOSSIBLE) {
            if let Some(position) = self.places[suspect.place].position.and_then(swapped) {
                (metric.points[suspect.place], is_cleared[suspect.place]) =
                    (earth::unit_vector(position), true);
            }
        }
        let mut stays = vec![true; self.places.len()];
        self.dropped().for_each(|suspect| stays[suspect.place] = false);
        for link in snapshots.iter().flatten() {
            let [a, b] = link.ends.map(|end| end as usize);
            for (end, other) in [(a, b), (b, a)] {
                is_cleared[end] = is_cleared[end] && !(stays[other] && is_impossible(&metric, link));
            }
        }
        is_cleared
    }

    pub fn reason(&self, suspect: &Suspect) -> String {
        let &Suspect { place, count, witness, rtt_ms, .. } = suspect;
        let (km, name) = (self.metric.km(place, witness), self.named(witness));
        let (least_ms, speed_name) = (self.least_ms(suspect), self.metric.speed_name());
        let verb = if count == 1 { "is" } else { "are" };
        let alternative = if suspect.is_tied { format!(", or that of {name},") } else { String::new() };
        format!(
            "Its position{alternative} is probably wrong: {count} of its RTTs {verb} faster than {speed_name}, such as \
             {rtt_ms:.2} ms to {name}, which is {km:.0} km away and so needs at least {least_ms:.2} ms."
        )
    }

    fn least_ms(&self, suspect: &Suspect) -> f64 {
        self.metric.min_rtt_ms([suspect.place, suspect.witness].map(|end| end as u32))
    }

    /// Warns if most of the `measured` places are dropped, or several on the word of one place alone.
    pub fn doubts(&self, measured: usize) -> impl Iterator<Item = Assumption> {
        let speed_name = self.metric.speed_name();
        let most = (2 * self.dropped().count() > measured)
            .then(|| format!("most places have delays faster than {speed_name}: {HINT}"));
        let mut accused = vec![0; self.places.len()];
        self.dropped().filter(|suspect| suspect.has_one_witness).for_each(|at| accused[at.witness] += 1);
        let shared =
            accused.into_iter().enumerate().filter(|&(_, count)| count > 1).map(move |(witness, count)| {
                format!(
                    "{count} places are dropped only for their RTTs to {}, so check its position too",
                    self.named(witness)
                )
            });
        most.into_iter().chain(shared).map(|text| Topic::Data.note(text))
    }

    /// The error for data of which nothing is left. It names the worst suspect.
    pub fn refusal(&self) -> Error {
        let example = self.suspects.first().map_or(String::new(), |suspect| {
            let [place, witness] = [suspect.place, suspect.witness].map(|end| self.named(end));
            let (rtt_ms, least_ms) = (suspect.rtt_ms, self.least_ms(suspect));
            format!(", such as {rtt_ms:.2} ms between {place} and {witness}, which needs {least_ms:.2} ms")
        });
        Error::new(format!(
            "no delay is left without the places that have some faster than {}{example}: {HINT}",
            self.metric.speed_name()
        ))
    }

    pub fn findings(&self, frame: MeshFrame) -> Vec<Mislocated> {
        let on_earth = |degrees: f64| (self.coordinates == Coordinates::Geographic).then_some(degrees);
        let finding = |suspect: &Suspect| {
            let position = self.places[suspect.place].position.unwrap_or_default();
            let (Named { id, label }, [x, y]) = (self.named(suspect.place), frame.to_mesh(position));
            Mislocated {
                id,
                label,
                latitude: on_earth(position.y),
                longitude: on_earth(position.x),
                x,
                y,
                dropped: suspect.is_dropped,
                impossible: suspect.count as u32,
                witness: self.named(suspect.witness),
                rtt_ms: suspect.rtt_ms,
                least_ms: self.least_ms(suspect),
                tied_with: suspect.is_tied.then(|| self.named(suspect.witness)).into_iter().collect(),
            }
        };
        self.suspects.iter().map(finding).collect()
    }
}
