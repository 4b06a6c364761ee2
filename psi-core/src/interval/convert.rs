//! The ways to write an interval or a box.

use super::Interval;
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

mod sealed {
    /// Ends as the user wrote them, so that a bad pair can be reported rather than panic.
    pub trait Ends {
        /// Whether the upper end is left out.
        fn excludes_end(&self) -> bool {
            false
        }

        /// The lower and the upper end.
        fn ends(self) -> (f64, f64);
    }

    /// The same for a box.
    pub trait Sides<const N: usize> {
        /// The sides whose upper end is left out.
        fn strict_sides(&self) -> [bool; N];

        /// The ends of each side.
        fn sides(self) -> [(f64, f64); N];
    }
}
pub use sealed::{Ends, Sides};

/// An interval argument: an [`Interval`], an `f64`, `a..=b`, `a..`, `..=b` or `..`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an interval",
    note = "write an `Interval`, an `f64`, `a..=b`, `a..`, `..=b` or `..`, with `f64` ends such as `1.0`"
)]
pub trait IntoInterval: Ends {}

/// A box with `N` sides: an array or tuple of [intervals](IntoInterval), or a bare one if `N` is 1.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a box of dimension {N}",
    note = "a box is an array or tuple with one interval for each side, such as `[0.0..=1.0, 2.0..=3.0]`"
)]
pub trait IntoBox<const N: usize>: IntoTarget<N> {}

/// A target for `N` outputs: any [box](IntoBox), whose sides may also be `a..b` or `..b`. These leave `b` out.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a target of dimension {N}",
    note = "a target is an array or tuple with one range for each output, such as `[0.0..=1.0, 2.0..=3.0]`"
)]
pub trait IntoTarget<const N: usize>: Sides<N> {}

macro_rules! ranges {
    ($($type:ty: $x:pat => $ends:expr, $strict:literal;)*) => {$(
        impl Ends for $type {
            #[inline]
            fn excludes_end(&self) -> bool {
                $strict
            }

            #[inline]
            fn ends(self) -> (f64, f64) {
                let $x = self;
                $ends
            }
        }

        impl Sides<1> for $type {
            #[inline]
            fn strict_sides(&self) -> [bool; 1] {
                [$strict]
            }

            #[inline]
            fn sides(self) -> [(f64, f64); 1] {
                [self.ends()]
            }
        }

        #[diagnostic::do_not_recommend]
        impl IntoTarget<1> for $type {}
    )*};
}

macro_rules! intervals {
    ($($type:ty: $x:pat => $ends:expr;)*) => {$(
        ranges!($type: $x => $ends, false;);

        #[diagnostic::do_not_recommend]
        impl IntoInterval for $type {}
        #[diagnostic::do_not_recommend]
        impl IntoBox<1> for $type {}
    )*};
}

intervals! {
    Interval: x => (x.lo(), x.hi());
    f64: x => (x, x);
    RangeInclusive<f64>: x => x.into_inner();
    RangeFrom<f64>: x => (x.start, f64::INFINITY);
    RangeToInclusive<f64>: x => (f64::NEG_INFINITY, x.end);
    RangeFull: _ => (f64::NEG_INFINITY, f64::INFINITY);
}

ranges! {
    Range<f64>: x => (x.start, x.end), true;
    RangeTo<f64>: x => (f64::NEG_INFINITY, x.end), true;
}

impl<T: Ends, const N: usize> Sides<N> for [T; N] {
    #[inline]
    fn strict_sides(&self) -> [bool; N] {
        self.each_ref().map(T::excludes_end)
    }

    #[inline]
    fn sides(self) -> [(f64, f64); N] {
        self.map(T::ends)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Ends, const N: usize> IntoTarget<N> for [T; N] {}
#[diagnostic::do_not_recommend]
impl<T: IntoInterval, const N: usize> IntoBox<N> for [T; N] {}

macro_rules! tuples {
    ($($n:literal: $($T:ident)+;)*) => {$(
        impl<$($T: Ends),+> Sides<$n> for ($($T,)+) {
            #[inline]
            #[allow(non_snake_case)]
            fn strict_sides(&self) -> [bool; $n] {
                let ($($T,)+) = self;
                [$($T.excludes_end()),+]
            }

            #[inline]
            #[allow(non_snake_case)]
            fn sides(self) -> [(f64, f64); $n] {
                let ($($T,)+) = self;
                [$($T.ends()),+]
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($T: Ends),+> IntoTarget<$n> for ($($T,)+) {}
        #[diagnostic::do_not_recommend]
        impl<$($T: IntoInterval),+> IntoBox<$n> for ($($T,)+) {}
    )*};
}

tuples! {
    1: A; 2: A B; 3: A B C; 4: A B C D; 5: A B C D E; 6: A B C D E F; 7: A B C D E F G; 8: A B C D E F G H;
    9: A B C D E F G H I; 10: A B C D E F G H I J; 11: A B C D E F G H I J K; 12: A B C D E F G H I J K L;
}

/// The interval with these ends, where those of [`Interval::EMPTY`] are accepted too.
///
/// # Panics
/// As [`Interval::new`] does.
#[track_caller]
pub(crate) fn from_ends((lo, hi): (f64, f64)) -> Interval {
    if (lo, hi) == Interval::EMPTY.ends() { Interval::EMPTY } else { Interval::new(lo, hi) }
}
