//! Worst-case tolerance analysis of a circuit, checked by the compiler.
//!
//! An adjustable regulator makes a 3.3 V rail, and a supervisor watches it through a divider. If any
//! mix of part tolerances and temperature could break a requirement, this file would not build:
//! change `RESISTOR` to 2% and see. Run with `cargo run --example tolerance`.

use psi_core::prelude::*;
use std::ops::RangeInclusive;

const RESISTOR: f64 = 0.01;
/// The drift of a resistor for each kelvin. The two of a divider are taken to drift apart.
const DRIFT: f64 = 25e-6;
const CELSIUS: RangeInclusive<f64> = -40.0..=85.0;

const fn part(nominal: f64, tolerance: f64) -> RangeInclusive<f64> {
    nominal * (1.0 - tolerance)..=nominal * (1.0 + tolerance)
}

/// The voltage across a divider whose tap is at `reference`.
#[inclusion(const)]
fn rail(reference: f64, top: f64, bottom: f64, celsius: f64) -> f64 {
    let drift = DRIFT * (celsius - 25.0);
    reference * (1.0 + top * (1.0 + drift) / (bottom * (1.0 - drift)))
}

/// How far the rail is above the voltage at which the supervisor resets the processor.
#[inclusion(const)]
fn headroom(regulator: [f64; 3], supervisor: [f64; 3], celsius: f64) -> f64 {
    rail(regulator[0], regulator[1], regulator[2], celsius) - rail(supervisor[0], supervisor[1], supervisor[2], celsius)
}

const REGULATOR: [RangeInclusive<f64>; 4] = [part(0.8, 0.02), part(31.6e3, RESISTOR), part(10.1e3, RESISTOR), CELSIUS];
const BOARD: [RangeInclusive<f64>; 7] = [
    part(0.8, 0.02),
    part(31.6e3, RESISTOR),
    part(10.1e3, RESISTOR),
    part(0.405, 0.02),
    part(63.4e3, RESISTOR),
    part(10e3, RESISTOR),
    CELSIUS,
];

// The rail stays within 5% of 3.3 V,
prove!(rail, REGULATOR => part(3.3, 0.05));
// and never comes within 50 mV of a reset.
prove!(headroom, BOARD => !..=0.05);

fn main() -> Result<(), psi_core::Error> {
    // The proofs leave nothing in the program. These lines show how much margin they had.
    let ([rail], [headroom]) = (rail::range(REGULATOR, 1e-6)?, headroom::range(BOARD, 1e-6)?);
    println!("rail      {:.4} V, proved within 3.3 V ± 5%", rail.enclosure());
    println!("headroom  {:.4} V, proved above 0.05 V", headroom.enclosure());
    println!("the least headroom is at {:.3?}", headroom.argmin());
    Ok(())
}
