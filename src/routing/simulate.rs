//! A simulated Internet with known failures, measured as RIPE Atlas would. For the tests, a benchmark and the
//! gallery.
//!
//! Its addresses are those set aside for benchmarks (198.18.0.0/15), and its AS numbers those for private use.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::data::paths::forest;
use crate::data::{Graph, Position, Sorting};
use crate::geometry::earth::{great_circle_km, round_trip_fibre_delay_ms};

/// Name, latitude and longitude.
const CITIES: [(&str, f64, f64); 16] = [
    ("London", 51.5, -0.1),
    ("Frankfurt", 50.1, 8.7),
    ("Amsterdam", 52.4, 4.9),
    ("Paris", 48.9, 2.4),
    ("Madrid", 40.4, -3.7),
    ("Milan", 45.5, 9.2),
    ("Vienna", 48.2, 16.4),
    ("Warsaw", 52.2, 21.0),
    ("Stockholm", 59.3, 18.1),
    ("Marseille", 43.3, 5.4),
    ("Rome", 41.9, 12.5),
    ("Bucharest", 44.4, 26.1),
    ("Dublin", 53.3, -6.3),
    ("Lisbon", 38.7, -9.1),
    ("Copenhagen", 55.7, 12.6),
    ("Athens", 38.0, 23.7),
];
const CARRIERS: usize = 6;
/// The most access networks. Further probes share them.
const MAX_ACCESS: usize = 400;
const FIRST_ASN: usize = 64_512;
/// 2024-03-04, 00:00 UTC.
const START: u64 = 1_709_510_400;

/// What to simulate.
#[derive(Clone, Copy, Debug)]
pub struct Scenario {
    /// The number of probes, at least 1.
    pub probes: usize,
    /// The number of targets, from 1 to 50. Each probe measures each.
    pub targets: usize,
    /// How many times each probe measures each target.
    pub rounds: usize,
    /// The seconds between a probe's measurements. Each probe keeps its own phase.
    pub period: u64,
    /// How many routers or links fail, one after the other. Each is repaired before the next.
    pub failures: usize,
    /// The fraction of the carriers' own links that are split over two routers, which each traceroute picks from.
    pub balanced: f64,
    /// How many packets are sent to each hop.
    pub packets: usize,
    /// Picks the network, the phases and the failures.
    pub seed: u64,
}

/// A failure or a repair.
#[derive(Clone, Debug)]
pub struct SimulatedIncident {
    /// When it happens, in Unix seconds.
    pub time: f64,
    /// The router's address, or those of the link's two ends.
    pub hubs: Vec<String>,
}

struct Router {
    /// Counted from 0.
    system: usize,
    number: usize,
    position: Position,
}

struct Link {
    ends: [u32; 2],
    cost: f64,
    branches: Option<[u32; 2]>,
}

/// A network, and what will happen to it.
pub struct SimulatedInternet {
    scenario: Scenario,
    random: Pcg64Mcg,
    routers: Vec<Router>,
    links: Vec<Link>,
    /// The routers in each system.
    sizes: Vec<usize>,
    /// The first router of each probe, and each target.
    gateways: Vec<u32>,
    targets: Vec<u32>,
    /// The incidents in order of time: a failure, its repair, and so on.
    pub incidents: Vec<SimulatedIncident>,
    /// For each failure, the router twice or the link's ends.
    broken: Vec<[u32; 2]>,
}

impl Scenario {
    /// The scenario in the gallery.
    pub const EXAMPLE: Self = Self {
        probes: 18,
        targets: 1,
        rounds: 96,
        period: 900,
        failures: 4,
        balanced: 0.2,
        packets: 1,
        seed: 3,
    };
}

impl SimulatedInternet {
    /// Builds the network, and picks the failures among what its paths use.
    pub fn new(scenario: Scenario) -> Self {
        let (random, sizes) = (Pcg64Mcg::seed_from_u64(scenario.seed), vec![0; CARRIERS]);
        let (routers, links, gateways, targets, incidents, broken) = Default::default();
        let mut world =
            Self { scenario, random, routers, links, sizes, gateways, targets, incidents, broken };
        let core = world.add_carriers();
        for target in 0..scenario.targets {
            let host = world.add_stub(&core, target, 3);
            world.targets.push(host);
        }
        let access: Vec<u32> =
            (0..scenario.probes.min(MAX_ACCESS)).map(|at| world.add_stub(&core, at + 1, 2)).collect();
        world.gateways = access.iter().copied().cycle().take(scenario.probes).collect();
        world.pick_failures(core.len() as u32);
        world
    }

    fn add_router(&mut self, system: usize, position: Position) -> u32 {
        self.sizes[system] += 1;
        self.routers.push(Router { system, number: self.sizes[system], position });
        self.routers.len() as u32 - 1
    }

