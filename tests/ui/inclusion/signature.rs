use psi_core::prelude::*;

#[inclusion]
fn arguments(out: &mut [f64], pair: (f64, fn(f64) -> f64), raw: *const f64, #[param(t)] t: f64) -> f64 {
    out[0] = t;
    pair.0 + raw as usize as f64
}

#[inclusion]
fn part(pair: &mut (f64, f64)) -> &mut f64 {
    &mut pair.0
}

#[inclusion]
fn shift(_: f64) -> fn(f64) -> f64 {
    f64::sin
}

#[inclusion]
async unsafe fn qualifiers(_: f64) {}

#[inclusion(fast)]
fn option(x: f64) -> f64 {
    x
}

#[inclusion]
static NOT_CODE: f64 = 1.0;

fn main() {}
