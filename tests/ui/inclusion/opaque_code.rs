use psi_core::prelude::*;

#[inclusion]
fn f(x: f64) -> f64 {
    let x = dbg!(x);
    unsafe { core::hint::black_box(x).to_int_unchecked::<i32>() as f64 }
}

fn main() {}
