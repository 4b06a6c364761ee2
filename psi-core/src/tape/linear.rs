//! The sweep that bounds each node by an affine function of its operands.
//!
//! At every point of the set, a node that is needed there equals
//!
//! ```text
//! Σ rate·operand + offset + error·η + θ,      with |η| <= 1 and |θ| <= noise.
//! ```
//!
//! The error is what the node's curvature adds, and η is one number for all that use the node. The noise covers
//! rounding and the width of constants. An unknown, and a node for which no line is better than its own enclosure,
//! has no rates: the offset and the error are then its centre and its radius. A sum keeps its rates on the tape.
//!
//! Rates and offsets are rounded to nearest, and so are the adjoints that [`Lines::expand`] multiplies them by. Each of
//! those errors is at most ½ε of one of the terms above, times the node's adjoint, and no term takes part in more
//! operations than its output has nodes. So the noise includes that many ε of the size of the terms.

use super::operation::Image;
use super::rows::{Intervals, LaneSet, Row, mask_of, vectors};
use super::sum::Sum;
use super::{Constraint, Id, Node, Step, Sweeps, Tape};
use crate::enclosure::Bounds;
use crate::enclosure::loose::{EPSILON, UNDERFLOW};
use crate::simd::{Job, Lanes};
use std::vec;
use std::vec::Vec;

/// An operand beyond this size gets no rate, so that an adjoint that underflows loses next to nothing.
const LARGEST_OPERAND: f64 = 1e100;
/// Covers those losses: 2⁻¹⁰⁷⁵ times the largest operand, for each edge of the tape.
const LOST_TO_UNDERFLOW: f64 = 1e-210;

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) rates: [Row; 2],
    pub(super) offset: Row,
    pub(super) error: Row,
    pub(super) noise: Row,
}

/// The line of every node.
pub(crate) struct Lines {
    lines: Vec<Line>,
    /// The share of a term's size that covers all the rounding that it takes part in.
    margin: f64,
    /// The derivative of one output in each node. Between outputs all are zero.
    adjoints: Vec<Row>,
}

impl Lines {
    pub(crate) fn new(tape: &Tape<'_>) -> Self {
        let longest = tape.constraints.iter().map(|constraint| constraint.cone.len()).max().unwrap_or(0);
        Self {
            lines: vec![Line::BLANK; tape.nodes.len()],
            margin: (longest + 8) as f64 * EPSILON,
            adjoints: vec![Row::ZERO; tape.nodes.len()],
        }
    }

    /// Whether a node can have an error, and so needs an η of its own.
    pub(crate) fn has_error(node: &Node) -> bool {
        !matches!(node, Node::Sum(_) | Node::AtLeast(..) | Node::Flag(_))
    }

    /// Finds the lines of these nodes, from the values that the last sweep left.
    pub(crate) fn fit(&mut self, sweeps: &Sweeps<'_>, nodes: &[Id]) {
        sweeps.instructions.run(Fit(self, sweeps, nodes));
    }

    /// The centre and the radius of an unknown, for which it is centre + radius·η in the lanes where it is needed.
    #[inline(always)]
    pub(crate) fn ball(&self, unknown: Id) -> (&Row, &Row) {
        (&self.lines[unknown].offset, &self.lines[unknown].error)
    }

    /// Writes an output as constant + Σ coefficient·η ± noise, and gives the constant and the noise. There is a
    /// coefficient for each node of its cone that [has an error](Self::has_error), in order, and it goes to the next of
    /// the `places`. In a lane where a number is infinite or NaN the form means nothing.
    #[inline(always)]
    pub(crate) fn expand<V: Lanes>(
        &mut self,
        tape: &Tape<'_>,
        output: &Constraint,
        places: &[usize],
        coefficients: &mut [Row],
    ) -> (Row, Row) {
        let (mut constant, mut noise, mut places) = (Row::ZERO, Row::filled(LOST_TO_UNDERFLOW), places.iter());
        self.adjoints[output.node] = Row::filled(1.0);
        for &id in &output.cone {
            let (node, line) = (&tape.nodes[id], &self.lines[id]);
            let adjoint = core::mem::replace(&mut self.adjoints[id], Row::ZERO);
            constant.add_product::<V>(&adjoint, &line.offset);
            noise.add_magnitude_times::<V>(&adjoint, &line.noise);
            if Self::has_error(node)
                && let Some(&place) = places.next()
            {
                for at in vectors::<V>() {
                    coefficients[place].set(at, adjoint.get::<V>(at) * line.error.get(at));
                }
            }
            match *node {
                Node::Unknown | Node::Constant(_) | Node::Flag(_) => {}
                Node::Sum(ref sum) => {
                    for term in &sum.terms {
                        self.adjoints[term.node].add_product::<V>(&adjoint, &Row::filled(term.coefficient.hi));
                    }
                }
                Node::Square(a) | Node::AtLeast(a, _) | Node::Step(Step { operands: [a, _], arity: 1, .. }) => {
                    self.adjoints[a].add_product::<V>(&adjoint, &line.rates[0]);
                }
                Node::Product(a, b) | Node::Join { arms: [a, b], .. } | Node::Step(Step { operands: [a, b], .. }) => {
                    self.adjoints[a].add_product::<V>(&adjoint, &line.rates[0]);
                    self.adjoints[b].add_product::<V>(&adjoint, &line.rates[1]);
                }
            }
        }
        (constant, noise)
    }
}

