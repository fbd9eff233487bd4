//! The terrain's shape and the mask of its land on the GPU.

use wgpu::BindingResource::{Sampler, TextureView};

use super::Gpu;
use super::pipelines::Pipelines;
use super::table::RecordTexture;
use crate::scene::basemap::LAND_SIDE;
use crate::scene::relief::{SIDE, Terrain};

pub struct TerrainData {
    /// The relief's samples, and then its washes.
    relief: RecordTexture,
    pub group: wgpu::BindGroup,
}

impl TerrainData {
    pub fn new(gpu: &Gpu, pipelines: &Pipelines) -> Self {
        let relief = RecordTexture::new(gpu, 2 * SIDE * SIDE);
        Self { group: bind(gpu, pipelines, &relief, &[]), relief }
    }

    pub fn upload_relief(&mut self, gpu: &Gpu, terrain: &Terrain) {
        let washes = if terrain.washes.is_empty() { Vec::new() } else { terrain.blended_washes() };
        self.relief.write(gpu, bytemuck::cast_slice(&[terrain.relief.samples(), &washes].concat()));
    }

    pub fn upload_land(&mut self, gpu: &Gpu, pipelines: &Pipelines, land: &[u8]) {
        self.group = bind(gpu, pipelines, &self.relief, land);
    }
}

fn bind(gpu: &Gpu, pipelines: &Pipelines, relief: &RecordTexture, land: &[u8]) -> wgpu::BindGroup {
    let size = [if land.is_empty() { 1 } else { LAND_SIDE as u32 }; 2];
    let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
    let mask = gpu.texture(size, wgpu::TextureFormat::R8Unorm, usage);
    gpu.write(&mask, 0, size, land);
    let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..Default::default()
    });
    let mask = mask.create_view(&Default::default());
    gpu.bind(&pipelines.terrain_layout, [TextureView(&relief.view), TextureView(&mask), Sampler(&sampler)])
}
