use psi_core::prelude::*;

#[inclusion]
fn is_positive(x: f64) -> bool {
    x > 0.0
}

#[inclusion]
fn mean(values: &[f64]) -> f64 {
    values.iter().sum()
}

fn main() {
    let _: () = is_positive::within(0.0);
    let _: () = mean::with(&[1.0]);
}