/// A line for one vector of boxes, before the noise is known.
#[derive(Clone, Copy)]
struct Candidate<V: Lanes> {
    rates: [V; 2],
    offset: V,
    error: V,
}

impl<V: Lanes> Candidate<V> {
    /// The line with these rates from which the node deviates by `rest`.
    #[inline(always)]
    fn new(rates: [V; 2], rest: Bounds<V>) -> Self {
        let (offset, error) = rest.ball();
        Self { rates, offset, error }
    }

    #[inline(always)]
    fn level(value: Bounds<V>) -> Self {
        Self::new([V::splat(0.0); 2], value)
    }
}

impl Line {
    /// Keeps the candidate where it is `valid` and beats the node's own enclosure, and that enclosure elsewhere.
    #[inline(always)]
    fn choose<V: Lanes>(
        &mut self,
        at: usize,
        (candidate, valid): (Candidate<V>, V::Mask),
        [x, y, value]: [Bounds<V>; 3],
        margin: f64,
    ) {
        let (level, zero) = (Candidate::level(value), V::splat(0.0));
        // The backward sweep may have narrowed the node to a point. Its enclosure is then exact, yet ties it to
        // nothing. So a line that explains far more than it leaves open is kept in any case.
        let explained =
            V::mul_add(V::abs(candidate.rates[0]), x.rough_width(), V::abs(candidate.rates[1]) * y.rough_width());
        let is_telling = V::lt(candidate.error, level.error) | V::lt(candidate.error * V::splat(10.0), explained);
        let (x, y) = (x.mag(), y.mag());
        let reach = V::mul_add(V::abs(candidate.rates[0]), x, V::abs(candidate.rates[1]) * y);
        let size = reach + V::abs(candidate.offset) + candidate.error;
        let is_moderate = V::le(V::max(x, y), V::splat(LARGEST_OPERAND)) & V::lt(size, V::splat(f64::INFINITY));
        let is_better = valid & is_moderate & is_telling;
        self.rates[0].set(at, V::select(is_better, candidate.rates[0], zero));
        self.rates[1].set(at, V::select(is_better, candidate.rates[1], zero));
        self.offset.set(at, V::select(is_better, candidate.offset, level.offset));
        self.error.set(at, V::select(is_better, candidate.error, level.error));
        let size = V::select(is_better, size, value.mag());
        self.noise.set(at, V::mul_add(size, V::splat(margin), V::splat(UNDERFLOW)));
    }
}

struct Fit<'a, 'b>(&'a mut Lines, &'a Sweeps<'b>, &'a [Id]);

impl Job for Fit<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(lines, sweeps, nodes) = self;
        for &id in nodes {
            let line = &mut lines.lines[id];
            line.fit::<V>(sweeps, id, lines.margin);
            if sweeps.needed[id] | sweeps.empty != super::ALL_LANES {
                line.forget_unless::<V>(sweeps.needed[id]);
            }
        }
    }
}

impl Line {
    pub(super) const BLANK: Self =
        Self { rates: [Row::ZERO; 2], offset: Row::ZERO, error: Row::ZERO, noise: Row::ZERO };

