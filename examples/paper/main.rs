//! The four inversions and five figures of Kenoufi, N. Goze and M. Goze, "Probabilist Set Inversion
//! using a new framework for interval arithmetic".
//!
//! Run with `cargo run --release --example paper [FOLDER]`.

mod chart;

use psi_core::{form::Form, prelude::*};
use std::path::{Path, PathBuf};
use std::{env, error::Error, fs, time::Instant};

#[inclusion]
fn f1(x: f64, y: f64) -> (f64, f64) {
    (x * x + y * y, x + y)
}

#[inclusion]
fn f2(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y, x * y)
}

#[inclusion]
fn f3(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y, y / (1.0 + x))
}

#[inclusion]
fn f4(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y * x.exp() + x * y.exp(), x * (x + y) - y * y)
}

/// The paper stops at boxes of area 10⁻⁴.
const RESOLUTION: f64 = 0.01;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;

    let (square, set) = (Psi::over([-5.0..=5.0, -5.0..=5.0]), f4::within([-5.0..=5.0, -5.0..=5.0]));
    println!("    form    boxes  certified area          estimate      time");
    invert("f1", Psi::over([-1.0..=2.0, -1.0..=2.0]), &f1::within([1.0..=2.0, 1.0..=4.0]), &folder)?;
    invert("f2", Psi::over([-3.0..=3.0, -3.0..=3.0]), &f2::within([0.0..=4.0, -2.0..=2.0]), &folder)?;
    invert("f3", Psi::over([0.0..=6.0, 0.0..=10.0]), &f3::within([0.0..=5.0, -4.0..=4.0]), &folder)?;
    invert("f4", square.clone(), &set, &folder)?;

    let ratios = ratios(square.resolution(RESOLUTION).form(form::A4).split(Split::Widest), &set)?;
    let title = "f4 in A4: the share of the candidates that is accepted";
    fs::write(folder.join("f4-ratios.svg"), chart::draw(title, ["by count", "by area"], &ratios)?)?;
    println!("\nThe figures are in {}.", folder.display());
    Ok(())
}

/// Prints a row for the paper's form and one for the default, and draws the paving of each.
fn invert(name: &str, psi: Psi<2>, set: &impl Set<2>, folder: &Path) -> Result<(), psi_core::Error> {
    let psi = psi.resolution(RESOLUTION);
    let paving = row(name, "A4", &psi.clone().form(form::A4).split(Split::Widest), set)?;
    paving.picture().title(format!("The paper's {name}, in A4")).save(folder.join(format!("{name}-a4.png")))?;
    let paving = row(name, "Auto", &psi, set)?;
    let picture = paving.picture().title(format!("The paper's {name}"));
    ["png", "svg"].iter().try_for_each(|extension| picture.save(folder.join(name).with_extension(extension)))
}

fn row(name: &str, form: &str, psi: &Psi<2, impl Form>, set: &impl Set<2>) -> Result<Paving<2>, psi_core::Error> {
    let start = Instant::now();
    let paving = psi.pave(set)?;
    let (time, summary) = (start.elapsed(), paving.summary());
    let (boxes, area) = (summary.boxes(), summary.volume());
    // The paper's estimate is no bound, and may miss a certified area that is much tighter than the boxes.
    let estimate = summary.estimate().clamp(area.lo(), area.hi());
    println!("{name}  {form:4} {boxes:8}  {area:<22.6} {estimate:9.6} {:6.2} ms", time.as_secs_f64() * 1e3);
    Ok(paving)
}

/// After each depth, the inner boxes as a share of those not rejected: by count, and by area.
fn ratios(psi: Psi<2, impl Form>, set: &impl Set<2>) -> Result<Vec<[f64; 2]>, psi_core::Error> {
    // The numbers of inner and of outer boxes at each depth.
    let mut decided: Vec<[f64; 2]> = Vec::new();
    psi.visit(set, |leaf| {
        let depth = leaf.depth() as usize;
        decided.resize(decided.len().max(depth + 1), [0.0; 2]);
        decided[depth][0] += f64::from(leaf.location() == Location::Inside);
        decided[depth][1] += f64::from(leaf.location() == Location::Outside);
    })?;
    let (mut tested, mut area, mut accepted, mut accepted_area) = (1.0, 1.0, 0.0, 0.0);
    let ratios = decided.iter().map(|&[inner, outer]| {
        let undecided = tested - inner - outer;
        (accepted, accepted_area) = (accepted + inner, accepted_area + inner * area);
        let ratios = [accepted / (accepted + undecided), accepted_area / (accepted_area + undecided * area)];
        // Each undecided box gives two of half its area.
        (tested, area) = (2.0 * undecided, area / 2.0);
        ratios
    });
    Ok(ratios.collect())
}
