// The twin of scene/projection/sphere.rs. A point is a unit vector. `view.shape.x` is the far side's opacity.

const ORTHOGRAPHIC = 0u;
const STEREOGRAPHIC = 1u;

fn screen_point_along(start: vec4u, end: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let a = view.axes * bitcast<vec3f>(start.xyz);
    let seen = arc(a, view.axes * bitcast<vec3f>(end.xyz), t);

    if view.model == ORTHOGRAPHIC {
        let fade = mix(view.shape.x, 1.0, smoothstep(-0.06, 0.0, seen.z));
        return ScreenPoint(seen.xy * view.scale, 0.0, 0.85 + 0.3 * seen.z, fade, vec2f(0.0));
    }
    if view.model == STEREOGRAPHIC {
        let at = seen.xy * 2.0 / max(1.0 + seen.z, 0.005) * view.scale;
        return ScreenPoint(at, 0.0, 1.0, smoothstep(-0.985, -0.95, seen.z), vec2f(0.0));
    }
    let first = angle_of(a.x, a.z);
    let meridian = first - f32(copy) * select(TAU, -TAU, first < 0.0);
    let turned = angle_of(seen.x, seen.z) - meridian;
    let longitude = meridian + turned - TAU * round(turned / TAU);
    let at = equal_earth(asin(SINE_60 * seen.y)).xy * vec2f(longitude, 1.0);
    return ScreenPoint(at * view.scale, 0.0, 1.0, 1.0, vec2f(longitude / PI, 0.0));
}

fn base_vertex(uv: vec2f) -> Base {
    return whole_target(uv);
}

fn base_color(base: Base) -> vec4f {
    let w = base.at / view.scale;
    if view.model == ORTHOGRAPHIC {
        return framed(rounded(vec3f(w, sqrt(max(1.0 - dot(w, w), 0.0)))), (1.0 - length(w)) * view.scale, 1.0);
    }
    if view.model == STEREOGRAPHIC {
        // The near half of the sphere is the disk of radius 2.
        return mix(view.background, view.land, 0.45 + 0.55 * coverage((2.0 - length(w)) * view.scale));
    }
    return framed(view.land.rgb, equal_earth_inverse(w).z * view.scale, 1.0);
}
