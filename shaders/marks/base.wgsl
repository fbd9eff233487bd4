// The base under the marks: terrain, disk, globe, tile or doughnut.

@vertex
fn vertex(strip: StripVertex) -> Base {
    let corner = corner_of(strip, view.cells, view.cells);
    return base_vertex(vec2f(corner.step, f32(corner.mark) + 0.5 + 0.5 * corner.side) / f32(view.cells));
}

@fragment
fn fragment(base: Base) -> @location(0) vec4f {
    let outlined = vec4f(vec3f(1.0 - coverage(0.5 - abs(length(base.at) - view.scale))), 1.0);
    return select(base_color(base), outlined, view.stimulus.w > 0.0);
}
