//! Constants that know when they are the same number.
//!
//! Equal enclosures do not show that: two numbers may round alike, and two interval parameters may have the same ends.
//! Yet a tape is far stronger if it shares `(x + t).powi(3)` between the equations that each compute it. So a constant
//! that is not one float has a *name*, and the same operation on the same numbers gives the same name.

use crate::enclosure::Bounds;
use core::sync::atomic::{AtomicU64, Ordering};
use std::collections::HashMap;

/// Past this many, names are no longer remembered, and each result has a new one.
const MOST_NAMES: usize = 1 << 20;
/// A constant of this depth is [worn](Constant::is_worn), if it is also wider than this share of its magnitude.
const WORN_DEPTH: u8 = 6;
const WORN_WIDTH: f64 = 32.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(super) struct Constant {
    pub(super) bounds: Bounds<f64>,
    /// It means nothing if the bounds are one float.
    name: u64,
    /// The length of the longest chain of inexact products, and of sums of such, that has led to it.
    depth: u8,
}

/// Two constants with the same identity are the same real.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Float(u64),
    Name(u64),
    /// A function that gives up fills its whole result with copies of one such constant, so none equals another.
    Anything(u64),
}

/// How a constant came about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// The bits of its lower bound, and its digits.
    Literal(u64, u64),
    Sum(Identity, Identity),
    Product(Identity, Identity),
    /// An operation, by its place on the tape.
    Step(usize, [Identity; 2]),
}

impl Constant {
    pub(super) const ZERO: Self = Self::float(0.0);
    pub(super) const ONE: Self = Self::float(1.0);

    pub(super) const fn float(x: f64) -> Self {
        Self { bounds: Bounds::<f64>::point(x), name: 0, depth: 0 }
    }

    pub(super) fn is(self, x: f64) -> bool {
        self.bounds.hi == x && self.bounds.neg_lo == -x
    }

    pub(super) fn identity(self) -> Identity {
        static UNKNOWNS: AtomicU64 = AtomicU64::new(0);
        if self.bounds.is_single() {
            Identity::Float((self.bounds.hi + 0.0).to_bits())
        } else if self.bounds.neg_lo.min(self.bounds.hi) == f64::INFINITY {
            Identity::Anything(UNKNOWNS.fetch_add(1, Ordering::Relaxed))
        } else {
            Identity::Name(self.name)
        }
    }

    /// Names are given out even, and the odd ones are their negations.
    pub(super) fn neg(self) -> Self {
        Self { bounds: self.bounds.neg(), name: self.name ^ 1, ..self }
    }

    /// Whether it comes of a recurrence, whose intervals would grow without bound if it were folded further. It must
    /// then become a node, so that affine forms can follow its error.
    pub(super) fn is_worn(self) -> bool {
        self.depth >= WORN_DEPTH && self.bounds.hi + self.bounds.neg_lo > WORN_WIDTH * self.bounds.mag()
    }

    /// The same, as the result of a step on `a` and `b`. If that `amplifies` their errors, it is deeper than they are.
    pub(super) fn made_from(self, [a, b]: [Self; 2], amplifies: bool) -> Self {
        let depth = a.depth.max(b.depth).saturating_add(amplifies.into());
        Self { depth: if self.bounds.is_single() { 0 } else { depth }, ..self }
    }
}

#[derive(Default)]
pub(super) struct Names {
    known: HashMap<Origin, u64>,
    last: u64,
}

impl Names {
    /// Some number within `bounds`, which is not known to be any other.
    pub(super) fn fresh(&mut self, bounds: Bounds<f64>) -> Constant {
        self.last += 2;
        Constant { bounds, name: self.last, depth: 0 }
    }

    /// The number of this origin, which lies within `bounds`.
    pub(super) fn derived(&mut self, origin: Origin, bounds: Bounds<f64>) -> Constant {
        let fresh = self.fresh(bounds);
        if bounds.is_single() || self.known.len() >= MOST_NAMES {
            return fresh;
        }
        Constant { name: *self.known.entry(origin).or_insert(fresh.name), ..fresh }
    }

    pub(super) fn add(&mut self, a: Constant, b: Constant) -> Constant {
        match () {
            () if a.is(0.0) => b,
            () if b.is(0.0) => a,
            () if a.identity() == b.neg().identity() => Constant::ZERO,
            () => self
                .derived(Origin::Sum(a.identity(), b.identity()), a.bounds.add(b.bounds))
                .made_from([a, b], a.depth.min(b.depth) > 0),
        }
    }

    pub(super) fn mul(&mut self, a: Constant, b: Constant) -> Constant {
        match () {
            () if a.is(1.0) || b.is(0.0) => b,
            () if b.is(1.0) || a.is(0.0) => a,
            () if a.is(-1.0) => b.neg(),
            () if b.is(-1.0) => a.neg(),
            () if a.identity() == b.identity() => {
                self.derived(Origin::Product(a.identity(), a.identity()), a.bounds.square()).made_from([a, a], true)
            }
            () => self
                .derived(Origin::Product(a.identity(), b.identity()), a.bounds.mul(b.bounds))
                .made_from([a, b], true),
        }
    }
}
