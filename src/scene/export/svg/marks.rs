//! Fills, strokes, arrowheads and dots, in the sizes that `shaders/marks/` gives them.

use std::collections::BTreeMap;

use glam::DVec2;

use super::curves::{FadedPiece, GeodesicCopy, fade};
use super::document::{self, fill, stroke};
use super::path::{PathData, TOLERANCE};
use super::union::Union;
use crate::data::Sorting;
use crate::scene::color::Color;
use crate::scene::marks::{Fill, Marks, Stroke};
use crate::scene::polyline::{Bounds, clip_segment};
use crate::scene::projection::{Projection, ScreenPoint};

/// Up to this many edges, each is an element of its own, for an editor to pick.
const SEPARATE: usize = 3000;
/// More edges are dealt out among this many paths of each style. One path would be smaller yet, but where
/// its translucent lines cross they do not darken, and that is what shows a graph's density.
const LANES: usize = 64;

/// Draws marks as a lens shows them.
#[derive(Clone, Copy)]
pub struct MarkWriter<'a> {
    pub lens: &'a dyn Projection,
    /// What lies outside this part of the lens's screen is left out.
    pub window: Bounds,
    /// As [`crate::scene::navigator::Navigator::mark_scale`].
    pub mark_scale: f64,
    pub opacity: f64,
}

/// How a stroke looks. Those on the far side sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    is_near: bool,
    /// In twentieths of a CSS pixel, so that few looks arise.
    width: u32,
    color: [u8; 4],
}

impl Look {
    fn attributes(self) -> String {
        stroke(Color(self.color), f64::from(self.width) / 20.0)
    }
}

