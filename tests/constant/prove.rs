//! True claims. The test is that this file compiles.

use crate::fpbench::{self, with_ranges};
use core::ops::{RangeFrom, RangeInclusive};
use psi_core::prelude::*;

macro_rules! widened {
    ($($f:ident: $sides:expr => $lo:expr, $hi:expr;)*) => {$(
        prove!(fpbench::$f, $sides => $lo - 0.01 * ($hi - $lo)..=$hi + 0.01 * ($hi - $lo), budget = 200);
    )*};
}
with_ranges!(widened);

#[inclusion(const)]
fn square(x: f64) -> f64 {
    x * x
}

#[inclusion(const)]
fn logistic(x: f64, #[param] rate: f64) -> f64 {
    rate * x * (1.0 - x)
}

#[inclusion(const)]
fn polar(p: [f64; 2]) -> (f64, f64) {
    (p[0] * p[1].cos(), p[0] * p[1].sin())
}

#[inclusion(const)]
fn root_or_zero(x: f64) -> f64 {
    if x > 0.0 { x.sqrt() } else { 0.0 }
}

// Bounds that are met exactly, at an end of the domain or inside it.
prove!(square, 0.0..=1.0 => 0.0..=1.0);
prove!(logistic::with(4.0), 0.0..=1.0 => 0.0..=1.0);
prove!(logistic::with(1.0), 0.1..=0.7 => ..=0.25);
prove!(root_or_zero, -1.0..=4.0 => 0.0..=2.0);

// Every spelling of a box.
const SIDES: [RangeInclusive<f64>; 2] = [1.0..=2.0, 0.0..=1.5];
const TUPLE: (f64, RangeFrom<f64>) = (2.0, 0.0..);
prove!(square, .. => 0.0..);
prove!(square, ..=-2.0 => 4.0..,);
prove!(square, 3.0 => 9.0);
prove!(square, [Interval::ENTIRE] => (..,));
prove!(self::polar, SIDES => [0.0.., 0.0..]);
prove!(polar::function(), TUPLE => (-2.0..=2.0, ..=2.0));
prove!(polar, [1.0, 0.0] => (0.99..=1.01, Interval::ENTIRE));

// Targets that leave out their upper end.
prove!(square, 0.0..=0.99 => 0.0..1.0);
prove!(square, 1.0..=2.0 => !..1.0);
prove!(polar, SIDES => (0.0.., ..2.0));

#[inclusion(const)]
fn relay(x: f64) -> f64 {
    if x * x > 2.0 { 1.0 } else { -1.0 }
}

#[inclusion(const)]
fn relay_power(x: f64) -> f64 {
    relay(x).abs()
}

// The gap at a jump holds no values, although no float is at the jump.
prove!(relay, 0.0..=2.0 => !-0.9..=0.9);
prove!(relay_power, 0.0..=2.0 => 1.0);

// Never entering a target. The ring misses the square, though neither output alone does.
prove!(square, 1.0.. => !..=0.5);
prove!(logistic::with(2.0), -1.0..=2.0 => !0.501..=3.0, budget = 50);
prove!(polar, [1.0..=2.0, -4.0..=4.0] => ![-0.7..=0.7, -0.7..=0.7]);

#[test]
fn a_proof_can_stand_in_a_function() {
    const LIMIT: f64 = 8.0;

    #[inclusion(const)]
    fn cube(x: f64) -> f64 {
        x * square(x)
    }
    prove!(cube, -2.0..=2.0 => -LIMIT..=LIMIT);
    assert_eq!(cube(2.0), LIMIT);
}
