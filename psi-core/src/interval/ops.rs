//! The operators of [`Interval`]. All but `%` give the tightest result. An empty operand gives an empty one.

use super::Interval;
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use core::ops::Neg;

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
        impl core::ops::$Op for Interval {
            type Output = Self;
            #[inline]
            fn $op(self, other: Self) -> Self {
                Self::apply([self, other], $rule)
            }
        }

        /// Panics if the number is not finite.
        impl core::ops::$Op<f64> for Interval {
            type Output = Self;
            #[track_caller]
            fn $op(self, other: f64) -> Self {
                self.$op(Self::from(other))
            }
        }

        /// Panics if the number is not finite.
        impl core::ops::$Op<Interval> for f64 {
            type Output = Interval;
            #[track_caller]
            fn $op(self, other: Interval) -> Interval {
                Interval::from(self).$op(other)
            }
        }

        impl<T> core::ops::$Assign<T> for Interval
        where
            Self: core::ops::$Op<T, Output = Self>,
        {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = core::ops::$Op::$op(*self, other);
            }
        }
    )*};
}
pub(crate) use operators;

// `%` is an operation, and has its home among the others.
operators! {
    Add::add, AddAssign::add_assign = |[x, y], _| x.add(y);
    Sub::sub, SubAssign::sub_assign = |[x, y], _| x.sub(y);
    Mul::mul, MulAssign::mul_assign = |[x, y], _| x.mul(y);
    Div::div, DivAssign::div_assign = |[x, y], path| x.div(y, path);
}
