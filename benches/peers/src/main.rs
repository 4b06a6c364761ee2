//! Times inari and maryada, and prints a CSV row for each piece of work. See README.md.

mod bisect;
mod library;
mod problems;
mod rough;

use bisect::{Run, bisect, cuts};
use problems::{F1, F2, F3, F4, Fit, Problem};
use rough::Rough;
use std::process::ExitCode;

const TEXTBOOK_RESOLUTION: f64 = 1e-4;
const PAVE_BOUNDARY: f64 = 1e-3;
const CERTIFY_BOUNDARY: f64 = 1e-6;
const FIT_BOUNDARY: f64 = 1.1e-3;

/// A run is repeated until this many seconds are spent.
const REPEAT_SECONDS: f64 = 1.0;
/// A run that would take longer is extrapolated from a coarser one.
const LONGEST_SECONDS: f64 = 60.0;
/// The least number of boxes in that coarser run.
const SAMPLE_BOXES: u64 = 100_000;

/// One library on one problem, run to a given depth.
type Solver = fn(usize) -> Run;

/// Both libraries on one problem, inari first.
fn solvers<F: Problem<N, P>, const N: usize, const P: usize, const KEEP: bool>() -> [(&'static str, Solver); 2] {
    [("inari", bisect::<inari::Interval, F, N, P, KEEP>), ("maryada", bisect::<maryada::Interval, F, N, P, KEEP>)]
}

fn print_row(peer: &str, work: &str, problem: &str, run: Run, extrapolated: bool) {
    println!("{peer},{work},{problem},{},{:e},{:e},{extrapolated}", run.boxes, run.seconds, run.boundary);
}

/// The quickest of several runs.
fn quickest(solver: Solver, depth: usize) -> Run {
    let mut best = solver(depth);
    let mut spent = best.seconds;
    while spent < REPEAT_SECONDS {
        let seconds = solver(depth).seconds;
        best.seconds = best.seconds.min(seconds);
        spent += seconds;
    }
    best
}

/// Times both libraries at the least depth that leaves at most `boundary`.
fn race_to<F: Problem<N, P>, const N: usize, const P: usize, const KEEP: bool>(work: &str, boundary: f64) {
    let mut runs = (0..).map(bisect::<Rough, F, N, P, false>);
    let sample = runs.find(|run| run.boxes >= SAMPLE_BOXES).expect("an endless search");
    let goal = std::iter::once(sample).chain(runs).find(|run| run.boundary <= boundary).expect("an endless search");
    for (peer, solver) in solvers::<F, N, P, KEEP>() {
        let seconds = solver(sample.depth).seconds * goal.boxes as f64 / sample.boxes as f64;
        if seconds > LONGEST_SECONDS {
            print_row(peer, work, F::NAME, Run { seconds, ..goal }, true);
        } else {
            let run = quickest(solver, goal.depth);
            assert!(run.boundary <= boundary, "{peer} needs more than {} cuts on {}", goal.depth, F::NAME);
            print_row(peer, work, F::NAME, run, false);
        }
    }
}

fn textbook_depth<F: Problem<2, 2>>() -> usize {
    cuts::<F, 2, 2>().take_while(|&(_, width)| width >= TEXTBOOK_RESOLUTION).count()
}

fn planar<F: Problem<2, 2>>() {
    for (peer, solver) in solvers::<F, 2, 2, false>() {
        let run = quickest(solver, textbook_depth::<F>());
        print_row(peer, "textbook", F::NAME, run, false);

        // A first-order method's cost is inversely proportional to the boundary area.
        let factor = run.boundary / CERTIFY_BOUNDARY;
        let (boxes, seconds) = ((run.boxes as f64 * factor) as u64, run.seconds * factor);
        print_row(peer, "certify", F::NAME, Run { boxes, seconds, boundary: CERTIFY_BOUNDARY, ..run }, true);
    }
    race_to::<F, 2, 2, true>("pave", PAVE_BOUNDARY);
}

fn haswell<F: Problem<2, 2>>() {
    let run = quickest(bisect::<inari::Interval, F, 2, 2, false>, textbook_depth::<F>());
    print_row("inari-haswell", "textbook", F::NAME, run, false);
}

fn main() -> ExitCode {
    match std::env::args().nth(1).as_deref() {
        Some("quick") => {
            planar::<F1>();
            planar::<F2>();
            planar::<F3>();
        }
        Some("slow") => {
            planar::<F4>();
            race_to::<Fit, 4, 10, false>("fit", FIT_BOUNDARY);
        }
        Some("haswell") => {
            haswell::<F1>();
            haswell::<F2>();
            haswell::<F3>();
        }
        _ => {
            eprintln!(
                "usage: peers quick|slow when built with -Ctarget-cpu=native, or peers haswell when built for that"
            );
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
