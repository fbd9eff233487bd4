use std::collections::BTreeSet;

use geodesica::data::Traceroutes;
use geodesica::routing::routes::order::OrderedTree;
use geodesica::routing::routes::{LayoutPlan, RadialLayout, RouteGraph, Routes, Settings};
use geodesica::routing::simulate::Scenario;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{atlas, file, open, shared, simulated};

fn routes(data: &Traceroutes) -> Routes {
    let graph = RouteGraph::new(data, &Settings::default()).unwrap();
    Routes::new(data, &graph, &LayoutPlan::new(&graph))
}

#[test]
fn private_hops_belong_to_their_probe_and_silent_ones_to_their_neighbours() {
    let trace = |source: &str, last: &str| {
        format!(
            "traceroute to 192.0.2.9 (192.0.2.9) from {source}\n 1 10.0.0.1 1 ms\n 2 192.0.2.1 2 ms\n 3 *\n 4 *\n 5 {last} 3 ms\n 6 192.0.2.9 4 ms\n"
        )
    };
    let text = [
        trace("203.0.113.1", "192.0.2.2"),
        trace("203.0.113.2", "192.0.2.2"),
        trace("203.0.113.2", "198.51.100.1"),
    ];
    let table = file("table", "192.0.2.0/24\t1\n198.51.100.0/24\t2\n");
    let result = routes(&open(&[file("t", text.concat()), table]).unwrap().0);
    let nodes: BTreeSet<String> = result
        .nodes
        .iter()
        .map(|node| format!("{} {}", node.id, node.cluster.as_deref().unwrap_or("-")))
        .collect();
    let expected = [
        "*(192.0.2.1>192.0.2.2) AS1",
        "*(192.0.2.1>198.51.100.1) -",
        "10.0.0.1@203.0.113.1 -",
        "10.0.0.1@203.0.113.2 -",
        "192.0.2.1 AS1",
        "192.0.2.2 AS1",
        "192.0.2.9 AS1",
        "198.51.100.1 AS2",
        "203.0.113.1 -",
        "203.0.113.2 -",
    ];
    assert!(nodes.iter().eq(expected), "{nodes:?}");
    let by_prefix = routes(&open(&[file("t", text.concat())]).unwrap().0);
    assert_eq!(by_prefix.nodes[0].cluster.as_deref(), Some("192.0.0.0/16"));
}

#[test]
fn a_light_path_that_runs_backwards_is_reversed_as_in_figure_3_6() {
    let forward: (u32, u32, u32, &[u32]) = (1, 8, 0, &[2, 3, 4, 5, 8]);
    let result = routes(&atlas(&[forward, (1, 8, 1, forward.3), (2, 8, 2, &[5, 6, 7, 2, 8])]));
    let radius = |router: u32| {
        let node = result.nodes.iter().find(|node| node.id == format!("198.51.100.{router}")).unwrap();
        node.x.hypot(node.y)
    };
    assert!([8, 5, 4, 3, 2].map(radius).is_sorted_by(|a, b| a < b));
    assert!([5, 6, 7, 2].map(radius).is_sorted_by(|a, b| a < b));
}

#[test]
fn the_chords_that_the_pq_tree_takes_cross_nothing() {
    let (mut taken, mut refused) = (0, 0);
    for seed in 0..500 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let count = random.random_range(2..40);
        let mut outward = vec![Vec::new(); count];
        for outer in 1..count {
            let inners: BTreeSet<usize> =
                (0..random.random_range(1..=2)).map(|_| random.random_range(0..outer)).collect();
            inners
                .into_iter()
                .for_each(|inner| outward[inner].push((outer as u32, random.random_range(1..50))));
        }
        let tree = OrderedTree::new(&outward);
        let spans = tree.spans();
        assert_eq!(tree.preorder().len(), tree.children.len());
        for (index, chord) in tree.chords.iter().enumerate() {
            // Between its leaf and the leaves of its outer end, there are only those of other chords to that end.
            let siblings =
                tree.chords.iter().filter(|other| other.is_planar && other.ends[1] == chord.ends[1]).count()
                    as u32;
            let (leaf, block) = (spans[tree.leaf_of(index)].start, &spans[chord.ends[1] as usize]);
            assert!(
                !chord.is_planar || leaf + siblings >= block.start && leaf < block.end + siblings,
                "seed {seed}"
            );
            *(if chord.is_planar { &mut taken } else { &mut refused }) += 1;
        }
        assert!(tree.chords.first().is_none_or(|busiest| busiest.is_planar));
    }
    assert!(taken > 1000 && refused > 0, "{taken} {refused}");
}

