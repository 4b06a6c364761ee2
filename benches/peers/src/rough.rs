//! Intervals without directed rounding. They are never timed: they only find, quickly, the depth
//! that the libraries need.

use crate::library::Interval;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct Rough(f64, f64);

macro_rules! operators {
    ($($trait:ident::$name:ident($a:ident, $b:ident) = $body:expr;)*) => {$(
        impl $trait for Rough {
            type Output = Self;

            fn $name(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add::add(a, b) = Rough(a.0 + b.0, a.1 + b.1);
    Sub::sub(a, b) = Rough(a.0 - b.1, a.1 - b.0);
    Mul::mul(a, b) = hull([a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1]);
    // No problem divides by an interval that holds zero.
    Div::div(a, b) = hull([a.0 / b.0, a.0 / b.1, a.1 / b.0, a.1 / b.1]);
}

fn hull([a, b, c, d]: [f64; 4]) -> Rough {
    Rough(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
}

impl Interval for Rough {
    fn new(lo: f64, hi: f64) -> Self {
        Self(lo, hi)
    }

    fn bounds(self) -> (f64, f64) {
        (self.0, self.1)
    }

    fn sqr(self) -> Self {
        let Self(lo, hi) = self * self;
        Self(lo.max(0.0), hi)
    }

    fn exp(self) -> Self {
        Self(self.0.exp(), self.1.exp())
    }

    fn subset(self, other: Self) -> bool {
        other.0 <= self.0 && self.1 <= other.1
    }

    fn disjoint(self, other: Self) -> bool {
        self.1 < other.0 || other.1 < self.0
    }
}
