//! Interpolates between two diagrams.

use glam::{FloatExt, Vec2};
use hashbrown::HashMap;

use super::{Diagram, DiagramShape, ShapeGeometry, Text};

/// The shapes and texts at a fraction `t` of the way. Named shapes without a partner fade, and the others just appear.
pub fn between(from: &Diagram, to: &Diagram, t: f32) -> Diagram {
    let named = from.shapes.iter().filter(|shape| shape.key != 0);
    let mut earlier: HashMap<u64, &DiagramShape> = named.clone().map(|shape| (shape.key, shape)).collect();
    let faded = |shape: &DiagramShape, by: f32| DiagramShape {
        color: shape.color.with_opacity(shape.color.opacity() * f64::from(by)),
        ..shape.clone()
    };
    let moved = |shape: &DiagramShape| match earlier.remove(&shape.key) {
        Some(old) => DiagramShape {
            color: old.color.mix(shape.color, t.into()),
            form: form(&old.form, &shape.form, t),
            ..*shape
        },
        None => faded(shape, if shape.key == 0 { 1.0 } else { t }),
    };
    let mut shapes: Vec<DiagramShape> = to.shapes.iter().map(moved).collect();
    let gone = named.filter(|shape| earlier.contains_key(&shape.key));
    shapes.extend(gone.map(|shape| DiagramShape { item: None, ..faded(shape, 1.0 - t) }));

    let nearest = |text: &Text| {
        let same = from.texts.iter().filter(|old| old.text == text.text);
        same.min_by(|a, b| a.at.distance(text.at).total_cmp(&b.at.distance(text.at)))
    };
    let text = |text: &Text| match (nearest(text), f64::from(t)) {
        (Some(old), t) => {
            Text { at: old.at.lerp(text.at, t), size: old.size.lerp(text.size, t), ..text.clone() }
        }
        (None, t) => Text { color: text.color.with_opacity(t * t), ..text.clone() },
    };
    Diagram {
        shapes,
        texts: to.texts.iter().map(text).collect(),
        viewport: to.viewport.clone(),
        items: Vec::new(),
        ..*to
    }
}

fn form(from: &ShapeGeometry, to: &ShapeGeometry, t: f32) -> ShapeGeometry {
    match (from, to) {
        (ShapeGeometry::Line(old, was, _), ShapeGeometry::Line(new, width, dashed)) => {
            ShapeGeometry::Line(points(old, new, t), was.lerp(*width, t), *dashed)
        }
        (ShapeGeometry::Band(old), ShapeGeometry::Band(new)) => {
            ShapeGeometry::Band([0, 1].map(|side| points(&old[side], &new[side], t)))
        }
        (ShapeGeometry::Disc(old, was), ShapeGeometry::Disc(new, radius)) => {
            ShapeGeometry::Disc(old.lerp(*new, t), was.lerp(*radius, t))
        }
        _ => to.clone(),
    }
}

/// Lines with unequal numbers of points are matched from end to end.
fn points(from: &[Vec2], to: &[Vec2], t: f32) -> Vec<Vec2> {
    if from.len() < 2 || to.len() < 2 {
        return to.to_vec();
    }
    let last = from.len().max(to.len()) - 1;
    let along = |line: &[Vec2], index: usize| {
        let place = (index * (line.len() - 1)) as f32 / last as f32;
        let start = (place as usize).min(line.len() - 2);
        line[start].lerp(line[start + 1], place - start as f32)
    };
    (0..=last).map(|index| along(from, index).lerp(along(to, index), t)).collect()
}
