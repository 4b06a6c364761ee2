//! Integrals of high order, and those on a line with a singular or an infinite end.

use crate::assert_close;
use psi_core::prelude::*;
use psi_core::{Integral, erfc};
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

const INFINITY: f64 = f64::INFINITY;

#[inclusion]
fn curve(x: f64, #[param] which: u8, #[param] at: f64) -> f64 {
    match which {
        0 => x.sin() / x,
        1 => -x * x.ln(),
        2 => x / (1.0 - x).sqrt(),
        3 => (-x * x / 2.0).exp(),
        4 => 1.0 / (1.0 - x * x).sqrt(),
        5 => x.ln() / x.sqrt(),
        6 => (x - at).abs().powf(-0.5),
        7 => (x - at).abs().ln(),
        8 => 1.0 / (1.0 + x * x),
        9 => x.powf(at),
        10 => x.powi(3) / x.exp_m1(),
        11 => x.exp() / (1.0 + x.exp()).powi(2),
        12 => (-x.ln().powi(2) / 2.0).exp() / x,
        13 => x.powf(at) * (-x).exp(),
        14 => 1.0 / x.cosh(),
        15 => erfc(x),
        16 => (at * x).cos(),
        17 => (1.0 - x).ln() * x.ln(),
        18 => (-x.sqrt()).exp(),
        19 if x > 0.0 => 1.0 / x.cbrt(),
        19 => 0.0,
        20 => x.floor() + (x - 0.3).abs(),
        21 => x.sin().ln(),
        22 => (x - 0.3).sin() / (x - 0.3),
        23 => 1.0 / (x - at).powi(2),
        24 => x.ln() / (x * x),
        25 => (-x).exp() * x.cos(),
        26 => x.tan(),
        27 => x.exp() * x.powf(-x),
        _ => x * (at * x).signum(),
    }
}

fn integral(which: u8, at: f64, (lo, hi): (f64, f64), tolerance: f64) -> Integral {
    Psi::over(lo..=hi).tolerance(tolerance).integrate(&curve::with(which, at), &Everywhere).unwrap()
}

#[test]
fn singular_ends_and_points_and_tails_meet_the_tolerance() {
    let (unit, half_line, line) = ((0.0, 1.0), (0.0, INFINITY), (-INFINITY, INFINITY));
    for (which, at, side, truth) in [
        (0, 0.0, unit, 0.946_083_070_367_183),
        (0, 0.0, (-1.0, 1.0), 2.0 * 0.946_083_070_367_183),
        (1, 0.0, unit, 0.25),
        (2, 0.0, unit, 4.0 / 3.0),
        (3, 0.0, half_line, FRAC_PI_2.sqrt()),
        (3, 0.0, line, (2.0 * PI).sqrt()),
        (4, 0.0, (-1.0, 1.0), PI),
        (4, 0.0, (-3.0, 2.0), PI),
        (5, 0.0, unit, -4.0),
        (6, 0.3, unit, 2.0 * (0.3_f64.sqrt() + 0.7_f64.sqrt())),
        (7, 0.7, unit, 0.7 * 0.7_f64.ln() + 0.3 * 0.3_f64.ln() - 1.0),
        (8, 0.0, line, PI),
        (9, -0.875, unit, 8.0),
        (9, -1.125, (1.0, INFINITY), 8.0),
        (10, 0.0, half_line, PI.powi(4) / 15.0),
        (11, 0.0, line, 1.0),
        (12, 0.0, half_line, (2.0 * PI).sqrt()),
        (13, -0.5, half_line, PI.sqrt()),
        (13, 6.0, half_line, 720.0),
        (14, 0.0, line, PI),
        (15, 0.0, half_line, 1.0 / PI.sqrt()),
        (17, 0.0, unit, 2.0 - PI * PI / 6.0),
        (18, 0.0, half_line, 2.0),
        (19, 0.0, (-1.0, 8.0), 6.0),
        (20, 0.0, (0.0, 3.0), 3.0 + 0.045 + 3.645),
        (21, 0.0, (0.0, FRAC_PI_2), -FRAC_PI_2 * LN_2),
        (22, 0.0, (-0.7, 1.3), 2.0 * 0.946_083_070_367_183),
        (24, 0.0, (1.0, INFINITY), 1.0),
        (25, 0.0, half_line, 0.5),
    ] {
        let found = integral(which, at, side, 1e-9);
        assert!(found.stop() == Stop::Tolerance && found.boxes() < 5000, "{which} on {side:?}: {found}");
        assert_close(found.value(), truth, 1e-9);
    }
}

