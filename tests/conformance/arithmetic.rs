//! `+`, `-`, `*`, `/` and `sqrt` give the tightest result, for empty and unbounded operands too.

use dashu_float::FBig;
use dashu_float::round::mode::Zero;
use psi_core::Interval;

type Exact = FBig<Zero, 2>;
/// A numerator and a positive denominator.
type Ratio = (Exact, Exact);

const INFINITY: f64 = f64::INFINITY;

/// An infinite end stands for reals of any size; 2⁹⁰⁰⁰ overflows whatever is done to it.
pub(crate) fn real(x: f64) -> Exact {
    let finite = Exact::try_from(if x.is_finite() { x + 0.0 } else { x.signum() }).unwrap().with_precision(0).value();
    finite << if x.is_finite() { 0 } else { 9000 }
}

/// Every interval between some awkward numbers.
pub(crate) fn intervals() -> Vec<Interval> {
    let sizes = [5e-324, 1.5e-154, 0.1, 3.0, f64::MAX, INFINITY];
    let ends: Vec<f64> = sizes.iter().flat_map(|&size| [size, -size]).chain([0.0]).collect();
    ends.iter().flat_map(|&lo| ends.iter().filter_map(move |&hi| Interval::try_new(lo, hi).ok())).collect()
}

/// Asserts that `got` holds every value, and would not with either end one float further in.
fn assert_tightest(got: Interval, values: &[Ratio], case: (Interval, char, Interval)) {
    let above = |end: f64| end == INFINITY || values.iter().all(|(n, d)| real(end) * d >= *n) && end > -INFINITY;
    let below = |end: f64| end == -INFINITY || values.iter().all(|(n, d)| real(end) * d <= *n) && end < INFINITY;
    assert!(below(got.lo()) && above(got.hi()), "{case:?}: {got:?} misses a value");
    assert!(!below(got.lo().next_up()) && !above(got.hi().next_down()), "{case:?}: {got:?} is not the tightest");
}

/// The points of `x` at which an extreme can lie.
fn extremes(x: Interval) -> [Exact; 2] {
    [real(x.lo()), real(x.hi())]
}

/// The same without zero, which gives way to a tiny number on each side that `y` has.
fn divisors(y: Interval) -> Vec<Exact> {
    let tiny = real(1.0) >> 9000;
    let near_zero = [(y.hi() > 0.0, tiny.clone()), (y.lo() < 0.0, -tiny)];
    let near_zero = near_zero.into_iter().filter_map(|(has, tiny)| (has && y.contains(0.0)).then_some(tiny));
    extremes(y).into_iter().filter(|end| *end != real(0.0)).chain(near_zero).collect()
}

#[test]
fn the_four_operations_are_the_tightest() {
    let intervals = intervals();
    for (&x, &y) in intervals.iter().flat_map(|x| intervals.iter().map(move |y| (x, y))) {
        let at_corners = |right: &[Exact], operation: &dyn Fn(&Exact, &Exact) -> Ratio| -> Vec<Ratio> {
            extremes(x).iter().flat_map(|a| right.iter().map(|b| operation(a, b))).collect()
        };
        assert_tightest(x + y, &at_corners(&extremes(y), &|a, b| (a + b, real(1.0))), (x, '+', y));
        assert_tightest(x - y, &at_corners(&extremes(y), &|a, b| (a - b, real(1.0))), (x, '-', y));
        assert_tightest(x * y, &at_corners(&extremes(y), &|a, b| (a * b, real(1.0))), (x, '*', y));
        if y == Interval::from(0.0) {
            assert!((x / y).is_empty());
        } else {
            assert_tightest(x / y, &at_corners(&divisors(y), &|a, b| (a * b, b * b)), (x, '/', y));
        }
    }
}

#[test]
fn the_root_is_the_tightest() {
    for x in intervals() {
        let (root, inside) = (x.sqrt(), x.intersection(0.0..));
        assert_eq!(root.is_empty(), inside.is_empty());
        if !inside.is_empty() {
            // Squaring with the sign keeps the order of the float below zero.
            let square = |root: f64| real(root) * real(root.abs());
            let (lo, hi) = (real(inside.lo()), real(inside.hi()));
            assert!(square(root.lo()) <= lo && lo < square(root.lo().next_up()), "{x:?}: {root:?}");
            assert!(square(root.hi().next_down()) < hi && hi <= square(root.hi()), "{x:?}: {root:?}");
        }
    }
}

#[test]
fn an_empty_operand_gives_an_empty_result() {
    let empty = Interval::EMPTY;
    for (x, y) in intervals().into_iter().chain([empty]).flat_map(|x| [(x, empty), (empty, x)]) {
        let results = [x + y, x - y, x * y, x / y, x % y, x.powf(y), x.atan2(y), x.hypot(y), x.clamp(y, y)];
        assert_eq!(results, [empty; 9]);
    }
    assert_eq!([-empty, empty.sqrt(), empty.powi(0), empty.tan(), empty.sin_cos().1], [empty; 5]);
}
