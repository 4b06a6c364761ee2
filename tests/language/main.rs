//! The language that `#[inclusion]` accepts.

// Some functions are written the long way on purpose.
#![allow(clippy::manual_range_contains, clippy::needless_range_loop, clippy::needless_late_init)]

mod branches;
mod callees;
mod calls;
mod cfg;
mod choices;
mod constant;
mod enums;
mod fixed;
mod generics;
mod hygiene;
mod loops;
mod macros;
mod methods;
mod modules;
mod optional;
mod parameters;
mod sampling;
mod sets;
mod shadowing;
mod single;
mod structs;
mod undefined;
mod values;
mod vectors;

use psi_core::prelude::*;

fn interval(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi)
}

/// Asserts that an enclosure at a point is within round-off of the function's own value.
#[track_caller]
fn assert_near(enclosure: Interval, native: f64) {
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
use agrees;
