use psi_core::prelude::*;

macro_rules! assert {
    ($condition:expr) => {
        let _ = $condition;
    };
}

macro_rules! todo {
    () => {
        0.0
    };
}

mod array {
    pub fn from_fn(_: impl Fn(usize) -> f64) -> [f64; 2] {
        [7.0; 2]
    }
}

trait Own: Sized {
    fn iter(self) -> core::ops::Range<i32> {
        0..7
    }
}

impl Own for core::ops::Range<i32> {}

#[inclusion]
fn own_assertion(x: f64) -> f64 {
    assert!(x > 0.0);
    x
}

#[inclusion]
fn own_panic(x: f64) -> f64 {
    if x > 0.0 { x } else { todo!() }
}

#[inclusion]
fn own_module(x: f64) -> [f64; 2] {
    array::from_fn(|_| x)
}

#[inclusion]
fn method_that_iterators_lack(x: f64) -> f64 {
    (0..3).iter().map(|_| x).sum()
}

fn main() {}
