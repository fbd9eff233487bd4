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
const MAX_SEPARATE_EDGES: usize = 3000;
/// More edges are dealt out among this many paths of each style. One path would be smaller yet, but where
/// its translucent lines cross they do not darken, and that is what shows a graph's density.
const PATHS_PER_STYLE: usize = 64;

/// Draws marks as a projection shows them.
#[derive(Clone, Copy)]
pub struct MarkWriter<'a> {
    pub projection: &'a dyn Projection,
    /// What lies outside this part of the projection's screen is left out.
    pub window: Bounds,
    /// As [`crate::scene::navigator::Navigator::mark_scale`].
    pub mark_scale: f64,
    pub opacity: f64,
}

/// How a stroke looks. Those on the far side sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StrokeStyle {
    is_near: bool,
    /// In twentieths of a CSS pixel, so that few looks arise.
    width: u32,
    color: [u8; 4],
}

impl StrokeStyle {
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
            (0..self.projection.copies()).flat_map(|copy| marks.fills.iter().map(move |fill| (copy, *fill)))
        {
            let screen_points =
                corners.map(|corner| self.geodesic(marks, [corners[0], corner], copy).screen_point(1.0));
            if screen_points.iter().all(|screen| screen.fade > 0.5 && screen.at.is_finite()) {
                areas.entry(self.faded(color, 1.0).0).or_default().add(screen_points, self.window);
            }
        }
        let draw = |(color, union): ([u8; 4], Union)| {
            document::path(&PathData::of_lines(union.rings()), &fill(Color(color)))
        };
        areas.into_iter().map(draw).collect()
    }

    fn geodesic(&self, marks: &Marks, ends: [u32; 2], copy: u32) -> GeodesicCopy<'_> {
        GeodesicCopy { projection: self.projection, ends: ends.map(|end| marks.points[end as usize]), copy }
    }

    fn faded(&self, color: Color, fade: f64) -> Color {
        color.with_opacity(color.opacity() * fade * self.opacity)
    }

    fn style(&self, stroke: &Stroke, size: f64, fade: f64) -> StrokeStyle {
        let width = (20.0 * f64::from(stroke.width) * (size * self.mark_scale).sqrt()).round() as u32;
        StrokeStyle { is_near: fade > 0.5, width, color: self.faded(stroke.color, fade).0 }
    }

    fn shows(&self, screen: ScreenPoint, reach: f64) -> bool {
        let [low, high] = self.window;
        fade(screen) > 0.0 && screen.at.cmpge(low - reach).all() && screen.at.cmple(high + reach).all()
    }

    fn geodesics(&self, marks: &Marks) -> String {
        let is_separate = marks.strokes.len() <= MAX_SEPARATE_EDGES;
        let mut paths: BTreeMap<(bool, usize, StrokeStyle, usize), PathData> = BTreeMap::new();
        for (index, stroke) in marks.strokes.iter().enumerate() {
            let (order, lane) = if is_separate { (index, 0) } else { (0, index % PATHS_PER_STYLE) };
            for copy in 0..self.projection.copies() {
                let geodesic = self.geodesic(marks, stroke.ends, copy);
                for FadedPiece { interval, fade } in geodesic.visible_pieces() {
                    let style = self.style(
                        stroke,
                        geodesic.screen_point((interval[0] + interval[1]) / 2.0).size,
                        fade,
                    );
                    geodesic.trace(
                        interval,
                        self.window,
                        paths.entry((style.is_near, order, style, lane)).or_default(),
                    );
                }
            }
        }
        styled(paths.iter().map(|(key, path)| (key.2.attributes(), document::path(path, ""))))
    }

    /// Joins short pieces into lines again, each with the width of its first piece.
    fn lines(&self, marks: &Marks) -> String {
        let mut lines: Vec<(StrokeStyle, Vec<DVec2>)> = Vec::new();
        for (copy, stroke) in
            (0..self.projection.copies()).flat_map(|copy| marks.strokes.iter().map(move |s| (copy, s)))
        {
            let geodesic = self.geodesic(marks, stroke.ends, copy);
            for FadedPiece { interval, fade } in geodesic.visible_pieces() {
                let [start, end] = interval.map(|t| geodesic.screen_point(t));
                let Some([from, to]) = clip_segment(start.at, end.at, self.window) else { continue };
                let style = self.style(stroke, start.size, fade);
                match lines.last_mut() {
                    Some((last, line))
                        if last.color == style.color
                            && line[line.len() - 1].distance(from) < TOLERANCE / 2.0 =>
                    {
                        line.push(to);
                    }
                    _ => lines.push((style, vec![from, to])),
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
            (0..self.projection.copies()).flat_map(|copy| marks.arrows.iter().map(move |a| (copy, a)))
        {
            let geodesic = self.geodesic(marks, arrow.ends, copy);
            let screen = geodesic.screen_point(0.66);
            let heading = geodesic.screen_point(0.68).at - screen.at;
            // At most a third of the edge, which is about 50 times as long as `heading`.
            let full = (3.0 + f64::from(arrow.width)) * (screen.size * self.mark_scale).sqrt();
            let half_length = full.min(8.0 * heading.length());
            if half_length > 0.5 && self.shows(screen, half_length) {
                let ahead = heading.normalize() * half_length;
                let corners = [(1.0, 0.0), (-1.0, 0.7), (-1.0, -0.7), (1.0, 0.0)];
                let head = corners.map(|corner| screen.at + ahead.rotate(corner.into()));
                heads.entry(self.faded(arrow.color, fade(screen)).0).or_default().add_line(&head);
            }
        }
        heads.iter().map(|(&color, path)| document::path(path, &fill(Color(color)))).collect()
    }

    fn dots(&self, marks: &Marks) -> String {
        let mut dots = Vec::new();
        for (copy, dot) in
            (0..self.projection.copies()).flat_map(|copy| marks.dots.iter().map(move |dot| (copy, dot)))
        {
            let screen = self.geodesic(marks, [dot.point; 2], copy).screen_point(0.0);
            let radius = f64::from(dot.radius) * screen.size * self.mark_scale;
            if radius > 0.0 && self.shows(screen, radius) {
                let rim = (4.0 * (radius - 1.2)).clamp(0.0, 14.0).round() / 10.0;
                let mut attributes = fill(self.faded(dot.fill, fade(screen)));
                if rim > 0.0 {
                    attributes += &stroke(self.faded(dot.rim, fade(screen)), rim);
                }
                dots.push((
                    screen.fade > 0.5,
                    attributes,
                    document::circle(screen.at, radius + rim / 2.0, ""),
                ));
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
