//! A stack machine under `#[inclusion]`, so that a formula can come from a file. Recording unrolls it, and the tape is
//! the one that the formula would give if it were written in Rust with its numbers as parameters.

use psi_core::prelude::*;

/// Every system is padded to this many sides. The others are flat, and so are not unknowns.
pub const SIDES: usize = 128;
/// The most values that a formula may leave on the stack.
pub const DEPTH: usize = 16;

/// What to do, the number of an unknown or an exponent, and a constant.
pub type Instruction = (u8, i32, f64);

pub const UNKNOWN: u8 = 0;
pub const CONSTANT: u8 = 1;
pub const ADD: u8 = 2;
pub const SUBTRACT: u8 = 3;
pub const MULTIPLY: u8 = 4;
pub const DIVIDE: u8 = 5;
pub const NEGATE: u8 = 6;
pub const POWER: u8 = 7;
pub const EXP: u8 = 8;
pub const LN: u8 = 9;
pub const SQRT: u8 = 10;
pub const SIN: u8 = 11;
pub const COS: u8 = 12;

#[inclusion]
pub fn formula(x: [f64; SIDES], #[param] program: &[(u8, i32, f64)]) -> f64 {
    let mut stack = [0.0; DEPTH];
    let mut size: usize = 0;
    for &(code, whole, constant) in program {
        if code <= CONSTANT {
            stack[size] = if code == UNKNOWN { x[whole as usize] } else { constant };
            size += 1;
        } else if code <= DIVIDE {
            size -= 1;
            let (a, b) = (stack[size - 1], stack[size]);
            stack[size - 1] = if code == ADD {
                a + b
            } else if code == SUBTRACT {
                a - b
            } else if code == MULTIPLY {
                a * b
            } else {
                a / b
            };
        } else {
            let a = stack[size - 1];
            stack[size - 1] = if code == NEGATE {
                -a
            } else if code == POWER {
                a.powi(whole)
            } else if code == EXP {
                a.exp()
            } else if code == LN {
                a.ln()
            } else if code == SQRT {
                a.sqrt()
            } else if code == SIN {
                a.sin()
            } else {
                a.cos()
            };
        }
    }
    stack[0]
}
