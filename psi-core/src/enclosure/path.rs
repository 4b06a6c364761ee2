//! What an evaluation learns besides values: where it is, and whether f is defined and continuous.
//!
//! The flags belong to the evaluation, not to a value, so no later step can hide an undefined one,
//! and total operations such as `+` and `*` never touch them. Where a value may go unused, its step runs
//! on a path of its own, and [`Tracked`](crate::algebra::Tracked) tells this one when the value is used.

use super::Case;
use super::choices::Choices;
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// A condition on a box, which may hold at some points and fail at others.
#[derive(Clone, Copy)]
pub struct Truth<V: Lane> {
    /// The condition may hold somewhere in the box.
    pub may_hold: V::Mask,
    /// The condition may fail somewhere in the box.
    pub may_fail: V::Mask,
}

#[kernel]
impl<V: Lanes> Truth<V> {
    /// A condition that does not depend on the box.
    pub fn known(holds: bool) -> Self {
        Self { may_hold: V::mask(holds), may_fail: V::mask(!holds) }
    }

    /// The negation.
    #[allow(clippy::should_implement_trait)]
    pub fn not(self) -> Self {
        Self { may_hold: self.may_fail, may_fail: self.may_hold }
    }

    /// Both.
    pub fn and(self, other: Self) -> Self {
        Self { may_hold: self.may_hold & other.may_hold, may_fail: self.may_fail | other.may_fail }
    }

    /// Either.
    pub fn or(self, other: Self) -> Self {
        Self { may_hold: self.may_hold | other.may_hold, may_fail: self.may_fail & other.may_fail }
    }

    /// `a` as reached through `from_a`, or `b` as reached through `from_b`.
    pub fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        let (use_a, use_b) = (from_a.some, from_b.some | !from_a.some);
        Self {
            may_hold: (a.may_hold & use_a) | (b.may_hold & use_b),
            may_fail: (a.may_fail & use_a) | (b.may_fail & use_b),
        }
    }
}

/// The points of each box that reach some place in the function.
#[derive(Clone, Copy)]
pub struct Region<V: Lane> {
    /// Some point may get here.
    pub some: V::Mask,
    /// Every point gets here, unless f is undefined there already.
    pub every: V::Mask,
}

#[kernel]
impl<V: Lanes> Region<V> {
    /// No point.
    pub fn nowhere() -> Self {
        Self { some: V::NO, every: V::NO }
    }

    /// The points in either region. It forgets that two halves make a whole.
    pub fn union(self, other: Self) -> Self {
        Self { some: self.some | other.some, every: self.every | other.every }
    }

    /// Whether any lane may get here. If none does, the code must be skipped.
    pub fn is_reached(self) -> bool {
        V::any(self.some)
    }
}

/// The state of one evaluation.
#[derive(Clone, Copy)]
pub struct Path<V: Lane> {
    /// The points that run the current step. Other lanes hold valid but meaningless intervals.
    pub region: Region<V>,
    /// f may be undefined somewhere in the box.
    pub(crate) maybe_undefined: V::Mask,
    /// f is undefined everywhere in the box. Implies `maybe_undefined`.
    pub(crate) undefined: V::Mask,
    /// f may be discontinuous in the box.
    pub(crate) jump: V::Mask,
    /// The outcomes to take at jumps. The region and the flags then speak of the points that take them.
    pub(crate) case: Case,
    /// How many calls are under way that might be a part of a cycle.
    pub(crate) calls: u8,
    /// A bit for each lane in which a function has called itself too deeply.
    pub(crate) too_deep: u32,
    /// The outcomes to take at choices. Unlike a case, they narrow the region.
    pub(crate) choices: Choices<V>,
}

#[kernel]
impl<V: Lanes> Path<V> {
    /// The state on entering a function.
    pub fn start() -> Self {
        Self::in_case(Case::WHOLE)
    }

    /// The same, for one case of a single box.
    pub(crate) fn in_case(case: Case) -> Self {
        Self {
            region: Region { some: V::YES, every: V::YES },
            maybe_undefined: V::NO,
            undefined: V::NO,
            jump: V::NO,
            case,
            calls: 0,
            too_deep: 0,
            choices: Choices::<V>::none(),
        }
    }

    /// The outcome that this case takes at a step that has two in the `open` lanes, if it takes only one.
    pub(crate) fn outcome(&mut self, open: V::Mask) -> Option<bool> {
        if V::WIDTH == 1 && V::any(open & self.region.some) { self.case.take() } else { None }
    }

    /// The points that take each arm of a branch on `condition`.
    pub fn branch(&mut self, condition: Truth<V>) -> (Region<V>, Region<V>) {
        let regions = self.part(condition);
        match self.outcome(condition.may_hold & condition.may_fail) {
            Some(holds) => self.part(Truth::<V>::known(holds)),
            None => regions,
        }
    }

    /// The current region, parted into where `condition` holds and where it fails.
    pub fn part(&mut self, condition: Truth<V>) -> (Region<V>, Region<V>) {
        let (Region { some, every }, Truth { may_hold, may_fail }) = (self.region, condition);
        self.may_jump(may_hold & may_fail);
        (
            Region { some: some & may_hold, every: every & !may_fail },
            Region { some: some & may_fail, every: every & !may_hold },
        )
    }

    /// Notes that the current step is defined only where `domain` holds.
    pub fn require(&mut self, domain: Truth<V>) {
        self.maybe_undefined = self.maybe_undefined | (self.region.some & domain.may_fail);
        self.undefined = self.undefined | (self.region.every & !domain.may_hold);
    }

    /// Notes that the current step may be discontinuous in these lanes.
    pub(crate) fn may_jump(&mut self, lanes: V::Mask) {
        self.jump = self.jump | (self.region.some & lanes);
    }

    /// The lanes where f is defined and continuous on the whole box, so that its gradient may be used.
    pub(crate) fn smooth(&self) -> V::Mask {
        !(self.maybe_undefined | self.jump)
    }
}
