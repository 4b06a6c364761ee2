use psi_core::prelude::*;

const GAIN: f32 = 2.0;
const HALF: f64 = 0.5;

#[inclusion]
fn compared(x: f64) -> f64 {
    if GAIN > 0.1 { x } else { 0.0 }
}

#[inclusion]
fn not_an_integer(x: f64) -> f64 {
    x * (HALF * HALF) as f64
}

fn main() {}
