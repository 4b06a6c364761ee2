//! The fixed-size types of nalgebra, and the formula for each of their operations, at `f64` and at `f32`.

mod geometry;
mod grid;
mod matrices;
mod types;
