//! Branches, loops, calls and parameters in the equations.

use super::*;
use std::f64::consts::E;

#[inclusion]
fn cube(x: f64) -> f64 {
    x * x * x
}

#[inclusion]
fn program(x: f64, #[param] which: u8) -> f64 {
    match which {
        BRANCH => {
            if x < 1.0 {
                x * x
            } else {
                6.0 - x
            }
        }
        KINK => (x - 1.0).abs().max(0.5 * x),
        LOGISTIC => {
            let mut y = x;
            for _ in 0..4 {
                y = 4.0 * y * (1.0 - y);
            }
            y - x
        }
        HALVINGS => {
            let mut y = x;
            for _ in 0..8 {
                if y < 1.0 {
                    break;
                }
                y /= 2.0;
            }
            y
        }
        CALLS => cube(x) + cube(x - 1.0),
        LATE_GUARD => {
            let root = x.sqrt();
            if x > 0.0 { root } else { -x }
        }
        NAN_SEED => [x, -2.0 * x].into_iter().fold(f64::NAN, f64::max),
        ASSERTION => {
            assert!(x > 0.0);
            x * x
        }
        NAN_EXIT => {
            if x > 0.0 {
                return f64::NAN;
            }
            x * x
        }
        _ => x.ln(),
    }
}

const BRANCH: u8 = 0;
const KINK: u8 = 1;
const LOGISTIC: u8 = 2;
const HALVINGS: u8 = 3;
const CALLS: u8 = 4;
const LATE_GUARD: u8 = 5;
const NAN_SEED: u8 = 6;
const ASSERTION: u8 = 7;
const NAN_EXIT: u8 = 8;
const LOGARITHM: u8 = 9;

fn solve_program(which: u8, value: f64) -> Roots<1> {
    Psi::over(-10.0..=10.0).solve(&program::with(which).within(value)).unwrap()
}

#[test]
fn each_arm_has_only_the_roots_that_reach_it() {
    assert_roots(&solve_program(BRANCH, 0.25), &[[-0.5], [0.5], [5.75]]);
    assert_roots(&solve_program(BRANCH, 9.0), &[[-3.0]]);
    assert_roots(&solve_program(KINK, 0.75), &[[0.25], [1.5]]);
}

#[test]
fn a_jump_across_the_target_is_not_a_root() {
    // The first jumps from 1 to 5 at x = 1, and the second from 3 to 4 at x = 2.
    let (branch, stairs) = (solve_program(BRANCH, 4.0), solve_single(STAIRS, 3.5, 0.0..=5.0));
    assert_proved(&branch, &[[-2.0], [2.0]]);
    assert_proved(&stairs, &[]);
    for (roots, jump) in [(branch, 1.0), (stairs, 2.0)] {
        assert!(
            roots.undecided().iter().all(|cluster| cluster.may_jump() && is_at(&cluster.hull(), [jump])),
            "{roots}"
        );
    }
}

#[test]
fn a_value_that_a_jump_only_approaches_is_not_proved() {
    let approached = solve_program(BRANCH, 1.0);
    assert_proved(&approached, &[[-1.0], [5.0]]);
    assert_proved(&solve_single(STAIRS, 3.0, 0.0..=5.0), &[]);
    // The value on the other side of each jump is reached.
    assert!(covers(&solve_program(BRANCH, 5.0), [1.0]) && covers(&solve_single(STAIRS, 4.0, 0.0..=5.0), [2.0]));
}

#[test]
fn loops_and_calls_are_followed() {
    // With x = sin²t, each round doubles t, so the points of period four have 16t = kπ ± t.
    let angles = (0..8).map(|k| f64::from(k) / 15.0).chain((1..=8).map(|k| f64::from(k) / 17.0));
    let mut expected: Vec<_> = angles.map(|turn| [(turn * std::f64::consts::PI).sin().powi(2)]).collect();
    expected.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_roots(&solve_program(LOGISTIC, 0.0), &expected);
    assert_roots(&solve_program(CALLS, 9.0), &[[2.0]]);

    let halvings = solve_program(HALVINGS, 0.75);
    assert_proved(&halvings, &[[0.75], [1.5], [3.0], [6.0]]);
    assert!(halvings.undecided().iter().all(|cluster| cluster.may_jump()), "{halvings}");
}

#[test]
fn a_guarded_nan_hides_no_root() {
    assert_roots(&solve_program(LATE_GUARD, 2.0), &[[-2.0], [4.0]]);
    assert_roots(&solve_program(NAN_SEED, 3.0), &[[-1.5], [3.0]]);
}

#[test]
fn there_is_no_root_where_a_function_is_undefined() {
    assert_roots(&solve_program(ASSERTION, 2.0), &[[SQRT_2]]);
    assert_roots(&solve_program(NAN_EXIT, 2.0), &[[-SQRT_2]]);
    assert_roots(&solve_program(LOGARITHM, 1.0), &[[E]]);
    // This would have a root at 0, if it were defined there.
    let roots = solve_program(ASSERTION, 0.0);
    assert_proved(&roots, &[]);
    assert!(roots.undecided().iter().all(|cluster| cluster.may_be_undefined() && is_at(&cluster.hull(), [0.0])));
}

#[inclusion]
fn square_less(x: f64, #[param] a: f64) -> f64 {
    x * x - a
}

#[test]
fn a_proved_box_holds_the_root_for_every_value_of_a_parameter() {
    for spread in [1e-12, 1e-6, 1e-2] {
        let a = Interval::new(2.0 - spread, 2.0 + spread);
        let roots = Psi::over(-5.0..=5.0).solve(&square_less::with(a).within(0.0)).unwrap();
        let ([[negative], [positive]], []) = (roots.proved(), roots.undecided()) else { panic!("{roots}") };
        for side in [-*negative, *positive] {
            assert!(is_at(&[side], [a.lo().sqrt()]) && is_at(&[side], [a.hi().sqrt()]), "{roots}");
            assert!(side.width() < 1.5 * a.sqrt().width(), "{roots}");
        }
    }
}

#[test]
fn a_root_that_only_some_values_of_a_parameter_have_is_not_proved() {
    let roots = Psi::over(-5.0..=5.0).solve(&square_less::with(Interval::new(-1.0, 1.0)).within(0.0)).unwrap();
    assert!(roots.proved().is_empty() && (-10..=10).all(|k| covers(&roots, [f64::from(k) / 10.0])), "{roots}");
    // Here the root leaves the search box.
    let roots = Psi::over(0.0..=2.0).solve(&square_less::with(Interval::new(3.9, 4.1)).within(0.0)).unwrap();
    assert!(roots.proved().is_empty() && covers(&roots, [1.98]) && roots.undecided()[0].touches_edge(), "{roots}");
}
