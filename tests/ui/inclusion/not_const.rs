use psi_core::prelude::*;

#[inclusion(const)]
fn methods(x: f64) -> f64 {
    x.cbrt() + x.sinh()
}

#[inclusion]
fn at_run_time(x: f64) -> f64 {
    x
}

#[inclusion(const)]
fn calls(x: f64) -> f64 {
    at_run_time(x) + 1.0
}

fn main() {}
