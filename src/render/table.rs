//! An array of 16-byte records that shaders can index, kept in a texture since WebGL2 has no storage buffers.

use super::Gpu;

/// Records in a row. `texel` in the shaders has the same number.
const ROW: usize = 2048;

pub struct RecordTexture {
    texture: wgpu::Texture,
    pub view: wgpu::TextureView,
}

impl RecordTexture {
    pub fn new(gpu: &Gpu, records: usize) -> Self {
        let rows = (records.div_ceil(ROW).max(1) as u32).min(gpu.largest_side());
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let texture = gpu.texture([ROW as u32, rows], wgpu::TextureFormat::Rgba32Uint, usage);
        Self { view: texture.create_view(&Default::default()), texture }
    }

    /// Replaces the records. Returns whether that took a new texture, which must be bound afresh.
    pub fn write(&mut self, gpu: &Gpu, records: &[[u32; 4]]) -> bool {
        let records = &records[..records.len().min(ROW * gpu.largest_side() as usize)];
        let outgrown = records.len() > ROW * self.texture.height() as usize;
        if outgrown {
            *self = Self::new(gpu, records.len());
        }
        let rows = records.len() / ROW;
        let (whole, rest) = records.split_at(rows * ROW);
        gpu.write(&self.texture, 0, [ROW as u32, rows as u32], bytemuck::cast_slice(whole));
        gpu.write(&self.texture, rows as u32, [rest.len() as u32, 1], bytemuck::cast_slice(rest));
        outgrown
    }
}
