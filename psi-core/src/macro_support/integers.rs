//! Casts between integers and reals, and arithmetic on lengths.

use crate::algebra::{ConstNumber, Number};
use crate::enclosure::Path;
use crate::simd::Lanes;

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
