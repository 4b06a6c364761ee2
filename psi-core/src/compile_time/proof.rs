//! The search behind `prove!`.
//!
//! A claim is split into *goals*. "Stays in the target" is one goal for each end of the target, so that a box can
//! shrink to the face on which that end is extreme. "Never enters" is a single goal. Each goal has a search and a
//! budget of its own. It takes first the half that is likelier to fail, and tries points as counterexamples.

use super::arguments::{Sides, Signature, budget_or};
use super::box_test::{BoxTest, Question, Sample, locate, values};
use super::cache::Cache;
use super::failure::{Claim, Failure};
use super::high_order::HighOrder;
use super::message::Message;
use crate::Location;
use crate::algebra::{Jet, PACKED};
use crate::enclosure::{Bounds, Path};
use crate::function::split::{choose_cut, halves};
use crate::function::{DepthFirst, End};

/// A proof in progress.
pub struct Proof<const N: usize, const P: usize> {
    claim: Claim<N, P>,
    domain: [Bounds<f64>; N],
    /// What the current goal asks of each box.
    goal: Question,
    /// What the current goal compares the values with.
    limits: [Bounds<f64>; P],
    search: DepthFirst<[Bounds<f64>; N]>,
    /// An earlier goal has shown that the function is defined on the whole domain.
    defined: bool,
    /// The function is defined and continuous on the whole domain.
    smooth: bool,
    /// The samples nearest the target from below and from above, for a single output that must avoid it.
    nearest: [Option<Sample<N, P>>; 2],
    high_order: HighOrder,
    failure: Option<Failure<N, P>>,
}

impl<const N: usize, const P: usize> Proof<N, P> {
    /// The default of `budget`.
    pub const BUDGET: usize = 2000;

    /// Starts to prove that the function stays in `target`, or, if `avoids`, out of it.
    ///
    /// # Errors
    /// If a box or the budget is not valid, or the function has no outputs.
    #[allow(clippy::result_large_err)]
    pub const fn new(
        signature: Signature<N, P>,
        domain: Sides<N>,
        target: Sides<P>,
        avoids: bool,
        budget: Option<usize>,
    ) -> Result<Self, Message> {
        if let Some(message) = domain.fault("domain", signature.name) {
            return Err(message);
        } else if let Some(message) = target.fault("target", signature.name) {
            return Err(message);
        } else if P == 0 {
            // There would be no goal, so nothing would show that the function is defined.
            let mut message = Message::new();
            message.name(signature.name).text(" has no outputs");
            return Err(message);
        }
        let budget = match budget_or(budget, Self::BUDGET) {
            Ok(budget) => budget,
            Err(message) => return Err(message),
        };
        let mut proof = Self {
            claim: Claim { signature, target: target.sides, excluded: target.excluded, avoids, budget },
            domain: domain.sides,
            goal: Question::IsOutside,
            limits: target.sides,
            search: DepthFirst::new(budget as u64),
            defined: false,
            smooth: false,
            nearest: [None; 2],
            high_order: HighOrder::NEW,
            failure: None,
        };
        if !avoids {
            proof.aim_at(End::FIRST);
        }
        proof.search.start(domain.sides);
        Ok(proof)
    }

    /// Makes it the goal that one end stays in the target.
    const fn aim_at(&mut self, end: End) {
        (self.goal, self.limits) = (Question::IsInside(end), [Bounds::<f64>::entire(); P]);
        let (limit, target) = (&mut self.limits[end.output], self.claim.target[end.output]);
        if end.lower {
            limit.neg_lo = target.neg_lo;
        } else {
            limit.hi = target.hi;
        }
    }

    /// The test of the next box, if there is one.
    pub const fn next_box(&mut self) -> Option<BoxTest<N, P>> {
        while !matches!(self.failure, Some(Failure::Refuted(_))) {
            if let Some(sides) = self.search.next_box() {
                return Some(BoxTest::new(sides, self.limits, self.goal, self.defined));
            }
            // An infinite end of the target is a goal too, since it may have to show that f is defined.
            match self.goal {
                Question::IsInside(end) if end.next().output < P => self.aim_at(end.next()),
                _ => break,
            }
            self.defined |= self.failure.is_none();
            self.search = DepthFirst::new(self.claim.budget as u64);
            self.search.start(self.domain);
        }
        None
    }

    /// A proof seldom evaluates a point twice, so it has no cache.
    pub const fn cache(&mut self) -> Option<&mut Cache<N, P>> {
        None
    }

    /// The unknowns to evaluate Taylor coefficients on, if the finished test has left its box open.
    pub const fn expansion_request(&self, test: &BoxTest<N, P>) -> Option<[Jet<f64, PACKED>; N]> {
        self.high_order.request(test, self.search.boxes())
    }

