use psi_core::prelude::*;

#[inclusion(const)]
fn during_compilation(x: f64) -> f64 {
    vec![x][0]
}

#[inclusion]
fn kept(x: f64) -> f64 {
    let chosen = if x > 0.0 { vec![x] } else { vec![x, x] };
    let nested = vec![vec![x]];
    chosen[0] + nested[0][0]
}

#[inclusion]
fn lazily(x: f64) -> f64 {
    let mut seen = Vec::new();
    let sum: f64 = (0..3).map(|_| { seen.push(x); x }).sum();
    sum + seen[0]
}

#[inclusion]
fn other_methods(x: f64) -> f64 {
    let mut values = vec![x, 1.0];
    values.reverse();
    [x, 1.0].swap(0, 1);
    values[0]
}

fn main() {}
