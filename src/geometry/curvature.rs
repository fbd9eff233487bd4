//! The trigonometry of a surface of constant curvature, which depends only on the sign of that curvature.

/// The Gaussian curvature of a space: −1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurvatureSign {
    Negative,
    Zero,
    Positive,
}

impl CurvatureSign {
    pub const fn is_flat(self) -> bool {
        matches!(self, Self::Zero)
    }

    /// Whether circles grow exponentially with their radius, as trees do with their depth.
    pub const fn is_negative(self) -> bool {
        matches!(self, Self::Negative)
    }

    /// The circumference of a circle, divided by 2π.
    pub fn circumference_per_radian(self, radius: f64) -> f64 {
        match self {
            Self::Negative => libm::sinh(radius),
            Self::Zero => radius,
            Self::Positive => libm::sin(radius),
        }
    }

    /// The radius of the circle that has the same area as a Euclidean circle of `flat_radius`.
    pub fn equal_area_radius(self, flat_radius: f64) -> f64 {
        match self {
            Self::Negative => 2.0 * libm::asinh(0.5 * flat_radius),
            Self::Zero => flat_radius,
            Self::Positive => 2.0 * libm::asin((0.5 * flat_radius).min(1.0)),
        }
    }

    /// The radius at which a distance from the origin lies in the chart that keeps geodesics straight: the Klein
    /// model, or the gnomonic projection.
    pub fn chart_radius(self, distance: f64) -> f64 {
        match self {
            Self::Negative => distance.tanh(),
            Self::Zero => distance,
            Self::Positive => distance.tan(),
        }
    }

    /// The inverse of [`Self::chart_radius`].
    pub fn chart_distance(self, radius: f64) -> f64 {
        match self {
            Self::Negative => radius.atanh(),
            Self::Zero => radius,
            Self::Positive => radius.atan(),
        }
    }

    /// The chart radius of the radical axis of two circles: one of radius `own` about the origin, and one of radius
    /// `other` whose centre is `apart` from it.
    pub fn radical_axis(self, own: f64, other: f64, apart: f64) -> f64 {
        match self {
            Self::Negative => (apart.cosh() - other.cosh() / own.cosh()) / apart.sinh(),
            Self::Zero => 0.5 * (apart + (own - other) * (own + other) / apart),
            Self::Positive => (other.cos() / own.cos() - apart.cos()) / apart.sin(),
        }
    }

    /// The height over the side `c` of a triangle with sides `a`, `b` and `c`, by the law of cosines. It is infinite
    /// unless its foot lies on that side, and in a curved space it is accurate only when small.
    pub fn triangle_height(self, a: f64, b: f64, c: f64) -> f64 {
        let (sign, [x, y, z]) = match self {
            Self::Negative => (-1.0, [a, b, c].map(libm::cosh)),
            Self::Positive => (1.0, [a, b, c].map(libm::cos)),
            Self::Zero => {
                let foot = (a * a + c * c - b * b) / (2.0 * c);
                let is_on_side = 0.0 < foot && foot < c;
                return if is_on_side { (a * a - foot * foot).max(0.0).sqrt() } else { f64::INFINITY };
            }
        };
        if sign * (x - y * z) <= 0.0 || sign * (y - x * z) <= 0.0 {
            return f64::INFINITY;
        }
        // This is the sine of the height, which stands in for the height.
        ((1.0 - x * x - y * y - z * z + 2.0 * x * y * z).max(0.0) / (1.0 - z * z).abs()).sqrt()
    }
}
