use psi_core::prelude::*;

trait Own {
    fn round(&self) -> f64 {
        7.0
    }
    fn len(&self) -> usize {
        7
    }
}

impl Own for f64 {}
impl Own for [f64; 2] {}
impl Own for core::ops::RangeInclusive<i32> {}

trait ByValue: Sized {
    fn contains(self, _: &f64) -> bool {
        true
    }
}

impl ByValue for core::ops::Range<f64> {}

#[inclusion]
fn on_a_reference(p: [f64; 2]) -> f64 {
    p.iter().map(|x| x.round()).sum()
}

#[inclusion]
fn on_an_array(p: [f64; 2]) -> f64 {
    p[0] * p.len() as f64
}

#[inclusion]
fn on_an_iterator(x: f64) -> f64 {
    x * (0..=3_i32).len() as f64
}

#[inclusion]
fn before_a_borrow(x: f64) -> f64 {
    if (0.0..1.0_f64).contains(&x) { x } else { 0.0 }
}

struct Tail([f64; 2]);

impl Tail {
    fn iter(&self) -> core::slice::Iter<'_, f64> {
        self.0[1..].iter()
    }
}

impl core::ops::Deref for Tail {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

const TAIL: Tail = Tail([1.0, 2.0]);

#[inclusion]
fn on_an_item(x: f64) -> f64 {
    TAIL.iter().map(|t| t * x).sum()
}

fn main() {}
