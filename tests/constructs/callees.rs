//! Functions that only others can call: generic over a length, of slices and closures, or with other results.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, interval};
use psi_core::prelude::*;

#[inclusion(const)]
fn dot<const N: usize>(a: [f64; N], b: &[f64; N]) -> f64 {
    (0..N).map(|k| a[k] * b[k]).sum()
}

#[inclusion(const)]
fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[inclusion]
fn series<const TERMS: usize>(x: f64) -> f64 {
    (0..TERMS).map(|k| x.powi(k as i32)).sum()
}

#[test]
fn a_callee_may_be_of_any_length() {
    #[inclusion]
    fn caller(x: f64) -> f64 {
        let values = [x, 2.0 * x, 1.0];
        dot([x, 1.0], &[2.0, x]) + dot(values, &values) + mean(&values) + mean(&values[1..]) + series::<4>(x)
    }
    agrees!(caller: -1.0, 0.7);

    #[inclusion(const)]
    fn constant(x: f64) -> f64 {
        dot([x, 1.0], &[2.0, x]) + mean(&[x, -x])
    }
    prove!(constant, 0.0..=1.0 => -0.01..=3.01);
}

#[inclusion]
fn simpson<F: Fn(f64) -> f64>(f: F, a: f64, b: f64) -> f64 {
    (b - a) / 6.0 * (f(a) + 4.0 * f((a + b) / 2.0) + f(b))
}

#[inclusion]
fn twice(f: &dyn Fn(f64, usize) -> f64, x: f64) -> f64 {
    simpson(|t| f(f(t, 0), 1), 0.0, x)
}

#[test]
fn a_closure_may_be_passed_on() {
    #[inclusion]
    fn cube(x: f64) -> f64 {
        x * x * x
    }
    #[inclusion]
    fn caller(x: f64) -> f64 {
        let ramp = |t: f64| if t < x { 0.0 } else { t - x };
        simpson(ramp, 0.0, 1.0)
            + simpson(cube, x, 2.0)
            + twice(&|t, k: usize| t * [x, 2.0][k], x)
            + simpson(f64::sin, 0.0, x)
    }
    agrees!(caller: -1.0, 0.3, 0.8);
    assert_encloses(caller, caller::enclose, &grid(-1.0, 2.0));
    assert_paves(caller, &caller::within(..=4.6), 4.6, &grid(-1.0, 2.0));
}

#[inclusion(const)]
fn region(x: f64) -> usize {
    if x < 0.0 {
        0
    } else if x < 1.0 {
        1
    } else {
        2
    }
}

#[inclusion(const)]
fn is_inside(x: f64, radius: f64) -> bool {
    x.abs() < radius
}

#[inclusion(const)]
fn accumulate(total: &mut f64, x: f64, times: u8) {
    *total += x * f64::from(times);
}

#[test]
fn a_callee_may_give_an_integer_or_a_condition_or_change_its_argument() {
    #[inclusion(const)]
    fn caller(x: f64) -> f64 {
        let mut total = [5.0, -3.0, 8.0][region(x)];
        if is_inside(x, 0.5) {
            accumulate(&mut total, x, 3);
        }
        total
    }
    agrees!(caller: -1.0, -0.25, 0.25, 0.75, 1.5);
    assert_encloses(caller, caller::enclose, &grid(-2.0, 2.0));
    assert_paves(caller, &caller::within(..=4.0), 4.0, &grid(-2.0, 2.0));
    assert_eq!(caller::enclose(0.75..=2.0), interval(-3.0, 8.0));
    prove!(caller, -2.0..=2.0 => -5.0..=8.0);
}

#[test]
fn a_callee_whose_result_is_an_alias_leaves_its_choices_to_a_plain_caller() {
    type Real = f64;
    #[inclusion]
    fn level(x: Real, #[param] levels: [Real; 3]) -> Real {
        levels[region(x)]
    }
    #[inclusion]
    fn caller(x: f64) -> f64 {
        if x > -0.5 { level(x, [1.0, 2.0, 4.0]) } else { 1.5 }
    }
    assert_eq!(caller::enclose(-1.0..=2.0), interval(1.0, 4.0));
    assert_paves(caller, &caller::within(..=1.75), 1.75, &grid(-2.0, 2.0));
}

#[inclusion]
fn nudged<T: num_traits::Float>(x: T) -> T {
    x + T::epsilon()
}

#[test]
#[should_panic(expected = "is enclosed only at `f64`")]
fn a_generic_function_that_depends_on_its_float_is_not_taken_for_its_f32_instance() {
    #[inclusion]
    fn double(x: f64) -> f64 {
        nudged(x)
    }
    #[inclusion]
    fn single(x: f32) -> f32 {
        nudged(x)
    }
    assert_eq!(double::enclose(0.0), f64::EPSILON.into());
    let _ = single::enclose(0.0);
}

#[test]
#[allow(non_upper_case_globals)]
fn plain_functions_and_oddly_named_constants_work_beside_calls_on_calls() {
    const Re: f64 = 3.0;
    const k: f64 = 2.0;
    const STEP: i32 = -2;
    struct Grid;
    impl Grid {
        fn count() -> usize {
            3
        }
    }
    fn factorial(n: u32) -> u32 {
        (1..=n).product()
    }
    #[inclusion]
    fn half(x: f64) -> f64 {
        x / 2.0
    }
    #[inclusion]
    fn mixed(x: f64) -> f64 {
        let y = half(half(k) * x) * Re / factorial(3) as f64;
        y.powi(-STEP) * STEP.abs() as f64 + y / Grid::count() as f64
    }
    #[inclusion]
    fn by_name(x: f64) -> f64 {
        simpson(half, k, x)
    }
    agrees!(mixed: 1.5);
    agrees!(by_name: 1.5);
}
