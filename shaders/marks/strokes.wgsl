// Lines: ribbons that follow a geodesic in `view.segments` steps, with edges smoothed by their coverage.

struct Ribbon {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    // The distance from the middle of the line, its half width, and the screen point's clip.
    @location(1) across: vec4f,
}

@vertex
fn vertex(strip: StripVertex) -> Ribbon {
    let corner = corner_of(strip, view.strokes - view.first_stroke, view.segments);
    let stroke = textureLoad(marks, texel(view.first_stroke + corner.mark), 0);
    let shown = detail_opacity(view.first_stroke + corner.mark);
    let steps = f32(view.segments);
    let screen = morphed_screen_point(stroke.xy, corner.step / steps, corner.copy);
    let ahead = select(1.0, -1.0, corner.step == steps);
    let heading = ahead * (morphed_screen_point(stroke.xy, (corner.step + ahead) / steps, corner.copy).at - screen.at);
    let normal = vec2f(-heading.y, heading.x) / max(length(heading), 1e-6);

    // A line thinner than a pixel is drawn a pixel wide, and fainter.
    let width = bitcast<f32>(stroke.w) * sqrt(screen.size * view.mark_scale);
    let half_width = max(width, view.pixel) / 2.0;
    let reach = corner.side * (half_width + view.pixel / 2.0) * sign(shown);
    let color = unpack_color(stroke.z) * vec4f(1.0, 1.0, 1.0, shown * screen.fade * min(width / view.pixel, 1.0));
    let position = clip_position(screen.at + normal * reach, screen.depth);
    return Ribbon(position, color, vec4f(reach, half_width, screen.clip));
}

@fragment
fn fragment(ribbon: Ribbon) -> @location(0) vec4f {
    return inked(ribbon.color, coverage(ribbon.across.y - abs(ribbon.across.x)), ribbon.across.zw);
}
