//! Inclusion functions for another crate to call, under strict lints and with `psi-core` renamed.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations, unreachable_pub, unused, unused_qualifications, unused_results)]
#![deny(clippy::all, clippy::pedantic, trivial_numeric_casts, rust_2018_idioms, nonstandard_style)]

use sets::inclusion;

const WEIGHTS: [f64; 2] = [0.1, 0.7];

/// Zero up to the knee.
#[inclusion(const, crate = sets)]
#[must_use]
pub fn ramp(x: f64, #[param] knee: f64) -> f64 {
    if x < knee { 0.0 } else { x - knee }
}

/// Uses most of the language.
#[inclusion(const, crate = sets)]
#[must_use]
pub fn everything([a, b]: [f64; 2], _: f64, #[param] data: &[(f64, u8)], #[param] on: bool) -> (f64, [f64; 2]) {
    let mut total = 0.0;
    for (&(t, n), weight) in data.iter().zip(WEIGHTS) {
        if on && a * t > b {
            break;
        }
        total += match n {
            0 => weight,
            _ => ramp(a, t) / f64::from(n),
        };
    }
    (total, WEIGHTS.map(|weight| weight * b))
}

/// Types with private fields, and their methods.
#[inclusion(const, crate = sets)]
pub mod plane {
    /// A vector.
    #[derive(Clone, Copy, Debug)]
    pub struct Vector {
        x: Coordinate,
        y: Coordinate,
    }

    #[derive(Clone, Copy, Debug)]
    struct Coordinate(f64);

    /// A half of the plane.
    #[derive(Clone, Copy, Debug)]
    pub enum Side {
        /// x is negative.
        Left,
        /// It is not.
        Right,
    }

    impl Vector {
        /// From its coordinates.
        #[must_use]
        pub fn new(x: f64, y: f64) -> Self {
            Self { x: Coordinate(x), y: Coordinate(y) }
        }

        /// The sum of the sizes of its coordinates.
        #[must_use]
        pub fn length(&self) -> f64 {
            self.x.0.abs() + self.y.0.abs()
        }

        /// Where it points.
        #[must_use]
        pub fn side(self) -> Side {
            if self.x.0 < 0.0 { Side::Left } else { Side::Right }
        }
    }

    impl core::ops::Mul<f64> for Vector {
        type Output = Self;

        fn mul(self, factor: f64) -> Self {
            Self::new(self.x.0 * factor, self.y.0 * factor)
        }
    }
}
