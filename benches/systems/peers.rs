//! The programs that psi is timed against.

use crate::file::System;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A peer that has not finished after this many seconds is stopped.
pub const PATIENCE: f64 = 25.0;

/// The seconds that a peer took by its own clock, and whether it finished.
#[derive(Clone, Copy)]
pub struct Timing {
    pub seconds: f64,
    pub finished: bool,
}

fn output(command: &mut Command) -> Option<String> {
    String::from_utf8(command.output().ok()?.stdout).ok()
}

/// The number that follows `label`.
fn after(text: &str, label: &str) -> Option<f64> {
    text.split_once(label)?.1.split_whitespace().next()?.trim_end_matches('s').parse().ok()
}

/// Runs `ibexsolve`, or `ibexopt` if there is an objective, if it is on the `PATH`.
pub fn ibex(system: &System, scratch: &Path) -> Option<Timing> {
    let end = |x: f64| if x.is_finite() { format!("{x:e}") } else { format!("{}oo", if x < 0.0 { "-" } else { "+" }) };
    let mut model = String::from("Variables\n");
    for (name, side) in &system.unknowns {
        writeln!(model, "{name} in [{}, {}];", end(side.lo()), end(side.hi())).ok()?;
    }
    if let Some(objective) = &system.objective {
        writeln!(model, "Minimize\n{};", objective.text).ok()?;
    }
    let (program, precision) = match system.objective {
        Some(_) => ("ibexopt", ["-r", "1e-6", "-a", "1e-6"].as_slice()),
        None => ("ibexsolve", ["-e", "1e-8"].as_slice()),
    };
    model += "Constraints\n";
    for constraint in &system.constraints {
        writeln!(model, "{} {} 0;", constraint.text, if constraint.is_equation { "=" } else { "<=" }).ok()?;
    }
    let path = scratch.join("system.bch");
    std::fs::write(&path, model + "end\n").ok()?;
    let run = || {
        let text = output(Command::new(program).args(precision).args(["-t", &PATIENCE.to_string()]).arg(&path))?;
        after(&text, "cpu time used:").map(|seconds| Timing { seconds, finished: seconds < PATIENCE })
    };
    best_of_few(run)
}

/// A quick peer gets three turns, so that psi's many do not favour it much.
fn best_of_few(run: impl Fn() -> Option<Timing>) -> Option<Timing> {
    let first = run()?;
    let more = (0..if first.seconds < 1.0 { 2 } else { 0 }).filter_map(|_| run());
    more.chain([first]).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

/// The yardstick: a small program that contracts boxes and proves nothing. It needs AVX-512.
pub struct Yardstick(PathBuf);

impl Yardstick {
    pub fn build(source: &Path, scratch: &Path) -> Result<Self, String> {
        if !source.is_file() {
            return Err(format!("there is no {}", source.display()));
        } else if !psi_core::Simd::available().any(|simd| simd == psi_core::Simd::Avx512) {
            return Err("it needs AVX-512, which this machine lacks".into());
        }
        let (program, mut rustc) = (scratch.join("contract"), Command::new("rustc"));
        rustc.args(["--edition", "2021", "-O", "-Ctarget-cpu=native", "-Awarnings", "-o"]).arg(&program).arg(source);
        if rustc.status().is_ok_and(|status| status.success()) {
            Ok(Self(program))
        } else {
            Err("it does not build".into())
        }
    }

    pub fn run(&self, system: &Path) -> Option<Timing> {
        best_of_few(|| {
            let text = output(Command::new(&self.0).arg(system).args(["0", "1", "8"]))?;
            Some(Timing { seconds: after(&text, "seconds=")?, finished: text.contains("done=true") })
        })
    }
}

/// A row of the table in the folder's `README.md`, whose times are from another machine.
#[derive(Default)]
pub struct Published {
    /// The number of roots, or the minimum.
    pub answer: Option<f64>,
    pub ibex: Option<Timing>,
    pub yardstick: Option<f64>,
}

impl Published {
    pub fn find(readme: &str, name: &str) -> Self {
        let rows = readme.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
        let Some(cells) = rows.into_iter().find(|cells| cells.len() > 6 && cells[1] == name) else {
            return Self::default();
        };
        let ibex = cells[5].trim_start_matches("over ").parse().ok();
        Self {
            answer: cells[3].split(',').next().and_then(|count| count.parse().ok()),
            ibex: ibex.map(|seconds| Timing { seconds, finished: !cells[5].starts_with("over") }),
            yardstick: cells.get(7).and_then(|seconds| seconds.parse().ok()),
        }
    }
}
