//! Recording: from a set and a search box to a tape.
//!
//! The body of a function is generic over a [`Number`](crate::algebra::Number), which has no room for a pointer to a
//! tape. So the [`Builder`] lives in a thread-local for as long as the recording lasts.

mod builder;
mod constant;
mod finish;
mod flags;
mod form;
mod number;
mod squares;

use super::formula::{Logic, Within};
use super::{Constraint, Flag, Formula, Oracle, Tape};
use crate::algebra::Number;
use crate::enclosure::{Bounds, Path, Truth};
use crate::error::{Error, ErrorKind};
use crate::function::Function;
use crate::interval::Interval;
use crate::simd::Portable;
use builder::Builder;
use constant::Constant;
use core::cell::RefCell;
use flags::{RecordedFlag, Recording};
use number::Recorded;
use std::vec::Vec;

std::thread_local! {
    static BUILDER: RefCell<Option<Builder>> = const { RefCell::new(None) };
}

fn with_builder<R>(step: impl FnOnce(&mut Builder) -> R) -> R {
    BUILDER.with_borrow_mut(|builder| step(builder.as_mut().expect("recorded numbers exist only during a recording")))
}

/// Puts back the builder that was there before, also if the user's function panics.
struct Outer(Option<Builder>);

impl Drop for Outer {
    fn drop(&mut self) {
        BUILDER.set(self.0.take());
    }
}

/// What a set records its functions with. It cannot be named outside this crate.
pub struct Recorder<'a> {
    sides: Vec<Recorded>,
    oracles: RefCell<Vec<Oracle<'a>>>,
}

impl<'a> Recorder<'a> {
    /// One side of the search box.
    pub(crate) fn search_side(&self, side: usize) -> Interval {
        Interval::from_bounds(self.sides[side].enclosure())
    }

    /// Records the points that `function` maps into `target`, whose `strict` sides leave out their upper end.
    pub(crate) fn within<const N: usize, const P: usize>(
        &self,
        function: &impl Function<N, P>,
        target: &[(f64, f64); P],
        strict: &[bool; P],
    ) -> Formula {
        let mut path = Path::<Recording>::start();
        let outputs = function.call(core::array::from_fn(|side| self.sides[side]), &mut path);
        constrain(&outputs, &path, target, strict)
    }

    /// Records that `sign` times `function` equals the side that follows its `N` unknowns.
    pub(crate) fn graph<const N: usize>(&self, function: &impl Function<N, 1>, sign: f64) -> Formula {
        let mut path = Path::<Recording>::start();
        let [value] = function.call(core::array::from_fn(|side| self.sides[side]), &mut path);
        let gap = value * Recorded::constant(sign, sign) + self.sides[N].times_e4();
        constrain(&[gap], &path, &[(0.0, 0.0)], &[false])
    }

    /// Records the set that an oracle judges, as the domain of a function with no outputs.
    pub(crate) fn oracle(&self, oracle: Oracle<'a>) -> Formula {
        let (mut oracles, mut path) = (self.oracles.borrow_mut(), Path::<Recording>::start());
        let answers = [Flag::Inside(oracles.len()), Flag::Outside(oracles.len())];
        let [inside, outside] = with_builder(|builder| answers.map(|flag| RecordedFlag::new(flag, builder)));
        path.require(Truth { may_hold: !outside, may_fail: !inside });
        oracles.push(oracle);
        constrain(&[], &path, &[], &[])
    }
}

fn constrain(outputs: &[Recorded], path: &Path<Recording>, target: &[(f64, f64)], strict: &[bool]) -> Formula {
    with_builder(|builder| {
        let start = builder.constraints.len();
        let [maybe_undefined, undefined, jump] =
            [path.maybe_undefined, path.undefined, path.jump].map(|flag| flag.node(builder));
        for ((output, &(lo, hi)), &is_strict) in outputs.iter().zip(target).zip(strict) {
            let (node, rough) = (output.node(builder), [maybe_undefined, jump]);
            let (target, rewritten) = (Bounds::<f64>::splat(lo, hi), builder.complete_squares(node));
            builder.constraints.push(Constraint { node, target, is_strict, rewritten, rough, cone: Vec::new() });
        }
        Formula(Logic::Within(Within {
            constraints: start..builder.constraints.len(),
            maybe_undefined,
            undefined,
            jump,
        }))
    })
}

/// Records a function alone, with one constraint for each output. Gives `None` if it is too long or has no unknowns.
pub(crate) fn record_function<const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    search: &[Interval; N],
) -> Option<Tape<'static>> {
    let anywhere = [(f64::NEG_INFINITY, f64::INFINITY); P];
    (N > 0).then(|| record(search, &|recorder| recorder.within(function, &anywhere, &[false; P])).ok())?
}

/// Records what `set` writes, for boxes within `search`.
///
/// # Errors
/// If the tape would be too long.
pub(crate) fn record<'a>(search: &[Interval], set: &dyn Fn(&Recorder<'a>) -> Formula) -> Result<Tape<'a>, Error> {
    let mut free: Vec<usize> = (0..search.len()).filter(|&side| search[side].lo() < search[side].hi()).collect();
    if free.is_empty() {
        // A box needs a side, even if it is a point.
        free.push(0);
    }
    // A long recurrence among constants costs nothing if it is folded, however wide that leaves it.
    for follows_constants in [true, false] {
        let mut builder = Builder::new(free.len(), follows_constants);
        let mut sides: Vec<Recorded> =
            search.iter().map(|side| Recorded::Constant(Constant::float(side.lo()))).collect();
        for (unknown, &side) in free.iter().enumerate() {
            let enclosure = Bounds::<Portable>::splat(search[side].lo(), search[side].hi());
            sides[side] = Recorded::of_node(unknown, enclosure, &mut builder);
        }
        let _outer = Outer(BUILDER.replace(Some(builder)));
        let recorder = Recorder { sides, oracles: RefCell::default() };
        let formula = set(&recorder);
        let may_be_shorter = with_builder(|builder| builder.has_worn_constant);
        match BUILDER.take().and_then(|builder| builder.finish(formula, free.clone())) {
            Some(tape) => return Ok(Tape { oracles: recorder.oracles.into_inner(), search: search.to_vec(), ..tape }),
            None if may_be_shorter => {}
            None => break,
        }
    }
    Err(Error::other(
        ErrorKind::Unsupported,
        "the set is too long to record: with loops unrolled it may have 500,000 operations, and its outputs may \
         depend on 16 million between them",
    ))
}
