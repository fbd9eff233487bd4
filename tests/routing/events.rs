use geodesica::routing::events::similarity::{EventFeatures, Period, SPACING, Settings, Similarities};
use geodesica::routing::events::{RoutingEvent, infer};
use geodesica::routing::simulate::Scenario;

use crate::{START, atlas, open, shared, simulated};

/// Each event as `window type sources causes`, with routers by their numbers.
fn events(traces: &[(u32, u32, u32, &[u32])]) -> Vec<String> {
    let shown = |event: &RoutingEvent| {
        let sources: Vec<&str> = event.scope.iter().map(|pair| &*pair[0]).collect();
        let [start, end] = [event.start, event.end].map(|time| time - f64::from(START));
        let causes = event.causes.join(",").replace("198.51.100.", "");
        format!("{start}-{end} {} {} {causes}", event.kind.name(), sources.join(","))
    };
    infer(&atlas(traces)).events.iter().map(shown).collect()
}

#[test]
fn the_changed_set_of_figure_5_1_leaves_out_its_unchanged_ends() {
    assert_eq!(
        events(&[(1, 9, 0, &[2, 3, 4, 5, 8, 9]), (1, 9, 10, &[2, 6, 7, 8, 9])]),
        ["0-10 unknown 1 3,4,5,6,7"]
    );
}

#[test]
fn the_failed_link_of_figure_5_2_is_found_although_one_side_has_no_inner_hop() {
    let before: [(u32, u32, u32, &[u32]); 2] = [(1, 7, 0, &[3, 5, 6, 7]), (2, 11, 1, &[4, 5, 6, 8, 11])];
    let after: [(u32, u32, u32, &[u32]); 2] = [(1, 7, 10, &[3, 5, 9, 6, 7]), (2, 11, 11, &[4, 10, 8, 11])];
    assert_eq!(events(&[before, after].concat()), ["1-10 down 1,2 5,6"]);
}

#[test]
fn of_the_candidates_of_figure_5_3_only_the_greatest_is_an_event() {
    // a, b and c all leave 1; a and b take up 2; b and c take up 3.
    let found = events(&[
        (3, 30, 1, &[13, 1, 30]),
        (2, 20, 2, &[12, 1, 20]),
        (1, 10, 3, &[11, 1, 10]),
        (3, 30, 4, &[13, 3, 30]),
        (1, 10, 5, &[11, 2, 10]),
        (2, 20, 6, &[12, 2, 3, 20]),
    ]);
    assert_eq!(found, ["3-4 down 1,2,3 1"]);
}

#[test]
fn changes_at_other_routers_on_the_way_to_one_target_stay_apart() {
    let found = events(&[
        (1, 9, 0, &[1, 2, 9]),
        (2, 9, 0, &[3, 4, 9]),
        (1, 9, 10, &[1, 5, 9]),
        (2, 9, 10, &[3, 6, 9]),
    ]);
    assert_eq!(found, ["0-10 unknown 1 2,5", "0-10 unknown 2 4,6"]);
}

#[test]
fn a_link_is_blamed_when_each_path_leaves_another_end_of_it() {
    let found = events(&[
        (1, 9, 0, &[1, 2, 9]),
        (2, 9, 0, &[3, 1, 2, 9]),
        (1, 9, 10, &[1, 5, 9]),
        (2, 9, 10, &[3, 6, 2, 9]),
    ]);
    assert_eq!(found, ["0-10 down 1,2 1,2"]);
}

#[test]
fn a_hop_that_falls_silent_is_no_change_but_a_target_that_does_is() {
    let silences: [&[u32]; 5] = [&[1, 2, 3, 9], &[1, 0, 3, 9], &[1, 2, 0, 9], &[0, 0, 0, 9], &[1, 2, 3, 9]];
    let mut traces: Vec<(u32, u32, u32, &[u32])> =
        silences.into_iter().zip(0..).map(|(hops, at)| (1, 9, 10 * at, hops)).collect();
    assert_eq!(events(&traces), [""; 0]);
    traces.push((1, 9, 50, &[1, 0, 0, 0]));
    assert_eq!(events(&traces), ["40-50 unknown 1 1,2,3,9"]);
}

#[test]
fn a_load_balancer_is_no_event_but_a_failure_of_all_its_branches_is() {
    let branches: [&[u32]; 3] = [&[1, 2, 3, 8, 9], &[1, 4, 5, 8, 9], &[1, 6, 8, 9]];
    let pattern = [0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 2, 2, 2, 2];
    let traces: Vec<_> =
        pattern.into_iter().zip(0..).map(|(branch, at)| (1, 9, 10 * at, branches[branch])).collect();
    assert_eq!(events(&traces), ["90-100 unknown 1 2,3,4,5,6"]);
}

