//! A streamgraph: smooth layers with their names inside, over an axis of time.

use glam::{DVec2, FloatExt};

use crate::numeric::format::{round_step, rounded};
use crate::scene::color::{Color, Theme};
use crate::scene::diagram::{CameraLimits, Painter, clock, hue};
use crate::stream::{Streamgraph, labels};

/// In pixels: under the layers for the axis, and beside them for the scale and the buttons.
const AXIS: f64 = 24.0;
const SIDES: [f64; 2] = [8.0, 44.0];
/// All layers together have about this many points.
const POINTS: usize = 40_000;

#[derive(Clone, Copy)]
pub struct StreamDrawing<'a> {
    pub stream: &'a Streamgraph,
    /// A number for each layer that does not depend on the order, for its colour.
    pub hues: &'a [usize],
    /// The index of the one layer to show, on a flat baseline.
    pub alone: Option<usize>,
    /// Small print for the top right corner. A legend would cover the axis.
    pub note: Option<&'a str>,
}

/// The part of the time that is shown, and where.
pub struct TimeAxis {
    times: [f64; 2],
    pixels: [f64; 2],
}

impl TimeAxis {
    fn pixel(&self, time: f64) -> f64 {
        self.pixels[0].lerp(self.pixels[1], (time - self.times[0]) / (self.times[1] - self.times[0]))
    }

    fn time(&self, pixel: f64) -> f64 {
        self.times[0].lerp(self.times[1], (pixel - self.pixels[0]) / (self.pixels[1] - self.pixels[0]))
    }

    /// The index of the time that is shown nearest to a pixel.
    pub fn nearest(&self, times: &[f64], pixel: f64) -> usize {
        let time = self.time(pixel);
        let after = times.partition_point(|&other| other < time).min(times.len() - 1);
        after - usize::from(after > 0 && time - times[after - 1] < times[after] - time)
    }
}

/// Monotone cubic interpolation, which never overshoots the values (Steffen, 1990).
fn smooth(times: &[f64], values: &[f64], time: f64) -> f64 {
    if times.len() == 1 {
        return values[0];
    }
    let start = times.partition_point(|&other| other <= time).clamp(1, times.len() - 1) - 1;
    let slope = |at: usize| (values[at + 1] - values[at]) / (times[at + 1] - times[at]);
    let tangent = |at: usize| {
        let (before, after) = (slope(at.saturating_sub(1)), slope(at.min(times.len() - 2)));
        (before.signum() + after.signum()) * before.abs().min(after.abs()).min((before + after).abs() / 4.0)
    };
    let length = times[start + 1] - times[start];
    let t = ((time - times[start]) / length).clamp(0.0, 1.0);
    let bend = (1.0 - t) * tangent(start) - t * tangent(start + 1);
    values[start].lerp(values[start + 1], t * t * (3.0 - 2.0 * t)) + length * t * (1.0 - t) * bend
}

/// A layer's colour, by its number among the hues.
pub fn layer_color(theme: Theme, index: usize) -> Color {
    hue(theme, index).mix(theme.palette().land, 0.22)
}

