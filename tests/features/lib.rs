//! Tests the optional features `serde` and `num-traits`, and runs the code of the page that describes them.

#[cfg(test)]
mod matrices;
#[cfg(test)]
mod serialization;

#[cfg(doctest)]
#[doc = include_str!("../../docs/serialization.md")]
struct Serialization;
