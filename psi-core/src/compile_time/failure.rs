//! Why a claim was not proved, and the words that say so.

use super::arguments::Signature;
use super::box_test::{Sample, locate};
use super::message::Message;
use crate::Location;
use crate::enclosure::Bounds;

/// What `prove!` was asked.
pub(super) struct Claim<const N: usize, const P: usize> {
    pub(super) signature: Signature<N, P>,
    pub(super) target: [Bounds<f64>; P],
    /// The upper ends that the target leaves out. Its sides then end at the float before.
    pub(super) excluded: [Option<f64>; P],
    /// The function must never enter the target, rather than stay in it.
    pub(super) avoids: bool,
    pub(super) budget: usize,
}

pub(super) enum Failure<const N: usize, const P: usize> {
    /// The claim is false at this point.
    Refuted(Sample<N, P>),
    /// A continuous function is below the target at one point, and above it at the other.
    Crosses([Sample<N, P>; 2]),
    /// The first box that was given up on, for lack of budget if `exhausted`.
    Undecided { sides: [Bounds<f64>; N], values: [Bounds<f64>; P], maybe_undefined: bool, exhausted: bool },
}

impl<const N: usize, const P: usize> Claim<N, P> {
    /// Whether the claim is certainly false at the point, rounding notwithstanding.
    pub(super) const fn is_refuted_by(&self, sample: &Sample<N, P>) -> bool {
        let location = locate(&sample.outputs, &self.target);
        let wrong = matches!((location, self.avoids), (Location::Outside, false) | (Location::Inside, true));
        sample.path.undefined || (wrong && !sample.path.maybe_undefined)
    }

    pub(super) const fn explain(&self, failure: &Failure<N, P>) -> Message {
        let (mut message, name) = (Message::new(), self.signature.name);
        message.text(if matches!(failure, Failure::Undecided { .. }) { "undecided: " } else { "refuted: " }).name(name);
        match failure {
            Failure::Refuted(sample) if sample.path.undefined => {
                message.text(" is not defined on the whole domain");
                self.describe(sample, &mut message);
            }
            Failure::Refuted(sample) => {
                message.text(if self.avoids { " enters " } else { " leaves " }).intervals(&self.target, &self.excluded);
                self.describe(sample, &mut message);
            }
            Failure::Crosses([below, above]) => {
                message
                    .text(" enters ")
                    .intervals(&self.target, &self.excluded)
                    .text(" between two points, as it is continuous");
                self.describe(below, &mut message);
                self.describe(above, &mut message);
            }
            Failure::Undecided { sides, values, maybe_undefined, exhausted } => {
                if *maybe_undefined {
                    message.text(" may not be defined on the whole domain");
                } else {
                    message
                        .text(if self.avoids { " may enter " } else { " may leave " })
                        .intervals(&self.target, &self.excluded);
                }
                message.text("\nthis box remains: ").unknowns(self.signature.arguments, sides);
                if !*maybe_undefined {
                    message.text("\nthere ").name(name).text(" is only known to lie in ").intervals(values, &[None; P]);
                }
                if *exhausted {
                    message.text("\nhelp: the budget of ").count(self.budget).text(" boxes ran out: raise it with `, ");
                    message.text("budget = ").count(self.budget.saturating_mul(10));
                    message.text("` after the target\nhelp: or ");
                } else {
                    message.text("\nhelp: the box cannot be cut further, so a greater `budget` will not do\nhelp: ");
                }
                message.text(match (*maybe_undefined, self.avoids) {
                    (true, _) => "keep the domain clear of that box",
                    (false, true) => "narrow the target or the domain",
                    (false, false) => "widen the target or narrow the domain",
                });
            }
        }
        message
    }

    /// A line with the point and the value there.
    const fn describe(&self, sample: &Sample<N, P>, message: &mut Message) {
        message.text("\nat ").unknowns(self.signature.arguments, &sample.point);
        if sample.path.undefined {
            message.text(" it is undefined");
            return;
        }
        message.text(if P == 1 { " it is " } else { " it is (" });
        let mut j = 0;
        while j < P {
            let (value, target) = (sample.outputs[j].value, self.target[j]);
            // About six digits, or as many as it takes to tell the value from the target's ends.
            let middle = value.centre();
            let slack = (1e-6 * middle.abs()).min(0.1 * (middle - target.lo()).abs().min((middle - target.hi).abs()));
            message.text(if j == 0 { "" } else { ", " });
            if value.lo() == value.hi {
                message.number(middle);
            } else if value.hi + value.neg_lo <= slack {
                message.text("about ").rounded(middle, slack);
            } else {
                message.text("in ").interval(value);
            }
            j += 1;
        }
        message.text(if P == 1 { "" } else { ")" });
    }
}
