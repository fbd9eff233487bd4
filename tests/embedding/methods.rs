//! What holds for every method.

use geodesica::data::{Dataset, Graph, Weights, generators};
use geodesica::embedding::{Embedding, Method, Pipeline, Settings, Space};
use geodesica::task::{Progress, Stepper};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{assert_well_formed, by, dataset, embed, network};

/// Each method but the two of the default, in a few dimensions if it takes them.
fn all_settings() -> impl Iterator<Item = Settings> {
    Method::ALL.into_iter().skip(2).flat_map(|method| {
        let dimensions = if method.takes_dimensions() { &[1, 2, 8][..] } else { &[2] };
        dimensions.iter().map(move |&dimensions| Settings { landmarks: Some(9), ..by(method, dimensions) })
    })
}

#[test]
fn any_small_graph_with_any_lengths_gives_a_result_that_can_be_stored() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    for case in 0..60 {
        let nodes = if case % 10 == 0 { 30 + case / 10 } else { random.random_range(1..14) };
        let edges: Vec<_> = (0..random.random_range(0..3 * nodes))
            .map(|_| [0; 2].map(|_| random.random_range(0..nodes)))
            .collect();
        let unit = [1.0, 1e-120, 1e120, 1.0, 3e-5, 7e4, 1.0][case as usize % 7];
        let lengths: Vec<f64> = edges
            .iter()
            .map(|_| unit * [1.0, 2.5, 0.0, 1e-7, 1e4][random.random_range(0..=case as usize % 5)])
            .collect();
        let graph = Dataset::Network(network(nodes as usize, &edges, &lengths));
        for settings in all_settings() {
            println!("{case}: {:?} in {}", settings.method, settings.dimensions);
            let embedding = embed(&graph, &Settings { weights: Some(Weights::Length), ..settings.clone() });
            assert_eq!(embedding.dimensions(), settings.dimensions as usize);
            assert!(embedding.quality.distortion < 0.95, "{:?}", embedding.quality);
            // A number that is not finite would not come back.
            let stored: Embedding =
                serde_json::from_str(&serde_json::to_string(&embedding).unwrap()).unwrap();
            assert_eq!(stored, embedding);
        }
    }
}

#[test]
fn components_lie_apart_at_one_scale() {
    let path = |nodes: u32| Graph::new(nodes as usize, (1..nodes).map(|node| [node - 1, node]));
    let graph = dataset(&[&path(12), &path(5), &path(2), &path(1)]);
    let owner = |node: usize| [12, 17, 19].partition_point(|&end| end <= node);
    for settings in all_settings().filter(|all| all.method != Some(Method::Projection) && all.dimensions > 1)
    {
        let embedding = embed(&graph, &settings);
        for (a, b) in (0..20).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let drawn = embedding.scale * embedding.distance(a, b);
            let is_right =
                if owner(a) == owner(b) { (drawn / (a - b) as f64 - 1.0).abs() < 0.1 } else { drawn > 0.9 };
            assert!(is_right, "{settings:?}: {a} and {b} are {drawn} apart");
        }
    }
}

#[test]
fn a_result_does_not_depend_on_what_was_asked_before() {
    let graph = dataset(&[&generators::tree(3, 4), &generators::periodic_grid(4, 5)]);
    let mut pipeline = Pipeline::new(&graph).unwrap();
    let sliders = [9, 40].map(|neighbours| Settings { neighbours, ..by(Method::Lgs, 2) });
    for settings in all_settings().chain(sliders).chain([Settings::default()]) {
        pipeline.configure(&Settings { seed: 1, ..settings.clone() }).unwrap();
        pipeline.step();
        pipeline.configure(&settings).unwrap();
        let mut before = 0.0;
        while let Progress::Working(share) = pipeline.step() {
            assert!((std::mem::replace(&mut before, share)..=1.0).contains(&share));
            pipeline.current().inspect(assert_well_formed);
        }
        assert!(pipeline.current() == Some(embed(&graph, &settings)), "{settings:?}");
    }
}

#[test]
fn a_refusal_names_a_method_that_is_accepted() {
    let mut pipeline = Pipeline::new(&dataset(&[&generators::tree(2, 15)])).unwrap();
    let mut refusals = 0;
    for (method, space) in Method::ALL.into_iter().flat_map(|method| Space::ALL.map(|space| (method, space)))
    {
        let mut settings = Settings { geometry: Some(space), ..by(method, 2) };
        // The space is looked at before the size.
        for _ in 0..2 {
            let Err(refusal) = pipeline.configure(&settings) else { break };
            let named = |other: &Method| refusal.cause.contains(&format!("choose the method {other}"));
            settings.method = Some(Method::ALL.into_iter().find(named).unwrap());
            refusals += 1;
        }
        pipeline.configure(&settings).unwrap();
    }
    assert!(refusals >= 28);
    pipeline.configure(&Settings { dimensions: 10, ..Settings::default() }).unwrap();
    assert_eq!(pipeline.method(), Method::Landmark);
}
