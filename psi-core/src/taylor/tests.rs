//! Each Taylor rule against its operation's value rule, and the arithmetic against exact numbers.

use super::{Expansion, ORDER, Series};
use crate::elementary::{Binary, Unary, op};
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use crate::testing::{Random, exact, holds};

type One = Bounds<Portable>;

/// origin + t/64 + t²/512, so that every term of a recurrence counts. It has exact values at t = ±1.
fn argument(origin: f64) -> (Expansion<Portable>, [One; 2]) {
    let number = |x: f64| One::splat(x, x);
    let t = Expansion::<Portable>::line(number(0.0), number(1.0), One::splat(-1.0, 1.0));
    let offset = t.scale(number(1.0 / 64.0)).add(&t.square().scale(number(1.0 / 512.0)));
    (offset.add(&Expansion::<Portable>::constant(number(origin))), [-7.0, 9.0].map(|k| number(origin + k / 512.0)))
}

/// At both ends, each Taylor form must meet the true value, and the last must be narrow.
fn check(name: &str, at: Series<Portable>, over: Series<Portable>, at_ends: [One; 2]) {
    assert_eq!((at.order, over.order), (ORDER, ORDER), "{name}");
    for (sign, value) in [-1.0, 1.0].into_iter().zip(at_ends) {
        let (mut head, mut power) = (One::splat(0.0, 0.0), One::one());
        for k in 0..=ORDER {
            let form = head.add(over.terms[k].mul(power));
            assert!(form.eq(value).may_hold, "{name}: order {k} gives {form:?} for {value:?}");
            assert!(k < ORDER || form.rough_width().0 < 1e-13 * (1.0 + value.mag().0), "{name}: {form:?}");
            (head, power) = (head.add(at.terms[k].mul(power)), power.mul(One::splat(sign, sign)));
        }
    }
}

fn check_unary(function: impl Unary, origin: f64) {
    let (x, ends) = argument(origin);
    let value = |x: One| function.value(x, &mut Path::<Portable>::start());
    let [at, over] = [x.at, x.over].map(|series| function.taylor(&series, value(series.value())));
    check(&std::format!("{function:?}"), at, over, ends.map(value));
}

fn check_binary(function: impl Binary, origins: [f64; 2]) {
    let ((x, x_ends), (y, y_ends)) = (argument(origins[0]), argument(origins[1]));
    let value = |x: One, y: One| function.value(x, y, &mut Path::<Portable>::start());
    let series = |x: Series<Portable>, y: Series<Portable>| function.taylor(&x, &y, value(x.value(), y.value()));
    let at_ends = [0, 1].map(|k| value(x_ends[k], y_ends[k]));
    check(&std::format!("{function:?}"), series(x.at, y.at), series(x.over, y.over), at_ends);
}

#[test]
fn every_taylor_rule_follows_its_operation() {
    macro_rules! each {
        ($origin:literal: $($marker:expr),*) => { $(check_unary($marker, $origin);)* };
    }
    use op::*;
    each!(1.75: Recip, Sqrt, Cbrt, Exp, Exp2, ExpM1, Ln, Log2, Log10, Ln1p, Sin, Cos, Acosh, Powi(5), Powi(-3));
    each!(-0.25: Tan, Tanh, Sinh, Cosh, Asin, Acos, Atan, Asinh, Atanh, Erf, Erfc, ToDegrees, ToRadians, Powi(4));
    each!(-1.5: Recip, Cbrt, Powi(-2));
    check_binary(Hypot, [1.0, -2.0]);
    check_binary(Powf, [1.5, -0.75]);
    check_binary(Log, [1.5, 3.0]);
    check_binary(Atan2, [1.0, -2.0]);
}

#[test]
fn a_rule_that_divides_by_zero_gives_no_high_order() {
    let x = argument(0.0).0.over;
    for series in [x.reciprocal(), x.power(One::splat(0.5, 0.5), One::entire()), x.logarithm(One::entire())] {
        assert!(series.order <= 1);
    }
}

#[test]
fn a_product_holds_its_exact_coefficients() {
    let mut random = Random(15);
    for round in 0..500 {
        let mut number = || if round % 2 == 0 { random.between(-1.0, 1.0) } else { random.float() };
        let [a, b, c] = [0; 3].map(|_| [number(), number()]);
        let line =
            |[value, slope]: [f64; 2]| Series::<f64>::line(Bounds::<f64>::point(value), Bounds::<f64>::point(slope));
        let product = line(a).mul(&line(b)).mul(&line(c));
        for k in 0..4 {
            let ways = (0..8_usize).filter(|way| way.count_ones() as usize == k);
            let truth =
                ways.fold(exact(0.0), |sum, way| sum + exact(a[way & 1]) * exact(b[way >> 1 & 1]) * exact(c[way >> 2]));
            assert!(holds(product.terms[k], &truth), "term {k} of {a:?} {b:?} {c:?}");
        }
    }
}
