//! Path data in few bytes: rounded, relative, and with no needless separator.

use std::fmt::Write;

use glam::{DVec2, I64Vec2};

use crate::scene::polyline;

/// How far, in CSS pixels, a written line may stray from the true one.
pub const TOLERANCE: f64 = 0.15;

/// The `d` of a path. Positions are CSS pixels with y upward, as a projection gives them.
#[derive(Clone, Default)]
pub struct PathData {
    data: String,
    /// The current point, in tenths of a pixel so that rounding does not add up along the path.
    current: I64Vec2,
    command: char,
}

impl PathData {
    /// Lines, each simplified as far as the eye allows.
    pub fn of_lines<L: AsRef<[DVec2]>>(lines: impl IntoIterator<Item = L>) -> Self {
        let mut path = Self::default();
        lines.into_iter().for_each(|line| path.add_line(line.as_ref()));
        path
    }

    /// Adds a line, simplified as far as the eye allows. One that ends where it starts is closed.
    pub fn add_line(&mut self, line: &[DVec2]) {
        match polyline::simplify(line, TOLERANCE).as_slice() {
            [] | [_] => {}
            [first, between @ .., last] => {
                self.add('m', &[*first]);
                between.iter().for_each(|&point| self.add('l', &[point]));
                if first == last {
                    self.data.push('z');
                    (self.current, self.command) = (tenths(*first), 'z');
                } else {
                    self.add('l', &[*last]);
                }
            }
        }
    }

    /// Adds a segment from its two ends, or a cubic Bézier curve from its four control points.
    pub fn add_curve(&mut self, controls: &[DVec2]) {
        if self.data.is_empty() || tenths(controls[0]) != self.current {
            self.add('m', &controls[..1]);
        }
        self.add(if controls.len() == 2 { 'l' } else { 'c' }, &controls[1..]);
    }

    pub fn data(&self) -> &str {
        &self.data
    }

    fn add(&mut self, command: char, points: &[DVec2]) {
        // More numbers repeat the last command, but after a move they draw lines.
        let mut needs_space = command == self.command;
        if !needs_space {
            self.data.push(command);
        }
        self.command = if command == 'm' { 'l' } else { command };
        let start = self.current;
        for &point in points {
            self.current = tenths(point);
            for step in (self.current - start).to_array() {
                let separator = if step < 0 {
                    "-"
                } else if needs_space {
                    " "
                } else {
                    ""
                };
                let _ = match (step.abs() / 10, step.abs() % 10) {
                    (whole, 0) => write!(self.data, "{separator}{whole}"),
                    (0, tenth) => write!(self.data, "{separator}.{tenth}"),
                    (whole, tenth) => write!(self.data, "{separator}{whole}.{tenth}"),
                };
                needs_space = true;
            }
        }
    }
}

/// Converts to tenths of a pixel in SVG's axes. The bound is far off any page, and keeps differences from
/// overflowing.
fn tenths(at: DVec2) -> I64Vec2 {
    (at * DVec2::new(10.0, -10.0))
        .round()
        .as_i64vec2()
        .clamp(I64Vec2::splat(-1 << 40), I64Vec2::splat(1 << 40))
}
