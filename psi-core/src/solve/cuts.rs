//! How large a side is, and where it is cut.

use super::boxes::Side;
use crate::bisect::Stop;
use crate::function::split::cut_point;
use std::vec::Vec;

/// A side is cut a little below its middle, as roots tend to lie at round numbers, and one on a cut is found twice.
const CUT_AT: f64 = 0.47;
/// A side that is this many times as wide as its least magnitude, and as 1, is cut on a logarithmic scale.
const VAST: f64 = 1e10;
/// No side is cut below this size. Only near zero do floats go so far.
pub(super) const LEAST_SIZE: f64 = 1e-40;
/// An unbounded side is not cut beyond this.
pub(super) const HORIZON: f64 = 1e30;

pub(super) struct Cuts {
    /// The sides of the search box that are unknowns, and the user's resolution for each.
    pub(super) search: Vec<Side>,
    pub(super) resolution: Vec<f64>,
    /// The answer is a cover, whose boxes should all be about as large.
    pub(super) is_even: bool,
}

pub(super) fn width(side: Side) -> f64 {
    side.hi + side.neg_lo
}

/// The share of its width that a side has kept.
pub(super) fn kept(before: Side, after: Side) -> f64 {
    if width(after) < width(before) { width(after) / width(before) } else { 1.0 }
}

impl Cuts {
    /// A side's score counts for less as the side gets small, so that no wide side is starved.
    pub(super) fn weighted(&self, unknown: usize, side: Side, score: f64) -> f64 {
        (score + 1e-6) * self.size(unknown, side).min(1.0).sqrt().sqrt()
    }

    /// The width of a side as a share of the search box. Roots are sought in boxes that are far too large, so there
    /// it is a share of the side's own magnitude, if that is less and not below 1.
    pub(super) fn size(&self, unknown: usize, side: Side) -> f64 {
        let whole = width(self.search[unknown]);
        let scale = if self.is_even && whole.is_finite() { whole } else { whole.min(side.mag().max(1.0)) };
        if width(side).is_finite() { width(side) / scale.max(f64::MIN_POSITIVE) } else { 2.0 }
    }

    /// Whether a side may be cut, or why not.
    pub(super) fn check(&self, unknown: usize, side: Side) -> Result<(), Stop> {
        if width(side) < self.resolution[unknown] {
            Err(Stop::Resolution)
        } else if side.mag().is_infinite() {
            if side.mig() < HORIZON { Ok(()) } else { Err(Stop::Unbounded) }
        } else if width(side) <= (8.0 * f64::EPSILON * side.mag()).max(1e-280) || self.size(unknown, side) < LEAST_SIZE
        {
            Err(Stop::Precision)
        } else {
            Ok(())
        }
    }

    /// A point strictly inside a side, if it may be cut.
    pub(super) fn point(&self, unknown: usize, side: Side) -> Option<f64> {
        self.check(unknown, side).ok()?;
        let (lo, hi) = (side.lo(), side.hi);
        let between = |lo: f64, hi: f64| (1.0 - CUT_AT) * lo + CUT_AT * hi;
        let point = if side.mag().is_infinite() {
            cut_point(side)?
        } else if !self.is_even && width(side) > VAST * side.mig().max(1.0) {
            fpmath::sinh(between(fpmath::asinh(lo), fpmath::asinh(hi)))
        } else {
            between(lo, hi)
        };
        if lo < point && point < hi { Some(point) } else { cut_point(side) }
    }
}
