//! The forward sweep. It is the natural form, but for two things that narrow a node as soon as it is enclosed:
//! [affine forms](super::affine), and the bounds on [zero times infinity](super::expansions).

use super::rows::{ALL_LANES, Intervals, LaneSet, lanes_of, mask_of, vectors};
use super::sum::{Sum, Term};
use super::{Flag, Node, Rounding, Sweeps, Tape};
use crate::enclosure::{Bounds, Preimage, Region};
use crate::simd::{Job, Lanes};

impl Sweeps<'_> {
    /// Encloses every node, and finds every flag, from the boxes.
    pub(crate) fn forward(&mut self, rounding: Rounding) {
        let (Tape { sides, search, oracles, .. }, values) = (self.tape, &self.values);
        let side = |k: usize| match sides.binary_search(&k) {
            Ok(unknown) => values[unknown],
            Err(_) => Intervals::filled(Bounds::<f64>::point(search[k].lo())),
        };
        self.answers.clear();
        self.answers.extend(oracles.iter().map(|oracle| oracle(&side, ALL_LANES & !self.empty, self.instructions)));
        self.indeterminate.restart();
        self.instructions.run(Forward(self, rounding));
    }

    /// After a forward sweep, the lanes in which a step that has a case may jump.
    pub(crate) fn jumps_of_cases(&self) -> LaneSet {
        self.tape.cases.iter().fold(0, |lanes, &id| match self.tape.nodes[id] {
            Node::Step(step) => lanes | self.images[step.index].jump,
            _ => unreachable!("only a step has a case"),
        })
    }
}

struct Forward<'a, 'b>(&'a mut Sweeps<'b>, Rounding);

impl Job for Forward<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(sweeps, rounding) = self;
        let (tape, mut affine) = (sweeps.tape, sweeps.affine.take());
        if let Some(affine) = &mut affine {
            affine.start(sweeps);
        }
        for (id, node) in tape.nodes.iter().enumerate().skip(tape.unknowns()) {
            if let Node::Flag(flag) = *node {
                sweeps.flags[id] = sweeps.flag::<V>(flag);
                continue;
            }
            let (earlier, rest) = sweeps.values.split_at_mut(id);
            let (result, is_tight) = (&mut rest[0], rounding == Rounding::Tight || tape.decides[id]);
            match *node {
                Node::Unknown | Node::Flag(_) => {}
                Node::Constant(x) => *result = Intervals::filled(x),
                Node::Sum(ref sum) if is_tight => tight_sum::<V>(sum, earlier, result),
                Node::Sum(ref sum) => loose_sum::<V>(sum, earlier, result),
                Node::Product(a, b) if is_tight => {
                    for at in vectors::<V>() {
                        result.set(at, earlier[a].get::<V>(at).mul(earlier[b].get(at)));
                    }
                }
                Node::Product(a, b) => {
                    for at in vectors::<V>() {
                        result.set(at, earlier[a].get::<V>(at).loose_mul(earlier[b].get(at)));
                    }
                }
                Node::Square(a) => {
                    for at in vectors::<V>() {
                        result.set(at, earlier[a].get::<V>(at).square());
                    }
                }
                Node::Step(step) => {
                    let (image, [a, b]) = (&mut sweeps.images[step.index], step.operands);
                    let (operands, with_slopes) = ([&earlier[a], &earlier[b]], rounding == Rounding::Tight);
                    tape.operations[step.operation].evaluate(sweeps.instructions, operands, with_slopes, image);
                    *result = image.value;
                    if let Some(case) = step.case {
                        image.misses_case = 0;
                        for at in vectors::<V>() {
                            let value = Preimage::of(image.value.get::<V>(at)).within(sweeps.cases[case].get(at));
                            image.misses_case |= lanes_of::<V>(value.is_empty(), at);
                            result.set(at, value.bounds());
                        }
                    }
                }
                Node::Join { arms: [a, b], reached: [from_a, from_b] } => {
                    let (from_a, from_b) = (sweeps.flags[from_a], sweeps.flags[from_b]);
                    for at in vectors::<V>() {
                        let from_a = Region::<V> { some: mask_of::<V>(from_a, at), every: V::NO };
                        let from_b = Region::<V> { some: mask_of::<V>(from_b, at), every: V::NO };
                        result.set(at, Bounds::<V>::join(earlier[a].get(at), from_a, earlier[b].get(at), from_b));
                    }
                }
                Node::AtLeast(a, b) => {
                    for at in vectors::<V>() {
                        result.set(at, earlier[a].get::<V>(at).at_least(earlier[b].get(at)));
                    }
                }
            }
            if tape.steep_products[id] {
                let mut unbounded = 0;
                for at in vectors::<V>() {
                    unbounded |= lanes_of::<V>(V::eq(result.get::<V>(at).mag(), V::splat(f64::INFINITY)), at);
                }
                if unbounded & !sweeps.empty != 0 {
                    sweeps.indeterminate.bound(tape, id, unbounded & !sweeps.empty, &mut sweeps.values);
                }
            }
            if let Some(affine) = &mut affine {
                affine.follow(sweeps, id);
            }
        }
        sweeps.affine = affine;
    }
}

