//! The premises of the derived bounds: the constants, the reduction of angles, and the margins.

use super::super::atan::{ATAN_HALF, ATAN_ONE};
use super::super::estimate::{Estimate, two_to};
use super::super::exp::{LN_2_HEAD, LN_2_TAIL};
use super::super::reduce::{RIGHT_ANGLE, Reduced, TWO_OVER_PI};
use super::super::trig::Direction;
use super::oracle::real;
use super::{awkward, effort};
use crate::enclosure::Bounds;
use crate::simd::{InstructionSet, Job, Lanes};
use crate::testing::{Exact, Random, exact};
use core::f64::consts::{FRAC_PI_2, FRAC_PI_4};
use std::vec::Vec;

fn size(x: Exact) -> f64 {
    x.to_f64().value().abs()
}

fn sum(parts: &[f64]) -> Exact {
    parts.iter().fold(exact(0.0), |sum, &part| sum + exact(part))
}

#[test]
fn constants_are_as_accurate_as_stated() {
    let n = |k: f64| real(k, 1400);
    let pi = Exact::pi(1400);
    assert!(size(n(2.0).ln() - sum(&[LN_2_HEAD, LN_2_TAIL])) < two_to(-86));
    assert!(size(&pi / n(2.0) - sum(&RIGHT_ANGLE)) < two_to(-122));
    assert!(size(&pi / n(4.0) - sum(&[ATAN_ONE.0, ATAN_ONE.1])) < two_to(-93));
    assert!(size(n(0.5).atan() - sum(&[ATAN_HALF.0, ATAN_HALF.1])) < two_to(-93));
    let mut rest = n(2.0) / pi;
    for word in TWO_OVER_PI {
        assert_eq!(rest.floor(), Exact::from(word));
        rest = rest.fract().with_precision(1400).value() << 64;
    }
}

/// For each e, the float m·2ᵉ with m < 2⁵³ that is nearest to a multiple of π/2: m is the
/// denominator of the last such convergent of 2ᵉ·2/π.
fn hardest_angles() -> impl Iterator<Item = f64> {
    let two_over_pi = real(2.0, 1300) / Exact::pi(1300);
    (-52..=971).map(move |e| {
        let mut rest = (two_over_pi.clone() << e).fract().with_precision(200).value();
        let (mut before, mut m) = (0.0, 1.0);
        loop {
            let inverse = real(1.0, 200) / rest;
            let next = size(inverse.floor()) * m + before;
            if next >= two_to(53) {
                return m * two_to(e as i32);
            }
            (before, m, rest) = (m, next, inverse.fract().with_precision(200).value());
        }
    })
}

struct Reduce(f64);

impl Job for Reduce {
    type Output = [f64; 3];

    #[inline(always)]
    fn run<V: Lanes>(self) -> [f64; 3] {
        let Reduced { n, r, low } = Reduced::<V>::new(V::splat(self.0));
        [V::to_array(n)[0], V::to_array(r)[0], V::to_array(low)[0]]
    }
}

#[test]
fn angles_are_reduced_to_61_bits() {
    let mut random = Random(31);
    let right_angle = Exact::pi(1300) >> 1;
    let mut angles: Vec<f64> = hardest_angles().collect();
    angles.extend((0..effort(1000)).flat_map(|_| [awkward(&mut random), (random.bits() % 667_000) as f64 * FRAC_PI_2]));
    let mut least = 1.0_f64;
    for x in angles {
        let quarters = real(x, 1300) / &right_angle;
        for level in InstructionSet::all() {
            let [n, r, low] = level.run(Reduce(x));
            let off = &quarters - exact(n);
            let fraction = &off - ((off.clone() >> 3).round() << 3);
            let error = &fraction * &right_angle - sum(&[r, low]);
            assert!(size(error << 61) <= r.abs(), "{x:e} at {level:?}");
            assert!(r.abs() < FRAC_PI_4 + 1e-9 && low.abs() <= r.abs() * two_to(-53), "{x:e} at {level:?}");
            least = least.min(if x.abs() > 1.0 { size(fraction) } else { 1.0 });
        }
    }
    assert!(two_to(-62) < least && least < two_to(-61));
}

/// The kernels before the last rounding, which would hide most errors in a margin.
#[derive(Clone, Copy)]
struct Kernels {
    x: f64,
    positive: f64,
    r: f64,
    low: f64,
}

impl Job for Kernels {
    /// The head and the two tails of exp, ln, sin, cos and atan2, and the exponent of exp.
    type Output = ([[f64; 3]; 5], f64);

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let first = |x: V| V::to_array(x)[0];
        let parts = |e: Estimate<V>| [e.head, e.tail - e.margin, e.tail + e.margin].map(first);
        let [x, positive, r, low] = [self.x, self.positive, self.r, self.low].map(V::splat);
        let [(below, n), (above, _)] = [-1.0, 1.0].map(|side| Bounds::<V>::exp_tail(x, V::splat(side)));
        let (sin, cos) = Direction::<V>::near_zero(r, low);
        let [ln, sin, cos, angle] =
            [Bounds::<V>::ln_at(positive), sin, cos, Bounds::<V>::angle(positive, x)].map(parts);
        ([[1.0, -first(below), first(above)], ln, sin, cos, angle], first(n))
    }
}

#[test]
fn margins_cover_the_errors() {
    let mut random = Random(32);
    let mut used = [0.0_f64; 5];
    for _ in 0..effort(2500) {
        let spread = [1e-3, 1.0, 1.0, 3.0, 700.0][random.bits() as usize % 5];
        let (x, positive) = (random.between(-spread, spread), random.between(-spread, spread).exp());
        let r = random.between(-FRAC_PI_4, FRAC_PI_4) * spread.min(1.0);
        let low = r * random.between(-1.0, 1.0) * two_to(-53);
        let (n, (sin, cos)) = (|k: f64| real(k, 128), (real(r, 128) + exact(low)).sin_cos());
        let truths = [n(x).exp(), n(positive).ln(), sin, cos, n(positive).atan2(&n(x))];
        for level in InstructionSet::all() {
            let (kernels, exponent) = level.run(Kernels { x, positive, r, low });
            for (i, [head, below, above]) in kernels.into_iter().enumerate() {
                let tail = (truths[i].clone() >> if i == 0 { exponent as isize } else { 0 }) - exact(head);
                assert!(exact(below) <= tail && tail <= exact(above), "kernel {i} at {level:?}: {x} {positive} {r}");
                used[i] = used[i].max(size((tail << 1) - sum(&[below, above])) / (above - below));
            }
        }
    }
    std::println!("greatest share of the margin used by exp, ln, sin, cos and atan2: {used:.2?}");
}
