// Discs with a thin rim, which parts them from the lines and discs behind.

struct Disc {
    @builtin(position) position: vec4f,
    @location(0) fill: vec4f,
    @location(1) rim: vec4f,
    // The position from the centre, and the screen point's clip.
    @location(2) within: vec4f,
    // The radii of the fill and of the rim.
    @location(3) radii: vec2f,
}

@vertex
fn vertex(strip: StripVertex) -> Disc {
    let corner = corner_of(strip, view.dots, 1u);
    let mark = textureLoad(marks, texel(view.strokes + view.arrows + corner.mark), 0);
    let screen = morphed_screen_point(mark.xx, 0.0, corner.copy);
    let shown = detail_opacity(view.strokes + corner.mark);
    let radius = bitcast<f32>(mark.y) * screen.size * view.mark_scale;
    let radii = vec2f(radius, radius + clamp(0.4 * (radius - 1.2), 0.0, 1.4));
    let within = vec2f(2.0 * corner.step - 1.0, corner.side) * (radii.y + view.pixel) * sign(radius * shown);
    let fade = vec4f(1.0, 1.0, 1.0, shown * screen.fade);
    var offset = within;
    if view.stimulus.z > 0.0 {
        // Foreshortened toward the limb, by the height of the globe there.
        let outward = screen.at / view.scale;
        offset -= outward * dot(outward, within) / (1.0 + sqrt(room_at(screen.at)));
    }
    // Nearer than the strokes, since a flat disc on a slope would dip into the ground.
    let position = clip_position(screen.at + offset, max(screen.depth - 0.004, 0.0));
    return Disc(position, unpack_color(mark.z) * fade, unpack_color(mark.w) * fade, vec4f(within, screen.clip), radii);
}

@fragment
fn fragment(disc: Disc) -> @location(0) vec4f {
    let from_centre = length(disc.within.xy);
    let filled = coverage(disc.radii.x - from_centre);
    let rimmed = coverage(disc.radii.y - from_centre) - filled;
    return inked(disc.fill, filled, disc.within.zw) + inked(disc.rim, rimmed, disc.within.zw);
}
