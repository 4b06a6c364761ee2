//! What a value may be at the points of a box: a number, NaN, or the result of an undefined step.

use super::{Path, Region, Truth};
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// The kinds that a value may have, over the points that compute it. At least one flag is set in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Kinds<V: Lane> {
    /// It may be a number. Its enclosure speaks only of the points where it is.
    pub(crate) number: V::Mask,
    /// It may be a NaN constant, or be computed from one.
    pub(crate) nan: V::Mask,
    /// It may be computed from a step that left its domain.
    pub(crate) undefined: V::Mask,
}

#[kernel]
impl<V: Lanes> Kinds<V> {
    /// The same kinds in every lane.
    pub(crate) fn splat(number: bool, nan: bool, undefined: bool) -> Self {
        Self { number: V::mask(number), nan: V::mask(nan), undefined: V::mask(undefined) }
    }

    /// Whether it may be NaN in any lane.
    pub(crate) fn any_nan(self) -> bool {
        V::any(self.nan)
    }

    /// Those of arithmetic on both values, where an undefined operand prevails over NaN, and NaN over a number.
    pub(crate) fn combine(self, other: Self) -> Self {
        Self {
            number: self.number & other.number,
            nan: (self.nan & (other.number | other.nan)) | (other.nan & self.number),
            undefined: self.undefined | other.undefined,
        }
    }

    /// Those of `min` or `max` of both values, which is NaN only where both are.
    pub(crate) fn combine_skipping_nan(self, other: Self) -> Self {
        Self {
            number: (self.number & (other.number | other.nan)) | (other.number & self.nan),
            nan: self.nan & other.nan,
            undefined: self.undefined | other.undefined,
        }
    }

    /// Those of the value once each NaN is replaced by a number.
    pub(crate) fn nan_replaced(self) -> Self {
        Self { number: self.number | self.nan, nan: V::NO, ..self }
    }

    /// `a` as reached through `from_a`, or `b` as reached through `from_b`.
    pub(crate) fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        let (use_a, use_b) = (from_a.some, from_b.some | !from_a.some);
        Self {
            number: (a.number & use_a) | (b.number & use_b),
            nan: (a.nan & use_a) | (b.nan & use_b),
            undefined: (a.undefined & use_a) | (b.undefined & use_b),
        }
    }

    /// A path of its own for one step on operands of these kinds, which runs where they are numbers.
    pub(crate) fn before_step(self, path: &Path<V>) -> Path<V> {
        Path { region: Region { some: self.number, every: self.number }, ..Path::<V>::in_case(path.case) }
    }

    /// Those of the result of that step. Its domain goes with the result, and its jumps go to `path`.
    pub(crate) fn after_step(self, step: &Path<V>, path: &mut Path<V>) -> Self {
        path.may_jump(step.jump);
        path.case = step.case;
        Self { number: self.number & !step.undefined, nan: self.nan, undefined: self.undefined | step.maybe_undefined }
    }

    /// The outcome of `<`, `<=` or `==` on operands of these combined kinds, given that on their enclosures.
    /// It fails on NaN. Where the operands are surely undefined the outcome means nothing, but there is one.
    pub(crate) fn compared(self, numbers: Truth<V>) -> Truth<V> {
        Truth { may_hold: numbers.may_hold & (self.number | !self.nan), may_fail: numbers.may_fail | self.nan }
    }

    /// Whether no undefined step went into the value.
    pub(crate) fn is_defined(self) -> Truth<V> {
        Truth { may_hold: self.number | self.nan, may_fail: self.undefined }
    }

    /// Whether the value is a number.
    pub(crate) fn is_number(self) -> Truth<V> {
        Truth { may_hold: self.number, may_fail: self.nan | self.undefined }
    }
}
