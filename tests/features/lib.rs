//! Tests the optional features `serde`, `num-traits`, `glam` and `nalgebra`, and runs the code of the pages that
//! describe them.

#[cfg(test)]
mod matrices;
#[cfg(test)]
mod serialization;
#[cfg(test)]
mod vectors;

#[cfg(doctest)]
#[doc = include_str!("../../docs/serialization.md")]
struct Serialization;

#[cfg(doctest)]
#[doc = include_str!("../../docs/vectors.md")]
struct Vectors;
