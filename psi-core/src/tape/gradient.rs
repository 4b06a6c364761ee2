//! The reverse sweep for gradients, on one box at a time.

use super::{Constraint, Id, Node, Sweeps, Tape};
use crate::enclosure::Bounds;
use std::vec;
use std::vec::Vec;

type Slope = Bounds<f64>;
const ZERO: Slope = Slope::splat(0.0, 0.0);

/// The scratch space of that sweep.
pub(crate) struct Gradients {
    /// The derivative of the output in each node. Between sweeps all are zero.
    adjoints: Vec<Slope>,
}

impl Gradients {
    pub(crate) fn new(tape: &Tape<'_>) -> Self {
        Self { adjoints: vec![ZERO; tape.nodes.len()] }
    }

    /// After a [tight](super::Rounding::Tight) forward sweep, lists the unknowns that an output uses, each with an
    /// enclosure of the derivative on the box in one lane. The function must be defined and continuous there.
    pub(crate) fn row(&mut self, sweeps: &Sweeps<'_>, output: &Constraint, lane: usize, row: &mut Vec<(usize, Slope)>) {
        let value = |id: Id| sweeps.values[id].lane(lane);
        self.adjoints[output.node] = Slope::one();
        for &id in &output.cone {
            let adjoint = core::mem::replace(&mut self.adjoints[id], ZERO);
            // Zero times anything is zero, so an arm that is not reached adds nothing.
            let mut pass = |to: Id, slope: Slope| self.adjoints[to] = self.adjoints[to].add(product(adjoint, slope));
            match sweeps.tape.nodes[id] {
                Node::Unknown => row.push((id, adjoint)),
                Node::Constant(_) | Node::Flag(_) => {}
                Node::Sum(ref sum) => sum.terms.iter().for_each(|term| pass(term.node, term.coefficient)),
                Node::Product(a, b) => {
                    pass(a, value(b));
                    pass(b, value(a));
                }
                Node::Square(a) => pass(a, value(a).scale(2.0)),
                Node::AtLeast(a, _) => pass(a, Slope::one()),
                Node::Step(step) => {
                    let slopes = &sweeps.images[step.index].slopes;
                    (0..step.arity).for_each(|k| pass(step.operands[k], slopes[k].lane(lane)));
                }
                Node::Join { arms: [a, b], reached } => match reached.map(|flag| sweeps.flags[flag] >> lane & 1 == 1) {
                    [true, false] => pass(a, Slope::one()),
                    [false, _] => pass(b, Slope::one()),
                    [true, true] => [a, b].into_iter().for_each(|arm| pass(arm, Slope::entire())),
                },
            }
        }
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
