// What every shader sees. A module is this file, one projection from projection/, and one kind of mark from marks/.
// The manifold's projections have relief.wgsl too, and those in Equal Earth have equal_earth.wgsl.
//
// A projection supplies:
//   fn screen_point_along(a: vec4u, b: vec4u, t: f32, copy: u32) -> ScreenPoint    as Projection::along
//   fn base_vertex(uv: vec2f) -> Base                                             the space itself, over a grid
//   fn base_color(base: Base) -> vec4f                                            premultiplied

const PI = 3.14159265;
const TAU = 6.28318531;

// Mirrors render::uniform::ViewUniform.
struct View {
    axes: mat3x3f,
    centre: vec4u,
    shape: vec4f,
    // Switches for a study's stimulus, each 0 or 1: a globe's far side is hidden; marks shrink as the Poincaré
    // disk does; dots lie on a globe, as ellipses; the space is a bare black circle.
    stimulus: vec4f,
    // The part of the viewport that the target shows: its middle, then its half size, in CSS pixels.
    window: vec4f,
    background: vec4f,
    land: vec4f,
    water: vec4f,
    shadow: vec4f,
    line: vec4f,
    ramp: array<vec4f, 9>,
    scale: f32,
    model: u32,
    // CSS pixels for one of the target's.
    pixel: f32,
    // The terrain's paint: 0 plain or 1 land and sea, with hills tinted by the ramp; 2 the ramp alone; 3 the ramp
    // under washes, and 4 those under the sea.
    paint: u32,
    mark_scale: f32,
    opacity: f32,
    // From 0, where points are at their origins, to 1, where the projection puts them.
    morph: f32,
    segments: u32,
    strokes: u32,
    arrows: u32,
    dots: u32,
    fills: u32,
    // Cells along a side of the base mesh.
    cells: u32,
    // The strokes before this one wait for a closer camera.
    first_stroke: u32,
    // 1 if the marks are followed by their levels of detail.
    has_detail: u32,
    // As Navigator::magnification.
    magnification: f32,
}

@group(0) @binding(0) var<uniform> view: View;
// WebGL2 has no storage buffers, so arrays are textures. Vertices pull from them by index: one long strip
// is much faster than many small instances on a software renderer, and no slower on a GPU.
@group(0) @binding(1) var points: texture_2d<u32>;
@group(0) @binding(2) var marks: texture_2d<u32>;
@group(0) @binding(3) var origins: texture_2d<u32>;
@group(1) @binding(0) var relief: texture_2d<u32>;
@group(1) @binding(1) var land: texture_2d<f32>;
@group(1) @binding(2) var land_sampler: sampler;

// Mirrors scene::projection::ScreenPoint, with a depth from 0 (near) to 1.
struct ScreenPoint {
    at: vec2f,
    depth: f32,
    size: f32,
    fade: f32,
    clip: vec2f,
}

struct Base {
    @builtin(position) position: vec4f,
    @location(0) at: vec2f,
    @location(1) data: vec4f,
}

// Where an array keeps its record of this index. Rows are render::table::ROW long.
fn texel(index: u32) -> vec2u {
    return vec2u(index & 2047u, index >> 11u);
}

fn plain_screen_point(at: vec2f) -> ScreenPoint {
    return ScreenPoint(at, 0.0, 1.0, 1.0, vec2f(0.0));
}

fn clip_position(at: vec2f, depth: f32) -> vec4f {
    return vec4f((at - view.window.xy) / view.window.zw, depth, 1.0);
}

fn unpack_color(bytes: u32) -> vec4f {
    return vec4f((vec4u(bytes) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// How much of a pixel is covered, from the distance of its centre inside a shape in CSS pixels.
fn coverage(inside: f32) -> f32 {
    return saturate(inside / view.pixel + 0.5);
}

// The sine within ±π, accurate relative to its value. A GPU's own may be off by 1/2048 whatever the angle.
fn sine(angle: f32) -> f32 {
    let x = sign(angle) * min(abs(angle), PI - abs(angle));
    let s = x * x;
    return x * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0)))));
}

// The cosine and sine of any angle.
fn direction(angle: f32) -> vec2f {
    let wrapped = angle - TAU * round(angle / TAU);
    return vec2f(sine(PI / 2.0 - abs(wrapped)), sine(wrapped));
}

// As atan2, whose value at zeros and signed zeros differs between GPUs.
fn angle_of(y: f32, x: f32) -> f32 {
    let size = abs(vec2f(x, y));
    let octant = atan(min(size.x, size.y) / max(max(size.x, size.y), 1e-30));
    let quadrant = select(octant, PI / 2.0 - octant, size.y > size.x);
    return select(quadrant, PI - quadrant, x < 0.0) * select(1.0, -1.0, y < 0.0);
}

