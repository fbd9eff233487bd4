//! The manifold as a textured model in binary glTF 2.0.

mod canvas;
mod texture;

use glam::{DVec2, Vec3, Vec3Swizzles};
use serde_json::json;

use crate::error::{Error, Result};
use crate::scene::Scene;
use crate::scene::basemap::Basemap;
use crate::scene::projection::globe_vector;
use crate::scene::relief::{GLOBE_TO_SQUARE, SIDE};

// The numbers by which glTF, after OpenGL, names things.
const FLOAT: u32 = 5126;
const UNSIGNED_SHORT: u32 = 5123;
const VERTEX_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;
const LINEAR: u32 = 9729;
const TRILINEAR: u32 = 9987;
const CLAMP_TO_EDGE: u32 = 33071;

const _: () = assert!(SIDE * SIDE < u16::MAX as usize, "indices are 16 bits");

/// The mesh's square as it is shown: 1 unit wide, with x eastward, y upward and z southward. A globe has
/// radius 1, with y toward the north pole and z toward longitude 0.
pub fn glb(scene: &Scene, basemap: &Basemap) -> Result<Vec<u8>> {
    let Some(terrain) = scene.space.terrain() else {
        return Err(Error::new(
            "only the manifold can be exported as a glTF model: export this view as SVG or PNG",
        ));
    };
    let (mut positions, mut normals, mut texels) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &[height, east, north, _]) in terrain.relief.samples().iter().enumerate() {
        let uv = DVec2::new((index % SIDE) as f64, (SIDE - 1 - index / SIDE) as f64) / (SIDE - 1) as f64;
        let texel = uv.as_vec2();
        let (position, normal) = if terrain.relief.is_globe() {
            let point = (uv - 0.5) * DVec2::new(1.0, -1.0) / GLOBE_TO_SQUARE;
            let [up, eastward] =
                [point, DVec2::X * (point.x + 0.25)].map(|at| globe_vector(at).yzx().as_vec3());
            let radius = terrain.relief.radius(point) as f32;
            (radius * up, radius * up - east * eastward - north * up.cross(eastward))
        } else {
            (Vec3::new(texel.x - 0.5, height, texel.y - 0.5), Vec3::new(-east, 1.0, north))
        };
        positions.push(position);
        normals.push(normal.normalize_or(Vec3::Y));
        texels.push(texel);
    }
    let corners = (0..SIDE - 1).flat_map(|y| (0..SIDE - 1).map(move |x| y * SIDE + x));
    let indices: Vec<u16> = corners
        .flat_map(|corner| [0, 1, SIDE + 1, 0, SIDE + 1, SIDE].map(|offset| (corner + offset) as u16))
        .collect();
    let (low, high) = positions.iter().fold((Vec3::MAX, Vec3::MIN), |(a, b), &at| (a.min(at), b.max(at)));
    let image = texture::paint(scene, terrain, basemap).png();

    let (mut binary, mut views) = (Vec::new(), Vec::new());
    for (bytes, target) in [
        (bytemuck::cast_slice(&positions), Some(VERTEX_DATA)),
        (bytemuck::cast_slice(&normals), Some(VERTEX_DATA)),
        (bytemuck::cast_slice(&texels), Some(VERTEX_DATA)),
        (bytemuck::cast_slice(&indices), Some(INDEX_DATA)),
        (&image[..], None),
    ] {
        let mut view = json!({ "buffer": 0, "byteOffset": binary.len(), "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        views.push(view);
        binary.extend(bytes);
    }
    let count = positions.len();
    let description = json!({
        "asset": { "version": "2.0", "generator": "Geodesica" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": "Latency manifold", "mesh": 0 }],
        "meshes": [{ "primitives": [{
            "attributes": { "POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2 }, "indices": 3, "material": 0,
        }] }],
        "materials": [{
            "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 }, "metallicFactor": 0 },
            "doubleSided": true,
        }],
        "textures": [{ "source": 0, "sampler": 0 }],
        "samplers": [{ "magFilter": LINEAR, "minFilter": TRILINEAR, "wrapS": CLAMP_TO_EDGE, "wrapT": CLAMP_TO_EDGE }],
        "images": [{ "bufferView": 4, "mimeType": "image/png" }],
        "accessors": [
            { "bufferView": 0, "componentType": FLOAT, "count": count, "type": "VEC3", "min": low, "max": high },
            { "bufferView": 1, "componentType": FLOAT, "count": count, "type": "VEC3" },
            { "bufferView": 2, "componentType": FLOAT, "count": count, "type": "VEC2" },
            { "bufferView": 3, "componentType": UNSIGNED_SHORT, "count": indices.len(), "type": "SCALAR" },
        ],
        "bufferViews": views,
        "buffers": [{ "byteLength": binary.len() }],
    });
    let chunks = [chunk(b"JSON", description.to_string().into(), b' '), chunk(b"BIN\0", binary, 0)].concat();
    let length = 12 + chunks.len() as u32;
    Ok([b"glTF", &2_u32.to_le_bytes(), &length.to_le_bytes(), &chunks[..]].concat())
}

fn chunk(kind: &[u8; 4], mut bytes: Vec<u8>, padding: u8) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), padding);
    [&(bytes.len() as u32).to_le_bytes(), kind, &bytes[..]].concat()
}
