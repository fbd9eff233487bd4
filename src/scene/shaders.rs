//! The WGSL that the renderer compiles. It is here, and not in `render`, so that the tests can check it without wgpu.

use super::SceneSpace;

pub const DIAGRAM: &str = include_str!("../../shaders/diagram.wgsl");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MarkKind {
    Base,
    Fills,
    Strokes,
    Arrows,
    Dots,
}

/// The shader that draws one kind of mark in a space.
pub fn source(space: &SceneSpace, kind: MarkKind) -> String {
    let mark = match kind {
        MarkKind::Base => include_str!("../../shaders/marks/base.wgsl"),
        MarkKind::Fills => include_str!("../../shaders/marks/fills.wgsl"),
        MarkKind::Strokes => include_str!("../../shaders/marks/strokes.wgsl"),
        MarkKind::Arrows => include_str!("../../shaders/marks/arrows.wgsl"),
        MarkKind::Dots => include_str!("../../shaders/marks/dots.wgsl"),
    };
    let relief = space.terrain().map_or("", |_| include_str!("../../shaders/relief.wgsl"));
    let equal_earth = match space {
        SceneSpace::World(_) | SceneSpace::Sphere(_) => include_str!("../../shaders/equal_earth.wgsl"),
        _ => "",
    };
    [include_str!("../../shaders/view.wgsl"), relief, equal_earth, space.shader(), mark].concat()
}
