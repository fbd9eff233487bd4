//! The measures of a layout, against their definitions.

use geodesica::data::{Attribute, Dataset, Graph, Values, generators, paths};
use geodesica::embedding::{Embedding, Method, Settings, Space};

use crate::common;
use crate::support::{by, dataset, embed, hop_ratios, score, shared_graph};

fn neighbourhood_error(embedding: &Embedding) -> f64 {
    let (graph, count) = (embedding.graph(), embedding.nodes.len());
    let jaccard = |node: usize| {
        let hops = paths::distances_from(&graph, node as u32);
        let mut others: Vec<usize> =
            (0..count).filter(|&other| other != node && hops[other].is_finite()).collect();
        others.sort_by(|&a, &b| embedding.distance(node, a).total_cmp(&embedding.distance(node, b)));
        let near = others.iter().filter(|&&other| hops[other] <= 2.0).count();
        let shared = others[..near].iter().filter(|&&other| hops[other] <= 2.0).count();
        shared as f64 / (2 * near - shared) as f64
    };
    1.0 - (0..count).map(jaccard).sum::<f64>() / count as f64
}

#[test]
fn each_measure_is_what_its_definition_says() {
    let graph = dataset(&[&generators::poisson(150, 7.0, 3), &generators::tree(2, 4)]);
    let curved = Settings { geometry: Some(Space::Hyperbolic), ..by(Method::Tangent, 2) };
    for settings in [by(Method::Smacof, 9), by(Method::Lgs, 2), by(Method::Projection, 2), curved] {
        let embedding = embed(&graph, &settings);
        let (measures, ratios) = (embedding.measures.clone().unwrap(), hop_ratios(&embedding));
        let (stress, distortion, scale) = score(ratios.clone());
        let mut errors: Vec<f64> = ratios.iter().map(|r| (scale * r - 1.0) / (scale * r).min(1.0)).collect();
        errors.sort_by(f64::total_cmp);
        let mean = |term: fn(f64) -> f64| errors.iter().copied().map(term).sum::<f64>() / errors.len() as f64;
        let pairs = [
            (embedding.quality.stress, stress, 1e-5),
            (embedding.quality.distortion, distortion, 1e-4),
            (embedding.scale, scale, 1e-5),
            (measures.neighbourhood_error, neighbourhood_error(&embedding), 2e-3),
            (measures.pair_distortion, 1.0 + mean(f64::abs), 1e-3),
            (measures.worst_pair_distortion, 1.0 + errors[errors.len() - 1].max(-errors[0]), 1e-3),
            (measures.distorted_pairs, mean(|error| f64::from(error.abs() > 0.3)), 2e-3),
            (measures.directional_error[0], errors[errors.len() / 20], 1e-2),
            (measures.directional_error[3], errors[errors.len() * 3 / 4], 1e-2),
        ];
        for (index, (found, expected, tolerance)) in pairs.into_iter().enumerate() {
            assert!(
                (found - expected).abs() <= tolerance * expected.abs().max(1.0),
                "{index}: {found}, {expected}"
            );
        }
    }
}

/// Eq. 3.3, as a mean and at its best scale.
fn cluster_distance(embedding: &Embedding, clusters: &[usize]) -> f64 {
    let count = clusters.iter().max().unwrap() + 1;
    let centre = |cluster: usize, axis: usize| {
        let members = embedding.coordinates.iter().zip(clusters).filter(|member| *member.1 == cluster);
        members.clone().map(|member| member.0[axis]).sum::<f64>() / members.count() as f64
    };
    let ratio = |(a, b): (usize, usize)| {
        let ends = embedding.edges.iter().map(|ends| ends.map(|end| clusters[end as usize]));
        let between = ends.filter(|&ends| ends == [a, b] || ends == [b, a]).count();
        (centre(a, 0) - centre(b, 0)).hypot(centre(a, 1) - centre(b, 1))
            / (1.0 - between as f64 / embedding.edges.len() as f64)
    };
    score((0..count).flat_map(|a| (0..a).map(move |b| (a, b))).map(ratio).collect()).0
}

#[test]
fn a_chain_of_cliques_is_found_to_be_its_clusters() {
    let within = (0..40).flat_map(|a| (a / 8 * 8..a).map(move |b| [a, b]));
    let graph = Graph::new(40, within.chain((1..5).map(|clique| [8 * clique - 1, 8 * clique])));
    let embedding = embed(&dataset(&[&graph]), &by(Method::Smacof, 2));
    let expected = cluster_distance(&embedding, &Vec::from_iter((0..40).map(|node| node / 8)));
    assert!((embedding.measures.unwrap().cluster_distance.unwrap() - expected).abs() < 1e-9);
}

#[test]
fn named_clusters_give_the_reference_distances() {
    for (name, reference) in [("can_96", 0.02), ("dwt_1005", 0.18)] {
        let Some(Dataset::Network(mut network)) = shared_graph(name) else { return };
        let file =
            std::fs::read(common::shared(&format!("data/graphs/clusters/{name}.json")).unwrap()).unwrap();
        let lists: Vec<Vec<u32>> = serde_json::from_slice(&file).unwrap();
        let cluster =
            |id: &String| lists.iter().position(|list| list.contains(&id.parse().unwrap())).unwrap();
        let clusters: Vec<usize> = network.ids.iter().map(cluster).collect();
        let values = Values::Numbers(clusters.iter().map(|&cluster| cluster as f64).collect());
        network.node_attributes.0.push(Attribute::new("cluster", values));
        let embedding =
            embed(&Dataset::Network(network), &Settings { neighbours: 2_000, ..by(Method::Lgs, 2) });
        let found = embedding.measures.as_ref().unwrap().cluster_distance.unwrap();
        println!("{name}: {found:.3}");
        assert!(
            (found - cluster_distance(&embedding, &clusters)).abs() < 1e-9
                && (found - reference).abs() < 0.02
        );
    }
}
