use psi_core::prelude::*;

trait Own: Sized {
    fn sqrt(self) -> f64 {
        0.0
    }
    fn product(self) -> f64 {
        0.0
    }
}

impl Own for f64 {}
impl Own for [f64; 2] {}

#[inclusion]
fn methods_of_a_trait(x: f64) -> f64 {
    <f64 as Own>::sqrt(x) + [x, 3.0].product()
}

#[inclusion]
fn iterator_in_parts(p: [f64; 3]) -> f64 {
    let items = &mut p.iter();
    items.take(1).sum::<f64>() * items.sum::<f64>()
}

#[inclusion]
fn copy_of_a_borrow(mut p: [f64; 3]) -> f64 {
    let [_, rest @ ..] = &mut p;
    let copy = *rest;
    rest[0] = 9.0;
    copy[0]
}

fn main() {}
