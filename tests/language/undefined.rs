//! Where a function is undefined: NaN constants, values that go unused, and panics.

use crate::{agrees, interval};
use psi_core::prelude::*;

/// Asserts in every form that the points of `search` where the function lies in `target` have this length.
macro_rules! has_length {
    ($function:ident, $search:expr => $target:expr, $length:expr) => {
        let (psi, set) = (|| Psi::over([$search]).resolution(1e-3), $function::within($target));
        for summary in [
            psi().form(form::A4).measure(&set),
            psi().form(form::Natural).measure(&set),
            psi().form(form::Auto).measure(&set),
        ] {
            let length = summary.unwrap().volume();
            assert!(length.contains($length) && length.hi() - length.lo() < 0.01, "{length:?}");
        }
    };
}

/// Asserts that every way to enclose a function on a box gives `lo..=hi`.
macro_rules! encloses {
    ($function:ident, $domain:expr => $lo:expr, $hi:expr) => {
        let [range] = $function::range($domain, 1e-3).unwrap();
        assert_eq!(range.outer(), interval($lo, $hi));
        assert_eq!($function::enclose($domain), interval($lo, $hi));
        assert_eq!($function::eval::<Interval>($domain), interval($lo, $hi));
        assert_eq!(Interval::from($function::a4($domain)), interval($lo, $hi));
    };
}

#[test]
fn min_and_max_skip_a_nan_seed() {
    #[inclusion(const)]
    fn greatest(x: f64) -> f64 {
        [x, 0.5].into_iter().fold(f64::NAN, f64::max)
    }
    has_length!(greatest, -2.0..=2.0 => 0.0..=10.0, 4.0);
    encloses!(greatest, -2.0..=2.0 => 0.5, 2.0);
    prove!(greatest, -2.0..=2.0 => 0.5..=2.0);
}

#[test]
fn a_nan_seed_can_be_overwritten() {
    #[inclusion(const)]
    #[allow(unused_assignments)]
    fn size(x: f64) -> f64 {
        let mut y = f64::NAN;
        if x > 0.0 {
            y = x;
        } else {
            y = -x;
        }
        y
    }
    has_length!(size, -2.0..=2.0 => 0.0..=1.0, 2.0);
    encloses!(size, -2.0..=2.0 => 0.0, 2.0);
    prove!(size, -2.0..=2.0 => 0.0..=2.0);
}

#[test]
fn a_nan_means_what_it_does_in_rust() {
    static MISSING: [f64; 2] = [f64::NAN, 3.0];
    #[inclusion]
    fn everywhere(x: f64) -> f64 {
        let nan = MISSING[0];
        let tests = f64::from(nan < x) + f64::from(nan >= x) + f64::from(nan == x) + 2.0 * f64::from(nan != x);
        let powers = nan.powi(0) + nan.powf(0.0) + 1_f64.powf(nan) + nan.powf(x).min(7.0);
        let passed_on = (nan.sqrt() / x).max(x) + nan.clamp(0.0, 1.0).min(MISSING[1]);
        tests + powers + passed_on + x.copysign(nan).abs().min(0.0) + MISSING[nan as usize + 1]
    }
    agrees!(everywhere: -2.0, 0.5);
}

#[test]
fn a_nan_in_one_arm_neither_hides_nor_narrows_the_other_operand() {
    #[inclusion(const)]
    fn skipped(x: f64) -> f64 {
        let m = if x > 0.0 { x + 2.0 } else { f64::NAN };
        m.max(0.5)
    }
    #[inclusion]
    fn compared(x: f64) -> f64 {
        let limit = if x > 0.0 { 0.5 } else { f64::NAN };
        if x < limit { 0.0 } else { x }
    }
    encloses!(skipped, -1.0..=1.0 => 0.5, 3.0);
    prove!(skipped, -1.0..=2.0 => 0.5..=4.0);
    assert_eq!(compared::enclose(-1.0..=1.0), interval(-1.0, 1.0));
}

