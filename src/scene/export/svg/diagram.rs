//! A diagram's shapes as SVG.

use glam::{DVec2, Vec2};

use super::document::{self, Short, fill, stroke};
use super::path::PathData;
use super::{page, text};
use crate::scene::diagram::{DASH, Diagram, DiagramShape, ShapeGeometry, Text};
use crate::scene::legend::Legend;

/// A diagram as an SVG file, with the legends in a strip below it.
pub fn diagram_svg(diagram: &Diagram, legends: &[Legend]) -> String {
    let halo =
        stroke(diagram.theme.palette().land.with_opacity(0.85), 3.0) + " fill=\"none\" aria-hidden=\"true\"";
    let shapes: String = diagram.shapes.iter().map(shape).collect();
    let halos = diagram.texts.iter().filter(|own| own.has_halo).map(|own| text_element(own, &halo));
    let texts: String =
        halos.chain(diagram.texts.iter().map(|own| text_element(own, &fill(own.color)))).collect();
    let viewport = diagram.viewport.size.max(DVec2::splat(16.0)).min(DVec2::splat(1e5));
    let content = [
        format!(
            "<defs><clipPath id=\"window\">{}</clipPath></defs>\n",
            document::rectangle(DVec2::ZERO, viewport, "")
        ),
        document::group(" id=\"shapes\" clip-path=\"url(#window)\" stroke-linecap=\"butt\"", &shapes),
        document::group(" id=\"labels\" text-anchor=\"middle\"", &texts),
    ];
    page(viewport, &content.concat(), legends, diagram.theme)
}

fn shape(&DiagramShape { color, ref form, .. }: &DiagramShape) -> String {
    // A path has y upward.
    let upward = |at: &Vec2| DVec2::new(at.x.into(), (-at.y).into());
    let closed = |ring: &mut dyn Iterator<Item = &Vec2>| {
        let mut ring: Vec<DVec2> = ring.map(upward).collect();
        ring.extend(ring.first().copied());
        ring
    };
    match form {
        ShapeGeometry::Line(points, width, is_dashed) => {
            let dashes = if *is_dashed {
                format!(" stroke-dasharray=\"{} {}\"", DASH[0], DASH[1])
            } else {
                String::new()
            };
            let path = PathData::of_lines([points.iter().map(upward).collect::<Vec<_>>()]);
            document::path(&path, &format!(" fill=\"none\"{}{dashes}", stroke(color, (*width).into())))
        }
        ShapeGeometry::Band([low, high]) => document::path(
            &PathData::of_lines([closed(&mut low.iter().chain(high.iter().rev()))]),
            &fill(color),
        ),
        ShapeGeometry::Disc(centre, radius) => {
            document::circle(upward(centre), (*radius).into(), &fill(color))
        }
        ShapeGeometry::Area(rings) => {
            let path = PathData::of_lines(rings.iter().map(|ring| closed(&mut ring.iter())));
            document::path(&path, &(fill(color) + " fill-rule=\"evenodd\""))
        }
    }
}

fn text_element(&Text { ref text, at, size, angle, .. }: &Text, paint: &str) -> String {
    let turn =
        format!(" transform=\"rotate({} {} {})\"", Short(angle.to_degrees()), Short(at.x), Short(at.y));
    let attributes =
        format!(" font-size=\"{}\"{paint}{}", Short(size), if angle == 0.0 { "" } else { &turn });
    text::element(at + DVec2::Y * 0.35 * size, text, &attributes)
}
