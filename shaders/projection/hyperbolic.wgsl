// The twin of scene/projection/hyperbolic.rs. A point is its angle in 64-bit fixed point (high word first), its
// radius, and the sinh of that. `view.shape.x` is the cosh of the camera's radius.

const POINCARE = 0u;
const KLEIN = 1u;
const HALF_PLANE = 2u;

// Half the angle from the camera to a point. The low word is taken as signed, so that a tiny negative
// difference keeps its digits.
fn half_angle(point: vec4u) -> f32 {
    let low = point.y - view.centre.y;
    let high = point.x - view.centre.x - u32(point.y < view.centre.y) + (low >> 31u);
    return PI * (f32(bitcast<i32>(high)) + f32(bitcast<i32>(low)) / 4294967296.0) / 4294967296.0;
}

// A point in the model, and 1 − |z|² for its place z in the Poincaré disk.
fn in_model(point: vec4u) -> vec3f {
    let half = direction(half_angle(point));
    let radius = bitcast<vec2f>(point.zw);
    let centre = bitcast<vec2f>(view.centre.zw);
    let apart = radius.x - centre.x;
    let growth = exp(vec2f(apart, -apart)) / 2.0;
    let sinh_apart = select(growth.x - growth.y, apart * (1.0 + apart * apart / 6.0), abs(apart) < 0.05);
    let swing = 2.0 * radius.y * half.y;
    let time = growth.x + growth.y + swing * (centre.y * half.y);
    let space = vec2f(sinh_apart - swing * (view.shape.x * half.y), swing * half.x);
    let z = (view.axes * vec3f(space / (1.0 + time), 0.0)).xy;
    let gap = 2.0 / (1.0 + time);
    if view.model == KLEIN {
        return vec3f(2.0 * z / (2.0 - gap), gap);
    }
    if view.model == HALF_PLANE {
        let from_top = z - vec2f(0.0, 1.0);
        return vec3f(vec2f(2.0 * z.x, gap) / max(dot(from_top, from_top), 1e-9), gap);
    }
    return vec3f(z, gap);
}

fn screen_point_along(start: vec4u, end: vec4u, t: f32, copy: u32) -> ScreenPoint {
    let a = in_model(start);
    let b = in_model(end);
    let chord = b.xy - a.xy;
    var bend = 0.0;
    if view.model == POINCARE {
        bend = angle_of(a.y * chord.x - a.x * chord.y, (a.z + b.z + dot(chord, chord)) / 2.0);
    } else if view.model == HALF_PLANE {
        bend = angle_of(-chord.x, a.y + b.y);
    }
    var part = t;
    if abs(bend) > 1e-6 {
        part = sine(bend * t) / sine(bend);
    }
    var position = a.xy + part * rotate(direction(bend * (t - 1.0)), chord);
    var room = max(1.0 - dot(position, position), 0.0);
    if view.model == KLEIN {
        room = 2.0 * sqrt(room) / (1.0 + sqrt(room));
    } else if view.model == HALF_PLANE {
        room = clamp(position.y, 0.0, 1.3);
        position.y -= 1.0;
    }
    return ScreenPoint(position * view.scale, 0.0, 0.3 + 1.15 * sqrt(room), 1.0, vec2f(0.0));
}

fn base_vertex(uv: vec2f) -> Base {
    return whole_target(uv);
}

fn base_color(base: Base) -> vec4f {
    let inside = select(view.scale - length(base.at), view.scale + base.at.y, view.model == HALF_PLANE);
    let toward_rim = pow(1.0 - clamp(inside / view.scale, 0.0, 0.999), 6.0);
    return framed(mix(view.land.rgb, view.shadow.rgb, toward_rim * mix(0.45, 0.1, view.land.g)), inside, 1.0);
}