    /// Becomes the line of a node. It must be blank, or a line of the same node. The `margin` must be 4ε at least.
    #[inline(always)]
    pub(super) fn fit<V: Lanes>(&mut self, sweeps: &Sweeps<'_>, id: Id, margin: f64) {
        let (line, values, zero, one) = (self, &sweeps.values, V::splat(0.0), V::splat(1.0));
        let value = &values[id];
        match sweeps.tape.nodes[id] {
            Node::Flag(_) => {}
            Node::Unknown | Node::Constant(_) => {
                for at in vectors::<V>() {
                    let (centre, radius) = value.get::<V>(at).ball();
                    line.offset.set(at, centre);
                    line.error.set(at, radius);
                    line.noise.set(at, V::mul_add(value.get::<V>(at).mag(), V::splat(margin), V::splat(UNDERFLOW)));
                }
            }
            Node::Sum(ref sum) => fit_sum::<V>(line, sum, values, margin),
            Node::AtLeast(a, _) => {
                line.rates[0] = Row::filled(1.0);
                for at in vectors::<V>() {
                    line.noise.set(at, size_if_moderate(values[a].get::<V>(at)) * V::splat(margin));
                }
            }
            // About the centres c and d, xy = dx + cy - cd + (x - c)(y - d).
            Node::Product(a, b) => {
                for at in vectors::<V>() {
                    let (x, y) = (values[a].get::<V>(at), values[b].get::<V>(at));
                    let ((c, r), (d, s)) = (x.ball(), y.ball());
                    let candidate = Candidate { rates: [d, c], offset: -(c * d), error: r * s };
                    line.choose(at, (candidate, V::YES), [x, y, value.get(at)], margin);
                }
            }
            // x² = 2cx - c² + (x - c)², and the last term is from 0 to r².
            Node::Square(a) => {
                for at in vectors::<V>() {
                    let x = values[a].get::<V>(at);
                    let (c, r) = x.ball();
                    let error = r * r * V::splat(0.5);
                    let candidate = Candidate { rates: [c + c, zero], offset: error - c * c, error };
                    line.choose(at, (candidate, V::YES), [x, x, value.get(at)], margin);
                }
            }
            Node::Join { arms: [a, b], reached: [from_a, from_b] } => {
                let (from_a, from_b): (LaneSet, LaneSet) = (sweeps.flags[from_a], sweeps.flags[from_b]);
                for at in vectors::<V>() {
                    let (takes_a, takes_one) = (mask_of::<V>(from_a, at), mask_of::<V>(from_a ^ from_b, at));
                    let rates = [V::select(takes_a, one, zero), V::select(takes_a, zero, one)];
                    let taken = Bounds::<V>::select(takes_a, values[a].get(at), values[b].get(at));
                    let candidate = Candidate { rates, offset: zero, error: zero };
                    line.choose(at, (candidate, takes_one), [taken, taken, value.get(at)], margin);
                }
            }
            Node::Step(step) if step.arity == 1 => fit_secant::<V>(line, sweeps, step, value, margin),
            Node::Step(step) => fit_plane::<V>(line, sweeps, step, value, margin),
        }
    }

    /// A node that is not needed has an adjoint of zero, in every output that is. But it may be unbounded, and zero
    /// times infinity would spoil the whole form.
    #[inline(always)]
    fn forget_unless<V: Lanes>(&mut self, needed: LaneSet) {
        for at in vectors::<V>() {
            let bounded = V::lt(self.noise.get(at), V::splat(f64::INFINITY)) | mask_of::<V>(needed, at);
            self.error.set(at, V::select(bounded, self.error.get(at), V::splat(0.0)));
            self.noise.set(at, V::select(bounded, self.noise.get(at), V::splat(0.0)));
        }
    }
}

#[inline(always)]
fn size_if_moderate<V: Lanes>(x: Bounds<V>) -> V {
    V::select(V::le(x.mag(), V::splat(LARGEST_OPERAND)), x.mag(), V::splat(f64::INFINITY))
}

/// The rates are the upper ends of the coefficients, so their widths are noise.
#[inline(always)]
fn fit_sum<V: Lanes>(line: &mut Line, sum: &Sum, values: &[Intervals], margin: f64) {
    let spread = |x: Bounds<f64>| (x.hi + x.neg_lo) * (1.0 + margin) + x.mag() * margin;
    let centre = sum.constant.centre();
    let radius = (sum.constant.hi - centre).max(centre + sum.constant.neg_lo);
    let mut noise = Row::filled(radius * (1.0 + margin) + centre.abs() * margin + UNDERFLOW);
    for term in &sum.terms {
        let spread = V::splat(spread(term.coefficient));
        for at in vectors::<V>() {
            noise.set(at, V::mul_add(spread, size_if_moderate(values[term.node].get::<V>(at)), noise.get(at)));
        }
    }
    (line.offset, line.noise) = (Row::filled(centre), noise);
}

