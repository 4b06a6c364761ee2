//! The laws of the algebras, and their containment against exact arithmetic.

use super::basis_algebra::BasisElement;
use super::{A4, A4Lanes, A5, A7, Number};
use crate::enclosure::{Bounds, Path, Region};
use crate::interval::Interval;
use crate::simd::{InstructionSet, Job, Lanes, Portable};
use crate::testing::{Exact, Random, exact};
use core::array::from_fn;

const INFINITY: f64 = f64::INFINITY;
const BASIS: [(f64, f64); 4] = [(1.0, 1.0), (0.0, 1.0), (-1.0, 0.0), (-1.0, -1.0)];
/// The paper's product table, counting from zero.
const TABLE: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 1, 2, 2], [2, 2, 1, 1], [3, 2, 1, 0]];

/// An interval whose ends are eighths, so that a few products are exact.
fn dyadic(random: &mut Random) -> Interval {
    let [a, b] = from_fn(|_| (random.bits() % 65) as f64 / 8.0 - 4.0);
    Interval::new(a.min(b), a.max(b))
}

/// The finite ends of any interval, and the same with an infinite end now and then.
fn wild(random: &mut Random) -> ([f64; 2], (f64, f64)) {
    let (a, b) = (random.float(), random.float());
    let (lo, hi) = if random.bits().is_multiple_of(4) { (a, a) } else { (a.min(b), a.max(b)) };
    let ends = match random.bits() % 16 {
        0 => (-INFINITY, hi),
        1 => (lo, INFINITY),
        2 => (-INFINITY, INFINITY),
        _ => (lo, hi),
    };
    ([lo, hi], ends)
}

#[test]
fn a4_has_the_papers_table_and_sectors() {
    let e = BASIS.map(|(lo, hi)| A4::from(lo..=hi));
    for (i, row) in TABLE.into_iter().enumerate() {
        assert_eq!(e[i].coefficients(), from_fn(|k| f64::from(k == i)));
        assert_eq!(e.map(|other| e[i] * other), row.map(|k| e[k]));
    }
    assert_eq!(A4::from(3.0..=4.0).coefficients(), [3.0, 1.0, 0.0, 0.0]);
    assert_eq!(A4::from(-2.0..=3.0).coefficients(), [0.0, 3.0, 2.0, 0.0]);
    assert_eq!(A4::from(-5.0..=-2.0).coefficients(), [0.0, 0.0, 3.0, 2.0]);
    assert_eq!((A4::from(-2.0..=3.0) * A4::from(-4.0..=2.0)).interval(), Interval::new(-16.0, 14.0));
    assert_eq!(std::format!("{:?}", A4::from(-2.0..=0.5)), "A4(0, 0.5, 2, 0) = [-2.0, 0.5]");
}

macro_rules! laws {
    ($($module:ident: $A:ident),*) => {$(
        mod $module {
            use super::*;

            #[test]
            fn ring_laws_hold_on_exact_values() {
                let mut random = Random(3);
                let (zero, one, e4) = ($A::from(0.0), $A::from(1.0), $A::from(-1.0));
                for _ in 0..500 {
                    // Sums of two intervals reach elements that are not embeddings.
                    let [a, b, c] = from_fn(|_| $A::from(dyadic(&mut random)) + $A::from(dyadic(&mut random)));
                    assert_eq!((a + b, a * b), (b + a, b * a));
                    assert_eq!(((a + b) + c, (a * b) * c), (a + (b + c), a * (b * c)));
                    assert_eq!(a * (b + c), a * b + a * c);
                    assert_eq!((a + zero, a * one, a * zero, a * e4), (a, a, zero, a.times_e4()));
                    assert_eq!([0, 1, 2, 5].map(|n| a.powi(n)), [one, a, a * a, a * a * a * a * a]);
                    let x = dyadic(&mut random);
                    assert_eq!($A::from(x).interval(), x);
                }
            }

            #[test]
            fn empty_and_unbounded_values_behave() {
                let (empty, zero) = ($A::from(Interval::EMPTY), $A::from(0.0));
                for value in [empty + zero, zero * empty, empty.times_e4(), empty.powi(0), zero.pow_e4()] {
                    assert_eq!((value, value.interval()), (empty, Interval::EMPTY));
                }
                assert_eq!(($A::from(0.0..) * $A::from(-1.0..)).interval(), Interval::ENTIRE);
                assert_eq!(zero * $A::from(1.0..), zero);
                assert_eq!($A::from(..=-2.0).interval(), Interval::from(..=-2.0));
                assert_eq!($A::from(-2.0..).interval(), Interval::from(-2.0..));
                assert_eq!($A::from(0.0..=2.0).pow_e4().interval(), Interval::from(0.5..));
                assert_eq!($A::from(-4.0..=-2.0).pow_e4().interval(), Interval::new(-0.5, -0.25));
                assert_eq!($A::from(-1.0..=2.0).pow_e4().interval(), Interval::ENTIRE);
            }

            #[test]
            fn rounded_coefficients_hold_the_exact_product() {
                let mut random = Random(4);
                let basis = BASIS.into_iter().chain([(-1.0, 1.0), (-1.0, 0.5), (-0.5, 1.0)]);
                for _ in 0..500 {
                    let [(x, (a, b)), (y, (c, d))] = from_fn(|_| wild(&mut random));
                    let coefficients = ($A::from(a..=b) * $A::from(c..=d)).coefficients();
                    assert!(coefficients.iter().all(|&coefficient| coefficient >= 0.0), "{coefficients:?}");
                    if coefficients.iter().all(|coefficient| coefficient.is_finite()) {
                        let terms = coefficients.into_iter().zip(basis.clone());
                        let (lo, hi) = terms.fold((exact(0.0), exact(0.0)), |(lo, hi), (k, e)| {
                            (lo + exact(k) * exact(e.0), hi + exact(k) * exact(e.1))
                        });
                        for corner in 0..4 {
                            let product = exact(x[corner & 1]) * exact(y[corner >> 1]);
                            assert!(lo <= product && product <= hi, "{x:?} * {y:?} = {coefficients:?}");
                        }
                    }
                }
            }
        }
    )*};
}
laws!(a4: A4, a5: A5, a7: A7);

