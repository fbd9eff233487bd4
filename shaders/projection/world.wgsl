// The twin of scene/projection/world.rs. A point is a longitude in turns and a parametric latitude. `view.shape.xy` is
// the camera's centre on the map, and `view.shape.z` the central meridian.

fn wrap_turns(turns: f32) -> f32 {
    return turns - round(turns);
}

fn screen_point_along(start: vec4u, end: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let a = bitcast<vec2f>(start.xy);
    let b = bitcast<vec2f>(end.xy);
    let first = TAU * wrap_turns(a.x - view.shape.z);
    let east = TAU * wrap_turns(b.x - a.x);
    let bow = sine(1.5 * (a.y + b.y)) * east * east / (15.0 + 2.0 * east * east);
    let theta = clamp(mix(a.y, b.y, t) + 4.0 * t * (1.0 - t) * bow, -PI / 3.0, PI / 3.0);
    let longitude = first + t * east - f32(copy) * select(TAU, -TAU, first < 0.0);
    let at = equal_earth(theta).xy * vec2f(longitude, 1.0) - view.shape.xy;
    return ScreenPoint(at * view.scale, 0.0, 1.0, 1.0, vec2f(longitude / PI, 0.0));
}

fn base_vertex(uv: vec2f) -> Base {
    return whole_target(uv);
}

fn base_color(base: Base) -> vec4f {
    let position = equal_earth_inverse(base.at / view.scale + view.shape.xy);
    let up = sine(position.y) / SINE_60;
    let latitude = angle_of(up, sqrt(saturate(1.0 - up * up)));
    let on_square = vec2f(wrap_turns(position.x / TAU + view.shape.z), latitude / PI);
    // The sun is in the north-west, as on any map. Contours in the open ocean are faint, or they would pass for links.
    let color = painted(on_square, 0.5 + on_square, relief_at(on_square), normalize(vec3f(-0.65, 0.45, 0.62)), 0.45);
    return framed(color, position.z * view.scale, 1.0);
}
