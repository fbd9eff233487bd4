//! Every shader is valid, and translates to the language of every platform's driver.

use std::path::Path;

use geodesica::geometry::Space;
use geodesica::scene::SceneSpace;
use geodesica::scene::color::Theme;
use geodesica::scene::relief::{Relief, Terrain};
use geodesica::scene::shaders::{self, MarkKind};
use geodesica::scene::style::Style;
use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

fn sources() -> Vec<String> {
    let terrain = Terrain {
        relief: Relief::new(8, &[0.0; 64], &[0.0; 64]),
        ramp: None,
        altitude: Theme::Light.altitude(),
        washes: Vec::new(),
    };
    let embeddings = Space::ALL.map(|space| SceneSpace::of(space, None, &Style::default()));
    let spaces =
        embeddings.into_iter().chain([SceneSpace::Terrain(terrain.clone()), SceneSpace::Globe(terrain)]);
    let spaces = spaces.chain([crate::world::WORLD.space.clone()]);
    let marks = [MarkKind::Base, MarkKind::Fills, MarkKind::Strokes, MarkKind::Arrows, MarkKind::Dots];
    let scenes = spaces.flat_map(|space| marks.map(|kind| shaders::source(&space, kind)));
    scenes.chain([shaders::DIAGRAM.to_owned()]).collect()
}

fn translate(source: &str) -> Result<(), Box<dyn std::error::Error>> {
    let module = naga::front::wgsl::parse_str(source).map_err(|error| error.emit_to_string(source))?;
    // No optional capability, since WebGL2 has none.
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    let info = validator.validate(&module).map_err(|error| error.emit_to_string(source))?;
    assert_eq!(module.entry_points.len(), 2);

    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, metal) = msl::write_string(&module, &info, &options, &Default::default())?;
    let (options, pipeline) = (hlsl::Options::default(), hlsl::PipelineOptions::default());
    let direct3d = hlsl::Writer::new(String::new(), &options, &pipeline).write(&module, &info, None)?;
    metal.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    direct3d.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    spv::write_vec(&module, &info, &Default::default(), None)?;
    let options = glsl::Options {
        version: glsl::Version::Embedded { version: 300, is_webgl: true },
        ..Default::default()
    };
    for entry in &module.entry_points {
        let pipeline = glsl::PipelineOptions {
            shader_stage: entry.stage,
            entry_point: entry.name.clone(),
            multiview: None,
        };
        glsl::Writer::new(String::new(), &module, &info, &options, &pipeline, Default::default())?.write()?;
    }
    Ok(())
}

#[test]
fn every_shader_translates_to_metal_hlsl_spirv_and_glsl() {
    for source in sources() {
        translate(&source).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn a_shader_that_webgl2_cannot_run_is_refused() {
    let with_storage = "@group(0) @binding(0) var<storage> points: array<vec4f>;
        @vertex fn place() -> @builtin(position) vec4f { return points[0]; }
        @fragment fn paint() -> @location(0) vec4f { return vec4f(1.0); }";
    let error = translate(with_storage).unwrap_err().to_string();
    assert!(error.contains("BUFFER_STORAGE"), "{error}");
}

#[test]
fn no_shader_file_is_left_out() {
    fn check(folder: &Path, sources: &[String]) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                check(&path, sources);
            } else {
                let text = std::fs::read_to_string(&path).unwrap();
                assert!(sources.iter().any(|source| source.contains(&text)), "{}", path.display());
            }
        }
    }
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders"), &sources());
}