#[test]
fn the_basis_driven_definition_gives_a4_on_four_intervals() {
    fn run<A: Number<Lanes = Portable>>(sides: [Interval; 3]) -> A {
        let [x, y, z] = sides.map(|side| A::constant(side.lo(), side.hi()));
        (x + y.times_e4()).square() * z + x
    }
    let mut random = Random(5);
    for _ in 0..500 {
        let sides = from_fn(|_| dyadic(&mut random));
        let (basis_element, a4_lanes) =
            (run::<BasisElement<4>>(sides).coefficients(), run::<A4Lanes<Portable>>(sides).coefficients());
        assert_eq!(basis_element.map(|k| k.0), a4_lanes.map(|k| k.0));
    }
}

/// Asserts that every operation of `A` holds the exact results at the corners of random boxes.
#[inline(always)]
fn assert_containment<V: Lanes, A: Number<Lanes = V>>(rounds: usize) {
    let mut random = Random(6);
    let everywhere = Region::<V> { some: V::YES, every: V::NO };
    for _ in 0..rounds / V::WIDTH {
        let cases: [[_; 8]; 2] = from_fn(|_| from_fn(|_| wild(&mut random)));
        let ends = cases.map(|lanes| (lanes.map(|case| case.1.0), lanes.map(|case| case.1.1)));
        let x = A::embed(Bounds::<V>::new(V::load(&ends[0].0), V::load(&ends[0].1)));
        let y = A::embed(Bounds::<V>::new(V::load(&ends[1].0), V::load(&ends[1].1)));
        let (path, difference) = (&mut Path::<V>::start(), x + y.times_e4());
        // Each exact result is a numerator over a denominator. It does not count if that is zero.
        type Oracle = fn(Exact, Exact) -> (Exact, Exact);
        let results: [(&str, A, Oracle); 11] = [
            ("x", x, |x, _| (x, exact(1.0))),
            ("x + y", x + y, |x, y| (x + y, exact(1.0))),
            ("x - y", difference, |x, y| (x - y, exact(1.0))),
            ("x * y", x * y, |x, y| (x * y, exact(1.0))),
            ("x / y", x * y.pow_e4(path), |x, y| (x, y)),
            ("(x - y) * y", difference * y, |x, y| ((x - &y) * y, exact(1.0))),
            ("(x - y)^2", difference.square(), |x, y| ((&x - &y) * (x - y), exact(1.0))),
            ("x^3", x.powi(3, path), |x, _| (&x * &x * x, exact(1.0))),
            ("x^-2", x.powi(-2, path), |x, _| (exact(1.0), &x * &x)),
            ("either", A::join(x, everywhere, y, everywhere), |x, y| (if x > exact(0.0) { x } else { y }, exact(1.0))),
            ("x if x >= y", x.at_least(y), |x, y| (x.clone(), exact(f64::from(x >= y)))),
        ];
        for (name, result, oracle) in results {
            let (los, his) = (V::to_array(result.project().lo()), V::to_array(result.project().hi));
            for (lane, (lo, hi)) in los.into_iter().zip(his).enumerate().take(V::WIDTH) {
                let (xs, ys) = (cases[0][lane], cases[1][lane]);
                assert!(lo <= hi && lo < INFINITY && hi > -INFINITY, "{name} on {xs:?}, {ys:?}: {lo}, {hi}");
                for corner in 0..4 {
                    let (top, bottom) = oracle(exact(xs.0[corner & 1]), exact(ys.0[corner >> 1]));
                    let (top, bottom) = if bottom < exact(0.0) { (-top, -bottom) } else { (top, bottom) };
                    let holds = (lo == -INFINITY || exact(lo) * &bottom <= top)
                        && (hi == INFINITY || top <= exact(hi) * &bottom);
                    assert!(holds || bottom == exact(0.0), "{name} on {xs:?}, {ys:?}: {lo:e}, {hi:e}");
                }
            }
        }
    }
}

#[test]
fn a4_holds_exact_results_at_every_level() {
    struct Containment;
    impl Job for Containment {
        type Output = ();
        #[inline(always)]
        fn run<V: Lanes>(self) {
            assert_containment::<V, A4Lanes<V>>(1200);
        }
    }
    InstructionSet::all().for_each(|level| level.run(Containment));
}

#[test]
fn a5_and_a7_hold_exact_results() {
    assert_containment::<Portable, BasisElement<5>>(1200);
    assert_containment::<Portable, BasisElement<7>>(1200);
}

#[test]
fn subnormal_intervals_embed_soundly() {
    for (a, b) in (0..144).map(|k| (f64::from(k / 12) * -5e-324, f64::from(k % 12) * 5e-324)) {
        let back = A7::from(a..=b).interval();
        assert!(back.contains(a) && back.contains(b), "{a:e}, {b:e}: {back:?}");
    }
}
