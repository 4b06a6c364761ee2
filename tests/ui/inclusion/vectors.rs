use psi_core::prelude::*;

#[inclusion(const)]
fn during_compilation(x: f64) -> f64 {
    vec![x][0]
}

#[inclusion(const)]
fn kept_during_compilation(values: &mut [f64]) -> &[f64] {
    values[0] = 1.0;
    &values[1..]
}

#[inclusion]
fn tested_whole(x: f64) -> f64 {
    let (mut a, mut b) = (vec![x], vec![1.0]);
    let mut chosen = &mut a;
    chosen[0] = 2.0;
    chosen = &mut b;
    f64::from(chosen.to_vec() == vec![x])
}

#[inclusion]
fn collected(x: f64) -> f64 {
    [x].into_iter().collect::<std::collections::VecDeque<f64>>()[0]
}

#[inclusion]
fn orders(x: f64) -> f64 {
    let mut pairs = [(x, 1.0), (0.5, 2.0)];
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0).reverse());
    pairs.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap());
    pairs[0].1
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
    values.dedup();
    [x, 1.0].swap(0, 1);
    [x, 1.0].fill(0.0);
    values[0]
}

fn main() {}
