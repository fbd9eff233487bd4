// The twin of scene/projection/torus.rs and doughnut.rs. A point is two fractions in fixed point, and `view.axes`
// holds the periods. For a tile, `view.shape.x` is the number of tiles along a side. For the doughnut,
// `view.shape` is the tube's radius, the elevation, the ring's offset on screen, and whether the periods swap.

const DOUGHNUT = 2u;

fn in_plane(fractions: vec2f) -> vec2f {
    return (view.axes * vec3f(fractions, 0.0)).xy;
}

fn nearer(best: vec2f, image: vec2f) -> vec2f {
    return select(best, image, length(in_plane(image)) < 0.99995 * length(in_plane(best)));
}

fn shortest_step(a: vec4u, b: vec4u) -> vec2f {
    let wrapped = fixed_difference(b.xy, a.xy);
    let back = -sign(wrapped);
    return nearer(nearer(wrapped, wrapped + vec2f(back.x, 0.0)), wrapped + vec2f(0.0, back.y));
}

// A point of the doughnut, whose `data` is its normal in the camera's axes and its depth.
fn on_doughnut(fractions: vec2f) -> Base {
    let turns = select(fractions, fractions.yx, view.shape.w > 0.5) * TAU;
    let ring = direction(turns.x);
    let tube = direction(turns.y + view.shape.y);
    let eye = direction(view.shape.y);
    let outward = vec3f(ring.y, -ring.x * eye.y, ring.x * eye.x);
    let normal = tube.x * outward + tube.y * vec3f(0.0, eye);
    let seen = outward + view.shape.x * normal;
    let at = seen.xy * view.scale + vec2f(0.0, view.shape.z);
    let depth = 0.5 - seen.z / 8.0;
    return Base(clip_position(at, depth), at, vec4f(normal, depth));
}

fn screen_point_along(a: vec4u, b: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let start = fixed_difference(a.xy, view.centre.xy);
    let shortest = shortest_step(a, b);
    if view.model == DOUGHNUT {
        let base = on_doughnut(start + t * shortest);
        let fade = smoothstep(-0.03, 0.1, base.data.z);
        return ScreenPoint(base.at, base.data.w - 0.008, 0.7 + 0.3 * base.data.z, fade, vec2f(0.0));
    }
    let tiles = view.shape.x;
    let side = u32(tiles) + 1u;
    let shift = vec2f(vec2u(copy % side, copy / side)) - (tiles - 1.0) / 2.0;
    let fractions = start + t * shortest + (shift - step(vec2f(1e-12), start));
    // The middle tile of a tiling stands out from its copies.
    let fade = select(0.55, 1.0, all(abs(fractions) <= vec2f(0.5)) || tiles < 2.0);
    return ScreenPoint(in_plane(fractions) * view.scale, 0.0, select(1.0, 0.55, tiles > 2.0), fade, fractions * 2.0 / tiles);
}

fn base_vertex(uv: vec2f) -> Base {
    if view.model == DOUGHNUT {
        return on_doughnut(uv);
    }
    return whole_target(uv);
}

fn base_color(base: Base) -> vec4f {
    if view.model == DOUGHNUT {
        // The distance inside the silhouette, less a margin in which the edge fades out before the mesh ends.
        let normal = normalize(base.data.xyz);
        return framed(rounded(normal), view.shape.x * view.scale * (1.0 - length(normal.xy)) - 1.5 * view.pixel, 0.0);
    }
    let u = view.axes[0].xy;
    let v = view.axes[1].xy;
    let area = abs(u.x * v.y - u.y * v.x);
    // Distances from the middle, square to each pair of sides, and the tile's half widths likewise.
    let across = abs(vec2f(base.at.x * v.y - base.at.y * v.x, base.at.x * u.y - base.at.y * u.x));
    let lengths = vec2f(length(v), length(u));
    let inside_frame = (view.shape.x * area * view.scale / 2.0 - across) / lengths;
    let from_seam = abs(area * view.scale / 2.0 - across) / lengths;
    let seam = 0.35 * coverage(0.5 - min(from_seam.x, from_seam.y));
    return framed(mix(view.land.rgb, view.line.rgb, seam), min(inside_frame.x, inside_frame.y), 1.0);
}
