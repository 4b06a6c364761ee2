//! Completing the square. In 3x - 2x² an unknown occurs twice, so a sweep overestimates it in both directions.
//! As 9/8 - 2(x - 3/4)² it occurs once.
//!
//! The second form can lose digits to cancellation that the first does not. So it serves only for contraction, beside
//! the first.

use super::builder::Builder;
use super::form::{Coefficient, Form, ONE, ZERO, is_exactly};
use crate::tape::sum::{MOST_TERMS, is_moderate};
use crate::tape::{Id, Node};
use std::vec::Vec;

/// The terms of a sum that are polynomials in one node, and the coefficients of their total from the constant up.
struct Quadratic {
    base: Id,
    coefficients: [Coefficient; 3],
    terms: Vec<(Id, Coefficient)>,
}

impl Builder {
    /// A node that equals `output` and has its squares completed, if there are any to complete.
    pub(super) fn complete_squares(&mut self, output: Id) -> Option<Id> {
        let (constant, terms): (Coefficient, Vec<_>) = match &self.nodes[output] {
            Node::Sum(sum) => (sum.constant, sum.terms.iter().map(|term| (term.node, term.coefficient)).collect()),
            _ => (ZERO, [(output, ONE)].into()),
        };
        let mut groups: Vec<Quadratic> = Vec::new();
        for (node, coefficient) in terms {
            let (base, own) = self.as_quadratic(node);
            let place = groups.iter().position(|group| group.base == base).unwrap_or_else(|| {
                groups.push(Quadratic { base, coefficients: [ZERO; 3], terms: Vec::new() });
                groups.len() - 1
            });
            let group = &mut groups[place];
            group.coefficients = core::array::from_fn(|k| group.coefficients[k].add(own[k].mul(coefficient)));
            group.terms.push((node, coefficient));
        }
        let gains = |group: &Quadratic| is_moderate(group.coefficients[2]) && !is_exactly(group.coefficients[1], 0.0);
        if !groups.iter().any(gains) {
            return None;
        }
        let mut total = Form::constant(constant);
        for group in groups {
            if gains(&group) {
                // ax² + bx + c = a(x + s)² + c - as², for s = b/2a.
                let [c, b, a] = group.coefficients;
                let shift = b.quotient(a.scale(2.0));
                let shifted = self.node_of(Form { constant: shift, ..Form::multiple(group.base, ONE) });
                let square = self.power(shifted, 2);
                total = total.plus(&Form { constant: c.sub(a.mul(shift.square())), ..Form::multiple(square, a) });
            } else {
                total = total.plus(&Form { constant: ZERO, terms: group.terms });
            }
        }
        debug_assert!(total.terms.len() <= MOST_TERMS);
        Some(self.node_of(total))
    }

    /// A node as a polynomial of degree two at most: its base, and its coefficients from the constant up.
    fn as_quadratic(&self, node: Id) -> (Id, [Coefficient; 3]) {
        let as_linear = |node: Id| match &self.nodes[node] {
            Node::Sum(sum) if sum.terms.len() == 1 => (sum.terms[0].node, sum.constant, sum.terms[0].coefficient),
            _ => (node, ZERO, ONE),
        };
        match self.nodes[node] {
            Node::Square(base) => (base, [ZERO, ZERO, ONE]),
            Node::Product(a, b) => match (as_linear(a), as_linear(b)) {
                ((base, p, q), (other, r, s)) if base == other => (base, [p.mul(r), p.mul(s).add(q.mul(r)), q.mul(s)]),
                _ => (node, [ZERO, ONE, ZERO]),
            },
            _ => (node, [ZERO, ONE, ZERO]),
        }
    }
}
