// Triangles in one colour. Each is a ribbon of one segment whose last two corners coincide.

struct Area {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    @location(1) clip: vec2f,
}

@vertex
fn vertex(strip: StripVertex) -> Area {
    let corner = corner_of(strip, view.fills, 1u);
    let fill = textureLoad(marks, texel(view.strokes + view.arrows + view.dots + corner.mark), 0);
    // Every corner is reached from the first, so that all are on the same side of a seam.
    let own = select(select(fill.x, fill.y, corner.side > 0.0), fill.z, corner.step > 0.0);
    let screen = morphed_screen_point(vec2u(fill.x, own), 1.0, corner.copy);
    // Unlike lines, areas do not show through from the far side.
    let color = unpack_color(fill.w) * vec4f(1.0, 1.0, 1.0, screen.fade * smoothstep(0.15, 0.5, screen.fade));
    return Area(clip_position(screen.at, screen.depth), color, screen.clip);
}

@fragment
fn fragment(area: Area) -> @location(0) vec4f {
    return inked(area.color, 1.0, area.clip);
}
