use psi_core::prelude::*;

#[inclusion]
fn f(x: f64) -> f64 {
    let all: Vec<_> = [x, x].into_iter().collect();
    if x.is_nan() { all.len() as f64 } else { x.div_euclid(2.0) + x.to_owned() }
}

fn main() {}
