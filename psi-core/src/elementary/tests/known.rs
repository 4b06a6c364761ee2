//! Results that must be exact, and flags that must be just so, on every back end.

use super::backends::{Ends, everywhere};
use super::table::method;
use super::{INFINITY, ulps};
use crate::Interval;
use crate::algebra::{Jet, Number};
use crate::elementary::op;
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use core::f64::consts::{FRAC_PI_2, PI};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flags {
    Smooth,
    Jumps,
    PartlyUndefined,
    Undefined,
}
use Flags::*;

const NONE: Ends = (0.0, 0.0);
const LINE: Ends = (-INFINITY, INFINITY);
const PI_UP: f64 = PI.next_up();

#[rustfmt::skip]
const ROWS: &[(&str, Ends, Ends, Ends, Flags)] = &[
    ("exp", (-INFINITY, 0.0), NONE, (0.0, 1.0), Smooth),
    ("exp", (0.0, 800.0), NONE, (1.0, INFINITY), Smooth),
    ("exp", (710.0, 800.0), NONE, (f64::MAX, INFINITY), Smooth),
    ("exp2", (-1074.0, 10.0), NONE, (5e-324, 1024.0), Smooth),
    ("exp_m1", (-INFINITY, 0.0), NONE, (-1.0, 0.0), Smooth),
    ("ln", (1.0, INFINITY), NONE, (0.0, INFINITY), Smooth),
    ("ln", (0.0, 1.0), NONE, (-INFINITY, 0.0), PartlyUndefined),
    ("ln", (-1.0, 0.0), NONE, NONE, Undefined),
    ("log", (1.0, 1.0), (0.5, 2.0), (0.0, 0.0), PartlyUndefined),
    ("log2", (0.125, 8.0), NONE, (-3.0, 3.0), Smooth),
    ("log10", (1.0, 1e22), NONE, (0.0, 22.0), Smooth),
    ("ln_1p", (-1.0, 0.0), NONE, (-INFINITY, 0.0), PartlyUndefined),
    ("cbrt", (-27.0, 0.125), NONE, (-3.0, 0.5), Smooth),
    ("hypot", (-3.0, 0.0), (0.0, 4.0), (0.0, 5.0), Smooth),
    ("hypot", (0.1, 1e300), (0.0, 0.0), (0.1, 1e300), Smooth),
    ("powf", (-4.0, -2.0), (2.0, 2.0), (4.0, 16.0), Smooth),
    ("powf", (-4.0, -2.0), (-1.0, -1.0), (-0.5, -0.25), Smooth),
    ("powf", (-4.0, -2.0), (0.25, 0.75), NONE, Undefined),
    ("powf", (-1.0, -1.0), (0.5, 1.5), (-1.0, -1.0), PartlyUndefined),
    ("powf", (-1.0, 1.0), (1.5, 1.5), (0.0, 1.0), PartlyUndefined),
    ("powf", (-1.0, 1.0), (0.0, 0.0), (1.0, 1.0), Smooth),
    ("powf", (0.0, 1.0), (0.5, 2.5), (0.0, 1.0), Smooth),
    ("powf", (0.0, 0.0), (0.0, 1.0), (0.0, 1.0), Jumps),
    ("powf", (0.0, 0.0), (-2.0, -1.0), NONE, Undefined),
    ("powi", (-2.0, 1.0), (-2.0, -2.0), (0.25, INFINITY), PartlyUndefined),
    ("sin", (0.0, 2.0), NONE, (0.0, 1.0), Smooth),
    ("sin", (-FRAC_PI_2, 4.712_388_980_384_69), NONE, (-1.0, 1.0), Smooth),
    ("cos", (-FRAC_PI_2, 4.712_388_980_384_69), NONE, (-1.0, 1.0), Smooth),
    ("cos", (0.0, 0.0), NONE, (1.0, 1.0), Smooth),
    ("tan", (0.0, 0.0), NONE, (0.0, 0.0), Smooth),
    ("tan", (6.638_314_112_824_137, 8.382_631_512_201_28), NONE, LINE, PartlyUndefined),
    ("tan", (FRAC_PI_2, FRAC_PI_2.next_up()), NONE, LINE, PartlyUndefined),
    ("asin", (1.5, 2.0), NONE, NONE, Undefined),
    ("acos", (1.0, 2.0), NONE, (0.0, 0.0), PartlyUndefined),
    ("atan", (0.0, INFINITY), NONE, (0.0, FRAC_PI_2.next_up()), Smooth),
    ("atan2", (-2.0, 0.0), (-2.0, 1.0), (-PI_UP, PI_UP), Jumps),
    ("atan2", (-2.0, 0.0), (-2.0, -1.0), (-PI_UP, PI_UP), Jumps),
    ("atan2", (0.0, 0.0), (-2.0, -1.0), (PI, PI_UP), Smooth),
    ("atan2", (0.0, 1.0), (0.0, 1.0), (0.0, FRAC_PI_2.next_up()), Jumps),
    ("cosh", LINE, NONE, (1.0, INFINITY), Smooth),
    ("tanh", (0.0, INFINITY), NONE, (0.0, 1.0), Smooth),
    ("acosh", (0.0, 1.0), NONE, (0.0, 0.0), PartlyUndefined),
    ("atanh", (-1.0, 0.0), NONE, (-INFINITY, 0.0), PartlyUndefined),
    ("atanh", (1.0, 2.0), NONE, NONE, Undefined),
    ("erf", (-INFINITY, 0.0), NONE, (-1.0, 0.0), Smooth),
    ("signum", (0.0, 1.0), NONE, (-1.0, 1.0), Jumps),
    ("copysign", (-3.0, 2.0), (-2.0, -1.0), (-3.0, 0.0), Smooth),
    ("copysign", (2.0, 3.0), (0.0, 0.0), (-3.0, 3.0), Jumps),
    ("floor", (1.0, 1.9), NONE, (1.0, 1.0), Smooth),
    ("ceil", (1.0, 1.9), NONE, (1.0, 2.0), Jumps),
    ("trunc", (-0.9, 0.9), NONE, (0.0, 0.0), Smooth),
    ("round", (-2.5, 0.499_999_999_999_999_94), NONE, (-3.0, 0.0), Jumps),
    ("round_ties_even", (1.5, 2.5), NONE, (2.0, 2.0), Smooth),
    ("fract", (-1.75, -1.25), NONE, (-0.75, -0.25), Smooth),
    ("fract", (-0.25, 1.5), NONE, (-0.25, 1.0), Jumps),
    ("rem", (-5.5, -4.5), (-2.0, -2.0), (-1.5, -0.5), Smooth),
    ("rem", (-1.0, 1.0), (2.0, 3.0), (-1.0, 1.0), Smooth),
    ("rem", (1.0, 9.0), (2.0, 3.0), (0.0, 3.0), Jumps),
    ("rem", (1.0, 2.0), (-1.0, 3.0), (0.0, 2.0), PartlyUndefined),
    ("rem_euclid", (-5.5, -4.5), (-2.0, -2.0), (0.5, 1.5), Smooth),
    ("rem_euclid", (-1.0, 1.0), (2.0, 3.0), (0.0, 3.0), Jumps),
    ("rem_euclid", (1.0, 2.0), (0.0, 0.0), NONE, Undefined),
];

