//! Previews, caching and settings, as the app uses them.

use geodesica::data::{Dataset, generators};
use geodesica::embedding::{Embedding, Pipeline, Quality, Settings, Space};
use geodesica::task::{Progress, Stepper};

use crate::support::{assert_well_formed, dataset, embed, finished, in_space};

fn tree() -> Dataset {
    dataset(&[&generators::tree(3, 3), &generators::tree(1, 2)])
}

#[test]
fn a_space_chosen_after_auto_is_ready_at_once_and_the_same_as_when_asked_for() {
    let mut pipeline = finished(&tree(), &Settings::default());
    for space in Space::ALL {
        pipeline.configure(&in_space(space)).unwrap();
        assert_eq!(pipeline.step(), Progress::Done);
        assert_eq!(pipeline.current().unwrap(), embed(&tree(), &in_space(space)));
    }
}

#[test]
fn work_that_was_dropped_or_refused_leaves_no_trace() {
    let wanted = embed(&tree(), &Settings::default());
    for steps in [1, 4, 12, 30] {
        let mut pipeline = Pipeline::new(&tree()).unwrap();
        for settings in [
            Settings { extent: Some(5.0), polish: true, ..in_space(Space::Hyperbolic) },
            in_space(Space::Toroidal),
        ] {
            pipeline.configure(&settings).unwrap();
            (0..steps).for_each(|_| _ = pipeline.step());
        }
        pipeline.configure(&Settings::default()).unwrap();
        for extent in [f64::NAN, -1.0, 7.0] {
            assert!(
                pipeline.configure(&Settings { extent: Some(extent), ..in_space(Space::Spherical) }).is_err()
            );
        }
        pipeline.finish();
        assert_eq!(pipeline.current().unwrap(), wanted);
    }
}

#[test]
fn an_extent_sets_the_curvature() {
    let mut pipeline = Pipeline::new(&dataset(&[&generators::tree(3, 3)])).unwrap();
    for (space, extent) in [
        (Space::Hyperbolic, 0.1),
        (Space::Hyperbolic, 4.0),
        (Space::Hyperbolic, 30.0),
        (Space::Spherical, 2.0),
    ] {
        pipeline.configure(&Settings { extent: Some(extent), ..in_space(space) }).unwrap();
        pipeline.finish();
        let embedding = pipeline.current().unwrap();
        assert_well_formed(&embedding);
        assert_eq!(embedding.extent, Some(extent));
        // The tree's diameter is 6.
        assert!(
            (embedding.scale * extent / 6.0 - 1.0).abs() < 0.1,
            "{space:?} at {extent}: {}",
            embedding.scale
        );
    }
}

#[test]
fn previews_settle_in_one_space_while_progress_rises() {
    let mut pipeline =
        Pipeline::new(&dataset(&[&generators::polyhedron(generators::Solid::Cube, 30)])).unwrap();
    let (mut previews, mut reached) = (Vec::<Embedding>::new(), 0.0);
    while let Progress::Working(share) = pipeline.step() {
        assert!((reached..=1.0).contains(&share));
        reached = share;
        previews.extend(pipeline.current().filter(|preview| previews.last() != Some(preview)));
    }
    let result = pipeline.current().unwrap();
    assert!(previews.len() >= 20 && reached > 0.9);
    for preview in &previews {
        assert_well_formed(preview);
        assert_eq!((preview.geometry, preview.quality), (result.geometry, Quality::default()));
    }
    for pair in previews.windows(2) {
        let moves = pair[0]
            .coordinates
            .concat()
            .into_iter()
            .zip(pair[1].coordinates.concat())
            .map(|(a, b)| (a - b).abs());
        assert!(moves.sum::<f64>() < 0.1 * 3.0 * result.nodes.len() as f64);
    }
    assert_eq!(previews[previews.len() - 1].coordinates, result.coordinates);
}
