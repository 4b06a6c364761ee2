//! The operators of [`Interval`]. All but `%` give the tightest result. An empty operand gives an empty one.

use super::Interval;
use super::methods::float_remainder;
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

type One = Bounds<Portable>;

impl Interval {
    /// Applies a rule. Points outside its domain are dropped.
    #[inline]
    pub(crate) fn apply<const K: usize>(
        arguments: [Self; K],
        rule: impl FnOnce([One; K], &mut Path<Portable>) -> One,
    ) -> Self {
        if arguments.iter().any(|argument| argument.is_empty()) {
            return Self::EMPTY;
        }
        let mut path = Path::<Portable>::start();
        let result = rule(arguments.map(|x| One::splat(x.lo(), x.hi())), &mut path);
        if path.undefined { Self::EMPTY } else { Self::from_bounds(result) }
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::apply([self], |[x], _| x.neg())
    }
}

macro_rules! operators {
    ($($Op:ident::$op:ident, $Assign:ident::$assign:ident = $rule:expr;)*) => {$(
        impl $Op for Interval {
            type Output = Self;
            #[inline]
            fn $op(self, other: Self) -> Self {
                Self::apply([self, other], $rule)
            }
        }

        /// Panics if the number is not finite.
        impl $Op<f64> for Interval {
            type Output = Self;
            #[track_caller]
            fn $op(self, other: f64) -> Self {
                self.$op(Self::from(other))
            }
        }

        /// Panics if the number is not finite.
        impl $Op<Interval> for f64 {
            type Output = Interval;
            #[track_caller]
            fn $op(self, other: Interval) -> Interval {
                Interval::from(self).$op(other)
            }
        }

        impl<T> $Assign<T> for Interval
        where
            Self: $Op<T, Output = Self>,
        {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = self.$op(other);
            }
        }
    )*};
}

operators! {
    Add::add, AddAssign::add_assign = |[x, y], _| x.add(y);
    Sub::sub, SubAssign::sub_assign = |[x, y], _| x.sub(y);
    Mul::mul, MulAssign::mul_assign = |[x, y], _| x.mul(y);
    Div::div, DivAssign::div_assign = |[x, y], path| x.div(y, path);
    Rem::rem, RemAssign::rem_assign = |[x, y], path| float_remainder(x, y).unwrap_or_else(|| x.rem(y, path));
}
