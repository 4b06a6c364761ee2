//! Affine forms, which keep an iteration from blowing up.
//!
//! An interval forgets that two nodes err together, and an iteration that mixes them multiplies that loss at every
//! step. So beside its interval each node gets a [form](form::Form) in *symbols*, which are numbers in [-1, 1] that all
//! nodes share. The first are the unknowns. A node that is used twice adds one more, for its own error.
//!
//! The form of a node is its [line](super::linear) applied to the forms of its operands, and its interval is then
//! narrowed to the form's range. So later lines, flags and every other sweep work on the narrow intervals.
//!
//! | file | job |
//! |---|---|
//! | [`form`] | the arithmetic of one form, with its rounding |
//! | [`pool`] | the forms that are still needed, and their symbols |
//! | [`condense`] | replaces many symbols by few, so that the cost of a node stays bounded |
//! | [`schedule`] | when a form is dropped, and when symbols are condensed |
//! | [`tangents`] | the same arithmetic on derivatives |

mod condense;
mod form;
mod pool;
mod schedule;
mod tangents;
#[cfg(test)]
mod tests;

pub(super) use schedule::Schedule;
pub(super) use tangents::Tangents;

use super::linear::Line;
use super::{Id, Node, Row, Sweeps};
use crate::enclosure::Bounds;
use crate::enclosure::loose::EPSILON;
use crate::simd::{Job, Lanes, Portable};
use form::Form;
use pool::Pool;
use std::vec::Vec;

/// The state of the affine forms during a forward sweep.
pub(super) struct Affine<'a> {
    pool: Pool<'a>,
    /// The form of each of the schedule's outputs, in the unknowns alone.
    outputs: Vec<Form>,
}

impl<'a> Affine<'a> {
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        Self { pool: Pool::new(schedule), outputs: schedule.outputs.iter().map(|_| Form::default()).collect() }
    }

    /// Gives each unknown its symbol.
    #[inline(never)]
    pub(super) fn start(&mut self, sweeps: &mut Sweeps<'_>) {
        self.pool.restart(sweeps.tape.unknowns());
        (0..sweeps.tape.unknowns()).for_each(|id| self.follow(sweeps, id));
    }

    /// Finds the form of a node that has just been enclosed, and narrows its interval.
    #[inline(never)]
    pub(super) fn follow(&mut self, sweeps: &mut Sweeps<'_>, id: Id) {
        sweeps.instructions.run(Follow(self, sweeps, id));
    }
}

struct Follow<'a, 'b, 'c>(&'a mut Affine<'b>, &'a mut Sweeps<'c>, Id);

impl Job for Follow<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(Affine { pool, outputs }, sweeps, id) = self;
        let (node, unknowns, mut form) = (&sweeps.tape.nodes[id], sweeps.tape.unknowns(), pool.blank());
        match *node {
            Node::Unknown => form.set_to_unknown::<V>(id, &sweeps.values[id]),
            Node::Join { arms, reached } => {
                form.join::<V>(arms.map(|arm| pool.form(arm)), reached.map(|flag| sweeps.flags[flag]));
            }
            _ => {
                let mut line = Line::BLANK;
                line.fit::<V>(sweeps, id, 4.0 * EPSILON);
                form.set_to_constant::<V>(&line.offset, [&line.error, &line.noise]);
                if let Node::Sum(sum) = node {
                    for term in &sum.terms {
                        form.add_multiple::<V>(&Row::filled(term.coefficient.hi), pool.form(term.node));
                    }
                } else {
                    for (rate, operand) in line.rates.iter().zip(node.arguments()) {
                        form.add_multiple::<V>(rate, pool.form(operand));
                    }
                }
            }
        }
        if id >= unknowns {
            form.close::<V>(&mut sweeps.values[id]);
        }
        if let Ok(place) = pool.schedule.outputs.binary_search(&id) {
            outputs[place].set_to_first_symbols::<V>(&form, unknowns);
        }
        pool.keep::<V>(id, node, form);
    }
}

impl Sweeps<'_> {
    /// After a forward sweep on an [affine](super::Tape::is_affine) tape, a plane that follows an output on the box in
    /// one lane. At each point x where it is defined, the output is Σ slopeᵢ·(xᵢ - centreᵢ) plus a number in the
    /// interval that this gives. `slope` is called with each unknown that has one.
    pub(crate) fn plane(&self, output: Id, lane: usize, mut slope: impl FnMut(usize, Bounds<f64>)) -> Bounds<f64> {
        let of_output = |affine: &'_ Affine<'_>| affine.pool.schedule.outputs.binary_search(&output).ok();
        let Some(form) = self.affine.as_deref().and_then(|affine| Some(&affine.outputs[of_output(affine)?])) else {
            return Bounds::<f64>::entire();
        };
        for (unknown, (coefficient, side)) in form.coefficients.iter().zip(self.sides(lane)).enumerate() {
            // The symbol of an unknown is its offset over this very radius, which is finite if it has a coefficient.
            let (coefficient, radius) = (coefficient.0[lane], Bounds::<Portable>::splat(side.lo(), side.hi).ball().1.0);
            if coefficient != 0.0 {
                slope(unknown, Bounds::<f64>::point(coefficient).quotient(Bounds::<f64>::point(radius)));
            }
        }
        let error = form.error.0[lane];
        Bounds::<f64>::point(form.centre.0[lane]).add(Bounds { neg_lo: error, hi: error })
    }
}
