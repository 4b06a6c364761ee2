//! Functions that call themselves, and loops whose end does not show.

use crate::agrees;
use crate::sampling::{assert_encloses, assert_paves, grid};
use psi_core::prelude::*;

#[inclusion]
fn logistic(x: f64) -> f64 {
    if x < 0.0 { 1.0 - logistic(-x) } else { 1.0 / (1.0 + (-x).exp()) }
}

#[inclusion]
fn legendre(x: f64, n: u32) -> f64 {
    let k = f64::from(n);
    match n {
        0 => 1.0,
        1 => x,
        _ => ((2.0 * k - 1.0) * x * legendre(x, n - 1) - (k - 1.0) * legendre(x, n - 2)) / k,
    }
}

#[inclusion]
fn forked(x: f64) -> f64 {
    if x < 1.0 { x } else { forked(x / 2.0) + forked(x / 4.0) }
}

#[test]
fn a_function_may_call_itself() {
    agrees!(logistic: -2.0, 0.0, 3.0);
    assert_encloses(logistic, logistic::enclose, &grid(-4.0, 4.0));
    assert_encloses(|x| legendre(x, 5), |x| legendre::with(5).enclose(x), &grid(-1.0, 1.0));
    assert_paves(forked, &forked::within(..=3.0), 3.0, &grid(0.0, 8.0));
}

#[test]
fn calls_that_nest_too_deeply_give_up() {
    assert_eq!(forked::enclose(0.0..), Interval::new(f64::NEG_INFINITY, f64::INFINITY));
    assert_eq!(legendre::with(40).enclose(0.5), Interval::new(f64::NEG_INFINITY, f64::INFINITY));
}

#[test]
#[allow(while_true, clippy::eq_op)]
fn a_loop_whose_only_plain_exit_never_changes_has_a_limit() {
    #[inclusion]
    fn after_continue(mut x: f64) -> f64 {
        loop {
            if x > 1.0 {
                x /= 2.0;
                continue;
            }
            break x;
        }
    }

    #[inclusion]
    fn under_constants(mut x: f64) -> f64 {
        while true {
            while 1 == 1 {
                if x <= 4.0 {
                    break;
                }
                x /= 4.0;
            }
            if x <= 1.0 {
                break;
            }
            x /= 2.0;
        }
        x
    }
    agrees!(after_continue: 0.5, 100.0);
    agrees!(under_constants: 0.5, 100.0);
    assert!(after_continue::enclose(0.0..).contains(0.75) && under_constants::enclose(0.0..).contains(0.75));
}