// The unit vector at a fraction `t` of the great circle between two.
fn arc(a: vec3f, b: vec3f, t: f32) -> vec3f {
    // The bounds keep the weights apart from 0 for points that coincide or are opposite.
    let angle = clamp(2.0 * angle_of(distance(a, b), length(a + b)), 1e-3, PI - 1e-3);
    let sideways = vec3f(a.y - a.z, a.z - a.x, a.x - a.y) * select(0.0, 4e-3 * t * (1.0 - t), angle > 3.14);
    return normalize(sine(angle * (1.0 - t)) * a + sine(angle * t) * b + sideways);
}

// The product of two complex numbers.
fn rotate(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// The difference of two positions in 32-bit fixed point, as a fraction within ±½.
fn fixed_difference(to: vec2u, start: vec2u) -> vec2f {
    return vec2f(bitcast<vec2i>(to - start)) / 4294967296.0;
}

// The base of a space that is painted over the whole target.
fn whole_target(uv: vec2f) -> Base {
    let at = view.window.xy + (2.0 * uv - 1.0) * view.window.zw;
    return Base(clip_position(at, 0.99), at, vec4f(0.0));
}

// A space with a hairline round it and a soft shadow of some strength, from the distance inside its edge in CSS pixels.
fn framed(color: vec3f, inside: f32, shadow: f32) -> vec4f {
    let outside = mix(view.background.rgb, view.shadow.rgb, 0.1 * shadow * exp(min(inside, 0.0) / 9.0));
    let hairline = 0.45 * coverage(0.5 - abs(inside));
    return vec4f(mix(mix(outside, color, coverage(inside)), view.line.rgb, hairline), 1.0);
}

// The ground's colour on a body, from its normal in the camera's axes, lit from the upper left.
fn rounded(normal: vec3f) -> vec3f {
    let shade = 0.5 - 0.5 * dot(normal, vec3f(-0.4, 0.5, 0.77));
    return mix(view.land.rgb, view.shadow.rgb, shade * mix(1.1, 0.42, view.land.g));
}

// 1 − r² at a screen position, in a disk or globe of radius 1.
fn room_at(at: vec2f) -> f32 {
    return max(1.0 - dot(at, at) / (view.scale * view.scale), 1e-6);
}

// The screen point along a stroke between two points, while they move in from their origins.
fn morphed_screen_point(ends: vec2u, t: f32, copy: u32) -> ScreenPoint {
    let a = textureLoad(points, texel(ends.x), 0);
    let b = textureLoad(points, texel(ends.y), 0);
    var screen = screen_point_along(a, b, t, copy);
    screen.fade = mix(screen.fade, smoothstep(0.5, 1.0, screen.fade), view.stimulus.x);
    if view.stimulus.w > 0.0 {
        screen.size = select(1.0, room_at(screen.at), view.stimulus.y > 0.0);
    }
    if view.morph < 1.0 {
        let start = bitcast<vec2f>(textureLoad(origins, texel(ends.x), 0).xy);
        let end = bitcast<vec2f>(textureLoad(origins, texel(ends.y), 0).xy);
        screen.at = mix(mix(start, end, t), screen.at, view.morph);
        screen.depth *= step(0.9, view.morph);
        screen.size = mix(1.0, screen.size, view.morph);
        screen.fade = mix(1.0, screen.fade, view.morph);
    }
    return screen;
}

// The long strip is drawn in parts of render::PART vertices, each as an instance.
const PART = 1048576u;

struct StripVertex {
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) part: u32,
}

// The corner of a mark's ribbon that a vertex of the long strip stands for.
struct Corner {
    mark: u32,
    copy: u32,
    // From 0 to the number of segments.
    step: f32,
    // −1 or 1.
    side: f32,
}

// Each ribbon repeats its first and last vertex, so that the triangles between two ribbons have no area.
fn corner_of(strip: StripVertex, count: u32, segments: u32) -> Corner {
    let vertex = strip.part * PART + strip.index;
    let vertices = 2u * segments + 4u;
    let ribbon = vertex / vertices;
    let own = clamp(vertex % vertices, 1u, vertices - 2u) - 1u;
    return Corner(ribbon % count, ribbon / count, f32(own / 2u), f32(own & 1u) * 2.0 - 1.0);
}

// How far a mark has faded in, as in scene/detail.rs. The dots are counted on from the strokes.
fn detail_opacity(mark: u32) -> f32 {
    if view.has_detail == 0u {
        return 1.0;
    }
    let four = textureLoad(marks, texel(view.strokes + view.arrows + view.dots + view.fills + mark / 4u), 0);
    let two = select(four.xy, four.zw, (mark & 2u) != 0u);
    let end = bitcast<f32>(select(two.x, two.y, (mark & 1u) != 0u));
    let start = max(end / 1.4, 1.0);
    return select(1.0, saturate((view.magnification - start) / max(end - start, 1e-6)), end > 1.0);
}

// The final colour of a mark's pixel.
fn inked(color: vec4f, covered: f32, clip: vec2f) -> vec4f {
    let opacity = color.a * covered * view.opacity * step(max(abs(clip.x), abs(clip.y)), 1.0);
    return vec4f(color.rgb, 1.0) * opacity;
}
