// The twin of scene/projection/equal_earth.rs, which the sphere and the world map share.

const SINE_60 = 0.8660254;

// At a parametric latitude: the easting for a radian of longitude, the northing, and its slope.
fn equal_earth(theta: f32) -> vec3f {
    let second = theta * theta;
    let sixth = second * second * second;
    let slope = 1.340264 - 0.243318 * second + sixth * (0.006251 + 0.034164 * second);
    let northing = theta * (1.340264 - 0.081106 * second + sixth * (0.000893 + 0.003796 * second));
    return vec3f(direction(theta).x / (SINE_60 * slope), northing, slope);
}

// The longitude and the parametric latitude at a point of the map, and how far that is inside the map's edge.
fn equal_earth_inverse(at: vec2f) -> vec3f {
    var theta = 0.0;
    for (var newton = 0; newton < 3; newton++) {
        let terms = equal_earth(theta);
        theta = clamp(theta - (terms.y - at.y) / terms.z, -PI / 3.0, PI / 3.0);
    }
    let easting = equal_earth(theta).x;
    // The side leans by up to 60° near the poles, which shortens the distance to it.
    let inside = min((PI * easting - abs(at.x)) / (1.0 + theta * theta), 1.3173628 - abs(at.y));
    return vec3f(at.x / easting, theta, inside);
}
