//! The backbone: its routes and outages against brute force, and its inference against known networks.

use std::collections::{BTreeMap, BTreeSet};

use geodesica::data::{Coordinates, Dataset, Latencies, Network, Position};
use geodesica::geometry::earth::{great_circle_km, round_trip_fibre_delay_ms};
use geodesica::manifold::backbone::{
    Backbone, BackboneData, BackboneInput, BackboneJob, BackboneOutage, BackbonePair, BackboneResult,
    BackboneSettings, Impact, link_harms,
};
use geodesica::manifold::simulate::Outage;
use geodesica::manifold::{SeriesPipeline, Settings};
use geodesica::task::{Stepper, block_on};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::shared;
use crate::support::{assert_close, ends, latencies, located_graph, measured, read, solve};

type Links = Vec<([u32; 2], f64)>;

fn unclustered() -> Settings {
    Settings { cluster_km: Some(0.0), ..Settings::default() }
}

fn result_of(dataset: &Dataset, settings: &Settings, cut: &[[&str; 2]]) -> BackboneResult {
    let cut = cut.iter().map(|names| names.map(String::from)).collect();
    let job = BackboneJob::new(dataset, settings, None).unwrap();
    let mut work = job.start(BackboneSettings { cut, ..BackboneSettings::default() }).unwrap();
    work.finish();
    work.value().unwrap().as_ref().clone().unwrap()
}

fn infer(input: &BackboneInput) -> Backbone {
    block_on(async |meter| Backbone::infer(input, meter).await)
}

fn pairs(places: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..places).flat_map(move |a| (a + 1..places).map(move |b| (a, b)))
}

fn floyd_warshall(places: usize, links: impl IntoIterator<Item = ([u32; 2], f64)>) -> Vec<Vec<f64>> {
    let mut paths = vec![vec![f64::INFINITY; places]; places];
    (0..places).for_each(|place| paths[place][place] = 0.0);
    for ([a, b], ms) in links {
        (paths[a as usize][b as usize], paths[b as usize][a as usize]) = (ms, ms);
    }
    for via in 0..places {
        for (a, b) in pairs(places) {
            let ms = paths[a][b].min(paths[a][via] + paths[via][b]);
            (paths[a][b], paths[b][a]) = (ms, ms);
        }
    }
    paths
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2]
}

/// A sparse graph with bridges and several components, and with delays so fine that no two paths tie.
fn random_graph(places: usize, seed: u64) -> (Links, Backbone) {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut links = Links::new();
    for (a, b) in pairs(places) {
        if random.random_bool(2.6 / places as f64) {
            links.push(([a as u32, b as u32], random.random_range(1.0..20.0)));
        }
    }
    let input = BackboneInput {
        places,
        pairs: links.iter().map(|&(ends, ms)| BackbonePair { ends, rtt_ms: Some(ms) }).collect(),
        least_ms: pairs(places).map(|_| 1.0).collect(),
        is_graph: true,
    };
    (links, infer(&input))
}

