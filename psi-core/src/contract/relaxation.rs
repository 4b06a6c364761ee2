//! The linear relaxation, and the preconditioned Gauss-Seidel step on it.
//!
//! With each node replaced by its [line](Lines), constraint i says that
//!
//! ```text
//! cᵢ + Σₖ Mᵢₖ·ηₖ + sᵢ·θᵢ = 0,      with every ηₖ and θᵢ between -1 and 1.
//! ```
//!
//! Some ηₖ are the unknowns, scaled to the box. The others are the errors of the nonlinear nodes, so a square or a sine
//! that several constraints share can cancel between them. The slack sᵢ is all that only this row has.
//!
//! Any combination y of the rows is true as well, and bounds one unknown by all other terms. A linear programme would
//! find the y that makes the sum of their magnitudes least. Here it is the sum of their squares, which needs only
//! y = G⁻¹·(the unknown's column) for G = M·Mᵀ + S². One factorisation then serves all unknowns, every lane takes the
//! same steps, and the number of constraints need not be that of the unknowns. As the errors vanish, y becomes a row of
//! the inverse Jacobian, and this is the interval Newton step. The combination G⁻¹·c tests whether the box is empty.
//!
//! **Rounding.** y is only a guess. Each sum that follows has at most rows + entries terms, and all of its terms come
//! from products yᵢ·cᵢ, yᵢ·Mᵢₖ and yᵢ·sᵢ. So adding that many ε of a row's total magnitude to its slack covers them.

use super::pattern::{Block, Pattern};
use super::skyline::Skyline;
use crate::enclosure::loose::{EPSILON, UNDERFLOW, above};
use crate::enclosure::{Bounds, Preimage};
use crate::simd::{Job, Lanes};
use crate::tape::{ALL_LANES, LaneSet, Lines, Rounding, Row, Sweeps, Tape, lanes_of, mask_of, vectors};
use std::vec;
use std::vec::Vec;

/// The boxes on which rounding and interval parameters, which no cut reduces, hide what else the constraints do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Linearity {
    /// They hide the curvature of every constraint.
    pub(crate) linear: LaneSet,
    /// They hide all variation.
    pub(crate) flat: LaneSet,
    /// The rows only seemed so: the backward sweep had narrowed nodes to their targets, which left nothing to say.
    pub(crate) vacuous: LaneSet,
}

pub(super) struct Relaxation<'a> {
    pattern: &'a Pattern,
    lines: Lines,
    /// M, c and s of one block.
    entries: Vec<Row>,
    constants: Vec<Row>,
    slacks: Vec<Row>,
    gram: Skyline,
    /// y.
    combination: Vec<Row>,
    /// The centre and the radius of each unknown's η, as it narrows.
    balls: Vec<[Row; 2]>,
    /// For each node, the sum over the rows of its error's share in them.
    pub(super) blame: Vec<Row>,
}

/// A combination of the rows: pivot·η + centre ± radius = 0, where η is that of one column.
struct Combined {
    pivot: Row,
    centre: Row,
    radius: Row,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(tape: &Tape<'_>, pattern: &'a Pattern) -> Self {
        let most = |count: fn(&Block) -> usize| vec![Row::ZERO; pattern.blocks.iter().map(count).max().unwrap_or(0)];
        Self {
            pattern,
            lines: Lines::new(tape),
            entries: most(|block| block.entries.len()),
            constants: most(|block| block.rows.len()),
            slacks: most(|block| block.rows.len()),
            gram: Skyline::default(),
            combination: most(|block| block.rows.len()),
            balls: vec![[Row::ZERO; 2]; tape.unknowns()],
            blame: vec![Row::ZERO; tape.nodes.len()],
        }
    }

    /// After a backward sweep, finds the rows, and if it is to `narrow`, contracts the boxes by them.
    pub(super) fn contract(&mut self, sweeps: &mut Sweeps<'_>, narrow: bool) -> Linearity {
        self.lines.fit(sweeps, &self.pattern.nodes);
        self.balls.fill([Row::ZERO, Row::filled(1.0)]);
        self.blame.fill(Row::ZERO);
        let mut linearity = Linearity { linear: ALL_LANES, flat: ALL_LANES, vacuous: 0 };
        for block in &self.pattern.blocks {
            sweeps.instructions.run(Assemble(self, block, sweeps, &mut linearity));
            if narrow {
                sweeps.instructions.run(Factor(self, block));
                sweeps.instructions.run(Narrow(self, block, sweeps));
            }
        }
        linearity
    }

