//! Draws a diagram, whose triangles are made anew for each frame.

use glam::DVec2;

use super::device::{PipelineOptions, cleared};
use super::{CanvasRegion, Gpu};
use crate::scene::diagram::Diagram;
use crate::scene::diagram::mesh::{TriangleMesh, Vertex};
use crate::scene::shaders;

/// The pipeline, and buffers that grow as they must.
pub struct DiagramRenderer {
    pipeline: wgpu::RenderPipeline,
    buffers: [Option<wgpu::Buffer>; 2],
}

impl DiagramRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        let corners = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Unorm8x4],
        };
        let drawing = PipelineOptions {
            layout: None,
            buffers: &[Some(corners)],
            topology: wgpu::PrimitiveTopology::TriangleList,
            depth: None,
            blends: true,
        };
        let pipeline = gpu.pipeline(shaders::DIAGRAM, drawing);
        Self { pipeline, buffers: [None, None] }
    }

    fn upload(&mut self, gpu: &Gpu, slot: usize, usage: wgpu::BufferUsages, bytes: &[u8]) -> wgpu::Buffer {
        let kept = self.buffers[slot].take().filter(|buffer| buffer.size() >= bytes.len() as u64);
        let buffer = kept.unwrap_or_else(|| {
            let (size, usage) =
                (bytes.len().next_power_of_two().max(64) as u64, usage | wgpu::BufferUsages::COPY_DST);
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size,
                usage,
                mapped_at_creation: false,
            })
        });
        gpu.queue.write_buffer(&buffer, 0, bytes);
        self.buffers[slot].insert(buffer).clone()
    }

    /// Draws one frame. Returns whether the canvas took it.
    pub fn draw(&mut self, gpu: &mut Gpu, diagram: &Diagram, viewport: DVec2, window: CanvasRegion) -> bool {
        let Some((frame, _)) = gpu.next_frame(window.size) else { return false };
        let flip = DVec2::new(1.0, -1.0);
        let half = DVec2::from(window.size.map(f64::from)) / window.ratio / 2.0;
        let middle = viewport / 2.0 + window.middle * flip;
        let mut mesh = TriangleMesh::new(
            &diagram.shapes,
            [middle - half, middle + half].map(|at| at.as_vec2()),
            window.ratio as f32,
        );
        mesh.corners
            .iter_mut()
            .for_each(|corner| corner.at = (corner.at - middle.as_vec2()) * (flip / half).as_vec2());
        let corners = self.upload(gpu, 0, wgpu::BufferUsages::VERTEX, bytemuck::cast_slice(&mesh.corners));
        let indices = self.upload(gpu, 1, wgpu::BufferUsages::INDEX, bytemuck::cast_slice(&mesh.indices));

        let target = frame.texture.create_view(&Default::default());
        let background = diagram.theme.palette().background.0.map(|part| f64::from(part) / 255.0);
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(cleared(&target, background))],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, corners.slice(..));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..mesh.indices.len() as u32, 0, 0..1);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        gpu.queue.present(frame);
        true
    }
}
