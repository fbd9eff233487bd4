//! The rectilinear drawing against exhaustive search, and what it says when there is none.

use geodesica::anchored::Settings;
use geodesica::anchored::rectilinear::{Obstacle, RectilinearOutcome, solve};
use geodesica::data::generators::rectilinear;
use glam::{DVec2, dvec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::search::{exists, is_drawing};
use crate::support::*;

/// A connected graph in squares that do not overlap, on a grid of `unit`. It is grown tightly, edge by edge,
/// so that most edges could be drawn alone and the answer turns on how they meet.
fn instance(nodes: usize, side: i32, unit: f64, seed: u64) -> (Vec<DVec2>, Vec<[u32; 2]>) {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (mut places, mut edges, mut used) = (vec![DVec2::ZERO], Vec::new(), Vec::new());
    let is_careless = seed.is_multiple_of(8);
    for _ in 0..40 * nodes {
        let from =
            random.random_range(places.len().saturating_sub(1 + seed as usize % 3 * nodes / 2)..places.len());
        let (direction, along) = (random.random_range(0..4), random.random_range(side..=3 * side));
        let across = random.random_range(1 - side..side + i32::from(is_careless));
        let heading = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y][direction];
        let place = places[from] + heading.rotate(dvec2(along.into(), across.into()));
        let to = places.iter().position(|&other| (other - place).abs().max_element() < side.into());
        let is_free = is_careless || !used.contains(&(from, direction));
        let closes = |to: usize| {
            (places[to] - places[from]).perp_dot(heading).abs() < side.into()
                && !used.contains(&(to, direction ^ 2))
                && !edges
                    .iter()
                    .any(|ends: &[u32; 2]| ends.contains(&(from as u32)) && ends.contains(&(to as u32)))
        };
        if is_free && places.len() < nodes && to.is_none_or(|to| closes(to) && seed.is_multiple_of(2)) {
            let to = to.unwrap_or(places.len());
            places.extend((to == places.len()).then_some(place));
            edges.push([from as u32, to as u32]);
            used.extend([(from, direction), (to, direction ^ 2)]);
        }
    }
    (places.into_iter().map(|place| place * unit).collect(), edges)
}

/// Squares crowded in a tall, narrow box, so that long upright edges must pass short level ones.
fn crowded(nodes: usize, side: i32, unit: f64, seed: u64) -> (Vec<DVec2>, Vec<[u32; 2]>) {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (mut places, mut edges, mut used) = (Vec::<DVec2>::new(), Vec::new(), Vec::new());
    let is_near = |offset: f64| offset.abs() < side.into();
    let width = side * (2 + seed as i32 % 3) / 2;
    while places.len() < nodes {
        let height = side * nodes as i32 * 3 / 2;
        let first = dvec2(random.random_range(0..=width).into(), random.random_range(0..=height).into());
        let second = first + dvec2(side.into(), 0.0) * if 2.0 * first.x < width.into() { 1.0 } else { -1.0 };
        for place in [first, second].into_iter().take(random.random_range(1..=2)) {
            if places.len() < nodes
                && !places.iter().any(|&other| is_near((other - place).abs().max_element()))
            {
                places.push(place);
            }
        }
    }
    for _ in 0..3 * nodes {
        let [a, b] = [(); 2].map(|()| random.random_range(0..nodes));
        let offset = places[b] - places[a];
        let direction = (is_near(offset.x), offset[usize::from(is_near(offset.x))] > 0.0);
        let ends = [(a, direction), (b, (direction.0, !direction.1))];
        if is_near(offset.x) != is_near(offset.y) && !ends.iter().any(|end| used.contains(end)) {
            edges.push([a as u32, b as u32]);
            used.extend(ends);
        }
    }
    (places.into_iter().map(|place| place * unit).collect(), edges)
}

#[test]
fn the_answer_equals_exhaustive_search() {
    let (mut drawn, mut crossing, mut other) = (0, 0, 0);
    for seed in 0..9000 {
        let (places, edges) =
            [instance, crowded][usize::from(seed >= 3000)](4 + seed as usize % 4, 2, 3.0, seed);
        match solve(&places, &edges, 6.0).0 {
            RectilinearOutcome::Drawn(points) => {
                assert!(is_drawing(&places, &edges, 6.0, &points), "seed {seed}");
                // Where three lines share one narrow strip, the grid must be finer.
                let finer: Vec<DVec2> = places.iter().map(|&place| 2.0 * place).collect();
                assert!(exists(&places, &edges, 6.0) || exists(&finer, &edges, 12.0), "seed {seed}");
                drawn += 1;
            }
            RectilinearOutcome::Impossible(obstacle, needed) => {
                assert!(needed.iter().all(|edge| edges.contains(edge)));
                assert!(!exists(&places, &needed, 6.0), "seed {seed}");
                for spared in 0..needed.len() {
                    let rest = [&needed[..spared], &needed[spared + 1..]].concat();
                    let RectilinearOutcome::Drawn(points) = solve(&places, &rest, 6.0).0 else {
                        panic!("seed {seed}")
                    };
                    assert!(is_drawing(&places, &rest, 6.0, &points), "seed {seed}");
                }
                *(if obstacle == Obstacle::Crossing { &mut crossing } else { &mut other }) += 1;
            }
            RectilinearOutcome::Undecided => panic!("seed {seed}"),
        }
    }
    println!("{drawn} drawn, {crossing} with a crossing, {other} otherwise impossible");
    assert!(drawn > 1000 && crossing > 100 && other > 200);
}

