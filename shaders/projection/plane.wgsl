// The twin of scene/projection/plane.rs. A point is two numbers in fixed point.

fn screen_point_along(a: vec4u, b: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let start = fixed_difference(a.xy, view.centre.xy);
    return plain_screen_point(mix(start, fixed_difference(b.xy, view.centre.xy), t) * view.scale);
}

fn base_vertex(uv: vec2f) -> Base {
    return whole_target(uv);
}

fn base_color(base: Base) -> vec4f {
    return mix(view.background, view.land, 0.6);
}
