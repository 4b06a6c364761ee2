use psi_core::prelude::*;

#[inclusion]
#[derive(Clone, Copy)]
struct Disc(f64);

trait Shape {
    fn area(&self) -> f64;
}

trait Scale {
    fn radius(self) -> f64;
}

impl Disc {
    fn area(&self) -> f64 {
        3.0 * self.0 * self.0
    }

    fn into(self) -> f64 {
        0.0
    }
}

#[inclusion]
impl Disc {
    fn radius(&self) -> f64 {
        self.0
    }
}

#[inclusion]
impl Shape for Disc {
    fn area(&self) -> f64 {
        self.0
    }
}

impl Scale for Disc {
    fn radius(self) -> f64 {
        1.0
    }
}

#[inclusion]
impl From<Disc> for f64 {
    fn from(disc: Disc) -> f64 {
        disc.0
    }
}

impl core::ops::Deref for Disc {
    type Target = (f64,);

    fn deref(&self) -> &(f64,) {
        &(5.0,)
    }
}

#[inclusion]
fn hidden_by_its_own(x: f64) -> f64 {
    Disc(x).area()
}

#[inclusion]
fn hidden_by_a_trait(x: f64) -> f64 {
    Disc(x).radius()
}

#[inclusion]
fn own_conversion(x: f64) -> f64 {
    Disc(x).into()
}

#[inclusion]
fn own_deref(x: f64) -> f64 {
    (*Disc(x)).0
}

type Count = i32;

#[inclusion]
fn alias_of_an_integer(x: f64) -> f64 {
    (x as Count) as f64
}

fn main() {}
