//! The sweep for Taylor coefficients, along one segment at a time.
//!
//! A point moves with t in (0, 1], and towards t = 0 it may run into a singular point, or off to infinity. So each node
//! is an ordinary [`Expansion`](crate::taylor::Expansion) times a [`Scale`], which holds what vanishes or grows. In
//! sin(t)/t the scales t and 1/t cancel, and a smooth function is left. **Nothing here speaks of t = 0 itself.**
//!
//! | file | job |
//! |---|---|
//! | [`scale`] | powers, logarithms and exponentials of t, with their ranges and integrals |
//! | [`scaled`] | sums and products of nodes |
//! | [`step`] | the other operations |
//! | [`indeterminate`] | bounds a product of zero and infinity within a forward sweep |

mod indeterminate;
mod scale;
mod scaled;
mod step;
#[cfg(test)]
mod tests;

pub(super) use indeterminate::{Indeterminate, steep_products};
pub(crate) use scale::Scale;
pub(crate) use scaled::{Approach, Scaled};

use super::formula::Logic;
use super::{ALL_LANES, Flag, Id, LaneSet, Node, Tape};
use crate::elementary::lanewise::in_one_lane;
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use std::vec::Vec;

type Range = Bounds<Portable>;

impl Approach {
    /// A node that is neither an unknown, a flag nor a join, given its operands.
    ///
    /// The condition of an arm narrows nothing: the arm's formula is expanded along the whole segment.
    fn node<'a>(
        self,
        tape: &Tape<'_>,
        id: Id,
        operand: impl Fn(Id) -> &'a Scaled,
        path: &mut Path<Portable>,
    ) -> Scaled {
        match tape.nodes[id] {
            Node::Constant(x) => Scaled::fixed(in_one_lane(x)),
            Node::Sum(ref sum) => sum.terms.iter().fold(Scaled::fixed(in_one_lane(sum.constant)), |total, term| {
                self.add(&total, &operand(term.node).times(in_one_lane(term.coefficient)))
            }),
            Node::Product(a, b) => self.mul(operand(a), operand(b)),
            Node::Square(a) => self.square(operand(a)),
            Node::AtLeast(a, _) => *operand(a),
            Node::Step(step) => {
                let second =
                    if step.arity == 2 { operand(step.operands[1]) } else { &Scaled::fixed(Range::splat(0.0, 0.0)) };
                self.step(&*tape.operations[step.operation], [operand(step.operands[0]), second], path)
            }
            Node::Unknown | Node::Flag(_) | Node::Join { .. } => unreachable!("its operands do not give such a node"),
        }
    }
}

/// The state of that sweep, on the tape of [one function](super::record_function).
pub(crate) struct Expansions<'a> {
    tape: &'a Tape<'a>,
    nodes: Vec<Scaled>,
    /// A flag is set in all lanes or in none.
    flags: Vec<LaneSet>,
    /// What each step has found out about its domain.
    paths: Vec<Path<Portable>>,
}

impl<'a> Expansions<'a> {
    /// The most nodes that a tape may have for this sweep, which takes half a kilobyte and a microsecond for each.
    const MOST_NODES: usize = 50_000;

    /// `None` if the tape is too long.
    pub(crate) fn new(tape: &'a Tape<'a>) -> Option<Self> {
        let (nodes, flags, paths) = Default::default();
        (tape.nodes.len() <= Self::MOST_NODES).then_some(Self { tape, nodes, flags, paths })
    }

    /// Expands every node. The point that the `unknowns` give must lie in the tape's search box.
    pub(crate) fn sweep(&mut self, approach: Approach, unknowns: impl Iterator<Item = Scaled>) {
        self.nodes.clear();
        self.nodes.extend(unknowns);
        self.flags.resize(self.tape.nodes.len(), 0);
        self.paths.resize(self.tape.steps, Path::<Portable>::start());
        for (id, node) in self.tape.nodes.iter().enumerate().skip(self.tape.unknowns()) {
            let mut path = Path::<Portable>::start();
            let scaled = match *node {
                Node::Flag(flag) => {
                    self.flags[id] = flag
                        .combined(&self.flags)
                        .unwrap_or_else(|| ALL_LANES * LaneSet::from(self.is_set(approach, flag)));
                    Scaled::fixed(Range::entire())
                }
                Node::Join { arms: [a, b], reached } => match reached.map(|flag| self.flags[flag] != 0) {
                    [true, true] => approach.hull(&self.nodes[a], &self.nodes[b]),
                    [takes_a, _] => self.nodes[if takes_a { a } else { b }],
                },
                _ => approach.node(self.tape, id, |operand| &self.nodes[operand], &mut path),
            };
            if let Node::Step(step) = node {
                self.paths[step.index] = path;
            }
            self.nodes.push(scaled);
        }
    }

    fn is_set(&self, approach: Approach, flag: Flag) -> bool {
        let path = |id: Id| match self.tape.nodes[id] {
            Node::Step(step) => &self.paths[step.index],
            _ => unreachable!("only a step can be undefined or jump"),
        };
        match flag {
            Flag::MaybeUndefined(step) => path(step).maybe_undefined,
            Flag::Undefined(step) => path(step).undefined,
            Flag::Jump(step) => path(step).jump,
            Flag::MayBeLess(a, b) => approach.compare(&self.nodes[a], &self.nodes[b]).may_hold,
            Flag::MayBeAtMost(b, a) => approach.compare(&self.nodes[a], &self.nodes[b]).may_fail,
            // Nothing is known of an oracle's set.
            _ => false,
        }
    }

    /// After a sweep, one output at the points where the function is defined.
    pub(crate) fn output(&self, index: usize) -> &Scaled {
        &self.nodes[self.tape.constraints[index].node]
    }

    /// After a sweep, whether the function is surely defined and continuous. Only then is a constant one number all
    /// along the segment: the sign of a zero is recorded as a constant, yet may differ from point to point.
    pub(crate) fn is_continuous(&self) -> bool {
        self.tape.constraints.iter().flat_map(|constraint| constraint.rough).all(|flag| self.flags[flag] == 0)
    }

    /// After a sweep, whether the function may be undefined somewhere, and whether it is so everywhere.
    pub(crate) fn undefined(&self) -> (bool, bool) {
        match &self.tape.formula.0 {
            Logic::Within(within) => (self.flags[within.maybe_undefined] != 0, self.flags[within.undefined] != 0),
            _ => (true, false),
        }
    }
}
