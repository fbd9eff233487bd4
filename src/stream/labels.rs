//! Finds room for a label inside a layer, with a sliding window.

use std::collections::VecDeque;

/// A label's box is tried at no fewer places than this, however few the samples.
const MIN_POSITIONS: usize = 200;
/// The factor by which the height shrinks after each try.
const SHRINK: f64 = 0.9;
const MAX_TRIES: usize = 100;

/// A box that lies wholly inside its layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerLabel {
    /// The centre, in the units of the samples.
    pub centre: [f64; 2],
    /// The width is this times the aspect.
    pub height: f64,
}

/// The roomiest place for the largest box between two boundaries that are straight between ascending `xs`.
///
/// `aspect` is the box's width over its height, and `heights` are its minimum and maximum height.
pub fn place(xs: &[f64], low: &[f64], high: &[f64], aspect: f64, heights: [f64; 2]) -> Option<LayerLabel> {
    let [min_height, max_height] = heights;
    let count = xs.len().min(low.len()).min(high.len());
    let thickest = low.iter().zip(high).fold(0.0, |max: f64, (low, high)| max.max(high - low));
    let mut height = max_height.min(thickest);
    if !(count > 1 && aspect > 0.0 && height > 0.0 && height >= min_height) {
        return None;
    }
    let [xs, low, high] = [xs, low, high].map(|samples| refined(&samples[..count]));
    for _ in 0..MAX_TRIES {
        let found = roomiest(&xs, &low, &high, aspect * height).filter(|&(_, room)| room >= height);
        if found.is_some() || height <= min_height {
            return found.map(|(centre, _)| LayerLabel { centre, height });
        }
        height = min_height.max(SHRINK * height);
    }
    None
}

/// The same line, with more samples on it if it has few.
fn refined(samples: &[f64]) -> Vec<f64> {
    let pieces = MIN_POSITIONS.div_ceil(samples.len() - 1);
    let mut refined = Vec::with_capacity(pieces * samples.len());
    for pair in samples.windows(2) {
        refined
            .extend((0..pieces).map(|piece| pair[0] + (pair[1] - pair[0]) * (piece as f64 / pieces as f64)));
    }
    refined.extend(samples.last());
    refined
}

/// The centre and height of the tallest gap that is at least `width` wide. Of equal ones, the most central.
fn roomiest(xs: &[f64], low: &[f64], high: &[f64], width: f64) -> Option<([f64; 2], f64)> {
    let middle = xs[0].midpoint(xs[xs.len() - 1]);
    let (mut floor, mut ceiling) = (SlidingMax::default(), SlidingMax::default());
    let (mut best, mut start): (Option<([f64; 2], f64)>, usize) = (None, 0);
    for end in 0..xs.len() {
        floor.push(end, low[end]);
        ceiling.push(end, -high[end]);
        while start < end && xs[end] - xs[start + 1] >= width {
            start += 1;
        }
        if xs[end] - xs[start] >= width {
            let (bottom, top) = (floor.since(start), -ceiling.since(start));
            let (x, room) = (xs[start].midpoint(xs[end]), top - bottom);
            let is_better = |(centre, max): ([f64; 2], f64)| {
                room > max || room == max && (x - middle).abs() < (centre[0] - middle).abs()
            };
            if best.is_none_or(is_better) {
                best = Some(([x, bottom.midpoint(top)], room));
            }
        }
    }
    best
}

/// The greatest value in a window that only moves forward.
#[derive(Default)]
struct SlidingMax(VecDeque<(usize, f64)>);

impl SlidingMax {
    fn push(&mut self, index: usize, value: f64) {
        while self.0.back().is_some_and(|last| last.1 <= value) {
            self.0.pop_back();
        }
        self.0.push_back((index, value));
    }

    fn since(&mut self, start: usize) -> f64 {
        while self.0[0].0 < start {
            self.0.pop_front();
        }
        self.0[0].1
    }
}