    /// Takes the result of that evaluation.
    pub const fn take_expansion(&mut self, test: &mut BoxTest<N, P>, outputs: [Jet<f64, PACKED>; P], path: Path<f64>) {
        self.high_order.take(test, outputs, path);
    }

    /// Takes the finished test: the box meets the goal, refutes the claim, or gives way to smaller ones.
    pub const fn conclude(&mut self, test: &BoxTest<N, P>) {
        // The first box is the whole domain.
        self.smooth |= self.search.boxes() == 0 && test.path.smooth();
        self.search.count_box();
        if test.proves_claim() {
            return;
        } else if let Some(sample) = &test.sample {
            if self.claim.is_refuted_by(sample) {
                self.failure = Some(Failure::Refuted(*sample));
                return;
            }
            self.keep_if_nearest(sample);
        } else if let Some(face) = test.extreme_face() {
            return self.search.push_instead(face);
        }
        match self.choose_cut(test) {
            Some((cut, upper_first)) if self.search.has_budget() && self.search.has_room() => {
                let [lower, upper] = halves(&test.sides, cut);
                self.search.push_half(if upper_first { lower } else { upper });
                self.search.push_half(if upper_first { upper } else { lower });
            }
            cut => self.give_up(test, cut.is_some() && !self.search.has_budget()),
        }
    }

    /// Leaves a box undecided, so the proof fails. The search goes on, since a counterexample would say more.
    const fn give_up(&mut self, test: &BoxTest<N, P>, exhausted: bool) {
        self.search.ration_budget();
        if self.failure.is_some() {
            return;
        }
        let (sides, maybe_undefined) = (test.sides, !test.is_defined());
        self.failure = Some(Failure::Undecided { sides, values: values(&test.outputs), maybe_undefined, exhausted });
        // A box between neighbouring floats may have a pole at a corner, so two corners are tried as points.
        let (mut lowest, mut highest, mut i) = (sides, sides, 0);
        while i < N {
            lowest[i] = Bounds::<f64>::point(sides[i].lo().max(f64::MIN));
            highest[i] = Bounds::<f64>::point(sides[i].hi.min(f64::MAX));
            i += 1;
        }
        if self.search.has_room() {
            self.search.push_instead(lowest);
            self.search.push_instead(highest);
        }
    }

    /// The outcome, once there is no next box.
    ///
    /// # Errors
    /// Unless the claim is proved.
    #[allow(clippy::result_large_err)]
    pub const fn finish(&self) -> Result<(), Message> {
        match (&self.failure, self.nearest) {
            (None, _) => Ok(()),
            (Some(Failure::Undecided { .. }), [Some(below), Some(above)]) if self.smooth => {
                Err(self.claim.explain(&Failure::Crosses([below, above])))
            }
            (Some(failure), _) => Err(self.claim.explain(failure)),
        }
    }

    /// A cut that narrows an output which keeps the box from meeting the goal, and whether the upper half is
    /// the likelier to fail.
    const fn choose_cut(&self, test: &BoxTest<N, P>) -> Option<((usize, f64), bool)> {
        let (depth, smooth, mut turn) = (self.search.depth(), test.path.smooth(), 0);
        while turn < P {
            let (j, round, fails_low) = if let Question::IsInside(end) = self.goal {
                (end.output, depth, end.lower)
            } else {
                // Any one output may keep the function out of the target, so the outputs take turns as the depth
                // grows. The sides change once in each round of those turns, so that every output meets every side.
                let j = (depth + turn) % P;
                (j, depth / P, test.outputs[j].value.centre() > self.limits[j].hi)
            };
            let slopes = &test.outputs[j].slopes;
            let cut = match smooth {
                true if test.fits_target(j) => None,
                true => choose_cut(&test.sides, Some(slopes), round),
                false => choose_cut(&test.sides, None, depth),
            };
            if let Some(cut) = cut {
                let mostly_rises = slopes[cut.0].hi > slopes[cut.0].neg_lo;
                return Some((cut, mostly_rises != fails_low));
            }
            turn += 1;
        }
        None
    }

    /// Keeps the samples nearest to a target that must be avoided, one from each side.
    /// A continuous function with values on both sides of the target enters it, perhaps at no float.
    const fn keep_if_nearest(&mut self, sample: &Sample<N, P>) {
        if P == 1 && self.claim.avoids && matches!(locate(&sample.outputs, &self.limits), Location::Outside) {
            let value = sample.outputs[0].value.hi;
            let above = value > self.limits[0].hi;
            match &self.nearest[above as usize] {
                Some(old) if (old.outputs[0].value.hi < value) == above => {}
                _ => self.nearest[above as usize] = Some(*sample),
            }
        }
    }
}