#[test]
fn a_step_before_its_guard_counts_only_where_it_is_used() {
    #[inclusion(const)]
    fn root(x: f64) -> f64 {
        let r = x.sqrt();
        if x > 0.0 { r } else { 0.0 }
    }
    has_length!(root, -1.0..=1.0 => 0.0..=1.0, 2.0);
    encloses!(root, -1.0..=-0.5 => 0.0, 0.0);
    prove!(root, -1.0..=1.0 => 0.0..=1.0);
    static SET: ConstPaving<1, 32> = invert!(root, -1.0..=1.0 => 0.0..=1.0, resolution = 0.1);
    assert_eq!(SET.locate([-0.5]), Location::Inside);
}

#[test]
fn both_factors_of_a_square_are_used() {
    #[inclusion]
    fn squares(x: f64) -> f64 {
        let (plain, scaled) = (x.sqrt() * x.sqrt(), -x.ln() * x.ln() + 2.0 * x.asin() * x.asin());
        if x > 0.0 { plain + scaled } else { 0.0 }
    }
    agrees!(squares: -2.0, 0.5);
}

#[test]
fn an_undefined_value_travels_through_variables_arrays_and_calls() {
    #[inclusion]
    fn both(x: f64) -> (f64, f64) {
        (x.sqrt(), (-x).sqrt())
    }
    #[inclusion]
    fn choose(test: f64, [a, b]: [f64; 2]) -> f64 {
        if test > 0.0 { a } else { b }
    }
    #[inclusion]
    fn guarded(x: f64) -> f64 {
        let (right, left) = both(x);
        let mut log = x.ln();
        if x <= 0.0 {
            log = 0.0;
        }
        choose(x, [right + 1.0, left]) + log
    }
    #[inclusion]
    fn unguarded(x: f64) -> f64 {
        choose(-x, [both(x).0.max(0.0), 1.0])
    }
    agrees!(guarded: -4.0, 4.0);
    assert!(unguarded::enclose(-4.0).is_empty());
}

#[test]
fn a_step_that_is_tested_or_never_used_counts_where_it_stands() {
    #[inclusion]
    fn dropped(x: f64, y: f64) -> f64 {
        let _ = x.sqrt();
        let _logs: [f64; 1] = [y].map(f64::ln);
        if y > 5.0 { x.sqrt() } else { 0.0 }
    }
    #[inclusion]
    fn tested(x: f64) -> f64 {
        if x.sqrt() > 1.0 { 1.0 } else { 0.0 }
    }
    assert!(dropped::enclose(-1.0, 1.0).is_empty() && dropped::enclose(1.0, -1.0).is_empty());
    assert_eq!(dropped::enclose(1.0, 1.0), 0.0.into());
    assert!(tested::enclose(-1.0).is_empty());
}

#[test]
fn an_undefined_exit_gives_no_values() {
    #[inclusion]
    fn asserted(x: f64) -> f64 {
        assert!(x > 0.0);
        x + 100.0
    }
    #[inclusion]
    fn panics(x: f64) -> f64 {
        if x > 0.0 { x + 100.0 } else { panic!("not positive") }
    }
    #[inclusion(const)]
    fn returns(x: f64) -> f64 {
        if x <= 0.0 {
            return f64::NAN;
        }
        x + 100.0
    }
    encloses!(asserted, -1.0..=1.0 => 100.0, 101.0);
    encloses!(panics, -1.0..=1.0 => 100.0, 101.0);
    encloses!(returns, -1.0..=1.0 => 100.0, 101.0);
    has_length!(returns, -1.0..=1.0 => 0.0..=200.0, 1.0);
    static NONE: ConstPaving<1, 1> = invert!(returns, -1.0..=2.0 => 0.0..=50.0, resolution = 0.1);
    assert_eq!(NONE.locate([0.0]), Location::Outside);
}
