//! The workspace of an arm with two joints, as the image of its joints' ranges.
//!
//! Run with `cargo run --release --example reach [FOLDER]`.

use psi_core::prelude::*;
use std::{env, error::Error, fs, path::PathBuf};

/// The position of the hand, for angles in degrees. The upper arm is 1 long, and the forearm 0.6.
#[inclusion]
fn hand(shoulder: f64, elbow: f64) -> [f64; 2] {
    let (upper, fore) = (shoulder.to_radians().sin_cos(), (shoulder + elbow).to_radians().sin_cos());
    [upper.1 + 0.6 * fore.1, upper.0 + 0.6 * fore.0]
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;

    let workspace = Image::of(hand::function(), [-20.0..=140.0, -60.0..=150.0]);
    let paving = Psi::over([-1.8..=1.8, -1.1..=1.8]).resolution(0.002).pave(&workspace)?;
    println!("the hand reaches an area of {:.3}", paving.volume());
    for point in [[0.0, 1.5], [0.0, 0.4]] {
        println!("{point:?} is {:?}", paving.try_locate(point)?);
    }
    Ok(paving.picture().title("Where the hand of an arm can be").save(folder.join("reach.png"))?)
}
