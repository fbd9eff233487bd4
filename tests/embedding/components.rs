//! Graphs that are not connected.

use geodesica::data::Graph;
use geodesica::data::generators::{self, Solid};
use geodesica::embedding::{Embedding, Settings, Space};

use crate::support::{assert_well_formed, dataset, finished};

/// The layouts in all four spaces, each checked to keep its components about half an edge apart or more.
fn packed(parts: &[&Graph]) -> [Embedding; 4] {
    let pipeline = finished(&dataset(parts), &Settings::default());
    assert!(pipeline.warnings()[0].cause.contains(&format!("{} components", parts.len())));
    let owners: Vec<usize> =
        parts.iter().enumerate().flat_map(|(part, graph)| vec![part; graph.node_count()]).collect();
    Space::ALL.map(|space| {
        let embedding = pipeline.candidate(space).unwrap();
        assert_well_formed(&embedding);
        let pairs = (0..owners.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let gaps = pairs.filter(|&(a, b)| owners[a] != owners[b]).map(|(a, b)| embedding.distance(a, b));
        let gap = embedding.scale * gaps.fold(f64::MAX, f64::min);
        assert!(gap > 0.45, "{space:?}: components are {gap} apart");
        embedding
    })
}

#[test]
fn many_components_are_packed_apart_at_one_scale() {
    let [lone, pair, path, star] =
        [(1, 0), (1, 1), (1, 12), (6, 1)].map(|(arity, depth)| generators::tree(arity, depth));
    let tree = generators::tree(2, 4);
    let parts = [vec![&lone; 40], vec![&pair; 25], vec![&path, &star, &tree, &tree]].concat();
    for embedding in packed(&parts) {
        for &[a, b] in &embedding.edges[..25 + 12] {
            let length = embedding.scale * embedding.distance(a as usize, b as usize);
            assert!((length - 1.0).abs() < 0.08, "{:?}: an edge is {length} long", embedding.geometry);
        }
    }
}

#[test]
fn small_components_go_into_the_holes_of_one_that_wraps() {
    let (lone, pair) = (generators::tree(1, 0), generators::tree(1, 1));
    let [flat, _, sphere, _] = packed(&[&lone, &generators::polyhedron(Solid::Cube, 8), &pair, &pair]);
    assert!(sphere.quality.distortion < 0.4 * flat.quality.distortion);
    let [flat, _, _, torus] = packed(&[&generators::periodic_grid(8, 8), &lone, &lone]);
    assert!(torus.quality.distortion < 0.5 * flat.quality.distortion);
}

#[test]
fn components_that_each_want_the_whole_space_get_a_larger_one() {
    let (cube, grid) = (generators::polyhedron(Solid::Cube, 3), generators::periodic_grid(6, 6));
    for embeddings in [packed(&[&cube; 5]), packed(&[&grid; 2]), packed(&[&generators::tree(12, 1); 30])] {
        assert!(
            embeddings.iter().all(|embedding| embedding.quality.stress < 1.03 * embeddings[0].quality.stress)
        );
    }
}

#[test]
fn small_components_lie_between_the_branches_of_a_hyperbolic_one_and_not_in_one_speck() {
    let (pair, tree) = (generators::tree(1, 1), generators::tree(2, 5));
    // A long tail puts any ring round the tree far out.
    let last = tree.node_count() as u32 - 1;
    let tail = (last..last + 12).map(|node| [node, node + 1]);
    let main = Graph::new(tree.node_count() + 12, tree.edges().iter().copied().chain(tail));
    let [_, disk, ..] = packed(&[vec![&main], vec![&pair; 12]].concat());
    let (large, small) = disk.coordinates.split_at(main.node_count());
    let farthest = |points: &[Vec<f64>]| points.iter().map(|point| point[0]).fold(0.0, f64::max);
    assert!(farthest(small) < farthest(large));
    let in_disk = |point: &Vec<f64>| (point[0] / 2.0).tanh() * glam::DVec2::from_angle(point[1]);
    let spread = small.iter().map(|point| in_disk(point).distance(in_disk(&small[0]))).fold(0.0, f64::max);
    assert!(spread > 0.5, "they span {spread} of the disk's radius");
}