    /// In sin x = 0 the backward sweep narrows the sine to 0, so its row is 0 = 0 on a box of any width. Only lines
    /// that are fitted to a forward sweep show how much a constraint varies.
    pub(super) fn confirm(&mut self, sweeps: &mut Sweeps<'_>, mut linearity: Linearity) -> Linearity {
        let claimed = (linearity.linear | linearity.flat) & !sweeps.empty;
        if claimed != 0 {
            sweeps.forward(Rounding::Loose);
            self.lines.fit(sweeps, &self.pattern.nodes);
            for block in &self.pattern.blocks {
                sweeps.instructions.run(Assemble(self, block, sweeps, &mut linearity));
            }
        }
        Linearity { vacuous: claimed & !(linearity.linear | linearity.flat), ..linearity }
    }
}

/// Finds M, c and s, with each row scaled to a size of 1. A row that is unbounded, or need not hold, becomes 0 = θ.
struct Assemble<'a, 'b, 'c>(&'a mut Relaxation<'b>, &'a Block, &'a Sweeps<'c>, &'a mut Linearity);

impl Job for Assemble<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(relaxation, block, sweeps, linearity) = self;
        let Relaxation { lines, entries, constants, slacks, blame, .. } = relaxation;
        let (of_unknowns, of_columns) = block.entry_counts();
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let margin = V::splat((block.rows.len() + block.columns.len() + 8) as f64 * EPSILON);
        for (i, row) in block.rows.iter().enumerate() {
            let constraint = &sweeps.tape.constraints[row.index];
            let (constant, noise) = lines.expand::<V>(sweeps.tape, constraint, &row.entries, entries);
            let (mut straight, mut shared, mut private) = (Row::ZERO, Row::ZERO, Row::ZERO);
            for &entry in &row.entries {
                match entry {
                    _ if entry < of_unknowns => straight.add_magnitude::<V>(&entries[entry]),
                    _ if entry < of_columns => shared.add_magnitude::<V>(&entries[entry]),
                    _ => private.add_magnitude::<V>(&entries[entry]),
                }
            }
            let (needed, mut scale, mut usable) = (sweeps.needed[constraint.node], Row::ZERO, 0);
            for at in vectors::<V>() {
                let (wanted, tolerance) = sweeps.values[constraint.node].get::<V>(at).ball();
                let (constant, noise) = (constant.get::<V>(at) - wanted, noise.get::<V>(at));
                let (straight, bent) = (straight.get::<V>(at), shared.get::<V>(at) + private.get(at));
                let size = straight + bent + tolerance + noise;
                let total = size + V::abs(constant);
                let is_usable = mask_of::<V>(needed, at) & V::lt(total, V::splat(f64::INFINITY));
                // The sum of the private errors has no more terms than the cone, so the noise covers its rounding.
                let slack = V::mul_add(total, margin, private.get::<V>(at) + tolerance + noise);
                scale.set(at, one / size);
                constants[i].set(at, V::select(is_usable, constant * scale.get(at), zero));
                slacks[i].set(at, V::select(is_usable, slack * scale.get(at), one));
                usable |= lanes_of::<V>(is_usable, at);
                if constraint.is_equation() {
                    linearity.linear &=
                        !lanes_of::<V>(mask_of::<V>(needed, at) & !(is_usable & V::le(bent, noise)), at);
                }
                let is_flat = V::le(straight + bent, noise + noise) & V::lt(noise, V::splat(f64::INFINITY));
                linearity.flat &= !lanes_of::<V>(!(is_usable & is_flat), at);
            }
            for &entry in &row.entries {
                let (node, entry) = (block.entries[entry].1, &mut entries[entry]);
                for at in vectors::<V>() {
                    entry.set(at, V::select(mask_of::<V>(usable, at), entry.get::<V>(at) * scale.get(at), zero));
                }
                blame[node].add_magnitude::<V>(entry);
            }
        }
    }
}

/// Forms G, and factors it.
struct Factor<'a, 'b>(&'a mut Relaxation<'b>, &'a Block);

impl Job for Factor<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(Relaxation { entries, slacks, gram, .. }, block) = self;
        gram.reset(&block.first_neighbours);
        for (i, slack) in slacks[..block.rows.len()].iter().enumerate() {
            gram.entry(i, i).add_product::<V>(slack, slack);
        }
        for column in &block.columns {
            let (places, numbers) = (&block.entries[column.entries.clone()], &entries[column.entries.clone()]);
            for (count, (&(i, _), &number)) in places.iter().zip(numbers).enumerate() {
                for (&(j, _), other) in places[..=count].iter().zip(numbers) {
                    gram.entry(i, j).add_product::<V>(&number, other);
                }
            }
        }
        gram.factor::<V>();
    }
}

