//! Comparisons of enclosures with native values.

use psi_core::prelude::*;

pub(crate) fn interval(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi)
}

/// Asserts that an enclosure at a point is within round-off of the function's own value.
#[track_caller]
pub(crate) fn assert_near(enclosure: Interval, native: f64) {
    let slack = 1e-11 * native.abs().max(1.0);
    let near = (enclosure.lo() - native).abs() <= slack && (enclosure.hi() - native).abs() <= slack;
    assert!(near, "the function gives {native}, but its enclosure is {enclosure:?}");
}

/// Asserts that the inclusion function computes what the function does, at each point.
macro_rules! agrees {
    ($function:ident: $($x:expr),+) => {
        for x in [$($x),+] {
            crate::assert_near($function::eval::<Interval>(x), $function(x));
        }
    };
}
pub(crate) use agrees;
