//! The gains of a PI controller that keep a loop stable for every plant k / ((τs + 1)(s + 1)²) in a range.
//!
//! Run with `cargo run --release --example robust [FOLDER]`.

use psi_core::prelude::*;
use std::{env, error::Error, fs, path::PathBuf};

/// The loop is stable exactly if all three are negative, by Hurwitz's criterion.
#[inclusion]
fn instability(kp: f64, ki: f64, k: f64, tau: f64) -> [f64; 3] {
    // The coefficients of its characteristic polynomial, from the constant term up.
    let a = [k * ki, 1.0 + k * kp, tau + 2.0, 2.0 * tau + 1.0, tau];
    [-a[0], -a[1], a[3] * a[3] * a[0] - (a[3] * a[2] - a[4] * a[1]) * a[1]]
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;

    let (stable, k, tau) = (instability::within([..0.0; 3]), [0.8, 1.25], [0.25, 4.0]);
    let psi = Psi::over([-2.0..=11.0, -0.2..=2.2]).resolution([0.01, 0.002]);
    let robust = psi.pave(&stable.for_all([k[0]..=k[1], tau[0]..=tau[1]]))?;
    println!("stable for every plant:        area {:.3}", robust.volume());

    // Trying only the extreme plants is not enough: the worst time constant may lie between them.
    let corners = k.into_iter().flat_map(|k| tau.map(|tau| stable.for_all([k, tau])));
    let hopeful = psi.pave(&all(corners))?;
    println!("stable for the extreme plants: area {:.3}", hopeful.volume());
    let gains = [7.5, 0.3];
    println!(
        "{gains:?} is {:?} the second set, but {:?} the first",
        hopeful.try_locate(gains)?,
        robust.try_locate(gains)?
    );

    robust.picture().title("Stable for every plant").save(folder.join("robust.png"))?;
    Ok(hopeful.picture().title("Stable for the four extreme plants").save(folder.join("robust-corners.png"))?)
}
