//! One run of the reference at one point, and what it finds.

use super::{Big, Real, big};
use crate::random::Random;
use psi_core::Interval;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// What literals and steps stand for. An enclosure must hold for both of the first two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// A literal is its decimal, and `PI` is π.
    Decimals,
    /// Each is its nearest float.
    Floats,
    /// As `Floats`, but a step that `f64` would round is off by up to 2⁻⁴⁰ of its value, at random from this
    /// seed. That is thousands of times its round-off, so a result that hardly moves is well conditioned.
    Noisy(u64),
}

/// The floats around the least and the greatest that an output may be.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    least: [f64; 2],
    greatest: [f64; 2],
}

impl From<f64> for Value {
    fn from(x: f64) -> Self {
        Self { least: [x; 2], greatest: [x; 2] }
    }
}

impl Value {
    pub(super) fn near(value: &Big, error: f64) -> Self {
        let around = |x: Big| {
            let near = x.to_f64().value();
            [if x < big(near) { near.next_down() } else { near }, if x > big(near) { near.next_up() } else { near }]
        };
        Self { least: around(value - big(error)), greatest: around(value + big(error)) }
    }

    /// The narrowest interval that is sure to hold it.
    pub fn around(self) -> Interval {
        Interval::new(self.least[0], self.greatest[1])
    }

    /// An enclosure must reach down to this.
    pub fn lo(self) -> f64 {
        self.greatest[0]
    }

    /// An enclosure must reach up to this.
    pub fn hi(self) -> f64 {
        self.least[1]
    }

    pub fn is_outside(self, interval: Interval) -> bool {
        self.lo() < interval.lo() || interval.hi() < self.hi()
    }

    pub fn is_inside(self, interval: Interval) -> bool {
        interval.lo() <= self.least[0] && self.greatest[1] <= interval.hi()
    }
}

/// What the reference knows about a function at a point.
#[derive(Clone, Copy, Debug)]
pub enum Verdict<const P: usize> {
    Undefined,
    Unsure,
    Values([Value; P]),
}

impl<const P: usize> Verdict<P> {
    /// Whether the point is in the set that has this target, if the reference can tell.
    pub fn is_within(self, target: [Interval; P]) -> Option<bool> {
        match self {
            Self::Values(values) if (0..P).all(|j| values[j].is_inside(target[j])) => Some(true),
            Self::Values(values) if (0..P).any(|j| values[j].is_outside(target[j])) => Some(false),
            Self::Undefined => Some(false),
            _ => None,
        }
    }
}

/// A verdict, and what happened on the way to it.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<const P: usize> {
    pub verdict: Verdict<P>,
    pub left_a_domain: bool,
    pub met_nan: bool,
}

pub(super) struct Run {
    pub(super) reading: Reading,
    pub(super) noise: Random,
    /// Each computed value, and whether it is exact.
    pub(super) values: Vec<(Big, bool)>,
    pub(super) left_a_domain: bool,
    pub(super) met_nan: bool,
}

impl Run {
    fn new(reading: Reading) -> Self {
        let noise = Random::for_item(&[if let Reading::Noisy(seed) = reading { seed } else { 0 }]);
        Self { reading, noise, values: Vec::new(), left_a_domain: false, met_nan: false }
    }
}

thread_local! {
    pub(super) static RUN: RefCell<Run> = RefCell::new(Run::new(Reading::Floats));
}

/// Why a run ends early. It unwinds with this, which is not a panic and prints nothing.
pub(super) enum Exit {
    Undefined,
    Unsure,
}

pub fn undefined() -> ! {
    resume_unwind(Box::new(Exit::Undefined))
}

pub(super) fn unsure() -> ! {
    resume_unwind(Box::new(Exit::Unsure))
}

/// Runs `function` from a fresh start, unless it ends early.
pub(super) fn attempt<T>(reading: Reading, function: impl FnOnce() -> T) -> Result<T, Exit> {
    RUN.set(Run::new(reading));
    catch_unwind(AssertUnwindSafe(function))
        .map_err(|payload| *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
}

pub(super) fn verdict_of<const P: usize>(result: Result<[Value; P], Exit>) -> Verdict<P> {
    match result {
        Ok(values) => Verdict::Values(values),
        Err(Exit::Undefined) => Verdict::Undefined,
        Err(Exit::Unsure) => Verdict::Unsure,
    }
}

pub fn evaluate<const P: usize>(reading: Reading, function: impl FnOnce() -> [Real; P]) -> Outcome<P> {
    let verdict = verdict_of(attempt(reading, || function().map(value_of)));
    RUN.with_borrow(|run| Outcome { verdict, left_a_domain: run.left_a_domain, met_nan: run.met_nan })
}

fn value_of(output: Real) -> Value {
    let (value, exact) = output.get();
    Value::near(&value, if exact { 0.0 } else { 2_f64.powi(-90) })
}
