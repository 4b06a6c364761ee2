//! The form that const evaluation runs.

use psi_core::__private::{Jet, Path};
use psi_core::prelude::*;

const GAINS: [f64; 3] = [0.5, 2.0, 4.0];

#[inclusion(const)]
fn weighted(x: f64, #[param] gains: &[f64], #[param] offset: f64) -> (f64, f64) {
    (gains.iter().map(|gain| gain * x).sum::<f64>() + offset, x / 4.0)
}

#[inclusion(const)]
fn staircase(p: [f64; 2], #[param] rounds: usize, #[param] limit: f64) -> f64 {
    let (mut total, quarter) = weighted(p[0], &GAINS, p[1]);
    for k in 0..rounds.min(GAINS.len()) {
        if total > limit {
            return total - quarter;
        }
        total += GAINS[k] * (k + 1) as f64;
    }
    total.max(0.0).sqrt()
}

/// Whether the compiler finds the function to be exactly `expected` at a point.
const fn gives(function: &staircase, [x, y]: [f64; 2], expected: f64) -> bool {
    const fn point(x: f64) -> Jet<f64, 0> {
        Jet::<f64, 0>::constant(x, x)
    }
    let [value] = function.__psi_const([point(x), point(y)], &mut Path::<f64>::start());
    !value.eq(point(expected)).may_fail
}

#[test]
fn the_compiler_runs_loops_branches_and_calls() {
    const EARLY: bool = gives(&staircase::with(5, 7.0), [1.0, 0.25], 7.0);
    const LATE: bool = gives(&staircase::with(2, 100.0), [2.0, -1.5], 4.0);
    const WRONG: bool = gives(&staircase::with(2, 100.0), [2.0, -1.5], 4.5);
    assert_eq!([EARLY, LATE, WRONG], [true, true, false]);
    assert_eq!([staircase([1.0, 0.25], 5, 7.0), staircase([2.0, -1.5], 2, 100.0)], [7.0, 4.0]);
}

#[test]
fn a_const_function_still_takes_interval_parameters_at_run_time() {
    assert_eq!(weighted::with(&GAINS, 1.0..=2.0).enclose(2.0), (Interval::new(14.0, 15.0), 0.5.into()));
}

#[test]
fn a_function_that_needs_no_tracking_is_proved_alone_and_as_a_callee() {
    #[inclusion(const)]
    fn plain(x: f64, #[param] table: [f64; 2], #[param] k: f64) -> f64 {
        let (sine, _) = x.sin_cos();
        let size = if x > 0.0 { x } else { -x };
        size.min(1.0) * GAINS[1] + table[0] / k + 0.0 * sine
    }
    #[inclusion(const)]
    fn caller(x: f64) -> f64 {
        plain(x, [1.0, f64::NAN], 2.0)
    }
    prove!(plain::with([1.0, 0.0], 2.0), -3.0..=3.0 => 0.5..=2.5);
    prove!(caller, -3.0..=3.0 => 0.5..=2.5);
}

#[test]
fn a_const_function_is_still_an_ordinary_one() {
    macro_rules! mark {
        ($function:item) => {
            #[inclusion(const)]
            $function
        };
    }
    mark!(
        #[allow(clippy::needless_lifetimes)]
        const fn first<'a>(x: f64, #[param] gains: &'a [f64]) -> f64 {
            x * gains[0]
        }
    );
    #[inclusion(const)]
    extern "C" fn caller(x: f64) -> f64 {
        first(x, &GAINS)
    }
    prove!(caller, 0.0..=2.0 => 0.0..=1.0);
    let plain: fn(f64, &[f64]) -> f64 = first;
    let foreign: extern "C" fn(f64) -> f64 = caller;
    assert_eq!([plain(2.0, &[3.0]), foreign(2.0), const { first(2.0, &GAINS) }], [6.0, 1.0, 1.0]);
}

#[test]
fn every_operation_with_a_kernel_of_its_own_runs_during_compilation() {
    #[inclusion(const)]
    fn steps(x: f64) -> f64 {
        let whole = x.floor() + x.ceil() + x.round() + x.round_ties_even() + x.trunc() + x.signum();
        whole + x.fract() + x % 2.0 + (-x).rem_euclid(2.0) + x.copysign(-1.0)
    }
    #[inclusion(const)]
    fn smooth(x: f64) -> f64 {
        x.to_radians().to_degrees() + x.log(2.0)
    }
    // A call makes the body run on tracked values.
    #[inclusion(const)]
    fn tracked(x: f64) -> (f64, f64) {
        (steps(x), smooth(x))
    }
    prove!(steps, 2.25..=2.25 => 12.0..=12.0);
    prove!(smooth, 2.0..=4.0 => 2.999..=6.001);
    prove!(tracked, 2.25..=2.25 => [12.0..=12.0, 3.41..=3.43]);
    assert_eq!(tracked(2.25).0, 12.0);
}

#[test]
fn midpoint_takes_reals_or_integers() {
    #[inclusion(const)]
    fn mean(x: f64, y: f64) -> f64 {
        x.midpoint(y) * GAINS[0_usize.midpoint(2)] / 2.0
    }
    prove!(mean, [0.0..=1.0, 2.0..=3.0] => 1.0..=2.0);
    assert_eq!(mean::enclose(0.0..=1.0, 2.0..=3.0), Interval::new(1.0, 2.0));
}
