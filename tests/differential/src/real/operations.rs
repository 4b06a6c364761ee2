//! The operators and methods of `Real`, and how poison and NaN pass through them.

use super::run::{undefined, unsure};
use super::{BITS, Big, Real, big, poison};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

const ZERO: Real = Real::Float(0.0);
const HALF: Real = Real::Float(0.5);
const ONE: Real = Real::Float(1.0);
const TWO: Real = Real::Float(2.0);

/// Runs a step's `rule` if its operands are numbers.
pub(super) fn step<const K: usize>(name: &str, operands: [Real; K], rule: fn([Real; K]) -> Real) -> Real {
    let is_nan = |x: &Real| matches!(x, Real::Nan);
    if operands.iter().any(|x| matches!(x, Real::Poison)) {
        return Real::Poison;
    } else if !operands.iter().any(is_nan) {
        return rule(operands);
    }
    match name {
        "min" | "max" => operands.into_iter().find(|x| !is_nan(x)).unwrap_or(Real::Nan),
        // In Rust these may give a number for a NaN, which says nothing about the reals.
        "powf" | "copysign" => unsure(),
        // Whether NaN / 0 is a NaN or has left a domain is not specified.
        _ if K > 1 && matches!(rule(operands.map(|x| if is_nan(&x) { TWO } else { x })), Real::Poison) => unsure(),
        _ => Real::Nan,
    }
}

macro_rules! methods {
    ($($group:ident { $($name:ident($x:ident $(, $y:ident)?) = $body:expr;)* })*) => {
        impl Real {$($(
            pub fn $name(self $(, $y: Self)?) -> Self {
                step(stringify!($name), [self $(, $y)?], |[$x $(, $y)?]| $body)
            }
        )*)*}
    };
}

include!("methods.rs");

impl Real {
    /// Beyond this, the exponential is too large or too small to keep anyway.
    fn moderate(self) -> bool {
        self.get().0.to_f64().value().abs() <= 40.0 || unsure()
    }

    fn odd(self, function: impl Fn(Self) -> Self) -> Self {
        if self < ZERO { -function(-self) } else { function(self) }
    }

    /// The exponent must not be zero, which would drop poison.
    pub fn powi(self, n: i32) -> Self {
        let power = (1..n.abs()).fold(self, |power, _| power * self);
        if n < 0 { power.recip() } else { power }
    }

    pub fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// Rust's asserts that its bounds are in order, and keeps a NaN.
    pub fn clamp(self, min: Self, max: Self) -> Self {
        match (self, min <= max) {
            (_, false) => undefined(),
            (Self::Nan, _) => self,
            _ => self.max(min).min(max),
        }
    }
}

fn floor(x: Real) -> Real {
    let floor = Real::new(x.get().0.floor(), true);
    // These comparisons find out whether it is too close to call.
    let _ = (floor <= x, x < floor + ONE);
    floor
}

fn power(x: Real, y: Real) -> Real {
    match x.partial_cmp(&ZERO) {
        Some(Ordering::Greater) => (y * x.ln()).exp(),
        Some(Ordering::Less) if y == y.floor() => (-x).powf(y) * if y % TWO == ZERO { ONE } else { -ONE },
        Some(Ordering::Equal) if y > ZERO => ZERO,
        Some(Ordering::Equal) if y == ZERO => ONE,
        _ => poison(),
    }
}

impl Neg for Real {
    type Output = Self;
    fn neg(self) -> Self {
        ZERO - self
    }
}

macro_rules! operators {
    ($($Op:ident::$op:ident($x:ident, $y:ident) = $body:expr $(, $Assign:ident::$assign:ident)?;)*) => {$(
        impl $Op for Real {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                step(stringify!($op), [self, other], |[$x, $y]| $body)
            }
        }

        $(impl $Assign for Real {
            fn $assign(&mut self, other: Self) {
                *self = self.$op(other);
            }
        })?
    )*};
}

operators! {
    Add::add(x, y) = x.zip(y, true, true, |x, y| x + y), AddAssign::add_assign;
    Sub::sub(x, y) = x.zip(y, true, true, |x, y| x - y), SubAssign::sub_assign;
    Mul::mul(x, y) = x.zip(y, true, true, |x, y| x * y), MulAssign::mul_assign;
    Div::div(x, y) = x.zip(y, y != ZERO, true, |x, y| x / y);
    Rem::rem(x, y) = x - (x / y).trunc() * y;
}

impl std::iter::Sum for Real {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(ZERO, Add::add)
    }
}

impl<'a> std::iter::Sum<&'a Real> for Real {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.copied().sum()
    }
}

impl std::iter::Product for Real {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(ONE, Mul::mul)
    }
}
