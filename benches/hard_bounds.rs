//! Iterations and integrals of high order, on one thread.
//!
//! Run with `cargo bench --bench hard_bounds`, and add `-- WORD` for only the rows whose names have that word.

use psi::iterations::{RATES, anomaly, filter, prey, readings};
use psi_core::prelude::*;
use std::fmt::Display;
use std::hint::black_box;
use std::time::{Duration, Instant};

#[inclusion]
fn chirp(x: f64) -> f64 {
    (x * x).sin() * (-0.1 * x).exp()
}

#[inclusion]
fn steep(x: f64) -> f64 {
    x / (1.0 - x).sqrt()
}

#[inclusion]
fn ripple(x: f64, y: f64) -> f64 {
    (x * y).cos() / (1.0 + x * x + y)
}

#[inclusion]
fn bell(x: f64, y: f64) -> f64 {
    (-(x * x + y * y) / 2.0).exp()
}

#[inclusion]
fn norm(x: f64, y: f64) -> f64 {
    x * x + y * y
}

/// Prints the result and the best of five runs, and gives that time.
fn report<T: Display>(name: &str, run: impl Fn() -> Result<T, psi_core::Error>) -> Result<Duration, psi_core::Error> {
    let (mut best, mut result) = (Duration::MAX, String::new());
    if std::env::args().skip(1).any(|word| !word.starts_with('-') && !name.contains(&word)) {
        return Ok(best);
    }
    for _ in 0..5 {
        let start = Instant::now();
        let found = black_box(run()?);
        (best, result) = (best.min(start.elapsed()), found.to_string());
    }
    println!("{name:<28} {best:>10.2?}  {result}");
    Ok(best)
}

fn main() -> Result<(), psi_core::Error> {
    let short = report("filter, 100 steps", || Ok(filter::with(100).enclose(0.99..=1.01)))?;
    let long = report("filter, 10,000 steps", || Ok(filter::with(10_000).enclose(0.99..=1.01)))?;
    println!("{:<28} {:>10.0}", "their ratio", long.as_secs_f64() / short.as_secs_f64());
    report("the same at a point", || Ok(filter::with(10_000).enclose(1.0)))?;
    report("Newton's method", || Ok(anomaly::enclose(0.99..=1.01)))?;
    report("200 Runge-Kutta steps", || Ok(prey::enclose(2.999..=3.001, 0.999..=1.001)[9]))?;
    let fit = Psi::over(RATES).threads(1).tolerance(9e-6).form(form::Thorough);
    report("their fit, to 1%", || Ok(fit.measure(&prey::within(readings()))?.volume()))?;

    let line = |side, tolerance| Psi::over(side).threads(1).tolerance(tolerance);
    report("64 oscillations, to 1e-12", || line(0.0..=20.0, 1e-12).integrate(&chirp::function(), &Everywhere))?;
    report("a singular end, to 1e-9", || line(0.0..=1.0, 1e-9).integrate(&steep::function(), &Everywhere))?;
    let square = Psi::over([0.0..=3.0, 0.0..=3.0]).threads(1).tolerance(1e-10);
    report("a square, to 1e-10", || square.integrate(&ripple::function(), &Everywhere))?;
    let plane = Psi::over([.., ..]).threads(1).tolerance(1e-6);
    report("the whole plane, to 1e-6", || plane.probability(&bell::function(), &norm::within(..=1.0)))?;
    Ok(())
}