    fn km(&self, [a, b]: [u32; 2]) -> f64 {
        great_circle_km(self.routers[a as usize].position, self.routers[b as usize].position)
    }

    fn link(&mut self, ends: [u32; 2], toll: f64) {
        let cost = self.km(ends) + toll + self.random.random_range(1.0..50.0);
        self.links.push(Link { ends, cost, branches: None });
    }

    /// Each carrier is in some cities, where it meets the others that are there. Gives their routers.
    fn add_carriers(&mut self) -> Vec<u32> {
        let mut cities = Vec::new();
        for carrier in 0..CARRIERS {
            // Each shares one of the first cities with the next, so that all are connected.
            let mut own = vec![carrier, (carrier + 1) % CARRIERS];
            own.extend((CARRIERS..CITIES.len()).filter(|_| self.random.random_bool(0.35)));
            for city in own {
                self.add_router(carrier, Position { x: CITIES[city].2, y: CITIES[city].1 });
                cities.push(city);
            }
        }
        let count = cities.len() as u32;
        for ends in (0..count).flat_map(|b| (0..b).map(move |a| [a, b])) {
            let [a, b] = ends.map(|end| end as usize);
            if self.routers[a].system != self.routers[b].system {
                (cities[a] == cities[b]).then(|| self.link(ends, 100.0));
            } else if b == a + 1 || self.km(ends) < 1100.0 {
                self.link(ends, 0.0);
                if self.random.random_bool(self.scenario.balanced) {
                    let Router { system, position, .. } = self.routers[a];
                    let branches = [(); 2].map(|()| self.add_router(system, position));
                    self.links.last_mut().into_iter().for_each(|link| link.branches = Some(branches));
                }
            }
        }
        (0..count).collect()
    }

    /// A small network near a city, with an edge router for each of its nearest carriers. Gives its far end.
    fn add_stub(&mut self, core: &[u32], city: usize, upstreams: usize) -> u32 {
        /// A cost that keeps others from routing through the stub.
        const TOLL: f64 = 1e5;
        let (_, north, east) = CITIES[city % CITIES.len()];
        let [dx, dy] = [(); 2].map(|()| self.random.random_range(-0.6..0.6));
        let (system, position) = (self.sizes.len(), Position { x: east + dx, y: north + dy });
        self.sizes.push(0);
        let [end, inner] = [(); 2].map(|()| self.add_router(system, position));
        self.link([end, inner], 0.0);
        let (mut nearest, mut carriers) = (core.to_vec(), Vec::new());
        nearest.order_by(|&a, &b| self.km([a, end]).total_cmp(&self.km([b, end])));
        for upstream in nearest {
            let carrier = self.routers[upstream as usize].system;
            if carriers.len() < upstreams && !carriers.contains(&carrier) {
                carriers.push(carrier);
                let edge = self.add_router(system, position);
                self.link([inner, edge], 0.0);
                self.link([edge, upstream], TOLL);
            }
        }
        end
    }

    /// For each target, the next router from each, while a router or a link is `broken`.
    fn routing(&self, broken: Option<[u32; 2]>) -> Vec<Vec<u32>> {
        let works = |link: &&Link| broken.is_none_or(|ends| !ends.iter().all(|end| link.ends.contains(end)));
        let links = self.links.iter().filter(works).map(|link| (link.ends, link.cost));
        let graph = Graph::with_lengths(self.routers.len(), links);
        self.targets.iter().map(|&target| forest(&graph, &[target]).parents).collect()
    }

    fn path(next: &[u32], from: u32) -> Vec<u32> {
        let step = |&at: &u32| Some(next[at as usize]).filter(|&to| to != at && (to as usize) < next.len());
        std::iter::successors(Some(from), step).collect()
    }

    fn branches(&self, [a, b]: [u32; 2]) -> Option<[u32; 2]> {
        let core = self.links.iter().take_while(|link| self.routers[link.ends[0] as usize].system < CARRIERS);
        core.filter(|link| link.ends == [a.min(b), a.max(b)]).find_map(|link| link.branches)
    }

    fn pick_failures(&mut self, core: u32) {
        let routing = self.routing(None);
        let paths = routing.iter().flat_map(|next| self.gateways.iter().map(|&from| Self::path(next, from)));
        let links = paths.flat_map(|path| path.array_windows().copied().collect::<Vec<[u32; 2]>>());
        let used: Vec<[u32; 2]> =
            links.filter(|&ends| ends[0] < core && self.branches(ends).is_none()).collect();
        let Scenario { rounds, period, failures, .. } = self.scenario;
        let spacing = (rounds as u64 * period) as f64 / (2 * failures + 1) as f64;
        for failure in 0..failures {
            let [a, b] = used[self.random.random_range(0..used.len())];
            let ends = [a, if self.random.random_bool(0.5) { a } else { b }];
            let mut hubs = ends.map(|end| self.address(end)).to_vec();
            hubs.dedup();
            self.broken.push(ends);
            for turn in [1, 2] {
                let time =
                    (spacing * ((2 * failure + turn) as f64 + self.random.random_range(-0.1..0.1))).round();
                self.incidents
                    .push(SimulatedIncident { time: START as f64 + time + 0.5, hubs: hubs.clone() });
            }
        }
    }

