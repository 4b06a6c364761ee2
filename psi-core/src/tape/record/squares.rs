//! Completing the square. In 3x - 2x² an unknown occurs twice, so a sweep overestimates it in both directions.
//! As 9/8 - 2(x - 3/4)² it occurs once.
//!
//! The second form can lose digits to cancellation that the first does not. So it serves only for contraction, beside
//! the first.

use super::builder::Builder;
use super::constant::{Constant, Origin};
use super::form::Form;
use crate::elementary::op::Recip;
use crate::tape::operation::OfOne;
use crate::tape::sum::is_moderate;
use crate::tape::{Id, Node};
use std::vec::Vec;

const ZERO: Constant = Constant::ZERO;
const ONE: Constant = Constant::ONE;

/// The terms of a sum that are polynomials in one node, and the coefficients of their total from the constant up.
struct Quadratic {
    base: Id,
    coefficients: [Constant; 3],
    terms: Vec<(Id, Constant)>,
}

impl Builder {
    /// A node that equals `output` and has its squares completed, if there are any to complete.
    pub(super) fn complete_squares(&mut self, output: Id) -> Option<Id> {
        let Form { constant, terms } = self.sums.get(&output).cloned().unwrap_or_else(|| Form::node(output));
        let mut groups: Vec<Quadratic> = Vec::new();
        for (node, coefficient) in terms {
            let (base, own) = self.as_quadratic(node);
            let place = groups.iter().position(|group| group.base == base).unwrap_or_else(|| {
                groups.push(Quadratic { base, coefficients: [ZERO; 3], terms: Vec::new() });
                groups.len() - 1
            });
            for (total, own) in groups[place].coefficients.iter_mut().zip(own) {
                let scaled = self.names.mul(own, coefficient);
                *total = self.names.add(*total, scaled);
            }
            groups[place].terms.push((node, coefficient));
        }
        let gains = |group: &Quadratic| is_moderate(group.coefficients[2].bounds) && !group.coefficients[1].is(0.0);
        if !groups.iter().any(gains) {
            return None;
        }
        let mut total = Form::constant(constant);
        for group in groups {
            let part = if gains(&group) { self.completed(&group) } else { Form { constant: ZERO, terms: group.terms } };
            total = total.plus(&part, &mut self.names);
        }
        Some(self.node_of(total))
    }

    /// ax² + bx + c = a(x + s)² + c - as², for s = b/2a.
    fn completed(&mut self, &Quadratic { base, coefficients: [c, b, a], .. }: &Quadratic) -> Form {
        let reciprocal = Origin::Step(self.operation(OfOne(Recip)), [a.identity(); 2]);
        let names = &mut self.names;
        let (reciprocal, half) = (names.derived(reciprocal, a.bounds.inverse()), names.mul(b, Constant::float(0.5)));
        let shift = names.mul(half, reciprocal);
        let lost = names.mul(half, shift);
        let constant = names.add(c, lost.neg());
        let shifted = self.node_of(Form { constant: shift, ..Form::node(base) });
        Form { constant, ..Form::multiple(self.power(shifted, 2), a) }
    }

    /// A node as a polynomial of degree two at most: its base, and its coefficients from the constant up.
    fn as_quadratic(&mut self, node: Id) -> (Id, [Constant; 3]) {
        let as_linear = |node: Id| match self.sums.get(&node) {
            Some(Form { constant, terms }) if terms.len() == 1 => (terms[0].0, *constant, terms[0].1),
            _ => (node, ZERO, ONE),
        };
        match self.nodes[node] {
            Node::Square(base) => (base, [ZERO, ZERO, ONE]),
            Node::Product(a, b)
                if let ((base, p, q), (other, r, s)) = (as_linear(a), as_linear(b))
                    && base == other =>
            {
                let [pr, ps, qr, qs] = [(p, r), (p, s), (q, r), (q, s)].map(|(x, y)| self.names.mul(x, y));
                (base, [pr, self.names.add(ps, qr), qs])
            }
            _ => (node, [ZERO, ONE, ZERO]),
        }
    }
}
