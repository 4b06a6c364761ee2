//! Derivatives through an iteration.
//!
//! A derivative obeys a linear recurrence whose coefficients are the slopes of the steps, so in intervals it blows up
//! as a value does. Here each lane holds the derivative in one unknown, on one box, as an affine form.

use super::Schedule;
use super::pool::Pool;
use crate::enclosure::Bounds;
use crate::enclosure::loose::above;
use crate::simd::{Job, Lanes, Portable};
use crate::tape::{Id, Intervals, LANES, Node, Row, Sweeps, vectors};

pub(crate) struct Tangents<'a>(Pool<'a>);

impl<'a> Tangents<'a> {
    pub(crate) fn new(schedule: &'a Schedule) -> Self {
        Self(Pool::new(schedule))
    }

    /// Narrows a [row](crate::tape::Gradients::row) of the Jacobian.
    pub(crate) fn narrow(&mut self, sweeps: &Sweeps<'_>, output: Id, lane: usize, row: &mut [(usize, Bounds<f64>)]) {
        for entries in row.chunks_mut(LANES) {
            let slopes = sweeps.instructions.run(Sweep { pool: &mut self.0, sweeps, output, lane, entries });
            entries.iter_mut().enumerate().for_each(|(k, entry)| entry.1 = entry.1.meet(slopes.lane(k)));
        }
    }
}

struct Sweep<'a, 'b, 'c> {
    pool: &'a mut Pool<'b>,
    sweeps: &'a Sweeps<'c>,
    output: Id,
    /// The lane of the box in `sweeps`.
    lane: usize,
    /// The unknown of each lane here.
    entries: &'a [(usize, Bounds<f64>)],
}

impl Job for Sweep<'_, '_, '_> {
    type Output = Intervals;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Intervals {
        let Self { pool, sweeps, output, lane, entries } = self;
        let mut range = Intervals::ZERO;
        pool.restart(0);
        for (id, node) in
            sweeps.tape.nodes[..=output].iter().enumerate().filter(|(_, node)| !matches!(node, Node::Flag(_)))
        {
            let (mut form, mut seed) = (pool.blank(), Row::ZERO);
            if let Some(k) = entries.iter().position(|entry| entry.0 == id) {
                seed.0[k] = 1.0;
            }
            form.set_to_constant::<V>(&seed, [&Row::ZERO; 2]);
            for (operand, slope) in sweeps.slopes(id, lane) {
                // The slope is its centre, give or take its radius, and no derivative exceeds its size and its error.
                let (x, (centre, radius)) =
                    (pool.form(operand), Bounds::<Portable>::splat(slope.lo(), slope.hi).ball());
                form.add_multiple::<V>(&Row::filled(centre.0), x);
                for at in vectors::<V>() {
                    let reach = above(above(x.size.get::<V>(at) + x.error.get(at)));
                    form.error.set(at, V::add_up(form.error.get(at), V::mul_up(reach, V::splat(radius.0))));
                }
            }
            range = Intervals::filled(Bounds::<f64>::entire());
            form.close::<V>(&mut range);
            pool.keep::<V>(id, node, form);
        }
        range
    }
}
