//! Scenes and subjects as files, for the browser and the command alike. See docs/export.md.

mod gltf;
mod svg;

pub use gltf::glb;
pub(super) use svg::text_width;
pub use svg::{SceneFigure, diagram_svg, legend_row_svg, legend_svg, svg, thumbnail_svg};
