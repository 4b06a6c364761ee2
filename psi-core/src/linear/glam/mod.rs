//! The types of glam, and the formula for each of their operations. Those of `f64` and of `f32` share both.

mod matrices;
mod quaternions;
mod types;
mod vectors;
