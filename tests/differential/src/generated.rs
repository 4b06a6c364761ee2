//! The two copies of the generated functions, and the names that they use.

#![allow(unused, clippy::all)]

pub mod enclosed {
    use psi_core::prelude::*;
    use psi_core::*;
    use std::f64::consts::PI;

    pub const GAIN: f64 = 0.3;
    pub const TABLE: [(f64, u8); 2] = [(0.6, 1), (-1.25, 2)];
    include!(concat!(env!("OUT_DIR"), "/enclosed.rs"));
}

pub mod reference {
    use super::enclosed;
    use crate::real::{Real, casts::ToReal, free_functions::*, never_used, partial::*, undefined};

    const PI: Real = Real::Pi;
    const GAIN: Real = Real::Float(enclosed::GAIN);
    const TABLE: [(Real, u8); 2] = [(Real::Float(enclosed::TABLE[0].0), 1), (Real::Float(enclosed::TABLE[1].0), 2)];

    include!(concat!(env!("OUT_DIR"), "/reference.rs"));
}