#[test]
fn loads_routes_and_outages_are_those_of_floyd_warshall() {
    const PLACES: usize = 22;
    let (mut slowed, mut parted) = (0, 0);
    for seed in 0..12 {
        let (links, backbone) = random_graph(PLACES, seed);
        let outage = BackboneOutage { cut: vec![1, links.len() / 2], without: vec![seed as u32] };
        let impact = block_on(async |meter| Impact::of(&backbone, &outage, meter).await);
        let is_up = |link: &usize| !outage.cut.contains(link) && !links[*link].0.contains(&(seed as u32));
        let before = floyd_warshall(PLACES, links.clone());
        let after = floyd_warshall(PLACES, (0..links.len()).filter(is_up).map(|link| links[link]));
        let cases = [(&before, &backbone.loads, vec![]), (&after, &impact.loads, outage.down(&backbone))];
        for (paths, loads, down) in cases {
            let routed = || pairs(PLACES).filter(|&(a, b)| paths[a][b].is_finite());
            let fraction = |count: usize| count as f64 / pairs(PLACES).count() as f64;
            let takes = |(a, b): (usize, usize), [u, v]: [usize; 2], ms: f64| {
                (paths[a][u] + ms + paths[v][b]).min(paths[a][v] + ms + paths[u][b]) < paths[a][b] + 1e-9
            };
            let on_route = |pair, link: usize| {
                !down.contains(&link) && takes(pair, links[link].0.map(|end| end as usize), links[link].1)
            };
            for link in 0..links.len() {
                assert_close(
                    loads.links[link],
                    fraction(routed().filter(|&pair| on_route(pair, link)).count()),
                    1e-12,
                );
            }
            for via in 0..PLACES {
                let passing = routed().filter(|&(a, b)| a != via && b != via && takes((a, b), [via; 2], 0.0));
                assert_close(loads.places[via], fraction(passing.count()), 1e-12);
            }
            for (a, b) in pairs(PLACES) {
                let route = backbone.route(b as u32, a as u32, &down);
                assert_eq!(route.is_some(), paths[a][b].is_finite());
                let Some(mut route) = route else { continue };
                assert_close(route.rtt_ms, paths[a][b], 1e-9);
                assert_eq!([route.places[0], route.places[route.links.len()]], [b as u32, a as u32]);
                route.links.sort_unstable();
                assert!(route.links.into_iter().eq((0..links.len()).filter(|&link| on_route((a, b), link))));
            }
        }
        let expected: Vec<_> = pairs(PLACES)
            .filter(|&(a, b)| after[a][b] > before[a][b] + 1e-9 && ![a, b].contains(&(seed as usize)))
            .collect();
        assert_eq!(impact.affected.len(), expected.len());
        for (found, (a, b)) in impact.affected.iter().zip(expected) {
            assert_eq!(
                (found.ends, found.after_ms.is_some()),
                ([a as u32, b as u32], after[a][b].is_finite())
            );
            found.after_ms.inspect(|ms| assert_close(ms - found.before_ms, after[a][b] - before[a][b], 1e-9));
        }
        (slowed, parted) = (slowed + impact.total.slowed, parted + impact.total.cut_off);
    }
    assert!(slowed > 100 && parted > 100, "{slowed} {parted}");
}

#[test]
fn a_links_harm_is_that_of_routing_everything_without_it() {
    const PLACES: usize = 25;
    for seed in 0..8 {
        let (links, backbone) = random_graph(PLACES, seed);
        let before = floyd_warshall(PLACES, links.clone());
        for (lost, harm) in links.iter().zip(block_on(async |meter| link_harms(&backbone, meter).await)) {
            let after = floyd_warshall(PLACES, links.iter().copied().filter(|link| link != lost));
            let added = pairs(PLACES).map(|(a, b)| after[a][b] - before[a][b]).filter(|&ms| ms > 1e-9);
            let (parted, slowed): (Vec<f64>, Vec<f64>) = added.partition(|ms| ms.is_infinite());
            assert_eq!([harm.cut_off, harm.slowed], [parted.len() as u32, slowed.len() as u32]);
            assert_close(harm.added_ms, slowed.iter().sum(), 1e-6);
        }
    }
}

#[test]
fn a_graph_keeps_its_edges_and_an_edge_without_a_delay_takes_that_of_light() {
    let points = [[0.0, 0.0], [1000.0, 0.0], [2000.0, 0.0], [3000.0, 500.0], [3000.0, 1500.0]];
    let edges = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4]];
    let graph = located_graph(&points, &edges, &[("rtt", &[f64::NAN, 12.0, 90.0, 15.0, 14.0])]);
    let result = result_of(&graph, &unclustered(), &[["2", "3"]]);
    let link =
        |a, b| result.links.iter().find(|link| ends(&link.source, &link.target) == ends(a, b)).unwrap();
    assert!(!result.inferred && result.links.len() == 5 && link("0", "1").assumed && !link("1", "2").assumed);
    assert_close(link("0", "1").rtt_ms, 10.007, 1e-3);
    assert_eq!((link("0", "2").load, link("2", "3").load, link("2", "3").load_after), (0.0, 0.6, Some(0.0)));
    assert!(result.links[0] == *link("2", "3") && result.cut_off == ["3", "4"]);
    assert_eq!(result.affected.unwrap().iter().filter(|pair| pair.after_ms.is_none()).count(), 6);
}

/// A network on the Earth, and the RTTs that are measured over it.
struct Simulation {
    links: Links,
    access_ms: Vec<f64>,
    delays: Latencies,
}

