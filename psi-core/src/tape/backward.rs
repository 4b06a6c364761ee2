//! The backward sweep, which narrows each node to the values that it can have at a point of the set.
//!
//! A node narrows its operands only in the lanes where it is [needed](Sweeps::needed). The outputs of a function are
//! needed where the set demands that they lie in their target. An arm of a branch is needed only where no point of
//! the set can take the other arm. Elsewhere it may not run at all, so its value says nothing about its operands.

use super::forward::add_term;
use super::operation::Image;
use super::rows::{ALL_LANES, Intervals, LaneSet, lanes_of, mask_of, vectors};
use super::sum::Sum;
use super::{Id, Node, Step, Sweeps};
use crate::enclosure::loose::UNDERFLOW;
use crate::enclosure::{Bounds, Preimage};
use crate::simd::{Job, Lanes};

impl Sweeps<'_> {
    /// After a forward sweep, contracts the boxes around the set, and adds those that miss it to `empty`.
    pub(crate) fn backward(&mut self) {
        self.needed.fill(0);
        self.impose(&self.tape.formula, ALL_LANES & !self.empty);
        self.instructions.run(Backward(self));
    }

    /// In these lanes, makes a node needed and keeps it within `limits`.
    pub(super) fn narrow(&mut self, id: Id, limits: &Intervals, lanes: LaneSet) {
        struct Narrow<'a, 'b>(&'a mut Sweeps<'b>, Id, &'a Intervals, LaneSet);

        impl Job for Narrow<'_, '_> {
            type Output = ();

            #[inline(always)]
            fn run<V: Lanes>(self) {
                self.0.narrow_with::<V>(self.1, self.2, self.3);
            }
        }
        self.instructions.run(Narrow(self, id, limits, lanes));
    }

    /// The ends of `limits` may have crossed, and one that is NaN limits nothing.
    #[inline(always)]
    fn narrow_with<V: Lanes>(&mut self, id: Id, limits: &Intervals, lanes: LaneSet) {
        let (x, mut crossed) = (&mut self.values[id], 0);
        // What becomes of an empty lane does not matter.
        let is_unconditional = lanes | self.empty == ALL_LANES;
        for at in vectors::<V>() {
            let old = x.get::<V>(at);
            let new = Preimage::of(old).within(limits.get(at));
            crossed |= lanes_of::<V>(new.is_empty(), at);
            let new = new.bounds();
            x.set(at, if is_unconditional { new } else { Bounds::<V>::select(mask_of::<V>(lanes, at), new, old) });
        }
        self.empty |= crossed & lanes;
        self.needed[id] |= lanes;
    }
}

struct Backward<'a, 'b>(&'a mut Sweeps<'b>);

impl Job for Backward<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(sweeps) = self;
        let tape = sweeps.tape;
        for (id, node) in tape.nodes.iter().enumerate().skip(tape.unknowns()).rev() {
            let lanes = sweeps.needed[id] & !sweeps.empty;
            if lanes == 0 {
                continue;
            }
            match *node {
                Node::Unknown | Node::Constant(_) | Node::Flag(_) => {}
                Node::Sum(ref sum) => sweeps.reverse_sum::<V>(id, sum, lanes),
                Node::Product(a, b) => {
                    for (x, factor) in [(a, b), (b, a)] {
                        let mut limits = Intervals::ZERO;
                        for at in vectors::<V>() {
                            let [x, factor, product] = [&sweeps.values[x], &sweeps.values[factor], &sweeps.values[id]];
                            let Preimage { neg_lo, hi } = x.get::<V>(at).mul_reverse(factor.get(at), product.get(at));
                            limits.set(at, Bounds { neg_lo, hi });
                        }
                        sweeps.narrow_with::<V>(x, &limits, lanes);
                    }
                }
                Node::Square(a) => {
                    let mut limits = Intervals::ZERO;
                    for at in vectors::<V>() {
                        let (x, square) = (sweeps.values[a].get::<V>(at), sweeps.values[id].get(at));
                        let Preimage { neg_lo, hi } = x.with_power(2, square);
                        limits.set(at, Bounds { neg_lo, hi });
                    }
                    sweeps.narrow_with::<V>(a, &limits, lanes);
                }
                Node::Step(step) => sweeps.reverse_step::<V>(id, step, lanes),
                Node::Join { arms, reached } => sweeps.reverse_join::<V>(id, arms, reached, lanes),
                Node::AtLeast(a, _) => sweeps.narrow(a, &{ sweeps.values[id] }, lanes),
            }
        }
    }
}