impl MarkWriter<'_> {
    /// The elements of one layer.
    pub fn draw(&self, marks: &Marks) -> String {
        let strokes = if marks.curved { self.geodesics(marks) } else { self.lines(marks) };
        let strokes = document::group(" fill=\"none\"", &strokes);
        self.fills(marks) + &strokes + &self.arrowheads(marks) + &self.dots(marks)
    }

    /// The triangles of each colour as the outline of their union, which shows no seam and takes few bytes.
    fn fills(&self, marks: &Marks) -> String {
        let mut areas: BTreeMap<[u8; 4], Union> = BTreeMap::new();
        for (copy, Fill { corners, color }) in
            (0..self.lens.copies()).flat_map(|copy| marks.fills.iter().map(move |fill| (copy, *fill)))
        {
            let spots = corners.map(|corner| self.course(marks, [corners[0], corner], copy).spot(1.0));
            if spots.iter().all(|spot| spot.fade > 0.5 && spot.at.is_finite()) {
                areas.entry(self.faded(color, 1.0).0).or_default().add(spots, self.window);
            }
        }
        let draw = |(color, union): ([u8; 4], Union)| {
            document::path(&PathData::of_lines(union.rings()), &fill(Color(color)))
        };
        areas.into_iter().map(draw).collect()
    }

    fn course(&self, marks: &Marks, ends: [u32; 2], copy: u32) -> GeodesicCopy<'_> {
        GeodesicCopy { lens: self.lens, ends: ends.map(|end| marks.points[end as usize]), copy }
    }

    fn faded(&self, color: Color, fade: f64) -> Color {
        color.with_opacity(color.opacity() * fade * self.opacity)
    }

    fn look(&self, stroke: &Stroke, size: f64, fade: f64) -> Look {
        let width = (20.0 * f64::from(stroke.width) * (size * self.mark_scale).sqrt()).round() as u32;
        Look { is_near: fade > 0.5, width, color: self.faded(stroke.color, fade).0 }
    }

    fn shows(&self, spot: ScreenPoint, reach: f64) -> bool {
        let [low, high] = self.window;
        fade(spot) > 0.0 && spot.at.cmpge(low - reach).all() && spot.at.cmple(high + reach).all()
    }

    fn geodesics(&self, marks: &Marks) -> String {
        let is_separate = marks.strokes.len() <= SEPARATE;
        let mut paths: BTreeMap<(bool, usize, Look, usize), PathData> = BTreeMap::new();
        for (index, stroke) in marks.strokes.iter().enumerate() {
            let (order, lane) = if is_separate { (index, 0) } else { (0, index % LANES) };
            for copy in 0..self.lens.copies() {
                let course = self.course(marks, stroke.ends, copy);
                for FadedPiece { shares, fade } in course.stretches() {
                    let look = self.look(stroke, course.spot((shares[0] + shares[1]) / 2.0).size, fade);
                    course.trace(
                        shares,
                        self.window,
                        paths.entry((look.is_near, order, look, lane)).or_default(),
                    );
                }
            }
        }
        styled(paths.iter().map(|(key, path)| (key.2.attributes(), document::path(path, ""))))
    }

    /// Joins short pieces into lines again, each with the width of its first piece.
    fn lines(&self, marks: &Marks) -> String {
        let mut lines: Vec<(Look, Vec<DVec2>)> = Vec::new();
        for (copy, stroke) in
            (0..self.lens.copies()).flat_map(|copy| marks.strokes.iter().map(move |s| (copy, s)))
        {
            let course = self.course(marks, stroke.ends, copy);
            for FadedPiece { shares, fade } in course.stretches() {
                let [start, end] = shares.map(|share| course.spot(share));
                let Some([from, to]) = clip_segment(start.at, end.at, self.window) else { continue };
                let look = self.look(stroke, start.size, fade);
                match lines.last_mut() {
                    Some((last, line))
                        if last.color == look.color
                            && line[line.len() - 1].distance(from) < TOLERANCE / 2.0 =>
                    {
                        line.push(to);
                    }
                    _ => lines.push((look, vec![from, to])),
                }
            }
        }
        styled(lines.chunk_by(|a, b| a.0 == b.0).map(|alike| {
            (
                alike[0].0.attributes(),
                document::path(&PathData::of_lines(alike.iter().map(|line| &line.1)), ""),
            )
        }))
    }

    fn arrowheads(&self, marks: &Marks) -> String {
        let mut heads: BTreeMap<[u8; 4], PathData> = BTreeMap::new();
        for (copy, arrow) in
            (0..self.lens.copies()).flat_map(|copy| marks.arrows.iter().map(move |a| (copy, a)))
        {
            let course = self.course(marks, arrow.ends, copy);
            let spot = course.spot(0.66);
            let heading = course.spot(0.68).at - spot.at;
            // At most a third of the edge, which is about 50 times as long as `heading`.
            let full = (3.0 + f64::from(arrow.width)) * (spot.size * self.mark_scale).sqrt();
            let half_length = full.min(8.0 * heading.length());
            if half_length > 0.5 && self.shows(spot, half_length) {
                let ahead = heading.normalize() * half_length;
                let corners = [(1.0, 0.0), (-1.0, 0.7), (-1.0, -0.7), (1.0, 0.0)];
                let head = corners.map(|corner| spot.at + ahead.rotate(corner.into()));
                heads.entry(self.faded(arrow.color, fade(spot)).0).or_default().add_line(&head);
            }
        }
        heads.iter().map(|(&color, path)| document::path(path, &fill(Color(color)))).collect()
    }

    fn dots(&self, marks: &Marks) -> String {
        let mut dots = Vec::new();
        for (copy, dot) in
            (0..self.lens.copies()).flat_map(|copy| marks.dots.iter().map(move |dot| (copy, dot)))
        {
            let spot = self.course(marks, [dot.point; 2], copy).spot(0.0);
            let radius = f64::from(dot.radius) * spot.size * self.mark_scale;
            if radius > 0.0 && self.shows(spot, radius) {
                let rim = (4.0 * (radius - 1.2)).clamp(0.0, 14.0).round() / 10.0;
                let mut attributes = fill(self.faded(dot.fill, fade(spot)));
                if rim > 0.0 {
                    attributes += &stroke(self.faded(dot.rim, fade(spot)), rim);
                }
                dots.push((spot.fade > 0.5, attributes, document::circle(spot.at, radius + rim / 2.0, "")));
            }
        }
        dots.order_by_key(|&(is_near, ..)| is_near);
        styled(dots.into_iter().map(|(_, attributes, circle)| (attributes, circle)))
    }
}

/// Gives elements their attributes: in a group where consecutive ones have the same, else each its own.
fn styled(elements: impl Iterator<Item = (String, String)>) -> String {
    let elements: Vec<(String, String)> = elements.filter(|(_, element)| !element.is_empty()).collect();
    let write = |alike: &[(String, String)]| match alike {
        [(attributes, element)] => element.replacen(' ', &format!("{attributes} "), 1),
        _ => document::group(
            &alike[0].0,
            &alike.iter().map(|(_, element)| element.as_str()).collect::<String>(),
        ),
    };
    elements.chunk_by(|a, b| a.0 == b.0).map(write).collect()
}
