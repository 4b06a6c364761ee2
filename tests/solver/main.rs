//! The bisector, through the public interface.

mod advice;
mod equations;
mod fairness;
mod integrals;
mod logic;
mod long_runs;
mod paper;
mod pitfalls;
mod pools;
mod problems;
mod settings;
mod strict;
mod thorough;
mod volumes;

use proptest::prelude::{Strategy, prop_oneof};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use psi_core::prelude::*;

#[inclusion]
fn norm(x: f64, y: f64) -> f64 {
    x * x + y * y
}

#[inclusion]
fn line(x: f64, y: f64, #[param] a: f64, #[param] b: f64) -> f64 {
    a * x + b * y
}

/// Functions of one unknown share one body, so that each form is compiled once.
#[inclusion]
fn curve(x: f64, #[param] which: u8) -> f64 {
    match which {
        0 => x,
        1 => (-x * x / 2.0).exp(),
        2 => x / (1.0 - x),
        3 => x / (1.0 - x).sqrt(),
        4 => 1e-70,
        5 => 1e-300,
        6 => 1e200,
        _ => x.floor(),
    }
}

const SQUARE: [std::ops::RangeInclusive<f64>; 2] = [-2.0..=2.0, -2.0..=2.0];

/// Runs a seeded property test.
fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config { cases, rng_seed: RngSeed::Fixed(1788), failure_persistence: None, ..Config::default() };
    let result = TestRunner::new(Config { max_shrink_iters: 0, ..config }).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    result.unwrap();
}

/// Calls `check` with the paving in each form, at each SIMD level.
fn pave_every_way<const N: usize>(psi: &Psi<N>, set: &impl Set<N>, mut check: impl FnMut(&Paving<N>)) {
    for simd in Simd::available() {
        let psi = psi.clone().simd(simd);
        check(&psi.pave(set).unwrap());
        check(&psi.clone().form(form::Natural).pave(set).unwrap());
        check(&psi.form(form::A4).pave(set).unwrap());
    }
}

fn holds<const N: usize>(sides: [Interval; N], point: [f64; N]) -> bool {
    sides.iter().zip(point).all(|(side, x)| side.contains(x))
}

fn volume_of<const N: usize>(sides: [Interval; N]) -> Interval {
    sides.iter().fold(Interval::from(1.0), |volume, side| volume * (Interval::from(side.hi()) - side.lo()))
}

/// Two enclosures of one number must meet.
#[track_caller]
fn assert_meets(found: Interval, truth: impl Into<Interval>) {
    let truth = truth.into();
    assert!(!found.intersection(truth).is_empty(), "{found:?} misses {truth:?}");
}