#[test]
fn simulated_failures_and_repairs_are_all_found_and_nothing_else_is() {
    let mut incidents = 0;
    for seed in 0..24 {
        let scenario = Scenario {
            probes: 14,
            targets: 3,
            rounds: 150,
            period: 600,
            failures: 3,
            balanced: 0.3,
            packets: 1,
            seed,
        };
        let (world, files) = simulated(scenario);
        let found = infer(&open(&files).unwrap().0).events;
        assert_eq!(found.len(), world.incidents.len(), "seed {seed}: {found:?}");
        for (event, incident) in found.iter().zip(&world.incidents) {
            assert!((event.start..event.end).contains(&incident.time), "seed {seed}: {event:?}");
            assert!(
                incident.hubs.iter().any(|hub| event.causes.contains(hub)),
                "seed {seed}: {event:?} {incident:?}"
            );
            incidents += 1;
        }
    }
    assert_eq!(incidents, 24 * 6);
}

#[test]
fn five_iranian_probes_move_to_another_carrier_and_come_back() {
    let paths = ["data/traceroute/atlas/menog-2019-saudi.json", "data/traceroute/asn/pfx2as-v4-slice.tsv"];
    let Some(files) = shared(&paths) else { return };
    let all = infer(&open(&files).unwrap().0);
    let is_theirs = |event: &&RoutingEvent| {
        event.scope.iter().map(|pair| &*pair[0]).eq(["20297", "25427", "27108", "32159", "50768"])
    };
    let [away, back] = all.events.iter().filter(is_theirs).collect::<Vec<_>>()[..] else {
        panic!("{:?}", all.events)
    };
    // 00:32 and 03:32 UTC on 2019-05-13.
    for (event, by, change) in [(away, 1_557_707_520.0, 55.0), (back, 1_557_718_320.0, -55.0)] {
        assert!((event.end - by).abs() < 300.0 && event.start > by - 11_100.0, "{event:?}");
        assert!(!event.causes.is_empty() && !event.causes.contains(&"87.109.44.122".to_owned()));
        assert!(event.causes.iter().any(|cause| matches!(all.systems.get(cause), Some(174 | 8966))));
        assert!((event.rtt_change_ms.unwrap() - change).abs() < 10.0, "{event:?}");
    }
}

#[test]
fn load_balanced_routes_give_few_shared_events() {
    let Some(files) = shared(&["data/traceroute/atlas/gov-uk-2024.json.gz"]) else { return };
    let shared = infer(&open(&files).unwrap().0).of_impact(3).events;
    assert!(shared.len() <= 5, "{shared:?}");
}

#[test]
fn similarity_is_the_weighted_mean_of_chapter_6() {
    let mut all = infer(&atlas(&[(1, 9, 0, &[1, 2, 9]), (1, 9, 10, &[1, 5, 9])]));
    let event = |sources: &[&str], causes: &[&str], time: f64| RoutingEvent {
        scope: sources.iter().map(|source| [source.to_string(), "t".to_owned()]).collect(),
        impact: sources.len(),
        causes: causes.iter().map(ToString::to_string).collect(),
        start: time,
        end: time,
        settled: time,
        ..all.events[0].clone()
    };
    let day = 86_400.0;
    all.events = vec![
        event(&["a", "b"], &["x"], 0.0),
        event(&["b", "c"], &["x", "y"], 1.25 * day),
        event(&["d"], &["z"], 2.0 * day),
    ];
    all.span = [0.0, 2.5 * day];
    let settings = Settings { by_probes: 1.0, by_causes: 0.5, by_time: 0.5, ..Settings::default() };
    let similarity = |period| {
        EventFeatures::of(&all.events[0]).similarity(
            &EventFeatures::of(&all.events[1]),
            &Settings { period, ..settings.clone() },
            2.5 * day,
        )
    };
    for (period, nearness) in [(Period::Absolute, 0.5), (Period::Day, 0.5), (Period::Week, 1.0 - 1.25 / 3.5)]
    {
        assert!((similarity(period) - (1.0 / 3.0 + 0.25 + 0.5 * nearness) / 2.0).abs() < 1e-12);
    }
    let set = |settings: Settings| Similarities::new(&all, &settings).unwrap();
    let daily = Settings {
        by_probes: 0.0,
        by_causes: 0.0,
        by_time: 1.0,
        period: Period::Day,
        threshold: 0.9,
        ..Settings::default()
    };
    assert_eq!(set(daily).graph.edges(), [[0, 2]]);
    assert_eq!(set(Settings { cause: Some("y".into()), ..Settings::default() }).shown, [1]);
    assert_eq!(
        set(Settings { min_impact: Some(2), span: Some([day, 9.0 * day]), ..Settings::default() }).shown,
        [1]
    );
}

#[test]
fn the_events_of_a_flapping_route_stand_apart_in_their_graph() {
    let mut all = infer(&atlas(&[(1, 9, 0, &[1, 2, 9]), (1, 9, 10, &[1, 5, 9])]));
    all.events = vec![all.events[0].clone(); 80];
    let Similarities { points, graph, .. } = Similarities::new(&all, &Settings::default()).unwrap();
    assert_eq!(graph.edges().len(), 80 * 79 / 2);
    let distances =
        (0..80).flat_map(|b| (0..b).map(move |a| (a, b))).map(|(a, b)| points[a].distance(points[b]));
    assert!(distances.fold(f64::MAX, f64::min) > 0.9 * SPACING);
}
