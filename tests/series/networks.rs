//! Travel times, and topologies with nodes that have no position.

use geodesica::manifold::{Settings, Speed};

use crate::support::{coarse, finished, read, real, solve, sorted, text};

const STOPS: &str = "id,x,y\na,0,0\nb,3,0\nc,3,4\nd,0,4\ne,9,4\n";

#[test]
fn a_travel_time_is_compared_with_one_way_at_the_chosen_speed() {
    let rides = text("rides.csv", "source,target,minutes\na,b,6\nb,c,5\nc,d,9\nc,e,6\n");
    let dataset = read(&[text("stops.csv", STOPS), rides]);
    let residuals = |speed_km_per_s: Option<f64>| -> Vec<f64> {
        let manifold = solve(&dataset, &Settings { speed_km_per_s, ..coarse() }).remove(0);
        assert!(manifold.dropped.is_empty(), "no stop is accused of being too fast");
        let mut edges = manifold.edges;
        edges.sort_by_key(|edge| sorted(&edge.source, &edge.target).concat());
        edges.iter().map(|edge| (edge.residual_ms.unwrap() / 1000.0).round()).collect()
    };
    // At 36 km/h a kilometre takes 100 s.
    assert_eq!(residuals(Some(0.01)), [60.0, -100.0, 240.0, -240.0]);
    assert!(residuals(None).iter().all(|&seconds| seconds >= 0.0) && residuals(None)[3] < 10.0);
    let warnings = finished(&dataset, &Settings { speed_km_per_s: Some(0.01), ..coarse() }).warnings();
    assert!(warnings[0].cause.starts_with("2 of 4 travel times are faster"), "{warnings:?}");
}

#[test]
fn the_tube_keeps_its_stations_and_lines() {
    let Some(dataset) = real(&["geo/london-tube-stations.csv", "geo/london-tube-connections.csv"]) else {
        return;
    };
    let manifold = solve(&dataset, &Settings { speed_km_per_s: Some(0.02), ..coarse() }).remove(0);
    assert_eq!((manifold.places.len(), manifold.edges.len()), (302, 349));
    assert_eq!(manifold.settings.speed, Some(Speed { km_per_s: 0.02, one_way: true }));
    assert!(manifold.edges.iter().all(|edge| edge.rtt_ms.unwrap() % 60_000.0 == 0.0));
}

#[test]
fn a_chain_of_nodes_without_positions_is_spread_evenly_between_its_ends() {
    let nodes = text("nodes.csv", "id,x,y\na,0,0\nb,,\nc,,\nd,9,3\ne,0,6\nf,,\ng,,\n");
    let edges = text("edges.csv", "source,target,weight\na,b,1\nb,c,1\nc,d,1\nd,e,1\nf,g,1\n");
    let manifold = solve(&read(&[nodes, edges]), &coarse()).remove(0);
    for (id, [x, y]) in [("b", [3.0, 1.0]), ("c", [6.0, 2.0])] {
        let place = manifold.places.iter().find(|place| place.id == id).unwrap();
        let at = manifold.frame.from_mesh([place.x, place.y]);
        assert!((at.x - x).hypot(at.y - y) < 1e-6, "{at:?}");
    }
    assert!(manifold.findings.unlocated.iter().map(|at| &at.id).eq(["b", "c"]));
    assert!(manifold.dropped.iter().map(|at| &at.id).eq(["f", "g"]));
}

#[test]
fn the_zoos_nodes_without_coordinates_are_reported_and_kept() {
    for (file, nodes, unlocated) in [
        ("Geant2012.graphml", 40, 3),
        ("Internode.gml", 66, 46),
        ("Cogentco.gml", 197, 11),
        ("Kdl.gml", 754, 28),
    ] {
        let Some(dataset) = real(&[&format!("geo/zoo/{file}")]) else { return };
        let series = finished(&dataset, &coarse());
        let manifold = series.current().unwrap();
        assert_eq!(manifold.places.iter().map(|place| place.members.len()).sum::<usize>(), nodes, "{file}");
        assert_eq!(manifold.findings.unlocated.len(), unlocated, "{file}");
        assert!(series.warnings()[0].cause.starts_with(&format!("{unlocated} nodes have no coordinates")));
    }
}
