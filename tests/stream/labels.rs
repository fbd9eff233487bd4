//! Labels inside their layers.

use geodesica::stream::labels::{LayerLabel, place};
use geodesica::stream::{StreamBaseline, StreamOrder};

use crate::support::*;

#[test]
fn labels_stay_inside_their_layers() {
    let (mut placed, aspect) = (0, 4.0);
    for (seed, times) in (0..60).zip([2, 5, 15, 60, 400].into_iter().cycle()) {
        let found = stream(&random(6, times, seed), StreamOrder::TwoOpt, StreamBaseline::OneNorm);
        let step = 200.0 / (times - 1) as f64;
        let xs: Vec<f64> = (0..times).map(|time| time as f64 * step).collect();
        let height_at = |line: &[f64], x: f64| {
            let left = ((x / step) as usize).min(times - 2);
            line[left] + (line[left + 1] - line[left]) * (x / step - left as f64)
        };
        let mut low = found.baseline.clone();
        for layer in &found.layers {
            let high: Vec<f64> = low.iter().zip(&layer.values).map(|(low, value)| low + value).collect();
            if let Some(LayerLabel { centre: [x, y], height }) = place(&xs, &low, &high, aspect, [1.0, 12.0])
            {
                let (left, right) = (x - aspect * height / 2.0, x + aspect * height / 2.0);
                assert!((1.0..=12.0).contains(&height) && left >= -1e-9 && right <= 200.0 + 1e-9);
                for x in xs.iter().copied().filter(|x| (left..right).contains(x)).chain([left, right]) {
                    assert!(height_at(&low, x) <= y - height / 2.0 + 1e-9, "seed {seed}");
                    assert!(height_at(&high, x) >= y + height / 2.0 - 1e-9, "seed {seed}");
                }
                placed += 1;
            }
            low = high;
        }
    }
    assert!(placed > 250, "{placed}");
}

#[test]
fn a_label_is_nearly_as_large_as_fits() {
    // In this triangle, a box twice as wide as high fits up to a height of 5.
    let label = place(&[0.0, 10.0, 20.0], &[0.0; 3], &[0.0, 10.0, 0.0], 2.0, [1.0, 30.0]).unwrap();
    assert!((4.4..=5.0).contains(&label.height) && (label.centre[0] - 10.0).abs() < 0.1, "{label:?}");
    let level = place(&[0.0, 100.0], &[0.0; 2], &[50.0; 2], 2.0, [1.0, 10.0]);
    assert_eq!(level, Some(LayerLabel { centre: [50.0, 25.0], height: 10.0 }));
}

#[test]
fn there_is_no_label_without_room() {
    assert_eq!(place(&[], &[], &[], 2.0, [1.0, 2.0]), None);
    assert_eq!(place(&[0.0], &[0.0], &[9.0], 2.0, [1.0, 2.0]), None);
    assert_eq!(place(&[0.0, 1.0], &[0.0; 2], &[9.0; 2], 2.0, [1.0, 2.0]), None);
    assert_eq!(place(&[0.0, 9.0], &[0.0; 2], &[0.0; 2], 2.0, [0.0, 2.0]), None);
    assert_eq!(place(&[0.0, 9.0], &[0.0; 2], &[9.0; 2], f64::INFINITY, [0.0, f64::INFINITY]), None);
}
