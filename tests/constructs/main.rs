//! The language beyond functions of `f64`s: the user's own types, generics, tables and modules.

// Some functions are written the long way on purpose.
#![allow(clippy::manual_range_contains, clippy::needless_range_loop, clippy::needless_late_init)]

#[path = "../language/assertions.rs"]
mod assertions;
mod callees;
mod cfg;
mod choices;
mod enums;
mod generics;
mod macros;
mod methods;
mod modules;
mod optional;
mod sampling;
mod single;
mod structs;
mod vectors;

use assertions::{agrees, assert_near, interval};
