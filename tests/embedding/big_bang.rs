//! Big-Bang Simulation, against the figures of its paper.

use geodesica::data::{Graph, generators, paths};
use geodesica::embedding::distances::table::DistanceTable;
use geodesica::embedding::measures::directional_error;
use geodesica::embedding::methods::big_bang::{BigBang, BigBangRun};
use geodesica::embedding::methods::classical::classical;
use geodesica::embedding::points::{Points, distance};
use geodesica::embedding::{Method, Settings};
use geodesica::task;
use geodesica::task::Stepper;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{by, dataset, embed, finished, matrix, scattered, worst_error};

const TRACERS: usize = 150;

/// The distances among some of a graph's nodes, which the seed picks.
fn among_tracers(graph: &Graph, seed: u64) -> Vec<Vec<f64>> {
    let mut nodes = Vec::from_iter(0..graph.node_count());
    nodes.shuffle(&mut Pcg64Mcg::seed_from_u64(seed));
    let row = |&node: &usize| {
        let distances = paths::distances_from(graph, node as u32);
        nodes[..TRACERS].iter().map(|&other| distances[other]).collect()
    };
    nodes[..TRACERS].iter().map(row).collect()
}

fn simulate(settings: BigBang, targets: &[Vec<f64>], start: Option<&Points>) -> BigBangRun {
    let table = DistanceTable::from_fn(targets.len(), |a, b| targets[a][b]);
    task::block_on(async |meter| settings.run(&table, start, meter).await)
}

