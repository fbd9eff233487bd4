//! SVG's elements as text. They use plain attributes and no style sheet, which every editor reads.

use std::fmt::{self, Display, Formatter};

use glam::DVec2;

use super::path::PathData;
use crate::scene::color::Color;

/// A number to two decimals, without trailing zeros.
pub struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", (self.0 * 100.0).round() / 100.0 + 0.0)
    }
}

/// A whole file. Its font is Helvetica or a face of the same widths, which [`super::text::width`] knows.
pub fn file(size: DVec2, content: &str) -> String {
    let (width, height) = (Short(size.x), Short(size.y));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{content}</svg>\n"
    )
}

/// Content under common attributes; nothing if there is none.
pub fn group(attributes: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<g{attributes}>\n{content}</g>\n") }
}

/// A group that an editor lists by its name.
pub fn layer(name: &str, content: &str) -> String {
    group(&format!(" id=\"{name}\""), content)
}

/// Content whose origin is at a position of the page.
pub fn moved(to: DVec2, content: &str) -> String {
    group(&format!(" transform=\"translate({} {})\"", Short(to.x), Short(to.y)), content)
}

/// A path; nothing if it is empty.
pub fn path(path: &PathData, attributes: &str) -> String {
    if path.data().is_empty() {
        String::new()
    } else {
        format!("<path{attributes} d=\"{}\"/>\n", path.data())
    }
}

/// A circle round a position whose y is upward, as in a [`PathData`].
pub fn circle(centre: DVec2, radius: f64, attributes: &str) -> String {
    let [x, y] = [centre.x, -centre.y].map(|value| Short((value * 10.0).round() / 10.0));
    format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\"{attributes}/>\n", Short(radius))
}

/// A rectangle from its top left corner, in the page's axes.
pub fn rectangle(corner: DVec2, size: DVec2, attributes: &str) -> String {
    let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(Short);
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"{attributes}/>\n")
}

/// A gradient of a `kind` (`linear` or `radial`), from colours as `#rrggbb` at offsets from 0 to 1.
pub fn gradient(
    kind: &str,
    id: &str,
    attributes: &str,
    stops: impl Iterator<Item = (f64, String)>,
) -> String {
    let stop = |(offset, color)| format!("<stop offset=\"{offset:.3}\" stop-color=\"{color}\"/>");
    let stops: String = stops.map(stop).collect();
    format!("<defs><{kind}Gradient id=\"{id}\"{attributes}>{stops}</{kind}Gradient></defs>\n")
}

/// The attributes that fill a shape.
pub fn fill(color: Color) -> String {
    paint("fill", color)
}

/// The attributes that draw a shape's edge.
pub fn stroke(color: Color, width: f64) -> String {
    format!("{} stroke-width=\"{}\"", paint("stroke", color), Short(width))
}

fn paint(part: &str, color: Color) -> String {
    match color.opacity() {
        1.0 => format!(" {part}=\"{}\"", color.hex()),
        opacity => format!(" {part}=\"{}\" {part}-opacity=\"{opacity:.3}\"", color.hex()),
    }
}