#[test]
fn an_oscillating_integral_reaches_twelve_digits_in_few_cells() {
    let found = integral(16, 100.0, (0.0, 1.0), 1e-12);
    assert_close(found.value(), 100_f64.sin() / 100.0, 1e-12);
    assert!(found.boxes() < 600, "{found}");
}

#[test]
fn without_a_tolerance_only_rounding_is_left() {
    let found = Psi::over(0.0..).integrate(&curve::with(3, 0.0), &Everywhere).unwrap();
    assert_close(found.value(), FRAC_PI_2.sqrt(), 1e-13);
}

#[test]
fn a_set_cuts_a_singular_integral() {
    let set = curve::with(8, 0.0).within(0.5..);
    assert_close(Psi::over(0.0..).tolerance(1e-9).integrate(&curve::with(5, 0.0), &set).unwrap().value(), -4.0, 1e-9);
    let share = Psi::over(..).tolerance(1e-9).probability(&curve::with(8, 0.0), &set).unwrap();
    assert_close(share.value(), 0.5, 1e-9);
}

#[test]
fn a_divergent_integral_ends_soon_and_says_where() {
    for (which, at, side, place) in [
        (9, -1.0, (0.0, 1.0), "diverges at what may be a singular point, near x = 0.0"),
        (9, -1.0, (1.0, INFINITY), "diverges towards x = inf"),
        (23, 0.3, (0.0, 1.0), "diverges at what may be a singular point, near x = 0.3"),
        (26, 0.0, (0.0, 2.0), "singular point, near x = 1.570796"),
    ] {
        let found = integral(which, at, side, 1e-9);
        assert!(found.value().hi() == INFINITY && found.boxes() < 1000 && found.to_string().contains(place), "{found}");
    }
}

#[test]
fn a_power_that_outweighs_an_exponential_is_not_taken_to_diverge() {
    let found = integral(27, 0.0, (1.0, INFINITY), 1e-6).value();
    assert!(found.lo() < 4.3 && found.hi() > 4.1, "{found}");
}

#[test]
fn the_sign_of_a_zero_may_change_along_a_cell() {
    // In floats this is |x|.
    assert!(
        Psi::over(-1.0..=1.0).max_boxes(3).integrate(&curve::with(28, 0.0), &Everywhere).unwrap().value().contains(1.0)
    );
}

#[test]
fn limits_hold_and_leave_a_true_bound() {
    let psi = Psi::over(0.0..=1.0).tolerance(1e-13);
    let found = psi.clone().max_boxes(50).integrate(&curve::with(16, 100.0), &Everywhere).unwrap();
    assert!(
        found.stop() == Stop::MaxBoxes && found.boxes() <= 50 && found.value().contains(100_f64.sin() / 100.0),
        "{found}"
    );
    let token = Cancel::new();
    token.cancel();
    assert_eq!(psi.cancel(token).integrate(&curve::with(2, 0.0), &Everywhere).unwrap().stop(), Stop::Cancelled);
}

#[inclusion]
fn surface(x: f64, y: f64) -> f64 {
    x * (x * y).exp()
}

#[inclusion]
fn solid(x: f64, y: f64, z: f64) -> f64 {
    (x + 2.0 * y + 3.0 * z).cos()
}

#[test]
fn a_smooth_integral_in_few_dimensions_has_high_order() {
    let found =
        Psi::over([0.0..=2.0, 0.0..=1.0]).tolerance(1e-12).integrate(&surface::function(), &Everywhere).unwrap();
    assert_close(found.value(), 2_f64.exp() - 3.0, 1e-12);
    let found = Psi::over([-1.0..=1.0, -1.0..=1.0, -1.0..=1.0])
        .tolerance(1e-10)
        .integrate(&solid::function(), &Everywhere)
        .unwrap();
    assert_close(found.value(), 8.0 * 1_f64.sin() * 2_f64.sin() * 3_f64.sin() / 6.0, 1e-10);
    assert!(found.boxes() < 2000, "{found}");
}
