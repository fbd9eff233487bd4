//! Level lines against closed forms.

use std::f64::consts::PI;

use geodesica::scene::color::Theme;
use geodesica::scene::contours::{self, SampledFunction};
use geodesica::scene::relief::Relief;
use glam::DVec2;
use rand::{RngExt, SeedableRng};

const SQUARE: [DVec2; 2] = [DVec2::NEG_ONE, DVec2::ONE];

/// Positive for a ring that runs counter-clockwise.
fn area(ring: &[DVec2]) -> f64 {
    ring.windows(2).map(|pair| pair[0].perp_dot(pair[1]) / 2.0).sum()
}

#[test]
fn a_ridge_has_an_outer_ring_and_a_hole() {
    let rings = SampledFunction::new(SQUARE, 0.01, |at| -(at.length() - 0.5).abs()).rings(-0.2);
    let areas: Vec<f64> = rings.iter().map(|ring| area(ring) / PI).collect();
    assert!(
        areas.len() == 2 && (areas[0] - 0.49).abs() < 1e-4 && (areas[1] + 0.09).abs() < 1e-4,
        "{areas:?}"
    );
}

#[test]
fn a_region_that_reaches_the_edge_is_closed_along_it() {
    let slope = SampledFunction::new(SQUARE, 0.125, |at| at.x + at.y);
    let areas = |level: f64| slope.rings(level).iter().map(|ring| area(ring)).collect::<Vec<_>>();
    assert_eq!((areas(-3.0), areas(3.0)), (vec![4.0], vec![]));
    assert!((areas(1.0)[0] - 0.5).abs() < 0.02);
}

#[test]
fn rings_of_noise_wind_once_round_just_the_samples_above_the_level() {
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let values: Vec<f64> = (0..400).map(|_| random.random()).collect();
    let value_at = |at: DVec2| {
        if at.abs().max_element() < 9.5 { values[(at.y * 20.0 + at.x + 200.0) as usize] } else { 0.0 }
    };
    let rings = SampledFunction::new(SQUARE.map(|corner| corner * 10.0), 1.0, value_at).rings(0.5);
    for at in (-9..=9).flat_map(|x| (-9..=9).map(move |y| DVec2::new(x.into(), y.into()))) {
        let turns = rings.iter().flat_map(|ring| ring.windows(2)).map(|p| (p[0] - at).angle_to(p[1] - at));
        assert_eq!((turns.sum::<f64>() / PI / 2.0).round(), f64::from(value_at(at) > 0.5));
    }
}

#[test]
fn the_contours_of_a_bell_and_of_a_pit_are_circles_at_even_heights() {
    for peak in [0.105, -0.105] {
        let vertex = |index: u32| DVec2::new(f64::from(index / 60), f64::from(index % 60)) / 59.0 - 0.5;
        let heights: Vec<f64> =
            (0..3600).map(|i| peak * (-vertex(i).length_squared() / 0.02).exp()).collect();
        let marks = contours::lines(&Relief::new(60, &heights, &heights), Theme::Light);
        // Each ring has one point more than strokes.
        assert_eq!(marks.points.len() - marks.strokes.len(), 10);
        for point in marks.points {
            let level = 10.5 * (-point.length_squared() / 0.02).exp();
            assert!((level - level.round()).abs() < 0.02, "{level}");
        }
    }
}
