//! Plain values: assertions of the types that the macro has inferred, indices and arrays.

use super::Table;
use crate::algebra::{ConstNumber, Number};
use crate::enclosure::Path;
use crate::simd::Lanes;

/// A primitive integer type.
#[diagnostic::on_unimplemented(
    message = "`#[inclusion]` takes this for an integer, but it is `{Self}`",
    label = "its type is inferred from its use",
    note = "if it is an `f64`, say so with `let name: f64 = ..`; a function that gives one needs `#[inclusion]`"
)]
pub trait Integer: Copy {}

/// `f64`.
#[diagnostic::on_unimplemented(
    message = "`#[inclusion]` takes this for an `f64`, but it is `{Self}`",
    label = "its type is inferred from its use",
    note = "`f32` cannot be enclosed, so write `f64`; state any other type with `let name: Type = ..`"
)]
pub trait Real: Copy {}

/// What `as f64` may be applied to.
#[diagnostic::on_unimplemented(
    message = "a cast from `{Self}` to `f64` cannot be enclosed",
    label = "neither an `f64` nor an integer",
    note = "declare it as an `f64`"
)]
pub trait Castable {
    /// Whether it is an integer.
    const INTEGER: bool = true;
}

#[diagnostic::do_not_recommend]
impl Real for f64 {}

#[diagnostic::do_not_recommend]
impl Castable for f64 {
    const INTEGER: bool = false;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $type {}
        #[diagnostic::do_not_recommend]
        impl Castable for $type {}
        impl Table for $type {}
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// A name can be bound to this, and then gives it, only if no item has that name too.
pub struct VariableNotHidden;

/// Compiles only for an integer, so that no float is computed with by plain code.
#[inline(always)]
pub const fn integer<T: Integer>(x: &T) -> T {
    *x
}

/// Compiles only for an `f64`.
#[inline(always)]
pub const fn real<T: Real>(x: &T) -> T {
    *x
}

/// Whether this is an integer rather than an `f64`.
#[inline(always)]
pub const fn is_integer<T: Castable>(_: &T) -> bool {
    T::INTEGER
}

/// Encloses both `x` and the integer that was rounded to it. Below 2⁵³ they are the same.
#[inline(always)]
pub const fn rounded(x: f64) -> (f64, f64) {
    if x.abs() < (1_u64 << 53) as f64 { (x, x) } else { (x.next_down(), x.next_up()) }
}

/// The least and the greatest that a cast may find `x` to be, over the lanes that run the current step.
#[inline(always)]
pub fn ends<A: Number>(x: A, path: &mut Path<A::Lanes>) -> (f64, f64) {
    x.require_defined(path);
    let (x, reached) = (x.nan_to_zero().project(), A::Lanes::bits(path.region.some));
    let (lo, hi) = (A::Lanes::to_array(x.lo()), A::Lanes::to_array(x.hi));
    let lanes = (0..A::Lanes::WIDTH).filter(|lane| reached >> lane & 1 == 1);
    lanes.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), lane| (least.min(lo[lane]), most.max(hi[lane])))
}

/// Like [`ends`], for const evaluation.
#[inline]
pub const fn const_ends<const D: usize>(x: ConstNumber<D>, path: &mut Path<f64>) -> (f64, f64) {
    x.require_defined(path);
    let x = x.nan_to_zero().value.value;
    (x.lo(), x.hi)
}

/// `x`, with the type of the first argument.
#[inline(always)]
pub const fn like<T: Copy>(_: T, x: T) -> T {
    x
}

/// The number of integers in a range, up to `usize::MAX`. Its ends may have wrapped on the way here.
#[inline(always)]
pub const fn count(ordered: bool, start: u128, end: u128, closed: bool) -> usize {
    let count = if ordered { end.wrapping_sub(start).saturating_add(closed as u128) } else { 0 };
    if count < usize::MAX as u128 { count as usize } else { usize::MAX }
}

/// The smaller of two lengths.
#[inline(always)]
pub const fn least(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

/// Checks the limits of an integer's `clamp`.
///
/// # Panics
/// Where `clamp` does.
#[inline(always)]
#[track_caller]
pub const fn ordered(min_is_at_most_max: bool) {
    assert!(min_is_at_most_max, "min > max");
}

/// The length of `slice[start..end]`.
///
/// # Panics
/// Where slicing does.
#[inline(always)]
#[track_caller]
pub const fn slice_len(start: usize, end: usize, len: usize) -> usize {
    assert!(start <= end && end <= len, "slice range out of bounds");
    end - start
}

/// The `len` elements from `start` on.
#[inline(always)]
pub const fn slice<T>(all: &[T], start: usize, len: usize) -> &[T] {
    all.split_at(start).1.split_at(len).0
}

/// `index`.
///
/// # Panics
/// Unless it is below `len`.
#[inline(always)]
#[track_caller]
pub const fn in_bounds(index: usize, len: usize) -> usize {
    assert!(index < len, "index out of bounds");
    index
}

/// An array of `value`s, as long as the given one.
#[inline(always)]
pub const fn filled<T, U: Copy, const N: usize>(_: &[T; N], value: U) -> [U; N] {
    [value; N]
}

/// The `K` elements from `start` on.
#[inline(always)]
pub const fn part<T: Copy, const K: usize>(all: &[T], start: usize) -> [T; K] {
    *slice(all, start, K).first_chunk().expect("the lengths add up")
}

/// The pieces end to end, which must be `N` elements, and at least one.
#[inline(always)]
pub const fn concat<T: Copy, const N: usize>(pieces: &[&[T]]) -> [T; N] {
    let mut k = 0;
    while pieces[k].is_empty() {
        k += 1;
    }
    let (mut all, mut start) = ([pieces[k][0]; N], 0);
    while k < pieces.len() {
        all.split_at_mut(start).1.split_at_mut(pieces[k].len()).0.copy_from_slice(pieces[k]);
        start += pieces[k].len();
        k += 1;
    }
    all
}
