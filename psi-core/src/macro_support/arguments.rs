//! Parameters, and the arguments of calls between inclusion functions.

use crate::algebra::{ConstNumber, Jet, Number};
use crate::enclosure::Path;
use crate::interval::convert::Ends;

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

/// A parameter that is an array, a slice or a tuple, or a part of one.
pub trait Table {
    /// Whether it holds a NaN.
    fn holds_nan(&self) -> bool {
        false
    }
}

impl Table for f64 {
    fn holds_nan(&self) -> bool {
        self.is_nan()
    }
}

impl Table for bool {}

impl<T: Table + ?Sized> Table for &T {
    fn holds_nan(&self) -> bool {
        T::holds_nan(self)
    }
}

impl<T: Table> Table for [T] {
    fn holds_nan(&self) -> bool {
        self.iter().any(T::holds_nan)
    }
}

impl<T: Table, const N: usize> Table for [T; N] {
    fn holds_nan(&self) -> bool {
        self.as_slice().holds_nan()
    }
}

macro_rules! tuples {
    () => {
        impl Table for () {}
    };
    ($First:ident $($T:ident)*) => {
        impl<$First: Table, $($T: Table),*> Table for ($First, $($T),*) {
            #[allow(non_snake_case)]
            fn holds_nan(&self) -> bool {
                let ($First, $($T),*) = self;
                $First.holds_nan() $(|| $T.holds_nan())*
            }
        }
        tuples!($($T)*);
    };
}
tuples!(A B C D E F G H I J K L);
