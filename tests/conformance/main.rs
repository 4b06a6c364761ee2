//! The public `Interval` against the IEEE 1788 test vectors, exact arithmetic, and known pitfalls.

mod arithmetic;
mod conventions;
mod itf1788;
#[path = "../../psi-core/src/elementary/tests/itl.rs"]
mod itl;
mod parsing;
mod pitfalls;
mod reader;
#[path = "../../psi-core/src/elementary/tests/rows.rs"]
mod rows;
