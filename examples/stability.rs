//! The gains a and b for which s⁴ + as³ + bs² + (1 - b)s + a is stable, by Routh's criterion.
//!
//! Run with `cargo run --release --example stability [FOLDER]`. The problem is "Stability", from the
//! documentation of IBEX.

use psi_core::prelude::*;
use std::{env, error::Error, fs, path::PathBuf};

/// The two Hurwitz determinants that the signs of the coefficients do not settle.
#[inclusion]
fn routh(a: f64, b: f64) -> (f64, f64) {
    let second = a * b - (1.0 - b);
    (second, second * (1.0 - b) - a.powi(3))
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;

    let stable = routh::within([0.0.., 0.0..]);
    let paving = Psi::over([0.0..=2.0, 0.0..=2.0]).resolution(2e-4).pave(&stable)?;
    let [a, b] = paving.hull();
    println!("{paving}\nstable gains have a in {a:.4} and b in {b:.4}");
    for gains in [[0.15, 0.93], [0.3, 0.9]] {
        println!("{gains:?} is {:?}", paving.try_locate(gains)?);
    }

    let picture = paving.picture().title("Where s⁴ + as³ + bs² + (1 − b)s + a is stable");
    Ok(picture.window([0.0..=0.3, 0.8..=1.05]).save(folder.join("stability.png"))?)
}
