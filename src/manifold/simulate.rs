//! A simulated backbone with one link cut for a while: an outage whose cause is known.

use std::fmt::Write;
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::data::{Graph, Position, paths};
use crate::formats::File;
use crate::formats::time::iso;
use crate::geometry::earth::{great_circle_km, round_trip_fibre_delay_ms};

/// Id, name, latitude and longitude.
const CITIES: [(&str, &str, f64, f64); 24] = [
    ("SEA", "Seattle", 47.61, -122.33),
    ("PDX", "Portland", 45.52, -122.68),
    ("BOI", "Boise", 43.62, -116.20),
    ("SFO", "San Francisco", 37.77, -122.42),
    ("LAX", "Los Angeles", 34.05, -118.24),
    ("LAS", "Las Vegas", 36.17, -115.14),
    ("PHX", "Phoenix", 33.45, -112.07),
    ("SLC", "Salt Lake City", 40.76, -111.89),
    ("DEN", "Denver", 39.74, -104.99),
    ("ELP", "El Paso", 31.76, -106.49),
    ("DFW", "Dallas", 32.78, -96.80),
    ("HOU", "Houston", 29.76, -95.37),
    ("MCI", "Kansas City", 39.10, -94.58),
    ("MSP", "Minneapolis", 44.98, -93.27),
    ("CHI", "Chicago", 41.88, -87.63),
    ("STL", "St. Louis", 38.63, -90.20),
    ("MSY", "New Orleans", 29.95, -90.07),
    ("BNA", "Nashville", 36.16, -86.78),
    ("ATL", "Atlanta", 33.75, -84.39),
    ("MIA", "Miami", 25.76, -80.19),
    ("CLE", "Cleveland", 41.50, -81.69),
    ("WAS", "Washington", 38.91, -77.04),
    ("NYC", "New York", 40.71, -74.01),
    ("BOS", "Boston", 42.36, -71.06),
];
/// The backbone stays connected when any one link is cut.
const LINKS: &str = "SEA-PDX SEA-BOI PDX-BOI PDX-SFO BOI-SLC SFO-SLC SFO-LAX LAX-LAS LAX-PHX LAS-PHX LAS-SLC SLC-DEN \
    PHX-ELP ELP-DFW DEN-MCI DFW-HOU DFW-MCI HOU-MSY MCI-MSP MCI-STL MSP-CHI CHI-STL STL-BNA CHI-CLE MSY-ATL BNA-ATL \
    ATL-MIA MSY-MIA ATL-WAS CLE-WAS CLE-NYC WAS-NYC NYC-BOS CLE-BOS";
/// Fibre is this much longer than the great circle.
const SLACK: f64 = 1.1;
/// What each link's routers add, in milliseconds.
const HOP_MS: f64 = 0.1;
/// The mean of the queueing delay, which is exponential, in milliseconds.
const JITTER_MS: f64 = 0.05;

/// Hourly pings between all cities, each along its fastest path.
pub struct Outage {
    /// The link that is cut: one of [`Self::links`].
    pub cut: [&'static str; 2],
    /// The snapshots in which it is cut.
    pub during: Range<usize>,
    /// The number of snapshots.
    pub snapshots: usize,
    /// The seed of the jitter.
    pub seed: u64,
}

impl Outage {
    /// The Unix time of the first snapshot: the start of 2024.
    pub const START: f64 = 1_704_067_200.0;
    /// The outage in the gallery.
    pub const EXAMPLE: Self = Self { cut: ["ATL", "WAS"], during: 5..9, snapshots: 12, seed: 1 };

    /// The ids at the ends of each link.
    pub fn links() -> impl Iterator<Item = [&'static str; 2]> {
        LINKS.split_whitespace().filter_map(|link| link.split_once('-')).map(Into::into)
    }

    /// The places, and the delays with a column of times.
    pub fn files(&self) -> [File; 2] {
        let rows =
            CITIES.map(|(id, name, latitude, longitude)| format!("{id},{name},{latitude},{longitude}\n"));
        let (mut delays, mut random) =
            (String::from("time,source,target,rtt\n"), Pcg64::seed_from_u64(self.seed));
        for snapshot in 0..self.snapshots {
            let (graph, time) = (self.backbone(snapshot), iso(Self::START + 3600.0 * snapshot as f64));
            for (a, from) in CITIES.iter().enumerate() {
                for (to, path_ms) in CITIES.iter().zip(paths::distances_from(&graph, a as u32)).skip(a + 1) {
                    let ms = path_ms - JITTER_MS * libm::log(1.0 - random.random::<f64>());
                    writeln!(delays, "{time},{},{},{ms:.2}", from.0, to.0).expect("a string takes any text");
                }
            }
        }
        let places = format!("id,city,latitude,longitude\n{}", rows.concat());
        [("outage-places.csv", places), ("outage-latencies.csv", delays)]
            .map(|(name, text)| File { name: name.into(), bytes: text.into_bytes() })
    }

    fn backbone(&self, snapshot: usize) -> Graph {
        let working = Self::links().filter(|&link| link != self.cut || !self.during.contains(&snapshot));
        let edge = |link: [&str; 2]| {
            let ends = link.map(|id| CITIES.iter().position(|city| city.0 == id).expect("links join cities"));
            let [a, b] = ends.map(|end| Position { x: CITIES[end].3, y: CITIES[end].2 });
            (ends.map(|end| end as u32), SLACK * round_trip_fibre_delay_ms(great_circle_km(a, b)) + HOP_MS)
        };
        Graph::with_lengths(CITIES.len(), working.map(edge))
    }
}
