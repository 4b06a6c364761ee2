//! Which side of a box to cut. Scores only guide the search, so nothing here is rounded outward.
//!
//! A cut helps by reducing the errors of the linear relaxation. So each nonlinear node gets votes for its share in the
//! rows, and each constraint gets a few, for when it is linear or has no row. Votes are handed down the tape. A sum
//! shares them among its terms by their widths. Any other node shares them evenly: halving either factor of a product
//! halves its error.

use super::Contractor;
use crate::enclosure::Bounds;
use crate::simd::{Job, Lanes};
use crate::tape::{Node, Row, mask_of, vectors};

/// The votes of a constraint that must hold, where all of a row has one. Any other gets a tenth as many.
const VOTES: f64 = 0.2;

impl Contractor<'_> {
    /// After [`relax`](Self::relax), finds the [`scores`](Self::scores).
    pub(crate) fn score(&mut self) {
        self.sweeps.instructions.run(Score(self));
    }

    /// How much a cut across each side promises. They go on with the votes of the other nodes.
    pub(crate) fn scores(&self) -> &[Row] {
        &self.scores
    }
}

/// A width that is finite and above zero, also after a product with a coefficient.
#[inline(always)]
fn width<V: Lanes>(x: Bounds<V>) -> V {
    V::min(x.rough_width(), V::splat(1e100)) + V::splat(1e-100)
}

struct Score<'a, 'b>(&'a mut Contractor<'b>);

impl Job for Score<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(Contractor { sweeps, relaxation, scores, .. }) = self;
        let (tape, values) = (sweeps.tape, &sweeps.values);
        scores.fill(Row::ZERO);
        for constraint in &tape.constraints {
            for at in vectors::<V>() {
                let vote =
                    V::select(mask_of::<V>(sweeps.needed[constraint.node], at), V::splat(VOTES), V::splat(0.1 * VOTES));
                let total = scores[constraint.node].get::<V>(at) + vote;
                scores[constraint.node].set(at, total);
            }
        }
        // An oracle does not say which sides it depends on.
        if !tape.oracles.is_empty() {
            scores[..tape.unknowns()].iter_mut().for_each(|score| score.add_magnitude::<V>(&Row::filled(1.0)));
        }
        for (id, node) in tape.nodes.iter().enumerate().skip(tape.unknowns()).rev() {
            let mut votes = scores[id];
            votes.add_magnitude::<V>(&relaxation.blame[id]);
            scores[id] = votes;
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
