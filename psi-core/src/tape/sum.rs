//! A linear combination of nodes, with all that lets a sweep bound it without directed rounding.
//!
//! Adding k numbers in any order errs by less than k·½ε times the sum of their magnitudes. So if each is first moved
//! outward by (k + 4)ε of its own magnitude, which also covers the product that made it, their plain sum is a bound.
//! The margin is built into each term's coefficient, and so costs nothing in a sweep.

use super::Id;
use crate::enclosure::Bounds;
use crate::enclosure::loose::{EPSILON, UNDERFLOW};
use crate::simd::Lanes;
use std::vec::Vec;

/// The most terms in one sum. A longer one becomes a chain of sums.
pub(super) const MOST_TERMS: usize = 64;

/// The bound on a term is raised to this, so that a sum of bounds cannot overflow downward.
const LEAST_BOUND: f64 = -1e305;

#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub(super) constant: Bounds<f64>,
    pub(crate) terms: Vec<Term>,
    /// The constant, moved outward by the margin and by what the terms may lose to underflow.
    pub(super) padded_constant: Bounds<f64>,
    /// 1, less and more the margin.
    pub(super) unit: Factor,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) node: Id,
    /// It has one sign, and is [moderate](is_moderate).
    pub(crate) coefficient: Bounds<f64>,
    pub(super) is_negative: bool,
    /// The magnitude of the coefficient, and its reciprocal, with the margin.
    pub(super) size: Factor,
    pub(super) inverse: Factor,
}

/// The least and the greatest that a positive factor may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor(f64, f64);

impl Factor {
    /// The greatest product of `end` with this factor, rounded to nearest. It is never -∞.
    #[inline(always)]
    pub(super) fn times<V: Lanes>(self, end: V) -> V {
        V::max(V::max(end * V::splat(self.0), end * V::splat(self.1)), V::splat(LEAST_BOUND))
    }
}

/// Whether a coefficient can stand in a [`Sum`]: it and its reciprocal are far from overflow and underflow.
pub(super) fn is_moderate(coefficient: Bounds<f64>) -> bool {
    coefficient.mig() > 1e-150 && coefficient.mag() < 1e150
}

impl Sum {
    pub(super) fn new(constant: Bounds<f64>, terms: &[(Id, Bounds<f64>)]) -> Self {
        // The backward sweep adds the constant, the wanted value and all terms but one. Two more units of margin
        // cover the rounding of the factors here.
        let margin = (terms.len() + 6) as f64 * EPSILON;
        let padded = |least: f64, most: f64| Factor(least * (1.0 - margin), most * (1.0 + margin));
        let term = |&(node, coefficient): &(Id, Bounds<f64>)| {
            let (least, most) = (coefficient.mig(), coefficient.mag());
            let (size, inverse) = (padded(least, most), padded(1.0 / most, 1.0 / least));
            Term { node, coefficient, is_negative: coefficient.hi < 0.0, size, inverse }
        };
        let pad = |end: f64| (end + end.abs() * margin).max(LEAST_BOUND) + UNDERFLOW;
        let padded_constant = Bounds { neg_lo: pad(constant.neg_lo), hi: pad(constant.hi) };
        Self { constant, terms: terms.iter().map(term).collect(), padded_constant, unit: padded(1.0, 1.0) }
    }
}
