//! Linear combinations of nodes. A recorded number is one of these until something other than a sum needs it, so
//! like terms merge, and a chain of sums and multiples becomes one node.

use crate::enclosure::Bounds;
use crate::tape::Id;
use std::vec;
use std::vec::Vec;

/// Some number in this interval.
pub(super) type Coefficient = Bounds<f64>;

pub(super) const ZERO: Coefficient = Coefficient::splat(0.0, 0.0);
pub(super) const ONE: Coefficient = Coefficient::splat(1.0, 1.0);

pub(super) fn is_exactly(coefficient: Coefficient, x: f64) -> bool {
    coefficient.hi == x && coefficient.neg_lo == -x
}

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub(super) constant: Coefficient,
    /// In the order of the nodes, each once.
    pub(super) terms: Vec<(Id, Coefficient)>,
}

impl Form {
    pub(super) fn constant(constant: Coefficient) -> Self {
        Self { constant, terms: Vec::new() }
    }

    pub(super) fn multiple(node: Id, coefficient: Coefficient) -> Self {
        Self { constant: ZERO, terms: vec![(node, coefficient)] }
    }

    /// The node and its coefficient, if there is nothing else.
    pub(super) fn as_multiple(&self) -> Option<(Id, Coefficient)> {
        if let ([term], true) = (&self.terms[..], is_exactly(self.constant, 0.0)) { Some(*term) } else { None }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        terms.extend_from_slice(&self.terms);
        for &(node, coefficient) in &other.terms {
            match terms.binary_search_by_key(&node, |term| term.0) {
                Ok(place) => terms[place].1 = terms[place].1.add(coefficient),
                Err(place) => terms.insert(place, (node, coefficient)),
            }
        }
        terms.retain(|term| !is_exactly(term.1, 0.0));
        Self { constant: self.constant.add(other.constant), terms }
    }

    pub(super) fn times(&self, factor: Coefficient) -> Self {
        let scale = |x: Coefficient| if is_exactly(factor, -1.0) { x.neg() } else { x.mul(factor) };
        let terms = self.terms.iter().map(|&(node, coefficient)| (node, scale(coefficient)));
        Self { constant: scale(self.constant), terms: terms.filter(|term| !is_exactly(term.1, 0.0)).collect() }
    }
}
