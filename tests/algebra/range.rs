//! `range`, on known ranges and on functions that have no easy one.

use crate::fpbench::{self, with_ranges};
use psi_core::prelude::*;

macro_rules! reaches {
    ($($f:ident: $sides:expr => $lo:expr, $hi:expr;)*) => {$(
        #[test]
        fn $f() {
            let (lo, hi): (f64, f64) = ($lo, $hi);
            let (tolerance, digits) = (1e-8 * (hi - lo), 1e-11 * lo.abs().max(hi.abs()));
            let [range] = fpbench::$f::range($sides, tolerance).unwrap();
            let (outer, inner) = (range.outer(), range.inner());
            println!("{}: {} boxes", stringify!($f), range.boxes());
            assert!(range.converged() && range.boxes() < 5000, "{range:?}");
            assert!(outer.lo() <= lo + digits && hi - digits <= outer.hi(), "{range:?}");
            assert!(lo - digits <= inner.lo() && inner.hi() <= hi + digits, "{range:?}");
            assert!(inner.lo() - outer.lo() <= tolerance && outer.hi() - inner.hi() <= tolerance, "{range:?}");
            for (point, end) in [(range.argmin(), lo), (range.argmax(), hi)] {
                assert!($sides.iter().zip(point).all(|(side, x)| side.contains(&x)));
                let [there] = fpbench::$f::range(point, 1.0).unwrap();
                assert!((there.outer().lo() - end).abs() <= tolerance + digits, "{there:?}");
            }
        }
    )*};
}
with_ranges!(reaches);

#[inclusion]
fn parabola(x: f64, #[param] shift: f64) -> f64 {
    x * x - 2.0 * x + shift
}

#[inclusion]
fn awkward(x: f64) -> (f64, f64, f64) {
    (1.0 / x, if x < 1.0 { x } else { x - 1.5 }, (x - 0.3).abs())
}

#[inclusion]
fn dome(x: f64, y: f64) -> f64 {
    (1.0 - x * x - y * y).sqrt() + x
}

#[test]
fn each_output_has_its_own_range() {
    let [pole, jump, kink] = awkward::range(-1.0..=2.0, 1e-9).unwrap();
    assert_eq!((pole.outer(), pole.converged()), (Interval::ENTIRE, false));
    assert!(pole.boxes() < 5000, "{pole:?}");
    // The supremum is approached but not attained.
    assert_eq!((jump.outer(), jump.converged(), jump.argmin()), (Interval::new(-1.0, 1.0), true, [-1.0]));
    assert!(jump.argmax()[0] < 1.0 && jump.argmax()[0] >= 1.0 - 1e-9);
    assert!(kink.converged() && kink.outer().lo() == 0.0 && (kink.argmin()[0] - 0.3).abs() < 1e-9, "{kink:?}");
}

#[test]
fn undefined_points_do_not_count() {
    let [range] = dome::range([-3.0..=2.0, -2.0..=3.0], 1e-6).unwrap();
    assert!(range.converged() && range.outer().contains(-1.0) && range.outer().contains(2_f64.sqrt()), "{range:?}");
    assert!((dome(range.argmin()[0], range.argmin()[1]) + 1.0).abs() <= 1e-6);

    let [nowhere] = dome::range([2.0..=3.0, -2.0..=3.0], 1e-6).unwrap();
    assert!(nowhere.outer().is_empty() && nowhere.inner().is_empty() && nowhere.converged());
    assert!(nowhere.argmin().iter().chain(&nowhere.argmax()).all(|x| x.is_nan()));
}

#[test]
fn an_unbounded_box_keeps_the_end_that_is_finite() {
    let [range] = parabola::with(0.0).range(.., 1e-9).unwrap();
    assert_eq!((range.outer(), range.argmin(), range.converged()), (Interval::from(-1.0..), [1.0], false));

    #[inclusion]
    fn bell(x: f64, y: f64) -> f64 {
        (-(x - 3.0).powi(2) - y * y).exp()
    }
    let [range] = bell::range((.., -1.0..), 1e-9).unwrap();
    assert!(range.converged() && range.outer().lo() == 0.0 && range.outer().contains(1.0), "{range:?}");
}

#[test]
fn an_interval_parameter_blurs_the_ends_but_not_the_budget() {
    let [range] = parabola::with(1.0..=2.0).range(0.0..=3.0, 1e-9).unwrap();
    let (outer, inner) = (range.outer(), range.inner());
    assert!((-1e-9..=0.0).contains(&outer.lo()) && (1.0..=1.0 + 1e-9).contains(&inner.lo()), "{range:?}");
    assert_eq!((outer.hi(), inner.hi()), (5.0, 4.0));
    assert!(!range.converged() && range.boxes() < 1000);
}

