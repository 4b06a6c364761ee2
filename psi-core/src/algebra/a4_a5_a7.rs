//! The paper's algebras as public types: [`A4`], [`A5`] and [`A7`].

use super::a4::A4Lanes;
use super::basis_algebra::BasisElement;
use super::number::Number;
use crate::enclosure::Path;
use crate::interval::{Interval, IntoInterval, convert::from_ends};
use crate::simd::Portable;
use core::fmt;
use core::ops::{Add, Mul};

/// Writes numbers as `(a, b, c)`, each with the formatter's options.
pub(super) fn write_tuple(numbers: &[f64], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (k, number) in numbers.iter().enumerate() {
        f.write_str(if k == 0 { "(" } else { ", " })?;
        fmt::Display::fmt(number, f)?;
    }
    f.write_str(")")
}

macro_rules! algebra {
    ($(#[$doc:meta])* $name:ident($number:ty; $size:literal)) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(pub(crate) Option<$number>);

        impl $name {
            /// The coefficients on the basis, which are non-negative and rounded so as to widen.
            ///
            /// An unbounded value has an infinite one. The empty value has -∞ on e2 and e3, and 0 elsewhere.
            #[must_use]
            pub fn coefficients(self) -> [f64; $size] {
                match self.0 {
                    // Adding zero turns -0 into +0.
                    Some(number) => number.coefficients().map(|coefficient| coefficient.0 + 0.0),
                    None => core::array::from_fn(|k| if matches!(k, 1 | 2) { f64::NEG_INFINITY } else { 0.0 }),
                }
            }

            /// The interval that this stands for: the sum of each basis interval times its coefficient.
            #[must_use]
            pub fn interval(self) -> Interval {
                self.0.map_or(Interval::EMPTY, |number| Interval::from_bounds(number.project()))
            }

            /// The product with e4 = [-1, -1]. It takes the place of negation: `a - b` is `a + b.times_e4()`.
            #[must_use]
            pub fn times_e4(self) -> Self {
                Self(self.0.map(Number::times_e4))
            }

            /// The power e4, which encloses the reciprocals: `a / b` is `a * b.pow_e4()`.
            ///
            /// It is unbounded if the interval holds zero, and empty if it holds nothing else.
            #[must_use]
            pub fn pow_e4(self) -> Self {
                self.powi(-1)
            }

            /// The product of `n` copies, or of `-n` copies of [`pow_e4`](Self::pow_e4).
            #[must_use]
            pub fn powi(self, n: i32) -> Self {
                let mut path = Path::<Portable>::start();
                Self(self.0.map(|number| number.powi(n, &mut path)).filter(|_| !path.undefined))
            }
        }

        /// The embedding. Panics as [`Interval::new`] does.
        impl<T: IntoInterval> From<T> for $name {
            #[track_caller]
            fn from(interval: T) -> Self {
                Self(from_ends(interval.ends()).to_bounds().map(Number::embed))
            }
        }

        /// The projection.
        impl From<$name> for Interval {
            fn from(element: $name) -> Self {
                element.interval()
            }
        }

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0.zip(other.0).map(|(a, b)| a + b))
            }
        }

        impl Mul for $name {
            type Output = Self;
            fn mul(self, other: Self) -> Self {
                Self(self.0.zip(other.0).map(|(a, b)| a * b))
            }
        }

        /// Compares coefficients. Different elements can stand for the same interval.
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.coefficients() == other.coefficients()
            }
        }

        /// The coefficients, as in `(10, 7, 2, 6)`, or `(empty)`.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if self.0.is_some() { write_tuple(&self.coefficients(), f) } else { f.write_str("(empty)") }
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}{self} = {:?}", stringify!($name), self.interval())
            }
        }
    };
}

algebra! {
    /// An enclosure in the algebra with the basis e1 = \[1, 1\], e2 = \[0, 1\], e3 = \[-1, 0\], e4 = \[-1, -1\].
    ///
    /// (α1, α2, α3, α4) stands for the interval \[α1 - α3 - α4, α1 + α2 - α4\]. Unlike that of
    /// intervals, this product distributes over sums, so a polynomial has the value of its terms
    /// multiplied out, with nothing cancelled. That value is never tighter than [`Interval`]'s.
    ///
    /// ```
    /// use psi_core::{A4, Interval};
    ///
    /// let (x, one, two) = (A4::from(3.0..=4.0), A4::from(1.0), A4::from(2.0));
    /// let factored = (x + one.times_e4()).powi(2);
    /// assert_eq!(factored, x * x + (two * x).times_e4() + one);
    /// assert_eq!(factored.coefficients(), [10.0, 7.0, 2.0, 6.0]);
    /// assert_eq!(factored.interval(), Interval::new(2.0, 11.0));
    /// ```
    A4(A4Lanes<Portable>; 4)
}

algebra! {
    /// Like [`A4`], with e5 = \[-1, 1\] added, which tightens products of intervals that hold zero.
    ///
    /// ```
    /// use psi_core::{A5, Interval};
    ///
    /// assert_eq!(A5::from(-2.0..=3.0).coefficients(), [0.0, 1.0, 0.0, 0.0, 2.0]);
    /// assert_eq!((A5::from(-2.0..=3.0) * A5::from(-4.0..=2.0)).interval(), Interval::new(-12.0, 10.0));
    /// ```
    A5(BasisElement<5>; 5)
}

algebra! {
    /// Like [`A5`], with e6 = \[-1, ½\] and e7 = \[-½, 1\] added. Its product is tighter still, but not always exact.
    ///
    /// ```
    /// use psi_core::{A7, Interval};
    ///
    /// assert_eq!((A7::from(-2.0..=3.0) * A7::from(-4.0..=2.0)).interval(), Interval::new(-12.0, 8.0));
    /// assert_eq!((A7::from(-3.0..=4.0) * A7::from(-3.0..=4.0)).interval(), Interval::new(-14.0, 16.0));
    /// ```
    A7(BasisElement<7>; 7)
}
