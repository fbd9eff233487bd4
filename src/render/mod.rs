//! Draws an [`Explorer`] or a [`DiagramController`] with wgpu, within the limits of WebGL2.
//!
//! Marks go to the GPU when they change, never when the camera does: the shaders project every point and bend
//! every edge. There is no multisampling, as each shader works out the coverage of its own pixels.

mod device;
mod diagram;
mod errors;
mod layer;
mod pipelines;
mod table;
mod terrain;
mod uniform;

pub use device::{CanvasRegion, Gpu};

use crate::scene::diagram::controller::DiagramController;
use crate::scene::explorer::{Changes, Explorer, Layer};
use crate::scene::shaders::MarkKind;
use device::cleared;
use diagram::DiagramRenderer;
use layer::LayerData;
use pipelines::Pipelines;
use terrain::TerrainData;
use uniform::ViewUniform;

/// A strip is drawn in parts of this many vertices, each numbered from 0. `PART` in the shaders is the same number.
///
/// For a draw without vertex attributes, Firefox on macOS makes a buffer of 16 bytes for each index up to the last, and
/// draws nothing if that is over 10 million (`webgl.fake-verts.max`). Elsewhere it refuses a draw of over 30 million.
const PART: u32 = 1 << 20;

/// Everything that lives on the GPU. All of it can be made again from the explorer.
pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    layers: [LayerData; Layer::ALL.len()],
    terrain: TerrainData,
    /// Made when the first diagram is drawn.
    diagram_renderer: Option<DiagramRenderer>,
    is_empty: bool,
}

impl Renderer {
    /// A renderer that holds nothing yet.
    pub fn new(gpu: Gpu) -> Self {
        let pipelines = Pipelines::new(&gpu);
        let layers = Layer::ALL.map(|_| LayerData::new(&gpu, &pipelines));
        Self {
            terrain: TerrainData::new(&gpu, &pipelines),
            layers,
            pipelines,
            gpu,
            diagram_renderer: None,
            is_empty: true,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Draws one frame of a diagram. Returns whether the canvas took it.
    pub fn draw_diagram(&mut self, controller: &DiagramController, window: CanvasRegion) -> bool {
        let diagram_renderer = self.diagram_renderer.get_or_insert_with(|| DiagramRenderer::new(&self.gpu));
        diagram_renderer.draw(&mut self.gpu, controller.shown(), controller.viewport.size, window)
    }

    /// Uploads what has changed, and draws one frame. Returns whether the canvas took it.
    pub fn draw(&mut self, explorer: &mut Explorer, window: CanvasRegion) -> bool {
        self.upload(explorer);
        let Some((frame, depth)) = self.gpu.next_frame(window.size) else { return false };
        let space = &explorer.scene.space;
        let projection = explorer.navigator.projection(&explorer.scene);
        let shared = ViewUniform::new(explorer, &*projection, window);

        let mut draws = vec![(MarkKind::Base, Layer::Backdrop, strip(shared.cells, shared.cells))];
        for layer in Layer::ALL {
            let view = shared.for_layer(explorer, &*projection, layer);
            let counts = [
                (MarkKind::Fills, view.fills, 1),
                (MarkKind::Strokes, view.strokes - view.first_stroke, view.segments),
                (MarkKind::Arrows, view.arrows, 1),
                (MarkKind::Dots, view.dots, 1),
            ];
            let before = draws.len();
            for (kind, count, segments) in counts.into_iter().filter(|count| count.1 > 0) {
                draws.push((kind, layer, strip(count.saturating_mul(projection.copies()), segments)));
            }
            if draws.len() > before || layer == Layer::Backdrop {
                self.layers[layer as usize].set_view(&self.gpu, &view);
            }
        }

        let target = frame.texture.create_view(&Default::default());
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(cleared(&target, shared.background.map(f64::from)))],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_bind_group(1, &self.terrain.group, &[]);
        for (kind, layer, vertices) in draws {
            pass.set_pipeline(self.pipelines.get(&self.gpu, space, kind));
            pass.set_bind_group(0, &self.layers[layer as usize].group, &[]);
            // The parts of a strip overlap by two vertices, so that no triangle falls between them.
            for part in 0..vertices.div_ceil(PART) {
                pass.draw(0..(vertices - part * PART).min(PART + 2), part..part + 1);
            }
        }
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        self.gpu.queue.present(frame);
        true
    }

    fn upload(&mut self, explorer: &mut Explorer) {
        let changes = std::mem::take(&mut explorer.changes);
        let changes = if std::mem::take(&mut self.is_empty) { Changes::ALL } else { changes };
        let projection = explorer.navigator.projection(&explorer.scene);
        for layer in Layer::ALL.into_iter().filter(|&layer| changes.layers[layer as usize]) {
            let origins = if layer == Layer::Graph { &explorer.origins[..] } else { &[] };
            self.layers[layer as usize].upload(
                &self.gpu,
                &self.pipelines,
                explorer.layer(layer).0,
                explorer.layer_detail(layer),
                origins,
                &*projection,
            );
        }
        if changes.land {
            self.terrain.upload_land(&self.gpu, &self.pipelines, &explorer.basemap.land);
        }
        if let (true, Some(terrain)) = (changes.relief, explorer.scene.space.terrain()) {
            self.terrain.upload_relief(&self.gpu, terrain);
        }
    }
}

/// The vertices of one strip of ribbons, as `corner_of` in the shaders counts them.
fn strip(ribbons: u32, segments: u32) -> u32 {
    ribbons.saturating_mul(2 * segments + 4)
}
