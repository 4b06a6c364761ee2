//! The two ends of a range as the user wrote them, which may not make an interval.

/// Whether these ends make a non-empty interval of reals.
#[inline]
pub const fn is_valid((lo, hi): (f64, f64)) -> bool {
    lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY
}

/// The greatest float in a range that ends at `hi`, or ∞ if it has no end.
///
/// A float is below `hi` exactly if it is at most the float before `hi`. So wherever the ends of an
/// enclosure are compared with a strict target, the closed one that ends here gives the same answers.
#[inline]
pub(crate) const fn last_included(hi: f64, strict: bool) -> f64 {
    if strict && hi < f64::INFINITY { hi.next_down() } else { hi }
}

/// What stands between the ends of a range.
pub(crate) const fn range_operator(strict: bool) -> &'static str {
    if strict { ".." } else { "..=" }
}

/// Why a range with these ends is not valid.
pub(crate) const fn fault(lo: f64, hi: f64) -> &'static str {
    if lo.is_nan() || hi.is_nan() {
        "an end is NaN"
    } else if lo.is_infinite() && hi.is_infinite() {
        "it holds no real number"
    } else if lo <= hi {
        "it holds no float, as its upper end is left out"
    } else {
        "the lower end is above the upper end"
    }
}
