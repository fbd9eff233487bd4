// The twin of scene/projection/terrain.rs. A point is in mesh coordinates, and `view.shape.x` is the
// distance to the eye.

// The half width of the map round the relief.
const MAP_REACH = 0.9;

// A position on screen, its depth, and the divisor of the perspective.
fn seen(position: vec3f) -> vec4f {
    let relative = view.axes * (position - vec3f(bitcast<vec2f>(view.centre.xy), 0.0));
    let divisor = 1.0 - relative.z / view.shape.x;
    return vec4f(relative.xy * view.scale / divisor, 0.5 - relative.z / 6.0, divisor);
}

// The map dissolves into the background toward its edge, in a rounded square.
fn presence(point: vec2f) -> f32 {
    let squares = point * point;
    return 1.0 - smoothstep(0.56, MAP_REACH, sqrt(length(squares)));
}

fn screen_point_along(a: vec4u, b: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let point = mix(bitcast<vec2f>(a.xy), bitcast<vec2f>(b.xy), t);
    let screen = seen(vec3f(point, relief_at(point).x));
    return ScreenPoint(screen.xy, screen.z - 0.004, 1.0, presence(point), vec2f(0.0));
}

// The grid's inner cells are the relief's own. The few outer ones stretch over the flat rest of the map.
fn base_vertex(uv: vec2f) -> Base {
    let cells = (uv - 0.5) * f32(view.cells);
    let inner = clamp(cells, vec2f(-RELIEF_CELLS / 2.0), vec2f(RELIEF_CELLS / 2.0));
    let stretch = (MAP_REACH - 0.5) / ((f32(view.cells) - RELIEF_CELLS) / 2.0);
    let point = inner / RELIEF_CELLS + (cells - inner) * stretch;
    let surface = relief_at(point);
    let screen = seen(vec3f(point, surface.x));
    return Base(clip_position(screen.xy, screen.z) * screen.w, point, surface);
}

fn base_color(base: Base) -> vec4f {
    // The sun keeps to the viewer's upper left, so that hills never read as hollows.
    let right = vec3f(view.axes[0].x, view.axes[1].x, 0.0);
    let sun = normalize(-0.75 * right + 0.12 * vec3f(-right.y, right.x, 0.0) + vec3f(0.0, 0.0, 0.62));
    let color = painted(base.at, 0.5 + base.at / (2.0 * MAP_REACH), base.data, sun, 1.0);
    return vec4f(mix(view.background.rgb, color, presence(base.at)), 1.0);
}
