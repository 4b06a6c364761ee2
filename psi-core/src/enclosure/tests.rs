//! The rounding by margins, and the reverse of the product, against exact arithmetic at every level.

use super::ends::is_valid;
use super::loose::above;
use super::{Bounds, Preimage};
use crate::simd::{InstructionSet, Job, Lanes};
use crate::testing::{Random, exact, holds, tightest};

fn spread<V: Lanes>(x: Bounds<f64>) -> Bounds<V> {
    Bounds::<V>::splat(x.lo(), x.hi)
}

fn first<V: Lanes>(x: V) -> f64 {
    V::to_array(x)[0]
}

fn ends<V: Lanes>(Preimage { neg_lo, hi }: Preimage<V>) -> Bounds<f64> {
    Bounds { neg_lo: first(neg_lo), hi: first(hi) }
}

#[test]
fn margins_cover_the_rounding() {
    struct Check;

    impl Job for Check {
        type Output = ();

        fn run<V: Lanes>(self) {
            let mut random = Random(31);
            for _ in 0..20_000 {
                let (a, b) = (random.float(), random.float());
                for (rounded, truth) in [(a + b, exact(a) + exact(b)), (a * b, exact(a) * exact(b))] {
                    let bound = first(above(V::splat(rounded)));
                    assert!(
                        tightest(&truth).hi <= bound || rounded == f64::NEG_INFINITY && bound.is_nan(),
                        "{a:e} {b:e}"
                    );
                }

                let (x, y) = (random.around(a), random.around(b));
                let product = ends(Preimage::of(spread::<V>(x).loose_mul(spread(y))));
                let tight = x.mul(y);
                let is_held = holds(product, &(exact(a) * exact(b))) && tight.hi <= product.hi;
                assert!(
                    is_valid((product.lo(), product.hi)) && is_held && tight.neg_lo <= product.neg_lo,
                    "{x:?} {y:?}"
                );

                let (centre, radius) = spread::<V>(x).ball();
                let (centre, radius) = (exact(first(centre)), first(radius));
                let reaches = |end: f64| holds(Bounds { neg_lo: radius, hi: radius }, &(exact(end) - &centre));
                assert!(radius == f64::INFINITY || reaches(x.lo()) && reaches(x.hi), "{x:?}");
            }
        }
    }
    InstructionSet::all().for_each(|level| level.run(Check));
}

#[test]
fn the_reverse_of_a_product_keeps_every_quotient() {
    struct Check;

    impl Job for Check {
        type Output = ();

        fn run<V: Lanes>(self) {
            let mut random = Random(32);
            for _ in 0..40_000 {
                // The quotient is seldom a float, so an end that is rounded inward loses it.
                let (b, c) = (random.float(), random.float());
                let (quotient, c) = if b == 0.0 {
                    (tightest(&exact(c)), 0.0)
                } else {
                    (Bounds::<f64>::point(c).quotient(Bounds::<f64>::point(b)), c)
                };
                let x = quotient.hull(random.around(quotient.centre()));
                let (y, z) = (random.around(b), random.around(c));
                let left = ends(spread::<V>(x).mul_reverse(spread(y), spread(z)));
                let is_between = |inner: f64, end: f64, outer: f64| inner <= end && end <= outer;
                assert!(
                    is_between(quotient.neg_lo, left.neg_lo, x.neg_lo) && is_between(quotient.hi, left.hi, x.hi),
                    "{x:?} times {y:?} in {z:?} leaves {left:?}"
                );
            }
            // An end that lies in the gap between the two pieces moves to the next piece.
            let left = |lo, hi| {
                ends(
                    Bounds::<V>::splat(lo, hi).mul_reverse(Bounds::<V>::splat(-1.0, 2.0), Bounds::<V>::splat(4.0, 5.0)),
                )
            };
            assert!(
                left(-3.0, 9.0).lo() > 1.99 && left(-9.0, 1.0).hi < -3.99 && left(-3.0, 1.0).lo() > left(-3.0, 1.0).hi
            );
        }
    }
    InstructionSet::all().for_each(|level| level.run(Check));
}