/// Tests for emptiness, and then narrows each unknown in turn.
struct Narrow<'a, 'b, 'c>(&'a mut Relaxation<'b>, &'a Block, &'a mut Sweeps<'c>);

impl Job for Narrow<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(relaxation, block, sweeps) = self;
        let rows = block.rows.len();
        for k in [None].into_iter().chain((0..block.unknown_columns).map(Some)) {
            if sweeps.empty == ALL_LANES {
                return;
            }
            let mut from = 0;
            if let Some(k) = k {
                let entries = block.columns[k].entries.clone();
                from = block.entries[entries.start].0;
                relaxation.combination[..rows].fill(Row::ZERO);
                entries.for_each(|entry| relaxation.combination[block.entries[entry].0] = relaxation.entries[entry]);
            } else {
                relaxation.combination[..rows].copy_from_slice(&relaxation.constants[..rows]);
            }
            relaxation.gram.solve::<V>(&mut relaxation.combination, from);
            let combined = relaxation.combine::<V>(block, k);
            for at in vectors::<V>() {
                let (pivot, centre, radius) =
                    (combined.pivot.get(at), combined.centre.get(at), combined.radius.get(at));
                let is_finite = V::lt(V::abs(pivot) + V::abs(centre) + radius, V::splat(f64::INFINITY));
                let Some(k) = k else {
                    sweeps.empty |= lanes_of::<V>(is_finite & V::lt(radius, V::abs(centre)), at);
                    continue;
                };
                let unknown = block.columns[k].node;
                let [middle, reach] = &mut relaxation.balls[unknown];
                let old = around(middle.get::<V>(at), reach.get(at));
                let new = old.mul_reverse(Bounds::<V>::point(pivot), around(-centre, radius));
                let ball = new.bounds().ball();
                let is_better = is_finite & V::lt(ball.1, reach.get(at));
                middle.set(at, V::select(is_better, ball.0, middle.get(at)));
                reach.set(at, V::select(is_better, ball.1, reach.get(at)));

                // The unknown is origin + scale·η. Where the scale is infinite, so is the limit, or it is NaN.
                // One that is not needed is in no row, and may have lost its scale.
                let limits_hold = is_finite & mask_of::<V>(sweeps.needed[unknown], at);
                let (origin, scale) = relaxation.lines.ball(unknown);
                let (origin, scale, x) = (origin.get::<V>(at), scale.get::<V>(at), sweeps.values[unknown].get::<V>(at));
                let limits = Bounds {
                    neg_lo: above(above(scale * new.neg_lo) - origin),
                    hi: above(above(scale * new.hi) + origin),
                };
                let narrowed = Preimage::of(x).within(limits);
                sweeps.empty |= lanes_of::<V>(limits_hold & (new.is_empty() | narrowed.is_empty()), at);
                sweeps.values[unknown].set(at, Bounds::<V>::select(limits_hold, narrowed.bounds(), x));
            }
        }
    }
}

#[inline(always)]
fn around<V: Lanes>(centre: V, radius: V) -> Bounds<V> {
    Bounds { neg_lo: above(radius - centre), hi: above(radius + centre) }
}

impl Relaxation<'_> {
    /// Adds up the rows by the `combination`, and keeps one column apart.
    #[inline(always)]
    fn combine<V: Lanes>(&self, block: &Block, apart: Option<usize>) -> Combined {
        let mut combined = Combined { pivot: Row::ZERO, centre: Row::ZERO, radius: Row::filled(UNDERFLOW) };
        for ((y, constant), slack) in self.combination[..block.rows.len()].iter().zip(&self.constants).zip(&self.slacks)
        {
            combined.centre.add_product::<V>(y, constant);
            combined.radius.add_magnitude_times::<V>(y, slack);
        }
        for (k, column) in block.columns.iter().enumerate() {
            let mut coefficient = Row::ZERO;
            for (&(i, _), entry) in
                block.entries[column.entries.clone()].iter().zip(&self.entries[column.entries.start..])
            {
                coefficient.add_product::<V>(&self.combination[i], entry);
            }
            if Some(k) == apart {
                combined.pivot = coefficient;
            } else if k < block.unknown_columns {
                let [middle, reach] = &self.balls[column.node];
                combined.centre.add_product::<V>(&coefficient, middle);
                combined.radius.add_magnitude_times::<V>(&coefficient, reach);
            } else {
                combined.radius.add_magnitude::<V>(&coefficient);
            }
        }
        combined
    }
}

#[cfg(test)]
mod tests;
