//! Arithmetic that several analyses share.

pub mod format;
pub mod lbfgs;

/// The scalar product, summed in an order that does not depend on the machine.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = wide::f64x4::ZERO;
    for (&a, &b) in a_lanes.iter().zip(b_lanes) {
        sums += wide::f64x4::from_array(a) * wide::f64x4::from_array(b);
    }
    let [p, q, r, s] = sums.to_array();
    a_rest.iter().zip(b_rest).fold((p + r) + (q + s), |sum, (a, b)| sum + a * b)
}

/// `sum += factor · addend`.
#[inline]
pub fn add_scaled(sum: &mut [f64], factor: f64, addend: &[f64]) {
    sum.iter_mut().zip(addend).for_each(|(sum, addend)| *sum += factor * addend);
}

/// Runs `work`, which must be inlined all the way down, with the widest SIMD that pays. It rounds as the narrowest
/// does.
#[inline(always)]
pub fn widest<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { with_avx2(work) };
    }
    work()
}
