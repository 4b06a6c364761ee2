//! All the roots of a system of equations, a certified integral, and a certified probability.
//!
//! Run with `cargo run --release --example roots [FOLDER]`. These are the applications that Kenoufi,
//! Goze and Goze name in their conclusion. The equations are the zeros of Himmelblau's function.

use psi_core::prelude::*;
use std::{env, error::Error, f64::consts::PI, fs, path::PathBuf};

#[inclusion]
fn himmelblau(x: f64, y: f64) -> (f64, f64) {
    (x * x + y - 11.0, x + y * y - 7.0)
}

#[inclusion]
fn radius(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

/// The density of two independent standard normal variables, but for a constant factor.
#[inclusion]
fn bell(x: f64, y: f64) -> f64 {
    (-(x * x + y * y) / 2.0).exp()
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;
    let psi = Psi::over([-8.0..=8.0, -8.0..=8.0]);

    // A target that is one number makes an equation.
    let roots = psi.solve(&himmelblau::within([0.0, 0.0]))?;
    println!("x² + y = 11 and x + y² = 7: {roots}");
    roots.picture().title("The roots of x² + y = 11 and x + y² = 7").save(folder.join("roots.png"))?;

    let (disc, exact) = (radius::within(..=2.0), 1.0 - (-2f64).exp());
    let integral = psi.clone().tolerance(1e-4).integrate(&bell::function(), &disc)?;
    println!("\nthe bell over the disc of radius 2: {integral:.6}\n  2π(1 - e⁻²) = {:.6}", 2.0 * PI * exact);
    let probability = psi.clone().tolerance(1e-4).probability(&bell::function(), &disc)?;
    println!("the probability of that disc: {probability:.6}\n  1 - e⁻² = {exact:.6}");

    let event = psi.resolution(0.2).pave(&disc)?;
    let picture = event.picture().title(format!("An event of probability {:.5}", probability.value()));
    Ok(picture.window([-3.0..=3.0, -3.0..=3.0]).shade(true).save(folder.join("probability.png"))?)
}
