use psi_core::prelude::*;

#[inclusion]
fn f(p: [f64; 3]) -> f64 {
    let mut running = 0.0;
    let sums = p.iter().map(|x| {
        running += x;
        running
    });
    let first: f64 = p.iter().filter(|x| **x > 0.0).step_by(2).sum();
    let (mut a, mut b) = (1.0, 2.0);
    let chosen = if first > 0.0 { &mut a } else { &mut b };
    sums.skip(1).sum::<f64>() + *chosen
}

fn main() {}
