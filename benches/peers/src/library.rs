//! What the bisector needs of an interval library.

use std::ops::{Add, Div, Mul, Sub};

pub trait Interval: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    fn new(lo: f64, hi: f64) -> Self;
    fn bounds(self) -> (f64, f64);
    fn sqr(self) -> Self;
    fn exp(self) -> Self;
    fn subset(self, other: Self) -> bool;
    fn disjoint(self, other: Self) -> bool;

    fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    fn width(self) -> f64 {
        let (lo, hi) = self.bounds();
        hi - lo
    }
}

/// Forwards the methods that both libraries have under our names.
macro_rules! forward {
    ($($path:ident)::+) => {
        fn sqr(self) -> Self {
            $($path)::+::sqr(self)
        }

        fn exp(self) -> Self {
            $($path)::+::exp(self)
        }

        fn subset(self, other: Self) -> bool {
            $($path)::+::subset(self, other)
        }

        fn disjoint(self, other: Self) -> bool {
            $($path)::+::disjoint(self, other)
        }
    };
}

impl Interval for inari::Interval {
    fn new(lo: f64, hi: f64) -> Self {
        Self::try_from((lo, hi)).expect("ordered bounds")
    }

    fn bounds(self) -> (f64, f64) {
        (self.inf(), self.sup())
    }

    forward!(inari::Interval);
}

impl Interval for maryada::Interval {
    fn new(lo: f64, hi: f64) -> Self {
        maryada::IntervalOps::new(lo, hi)
    }

    fn bounds(self) -> (f64, f64) {
        maryada::IntervalOps::bounds(self)
    }

    forward!(maryada);
}
