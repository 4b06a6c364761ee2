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

mod programme;

use super::gram::Gram;
use super::pattern::{Block, Pattern};
use crate::enclosure::loose::{EPSILON, UNDERFLOW, above};
use crate::enclosure::{Bounds, Preimage};
use crate::simd::{Job, Lanes};
use crate::tape::{ALL_LANES, LaneSet, Lines, Rounding, Row, Sweeps, Tape, lanes_of, mask_of, vectors};
use programme::{Programme, Variable};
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

/// One end of one unknown.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub(crate) unknown: usize,
    pub(crate) is_upper: bool,
}

pub(super) struct Relaxation<'a> {
    pattern: &'a Pattern,
    lines: Lines,
    /// M, c and s of one block.
    entries: Vec<Row>,
    constants: Vec<Row>,
    slacks: Vec<Row>,
    gram: Gram,
    /// The weight in G of each column, and then of each slack.
    weights: Vec<Row>,
    /// y.
    combination: Vec<Row>,
    /// The centre and the radius of each unknown's η, as it narrows.
    balls: Vec<[Row; 2]>,
    /// For each node, the sum over the rows of its error's share in them.
    pub(super) blame: Vec<Row>,
    /// The state of the linear programme, and its latest change of y.
    variables: Vec<Variable>,
    change: Vec<Row>,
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
            gram: Gram::default(),
            weights: most(|block| block.columns.len() + block.rows.len()),
            combination: most(|block| block.rows.len()),
            balls: vec![[Row::ZERO; 2]; tape.unknowns()],
            blame: vec![Row::ZERO; tape.nodes.len()],
            variables: Vec::new(),
            change: most(|block| block.rows.len()),
        }
    }

    /// After a backward sweep, finds the rows, and if it is to `narrow`, contracts the boxes by them. If it is given an
    /// end of an unknown, it first pushes that end as far as the rows allow, and notes in `optimum` where that is.
    pub(super) fn contract(
        &mut self,
        sweeps: &mut Sweeps<'_>,
        narrow: bool,
        mut end: Option<(End, &mut [Row])>,
    ) -> Linearity {
        self.lines.fit(sweeps, &self.pattern.nodes);
        self.balls.fill([Row::ZERO, Row::filled(1.0)]);
        self.blame.fill(Row::ZERO);
        let mut linearity = Linearity { linear: ALL_LANES, flat: ALL_LANES, vacuous: 0 };
        for block in &self.pattern.blocks {
            sweeps.instructions.run(Assemble(self, block, sweeps, &mut linearity));
            if let Some((end, optimum)) = &mut end {
                self.push_end(block, sweeps, *end, optimum);
            }
            if narrow && sweeps.empty != ALL_LANES {
                sweeps.instructions.run(Factor(self, block));
                sweeps.instructions.run(Narrow { relaxation: self, block, sweeps, has_combination: false });
            }
        }
        linearity
    }

    /// The prices of the programme bound the end, and every other unknown by what moving it would cost.
    fn push_end(&mut self, block: &Block, sweeps: &mut Sweeps<'_>, end: End, optimum: &mut [Row]) {
        let unknowns = &block.columns[..block.unknown_columns];
        let Ok(objective) = unknowns.binary_search_by_key(&end.unknown, |column| column.node) else { return };
        sweeps.instructions.run(Programme(self, block, objective, if end.is_upper { -1.0 } else { 1.0 }));
        for (column, variable) in unknowns.iter().zip(&self.variables) {
            let (origin, scale) = self.lines.ball(column.node);
            optimum[column.node] =
                Row(core::array::from_fn(|lane| origin.0[lane] + scale.0[lane] * variable.position.0[lane]));
        }
        sweeps.instructions.run(Blame(self, block));
        sweeps.instructions.run(Narrow { relaxation: self, block, sweeps, has_combination: true });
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
        let Self(Relaxation { entries, slacks, gram, weights, .. }, block) = self;
        weights.fill(Row::filled(1.0));
        gram.factor::<V>(block, entries, slacks, weights);
    }
}

/// Adds each error's share in the bound of the linear programme to its blame.
struct Blame<'a, 'b>(&'a mut Relaxation<'b>, &'a Block);

impl Job for Blame<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(Relaxation { entries, combination, blame, .. }, block) = self;
        let (first_error, mut total, mut weight) = (block.entry_counts().0, Row::filled(UNDERFLOW), Row::ZERO);
        let errors = || block.entries.iter().zip(entries.iter()).skip(first_error);
        for (&(i, _), entry) in errors() {
            for at in vectors::<V>() {
                total.set(at, total.get::<V>(at) + V::abs(combination[i].get::<V>(at) * entry.get(at)));
            }
        }
        for at in vectors::<V>() {
            weight.set(at, V::splat(0.5 * block.rows.len() as f64) / total.get(at));
        }
        for (&(i, node), entry) in errors() {
            for at in vectors::<V>() {
                let share = V::abs(combination[i].get::<V>(at) * entry.get(at)) * weight.get(at);
                // A programme that has broken down gives NaN, which must not reach the scores.
                let total = blame[node].get::<V>(at) + V::max(share, V::splat(0.0));
                blame[node].set(at, total);
            }
        }
    }
}

/// Tests for emptiness, and then narrows each unknown in turn.
struct Narrow<'a, 'b, 'c> {
    relaxation: &'a mut Relaxation<'b>,
    block: &'a Block,
    sweeps: &'a mut Sweeps<'c>,
    /// One y serves for all. Otherwise each comes from the factors of G.
    has_combination: bool,
}

impl Job for Narrow<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { relaxation, block, sweeps, has_combination } = self;
        for k in [None].into_iter().chain((0..block.unknown_columns).map(Some)) {
            if sweeps.empty == ALL_LANES {
                return;
            } else if !has_combination {
                relaxation.find_combination::<V>(block, k);
            }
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
    /// G⁻¹ times a column, or times c.
    #[inline(always)]
    fn find_combination<V: Lanes>(&mut self, block: &Block, column: Option<usize>) {
        let (rows, mut from) = (block.rows.len(), 0);
        if let Some(k) = column {
            let entries = block.columns[k].entries.clone();
            from = block.entries[entries.start].0;
            self.combination[..rows].fill(Row::ZERO);
            entries.for_each(|entry| self.combination[block.entries[entry].0] = self.entries[entry]);
        } else {
            self.combination[..rows].copy_from_slice(&self.constants[..rows]);
        }
        self.gram.solve::<V>(block, &self.entries, &mut self.combination, from);
    }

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
