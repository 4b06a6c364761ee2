//! Casts of integers to reals, and arithmetic on lengths.

/// Encloses both `x` and the integer that was rounded to it. Below 2⁵³ they are the same.
#[inline(always)]
pub const fn rounded(x: f64) -> (f64, f64) {
    if x.abs() < (1_u64 << 53) as f64 { (x, x) } else { (x.next_down(), x.next_up()) }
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
