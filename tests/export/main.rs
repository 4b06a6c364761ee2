//! Components, pictures and tables of a paving, and the reader of the `fit` example.

mod components;
mod error_kinds;
mod files;
mod locating;
mod pictures;
mod readings;
mod tables;

use psi_core::prelude::*;

#[inclusion]
fn line(λ: f64) -> f64 {
    λ * λ
}

/// Rings or a lattice of blots, by its parameters.
#[inclusion]
fn plane(x: f64, y: f64, #[param] k: [f64; 3]) -> f64 {
    k[0] * (x * x + y * y) + (k[1] * x).sin() * (k[2] * y).sin()
}

#[inclusion]
fn space(p: [f64; 2], z: f64, #[param] k: [f64; 2]) -> f64 {
    (p[0] * p[0] - k[0]).powi(2) + (p[1] * p[1] - k[1]).powi(2) + (z - p[0] * p[1]).powi(2)
}

/// x² + y², as the same type of set as any other on the plane, which keeps the build short.
const NORM: [f64; 3] = [1.0, 0.0, 0.0];

fn pave_line(search: impl Into<Interval>, resolution: f64, target: impl Into<Interval>) -> Paving<1> {
    let psi = Psi::over(search.into()).form(form::Natural).resolution(resolution);
    psi.pave(&line::within(target.into())).unwrap()
}

fn pave_plane(psi: Psi<2>, k: [f64; 3], target: impl Into<Interval>) -> Paving<2> {
    psi.form(form::Natural).pave(&plane::with(k).within(target.into())).unwrap()
}

fn pave_space(psi: Psi<3>, k: [f64; 2], most: f64) -> Paving<3> {
    psi.pave(&space::with(k).within(..=most)).unwrap()
}

fn square() -> Psi<2> {
    Psi::over([-2.0..=2.0, -2.0..=2.0])
}

fn cube() -> Psi<3> {
    Psi::over([Interval::new(-2.0, 2.0); 3])
}
