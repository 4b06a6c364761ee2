use psi_core::prelude::*;

#[inclusion]
fn halve(mut x: f64) -> f64 {
    loop {
        x /= 2.0;
        let _ = x;
    }
}

fn main() {}
