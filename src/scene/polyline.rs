//! Lines through points in a plane.

use glam::DVec2;

/// An axis-aligned rectangle, by its least and greatest corner.
pub type Bounds = [DVec2; 2];

/// The part of a segment inside a rectangle (Liang and Barsky, 1984). An end inside is returned unchanged.
pub fn clip_segment(from: DVec2, to: DVec2, [low, high]: Bounds) -> Option<[DVec2; 2]> {
    let step = to - from;
    if !step.is_finite() || from.max(to).cmplt(low).any() || from.min(to).cmpgt(high).any() {
        return None;
    }
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in (0..2).filter(|&axis| step[axis] != 0.0) {
        let [a, b] = [low, high].map(|side| (side[axis] - from[axis]) / step[axis]);
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let at = |t: f64| if t == 1.0 { to } else { from + step * t }.clamp(low, high);
    (enter < leave).then(|| [at(enter), at(leave)])
}

/// The pieces of a line that are inside a rectangle.
pub fn clip(line: &[DVec2], bounds: Bounds) -> Vec<Vec<DVec2>> {
    let mut pieces: Vec<Vec<DVec2>> = Vec::new();
    for [from, to] in line.windows(2).filter_map(|pair| clip_segment(pair[0], pair[1], bounds)) {
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&from) => piece.push(to),
            _ => pieces.push(vec![from, to]),
        }
    }
    pieces
}

/// How far a point is from a segment.
pub fn distance_to_segment(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let step = to - from;
    let t = (point - from).dot(step) / step.length_squared().max(f64::MIN_POSITIVE);
    point.distance(from + step * t.clamp(0.0, 1.0))
}

/// Those points of a line that keep it within a tolerance of itself (Douglas and Peucker, 1973).
pub fn simplify(line: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = line.first().copied().into_iter().collect();
    let mut spans = if line.len() > 1 { vec![(0, line.len() - 1)] } else { Vec::new() };
    while let Some((first, last)) = spans.pop() {
        let deviations =
            (first + 1..last).map(|i| (i, distance_to_segment(line[i], line[first], line[last])));
        match deviations.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((split, distance)) if distance > tolerance => spans.extend([(split, last), (first, split)]),
            _ => kept.push(line[last]),
        }
    }
    kept
}
