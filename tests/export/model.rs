//! The glTF model holds the surface as it is shown, the right way up and round.

use std::io::Read;

use geodesica::embedding::Space;
use geodesica::scene::SceneSpace;
use geodesica::scene::color::Theme;
use geodesica::scene::export::glb;
use geodesica::scene::style::Style;
use glam::{DVec2, Vec2, Vec3};
use serde_json::Value;

use crate::subjects::{BACKBONE, Drawn, drawn};

struct Model {
    json: Value,
    binary: Vec<u8>,
}

impl Model {
    fn read(file: &[u8]) -> Self {
        let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
        let (json, rest) = file[20..].split_at(word(12));
        assert_eq!((&file[..4], word(4), word(8)), (&b"glTF"[..], 2, file.len()));
        assert_eq!((&file[16..20], &rest[4..8]), (&b"JSON"[..], &b"BIN\0"[..]));
        assert_eq!((json.len() % 4, rest.len() % 4, word(20 + json.len())), (0, 0, rest.len() - 8));
        Self { json: serde_json::from_slice(json).unwrap(), binary: rest[8..].to_vec() }
    }

    /// The bytes behind an accessor or an image.
    fn bytes(&self, user: &Value) -> &[u8] {
        let number = |value: &Value| value.as_u64().unwrap() as usize;
        let view = &self.json["bufferViews"][number(&user["bufferView"])];
        &self.binary[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    }

    fn array<T: bytemuck::Pod>(&self, of_primitive: &str) -> Vec<T> {
        let index = self.json["meshes"][0]["primitives"][0].pointer(of_primitive).unwrap();
        let accessor = &self.json["accessors"][index.as_u64().unwrap() as usize];
        let items: Vec<T> =
            self.bytes(accessor).chunks(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect();
        assert_eq!(accessor["count"], items.len());
        items
    }

    /// The colour at texture coordinates, from a PNG of one chunk whose rows are differences.
    fn texture(&self) -> impl Fn(Vec2) -> [u8; 3] {
        let png = self.bytes(&self.json["images"][0]);
        assert_eq!((&png[1..4], &png[37..41]), (&b"PNG"[..], &b"IDAT"[..]));
        let side = u32::from_be_bytes(png[16..20].try_into().unwrap()) as usize;
        let mut rows = Vec::new();
        flate2::read::ZlibDecoder::new(&png[41..]).read_to_end(&mut rows).unwrap();
        assert_eq!(rows.len(), side * (1 + 3 * side));
        move |at| {
            let [x, y] = (at * side as f32).to_array().map(|pixel| pixel as usize);
            let steps = rows[y * (1 + 3 * side) + 1..].chunks(3).take(x + 1);
            steps.fold([0; 3], |color, step| [0, 1, 2].map(|i| u8::wrapping_add(color[i], step[i])))
        }
    }
}

#[test]
fn the_model_is_the_painted_relief_with_y_up_and_z_south() {
    let scene = BACKBONE.0.scene(&Style::default(), Theme::Light);
    let (SceneSpace::Terrain(terrain), Drawn::Manifold(manifold, ..)) = (&scene.space, &BACKBONE.0) else {
        panic!("a manifold")
    };
    let model = Model::read(&glb(&scene, &BACKBONE.1).unwrap());
    let [positions, normals] =
        ["/attributes/POSITION", "/attributes/NORMAL"].map(|name| model.array::<Vec3>(name));
    for (at, texel) in positions.iter().zip(model.array::<Vec2>("/attributes/TEXCOORD_0")) {
        assert!(
            (terrain.relief.height(DVec2::new(at.x.into(), (-at.z).into())) - f64::from(at.y)).abs() < 1e-6
        );
        assert!(texel.distance(Vec2::new(at.x, at.z) + 0.5) < 1e-6);
    }
    let mut footprint = 0.0;
    for triangle in model.array::<u16>("/indices").chunks(3) {
        let [a, b, c] = [0, 1, 2].map(|corner| usize::from(triangle[corner]));
        let face = (positions[b] - positions[a]).cross(positions[c] - positions[a]);
        assert!(face.y > 0.0 && face.normalize().dot(normals[a]) > 0.9);
        footprint += f64::from(face.y) / 2.0;
    }
    assert!((footprint - 1.0).abs() < 1e-4);

    let (texture, palette) = (model.texture(), Theme::Light.palette());
    let color_at = |point: DVec2| texture((point * DVec2::new(1.0, -1.0) + 0.5).as_vec2());
    let on_earth = |x, y| DVec2::from(manifold.frame.to_mesh(geodesica::data::Position { x, y }));
    // The foot of a hill tints the plain very slightly.
    let is_near = |at: DVec2, plain: [u8; 4]| color_at(at).iter().zip(plain).all(|(a, b)| a.abs_diff(b) <= 4);
    assert!(is_near(on_earth(-90.0, 24.0), palette.water.0), "the Gulf of Mexico");
    assert!(is_near(on_earth(-91.0, 55.0), palette.land.0), "northern Ontario");
    assert_eq!(color_at(scene.graph.points[0]), palette.ink.0[..3], "a place");
}

#[test]
fn other_views_are_refused() {
    let attributed = drawn(Space::Euclidean, &[vec![0.0, 0.0], vec![1.0, 0.0]], &[[0, 1]]);
    let scene = attributed.scene(&Style::default(), Theme::Light);
    assert!(glb(&scene, &Default::default()).unwrap_err().cause.contains("only the manifold"));
}
