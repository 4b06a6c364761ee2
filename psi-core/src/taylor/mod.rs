//! Taylor coefficients along a segment, in intervals. Both the tape and `prove!` compute with them.

mod expansion;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use expansion::Expansion;
pub(crate) use series::{ORDER, Series};

use crate::enclosure::Bounds;
use crate::simd::Lane;

/// What an operation does to a factor s > 0 of its argument, as that goes to zero or to infinity.
#[derive(Clone, Copy)]
pub enum Growth<V: Lane> {
    /// Nothing is stated.
    Unknown,
    /// f(s·x) = sᵖ·f(x), and for two arguments f(s·x, s·y) = sᵖ·f(x, y).
    Power(Bounds<V>),
    /// f(s·x, y) = sʸ·f(x, y).
    PowerOfSecond,
    /// f(x) = factor·ln(x + shift).
    Logarithm {
        /// What is added first.
        shift: f64,
        /// What the logarithm is multiplied by.
        factor: Bounds<V>,
    },
    /// f(x) = a·exp(rate·x) + b·exp(-rate·x) + c.
    Exponential {
        /// What x is multiplied by.
        rate: Bounds<V>,
        /// a, b and c.
        weights: [f64; 3],
    },
    /// 0 <= f(x) <= exp(-x²) for x >= 0.
    GaussianTail,
}
