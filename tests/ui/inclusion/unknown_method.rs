use psi_core::prelude::*;

#[inclusion]
fn f(x: f64) -> f64 {
    if x.is_normal() { 0.0 } else { x.div_euclid(2.0) + x.to_owned() }
}

fn main() {}
