//! Probabilities on unbounded boxes.

use crate::assert_close;
use psi_core::prelude::*;
use std::f64::consts::{PI, TAU};

#[inclusion]
fn density(x: f64, y: f64, #[param] which: u8) -> f64 {
    match which {
        0 => (-(x * x + y * y) / 2.0).exp(),
        1 => (-(x * x - 1.6 * x * y + y * y) / 0.72).exp(),
        2 => (-x.abs() - y.abs()).exp(),
        3 => (1.0 + x * x + y * y).powf(-1.5),
        4 => 1.0 / ((1.0 + x * x) * (1.0 + y * y)),
        5 => x * (-x - 2.0 * y).exp(),
        6 => (-((x - 50.0).powi(2) + (y + 3.0).powi(2)) / 2.0).exp(),
        _ => 1.0 / (1.0 + x * x + y * y),
    }
}

#[inclusion]
fn event(x: f64, y: f64, #[param] is_disc: bool) -> f64 {
    if is_disc { x * x + y * y } else { x.max(y) }
}

#[test]
fn the_disc_has_its_probability_on_the_whole_plane() {
    let found =
        Psi::over([.., ..]).tolerance(1e-6).probability(&density::with(0), &event::with(true).within(..=1.0)).unwrap();
    assert_eq!(found.stop(), Stop::Tolerance);
    assert_close(found.value(), 1.0 - (-0.5_f64).exp(), 1e-6);
}

#[test]
fn the_usual_densities_have_bounded_tails() {
    for (which, is_disc, limit, truth) in [
        (1, false, 0.0, 0.25 + 0.8_f64.asin() / TAU),
        (2, false, 1.0, (1.0 - 0.5 * (-1_f64).exp()).powi(2)),
        (3, true, 3.0, 0.5),
        (4, false, 1.0, 0.5625),
    ] {
        let found = Psi::over([.., ..])
            .tolerance(1e-3)
            .probability(&density::with(which), &event::with(is_disc).within(..=limit))
            .unwrap();
        assert!(found.stop() == Stop::Tolerance, "{which}: {found}");
        assert_close(found.value(), truth, 1e-3);
    }
}

#[test]
fn a_smooth_mass_has_high_order_on_an_unbounded_box() {
    let all = Interval::ENTIRE;
    for (which, sides, truth) in [
        (5, [Interval::from(0.0..); 2], 0.5),
        (6, [all; 2], TAU),
        (0, [Interval::from(..=0.0), all], PI),
        (5, [Interval::from(1.0..), Interval::new(0.0, 1.0)], (-1_f64).exp() * (1.0 - (-2_f64).exp())),
    ] {
        let found = Psi::over(sides).tolerance(1e-8).integrate(&density::with(which), &Everywhere).unwrap();
        assert_close(found.value(), truth, 1e-8);
    }
}

#[test]
fn a_mass_that_diverges_stays_unbounded() {
    let found = Psi::over([.., ..]).max_boxes(10_000).integrate(&density::with(7), &Everywhere).unwrap();
    assert!(found.value().hi() == f64::INFINITY && found.to_string().contains("bounded search box"), "{found}");
    let disc =
        Psi::over([.., ..]).tolerance(1e-4).integrate(&density::with(7), &event::with(true).within(..=1.0)).unwrap();
    assert_close(disc.value(), PI * 2_f64.ln(), 1e-4);
}
