//! Shapes as coloured triangles. Their edges fade out over one pixel, so that no multisampling is needed.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::{DASH, DiagramShape, ShapeGeometry};
use crate::scene::color::Color;

/// A corner of a triangle.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// The position, in CSS pixels.
    pub at: Vec2,
    pub color: Color,
}

/// Triangles, from the back to the front.
pub struct TriangleMesh {
    pub corners: Vec<Vertex>,
    /// Three indices into the vertices for each triangle.
    pub indices: Vec<u32>,
    /// The size of the canvas's pixel, in CSS pixels.
    pixel: f32,
    /// The least and greatest corner of what the canvas shows.
    window: [Vec2; 2],
}

/// A point on the side of a ribbon, and the direction out of the ribbon there.
type Side = (Vec2, Vec2);

/// A normal at each point, longer at a bend so that the line keeps its width.
fn normals(points: &[Vec2]) -> impl Iterator<Item = Vec2> {
    let normal = |a: usize, b: usize| (points[b] - points[a]).normalize_or_zero().perp();
    (0..points.len()).map(move |index| {
        let (before, after) =
            (normal(index.saturating_sub(1), index), normal(index, (index + 1).min(points.len() - 1)));
        let middle = (before + after).normalize_or(before);
        middle / middle.dot(before).max(middle.dot(after)).max(0.6)
    })
}

impl TriangleMesh {
    /// For a canvas that shows a `window` of the viewport, with `ratio` of its pixels to a CSS pixel.
    pub fn new(shapes: &[DiagramShape], window: [Vec2; 2], ratio: f32) -> Self {
        let mut mesh = Self { corners: Vec::new(), indices: Vec::new(), pixel: ratio.recip(), window };
        for &DiagramShape { color, ref form, .. } in shapes {
            match *form {
                ShapeGeometry::Line(ref points, width, false) => mesh.line(points, width, color),
                ShapeGeometry::Line(ref points, width, true) => mesh.dashes(points, width, color),
                ShapeGeometry::Band([ref low, ref high]) => mesh.band(low, high, color),
                ShapeGeometry::Disc(centre, radius) => mesh.disc(centre, radius, color),
                ShapeGeometry::Area(ref rings) => mesh.area(rings, color),
            }
        }
        mesh
    }

    /// Joins each run of `across` corners since the `first` to the next run.
    fn join(&mut self, first: usize, across: usize) {
        for run in (first..self.corners.len().saturating_sub(across)).step_by(across) {
            for [a, b] in (run..run + across - 1).map(|corner| [corner as u32, (corner + across) as u32]) {
                self.indices.extend([a, a + 1, b, b, a + 1, b + 1]);
            }
        }
    }

    /// A line that is thinner than a pixel is paler instead.
    fn ribbon(&mut self, sides: &mut dyn Iterator<Item = [Side; 2]>, color: Color) {
        let (first, half, clear) = (self.corners.len(), self.pixel / 2.0, color.with_opacity(0.0));
        for [(a, out_a), (b, out_b)] in sides {
            let coverage = ((a - b).dot(out_a - out_b).abs() / 2.0 / self.pixel).min(1.0);
            let [a, b] =
                if coverage < 1.0 { [out_a, out_b].map(|out| a.midpoint(b) + out * half) } else { [a, b] };
            let inside = color.with_opacity(color.opacity() * f64::from(coverage));
            let across = [
                (a + out_a * half, clear),
                (a - out_a * half, inside),
                (b - out_b * half, inside),
                (b + out_b * half, clear),
            ];
            self.corners.extend(across.map(|(at, color)| Vertex { at, color }));
        }
        self.join(first, 4);
    }

    fn line(&mut self, points: &[Vec2], width: f32, color: Color) {
        let sides = |(&at, normal): (&Vec2, Vec2)| [normal, -normal].map(|out| (at + out * width / 2.0, out));
        self.ribbon(&mut points.iter().zip(normals(points)).map(sides), color);
    }

    fn dashes(&mut self, points: &[Vec2], width: f32, color: Color) {
        let (period, [low, high]) = (DASH[0] + DASH[1], self.window);
        let mut gone = 0.0;
        for &[a, b] in points.array_windows() {
            let length = a.distance(b);
            if a.max(b).cmpge(low).all() && a.min(b).cmple(high).all() {
                let starts =
                    (0..1000).map(|dash| dash as f32 * period - gone).take_while(|&start| start < length);
                for start in starts.filter(|start| start + DASH[0] > 0.0) {
                    let ends =
                        [start, start + DASH[0]].map(|along| a.lerp(b, (along / length).clamp(0.0, 1.0)));
                    self.line(&ends, width, color);
                }
            }
            gone = (gone + length) % period;
        }
    }

    fn band(&mut self, low: &[Vec2], high: &[Vec2], color: Color) {
        let pairs = || low.iter().zip(normals(low)).zip(high.iter().zip(normals(high)));
        let sense = pairs().map(|((&a, normal), (&b, _))| (a - b).dot(normal)).sum::<f32>().signum();
        self.ribbon(
            &mut pairs().map(|((&a, out_a), (&b, out_b))| [(a, out_a * sense), (b, -out_b * sense)]),
            color,
        );
    }

    fn disc(&mut self, centre: Vec2, radius: f32, color: Color) {
        if (centre + radius).cmplt(self.window[0] - 1.0).any()
            || (centre - radius).cmpgt(self.window[1] + 1.0).any()
        {
            return;
        }
        let (first, pieces) =
            (self.corners.len(), (7.0 * (radius / self.pixel).sqrt()).clamp(6.0, 256.0).ceil());
        let rings = [
            (0.0, color),
            ((radius - self.pixel / 2.0).max(0.0), color),
            (radius + self.pixel / 2.0, color.with_opacity(0.0)),
        ];
        for piece in 0..=pieces as u32 {
            let direction = Vec2::from_angle(TAU * piece as f32 / pieces);
            self.corners
                .extend(rings.map(|(radius, color)| Vertex { at: centre + direction * radius, color }));
        }
        self.join(first, 3);
    }

    /// A strip for each row of pixels, since rings that have been clipped fold back on themselves.
    fn area(&mut self, rings: &[Vec<Vec2>], color: Color) {
        let (top, rows) = (self.window[0].y, ((self.window[1].y - self.window[0].y) / self.pixel).ceil());
        let row_of = |y: f32| ((y - top) / self.pixel - 0.5).ceil().clamp(0.0, rows) as usize;
        let mut crossings: Vec<Vec<f32>> = vec![Vec::new(); rows as usize];
        for (a, b) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))) {
            let spanned = row_of(a.y.min(b.y))..row_of(a.y.max(b.y));
            for (xs, row) in crossings[spanned.clone()].iter_mut().zip(spanned) {
                xs.push(a.x + (top + (row as f32 + 0.5) * self.pixel - a.y) / (b.y - a.y) * (b.x - a.x));
            }
        }
        for (row, xs) in crossings.iter_mut().enumerate() {
            xs.sort_unstable_by(f32::total_cmp);
            let ys = [row, row + 1].map(|row| top + row as f32 * self.pixel);
            for span in xs.as_chunks::<2>().0 {
                let first = self.corners.len();
                self.corners
                    .extend(span.iter().flat_map(|&x| ys.map(|y| Vertex { at: Vec2::new(x, y), color })));
                self.join(first, 2);
            }
        }
    }
}
