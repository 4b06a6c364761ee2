//! The time that quantified sets and images take to reach a tolerance, on one thread.
//!
//! Run with `cargo bench --bench quantifiers`.

use psi_core::prelude::*;
use std::time::Instant;

/// The distance to a point of the unit circle.
#[inclusion]
fn distance(x: f64, y: f64, t: f64) -> f64 {
    (x - t.cos()).hypot(y - t.sin())
}

/// The same, to a point that has slid by `slip` along the tangent.
#[inclusion]
fn slipped(x: f64, y: f64, t: f64, slip: f64) -> f64 {
    let (sin, cos) = t.sin_cos();
    (x - cos + slip * sin).hypot(y - sin - slip * cos)
}

#[inclusion]
fn polar(r: f64, angle: f64) -> [f64; 2] {
    [r * angle.cos(), r * angle.sin()]
}

#[inclusion]
fn hand(shoulder: f64, elbow: f64) -> [f64; 2] {
    let (upper, fore) = (shoulder.sin_cos(), (shoulder + elbow).sin_cos());
    [upper.1 + 0.6 * fore.1, upper.0 + 0.6 * fore.0]
}

/// Prints the best of three runs.
fn report(name: &str, set: &impl Set<2>, tolerance: f64) -> Result<(), psi_core::Error> {
    let psi = Psi::over([-2.0..=2.0, -2.0..=2.0]).threads(1).tolerance(tolerance);
    let mut runs = Vec::new();
    for _ in 0..3 {
        let start = Instant::now();
        runs.push((psi.measure(set)?, start.elapsed()));
    }
    if let Some((summary, time)) = runs.iter().min_by_key(|run| run.1) {
        println!("{name:<20} {tolerance:<6} {:.4} {:>7} boxes {time:.2?}", summary.volume(), summary.boxes());
    }
    Ok(())
}

fn main() -> Result<(), psi_core::Error> {
    report("for some", &distance::within(..=0.5).for_some(0.0..=3.0), 1e-3)?;
    report("for all", &distance::within(..=1.5).for_all(0.0..=3.0), 1e-3)?;
    report("image", &Image::of(polar::function(), [0.5..=1.0, 0.0..=3.0]), 1e-3)?;
    report("nested", &slipped::within(..=0.5).for_all(-0.2..=0.2).for_some(0.0..=3.0), 0.1)?;
    report("image with a fold", &Image::of(hand::function(), [0.0..=2.0, -1.0..=2.5]), 0.1)
}
