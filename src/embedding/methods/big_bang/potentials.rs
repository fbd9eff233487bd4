//! The error of a pair in each phase: Eqs. 6, 10, 12 and 13 of the paper, with the price factor of Eq. 19.

use crate::embedding::methods::field::{PairEnergy, larger};

/// The error function of one of the phases 1 to 4.
#[derive(Clone, Copy)]
pub struct Phase<const NUMBER: u32> {
    /// The factor on the error of a pair that is drawn too short.
    pub price: f32,
    /// The shortest target above zero.
    pub min_target: f32,
}

impl<const NUMBER: u32> PairEnergy for Phase<NUMBER> {
    #[inline(always)]
    fn pair(self, drawn: f32, target: f32) -> (f32, f32) {
        let error = drawn - target;
        let price = if error < 0.0 { self.price } else { 1.0 };
        // A target of zero has no distortion, so both lengths are counted from further back.
        let lift = larger(self.min_target - target, 0.0);
        let (target, apart) = (target + lift, larger(drawn, 1e-3 * (target + lift)));
        if NUMBER == 1 {
            return (0.5 * price * error * error, price * error / apart);
        }
        let per_shorter = 1.0 / if error < 0.0 { apart + lift } else { target };
        // The symmetric pair distortion less 1, and its derivative.
        let excess = error.abs() * per_shorter;
        let rise = if error < 0.0 { -target * per_shorter * per_shorter } else { per_shorter };
        let (energy, slope) = match NUMBER {
            2 => (excess * excess, 2.0 * excess),
            3 => {
                let (energy, slope) = bounded_exp_m1(excess * excess.sqrt());
                (energy, slope * 1.5 * excess.sqrt())
            }
            _ => {
                let (energy, slope) = bounded_exp_m1(excess * excess);
                (energy, slope * 2.0 * excess)
            }
        };
        (0.5 * price * energy, 0.5 * price * slope * rise / apart)
    }
}

/// `eˣ − 1` and its derivative. Beyond a bound it goes on along its tangent: on a graph that its space cannot
/// hold, the worst pair would otherwise overflow, and long before that drown all others.
#[inline(always)]
fn bounded_exp_m1(x: f32) -> (f32, f32) {
    const BOUND: f32 = 4.0;
    const HALVINGS: u32 = 4;
    let within = if x < BOUND { x } else { BOUND };
    let y = within * (1.0 / (1 << HALVINGS) as f32);
    let mut value = y * (1.0 + y * (1.0 / 2.0 + y * (1.0 / 6.0 + y * (1.0 / 24.0 + y * (1.0 / 120.0)))));
    for _ in 0..HALVINGS {
        value *= 2.0 + value;
    }
    (value + (value + 1.0) * (x - within), value + 1.0)
}
