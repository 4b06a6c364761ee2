//! Our rows of the comparison that `benches/peers/run` makes, on one thread.

mod common;

use common::best_of;
use psi::problems::{Case, FIT_SEARCH, OnCase, Sides, fit, paper};
use psi_core::form::Form;
use psi_core::prelude::*;

fn row(peer: &str, work: &str, problem: &str, (summary, seconds): (Summary, f64)) {
    let doubt = if work == "certify" { summary.volume().width() } else { summary.boundary_volume() };
    println!("{peer},{work},{problem},{},{seconds:e},{doubt:e},false", summary.boxes());
}

/// The coarsest resolution that leaves at most this boundary volume. As for the peers, it may stop
/// after any cut, and its boundary boxes have the shape that cutting the widest side in these `units` gives.
fn coarsest<const N: usize, F: Form>(
    form: F,
    search: &Sides<N>,
    units: [f64; N],
    set: &impl Set<N>,
    boundary: f64,
) -> Psi<N, F> {
    let mut widths = search.clone().map(|side| side.end() - side.start());
    loop {
        let widest = (0..N).rev().max_by(|&i, &j| (widths[i] / units[i]).total_cmp(&(widths[j] / units[j])));
        widths[widest.expect("a side")] /= 2.0;
        let psi = Psi::over(search.clone()).resolution(widths.map(|width| 1.5 * width)).threads(1).form(form);
        if psi.measure(set).expect("valid settings").boundary_volume() <= boundary {
            return psi;
        }
    }
}

fn pave(peer: &str, problem: &str, psi: &Psi<2, impl Form>, set: &impl Set<2>) {
    let (paving, seconds) = best_of(|| psi.pave(set).expect("valid settings"));
    row(peer, "pave", problem, (paving.summary(), seconds));
}

struct Race;

impl OnCase for Race {
    fn run(&mut self, Case { name, search, set, .. }: &Case<impl Set<2>>) {
        let psi = Psi::over(search.clone()).threads(1);
        let textbook = psi.clone().resolution(1e-4).form(form::Natural).split(Split::Widest);
        row("psi", "textbook", name, best_of(|| textbook.measure(set).expect("valid settings")));
        if Simd::available().any(|simd| simd == Simd::Avx2) {
            let textbook = textbook.simd(Simd::Avx2);
            row("psi-avx2", "textbook", name, best_of(|| textbook.measure(set).expect("valid settings")));
        }
        pave("psi", name, &coarsest(form::Auto, search, [1.0; 2], set, 1e-3), set);
        pave("psi-natural", name, &coarsest(form::Natural, search, [1.0; 2], set, 1e-3), set);
        let certifier = psi.tolerance(1e-6);
        row("psi", "certify", name, best_of(|| certifier.measure(set).expect("valid settings")));
    }
}

fn main() {
    paper(&mut Race);
    let (set, units) = (fit(), FIT_SEARCH.map(|side| side.end() - side.start()));
    let psi = coarsest(form::Auto, &FIT_SEARCH, units, &set, 1.1e-3);
    row("psi", "fit", "fit", best_of(|| psi.measure(&set).expect("valid settings")));
    let psi = coarsest(form::Natural, &FIT_SEARCH, units, &set, 1.1e-3);
    row("psi-natural", "fit", "fit", best_of(|| psi.measure(&set).expect("valid settings")));
}
