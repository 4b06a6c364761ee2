//! `solve` on a folder of systems, on one thread and with default settings, beside IBEX.
//!
//! ```text
//! cargo bench --bench systems -- FOLDER [NAME ...] [--no-peers]
//! ```
//!
//! IBEX's time is that of `ibexsolve`, if it is on the `PATH`. Otherwise it is the one in the folder's `README.md`,
//! scaled by how much slower this machine runs the `contract.rs` beside the folder. The run fails if a system does not
//! give the number of roots that the README states. One on the edge of the search box may be undecided.

#[path = "../common/mod.rs"]
mod common;
mod file;
mod machine;
mod peers;

use file::System;
use machine::{SIDES, formula};
use peers::{Published, Timing, Yardstick};
use psi_core::Roots;
use psi_core::prelude::*;
use std::error::Error;
use std::path::{Path, PathBuf};

struct Row {
    name: String,
    seconds: f64,
    ibex: Option<Timing>,
    yardstick: Option<Timing>,
    published: Published,
    roots: Roots<SIDES>,
}

fn solve(system: &System) -> Result<(Roots<SIDES>, f64), psi_core::Error> {
    let search: [Interval; SIDES] =
        std::array::from_fn(|k| system.unknowns.get(k).map_or(0.0.into(), |unknown| unknown.1));
    let set = all(system.constraints.iter().map(|constraint| {
        let least = if constraint.is_equation { 0.0 } else { f64::NEG_INFINITY };
        formula::with(&constraint.program[..]).within(least..=0.0)
    }));
    let psi = Psi::over(search).threads(1);
    let (roots, seconds) = common::best_of(|| psi.solve(&set));
    Ok((roots?, seconds))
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
        "{:24}{:>7}{:>10}{:>10}{:>11}{:>13}{:>11}{:>10}",
        "system", "proved", "undecided", "boxes", "psi ms", "contract ms", "IBEX ms", "IBEX/psi"
    );
    for row @ Row { name, seconds, roots, .. } in rows {
        let (proved, undecided, boxes) = (roots.proved().len(), roots.undecided().len(), roots.boxes());
        let [yardstick, peer, ratio] =
            [show(row.yardstick, 1e-3, 1), show(ibex(row), 1e-3, 1), show(ibex(row), *seconds, 1)];
        println!(
            "{name:24}{proved:>7}{undecided:>10}{boxes:>10}{:>11.2}{yardstick:>13}{peer:>11}{ratio:>10}",
            seconds * 1e3
        );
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
        let ((roots, seconds), published) = (solve(&system)?, Published::find(&readme, &name));
        let is_bounded = system.unknowns.iter().all(|(_, side)| side.width().is_finite());
        let ibex = with_peers.then(|| peers::ibex(&system, scratch.path())).flatten();
        let yardstick = yardstick.as_ref().filter(|_| is_bounded).and_then(|yardstick| yardstick.run(&path));
        rows.push(Row { name, seconds, ibex, yardstick, published, roots });
    }
    print(&rows);
    let is_wrong = |Row { roots, published, .. }: &&Row| {
        let on_edge =
            roots.undecided().iter().filter(|cluster| cluster.touches_edge() && !cluster.is_unexplored()).count();
        published
            .roots
            .is_some_and(|count| count != roots.proved().len() + on_edge || on_edge < roots.undecided().len())
    };
    match rows.iter().filter(is_wrong).map(|row| &row.name[..]).collect::<Vec<_>>() {
        wrong if wrong.is_empty() => Ok(()),
        wrong => Err(format!("these do not give their stated roots: {}", wrong.join(", ")).into()),
    }
}
