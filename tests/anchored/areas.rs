//! The area of interest: its coordinates, and what it shows.

use std::f64::consts::FRAC_PI_2;

use geodesica::anchored::{Anchored, Area, MapPlane, inverse_perspective, perspective};
use geodesica::data::{Attribute, Coordinates, Network, Position, Values};
use geodesica::geometry::earth;
use geodesica::task::Stepper;
use glam::{DVec2, dvec2};

use crate::support::*;

fn on_earth(places: &[[f64; 2]], edges: &[[u32; 2]]) -> Network {
    Network { coordinates: Coordinates::Geographic, ..network(places, edges) }
}

#[test]
fn the_projections_have_inverses() {
    assert!(perspective(dvec2(1.0, -1.0)).abs_diff_eq(dvec2(1.0, -1.0), 1e-12));
    assert!(perspective(DVec2::ONE).abs_diff_eq(dvec2(0.84 / 1.16, 1.0), 1e-12));
    let home = MapPlane::new(&uniform(9, 0.1, 1));
    let map = home.seen_from(Area { centre: [0.3, -0.2], zoom: 3.0, turn: 1.0 });
    for uv in [dvec2(0.3, 0.9), dvec2(-1.0, -0.4)] {
        assert!(inverse_perspective(perspective(uv)).abs_diff_eq(uv, 1e-12));
        assert!(map.to_area(map.from_area(uv)).abs_diff_eq(uv, 1e-12));
    }
    let turned = home.seen_from(Area { turn: FRAC_PI_2, ..Area::default() });
    assert!(turned.to_area(home.from_area(dvec2(0.0, 0.9))).abs_diff_eq(dvec2(0.5, 0.0), 1e-12));
}

#[test]
fn home_holds_a_network_across_the_antimeridian_in_one_piece() {
    let map = MapPlane::new(&on_earth(&[[170.0, -20.0], [-170.0, -20.0], [179.0, -19.0]], &[]));
    let [west, east, between] = [0, 1, 2].map(|node| map.place(node).unwrap().x);
    assert!(map.is_earth && -1.0 < west && west < between && between < east && east < 1.0);
    assert!(
        map.to_area(earth::mercator(Position { x: 190.0, y: -20.0 }).into())
            .abs_diff_eq(map.place(1).unwrap(), 1e-12)
    );
}

#[test]
fn an_area_shows_its_nodes_their_neighbours_and_what_hangs_on_those() {
    let none = [f64::NAN; 2];
    let places = [[0.0, 0.0], [9.0, 0.0], [-9.0, 0.0], none, none, none, none];
    let network = network(&places, &[[0, 1], [1, 2], [1, 3], [3, 4], [2, 5]]);
    let result = finished(&network, &readable(0.6), Area { zoom: 4.0, ..Area::default() }).current();
    let shown: Vec<bool> = result.nodes.iter().map(|node| node.at.is_some()).collect();
    assert_eq!(shown, [true, true, false, true, true, false, true]);
    assert_eq!(result.nodes[1].at.unwrap()[0], 1.0);
}

#[test]
fn nodes_keep_their_offsets_when_the_area_moves() {
    let mut layout = finished(&uniform(30, 0.08, 3), &readable(0.6), Area::default());
    let before = points(&layout.current());
    layout.look(Area { centre: [0.01, 0.0], ..Area::default() });
    let moved = layout.current();
    assert!(moved.measures.is_none() && moved.area.centre == [0.01, 0.0]);
    assert!(
        before.iter().zip(points(&moved)).all(|(&old, new)| new.abs_diff_eq(old - dvec2(0.01, 0.0), 0.04))
    );
    layout.finish();
    let drift =
        before.iter().zip(points(&layout.current())).map(|(old, new)| old.distance(new)).sum::<f64>() / 30.0;
    println!("drift {drift}");
    assert!(drift < 0.08 && layout.current().measures.is_some(), "{drift}");
}

#[test]
fn an_uncertain_node_is_free_inside_its_region() {
    let mut network = on_earth(&[[0.0, 0.0], [10.0, 0.0], [10.0, 1.0], [-10.0, 0.0]], &[[0, 1], [0, 2]]);
    let stray = |network: &Network| points(&laid_out(network, &readable(0.05)))[0].length();
    let certain = stray(&network);
    let radii = Values::Numbers(vec![556.6, f64::NAN, -1.0, 0.0]);
    network.node_attributes.0.push(Attribute::new("Radius_km", radii));
    let map = laid_out(&network, &readable(0.6)).map_plane();
    // That is 5° at the equator, or halfway to the next node.
    let reach = map.region(0)[0].x;
    assert!((reach / map.place(1).unwrap().x - 0.5).abs() < 1e-3 && map.region(2).is_empty());
    assert!(stray(&network) > certain + 0.1);
}

#[test]
fn a_damaged_result_fails_validation() {
    let sound = laid_out(&on_earth(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], &[[0, 1]]), &readable(0.6));
    let damages: [fn(&mut Anchored); 7] = [
        |result| result.version = 2,
        |result| result.nodes[2].id = "0".into(),
        |result| result.edges[0].target = "9".into(),
        |result| result.nodes[0].place = Some([0.0, 91.0]),
        |result| result.nodes[0].at = Some([2.0, 0.0]),
        |result| result.settings.readability = 2.0,
        |result| result.area.zoom = 0.0,
    ];
    for damage in damages {
        let mut result = sound.clone();
        damage(&mut result);
        assert!(result.validate().is_err(), "{result:?}");
    }
}
