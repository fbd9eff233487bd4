//! The drawing operations of xdot in a graph's `_background`, where GMap keeps its countries and borders.

use std::f64::consts::TAU;

use crate::data::{Outline, Position};
use crate::error::Warning;
use crate::formats::limits;
use crate::formats::warnings::{WarningLog, quote};

/// How many straight segments approximate one cubic curve. An ellipse has four times as many.
const CURVE_SEGMENTS: usize = 8;
/// Graphviz's default pen and fill.
const BLACK: [u8; 4] = [0, 0, 0, 255];
const LIGHT_GREY: [u8; 4] = [211, 211, 211, 255];

/// The shapes, up to the first operation that is broken. Texts and images are left out.
pub fn outlines(text: &str, line: usize, log: &mut WarningLog) -> Vec<Outline> {
    let mut parser = XdotParser {
        rest: text.trim_start(),
        pen: Some(BLACK),
        fill: Some(LIGHT_GREY),
        points: 0,
        outlines: vec![],
    };
    while !parser.rest.is_empty() {
        let start = parser.rest;
        if parser.operation().is_none() {
            let cause =
                format!("left out the xdot background from {} on, which cannot be read", quote(start));
            log.add(Warning::at(line, cause));
            break;
        }
        parser.rest = parser.rest.trim_start();
    }
    parser.outlines
}

struct XdotParser<'a> {
    rest: &'a str,
    pen: Option<[u8; 4]>,
    fill: Option<[u8; 4]>,
    /// The number of points in all outlines, which is limited.
    points: usize,
    outlines: Vec<Outline>,
}

impl<'a> XdotParser<'a> {
    fn operation(&mut self) -> Option<()> {
        let operation = self.word();
        let mut points = match operation {
            "P" | "p" | "L" => self.points()?,
            "B" | "b" => flattened(&self.points()?),
            "E" | "e" => ellipse(self.point()?, self.point()?),
            "c" => return self.text().map(|text| self.pen = color(text)),
            "C" => return self.text().map(|text| self.fill = color(text)),
            "S" => return self.text().map(drop),
            "t" => return self.number().map(drop),
            "F" => return self.number().and_then(|_| self.text()).map(drop),
            "T" | "I" => return self.point().and(self.point()).and_then(|_| self.text()).map(drop),
            _ => return None,
        };
        let is_closed = !matches!(operation, "L" | "B");
        points.dedup();
        if is_closed && points.first() == points.last() {
            points.pop();
        }
        self.points += points.len();
        limits::NODES.check(self.points).ok()?;
        if points.len() >= 2 + usize::from(is_closed) {
            let fill = self.fill.filter(|_| matches!(operation, "P" | "b" | "E"));
            self.outlines.push(Outline { points, is_closed, fill, stroke: self.pen });
        }
        Some(())
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let word;
        (word, self.rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        word
    }

    /// Reads a number that is small enough for sums of a few to stay finite.
    fn number(&mut self) -> Option<f64> {
        self.word().parse().ok().filter(|number: &f64| number.abs() < 1e150)
    }

    fn point(&mut self) -> Option<Position> {
        Some(Position { x: self.number()?, y: self.number()? })
    }

    /// Reads a count, then that many points.
    fn points(&mut self) -> Option<Vec<Position>> {
        (0..self.word().parse::<usize>().ok()?).map(|_| self.point()).collect()
    }

    /// Reads a count, a dash, then that many bytes.
    fn text(&mut self) -> Option<&'a str> {
        let (length, text) = (self.word().parse().ok()?, self.rest.trim_start().strip_prefix('-')?);
        text.split_at_checked(length).inspect(|(_, rest)| self.rest = rest).map(|(text, _)| text)
    }
}

/// `#rrggbb` or `#rrggbbaa`, in which Graphviz writes all colours. Most names, and gradients, become grey.
fn color(text: &str) -> Option<[u8; 4]> {
    let hex = text.strip_prefix('#').and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let color = match (hex, text) {
        (Some(rgb), _) if text.len() == 7 => (rgb << 8 | 0xff).to_be_bytes(),
        (Some(rgba), _) if text.len() == 9 => rgba.to_be_bytes(),
        (_, "none" | "transparent") => [0; 4],
        (_, "black") => BLACK,
        (_, "white") => [255; 4],
        _ => LIGHT_GREY,
    };
    (color[3] > 0).then_some(color)
}

/// Points along cubic Bézier curves, each of which starts where the last one ends.
fn flattened(controls: &[Position]) -> Vec<Position> {
    let along = |curve: &[Position], step: usize| {
        let t = step as f64 / CURVE_SEGMENTS as f64;
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        let mix = |part: fn(&Position) -> f64| curve.iter().zip(weights).map(|(at, w)| w * part(at)).sum();
        Position { x: mix(|at| at.x), y: mix(|at| at.y) }
    };
    controls
        .windows(4)
        .step_by(3)
        .flat_map(|curve| (0..=CURVE_SEGMENTS).map(move |step| along(curve, step)))
        .collect()
}

fn ellipse(centre: Position, radii: Position) -> Vec<Position> {
    let angles =
        (0..4 * CURVE_SEGMENTS).map(|step| libm::sincos(TAU * step as f64 / (4 * CURVE_SEGMENTS) as f64));
    angles.map(|(sin, cos)| Position { x: centre.x + radii.x * cos, y: centre.y + radii.y * sin }).collect()
}