/// The line of an operation of one argument has the slope of its chord.
#[inline(always)]
fn fit_secant<V: Lanes>(line: &mut Line, sweeps: &Sweeps<'_>, step: Step, value: &Intervals, margin: f64) {
    let (operation, x) = (&sweeps.tape.operations[step.operation], &sweeps.values[step.operands[0]]);
    let (mut whole, mut at_ends, mut ends) = (Image::BLANK, [Image::BLANK; 2], [Intervals::ZERO; 2]);
    operation.evaluate(sweeps.instructions, [x; 2], true, &mut whole);
    for (k, (end, image)) in ends.iter_mut().zip(&mut at_ends).enumerate() {
        for at in vectors::<V>() {
            end.set(at, Bounds::<V>::point(x.get::<V>(at).finite_end(k == 1)));
        }
        operation.evaluate(sweeps.instructions, [end; 2], false, image);
    }
    let (mut rate, mut deviation, mut tent) = (Row::ZERO, Intervals::ZERO, Intervals::ZERO);
    for at in vectors::<V>() {
        let (x, slope, zero) = (x.get::<V>(at), whole.slopes[0].get::<V>(at), V::splat(0.0));
        let (low, high) = (at_ends[0].value.get::<V>(at), at_ends[1].value.get::<V>(at));
        // Any finite rate among the slopes is sound.
        let chord = V::min(V::max((high.hi - low.hi) / x.rough_width(), slope.lo()), slope.hi);
        let chord = V::select(V::lt(V::abs(chord), V::splat(f64::INFINITY)), chord, slope.centre());
        let at_ends = low.sub(ends[0].get::<V>(at).scale(chord)).hull(high.sub(ends[1].get::<V>(at).scale(chord)));
        // The deviation rises by at most `up` and falls by at most `down` for each unit, so from the two ends it
        // strays by at most width/(1/up + 1/down). The margin covers those seven operations, and a reciprocal that
        // is subnormal. One that overflows belongs to a slope below 1e-308, which the noise covers on this width.
        let (up, down) = (V::max(slope.hi - chord, zero), V::max(chord + slope.neg_lo, zero));
        let height = x.rough_width() / (V::splat(1.0) / up + V::splat(1.0) / down) * V::splat(1.0 + 16.0 * EPSILON);
        let height = V::min(V::mul_add(x.rough_width(), V::splat(UNDERFLOW), height), V::splat(f64::INFINITY));
        rate.set(at, chord);
        deviation.set(at, at_ends);
        tent.set(at, at_ends.add(Bounds { neg_lo: height, hi: height }));
    }
    operation.deviation(sweeps.instructions, x, &whole.value, &rate, &mut deviation);
    for at in vectors::<V>() {
        let candidate = Candidate::new([rate.get(at), V::splat(0.0)], tent.get::<V>(at).meet(deviation.get(at)));
        // On a wide interval the enclosure is nearly as narrow as the band around the chord, and it keeps the sign.
        let pays = V::lt(candidate.error * V::splat(3.2), whole.value.get::<V>(at).rough_width());
        line.choose(
            at,
            (candidate, pays & mask_of::<V>(whole.smooth(), at)),
            [x.get(at), x.get(at), value.get(at)],
            margin,
        );
    }
}

/// The line of an operation of two arguments is its centred form.
#[inline(always)]
fn fit_plane<V: Lanes>(line: &mut Line, sweeps: &Sweeps<'_>, step: Step, value: &Intervals, margin: f64) {
    let operation = &sweeps.tape.operations[step.operation];
    let operands = [&sweeps.values[step.operands[0]], &sweeps.values[step.operands[1]]];
    let (mut whole, mut at_centre, mut centres) = (Image::BLANK, Image::BLANK, [Intervals::ZERO; 2]);
    for (centre, x) in centres.iter_mut().zip(operands) {
        for at in vectors::<V>() {
            centre.set(at, Bounds::<V>::point(x.get::<V>(at).centre()));
        }
    }
    operation.evaluate(sweeps.instructions, operands, true, &mut whole);
    operation.evaluate(sweeps.instructions, centres.each_ref(), false, &mut at_centre);
    for at in vectors::<V>() {
        let (mut rates, mut rest) = ([V::splat(0.0); 2], at_centre.value.get::<V>(at));
        for k in 0..2 {
            let (slope, centre) = (whole.slopes[k].get::<V>(at), centres[k].get::<V>(at));
            rates[k] = slope.centre();
            let bend = slope.sub(Bounds::<V>::point(rates[k])).mul(operands[k].get::<V>(at).sub(centre));
            rest = rest.sub(centre.scale(rates[k])).add(bend);
        }
        let ranges = [operands[0].get(at), operands[1].get(at), value.get(at)];
        line.choose(at, (Candidate::new(rates, rest), mask_of::<V>(whole.smooth(), at)), ranges, margin);
    }
}
