//! The language beyond functions of `f64`s: the user's own types, generics, tables and modules.

// Some functions are written the long way on purpose.
#![allow(clippy::manual_range_contains, clippy::needless_range_loop, clippy::needless_late_init)]
#![allow(clippy::obfuscated_if_else, clippy::single_element_loop, clippy::unnecessary_lazy_evaluations)]

mod accessors;
#[path = "../language/assertions.rs"]
mod assertions;
mod bounds;
mod callees;
mod cfg;
mod choices;
mod comparisons;
mod enums;
mod generics;
mod indexing;
mod local_items;
mod macros;
mod methods;
mod modules;
mod optional;
mod recursion;
mod sampling;
mod sequences;
mod single;
mod slices;
mod structs;
mod tables;
mod text;
mod vectors;

use assertions::{agrees, assert_near, interval};
