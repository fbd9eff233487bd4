//! A canvas with its GPU context. `www/canvas/gpu.ts` wraps it.

use glam::DVec2;
use js_sys::Promise;
use wasm_bindgen::prelude::*;

use super::SceneViewer;
use super::diagram::DiagramViewer;
use crate::render::{CanvasRegion, Gpu, Renderer};

#[wasm_bindgen]
pub struct GpuCanvas {
    renderer: Renderer,
    /// Resolves when the errors of the last frame are known.
    validated: Option<Promise>,
}

impl GpuCanvas {
    fn with_errors_captured(&mut self, draw: impl FnOnce(&mut Renderer) -> bool) -> bool {
        let scopes = self.renderer.gpu().capture_errors();
        let is_submitted = draw(&mut self.renderer);
        self.validated = scopes.map(|scopes| {
            let closed = scopes.close();
            wasm_bindgen_futures::future_to_promise(async {
                closed.await;
                Ok(JsValue::UNDEFINED)
            })
        });
        is_submitted
    }
}

#[wasm_bindgen]
impl GpuCanvas {
    /// Takes over a canvas, with WebGPU or with WebGL2.
    pub async fn open(canvas: web_sys::HtmlCanvasElement, is_webgpu: bool) -> Result<GpuCanvas, JsError> {
        let gpu = Gpu::new(wgpu::SurfaceTarget::Canvas(canvas), is_webgpu).await;
        Ok(Self { renderer: Renderer::new(gpu.map_err(|cause| JsError::new(&cause))?), validated: None })
    }

    /// Whether the browser has taken a WebGPU device away.
    #[wasm_bindgen(js_name = isLost)]
    pub fn is_lost(&self) -> bool {
        self.renderer.gpu().errors.is_lost()
    }

    /// The first error that is known so far.
    pub fn error(&self) -> Option<String> {
        self.renderer.gpu().errors.first().map(str::to_owned)
    }

    /// Resolves when [`Self::error`] covers the last frame. Without a promise, it does already.
    pub fn validated(&self) -> Option<Promise> {
        self.validated.clone()
    }

    /// Resolves when WebGPU has finished the frames so far.
    pub fn finished(&self) -> Promise {
        Promise::new(&mut |resolve, _| {
            self.renderer.gpu().on_finished(move || drop(resolve.call0(&JsValue::NULL)));
        })
    }

    /// The most pixels along a side of the canvas.
    #[wasm_bindgen(js_name = largestSide)]
    pub fn largest_side(&self) -> u32 {
        self.renderer.gpu().largest_side()
    }

    /// Whether the renderer is a software one.
    #[wasm_bindgen(js_name = isSoftware)]
    pub fn is_software(&self) -> bool {
        self.renderer.gpu().is_software()
    }

    /// Draws the part of a picture that starts at `left` and `top`, on `width` by `height` of the canvas's
    /// pixels, `ratio` of them to a CSS pixel. Returns whether the canvas took it.
    pub fn draw(
        &mut self,
        picture: &mut SceneViewer,
        left: f64,
        top: f64,
        width: u32,
        height: u32,
        ratio: f64,
    ) -> bool {
        let middle = picture.at(left + f64::from(width) / ratio / 2.0, top + f64::from(height) / ratio / 2.0);
        let region = CanvasRegion { middle, size: [width, height], ratio };
        self.with_errors_captured(|renderer| renderer.draw(&mut picture.0, region))
    }

    /// As [`Self::draw`], for a diagram.
    #[wasm_bindgen(js_name = drawDiagram)]
    pub fn draw_diagram(
        &mut self,
        viewer: &DiagramViewer,
        left: f64,
        top: f64,
        width: u32,
        height: u32,
        ratio: f64,
    ) -> bool {
        let middle = DVec2::new(left, top) + DVec2::new(width.into(), height.into()) / ratio / 2.0;
        let middle = (middle - viewer.0.viewport.size / 2.0) * DVec2::new(1.0, -1.0);
        let region = CanvasRegion { middle, size: [width, height], ratio };
        self.with_errors_captured(|renderer| renderer.draw_diagram(&viewer.0, region))
    }
}