    fn prefix(system: usize) -> String {
        format!("198.{}.{}", 18 + system / 256, system % 256)
    }

    fn address(&self, router: u32) -> String {
        let Router { system, number, .. } = self.routers[router as usize];
        format!("{}.{number}", Self::prefix(system))
    }

    /// The table of prefixes, in CAIDA's form.
    pub fn prefixes(&self) -> String {
        (0..self.sizes.len())
            .map(|system| format!("{}.0\t24\t{}\n", Self::prefix(system), FIRST_ASN + system))
            .collect()
    }

    /// The probes and the targets with their places, as CSV.
    pub fn places(&self) -> String {
        let probes = self.gateways.iter().enumerate().map(|(probe, &at)| ((probe + 1).to_string(), at));
        let row = |(id, at): (String, u32)| {
            let Position { x, y } = self.routers[at as usize].position;
            let distance = |city: &&(&str, f64, f64)| {
                great_circle_km(Position { x, y }, Position { x: city.2, y: city.1 })
            };
            let city =
                CITIES.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).map_or("", |city| city.0);
            format!("{id},{city},{y:.2},{x:.2}\n")
        };
        let rows = probes.chain(self.targets.iter().map(|&at| (self.address(at), at))).map(row);
        "id,name,latitude,longitude\n".to_owned() + &rows.collect::<String>()
    }

    /// Gives each result as a line of JSON.
    pub fn measure(&mut self, take: &mut dyn FnMut(&str)) {
        let Scenario { rounds, period, packets, .. } = self.scenario;
        let states = [None].into_iter().chain(self.broken.iter().copied().map(Some));
        let routings: Vec<_> = states.map(|broken| self.routing(broken)).collect();
        let pairs = (0..self.gateways.len())
            .flat_map(|probe| (0..self.targets.len()).map(move |target| (probe, target)));
        let pairs: Vec<_> = pairs.collect();
        let phases: Vec<u64> = pairs.iter().map(|_| self.random.random_range(0..period)).collect();
        for round in 0..rounds as u64 {
            for (&(probe, target), phase) in pairs.iter().zip(&phases) {
                let time = START + round * period + phase;
                let past = self.incidents.iter().filter(|incident| incident.time < time as f64).count();
                let next = &routings[if past % 2 == 1 { past.div_ceil(2) } else { 0 }][target];
                let mut hops = vec![("192.168.1.1".to_owned(), 0.4)];
                let (mut last, mut rtt_ms) = (self.gateways[probe], 2.0);
                for router in Self::path(next, last) {
                    let branch =
                        self.branches([last, router]).map(|both| both[self.random.random_range(0..2)]);
                    hops.extend(branch.map(|branch| (self.address(branch), rtt_ms + 0.1)));
                    rtt_ms += 0.2 + 1.4 * round_trip_fibre_delay_ms(self.km([last, router]));
                    hops.push((self.address(router), rtt_ms));
                    last = router;
                }
                let mut result = String::new();
                for ((from, rtt_ms), hop) in hops.iter().zip(1..) {
                    let mut reply = |_| {
                        // A lone packet stands for the quickest of several, which varies little.
                        let noise_ms = self.random.random_range(0.0..0.5);
                        let rtt_ms = rtt_ms + if packets > 1 { noise_ms } else { 0.0 };
                        format!(r#"{{"from":"{from}","ttl":{},"size":28,"rtt":{rtt_ms:.3}}}"#, 256 - hop)
                    };
                    let replies: Vec<String> = (0..packets).map(&mut reply).collect();
                    let _ = write!(result, r#",{{"hop":{hop},"result":[{}]}}"#, replies.join(","));
                }
                let (to, from) = (self.address(self.targets[target]), &hops[1].0);
                take(&format!(
                    r#"{{"fw":5080,"type":"traceroute","af":4,"proto":"ICMP","msm_id":{},"prb_id":{},"timestamp":{time},"paris_id":{},"from":"{from}","dst_name":"{to}","dst_addr":"{to}","result":[{}]}}{}"#,
                    target + 1,
                    probe + 1,
                    round % 16,
                    &result[1..],
                    '\n'
                ));
            }
        }
    }
}