impl Sweeps<'_> {
    /// Each term is the sum less all the others. Those before it and those after it are added up apart: taking it
    /// away from the total would give nothing where it is unbounded.
    #[inline(always)]
    fn reverse_sum<V: Lanes>(&mut self, id: Id, sum: &Sum, lanes: LaneSet) {
        let mut later = Intervals::filled(sum.padded_constant);
        for (term, partial_sum) in sum.terms.iter().zip(&mut self.partial_sums).rev() {
            *partial_sum = later;
            add_term::<V>(&mut later, term, &self.values[term.node]);
        }
        // This holds the terms that come earlier, less the sum.
        let mut earlier = Intervals::ZERO;
        for at in vectors::<V>() {
            let wanted = self.values[id].get::<V>(at);
            earlier.set(at, Bounds { neg_lo: sum.unit.times(wanted.hi), hi: sum.unit.times(wanted.neg_lo) });
        }
        for (k, term) in sum.terms.iter().enumerate() {
            let (later, mut limits) = (&self.partial_sums[k], Intervals::ZERO);
            for at in vectors::<V>() {
                let (earlier, later) = (earlier.get::<V>(at), later.get::<V>(at));
                let neg_lo = term.inverse.times(earlier.hi + later.hi) + V::splat(UNDERFLOW);
                let hi = term.inverse.times(earlier.neg_lo + later.neg_lo) + V::splat(UNDERFLOW);
                limits
                    .set(at, if term.is_negative { Bounds { neg_lo: hi, hi: neg_lo } } else { Bounds { neg_lo, hi } });
            }
            self.narrow_with::<V>(term.node, &limits, lanes);
            add_term::<V>(&mut earlier, term, &self.values[term.node]);
        }
    }

    /// A point of the set takes an arm only if the box may reach it, and its value may be the wanted one.
    #[inline(always)]
    fn reverse_join<V: Lanes>(&mut self, id: Id, arms: [Id; 2], reached: [Id; 2], lanes: LaneSet) {
        let (wanted, mut possible) = (self.values[id], [self.flags[reached[0]], self.flags[reached[1]]]);
        for (possible, arm) in possible.iter_mut().zip(arms) {
            for at in vectors::<V>() {
                *possible &=
                    !lanes_of::<V>(Preimage::of(wanted.get::<V>(at)).within(self.values[arm].get(at)).is_empty(), at);
            }
        }
        self.empty |= lanes & !possible[0] & !possible[1];
        self.narrow(arms[0], &wanted, lanes & !possible[1]);
        self.narrow(arms[1], &wanted, lanes & !possible[0]);
    }

    #[inline(always)]
    fn reverse_step<V: Lanes>(&mut self, id: Id, step: Step, lanes: LaneSet) {
        let (image, wanted, mut narrowed) = (&self.images[step.index], self.values[id], 0);
        self.empty |= lanes & (image.undefined | image.misses_case);
        for at in vectors::<V>() {
            let (found, wanted) = (image.value.get::<V>(at), wanted.get::<V>(at));
            narrowed |= lanes_of::<V>(V::lt(wanted.neg_lo, found.neg_lo) | V::lt(wanted.hi, found.hi), at);
        }
        let mut operands = [self.values[step.operands[0]], self.values[step.operands[1]]];
        if lanes & (narrowed | image.maybe_undefined) != 0 {
            let reversed = self.tape.operations[step.operation].reverse(self.instructions, &mut operands, &wanted);
            self.empty |= lanes & reversed.unwrap_or_else(|| self.newton_reverse(step, &mut operands, &wanted));
        }
        for (&operand, limits) in step.operands.iter().zip(&operands).take(step.arity) {
            self.narrow(operand, limits, lanes);
        }
    }

    /// The reverse rule of any operation, in the lanes where it is continuous. Gives those in which nothing is left.
    ///
    /// For a corner c of the operands, f(x, y) - f(c) = s·(x - c₀) + t·(y - c₁) with s and t among the slopes. That
    /// narrows an operand from the end at c even where its slope may be zero, so it is done from both ends.
    fn newton_reverse(&self, step: Step, operands: &mut [Intervals; 2], wanted: &Intervals) -> LaneSet {
        struct Newton<'a, 'b>(&'a Sweeps<'b>, Step, &'a mut [Intervals; 2], &'a Intervals);

        impl Job for Newton<'_, '_> {
            type Output = LaneSet;

            #[inline(always)]
            fn run<V: Lanes>(self) -> LaneSet {
                let Self(sweeps, step, operands, wanted) = self;
                let (operation, mut empty) = (&sweeps.tape.operations[step.operation], 0);
                let (mut whole, mut at_corner, mut corner) = (Image::BLANK, Image::BLANK, *operands);
                operation.evaluate(sweeps.instructions, operands.each_ref(), true, &mut whole);
                for is_upper in [false, true] {
                    for (corner, x) in corner.iter_mut().zip(&*operands) {
                        for at in vectors::<V>() {
                            corner.set(at, Bounds::<V>::point(x.get::<V>(at).finite_end(is_upper)));
                        }
                    }
                    operation.evaluate(sweeps.instructions, corner.each_ref(), false, &mut at_corner);
                    for k in 0..step.arity {
                        for at in vectors::<V>() {
                            let mut change = wanted.get::<V>(at).sub(at_corner.value.get(at));
                            if step.arity == 2 {
                                let other = operands[1 - k].get::<V>(at).sub(corner[1 - k].get(at));
                                change = change.sub(whole.slopes[1 - k].get::<V>(at).mul(other));
                            }
                            let (x, from) = (operands[k].get::<V>(at), corner[k].get::<V>(at));
                            let offset = x.sub(from).mul_reverse(whole.slopes[k].get(at), change);
                            let new = Preimage::of(x).within(from.add(offset.bounds()));
                            let smooth = mask_of::<V>(whole.smooth(), at);
                            empty |= lanes_of::<V>(smooth & (offset.is_empty() | new.is_empty()), at);
                            operands[k].set(at, Bounds::<V>::select(smooth, new.bounds(), x));
                        }
                    }
                }
                empty
            }
        }
        self.instructions.run(Newton(self, step, operands, wanted))
    }
}