#[test]
fn a_tolerance_below_rounding_ends_unconverged() {
    let [range] = fpbench::sine::range(0.0..=2.0, 1e-300).unwrap();
    assert!(!range.converged() && range.outer().hi() - range.inner().hi() < 1e-14 && range.boxes() < 5000, "{range:?}");
    assert!(fpbench::sine::range(0.0..=2.0, f64::INFINITY).unwrap()[0].converged());
}

#[test]
fn an_exhausted_budget_leaves_a_sound_and_useful_bound() {
    // Zero everywhere, which no box shows.
    #[inclusion]
    fn flat(x: f64, y: f64) -> f64 {
        (x + y) * (x - y) - x * x + y * y
    }
    let [range] = flat::range([0.0..=1.0, 0.0..=1.0], 1e-12).unwrap();
    assert!(!range.converged() && range.outer().contains(0.0) && range.outer().width() < 1e-2, "{range:?}");
    assert!((500_000..500_020).contains(&range.boxes()));
}

#[test]
fn bad_arguments_are_named() {
    let message = |shift, hi, tolerance| parabola::with(shift).range(0.0..=hi, tolerance).unwrap_err().to_string();
    assert_eq!(message(0.0, f64::NAN, 1.0), "side 0 of the box of `parabola` is 0.0..=NaN: an end is NaN");
    assert!(message(0.0, -1.0, 1.0).ends_with("the lower end is above the upper end"));
    assert!(message(f64::NAN, 1.0, 1.0).starts_with("parameter `shift` of `parabola`"));
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert_eq!(message(0.0, 1.0, tolerance), format!("`tolerance` is {tolerance}, but must be positive"));
    }
}

#[test]
fn a_box_that_cannot_be_improved_does_not_end_the_search_for_the_best_point() {
    // The quotient has no bound along x = 0. The peak is narrow, and far from there.
    #[inclusion]
    fn hidden_peak(x: f64, y: f64) -> f64 {
        x.sin() / x + 2.0 * (-1e4 * ((x - 7.3).powi(2) + (y - 0.61).powi(2))).exp()
    }
    let [range] = hidden_peak::range([0.0..=10.0, 0.0..=1.0], 1e-6).unwrap();
    assert!(range.inner().hi() >= hidden_peak(7.3, 0.61) - 1e-6, "{range:?}");
}

#[test]
fn the_gap_at_a_jump_holds_no_values() {
    #[inclusion]
    fn jumps(x: f64) -> [f64; 5] {
        let branch = if x * x > 2.0 { 3.0 } else { 2.0 };
        let steps = [x.floor(), branch, x.round(), 2.5 + (x - 0.3).signum() / 2.0, (x / 2.0).ceil() + x.trunc()];
        steps.map(|step| (step - 2.5).abs())
    }
    for range in jumps::range(0.0..=5.0, 1e-9).unwrap() {
        assert!(range.converged() && range.boxes() < 1000, "{range:?}");
        assert_eq!((range.outer().lo(), range.inner().lo()), (0.5, 0.5));
    }

    #[inclusion]
    fn terraces(x: f64, y: f64) -> f64 {
        ((x * x + y).floor() - 2.25).abs() + (x - 1.0).powi(2)
    }
    let [range] = terraces::range([0.0..=2.0, 0.0..=3.0], 1e-9).unwrap();
    assert!(range.converged() && range.outer().lo() == 0.25, "{range:?}");
}

#[test]
#[allow(clippy::needless_range_loop)]
fn a_count_that_rounding_leaves_open_is_not_taken_case_by_case() {
    #[inclusion]
    fn steps(x: f64) -> f64 {
        let step = (0.1_f64 * 10.0).floor();
        let mut t = 0.0;
        while t < 3.0 {
            t += step;
        }
        x + t
    }
    const TABLE: [f64; 10] = [1.0; 10];
    #[inclusion]
    fn summed(x: f64) -> f64 {
        let count = (1.0_f64 / 0.1).ceil() as usize;
        let mut sum = 0.0;
        for i in 0..count {
            sum += TABLE[i] * x;
        }
        sum
    }
    assert!(steps::range(0.0..=0.0, 1e-3).unwrap()[0].enclosure().contains(steps(0.0)));
    assert!(summed::range(1.0..=1.0, 1e-3).unwrap()[0].enclosure().contains(summed(1.0)));
}
