use psi_core::prelude::*;

#[inclusion]
fn not_a_float<T: Ord>(x: f64, #[param] _key: T) -> f64 {
    x
}

#[inclusion]
fn associated_type<T: core::ops::Neg>(x: T) -> T::Output {
    -x
}

#[inclusion(const)]
fn during_compilation<T: core::ops::Add<Output = T> + Copy>(x: T) -> T {
    x + x
}

#[inclusion]
mod units {
    pub trait Unit {}

    #[psi_core::inclusion(const)]
    pub fn kept_during_compilation<U: Unit>(x: f64, _unit: U) -> f64 {
        x
    }
}

#[inclusion]
fn names_its_closure<F: Fn(f64) -> f64>(f: F, x: f64) -> f64 {
    let g: F = f;
    g(x)
}

fn main() {}
