// Arrowheads. They sit past the middle of an edge, where nodes do not hide them and two opposite ones differ.

struct Head {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    // The position along and across the head, from its middle, and the screen point's clip.
    @location(1) within: vec4f,
    @location(2) half_length: f32,
}

@vertex
fn vertex(strip: StripVertex) -> Head {
    let corner = corner_of(strip, view.arrows, 1u);
    let stroke = textureLoad(marks, texel(view.strokes + corner.mark), 0);
    let screen = morphed_screen_point(stroke.xy, 0.66, corner.copy);
    let heading = morphed_screen_point(stroke.xy, 0.68, corner.copy).at - screen.at;
    // At most a third of the edge, which is about 50 times as long as `heading`.
    let half_length = min((3.0 + bitcast<f32>(stroke.w)) * sqrt(screen.size * view.mark_scale), 8.0 * length(heading));
    let within = vec2f(2.0 * corner.step - 1.0, corner.side) * (half_length + view.pixel);
    let at = screen.at + rotate(within, heading / max(length(heading), 1e-6));
    let color = unpack_color(stroke.z) * vec4f(1.0, 1.0, 1.0, screen.fade * min(half_length, 1.0));
    return Head(clip_position(at, screen.depth), color, vec4f(within, screen.clip), half_length);
}

@fragment
fn fragment(head: Head) -> @location(0) vec4f {
    let flank = 0.33 * (head.half_length - head.within.x) - 0.94 * abs(head.within.y);
    return inked(head.color, coverage(min(flank, head.within.x + head.half_length)), head.within.zw);
}
