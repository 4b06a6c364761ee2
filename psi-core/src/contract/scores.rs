//! Which side of a box to cut. Scores only guide the search, so nothing here is rounded outward.
//!
//! Each constraint has one vote. It is handed down the tape, and each node shares what it gets among its operands by
//! how much of its width each causes. A nonlinear node also gets votes for its share in the relaxation's rows, as
//! only a cut can reduce that.

use super::Contractor;
use crate::enclosure::Bounds;
use crate::simd::{Job, Lanes};
use crate::tape::{Node, Row, mask_of, vectors};

impl Contractor<'_> {
    /// After [`relax`](Self::relax), finds the [`scores`](Self::scores).
    pub(crate) fn score(&mut self) {
        self.sweeps.instructions.run(Score(self));
    }

    /// How much a cut across each side promises.
    pub(crate) fn scores(&self) -> &[Row] {
        &self.scores[..self.sweeps.tape.unknowns()]
    }
}

/// Keeps a product of two sizes finite and above zero.
#[inline(always)]
fn moderated<V: Lanes>(size: V) -> V {
    V::min(size, V::splat(1e100)) + V::splat(1e-100)
}

#[inline(always)]
fn width<V: Lanes>(x: Bounds<V>) -> V {
    moderated(x.rough_width())
}

struct Score<'a, 'b>(&'a mut Contractor<'b>);

impl Job for Score<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(Contractor { sweeps, relaxation, scores, .. }) = self;
        let (tape, values) = (sweeps.tape, &sweeps.values);
        scores.fill(Row::ZERO);
        let (vote, blame, even) = (0.2, Row::filled(1.0), V::splat(0.5));
        for constraint in &tape.constraints {
            for at in vectors::<V>() {
                let vote =
                    V::select(mask_of::<V>(sweeps.needed[constraint.node], at), V::splat(vote), V::splat(0.1 * vote));
                let total = scores[constraint.node].get::<V>(at) + vote;
                scores[constraint.node].set(at, total);
            }
        }
        for (id, node) in tape.nodes.iter().enumerate().skip(tape.unknowns()).rev() {
            let mut votes = scores[id];
            votes.add_product::<V>(&relaxation.blame[id], &blame);
            match *node {
                Node::Sum(ref sum) => {
                    let mut total = Row::ZERO;
                    for term in &sum.terms {
                        let size = V::splat(term.coefficient.mag());
                        for at in vectors::<V>() {
                            total.set(at, V::mul_add(size, width(values[term.node].get::<V>(at)), total.get(at)));
                        }
                    }
                    for at in vectors::<V>() {
                        votes.set(at, votes.get::<V>(at) / total.get(at));
                    }
                    for term in &sum.terms {
                        let (size, score) = (V::splat(term.coefficient.mag()), &mut scores[term.node]);
                        for at in vectors::<V>() {
                            let smear = size * width(values[term.node].get::<V>(at));
                            score.set(at, V::mul_add(smear, votes.get(at), score.get(at)));
                        }
                    }
                }
                Node::Product(a, b) => {
                    let mut shares = [Row::ZERO; 2];
                    for at in vectors::<V>() {
                        let (x, y) = (values[a].get::<V>(at), values[b].get::<V>(at));
                        let (of_x, of_y) = (width(x) * moderated(y.mag()), width(y) * moderated(x.mag()));
                        let share = of_x / (of_x + of_y);
                        let share = share + even * (V::splat(0.5) - share);
                        shares[0].set(at, share);
                        shares[1].set(at, V::splat(1.0) - share);
                    }
                    scores[a].add_product::<V>(&votes, &shares[0]);
                    scores[b].add_product::<V>(&votes, &shares[1]);
                }
                _ => {
                    let share = Row::filled(1.0 / node.arguments().count().max(1) as f64);
                    for operand in node.arguments() {
                        scores[operand].add_product::<V>(&votes, &share);
                    }
                }
            }
        }
    }
}
