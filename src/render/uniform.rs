//! The few hundred bytes that change from frame to frame.

use bytemuck::{Pod, Zeroable};

use super::CanvasRegion;
use crate::scene::color::Color;
use crate::scene::explorer::{Explorer, Layer};
use crate::scene::projection::Projection;

/// `ViewUniform` of shaders/view.wgsl, which describes the fields.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ViewUniform {
    axes: [[f32; 4]; 3],
    centre: [u32; 4],
    shape: [f32; 4],
    stimulus: [f32; 4],
    window: [f32; 4],
    pub background: [f32; 4],
    /// The colours of land, water, shadow and line.
    colors: [[f32; 4]; 4],
    ramp: [[f32; 4]; 9],
    scale: f32,
    model: u32,
    pixel: f32,
    paint: u32,
    mark_scale: f32,
    opacity: f32,
    morph: f32,
    pub segments: u32,
    pub strokes: u32,
    pub arrows: u32,
    pub dots: u32,
    pub fills: u32,
    pub cells: u32,
    pub first_stroke: u32,
    has_detail: u32,
    magnification: f32,
}

fn floats(color: Color) -> [f32; 4] {
    color.0.map(|byte| f32::from(byte) / 255.0)
}

impl ViewUniform {
    /// What all layers share.
    pub fn new(explorer: &Explorer, projection: &dyn Projection, window: CanvasRegion) -> Self {
        let (scene, own) = (&explorer.scene, projection.uniform());
        let palette = scene.palette();
        let [half_width, half_height] = window.size.map(|side| f64::from(side) / window.ratio / 2.0);
        let ramp = scene.space.terrain().and_then(|terrain| terrain.ramp);
        let altitude = scene.space.terrain().map_or(scene.theme.altitude(), |terrain| terrain.altitude);
        Self {
            axes: own.axes.to_cols_array_2d().map(|[x, y, z]| [x as f32, y as f32, z as f32, 0.0]),
            centre: projection.encode(explorer.navigator.camera(scene).centre.into()),
            shape: own.shape.map(|number| number as f32),
            stimulus: scene.stimulus_switches(),
            window: [window.middle.x, window.middle.y, half_width, half_height].map(|number| number as f32),
            background: floats(palette.background),
            colors: [palette.land, palette.water, palette.shadow, palette.line].map(floats),
            ramp: ramp.unwrap_or(altitude).0.map(floats),
            scale: own.scale as f32,
            model: own.model,
            pixel: window.ratio.recip() as f32,
            paint: match (ramp, u32::from(!explorer.basemap.land.is_empty())) {
                (None, has_sea) => has_sea,
                (Some(_), has_sea) if scene.space.terrain().is_some_and(|own| !own.washes.is_empty()) => {
                    3 + has_sea
                }
                (Some(_), _) => 2,
            },
            cells: scene.space.appearance().base_cells,
            ..Self::zeroed()
        }
    }

    /// These shared values, with those of one layer added.
    pub fn for_layer(&self, explorer: &Explorer, projection: &dyn Projection, layer: Layer) -> Self {
        /// Segments shared among a layer's strokes. Each gets enough to look smooth, unless there are so many
        /// that none can be followed.
        const SEGMENTS: f64 = 120_000.0;
        let (marks, opacity) = explorer.layer(layer);
        let (scene, navigator) = (&explorer.scene, &explorer.navigator);
        let (detail, magnification) = (explorer.layer_detail(layer), navigator.magnification(scene));
        let first_stroke =
            detail.map_or(0, |detail| detail.waiting_strokes(magnification)).min(marks.strokes.len());
        let each = SEGMENTS / ((marks.strokes.len() - first_stroke) as f64 * f64::from(projection.copies()));
        let max_segments = if layer == Layer::Backdrop { 12.0 } else { 40.0 };
        // A chord strays from its arc with the square of its length, and zooming in magnifies that.
        let segments = each.clamp(2.0, max_segments) * navigator.camera(scene).zoom.sqrt().clamp(1.0, 6.0);
        Self {
            mark_scale: if layer == Layer::Backdrop { 1.0 } else { navigator.mark_scale(scene) as f32 },
            opacity: opacity as f32,
            morph: if layer == Layer::Graph { explorer.morph() as f32 } else { 1.0 },
            segments: if marks.curved && !projection.is_straight() { segments as u32 } else { 1 },
            strokes: marks.strokes.len() as u32,
            arrows: marks.arrows.len() as u32,
            dots: marks.dots.len() as u32,
            fills: marks.fills.len() as u32,
            first_stroke: first_stroke as u32,
            has_detail: detail.is_some().into(),
            magnification: magnification as f32,
            ..*self
        }
    }
}
