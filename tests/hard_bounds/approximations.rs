//! The errors of polynomial approximations. Each `prove!` is a test that passes by compiling.

use psi_core::prelude::*;

#[inclusion(const)]
fn exp_error(x: f64) -> f64 {
    x.exp() - 1.0 - (x + 8388676.0 * x * x / 16777216.0 + 11184876.0 * x * x * x / 67108864.0)
}

prove!(exp_error, -0.010831..=0.010831 => -9.9168e-11..=9.9168e-11);

#[inclusion(const)]
fn sine_error(x: f64) -> f64 {
    let z = x * x;
    (x * (1.0 + z * (-1.0 / 6.0 + z * (1.0 / 120.0 + z * (-1.0 / 5040.0 + z / 362880.0)))) - x.sin()).abs()
}

prove!(sine_error, -0.8..=0.8 => ..=2.15e-9);

#[inclusion(const)]
fn relative_error(x: f64) -> f64 {
    (1.0 + x / 2.0 + x.powi(2) / 12.0) / (1.0 - x / 2.0 + x.powi(2) / 12.0) / x.exp() - 1.0
}

prove!(relative_error, -0.05..=0.05 => -4.4e-10..=4.4e-10);

#[test]
fn the_range_of_an_error_converges_far_below_its_terms() {
    let [range] = exp_error::range(-0.010831..=0.010831, 1e-15).unwrap();
    let greatest = range.enclosure().magnitude();
    assert!(range.converged() && greatest < 9.9168e-11 && greatest > 9.8e-11, "{range:?}");
    let [range] = sine_error::range(-0.8..=0.8, 1e-14).unwrap();
    assert!(range.converged() && (range.enclosure().hi() - sine_error(0.8)).abs() < 2e-14, "{range:?}");
    assert!(relative_error::enclose(-0.05..=0.05).magnitude() < 1e-9);
}
