// The twin of scene/projection/earth.rs. A point is a unit vector, and `view.shape.xy` is where the camera's tilt has
// put the ground under it, as seen from the globe's centre.

const MIN_RADIUS = 0.2;

// A position on screen, and its depth.
fn seen(up: vec3f, height: f32) -> vec3f {
    let relative = view.axes * up * max(1.0 + height, MIN_RADIUS);
    return vec3f((relative.xy - view.shape.xy) * view.scale, 0.5 - relative.z / 8.0);
}

fn screen_point_along(a: vec4u, b: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let up = arc(bitcast<vec3f>(a.xyz), bitcast<vec3f>(b.xyz), t);
    let on_square = vec2f(angle_of(up.y, up.x) / TAU, angle_of(up.z, length(up.xy)) / PI);
    let screen = seen(up, relief_at(on_square).x);
    return ScreenPoint(screen.xy, screen.z - 0.003, 1.0, smoothstep(-0.12, 0.06, (view.axes * up).z), vec2f(0.0));
}

// East, north and up at a place on the relief's square.
fn compass(on_square: vec2f) -> mat3x3f {
    let round_axis = direction(on_square.x * TAU);
    let rise = direction(on_square.y * PI);
    return mat3x3f(vec3f(-round_axis.y, round_axis.x, 0.0), vec3f(-rise.y * round_axis, rise.x), vec3f(rise.x * round_axis, rise.y));
}

fn base_vertex(uv: vec2f) -> Base {
    let surface = relief_at(uv - 0.5);
    let screen = seen(compass(uv - 0.5)[2], surface.x);
    return Base(clip_position(screen.xy, screen.z), uv - 0.5, surface);
}

fn base_color(base: Base) -> vec4f {
    let seen_compass = view.axes * compass(base.at);
    // The sun keeps to the viewer's upper left, and equally high everywhere, so that no hill is left in the dark.
    let toward_sun = (vec3f(-0.75, 0.35, 0.1) * seen_compass).xy;
    var color = painted(base.at, 0.5 + base.at, base.data, normalize(vec3f(toward_sun, 0.62)), 1.0);
    let turned_away = 0.5 - 0.5 * dot(seen_compass[2], vec3f(-0.4, 0.5, 0.77));
    color = mix(color, view.shadow.rgb, turned_away * turned_away * mix(1.3, 0.62, view.land.g));

    // A haze where the ground turns from the eye, whose last pixel fades out since the mesh has no smooth edge.
    let facing = (seen_compass * normalize(vec3f(-base.data.yz / max(1.0 + base.data.x, MIN_RADIUS), 1.0))).z;
    color = mix(color, view.line.rgb, 0.35 * pow(1.0 - saturate(facing), 6.0));
    let inside = saturate(facing * facing * view.scale / (2.0 * view.pixel) + 2.0 * saturate(seen_compass[2].z - 0.35));
    return vec4f(mix(view.background.rgb, color, inside), 1.0);
}
