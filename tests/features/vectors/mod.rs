//! The types of glam and nalgebra in inclusion functions.

// The tables spell each operator in every way that has a key of its own.
#![allow(clippy::op_ref)]

#[macro_use]
mod comparison;
mod glam_operations;
mod nalgebra_operations;
mod usage;