/// The mean over the pairs of `term(drawn, target)`.
fn mean(points: &Points, targets: &[Vec<f64>], term: impl Fn(f64, f64) -> f64) -> f64 {
    let pairs = (0..targets.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.clone().map(|(a, b)| term(points.distance(a, b), targets[a][b])).sum::<f64>() / pairs.count() as f64
}

fn is_distorted(drawn: f64, target: f64) -> f64 {
    f64::from(directional_error(drawn, target).abs() > 0.3)
}

#[test]
fn twenty_points_in_the_plane_come_back_with_no_pair_off_by_a_hundredth() {
    let error = |seed: u32| {
        let points = scattered(20, 2, seed.into());
        let target = |a, b| 16.0 * points.distance(a, b);
        let embedding = embed(&matrix(20, target), &Settings { seed, ..by(Method::BigBang, 2) });
        worst_error(20, |a, b| embedding.scale * embedding.distance(a, b), target)
    };
    let errors: Vec<f64> = (0..300).map(error).collect();
    let (worst, misses) =
        (errors.iter().copied().fold(0.0, f64::max), errors.iter().filter(|&&e| e >= 0.01).count());
    println!("the worst pair of 300 sets is off by {worst:.5}; {misses} sets miss");
    assert_eq!(misses, 0);
}

#[test]
fn few_pairs_of_a_waxman_graph_are_distorted_in_seven_dimensions() {
    for seed in 0..10 {
        let targets = among_tracers(&generators::waxman(600, 4.0, seed).0, seed);
        let embedding = embed(&matrix(TRACERS, |a, b| targets[a][b]), &by(Method::BigBang, 7));
        let values = embedding.coordinates.concat().iter().map(|value| value * embedding.scale).collect();
        let share = mean(&Points { dimensions: 7, values }, &targets, is_distorted);
        let table = DistanceTable::from_fn(TRACERS, |a, b| targets[a][b]);
        let rival =
            mean(&task::block_on(async |meter| classical(&table, 7, 0, meter).await), &targets, is_distorted);
        let (measures, steps) = (embedding.measures.unwrap(), embedding.simulation.unwrap().steps);
        println!(
            "beyond 1.3: {share:.3}, classical MDS {rival:.3}; worst {:.2}; {steps} steps",
            measures.worst_pair_distortion
        );
        assert!(share <= 0.1 && rival > 2.0 * share);
    }
}

#[test]
fn a_warm_restart_costs_under_a_tenth_of_a_cold_run() {
    let settings = BigBang { dimensions: 7, phases: 1, ..BigBang::default() };
    for seed in 0..10 {
        let (graph, mut random) = (generators::waxman(600, 4.0, seed).0, Pcg64Mcg::seed_from_u64(seed));
        let before = simulate(settings, &among_tracers(&graph, seed), None);
        // As in the paper, 15% of the edges change by a tenth.
        let change =
            |length: &f64| length * [0.9, 1.1, 1.0][(random.random::<f64>() / 0.075).min(2.0) as usize];
        let edges = graph.edges().iter().copied().zip(graph.lengths().unwrap().iter().map(change));
        let targets = among_tracers(&Graph::with_lengths(600, edges), seed);
        let [cold, warm] = [None, Some(&before.points)].map(|start| simulate(settings, &targets, start));
        let [cold_error, warm_error] =
            [&cold, &warm].map(|run| mean(&run.points, &targets, |drawn, target| (drawn - target).powi(2)));
        println!(
            "warm {} steps, cold {}; error ratio {:.3}",
            warm.steps,
            cold.steps,
            warm_error / cold_error
        );
        assert!(10 * warm.steps < cold.steps && warm_error < 1.1 * cold_error);
    }
}

#[test]
fn later_phases_mend_the_worst_pair_a_price_stops_contraction_and_friction_hardly_matters() {
    let targets = among_tracers(&generators::waxman(600, 4.0, 1).0, 1);
    let usual = BigBang { dimensions: 4, ..BigBang::default() };
    let worst = [1, 2, 4].map(|phases| {
        let points = simulate(BigBang { phases, ..usual }, &targets, None).points;
        let distortion =
            |a: usize, b: usize| 1.0 + directional_error(points.distance(a, b), targets[a][b]).abs();
        worst_error(TRACERS, distortion, |_, _| 1.0)
    });
    assert!(worst[0] > worst[1] && worst[1] > worst[2], "{worst:?}");
    let contracted = [1.0, 512.0].map(|price| {
        let points = simulate(BigBang { price, ..usual }, &targets, None).points;
        mean(&points, &targets, |drawn, target| f64::from(drawn < 0.95 * target))
    });
    assert!(contracted[0] > 0.2 && contracted[1] < 0.02, "{contracted:?}");
    let errors = [0.003, 0.7, 3.0].map(|friction| {
        let points = simulate(BigBang { friction, ..usual }, &targets, None).points;
        mean(&points, &targets, |drawn, target| directional_error(drawn, target).abs())
    });
    assert!(errors.iter().all(|error| (error / errors[1] - 1.0).abs() < 0.1), "{errors:?}");
}

#[test]
fn a_host_finds_its_place_among_fixed_points() {
    for seed in 0..20 {
        let (fixed, host) = (scattered(15, 3, seed), scattered(1, 3, seed + 100).values);
        let distances: Vec<f64> = fixed.rows().map(|point| distance(point, &host)).collect();
        assert!(distance(&BigBang::default().place(&fixed, &distances), &host) < 0.005);
    }
}

#[test]
fn the_film_runs_from_one_point_through_the_phases_to_the_result() {
    let settings = by(Method::BigBang, 3);
    let mut pipeline = finished(&dataset(&[&generators::tree(2, 4)]), &settings);
    let end = pipeline.current().unwrap();
    assert!(pipeline.has_recording());
    let frames = Vec::from_iter((0..=50).map(|frame| {
        pipeline.configure(&Settings { moment: Some(f64::from(frame) / 50.0), ..settings.clone() }).unwrap();
        pipeline.finish();
        pipeline.current().unwrap()
    }));
    assert!(frames[0].distance(15, 30) < 0.05 * end.distance(15, 30) && frames[50] == end);
    let course: Vec<_> =
        frames.iter().map(|frame| frame.simulation.map(|at| (at.phase, at.steps)).unwrap()).collect();
    assert!(course.is_sorted() && course[0] == (1, 1) && course[50].0 == 4, "{course:?}");
}