#[test]
fn exact_results_stay_exact() {
    for &(name, x, y, value, flags) in ROWS {
        let expected = if flags == Undefined { Interval::EMPTY } else { Interval::new(value.0, value.1) };
        assert_eq!(method(name, [x, y]), expected, "Interval::{name} on {x:?}, {y:?}");
        for (backend, outcomes) in everywhere(name, &[[x, y]]) {
            let got = outcomes[0];
            let found = [(got.undefined, Undefined), (got.maybe_undefined, PartlyUndefined), (got.jump, Jumps)];
            let found = found.into_iter().find_map(|(set, flags)| set.then_some(flags)).unwrap_or(Smooth);
            assert!(
                found == flags && (got.undefined || got.value == value),
                "{name} on {x:?}, {y:?}, {backend}: {got:?}"
            );
        }
    }
}

/// Samples show that an enclosure is wide enough. This shows that a wave's is not too wide.
#[test]
fn waves_reach_only_the_extremes_that_they_pass() {
    for (start, length) in (-40..40).flat_map(|start| (0..30).map(move |length| (start, length))) {
        let (lo, hi) = (f64::from(start) / 4.0, f64::from(start + length) / 4.0);
        let axes = (-8..16).map(|k| f64::from(k) * FRAC_PI_2).filter(|angle| (lo..=hi).contains(angle));
        for (name, wave) in [("sin", f64::sin as fn(f64) -> f64), ("cos", f64::cos)] {
            let values = axes.clone().chain([lo, hi]).map(wave);
            let range = values.fold((INFINITY, -INFINITY), |(lo, hi), y| (y.min(lo), y.max(hi)));
            for (backend, outcomes) in everywhere(name, &[[(lo, hi), NONE]]) {
                assert!(ulps(outcomes[0].value, range) <= 6, "{name} on [{lo}, {hi}], {backend}");
            }
        }
    }
}

#[test]
fn the_compiler_computes_what_the_cpu_does() {
    const fn mixture(x: f64) -> [f64; 4] {
        let (path, x) = (&mut Path::<f64>::start(), Bounds::<f64>::new(x, x.next_up()));
        let (sin, cos) = x.sin_cos();
        let y = sin.exp(path).hypot(cos.tanh(path), path).powf(x.ln(path).atan(path), path);
        let (value, [by_y, by_x]) = op::Atan2::const_rule(y, x.tan(path), true, path);
        let slope = by_y.mul(y.powf_slopes(x, value)[0]).add(by_x.mul(x.tan_slope(value)));
        [value.neg_lo, value.hi, slope.neg_lo, slope.hi]
    }
    assert_eq!(const { mixture(0.7) }, mixture(core::hint::black_box(0.7)));
    assert_eq!(const { mixture(3e9) }, mixture(core::hint::black_box(3e9)));
}

#[test]
fn sin_cos_is_sin_and_cos() {
    let (x, path) = (Bounds::<Portable>::splat(0.5, 2.0), &mut Path::<Portable>::start());
    let [jet] = Jet::<Portable, 1>::unknowns(&[x]);
    let (plain, jets) = (Number::sin_cos(x, path), Number::sin_cos(jet, path));
    for (value, together, apart) in
        [(plain.0, jets.0, jet.unary(op::Sin, path)), (plain.1, jets.1, jet.unary(op::Cos, path))]
    {
        let got = [value, together.value, together.slopes[0]].map(Interval::from_bounds);
        assert_eq!(got, [apart.value, apart.value, apart.slopes[0]].map(Interval::from_bounds));
    }
}
