//! Calls between inclusion functions.

use crate::{agrees, interval};
use psi_core::prelude::*;

mod geometry {
    use psi_core::inclusion;

    #[inclusion]
    pub fn polar([x, y]: [f64; 2]) -> (f64, f64) {
        (x.hypot(y), y.atan2(x))
    }

    #[inclusion]
    pub(super) fn root(x: f64) -> f64 {
        x.sqrt()
    }

    #[inclusion]
    pub fn polynomial(x: f64, #[param] coefficients: &[f64], #[param] negated: bool, #[param] shift: f64) -> f64 {
        let value = coefficients.iter().rev().fold(0.0, |value, c| value * (x - shift) + c);
        if negated { -value } else { value }
    }
}

#[test]
fn a_callee_is_found_by_any_path_or_alias() {
    use geometry::polar as to_polar;
    const CORNER: [f64; 2] = [3.0, 4.0];
    #[inclusion]
    fn caller(x: f64) -> f64 {
        use geometry::root;
        #[inclusion]
        fn line(x: f64) -> [f64; 2] {
            [x, 1.0 - x]
        }
        let (radius, angle) = to_polar(line(x));
        let chosen = if x > 0.0 { self::geometry::polar(CORNER) } else { to_polar([x, x]) };
        let named = root;
        radius * angle + chosen.0 * chosen.1 + crate::calls::geometry::root(4.0) + named(radius) + [x * x].map(root)[0]
    }
    agrees!(caller: -0.5, 0.25);
}

#[test]
fn a_parameter_may_be_data_or_computed() {
    use geometry::polynomial;
    const TABLE: &[f64] = &[1.0, -2.0, 0.5];
    #[inclusion]
    fn outer(x: f64, #[param] own: [f64; 2], #[param] flag: bool) -> f64 {
        polynomial(x, TABLE, flag, TABLE[0])
            + polynomial(x, &own, !flag, x * x)
            + polynomial(2.0, &[x, 0.1], true, own[1])
    }
    crate::assert_near(outer::with([3.0, 4.0], true).enclose(0.75), outer(0.75, [3.0, 4.0], true));
}

#[test]
fn a_slice_of_anything_may_be_passed() {
    const TABLE: [f64; 3] = [1.0, -2.0, 0.5];
    #[inclusion]
    fn outer(x: f64, #[param] own: &[f64]) -> f64 {
        let at = |coefficients: &[f64]| geometry::polynomial(x, coefficients, false, 0.0);
        at(&TABLE[1..]) + at(&own[1..][..2]) + [x, 2.0, 3.0].windows(2).map(at).sum::<f64>()
    }
    let own = [1.0, 2.0, 4.0, 8.0];
    crate::assert_near(outer::with(&own).enclose(0.75), outer(0.75, &own));
}

#[test]
fn a_callee_may_be_in_another_crate() {
    use psi_library::ramp as hinge;
    #[inclusion(const)]
    fn caller(x: f64) -> f64 {
        hinge(x, 1.0) + psi_library::everything([x, 3.0], 0.0, &[(1.0, 2)], true).0
    }
    agrees!(caller: 0.5, 2.0, 4.0);
}

#[test]
fn a_callee_is_undefined_only_where_it_is_called() {
    #[inclusion]
    fn guarded(x: f64) -> f64 {
        if x < -1.0 { 5.0 } else { geometry::root(x) }
    }
    assert_eq!(guarded::enclose(-3.0..=-2.0), interval(5.0, 5.0));
    assert!(guarded::enclose(-0.5..=-0.25).is_empty());
}

#[test]
fn a_function_of_integers_needs_no_attribute() {
    fn factorial(n: u32) -> u64 {
        (1..=u64::from(n)).product()
    }
    fn is_even(n: &u32) -> bool {
        n.is_multiple_of(2)
    }
    #[inclusion]
    fn cosh(x: f64) -> f64 {
        (0..20).filter(|n| is_even(&n.clone())).map(|n| x.powi(n as i32) / factorial(n) as f64).sum()
    }
    agrees!(cosh: 0.5);
}

mod hiding {
    use super::geometry::*;
    use psi_core::prelude::*;

    fn root(x: f64) -> f64 {
        x.cbrt()
    }

    #[inclusion]
    fn erf(x: f64) -> f64 {
        x + 1.0
    }

    #[test]
    #[should_panic = "has no `#[inclusion]`, and hides"]
    fn a_plain_function_is_never_taken_for_the_one_that_it_hides() {
        #[inclusion]
        fn caller(x: f64) -> f64 {
            root(x)
        }
        let _ = caller::enclose(64.0);
    }

    #[test]
    fn the_users_erf_hides_the_preludes() {
        #[inclusion]
        fn caller(x: f64) -> f64 {
            erf(x)
        }
        assert_eq!(caller::enclose(1.0), 2.0.into());
    }
}

#[test]
fn the_special_functions_are_imported_by_name() {
    use psi_core::{erfc, gamma, ln_gamma};
    #[inclusion]
    fn all_three(x: f64) -> f64 {
        gamma(x + 4.0) + ln_gamma(x + 1.0) + erfc(x)
    }
    assert_eq!((all_three(0.0), all_three::enclose(0.0)), (7.0, 7.0.into()));
    assert!(all_three::enclose(-2.0).is_empty());
}

#[test]
fn a_function_may_hide_a_special_function_that_a_glob_imports() {
    use psi_core::*;
    #[inclusion]
    fn gamma(x: f64) -> f64 {
        x + 1.0
    }
    #[inclusion]
    fn caller(x: f64) -> f64 {
        gamma(x) * erfc(0.0)
    }
    assert_eq!(caller::enclose(2.0), Interval::from(3.0));
}
