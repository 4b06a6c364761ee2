//! The search behind `prove!`.
//!
//! "Stays in the target" is one goal for each end of the target, so that a box can shrink to the
//! face on which that end is most at risk. "Never enters" is a single goal. Each goal is searched
//! depth first, uphill half first, and every point evaluated is tried as a counterexample.

use super::examination::{Examination, Probe, Sample, locate, values};
use super::message::Message;
use super::spelling::{Sides, Signature, budget_or};
use super::verdict::{Claim, Failure};
use crate::Location;
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Case, Path};
use crate::function::split::{choose_cut, halves, roundest_point};

/// The most boxes that wait at once.
const STACK: usize = 256;

/// A proof in progress.
pub struct Proof<const N: usize, const P: usize> {
    claim: Claim<N, P>,
    domain: [Bounds<f64>; N],
    /// The ends of the target that have been taken up. End 2j is the lower end of output j.
    goals: usize,
    /// What the current goal compares the values with.
    limits: [Bounds<f64>; P],
    /// The boxes left for the current goal, each with its depth. The last may be under examination.
    stack: [([Bounds<f64>; N], usize); STACK],
    waiting: usize,
    /// The boxes that the current goal has evaluated.
    boxes: usize,
    /// Once a box has been given up on, the others on the stack share the budget, so that one of them may
    /// still refute the claim. This is how many have yet to start, and the count at which the current one ends.
    sharing: Option<(usize, usize)>,
    /// An earlier goal has shown that the function is defined on the whole domain.
    defined: bool,
    /// The function is defined and continuous on the whole domain.
    smooth: bool,
    /// The samples nearest the target from below and from above, for a single output that must avoid it.
    straddle: [Option<Sample<N, P>>; 2],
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
        Ok(Self {
            claim: Claim { signature, target: target.sides, excluded: target.excluded, avoids, budget },
            domain: domain.sides,
            goals: 0,
            limits: target.sides,
            stack: [(domain.sides, 0); STACK],
            waiting: 0,
            boxes: 0,
            sharing: None,
            defined: false,
            smooth: false,
            straddle: [None; 2],
            failure: None,
        })
    }

    /// The box to examine next, if any.
    pub const fn next_box(&mut self) -> Option<Examination<N, P>> {
        if matches!(self.failure, Some(Failure::Refuted(_))) {
            return None;
        }
        if self.waiting == 0 {
            // Even a goal with no limit is worth one box: it may have to show that f is defined.
            if self.goals >= if self.claim.avoids { 1 } else { 2 * P } {
                return None;
            }
            self.defined |= self.goals > 0 && self.failure.is_none();
            if !self.claim.avoids {
                let (j, target) = (self.goals / 2, self.claim.target[self.goals / 2]);
                self.limits = [Bounds::<f64>::entire(); P];
                if self.goals.is_multiple_of(2) {
                    self.limits[j].neg_lo = target.neg_lo;
                } else {
                    self.limits[j].hi = target.hi;
                }
            }
            (self.stack[0], self.waiting, self.boxes, self.goals) = ((self.domain, 0), 1, 0, self.goals + 1);
            self.sharing = None;
        }
        if let Some((unstarted, _)) = self.sharing
            && self.waiting <= unstarted
        {
            self.sharing = Some((self.waiting - 1, self.boxes + self.claim.budget.saturating_sub(self.boxes) / 2));
        }
        Some(Examination::new(self.stack[self.waiting - 1].0, self.limits))
    }

    /// Takes the gradient on that box.
    pub const fn learn_gradient(
        &mut self,
        examination: &mut Examination<N, P>,
        outputs: [Jet<f64, N>; P],
        path: Path<f64>,
    ) {
        self.smooth |= self.boxes == 0 && path.smooth();
        self.boxes += 1;
        examination.learn_gradient(outputs, path);
        if self.passes(examination) || self.riskiest_face(examination).is_some() {
            examination.probe = Probe::Nothing;
        } else if path.jump
            && matches!(examination.location, Location::Boundary)
            && (self.defined || !path.maybe_undefined)
        {
            examination.probe = Probe::Case(Case::FIRST);
        } else if matches!(examination.probe, Probe::Nothing) {
            examination.probe = Probe::Point(roundest_point(&examination.sides));
        }
    }

    /// The unknowns to evaluate the natural form on next, if any.
    pub const fn next_probe(&self, examination: &mut Examination<N, P>) -> Option<[Jet<f64, 0>; N]> {
        examination.next_probe()
    }

    /// Takes the result of that evaluation.
    pub const fn learn(&self, examination: &mut Examination<N, P>, outputs: [Jet<f64, 0>; P], path: Path<f64>) {
        if !matches!(examination.probe, Probe::Case(_)) {
            return examination.learn(outputs, path);
        }
        let location = locate(&outputs, &self.limits);
        examination.probe = match (self.is_claimed(location), path.case.next()) {
            (true, Some(case)) => Probe::Case(case),
            (true, None) => {
                examination.location = location;
                Probe::Nothing
            }
            (false, _) => Probe::Point(roundest_point(&examination.sides)),
        };
    }

    /// Takes the finished examination: the box passes, refutes the claim, or gives way to smaller ones.
    pub const fn conclude(&mut self, examination: &Examination<N, P>) {
        self.waiting -= 1;
        let depth = self.stack[self.waiting].1;
        if self.passes(examination) {
            return;
        } else if let Some(sample) = &examination.sample {
            if self.claim.is_refuted_by(sample) {
                self.failure = Some(Failure::Refuted(*sample));
                return;
            }
            self.note_side(sample);
        } else if let Some(face) = self.riskiest_face(examination) {
            self.push(face, depth);
            return;
        }
        let cut = self.cut(examination, depth);
        let exhausted = self.boxes >= if let Some((_, limit)) = self.sharing { limit } else { self.claim.budget };
        match cut {
            Some((cut, upper_first)) if !exhausted && self.waiting + 2 <= STACK => {
                let [lower, upper] = halves(&examination.sides, cut);
                self.push(if upper_first { lower } else { upper }, depth + 1);
                self.push(if upper_first { upper } else { lower }, depth + 1);
            }
            // The search goes on, since a counterexample elsewhere would say more.
            _ if self.failure.is_some() => self.share_budget(),
            _ => {
                self.share_budget();
                self.failure = Some(Failure::Undecided {
                    sides: examination.sides,
                    values: values(&examination.outputs),
                    maybe_undefined: examination.path.maybe_undefined && !self.defined,
                    exhausted: exhausted && cut.is_some(),
                });
                // A pole between neighbouring floats may well be at one of them.
                let (mut lowest, mut highest, mut i) = (examination.sides, examination.sides, 0);
                while i < N {
                    let side = examination.sides[i];
                    lowest[i] = Bounds::<f64>::point(side.lo().max(f64::MIN));
                    highest[i] = Bounds::<f64>::point(side.hi.min(f64::MAX));
                    i += 1;
                }
                if self.waiting + 2 <= STACK {
                    self.push(lowest, depth);
                    self.push(highest, depth);
                }
            }
        }
    }

    /// The outcome, once there is no next box.
    ///
    /// # Errors
    /// Unless the claim is proved.
    #[allow(clippy::result_large_err)]
    pub const fn finish(&self) -> Result<(), Message> {
        match (&self.failure, self.straddle) {
            (None, _) => Ok(()),
            (Some(Failure::Undecided { .. }), [Some(below), Some(above)]) if self.smooth => {
                Err(self.claim.explain(&Failure::Crosses([below, above])))
            }
            (Some(failure), _) => Err(self.claim.explain(failure)),
        }
    }

    /// Puts the largest waiting boxes first. Each will get half of what is then left of the budget.
    const fn share_budget(&mut self) {
        if self.sharing.is_none() {
            self.stack.split_at_mut(self.waiting).0.reverse();
            self.sharing = Some((self.waiting, self.boxes));
        }
    }

    const fn push(&mut self, sides: [Bounds<f64>; N], depth: usize) {
        self.stack[self.waiting] = (sides, depth);
        self.waiting += 1;
    }

    /// Whether the current goal holds on the whole box.
    const fn passes(&self, examination: &Examination<N, P>) -> bool {
        (self.defined || !examination.path.maybe_undefined) && self.is_claimed(examination.location)
    }

    /// Whether that is where the values are claimed to lie.
    const fn is_claimed(&self, location: Location) -> bool {
        matches!((location, self.claim.avoids), (Location::Inside, false) | (Location::Outside, true))
    }

    /// A smaller box on which the goal holds only if it holds on this one.
    const fn riskiest_face(&self, examination: &Examination<N, P>) -> Option<[Bounds<f64>; N]> {
        if self.claim.avoids || !examination.path.smooth() {
            return None;
        }
        let (output, least) = self.limited_end();
        let (face, shrank) = examination.outputs[output].extreme_face(&examination.sides, least);
        if shrank { Some(face) } else { None }
    }

    /// The output that the current goal limits, and whether from below, when it must stay in the target.
    const fn limited_end(&self) -> (usize, bool) {
        ((self.goals - 1) / 2, self.goals % 2 == 1)
    }

    /// The cut that narrows an output which is in the way, and whether the upper half is the riskier.
    const fn cut(&self, examination: &Examination<N, P>, depth: usize) -> Option<((usize, f64), bool)> {
        let mut turn = 0;
        while turn < P {
            // Any one output may keep the function out of the target, so they take turns.
            // The sides take theirs for each output, which would else always start with the same side.
            let (j, round) =
                if self.claim.avoids { ((depth + turn) % P, depth / P) } else { (self.limited_end().0, depth) };
            let (output, limit, smooth) = (&examination.outputs[j], self.limits[j], examination.path.smooth());
            if !(smooth && examination.is_settled(j))
                && let Some(cut) = choose_cut(
                    &examination.sides,
                    if smooth { Some(&output.slopes) } else { None },
                    if smooth { round } else { depth },
                )
            {
                let downhill = if self.claim.avoids { output.value.centre() > limit.hi } else { self.limited_end().1 };
                let slope = output.slopes[cut.0];
                return Some((cut, (slope.hi > slope.neg_lo) != downhill));
            }
            turn += 1;
        }
        None
    }

    /// A continuous function with values on both sides of the target enters it, perhaps at no float.
    const fn note_side(&mut self, sample: &Sample<N, P>) {
        if P == 1 && self.claim.avoids && matches!(locate(&sample.outputs, &self.limits), Location::Outside) {
            let value = sample.outputs[0].value.hi;
            let above = value > self.limits[0].hi;
            match &self.straddle[above as usize] {
                Some(old) if (old.outputs[0].value.hi < value) == above => {}
                _ => self.straddle[above as usize] = Some(*sample),
            }
        }
    }
}
