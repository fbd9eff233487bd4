// The twin of scene/lens/plane.rs. A point is two numbers in fixed point.

fn spot_along(a: vec4u, b: vec4u, share: f32, copy: u32) -> Spot {
    let start = fixed_difference(a.xy, view.centre.xy);
    return plain_spot(mix(start, fixed_difference(b.xy, view.centre.xy), share) * view.scale);
}

fn ground_vertex(uv: vec2f) -> Ground {
    return whole_target(uv);
}

fn ground_color(ground: Ground) -> vec4f {
    return mix(view.background, view.ground, 0.6);
}
