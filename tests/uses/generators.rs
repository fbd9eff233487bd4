//! Each model has the properties that define it.

use geodesica::data::Graph;
use geodesica::data::generators::{barabasi_albert, poisson, popularity_similarity, tree_of_size, waxman};

use crate::common::geodesica;

fn degrees(graph: &Graph) -> Vec<f64> {
    (0..graph.node_count() as u32).map(|node| graph.neighbours(node).len() as f64).collect()
}

fn share(values: &[f64], keep: impl Fn(f64) -> bool) -> f64 {
    values.iter().filter(|&&value| keep(value)).count() as f64 / values.len() as f64
}

fn is_connected(graph: &Graph) -> bool {
    graph.components().iter().all(|&component| component == 0)
}

#[test]
fn waxman_joins_near_points_and_spreads_its_weights_over_three_decades() {
    let (graph, points) = waxman(3000, 4.0, 1);
    assert!(is_connected(&graph) && graph.edges().len() == 6000);
    let apart = |a: u32, b: u32| points[a as usize].distance(points[b as usize]);
    let mean = graph.edges().iter().map(|&[a, b]| apart(a, b)).sum::<f64>() / 6000.0;
    let chance = |distance: f64| (-distance / (0.15 * 2_f64.sqrt())).exp();
    let pairs = (0..600).flat_map(|a| (0..a).map(move |b| apart(a, b)));
    let expected = pairs.clone().map(|d| d * chance(d)).sum::<f64>() / pairs.map(chance).sum::<f64>();
    assert!((mean / expected - 1.0).abs() < 0.06, "{mean} against {expected}");

    let lengths = graph.lengths().unwrap();
    assert!(lengths.iter().all(|length| length.fract() == 0.0 && (1.0..=1000.0).contains(length)));
    for bound in [9.5_f64, 99.5] {
        assert!((share(lengths, |length| length < bound) - bound.log10() / 3.0).abs() < 0.02);
    }
}

#[test]
fn preferential_attachment_gives_its_known_tail() {
    let graph = barabasi_albert(20_000, 4.0, 1);
    assert!(is_connected(&graph));
    // With m links for each node, the fraction with a degree of k or more is m(m + 1) / k(k + 1).
    for k in [3.0, 5.0, 10.0] {
        let found = share(&degrees(&graph), |degree| degree >= k);
        assert!((found * k * (k + 1.0) / 6.0 - 1.0).abs() < 0.08, "{k}: {found}");
    }
}

#[test]
fn poisson_degrees_follow_their_law() {
    let (degrees, mut expected) = (degrees(&poisson(20_000, 4.0, 1)), (-4_f64).exp());
    for k in (0..10).map(f64::from) {
        assert!((share(&degrees, |degree| degree == k) - expected).abs() < 0.01, "{k}");
        expected *= 4.0 / (k + 1.0);
    }
}

#[test]
fn a_tree_is_filled_level_by_level() {
    assert_eq!(degrees(&tree_of_size(3, 9)), [3.0, 4.0, 3.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]);
}

#[test]
fn popularity_makes_hubs_and_cold_makes_triangles() {
    let closed = |graph: &Graph| {
        let has_triangle =
            |&&[a, b]: &&[u32; 2]| graph.neighbours(b).iter().any(|c| graph.neighbours(a).contains(c));
        graph.edges().iter().filter(has_triangle).count()
    };
    let hub = |graph: &Graph| degrees(graph).into_iter().fold(0.0, f64::max);
    let [cold, hot, even] = [(2.1, 0.0), (2.1, 0.9), (4.0, 0.0)]
        .map(|(exponent, temperature)| popularity_similarity(1500, 5.0, exponent, temperature, 1));
    assert!(is_connected(&hot) && cold.edges().len().abs_diff(3750) < 10);
    assert!(closed(&cold) > closed(&hot) + 500, "{} against {}", closed(&cold), closed(&hot));
    assert!(hub(&cold) > 4.0 * hub(&even));
}

#[test]
fn the_command_repeats_itself_for_a_seed_and_refuses_what_a_model_cannot_do() {
    let run = |words: &str| geodesica(["generate"].into_iter().chain(words.split(' ')));
    for model in ["waxman", "barabasi-albert", "poisson", "popularity-similarity"] {
        let [first, again, other] =
            [1, 1, 2].map(|seed| run(&format!("{model} --nodes 50 --seed {seed}")).stdout);
        assert!(first.starts_with(b"source,target") && first == again && first != other, "{model}");
        assert_eq!(run(&format!("{model} --nodes 2 --degree 100")).stdout.split(|&b| b == b'\n').count(), 3);
    }
    for (words, cause) in [
        ("tree --nodes 9 --degree 3", "no degree"),
        ("tree --nodes 9 --arity 0", "arity is 0"),
        ("poisson --nodes 0", "number of nodes is 0"),
        ("waxman --nodes 9 --degree NaN", "degree is NaN"),
        ("popularity-similarity --nodes 9 --temperature 1", "from 0 to 0.99"),
    ] {
        let output = run(words);
        assert_eq!(output.status.code(), Some(2), "{words}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{words}");
    }
}
