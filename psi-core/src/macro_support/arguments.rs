//! Parameters, and the arguments of calls between inclusion functions.

use super::Lift;
use crate::algebra::{ConstNumber, Jet, Number};
use crate::enclosure::Path;
use crate::interval::convert::Ends;
use core::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

/// An argument, which is either plain data `D` or its counterpart `L` with every `f64` enclosed.
///
/// Data stays where it is, and is enclosed one number at a time, so a table may be of any length.
pub enum Source<'a, D: ?Sized, L: ?Sized> {
    /// Plain data, and whether it is an item, which may hold `f64::consts`.
    Data(&'a D, bool),
    /// What the caller computed.
    Lifted(&'a L),
}

impl<D: ?Sized, L: ?Sized> Clone for Source<'_, D, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: ?Sized, L: ?Sized> Copy for Source<'_, D, L> {}

impl<D: ?Sized, L: Copy> Source<'_, D, L> {
    /// An operand of an operator, which its caller always lifts.
    #[inline(always)]
    pub const fn lifted(self) -> L {
        let Self::Lifted(value) = self else { unreachable!() };
        *value
    }
}

impl<D: Lift + ?Sized, L: Copy> Source<'_, D, L> {
    /// The whole value, lifted if it is data.
    #[inline(always)]
    pub fn read<A: Number>(self, path: &mut Path<A::Lanes>) -> L
    where
        D: Lift<In<A> = L>,
    {
        match self {
            Self::Data(data, named) => data.lift::<A>(named, path),
            Self::Lifted(value) => *value,
        }
    }
}

impl<T: Copy> Source<'_, T, T> {
    /// An integer or a `bool`.
    #[inline(always)]
    pub const fn get(self) -> T {
        let (Self::Data(value, _) | Self::Lifted(value)) = self;
        *value
    }
}

macro_rules! readers {
    ($(#[$inline:meta] [$($constness:tt)?] $one:ident $all:ident [$($generics:tt)*] $number:ty, $lanes:ty;)*) => {$(
        /// Encloses a real.
        #[$inline]
        pub $($constness)? fn $one<$($generics)*>(source: Source<'_, f64, $number>, path: &mut Path<$lanes>) -> $number {
            match source {
                Source::Data(&x, true) => <$number>::named(x, path),
                Source::Data(&x, false) => <$number>::exact(x, path),
                Source::Lifted(&x) => x,
            }
        }

        /// Encloses an array of reals.
        #[$inline]
        pub $($constness)? fn $all<$($generics)*, const N: usize>(
            source: Source<'_, [f64; N], [$number; N]>,
            path: &mut Path<$lanes>,
        ) -> [$number; N] {
            let (data, named) = match source {
                Source::Data(data, named) => (data, named),
                Source::Lifted(&all) => return all,
            };
            let (mut all, mut i) = ([<$number>::constant(0.0, 0.0); N], 0);
            while i < N {
                all[i] = $one(Source::Data(&data[i], named), path);
                i += 1;
            }
            all
        }
    )*};
}

readers! {
    #[inline(always)] [] read read_all [A: Number] A, A::Lanes;
    #[inline] [const] const_read const_read_all [const D: usize] ConstNumber<D>, f64;
}

/// Like [`const_read`], for a body that tracks nothing.
#[inline]
pub const fn plain_const_read<const D: usize>(
    source: Source<'_, f64, Jet<f64, D>>,
    path: &mut Path<f64>,
) -> Jet<f64, D> {
    match source {
        Source::Data(&x, true) => Jet::<f64, D>::named(x, path),
        Source::Data(&x, false) => Jet::<f64, D>::exact(x, path),
        Source::Lifted(&x) => x,
    }
}

/// An `f64` parameter, which may be an interval: its ends as the user wrote them.
#[derive(Clone, Copy, Debug)]
pub struct Given(f64, f64);

impl Given {
    /// Keeps the ends of `interval`.
    #[inline]
    pub fn new(interval: impl Ends) -> Self {
        let (lo, hi) = interval.ends();
        Self(lo, hi)
    }
}

impl Ends for Given {
    #[inline(always)]
    fn ends(self) -> (f64, f64) {
        (self.0, self.1)
    }
}

/// Whether an `f64` parameter is NaN, empty or reversed.
#[inline]
pub fn is_bad_interval(parameter: &(impl Ends + Clone)) -> bool {
    let (lo, hi) = parameter.clone().ends();
    lo.is_nan() || hi.is_nan() || lo > hi
}

/// Encloses an `f64` parameter that is not [bad](is_bad_interval). It may be an infinity.
#[inline(always)]
pub fn given<A: Number>(parameter: &(impl Ends + Clone), _: &mut Path<A::Lanes>) -> A {
    let (lo, hi) = parameter.clone().ends();
    A::constant(lo.min(f64::MAX), hi.max(f64::MIN))
}

/// What binds an `f32` parameter: an `f32`, or an interval. An `f64` does not, so that a literal is the same `f32`
/// as in a call of the function.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither an `f32` nor an interval")]
pub trait SingleOrInterval {
    /// Its ends.
    fn given(self) -> Given;
}

impl SingleOrInterval for f32 {
    fn given(self) -> Given {
        Given::new(f64::from(self))
    }
}

macro_rules! intervals {
    ($($type:ty),*) => {$(
        impl SingleOrInterval for $type {
            fn given(self) -> Given {
                Given::new(self)
            }
        }
    )*};
}
intervals!(crate::Interval, RangeInclusive<f64>, RangeFrom<f64>, RangeToInclusive<f64>, RangeFull);
