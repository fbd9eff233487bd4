//! The GPU and the canvas that it draws on.

use glam::DVec2;

use super::errors::{ErrorLog, ErrorScopes};

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24Plus;

/// The part of the viewport that the canvas shows. A large export is drawn a part at a time.
#[derive(Clone, Copy, Debug)]
pub struct CanvasRegion {
    /// Its middle, in CSS pixels from the viewport's, with y upward.
    pub middle: DVec2,
    /// The canvas's size in its own pixels.
    pub size: [u32; 2],
    /// The canvas's pixels for one CSS pixel.
    pub ratio: f64,
}

/// What pipelines differ in, besides their shaders.
pub struct PipelineOptions<'a> {
    /// `None` takes it from the shader.
    pub layout: Option<&'a wgpu::PipelineLayout>,
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub topology: wgpu::PrimitiveTopology,
    pub depth: Option<wgpu::DepthStencilState>,
    pub blends: bool,
}

/// A device with its surface.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    config: wgpu::SurfaceConfiguration,
    surface: wgpu::Surface<'static>,
    /// The depth buffer, which is made along with the surface's configuration.
    depth: Option<wgpu::TextureView>,
    adapter: wgpu::AdapterInfo,
    pub errors: ErrorLog,
}

impl Gpu {
    /// Takes WebGPU or WebGL2, and fails if the browser does not give that one.
    pub async fn new(canvas: wgpu::SurfaceTarget<'static>, is_webgpu: bool) -> Result<Self, String> {
        let instance = wgpu::util::new_instance_with_webgpu_detection(wgpu::InstanceDescriptor {
            backends: if is_webgpu { wgpu::Backends::BROWSER_WEBGPU } else { wgpu::Backends::GL },
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        })
        .await;
        let surface = instance.create_surface(canvas).map_err(|cause| cause.to_string())?;
        let options =
            wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = instance.request_adapter(&options).await.map_err(|cause| cause.to_string())?;
        let required_limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|cause| cause.to_string())?;

        let errors = ErrorLog::of(&device);
        let mut config =
            surface.get_default_config(&adapter, 1, 1).ok_or("the canvas has no usable format")?;
        // The default is an sRGB format on WebGL2 and a plain one on WebGPU. Colours are already sRGB.
        config.format = config.format.remove_srgb_suffix();
        Ok(Self { device, queue, config, surface, depth: None, adapter: adapter.get_info(), errors })
    }

    /// Whether the renderer is a software one.
    pub fn is_software(&self) -> bool {
        self.adapter.device_type == wgpu::DeviceType::Cpu
    }

    /// Captures the errors of the calls that follow. WebGL2 needs no scopes, since it reports each error at once.
    pub fn capture_errors(&self) -> Option<ErrorScopes> {
        (self.adapter.backend == wgpu::Backend::BrowserWebGpu).then(|| self.errors.capture(&self.device))
    }

    /// Calls back when WebGPU has finished the frames so far.
    pub fn on_finished(&self, callback: impl FnOnce() + Send + 'static) {
        self.queue.on_submitted_work_done(callback);
    }

    /// The most pixels along a side of the canvas.
    pub fn largest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// The canvas's next image at a size, and a depth buffer to match.
    pub(super) fn next_frame(&mut self, size: [u32; 2]) -> Option<(wgpu::SurfaceTexture, wgpu::TextureView)> {
        let [width, height] = size.map(|side| side.clamp(1, self.largest_side()));
        if self.depth.is_none() || (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.device, &self.config);
            let depth = self.texture([width, height], DEPTH_FORMAT, wgpu::TextureUsages::RENDER_ATTACHMENT);
            self.depth = Some(depth.create_view(&Default::default()));
        }
        // wgpu panics if it is asked for an image of a surface that it could not configure.
        if self.errors.first().is_some() {
            return None;
        }
        match self.surface.get_current_texture() {
            wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame) => {
                Some((frame, self.depth.clone()?))
            }
            _ => {
                self.depth = None;
                None
            }
        }
    }

    pub(super) fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    /// Fills `size` texels of a texture, from the start of a row.
    pub(super) fn write(&self, texture: &wgpu::Texture, row: u32, [width, height]: [u32; 2], bytes: &[u8]) {
        if !bytes.is_empty() {
            let origin = wgpu::Origin3d { x: 0, y: row, z: 0 };
            self.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                bytes,
                wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(bytes.len() as u32 / height),
                    ..Default::default()
                },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
    }

    /// A pipeline from WGSL with one entry point for each space, which draws on the canvas.
    pub(super) fn pipeline(&self, wgsl: &str, drawing: PipelineOptions) -> wgpu::RenderPipeline {
        let source = wgpu::ShaderSource::Wgsl(wgsl.into());
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: drawing.layout,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: drawing.buffers,
            },
            primitive: wgpu::PrimitiveState { topology: drawing.topology, ..Default::default() },
            depth_stencil: drawing.depth,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState {
                    format: self.config.format,
                    blend: drawing.blends.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }

    /// A bind group whose bindings are numbered in order.
    pub(super) fn bind<const N: usize>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource<'_>; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        self.device.destroy();
    }
}

/// A colour attachment that starts as one colour.
pub fn cleared(view: &wgpu::TextureView, [r, g, b, a]: [f64; 4]) -> wgpu::RenderPassColorAttachment<'_> {
    let ops = wgpu::Operations {
        load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
        store: wgpu::StoreOp::Store,
    };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}
