//! Linear combinations of nodes. A recorded number is one of these until something other than a sum needs it, so
//! like terms merge, and a chain of sums and multiples becomes one node.

use super::constant::{Constant, Names};
use crate::tape::Id;
use std::vec;
use std::vec::Vec;

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub(super) constant: Constant,
    /// In the order of the nodes, each once.
    pub(super) terms: Vec<(Id, Constant)>,
}

impl Form {
    pub(super) fn constant(constant: Constant) -> Self {
        Self { constant, terms: Vec::new() }
    }

    pub(super) fn multiple(node: Id, coefficient: Constant) -> Self {
        Self { constant: Constant::ZERO, terms: vec![(node, coefficient)] }
    }

    pub(super) fn node(node: Id) -> Self {
        Self::multiple(node, Constant::ONE)
    }

    /// The node and its coefficient, if there is nothing else.
    pub(super) fn as_multiple(&self) -> Option<(Id, Constant)> {
        if let ([term], true) = (&self.terms[..], self.constant.is(0.0)) { Some(*term) } else { None }
    }

    /// Whether one of its constants [is worn](Constant::is_worn).
    pub(super) fn is_worn(&self) -> bool {
        self.constant.is_worn() || self.terms.iter().any(|term| term.1.is_worn())
    }

    pub(super) fn plus(mut self, other: &Self, names: &mut Names) -> Self {
        for &(node, coefficient) in &other.terms {
            match self.terms.binary_search_by_key(&node, |term| term.0) {
                Ok(place) => self.terms[place].1 = names.add(self.terms[place].1, coefficient),
                Err(place) => self.terms.insert(place, (node, coefficient)),
            }
        }
        self.terms.retain(|term| !term.1.is(0.0));
        Self { constant: names.add(self.constant, other.constant), ..self }
    }

    pub(super) fn times(mut self, factor: Constant, names: &mut Names) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = names.mul(term.1, factor));
        self.terms.retain(|term| !term.1.is(0.0));
        Self { constant: names.mul(self.constant, factor), ..self }
    }
}
