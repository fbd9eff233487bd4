//! One layer's marks on the GPU.

use glam::DVec2;
use wgpu::BindingResource::TextureView;

use super::Gpu;
use super::pipelines::Pipelines;
use super::table::RecordTexture;
use super::uniform::ViewUniform;
use crate::scene::detail::Detail;
use crate::scene::marks::Marks;
use crate::scene::projection::Projection;

pub struct LayerData {
    view: wgpu::Buffer,
    /// Points, marks and origins, in the order of their bindings.
    tables: [RecordTexture; 3],
    pub group: wgpu::BindGroup,
}

impl LayerData {
    pub fn new(gpu: &Gpu, pipelines: &Pipelines) -> Self {
        let view = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<ViewUniform>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let tables = [(); 3].map(|()| RecordTexture::new(gpu, 0));
        Self { group: bind(gpu, pipelines, &view, &tables), view, tables }
    }

    pub fn set_view(&self, gpu: &Gpu, view: &ViewUniform) {
        gpu.queue.write_buffer(&self.view, 0, bytemuck::bytes_of(view));
    }

    pub fn upload(
        &mut self,
        gpu: &Gpu,
        pipelines: &Pipelines,
        marks: &Marks,
        detail: Option<&Detail>,
        origins: &[DVec2],
        projection: &dyn Projection,
    ) {
        // After the marks comes the level of detail of each stroke and each dot, four to a record.
        let mut levels = Vec::new();
        if let Some(detail) = detail {
            levels.clone_from(&detail.strokes);
            levels.resize(marks.strokes.len(), 0.0);
            levels.extend(&detail.dots);
            levels.resize((marks.strokes.len() + marks.dots.len()).next_multiple_of(4), 0.0);
        }
        let levels: Vec<[u32; 4]> = levels.as_chunks().0.iter().map(|four| four.map(f32::to_bits)).collect();
        let kinds: [&[[u32; 4]]; 5] = [
            bytemuck::cast_slice(&marks.strokes),
            bytemuck::cast_slice(&marks.arrows),
            bytemuck::cast_slice(&marks.dots),
            bytemuck::cast_slice(&marks.fills),
            &levels,
        ];
        let records = [
            marks.points.iter().map(|&point| projection.encode(point)).collect(),
            kinds.concat(),
            origins
                .iter()
                .map(|origin| bytemuck::cast([origin.x as f32, origin.y as f32, 0.0, 0.0]))
                .collect(),
        ];
        let mut outgrown = false;
        for (table, records) in self.tables.iter_mut().zip(&records) {
            outgrown |= table.write(gpu, records);
        }
        if outgrown {
            self.group = bind(gpu, pipelines, &self.view, &self.tables);
        }
    }
}

fn bind(
    gpu: &Gpu,
    pipelines: &Pipelines,
    view: &wgpu::Buffer,
    tables: &[RecordTexture; 3],
) -> wgpu::BindGroup {
    let [points, marks, origins] = tables.each_ref().map(|table| TextureView(&table.view));
    gpu.bind(&pipelines.layer_layout, [view.as_entire_binding(), points, marks, origins])
}
