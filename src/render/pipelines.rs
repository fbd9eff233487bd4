//! A pipeline for each projection and kind of mark, compiled when it is first drawn.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use wgpu::{BindingType, TextureSampleType};

use super::Gpu;
use super::device::{DEPTH_FORMAT, PipelineOptions};
use crate::scene::SceneSpace;
use crate::scene::shaders::{self, MarkKind};

pub struct Pipelines {
    pub layer_layout: wgpu::BindGroupLayout,
    pub terrain_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    compiled: HashMap<(Discriminant<SceneSpace>, MarkKind), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let group = |types: &[BindingType]| {
            let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
            let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
            let entries: Vec<_> = (0..).zip(types).map(entry).collect();
            gpu.device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
        };
        let texture = |sample_type| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let table = texture(TextureSampleType::Uint);
        let mask = texture(TextureSampleType::Float { filterable: true });
        let layer_layout = group(&[uniform, table, table, table]);
        let terrain_layout = group(&[table, mask, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)]);
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layer_layout), Some(&terrain_layout)],
            ..Default::default()
        });
        Self { layer_layout, terrain_layout, layout, compiled: HashMap::new() }
    }

    pub fn get(&mut self, gpu: &Gpu, space: &SceneSpace, kind: MarkKind) -> &wgpu::RenderPipeline {
        self.compiled.entry((discriminant(space), kind)).or_insert_with(|| {
            let is_base = kind == MarkKind::Base;
            // The base hides marks, and marks cover each other in the order of drawing.
            let depth = wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(is_base),
                depth_compare: Some(wgpu::CompareFunction::LessEqual),
                stencil: Default::default(),
                bias: Default::default(),
            };
            let drawing = PipelineOptions {
                layout: Some(&self.layout),
                buffers: &[],
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                depth: Some(depth),
                blends: !is_base,
            };
            gpu.pipeline(&shaders::source(space, kind), drawing)
        })
    }
}
