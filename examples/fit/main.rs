//! Bounded-error estimation: every sum of two exponentials that passes close to all the readings.
//!
//! Run with `cargo run --release --example fit [FILE [FOLDER]]`. FILE has the columns t and y; the
//! default is readings.csv, beside this file. The model and those readings are after Jaulin and Walter.

mod readings;

use psi_core::prelude::*;
use std::{env, error::Error, fs, path::PathBuf, process::ExitCode};

#[inclusion]
fn model(p1: f64, p2: f64, p3: f64, p4: f64, #[param] t: f64) -> f64 {
    p1 * (-p2 * t).exp() + p3 * (-p4 * t).exp()
}

fn fit() -> Result<(), Box<dyn Error>> {
    let readings = match env::args_os().nth(1).map(PathBuf::from) {
        Some(file) => readings::read(&file)?,
        None => readings::parse(include_bytes!("readings.csv"))?,
    };
    let folder = PathBuf::from(env::args_os().nth(2).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;

    let fits = readings.iter().map(|&(t, y)| {
        let error = 0.05 * y.abs() + 0.1;
        model::with(t).within(y - error..=y + error)
    });
    let (set, psi) = (all(fits), Psi::over([2.0..=60.0, 0.0..=1.0, -30.0..=-1.0, 0.0..=0.5]));
    println!("{} readings\n{:.4}", readings.len(), psi.clone().max_boxes(100_000).hull(&set)?);

    // The hull needs no paving, but the picture does.
    let paving = psi.max_boxes(4_000_000).pave(&set)?;
    println!("{paving}");
    let title = format!("The parameters that fit all {} readings", readings.len());
    let window = paving.hull().map(|side| side + Interval::new(-0.05, 0.05) * side.width());
    Ok(paving.picture().title(title).window(window).save(folder.join("fit.png"))?)
}

fn main() -> ExitCode {
    fit().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
