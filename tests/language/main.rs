//! The language that `#[inclusion]` accepts.

// Some functions are written the long way on purpose.
#![allow(clippy::manual_range_contains, clippy::needless_range_loop, clippy::needless_late_init)]

mod assertions;
mod branches;
mod calls;
mod constant;
mod fixed;
mod hygiene;
mod loops;
mod parameters;
mod sets;
mod shadowing;
mod undefined;
mod values;

use assertions::{agrees, assert_near, interval};
