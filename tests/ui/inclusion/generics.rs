use psi_core::prelude::*;

#[inclusion]
fn not_a_float<T: Ord>(x: f64, #[param] _key: T) -> f64 {
    x
}

#[inclusion]
fn associated_type<T: core::ops::Neg>(x: T) -> T::Output {
    -x
}

#[inclusion]
fn by_length<const N: usize>(x: [f64; N]) -> f64 {
    x.iter().sum()
}

fn main() {}