impl StreamDrawing<'_> {
    /// Draws the streamgraph, and gives its time axis.
    pub fn draw(self, painter: &mut Painter) -> TimeAxis {
        let Streamgraph { times, baseline, layers, .. } = self.stream;
        let [low, high] = painter.frame;
        let pixels = [low.x + SIDES[0], high.x - SIDES[1]];
        let (origin, unit) =
            (DVec2::X * pixels[0].midpoint(pixels[1]), DVec2::X * (pixels[1] - pixels[0]) / 2.0);
        let zooms = [1.0, (times.len() as f64 / 3.0).max(1.0)];
        let camera = painter.limit_camera(CameraLimits {
            origin,
            unit,
            zooms,
            follows_pointer: true,
            ..CameraLimits::default()
        });
        let (middle, half) =
            (times[0].midpoint(times[times.len() - 1]), (times[times.len() - 1] - times[0]) / 2.0);
        let half = if half > 0.0 { half } else { 0.5 };
        let axis = TimeAxis {
            times: [-1.0, 1.0].map(|side| middle + half * (camera.centre[0] + side / camera.zoom)),
            pixels,
        };

        let shown = self.alone.map_or(0..layers.len(), |layer| layer..layer + 1);
        let count = ((pixels[1] - pixels[0]) as usize / 2).min(POINTS / shown.len()).max(24);
        let xs: Vec<f64> =
            (0..=count).map(|at| pixels[0].lerp(pixels[1], at as f64 / count as f64)).collect();
        let mut edge = if self.alone.is_some() { vec![0.0; times.len()] } else { baseline.clone() };
        let mut edges: Vec<Vec<f64>> = vec![xs.iter().map(|&x| smooth(times, &edge, axis.time(x))).collect()];
        for layer in &layers[shown.clone()] {
            edge.iter_mut().zip(&layer.values).for_each(|(edge, value)| *edge += value);
            let below = xs.iter().zip(&edges[edges.len() - 1]);
            edges.push(below.map(|(&x, &below)| smooth(times, &edge, axis.time(x)).max(below)).collect());
        }
        let [least, most] =
            edges.iter().flatten().fold([f64::MAX, f64::MIN], |[a, b], &y| [a.min(y), b.max(y)]);
        let (floor, top) = (high.y - AXIS - 8.0, low.y + 34.0);
        let scale = Some((floor - top) / (most - least)).filter(|scale| scale.is_finite()).unwrap_or(0.0);
        // Upward from the floor, in pixels.
        edges.iter_mut().flatten().for_each(|y| *y = (*y - least) * scale);

        self.axes(painter, &axis, scale);
        if let Some(note) = self.note {
            let corner = DVec2::new(pixels[1], low.y + 14.0);
            painter.label(note, (corner, 0.0), &[DVec2::NEG_X], 11.0, painter.palette.ink);
        }
        let has_marks = layers[shown.clone()].iter().any(|layer| painter.is_marked(&layer.name));
        for (layer, sides) in shown.zip(edges.array_windows::<2>()) {
            let name = &layers[layer].name;
            let line = |side: usize| {
                xs.iter().zip(&sides[side]).map(|(&x, y)| DVec2::new(x, floor - y)).collect::<Vec<_>>()
            };
            let (below, above) = (line(0), line(1));
            let thickest = (0..xs.len())
                .max_by(|&a, &b| (below[a].y - above[a].y).total_cmp(&(below[b].y - above[b].y)));
            let at = thickest.unwrap_or(0).clamp(1, count - 1);
            let focus = DVec2::X * (axis.time(xs[at]) - middle) / half;
            let item = painter.item(name, below[at].midpoint(above[at]), Some(focus));
            let fading = if has_marks && !painter.is_marked(name) { 0.5 } else { 0.0 };
            let color =
                layer_color(painter.diagram.theme, self.hues[layer]).mix(painter.palette.background, fading);
            painter.band([&below, &above], color).named("layer", name).of(item);
            let text = Painter::shortened(name);
            if let Some(label) = labels::place(
                &xs,
                &sides[0],
                &sides[1],
                Painter::width(&text, 1.0) / 1.15 + 0.3,
                [10.0, 26.0],
            ) {
                let [red, green, blue, _] = color.0.map(f64::from);
                let ink =
                    if 0.3 * red + 0.59 * green + 0.11 * blue > 135.0 { [16, 20, 28, 255] } else { [255; 4] };
                painter.text(
                    &text,
                    DVec2::new(label.centre[0], floor - label.centre[1]),
                    label.height / 1.15,
                    Color(ink),
                );
            }
        }
        if let Some(pointer) = painter.diagram.viewport.pointer {
            let x = axis.pixel(times[axis.nearest(times, pointer)]).clamp(pixels[0], pixels[1]);
            painter.line(
                &[DVec2::new(x, top - 6.0), DVec2::new(x, high.y - AXIS)],
                painter.palette.ink.with_opacity(0.6),
                1.0,
            );
        }
        axis
    }

    /// The times along the foot, and a bar that says how thick a round value is.
    fn axes(&self, painter: &mut Painter, axis: &TimeAxis, scale: f64) {
        let ([low, high], line) = (painter.frame, painter.palette.line);
        for (time, name) in
            clock::ticks(axis.times, (axis.pixels[1] - axis.pixels[0]) / 80.0, self.stream.are_dates)
        {
            let foot = DVec2::new(axis.pixel(time), high.y - AXIS);
            painter.line(&[foot.with_y(low.y + 28.0), foot], line.with_opacity(0.16), 1.0);
            // The buttons stand just beyond the axis.
            let last = axis.pixels[1] + 4.0 - Painter::width(&name, 11.0) / 2.0;
            painter.label(&name, (foot.with_x(foot.x.min(last)), 2.0), &[DVec2::Y], 11.0, line);
        }
        if scale > 0.0 {
            // Half a probe is nothing, so counts get a whole one if the bar has room for it.
            let are_counts = || {
                self.stream.layers.iter().flat_map(|layer| &layer.values).all(|value| value.fract() == 0.0)
            };
            let least = if (14.0..=40.0).contains(&scale) && are_counts() { 1.0 } else { 14.0 / scale };
            let (value, corner) = (round_step(least), DVec2::new(axis.pixels[0], low.y + 6.0));
            let (foot, serif) = (corner + DVec2::Y * value * scale, DVec2::X * 5.0);
            painter.line(&[corner + serif, corner, foot, foot + serif], line, 1.2);
            let text = format!("{} {}", rounded(value, 3), self.stream.quantity);
            painter.label(text.trim(), (corner.midpoint(foot), 7.0), &[DVec2::X], 11.0, line);
        }
    }
}
