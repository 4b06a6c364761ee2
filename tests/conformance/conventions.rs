//! `Interval` has the traits and the measures that Rust and IEEE 1788 lead one to expect.

use crate::arithmetic::{intervals, real};
use psi_core::Interval;
use std::collections::HashSet;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn new_is_const_and_panics_with_the_error_of_try_new() {
    const UNIT: Interval = Interval::new(-0.0, 1.0);
    assert_eq!((UNIT.lo().to_bits(), UNIT.hi()), (0, 1.0));
    for (lo, hi) in [(0.3, 0.1), (1e300, -0.0), (f64::NAN, 5e-324), (INFINITY, INFINITY), (0.0, -INFINITY)] {
        let panic = std::panic::catch_unwind(|| Interval::new(lo, hi)).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&Interval::try_new(lo, hi).unwrap_err().to_string()));
    }
}

#[test]
fn equal_intervals_hash_alike() {
    let zeros = [Interval::new(-0.0, 0.0), Interval::from(-0.0), -Interval::from(0.0), Interval::from(-1.0) * 0.0];
    let empties = [Interval::EMPTY, Interval::from(1.0).intersection(2.0), Interval::from(-1.0).sqrt()];
    assert_eq!(zeros.into_iter().chain(empties).collect::<HashSet<_>>().len(), 2);
    assert_eq!(intervals().into_iter().collect::<HashSet<_>>().len(), intervals().len());
}

#[test]
fn sums_and_products_round_as_the_operators_do() {
    let terms @ [x, y, z] = [Interval::from(0.1), Interval::new(-0.3, 0.7), Interval::from(1e-30)];
    assert_eq!([terms.iter().sum::<Interval>(), terms.into_iter().sum()], [x + y + z; 2]);
    assert_eq!([terms.iter().product::<Interval>(), terms.into_iter().product()], [x * y * z; 2]);
    assert_eq!([terms[..0].iter().sum::<Interval>(), terms[..0].iter().product()], [0.0, 1.0].map(Interval::from));
    assert!([x, Interval::EMPTY].iter().sum::<Interval>().is_empty());
}

#[test]
fn references_are_operands() {
    let (x, y) = (Interval::new(7.1, 7.3), Interval::new(2.9, 3.0));
    let (to_x, to_y) = (&x, &y);
    macro_rules! check {
        ($($op:tt $assign:tt),*) => {$(
            let mut assigned = x;
            assigned $assign to_y;
            assert_eq!([to_x $op y, x $op to_y, to_x $op to_y, assigned], [x $op y; 4]);
            assert_eq!([to_x $op 0.3, 0.3 $op to_y], [x $op 0.3, 0.3 $op y]);
        )*};
    }
    check!(+ +=, - -=, * *=, / /=, % %=);
    assert_eq!(-to_x, -x);
}

#[test]
fn the_midpoint_is_the_nearest_and_the_radius_the_least() {
    let narrow = [1.0, 5e-324, f64::MAX.next_down()].map(|x: f64| Interval::new(x, x.next_up()));
    for x in intervals().into_iter().chain(narrow).filter(|x| x.magnitude() < INFINITY) {
        let (middle, radius) = (x.midpoint(), x.radius());
        let miss = |middle: f64| (real(middle) * real(2.0) - real(x.lo()) - real(x.hi())).sqr();
        assert!(x.contains(middle) && miss(middle) <= miss(middle.next_up()).min(miss(middle.next_down())), "{x:?}");
        let reaches = |r: f64| real(middle) - real(r) <= real(x.lo()) && real(x.hi()) <= real(middle) + real(r);
        assert!(reaches(radius) && !reaches(radius.next_down()), "{x:?}");
    }
}

#[test]
fn unbounded_and_empty_intervals_have_the_measures_of_the_standard() {
    let measures = |x: Interval| [x.midpoint(), x.radius(), x.magnitude()];
    assert_eq!(measures(Interval::new(-4.0, 2.0)), [-1.0, 3.0, 4.0]);
    assert_eq!(measures(Interval::ENTIRE), [0.0, INFINITY, INFINITY]);
    assert_eq!(measures(Interval::from(1.0..)), [f64::MAX, INFINITY, INFINITY]);
    assert_eq!(measures(Interval::from(..=1.0)), [f64::MIN, INFINITY, INFINITY]);
    assert!(measures(Interval::EMPTY).iter().all(|measure| measure.is_nan()));
}

#[test]
fn a_subset_adds_nothing_to_the_hull() {
    let all: Vec<Interval> = intervals().into_iter().chain([Interval::EMPTY]).collect();
    for (&x, &y) in all.iter().flat_map(|x| all.iter().map(move |y| (x, y))) {
        assert_eq!(x.is_subset(y), x.hull(y) == y, "{x:?} in {y:?}");
    }
    assert!(Interval::new(0.0, 1.0).is_subset(0.0..) && !Interval::new(0.0, 1.0).is_subset(..=1.0_f64.next_down()));
}