/// No two clusters overlap, each router is within its own, and the probes keep their order whatever is open.
fn check_layouts(data: &Traceroutes) {
    let graph = RouteGraph::new(data, &Settings::default()).unwrap();
    let (plan, mut random) = (LayoutPlan::new(&graph), Pcg64Mcg::seed_from_u64(1));
    let mut orders = BTreeSet::new();
    for fraction in [0.0, 0.3, 0.7, 1.0] {
        let is_open = graph.clusters.iter().map(|cluster| cluster.can_open() && random.random_bool(fraction));
        let layout = RadialLayout::with(&graph, &plan, is_open.collect());
        let overlap = |a: [f64; 2], b: [f64; 2]| a[0] < b[1] && b[0] < a[1];
        for (index, (own, cluster)) in layout.sectors.iter().zip(&graph.clusters).enumerate() {
            let mut others = layout.sectors[..index].iter();
            assert!(
                !others.any(|other| overlap(own.radii, other.radii) && overlap(own.angles, other.angles))
            );
            for place in cluster.members.iter().map(|&vertex| layout.places[vertex as usize]) {
                assert!((own.radii[0]..=own.radii[1]).contains(&place.radius), "{place:?} {own:?}");
                assert!((own.angles[0]..=own.angles[1]).contains(&place.angle), "{place:?} {own:?}");
            }
        }
        let mut probes: Vec<u32> = graph.tracks.iter().map(|track| track.vertex).collect();
        probes.sort_by(|&a, &b| layout.places[a as usize].angle.total_cmp(&layout.places[b as usize].angle));
        orders.insert(probes);
    }
    assert_eq!(orders.len(), 1);
}

#[test]
fn layouts_of_simulated_and_tangled_routes_are_sound() {
    for seed in 0..6 {
        check_layouts(&open(&simulated(Scenario { seed, ..Scenario::EXAMPLE }).1).unwrap().0);
    }
    for seed in 0..200 {
        // Random walks, which loop, run against each other and stop short.
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let walks: Vec<Vec<u32>> = (0..12)
            .map(|_| (0..random.random_range(1..9)).map(|_| random.random_range(0..24)).collect())
            .collect();
        let mut data =
            atlas(&walks.iter().zip(0..).map(|(hops, at)| (at % 4, 1, at, &hops[..])).collect::<Vec<_>>());
        data.hosts
            .iter_mut()
            .for_each(|host| host.asn = Some(random.random_range(0..8)).filter(|&asn| asn > 1));
        check_layouts(&data);
    }
}

#[test]
fn layouts_of_real_routes_are_sound() {
    for name in [
        "gov-uk-2024.json.gz",
        "ipv6-2023.json.gz",
        "menog-2020-bahrain.json.gz",
        "anchor-mesh-2019.jsonl.gz",
    ] {
        let tables = ["data/traceroute/asn/pfx2as-v4-slice.tsv", "data/traceroute/asn/pfx2as-v6-slice.tsv"];
        let Some(files) = shared(&[&format!("data/traceroute/atlas/{name}"), tables[0], tables[1]]) else {
            return;
        };
        check_layouts(&open(&files).unwrap().0);
    }
}

#[test]
fn of_many_probes_the_sample_holds_some_from_the_greatest_event() {
    let (_, files) =
        simulated(Scenario { probes: 300, rounds: 9, failures: 1, balanced: 0.0, ..Scenario::EXAMPLE });
    let data = open(&files).unwrap().0;
    let graph = RouteGraph::new(&data, &Settings::default()).unwrap();
    assert_eq!((graph.available, graph.tracks.len() <= 50, graph.tracks.len() >= 35), (300, true, true));
    let impact = geodesica::routing::events::infer(&data).events[0].impact;
    assert!(graph.tracks.iter().filter(|track| !track.changes.is_empty()).count() >= impact.min(12));
}

#[test]
fn a_result_gives_itself_again() {
    let result = routes(&open(&simulated(Scenario::EXAMPLE).1).unwrap().0);
    let again = routes(&result.traceroutes().unwrap());
    let probes = |routes: &Routes| {
        routes.probes.iter().map(|own| serde_json::to_string(own).unwrap()).collect::<BTreeSet<_>>()
    };
    assert!(
        (&again.nodes, &again.edges, &again.paths, probes(&again))
            == (&result.nodes, &result.edges, &result.paths, probes(&result))
    );
}