impl Simulation {
    /// Each link is 1.2 to 1.4 times as long as its great circle, and each RTT has 2% of noise.
    fn new(points: &[[f64; 2]], edges: &[[u32; 2]], max_access_ms: f64, unmeasured: f64) -> Self {
        let mut random = Pcg64::seed_from_u64(1);
        let light_ms = |ends: [u32; 2]| {
            let [a, b] = ends.map(|end| Position { x: points[end as usize][0], y: points[end as usize][1] });
            round_trip_fibre_delay_ms(great_circle_km(a, b))
        };
        let links: Links =
            edges.iter().map(|&ends| (ends, 0.1 + light_ms(ends) * random.random_range(1.2..1.4))).collect();
        let access_ms: Vec<f64> = points.iter().map(|_| random.random_range(0.0..max_access_ms)).collect();
        let paths = floyd_warshall(points.len(), links.clone());
        let mut delays =
            latencies(Coordinates::Geographic, points, |a, b| paths[a][b].is_finite().then_some(0.0));
        delays.snapshots[0].measurements.retain_mut(|row| {
            let [a, b] = [row.source, row.target].map(|end| end as usize);
            let normal = (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0;
            row.rtt_ms = (paths[a][b] + access_ms[a] + access_ms[b]) * (1.0 + 0.02 * normal);
            !random.random_bool(unmeasured)
        });
        Self { links, access_ms, delays }
    }

    /// The cities and links of the gallery's outage.
    fn of_the_gallery(max_access_ms: f64, unmeasured: f64) -> Self {
        let Dataset::Latencies(data) = geodesica::formats::read(&Outage::EXAMPLE.files()).unwrap().dataset
        else {
            unreachable!()
        };
        let points: Vec<_> =
            data.places.iter().filter_map(|place| place.position).map(|at| [at.x, at.y]).collect();
        let index = |id: &str| data.places.iter().position(|place| place.id == id).unwrap() as u32;
        let edges: Vec<_> = Outage::links().map(|link| link.map(index)).collect();
        Self::new(&points, &edges, max_access_ms, unmeasured)
    }

    /// The nodes that have a position, and the edges between them.
    fn of_network(network: &Network) -> Self {
        let located: Vec<usize> =
            (0..network.ids.len()).filter(|&node| network.positions[node].is_some()).collect();
        let points: Vec<_> = network.positions.iter().flatten().map(|at| [at.x, at.y]).collect();
        let index = |node: u32| located.binary_search(&(node as usize)).ok().map(|at| at as u32);
        let edges = network.edges.iter().filter_map(|edge| Some([index(edge.source)?, index(edge.target)?]));
        Self::new(&points, &edges.filter(|[a, b]| a != b).collect::<Vec<_>>(), 3.0, 0.0)
    }

    fn result(&self, settings: &Settings, cut: &[[&str; 2]]) -> BackboneResult {
        result_of(&Dataset::Latencies(self.delays.clone()), settings, cut)
    }

    fn f1(&self, settings: &Settings) -> f64 {
        f1(&self.result(settings, &[]), self.links.iter().map(|link| link.0.map(|end| end.to_string())))
    }
}

/// The F1 score of a result's links, against true links between members of its places.
fn f1(result: &BackboneResult, truth: impl Iterator<Item = [String; 2]>) -> f64 {
    let place = |id: &String| result.places.iter().find(|place| place.members.contains(id));
    let truth = truth.filter_map(|[a, b]| Some(ends(&place(&a)?.id, &place(&b)?.id)));
    let truth: BTreeSet<_> = truth.filter(|[a, b]| a != b).collect();
    let found = result.links.iter().filter(|link| truth.contains(&ends(&link.source, &link.target)));
    2.0 * found.count() as f64 / (truth.len() + result.links.len()) as f64
}

#[test]
fn it_finds_the_links_behind_access_delays_noise_and_gaps() {
    for (max_access_ms, unmeasured, least) in
        [(0.01, 0.0, 0.97), (3.0, 0.0, 0.95), (10.0, 0.0, 0.85), (2.0, 0.2, 0.85)]
    {
        let score = Simulation::of_the_gallery(max_access_ms, unmeasured).f1(&unclustered());
        assert!(
            score >= least,
            "{score} with access delays up to {max_access_ms} ms, and {unmeasured} unmeasured"
        );
    }
    let simulation = Simulation::of_the_gallery(3.0, 0.0);
    let result = simulation.result(&unclustered(), &[]);
    let errors = (result.places.iter()).map(|place| {
        (place.access_ms.unwrap() - simulation.access_ms[place.id.parse::<usize>().unwrap()]).abs()
    });
    assert!(median(errors) < 0.25);
    let errors = result.pairs.iter().map(|pair| (pair.route_ms.unwrap() / pair.rtt_ms - 1.0).abs());
    assert_close(result.fit.median_error.unwrap(), median(errors), 5e-4);
    assert!(result.fit.median_error < Some(0.015));
}

#[test]
fn the_delays_after_a_cut_are_those_of_the_true_network() {
    let simulation = Simulation::of_the_gallery(3.0, 0.0);
    for link in &simulation.result(&unclustered(), &[]).links[..8] {
        let cut = ends(&link.source, &link.target);
        let is_up = |link: &&([u32; 2], f64)| ends(&link.0[0].to_string(), &link.0[1].to_string()) != cut;
        let paths =
            floyd_warshall(simulation.access_ms.len(), simulation.links.iter().filter(is_up).copied());
        let affected = simulation.result(&unclustered(), &[[&link.source, &link.target]]).affected.unwrap();
        let errors = affected.iter().map(|pair| {
            let [a, b] = [&pair.source, &pair.target].map(|id| id.parse::<usize>().unwrap());
            (pair.after_ms.unwrap() / (paths[a][b] + simulation.access_ms[a] + simulation.access_ms[b]) - 1.0)
                .abs()
        });
        assert!(median(errors) < 0.05, "{cut:?}");
    }
}

#[test]
fn it_finds_the_links_of_the_topology_zoo() {
    let Some(zoo) = shared("data/geo/zoo") else { return };
    let names = "Abilene.gml Cogentco.gml Geant2012.graphml HurricaneElectric.graphml Internode.gml Interoute.graphml Ntt.gml";
    let scores = names.split(' ').map(|name| {
        let Dataset::Network(network) = read(&zoo, &[name]) else { unreachable!() };
        Simulation::of_network(&network).f1(&Settings::default())
    });
    let scores: Vec<f64> = scores.collect();
    assert!(median(scores.clone()) >= 0.85, "{scores:?}");
}

#[test]
fn it_finds_esnets_links_and_who_was_slowed_by_its_outage() {
    let Some(folder) = shared("data/latency/esnet") else { return };
    let at = |name: &str, cut| result_of(&read(&folder, &["probes.csv", name]), &Settings::default(), cut);
    let first = "links/1742792400000.csv";
    let rows = csv::Reader::from_path(folder.join(first)).unwrap().into_records().map(Result::unwrap);
    let truth = rows.filter(|row| !row[3].is_empty()).map(|row| [row[0].into(), row[1].into()]);
    let score = f1(&at(first, &[]), truth);
    assert!(score >= 0.8, "{score}");

    // 05:00 and 09:00 UTC on 25 March 2025.
    let quiet = at("links/1742878800000.csv", &[["Denver", "Salt Lake City"]]);
    let during = at("links/1742893200000.csv", &[]).pairs;
    let during: BTreeMap<_, _> =
        during.iter().map(|pair| (ends(&pair.source, &pair.target), pair.rtt_ms)).collect();
    let slowed: BTreeSet<_> = (quiet.pairs.iter())
        .map(|pair| (ends(&pair.source, &pair.target), pair.rtt_ms))
        .filter_map(|(ends, ms)| (during.get(&ends)? - ms > 2.0).then_some(ends))
        .collect();
    let named: BTreeSet<_> = (quiet.affected.iter().flatten())
        .filter(|pair| pair.measured && pair.after_ms.unwrap() - pair.before_ms > 2.0)
        .map(|pair| ends(&pair.source, &pair.target))
        .collect();
    let right = named.intersection(&slowed).count();
    assert!(
        slowed.len() > 50 && 10 * right >= 9 * slowed.len().max(named.len()),
        "{right} {} {}",
        slowed.len(),
        named.len()
    );
}

#[test]
fn the_us_and_europe_have_few_links_that_explain_their_delays() {
    for dataset in ["us", "europe"].into_iter().filter_map(measured) {
        let BackboneResult { links, places, fit, .. } = result_of(&dataset, &Settings::default(), &[]);
        assert!(2 * links.len() <= 5 * places.len(), "{} links", links.len());
        assert!(fit.median_error.unwrap() < 0.08, "{fit:?}");
    }
}

#[test]
fn the_order_of_rows_changes_nothing() {
    let mut delays = Simulation::of_the_gallery(3.0, 0.2).delays;
    let expected = result_of(&Dataset::Latencies(delays.clone()), &Settings::default(), &[]);
    let last = delays.places.len() as u32 - 1;
    delays.places.reverse();
    let rows = &mut delays.snapshots[0].measurements;
    rows.iter_mut().for_each(|row| (row.source, row.target) = (last - row.source, last - row.target));
    rows.shuffle(&mut Pcg64::seed_from_u64(0));
    assert!(result_of(&Dataset::Latencies(delays), &Settings::default(), &[]) == expected);
}

#[test]
fn a_finished_manifold_gives_the_input_that_its_pipeline_does() {
    let settings = Settings { grid: 8, cluster_km: Some(300.0), ..Settings::default() };
    let graph = located_graph(&[[0.0, 0.0], [900.0, 0.0], [0.0, 900.0]], &[[0, 1], [1, 2]], &[]);
    for dataset in [graph, Dataset::Latencies(Simulation::of_the_gallery(3.0, 0.2).delays)] {
        let data = BackboneJob::new(&dataset, &settings, None).unwrap().data;
        assert!(BackboneData::of_manifold(&solve(&dataset, &settings)) == Some(data));
    }
    // In the last snapshot one place is silent, and so is not in its frame.
    let mut delays = Simulation::of_the_gallery(3.0, 0.0).delays;
    delays.snapshots.push(delays.snapshots[0].clone());
    delays.snapshots[1].measurements.retain(|row| ![row.source, row.target].contains(&8));
    let mut series = SeriesPipeline::new(&Dataset::Latencies(delays)).unwrap();
    series.configure(&Settings { snapshot: 1, ..settings }).unwrap();
    let data = series.backbone_data().unwrap();
    assert_eq!(data.places.len() + 1, series.median_backbone_data().unwrap().places.len());
    series.finish();
    assert!(BackboneData::of_manifold(&series.current().unwrap()) == Some(data));
}

#[test]
fn any_delays_give_a_sparse_backbone_that_joins_what_was_measured() {
    let mut random = Pcg64::seed_from_u64(0);
    for trial in 0..300 {
        let places = random.random_range(2..14);
        let (fraction, unit) = ([0.15, 0.5, 1.0][trial % 3], [1e-9, 1.0, 1.0, 1e12][trial % 4]);
        let mut delay = |kind: usize| match kind % 5 {
            0 => 0.0,
            1 => unit,
            2 => unit * f64::from(random.random_range(0..3)),
            3 => unit * random.random_range(1.0..100.0),
            _ => unit * 10_f64.powf(random.random_range(-12.0..12.0)),
        };
        let least_ms = pairs(places).map(|_| delay(trial / 5)).collect();
        let mut measured: Vec<_> = pairs(places)
            .map(|(a, b)| BackbonePair { ends: [a as u32, b as u32], rtt_ms: Some(delay(trial)) })
            .collect();
        measured.retain(|_| random.random_bool(fraction));
        let input = BackboneInput { places, pairs: measured, least_ms, is_graph: false };
        let backbone = infer(&input);
        assert!(backbone.links.len() <= 3 * places, "{input:?}");
        let mut delays = backbone.links.iter().map(|link| link.rtt_ms).chain(backbone.access_ms.clone());
        assert!(delays.all(|ms| ms.is_finite() && ms >= 0.0), "{input:?}");
        let joined = floyd_warshall(places, input.pairs.iter().map(|pair| (pair.ends, 1.0)));
        for (a, b) in pairs(places) {
            assert_eq!(
                backbone.route_ms([a as u32, b as u32]).is_some(),
                joined[a][b].is_finite(),
                "{input:?}"
            );
        }
    }
}
