//! The measures of quality, and the layouts' own.

use geodesica::data::generators::{self, Region, Solid};
use geodesica::embedding::quality::StressAccumulator;
use geodesica::embedding::{Method, Settings, Space};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{dataset, embed, finished, hop_ratios, in_space, score};

#[test]
fn a_tally_agrees_with_sorting_however_good_the_fit() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    for spread in [1e-5, 1e-2, 0.3, 3.0] {
        let ratios: Vec<f64> =
            (0..20_000).map(|_| 5.0 * f64::exp(random.random_range(-spread..spread))).collect();
        let mut tally = StressAccumulator::new(0.2);
        tally.add(&vec![1.0; ratios.len()], &ratios, 1.0, |_| true);
        let ((quality, scale), wanted) = (tally.fit(), score(ratios));
        for (found, wanted) in [(quality.stress, wanted.0), (quality.distortion, wanted.1), (scale, wanted.2)]
        {
            assert!((found / wanted - 1.0).abs() < 1e-4, "{found} is not {wanted} at the spread {spread}");
        }
    }
}

#[test]
fn the_reported_quality_and_scale_are_those_of_the_coordinates() {
    // Over 512 nodes, so that groups of blocks meet; and in several components.
    let parts = [&generators::random_geometric(Region::Sphere, 600, 9.0, 3), &generators::tree(2, 2)];
    let pipeline = finished(&dataset(&parts), &Settings::default());
    for embedding in Space::ALL.map(|space| pipeline.candidate(space).unwrap()) {
        let (stress, distortion, scale) = score(hop_ratios(&embedding));
        assert!((embedding.quality.stress - stress).abs() < 1e-8, "{:?}", embedding.geometry);
        assert!((embedding.quality.distortion - distortion).abs() < 1e-5);
        assert!((embedding.scale / scale - 1.0).abs() < 1e-7);
        assert_eq!(embedding.quality_sources, None);
    }
}

#[test]
fn auto_finds_the_space_that_a_graph_came_from() {
    let cases = [
        (generators::tree(3, 4), Space::Hyperbolic),
        (generators::polyhedron(Solid::Cube, 6), Space::Spherical),
        (generators::periodic_grid(5, 14), Space::Toroidal),
        (generators::tree(1, 30), Space::Euclidean),
        (generators::random_geometric(Region::Disc, 350, 14.0, 1), Space::Euclidean),
        (generators::random_geometric(Region::Sphere, 350, 14.0, 1), Space::Spherical),
        (generators::random_geometric(Region::Torus(1.5), 350, 14.0, 1), Space::Toroidal),
    ];
    for (graph, space) in cases {
        let embedding = embed(&dataset(&[&graph]), &Settings::default());
        assert_eq!(embedding.geometry, space, "{:?}", embedding.candidates);
        let flat = embedding.candidates[0].quality.stress;
        assert!(embedding.candidates.iter().all(|candidate| candidate.quality.stress <= 1.01 * flat + 1e-5));
    }
}

#[test]
fn the_sparse_method_comes_near_the_full_one_in_each_geometry() {
    let cases = [
        (generators::random_geometric(Region::Disc, 1100, 12.0, 1), Space::Euclidean),
        (generators::tree(2, 9), Space::Hyperbolic),
        (generators::polyhedron(Solid::Dodecahedron, 40), Space::Spherical),
        (generators::periodic_grid(25, 45), Space::Toroidal),
    ];
    for (graph, space) in cases {
        let [full, sparse] = [Method::Sgd, Method::Sparse]
            .map(|method| embed(&dataset(&[&graph]), &Settings { method: Some(method), ..in_space(space) }));
        let stress = score(hop_ratios(&sparse)).0;
        assert!(stress < 1.15 * full.quality.stress, "{space:?}: {stress} against {:?}", full.quality);
        assert!((sparse.quality.stress / stress - 1.0).abs() < 1e-6);
    }
}

#[test]
fn the_polish_lowers_distortion() {
    let dataset = dataset(&[&generators::random_geometric(Region::HyperbolicDisc(4.0), 90, 12.0, 2)]);
    let [plain, polished] =
        [false, true].map(|polish| finished(&dataset, &Settings { polish, ..Settings::default() }));
    for space in Space::ALL {
        let [before, after] =
            [&plain, &polished].map(|pipeline| pipeline.candidate(space).unwrap().quality.distortion);
        assert!(after < 0.99 * before, "{space:?}: {after} against {before}");
    }
}

#[test]
fn a_flat_layout_is_centred_and_lies_along_its_principal_axis() {
    let path = embed(&dataset(&[&generators::tree(1, 20)]), &in_space(Space::Euclidean));
    assert!(path.coordinates.iter().map(|point| point[0]).sum::<f64>().abs() < 1e-9);
    assert!(path.coordinates.iter().all(|point| point[1].abs() < 1.0));
    assert!((path.coordinates[0][0].abs() - 10.0).abs() < 0.1);
}
