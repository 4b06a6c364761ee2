//! The reverse sweep for gradients, on one box at a time.

use super::affine::Tangents;
use super::{Constraint, Id, Node, Sweeps, Tape};
use crate::enclosure::Bounds;
use std::vec;
use std::vec::Vec;

type Slope = Bounds<f64>;
const ZERO: Slope = Slope::splat(0.0, 0.0);

/// The scratch space of that sweep.
pub(crate) struct Gradients<'a> {
    /// The derivative of the output in each node. Between sweeps all are zero.
    adjoints: Vec<Slope>,
    /// Given if the tape [is affine](Tape::is_affine).
    tangents: Option<Tangents<'a>>,
}

impl<'a> Gradients<'a> {
    pub(crate) fn new(tape: &'a Tape<'_>) -> Self {
        Self { adjoints: vec![ZERO; tape.nodes.len()], tangents: tape.schedule.as_ref().map(Tangents::new) }
    }

    /// After a [tight](super::Rounding::Tight) forward sweep, lists the unknowns that an output uses, each with an
    /// enclosure of the derivative on the box in one lane. The function must be defined and continuous there.
    pub(crate) fn row(&mut self, sweeps: &Sweeps<'_>, output: &Constraint, lane: usize, row: &mut Vec<(usize, Slope)>) {
        let start = row.len();
        self.adjoints[output.node] = Slope::one();
        for &id in &output.cone {
            let adjoint = core::mem::replace(&mut self.adjoints[id], ZERO);
            if id < sweeps.tape.unknowns() {
                row.push((id, adjoint));
            }
            // Zero times anything is zero, so an arm that is not reached adds nothing.
            for (operand, slope) in sweeps.slopes(id, lane) {
                self.adjoints[operand] = self.adjoints[operand].add(product(adjoint, slope));
            }
        }
        if let Some(tangents) = &mut self.tangents {
            tangents.narrow(sweeps, output.node, lane, &mut row[start..]);
        }
    }
}

impl Sweeps<'_> {
    /// After a tight forward sweep, the operands that a node depends on in one lane, each with its derivative in that.
    #[inline(always)]
    pub(super) fn slopes(&self, id: Id, lane: usize) -> impl Iterator<Item = (Id, Slope)> {
        let value = |id: Id| self.values[id].lane(lane);
        let (pair, count, terms) = match self.tape.nodes[id] {
            Node::Unknown | Node::Constant(_) | Node::Flag(_) => ([(0, ZERO); 2], 0, &[][..]),
            Node::Sum(ref sum) => ([(0, ZERO); 2], 0, &sum.terms[..]),
            Node::Product(a, b) => ([(a, value(b)), (b, value(a))], 2, &[][..]),
            Node::Square(a) => ([(a, value(a).scale(2.0)); 2], 1, &[][..]),
            Node::AtLeast(a, _) => ([(a, Slope::one()); 2], 1, &[][..]),
            Node::Step(step) => {
                ([0, 1].map(|k| (step.operands[k], self.images[step.index].slopes[k].lane(lane))), step.arity, &[][..])
            }
            Node::Join { arms: [a, b], reached } => match reached.map(|flag| self.flags[flag] >> lane & 1 == 1) {
                [true, true] => ([(a, Slope::entire()), (b, Slope::entire())], 2, &[][..]),
                [takes_a, _] => ([(if takes_a { a } else { b }, Slope::one()); 2], 1, &[][..]),
            },
        };
        pair.into_iter().take(count).chain(terms.iter().map(|term| (term.node, term.coefficient)))
    }
}

/// Most adjoints and many slopes are 1, and a scalar product is dear.
fn product(a: Slope, b: Slope) -> Slope {
    let is_one = |x: Slope| x.hi == 1.0 && x.neg_lo == -1.0;
    if is_one(a) {
        b
    } else if is_one(b) {
        a
    } else {
        a.mul(b)
    }
}
