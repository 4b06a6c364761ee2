//! `solve` or `minimize` on a folder of problems, on one thread and with default settings, beside IBEX.
//!
//! ```text
//! cargo bench --bench systems -- FOLDER [NAME ...] [--no-peers]
//! ```
//!
//! IBEX's time is that of `ibexsolve` or `ibexopt`, if it is on the `PATH`. Otherwise it is the one in the folder's
//! `README.md`, scaled by how much slower this machine runs the `contract.rs` beside the folder. The run fails if a
//! problem does not give the answer that the README states. A root on the edge of the search box may be undecided.

#[path = "../common/mod.rs"]
mod common;
mod file;
mod machine;
mod peers;

use file::System;
use machine::{SIDES, formula};
use peers::{Published, Timing, Yardstick};
use psi_core::prelude::*;
use std::error::Error;
use std::path::{Path, PathBuf};

struct Row {
    name: String,
    seconds: f64,
    ibex: Option<Timing>,
    yardstick: Option<Timing>,
    published: Published,
    outcome: Outcome,
}

struct Outcome {
    text: String,
    boxes: u64,
    is_as_stated: bool,
}

fn run(system: &System, stated: Option<f64>) -> Result<(Outcome, f64), psi_core::Error> {
    let search: [Interval; SIDES] =
        std::array::from_fn(|k| system.unknowns.get(k).map_or(0.0.into(), |unknown| unknown.1));
    let set = all(system.constraints.iter().map(|constraint| {
        let least = if constraint.is_equation { 0.0 } else { f64::NEG_INFINITY };
        formula::with(&constraint.program[..]).within(least..=0.0)
    }));
    let psi = Psi::over(search).threads(1);
    if let Some(objective) = &system.objective {
        let (best, seconds) = common::best_of(|| psi.minimize(&formula::with(&objective.program[..]), &set));
        let (value, best) = best.map(|best| (best.value(), best))?;
        // The stated minimum is rounded, and is itself good only to the tolerance.
        let is_near = |stated: f64| (value - stated).magnitude() <= 3e-6 * stated.abs().max(1.0);
        let is_as_stated = best.stop() == Stop::Tolerance && stated.is_none_or(is_near);
        return Ok((Outcome { text: format!("{value:.8}"), boxes: best.boxes(), is_as_stated }, seconds));
    }
    let (roots, seconds) = common::best_of(|| psi.solve(&set));
    let roots = roots?;
    let (proved, undecided) = (roots.proved().len(), roots.undecided().len());
    let are_on_edge = roots.undecided().iter().all(|cluster| cluster.touches_edge() && !cluster.is_unexplored());
    let is_as_stated = stated.is_none_or(|count| are_on_edge && count == (proved + undecided) as f64);
    Ok((
        Outcome { text: format!("{proved} proved, {undecided} undecided"), boxes: roots.boxes(), is_as_stated },
        seconds,
    ))
}

fn systems_in(folder: &Path, names: &[String]) -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    let mut systems = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if path.extension().is_some_and(|extension| extension == "txt") && (names.is_empty() || names.contains(&name)) {
            systems.push((name, path));
        }
    }
    systems.sort();
    Ok(systems)
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

fn print(rows: &[Row]) {
    let slowdown = |row: &Row| Some(row.yardstick.filter(|timing| timing.finished)?.seconds / row.published.yardstick?);
    let scale = geometric_mean(rows.iter().filter_map(slowdown));
    let scaled = |timing: Timing| Timing { seconds: timing.seconds * scale.unwrap_or(1.0), ..timing };
    let ibex = |row: &Row| row.ibex.or(row.published.ibex.map(scaled));
    let show = |timing: Option<Timing>, unit: f64, digits: usize| {
        timing.map_or("-".into(), |t| format!("{}{:.digits$}", if t.finished { "" } else { "> " }, t.seconds / unit))
    };
    println!(
        "{:24}{:32}{:>9}{:>11}{:>13}{:>11}{:>10}",
        "problem", "answer", "boxes", "psi ms", "contract ms", "IBEX ms", "IBEX/psi"
    );
    for row @ Row { name, seconds, outcome: Outcome { text, boxes, .. }, .. } in rows {
        let [yardstick, peer, ratio] =
            [show(row.yardstick, 1e-3, 1), show(ibex(row), 1e-3, 1), show(ibex(row), *seconds, 1)];
        println!("{name:24}{text:32}{boxes:>9}{:>11.2}{yardstick:>13}{peer:>11}{ratio:>10}", seconds * 1e3);
    }
    if let Some(mean) = geometric_mean(rows.iter().filter_map(|row| Some(ibex(row)?.seconds / row.seconds))) {
        let source = match scale {
            _ if rows.iter().all(|row| row.ibex.is_some()) => "measured in this run".into(),
            Some(scale) => format!("from the README, times {scale:.2}"),
            None => "from the README, and so from another machine".into(),
        };
        println!("geometric mean of IBEX/psi: {mean:.1}, with IBEX's times {source}");
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (options, mut names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with("--"));
    if names.is_empty() {
        println!("usage: cargo bench --bench systems -- FOLDER [NAME ...] [--no-peers]");
        return Ok(());
    }
    let (folder, scratch) = (PathBuf::from(names.remove(0)), tempfile::tempdir()?);
    let readme = std::fs::read_to_string(folder.join("README.md")).unwrap_or_default();
    let with_peers = !options.iter().any(|option| option == "--no-peers");
    let yardstick = with_peers.then(|| Yardstick::build(&folder.join("../contract.rs"), scratch.path()));
    let yardstick = yardstick.and_then(|built| built.inspect_err(|why| println!("contract.rs is not run: {why}")).ok());

    let mut rows = Vec::new();
    for (name, path) in systems_in(&folder, &names)? {
        let system =
            System::parse(&std::fs::read_to_string(&path)?).map_err(|fault| format!("{}: {fault}", path.display()))?;
        let published = Published::find(&readme, &name);
        let (outcome, seconds) = run(&system, published.answer)?;
        let is_bounded = system.unknowns.iter().all(|(_, side)| side.width().is_finite());
        let ibex = with_peers.then(|| peers::ibex(&system, scratch.path())).flatten();
        let yardstick = yardstick
            .as_ref()
            .filter(|_| is_bounded && system.objective.is_none())
            .and_then(|yardstick| yardstick.run(&path));
        rows.push(Row { name, seconds, ibex, yardstick, published, outcome });
    }
    print(&rows);
    match rows.iter().filter(|row| !row.outcome.is_as_stated).map(|row| &row.name[..]).collect::<Vec<_>>() {
        wrong if wrong.is_empty() => Ok(()),
        wrong => Err(format!("these do not give their stated answers: {}", wrong.join(", ")).into()),
    }
}
