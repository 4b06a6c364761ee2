//! The operators of [`Interval`]. All but `%` give the tightest result. An empty operand gives an empty one.

use super::Interval;
use crate::enclosure::{Bounds, Path};
use crate::simd::Portable;
use core::iter::{Product, Sum};
use core::ops::{Add, Mul, Neg};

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

impl Neg for &Interval {
    type Output = Interval;
    #[inline]
    fn neg(self) -> Interval {
        -*self
    }
}

/// Implements an operator for pairs of operands of which at least one is a reference, by copying them.
macro_rules! on_references {
    ($Op:ident::$op:ident: $($x:pat, $Left:ty, $y:pat, $Right:ty => $result:expr;)*) => {$(
        impl core::ops::$Op<$Right> for $Left {
            type Output = Interval;
            #[inline]
            #[track_caller]
            fn $op(self, other: $Right) -> Interval {
                let ($x, $y) = (self, other);
                $result
            }
        }
    )*};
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

        $crate::interval::ops::on_references! { $Op::$op:
            &x, &Interval, y, Interval => core::ops::$Op::$op(x, y);
            x, Interval, &y, &Interval => core::ops::$Op::$op(x, y);
            &x, &Interval, &y, &Interval => core::ops::$Op::$op(x, y);
            &x, &Interval, y, f64 => core::ops::$Op::$op(x, y);
            x, f64, &y, &Interval => core::ops::$Op::$op(x, y);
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
pub(crate) use {on_references, operators};

// `%` is an operation, and has its home among the others.
operators! {
    Add::add, AddAssign::add_assign = |[x, y], _| x.add(y);
    Sub::sub, SubAssign::sub_assign = |[x, y], _| x.sub(y);
    Mul::mul, MulAssign::mul_assign = |[x, y], _| x.mul(y);
    Div::div, DivAssign::div_assign = |[x, y], path| x.div(y, path);
}

macro_rules! folds {
    ($($(#[$doc:meta])* $Fold:ident::$fold:ident = $start:expr, $op:expr;)*) => {$(
        $(#[$doc])*
        impl $Fold for Interval {
            fn $fold<I: Iterator<Item = Self>>(intervals: I) -> Self {
                intervals.fold($start, $op)
            }
        }

        $(#[$doc])*
        impl<'a> $Fold<&'a Interval> for Interval {
            fn $fold<I: Iterator<Item = &'a Self>>(intervals: I) -> Self {
                intervals.copied().$fold()
            }
        }
    )*};
}

folds! {
    /// Adds from left to right, and rounds outward at each step. The sum of no intervals is `[0, 0]`.
    Sum::sum = Interval::ZERO, Add::add;
    /// Multiplies from left to right, and rounds outward at each step. The product of no intervals is `[1, 1]`.
    Product::product = Interval::ONE, Mul::mul;
}
