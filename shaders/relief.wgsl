// The manifold's shape and paint, which the map and the globe share. The twin of scene/relief.rs.

// Cells along a side of the relief.
const RELIEF_CELLS = 200.0;
// The height between contour lines.
const CONTOUR_STEP = 0.01;
// How strongly the sea shows through washes.
const SEA_OVER_WASHES = 0.72;

fn relief_sample(index: u32) -> vec4f {
    return bitcast<vec4f>(textureLoad(relief, texel(index), 0));
}

// Interpolates the samples that start at a record of the texture.
fn samples_at(first: u32, point: vec2f) -> vec4f {
    let place = saturate(point + 0.5) * RELIEF_CELLS;
    let cell = min(floor(place), vec2f(RELIEF_CELLS - 1.0));
    let t = place - cell;
    let row = u32(RELIEF_CELLS) + 1u;
    let index = first + u32(cell.y) * row + u32(cell.x);
    let south = mix(relief_sample(index), relief_sample(index + 1u), t.x);
    return mix(south, mix(relief_sample(index + row), relief_sample(index + row + 1u), t.x), t.y);
}

fn relief_at(point: vec2f) -> vec4f {
    return samples_at(0u, point);
}

// The washes' colour times their opacity, and that opacity.
fn wash_at(point: vec2f) -> vec4f {
    let row = u32(RELIEF_CELLS) + 1u;
    return samples_at(row * row, point);
}

fn ramp(t: f32) -> vec3f {
    let place = saturate(t) * 8.0;
    let stop = min(u32(place), 7u);
    return mix(view.ramp[stop].rgb, view.ramp[stop + 1u].rgb, place - f32(stop));
}

// How much a contour line covers this pixel. Every fifth is stronger. There is none at height 0, which the
// whole plain has, and none where they would crowd into a grey.
fn contour(height: f32) -> f32 {
    let level = height / CONTOUR_STEP;
    let per_pixel = max(length(vec2f(dpdx(level), dpdy(level))), 1e-6) / view.pixel;
    let nearest = round(level);
    let strength = select(0.55, 1.0, fract(nearest / 5.0 + 0.1) < 0.2) * step(0.5, abs(nearest));
    return strength * coverage(0.45 - abs(level - nearest) / per_pixel) * (1.0 - smoothstep(0.2, 0.45, per_pixel));
}

// The colour of the relief's sample at a point of its square and a place on the land's mask, with the sun given as east,
// north and up. `at_sea` is a factor on the contours over water.
fn painted(point: vec2f, on_mask: vec2f, surface: vec4f, sun: vec3f, at_sea: f32) -> vec3f {
    // The mask is smooth at its edges, so cutting it at ½ keeps the coast sharp at any zoom.
    let mask = textureSample(land, land_sampler, on_mask).r;
    let is_land = saturate((mask - 0.5) / max(fwidth(mask), 1e-3) + 0.5);
    let bright = view.land.g;
    // Pale ground is dimmed a little, to leave room for the light on its slopes.
    var color = mix(view.land.rgb, view.shadow.rgb, 0.075 * bright * bright);
    if view.paint == 2u {
        color = ramp(surface.w);
    } else if view.paint > 2u {
        let wash = wash_at(point);
        color = ramp(surface.w) * (1.0 - wash.a) + wash.rgb;
        color = mix(color, view.water.rgb, select(0.0, SEA_OVER_WASHES * (1.0 - is_land), view.paint == 4u));
    } else {
        let dry = select(1.0, is_land, view.paint == 1u);
        color = mix(mix(view.water.rgb, view.shadow.rgb, 0.05), color, dry);
        color = mix(color, ramp(surface.w), smoothstep(0.0, 0.06, abs(surface.x)) * mix(0.25, 0.9, dry));
    }

    let normal = normalize(vec3f(-1.5 * surface.yz, 1.0));
    let light = dot(normal, sun) - sun.z;
    let shade = 1.0 - exp(-1.05 * max(-light, 0.0) - 0.22 * (1.0 - normal.z));
    let cool = mix(vec3f(0.12, 0.14, 0.22), vec3f(0.55, 0.57, 0.74), bright * bright);
    // Where the colours are data, a blue shadow would be read as a value.
    color = mix(color, color * select(cool, vec3f(1.1 * cool.g), view.paint >= 2u), shade);
    color = mix(color, min(color * vec3f(2.3, 2.2, 2.0), vec3f(1.0, 0.99, 0.95)), max(light, 0.0) * 1.6);
    return mix(color, view.line.rgb, 0.4 * mix(at_sea, 1.0, is_land) * contour(surface.x));
}