impl Sweeps<'_> {
    #[inline(always)]
    fn flag<V: Lanes>(&self, flag: Flag) -> LaneSet {
        let image = |id: usize| match self.tape.nodes[id] {
            Node::Step(step) => &self.images[step.index],
            _ => unreachable!("only a step can be undefined or jump"),
        };
        match flag {
            Flag::Known(_) | Flag::And(..) | Flag::Or(..) | Flag::Not(_) => flag.combined(&self.flags).unwrap_or(0),
            Flag::Inside(oracle) => self.answers[oracle].holds,
            Flag::Outside(oracle) => self.answers[oracle].fails,
            Flag::MaybeUndefined(step) => image(step).maybe_undefined,
            Flag::Undefined(step) => image(step).undefined,
            Flag::Jump(step) => image(step).jump,
            Flag::MayBeLess(a, b) | Flag::MayBeAtMost(a, b) => {
                let mut lanes = 0;
                for at in vectors::<V>() {
                    let (a, b) = (self.values[a].get::<V>(at), self.values[b].get::<V>(at));
                    let truth = if matches!(flag, Flag::MayBeLess(..)) { a.lt(b) } else { a.le(b) };
                    lanes |= lanes_of::<V>(truth.may_hold, at);
                }
                lanes
            }
        }
    }
}

#[inline(always)]
fn tight_sum<V: Lanes>(sum: &Sum, values: &[Intervals], result: &mut Intervals) {
    *result = Intervals::filled(sum.constant);
    for term in &sum.terms {
        let coefficient = Bounds::<V>::splat(term.coefficient.lo(), term.coefficient.hi);
        let is_exact = term.coefficient.is_single();
        for at in vectors::<V>() {
            let x = values[term.node].get::<V>(at);
            let product = if is_exact { x.scale(coefficient.hi) } else { x.mul(coefficient) };
            result.set(at, result.get::<V>(at).add(product));
        }
    }
}

#[inline(always)]
fn loose_sum<V: Lanes>(sum: &Sum, values: &[Intervals], result: &mut Intervals) {
    let mut total = Intervals::filled(sum.padded_constant);
    for term in &sum.terms {
        add_term::<V>(&mut total, term, &values[term.node]);
    }
    *result = total;
}

/// Adds a term, with the margin of its sum.
#[inline(always)]
pub(super) fn add_term<V: Lanes>(total: &mut Intervals, term: &Term, x: &Intervals) {
    let (neg_lo, hi) = if term.is_negative { (&x.hi, &x.neg_lo) } else { (&x.neg_lo, &x.hi) };
    for at in vectors::<V>() {
        total.neg_lo.set(at, total.neg_lo.get::<V>(at) + term.size.times(neg_lo.get(at)));
        total.hi.set(at, total.hi.get::<V>(at) + term.size.times(hi.get(at)));
    }
}