#[test]
fn no_choice_is_ever_taken_back() {
    let (mut decisions, mut backtracks, mut drawn) = (0, 0, 0);
    for seed in 0..4000 {
        let (places, all) =
            [instance, crowded][usize::from(seed >= 1000)](8 + seed as usize % 31, 20, 1.0, seed);
        // Edges are dropped until there is a drawing, which is then a tight one.
        let mut edges = all;
        loop {
            let (answer, effort) = solve(&places, &edges, 20.0);
            (decisions, backtracks) = (decisions + effort.decisions, backtracks + effort.backtracks);
            match answer {
                RectilinearOutcome::Drawn(points) => {
                    break assert!(is_drawing(&places, &edges, 20.0, &points), "seed {seed}");
                }
                RectilinearOutcome::Impossible(_, needed) => edges.retain(|edge| *edge != needed[0]),
                RectilinearOutcome::Undecided => panic!("seed {seed}"),
            }
        }
        drawn += 1;
    }
    println!("{drawn} drawings took {decisions} decisions and {backtracks} backtracks");
    assert!(decisions > 0 && backtracks == 0);
}

fn exact(square: Option<f64>) -> Settings {
    Settings { rectilinear: true, square, ..Settings::default() }
}

#[test]
fn generated_examples_are_solved() {
    for (nodes, seed) in [(2, 0), (12, 1), (60, 2), (60, 3), (500, 4), (20_000, 5)] {
        let (graph, places) = rectilinear(nodes, seed);
        let network = network(&places.iter().map(DVec2::to_array).collect::<Vec<_>>(), graph.edges());
        let result = laid_out(&network, &exact(None));
        let (found, map) = (result.rectilinear.as_ref().unwrap(), result.map_plane());
        assert!(found.solved && places.len() == nodes as usize, "{}", found.reason);
        let drawn: Vec<DVec2> = points(&result).into_iter().map(|uv| map.from_area(uv)).collect();
        assert!(nodes > 500 || is_drawing(&places, graph.edges(), found.square, &drawn));
        assert!(map.square(0).len() == 4 && result.measures.unwrap().crossings == 0);
    }
}

#[test]
fn a_network_without_a_drawing_is_told_why_and_gets_the_springs() {
    let cross = [[0.0, 5.0], [10.0, 5.0], [5.0, 0.0], [5.0, 10.0], [10.0, 10.0], [15.0, 10.0]];
    let row = [[0.0, 0.0], [5.0, 0.9], [10.0, 1.8]];
    let cases = [
        (network(&[[0.0, 0.0], [f64::NAN; 2]], &[[0, 1]]), "there is none for 1.", 1, 0),
        (
            network(&[[0.0, 0.0], [0.5, 0.0]], &[[0, 1]]),
            "0 and 1 overlap: their side can be at most 0.5",
            2,
            0,
        ),
        (network(&row, &[[0, 1]]), "connected", 1, 0),
        (network(&[[0.0, 0.0], [1.0, 1.0]], &[[0, 1]]), "No horizontal or vertical edge", 2, 1),
        (network(&[[0.0, 0.0], [2.0, 0.0], [4.0, 0.0]], &[[0, 1], [0, 2]]), "same direction", 3, 2),
        (network(&row, &[[0, 1], [1, 2]]), "no line meets", 3, 2),
        (network(&cross, &[[4, 5], [0, 1], [1, 4], [4, 3], [3, 2]]), "among 0, 1, 2 and 3 cross", 4, 2),
    ];
    for (network, reason, nodes, edges) in cases {
        let result = laid_out(&network, &exact(Some(1.0)));
        assert_eq!(result.nodes, laid_out(&network, &Settings::default()).nodes);
        let found = result.rectilinear.unwrap();
        assert!(!found.solved && found.reason.contains(reason), "{found:?}");
        assert_eq!((found.nodes.len(), found.edges.len()), (nodes, edges), "{found:?}");
    }
}
