//! Tests the optional features `serde`, `num-traits`, `glam` and `nalgebra`, and runs the code of the pages that
//! describe them. It also tests the calls to other crates that the attribute knows.

#[cfg(test)]
#[allow(dead_code)]
#[path = "../language/assertions.rs"]
mod assertions;
#[cfg(test)]
mod foreign;
#[cfg(test)]
mod matrices;
#[cfg(test)]
mod serialization;
#[cfg(test)]
mod vectors;

#[cfg(test)]
use assertions::{agrees, assert_near};

#[cfg(doctest)]
#[doc = include_str!("../../docs/serialization.md")]
struct Serialization;

#[cfg(doctest)]
#[doc = include_str!("../../docs/vectors.md")]
struct Vectors;
