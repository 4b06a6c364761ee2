//! The reals that an `f64` in a user's function stands for.

use core::f64::consts as c;

/// Encloses `x`. An infinity stands for a real beyond `f64::MAX`; NaN gives 0 and is the caller's to flag.
#[inline(always)]
pub(crate) const fn exact(x: f64) -> (f64, f64) {
    if x.is_nan() { (0.0, 0.0) } else { (x.min(f64::MAX), x.max(f64::MIN)) }
}

/// Like [`exact`], but a value that equals one of `f64::consts` also encloses the true constant.
///
/// A macro cannot see what a name refers to, so the constants are known by value. That follows
/// every alias, and only ever widens.
#[inline(always)]
pub(crate) const fn named(x: f64) -> (f64, f64) {
    let size = x.abs();
    let away_from_zero = match size {
        // These floats are below the true constants,
        c::PI | c::TAU | c::FRAC_PI_2 | c::FRAC_PI_4 | c::FRAC_PI_8 => true,
        c::E | c::LN_2 | c::LOG2_E | c::LOG2_10 | c::LOG10_E | c::FRAC_2_SQRT_PI => true,
        // and these above.
        c::FRAC_PI_3 | c::FRAC_PI_6 | c::FRAC_1_PI | c::FRAC_2_PI | c::LN_10 | c::LOG10_2 => false,
        c::SQRT_2 | c::FRAC_1_SQRT_2 | c::EULER_GAMMA | c::GOLDEN_RATIO => false,
        _ => return exact(x),
    };
    if away_from_zero == (x > 0.0) { (x, x.next_up()) } else { (x.next_down(), x) }
}

/// Like [`named`], for `f32::consts`. Each of those is its `f64` constant rounded, so the two enclose the true one.
#[inline(always)]
pub(crate) const fn named_single(x: f32) -> (f64, f64) {
    let (mut rest, wide) = (CONSTANTS.as_slice(), x as f64);
    while let [constant, later @ ..] = rest {
        if *constant as f32 == x.abs() {
            let (lo, hi) = named(constant.copysign(wide));
            return (lo.min(wide), hi.max(wide));
        }
        rest = later;
    }
    exact(wide)
}

#[rustfmt::skip]
const CONSTANTS: [f64; 21] = [
    c::PI, c::TAU, c::FRAC_PI_2, c::FRAC_PI_3, c::FRAC_PI_4, c::FRAC_PI_6, c::FRAC_PI_8, c::FRAC_1_PI, c::FRAC_2_PI,
    c::FRAC_2_SQRT_PI, c::E, c::LN_2, c::LN_10, c::LOG2_E, c::LOG2_10, c::LOG10_E, c::LOG10_2, c::SQRT_2,
    c::FRAC_1_SQRT_2, c::EULER_GAMMA, c::GOLDEN_RATIO,
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Exact, exact as real};

    #[test]
    fn every_named_constant_holds_its_true_value() {
        let n = |k: f64| real(k).with_precision(200).value();
        let pi = Exact::pi(200);
        // Euler's constant has no short formula: its first 30 digits, from OEIS A001620.
        let gamma = (n(577_215_664_901_532.0) * n(1e15) + n(860_606_512_090_082.0)) / n(1e15) / n(1e15);
        for (float, truth) in [
            (c::PI, pi.clone()),
            (c::TAU, &pi * n(2.0)),
            (c::FRAC_PI_2, &pi / n(2.0)),
            (c::FRAC_PI_3, &pi / n(3.0)),
            (c::FRAC_PI_4, &pi / n(4.0)),
            (c::FRAC_PI_6, &pi / n(6.0)),
            (c::FRAC_PI_8, &pi / n(8.0)),
            (c::FRAC_1_PI, n(1.0) / &pi),
            (c::FRAC_2_PI, n(2.0) / &pi),
            (c::FRAC_2_SQRT_PI, n(2.0) / pi.sqrt()),
            (c::E, n(1.0).exp()),
            (c::LN_2, n(2.0).ln()),
            (c::LN_10, n(10.0).ln()),
            (c::LOG2_E, n(1.0) / n(2.0).ln()),
            (c::LOG10_E, n(1.0) / n(10.0).ln()),
            (c::LOG2_10, n(10.0).ln() / n(2.0).ln()),
            (c::LOG10_2, n(2.0).ln() / n(10.0).ln()),
            (c::SQRT_2, n(2.0).sqrt()),
            (c::FRAC_1_SQRT_2, n(0.5).sqrt()),
            (c::GOLDEN_RATIO, (n(1.0) + n(5.0).sqrt()) / n(2.0)),
            (c::EULER_GAMMA, gamma),
        ] {
            let (lo, hi) = named(float);
            assert!(real(lo) < truth && truth < real(hi) && hi == lo.next_up(), "{float}");
            assert_eq!(named(-float), (-hi, -lo));
            let (single, (lo, hi)) = (float as f32, named_single(float as f32));
            assert!(real(lo) < truth && truth < real(hi) && [lo, hi].contains(&single.into()), "{single}");
            assert_eq!(named_single(-single), (-hi, -lo));
        }
        assert_eq!(named(9.81), (9.81, 9.81));
    }
}
