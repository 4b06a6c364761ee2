//! Lifted values as runs of reals, by which one type is reshaped into another of the same length.

use crate::algebra::Number;
use crate::enclosure::Path;
use crate::macro_support::{In, Lift, Source};

/// A type whose lifted value is a fixed number of reals, or else one integer.
pub trait Flat: Lift + 'static {
    /// How many reals it has.
    const LEN: usize;

    /// Real number `k`, in storage order.
    fn entry<A: Number>(value: &Self::In<A>, k: usize) -> A;

    /// The integer that it is, if it is one.
    #[inline(always)]
    fn integer<A: Number>(_: &Self::In<A>) -> Option<usize> {
        None
    }

    /// The value that has the next reals, or that is this integer.
    fn gather<A: Number>(next: &mut impl FnMut() -> A, integer: usize) -> Self::In<A>;
}

/// A [`Flat`] type, or a reference to one.
pub trait Operand {
    /// That type.
    type Value: Flat;
}

impl<T: Flat> Operand for &T {
    type Value = T;
}

/// `f64` or `f32`.
#[cfg(feature = "nalgebra")]
pub trait Real: Flat + Operand<Value = Self> + Copy + PartialEq + core::fmt::Debug {}

macro_rules! reals {
    ($($type:ty)*) => {$(
        #[cfg(feature = "nalgebra")]
        impl Real for $type {}

        impl Operand for $type {
            type Value = Self;
        }

        impl Flat for $type {
            const LEN: usize = 1;

            #[inline(always)]
            fn entry<A: Number>(value: &A, _: usize) -> A {
                *value
            }

            #[inline(always)]
            fn gather<A: Number>(next: &mut impl FnMut() -> A, _: usize) -> A {
                next()
            }
        }
    )*};
}
reals!(f64 f32);

impl Operand for usize {
    type Value = Self;
}

impl Flat for usize {
    const LEN: usize = 0;

    fn entry<A: Number>(_: &usize, _: usize) -> A {
        unreachable!()
    }

    #[inline(always)]
    fn integer<A: Number>(value: &usize) -> Option<usize> {
        Some(*value)
    }

    #[inline(always)]
    fn gather<A: Number>(_: &mut impl FnMut() -> A, integer: usize) -> usize {
        integer
    }
}

impl<T: Flat, const N: usize> Operand for [T; N] {
    type Value = Self;
}

impl<T: Flat, const N: usize> Flat for [T; N] {
    const LEN: usize = N * T::LEN;

    #[inline(always)]
    fn entry<A: Number>(value: &Self::In<A>, k: usize) -> A {
        T::entry::<A>(&value[k / T::LEN], k % T::LEN)
    }

    #[inline(always)]
    fn gather<A: Number>(next: &mut impl FnMut() -> A, integer: usize) -> Self::In<A> {
        let mut all = Self::blank::<A>();
        for element in &mut all {
            *element = T::gather(next, integer);
        }
        all
    }
}

/// Gives `entry(0)`, `entry(1)` and so on.
#[inline(always)]
fn in_turn<A>(entry: impl Fn(usize) -> A) -> impl FnMut() -> A {
    let mut taken = 0;
    #[inline(always)]
    move || {
        taken += 1;
        entry(taken - 1)
    }
}

/// A type whose lifted value can stand for that of a `T`.
pub trait Reshape<T: Lift>: Lift {
    /// The `T` with the same reals in the same order.
    fn reshape<A: Number>(value: Self::In<A>) -> T::In<A>;
}

impl<S: Flat, T: Flat> Reshape<T> for S {
    #[inline(always)]
    fn reshape<A: Number>(value: S::In<A>) -> T::In<A> {
        const { assert!(S::LEN == T::LEN) };
        let entry = {
            #[inline(always)]
            |k| S::entry::<A>(&value, k)
        };
        T::gather(&mut in_turn(entry), 0)
    }
}

impl<S: Flat, T: Flat> Reshape<Option<T>> for Option<S> {
    #[inline(always)]
    fn reshape<A: Number>(value: Option<S::In<A>>) -> Option<T::In<A>> {
        Some(<S as Reshape<T>>::reshape::<A>(value?))
    }
}

impl Reshape<bool> for bool {
    #[inline(always)]
    fn reshape<A: Number>(value: bool) -> bool {
        value
    }
}

/// What takes the reals of a call's arguments, end to end, and the one integer that may be among them.
pub trait Formula<Sizes> {
    /// How many reals it takes.
    const LEN: usize;
    /// Its result.
    type Output: Lift;

    /// Encloses it.
    fn run<A: Number>(next: impl FnMut() -> A, integer: usize, path: &mut Path<A::Lanes>) -> In<Self::Output, A>;
}

/// The types of a call's arguments, as a tuple.
pub trait Arguments {
    /// The arguments as a caller passes them.
    type Sources<'a, A: Copy + 'static>;

    /// Encloses any that are data, and runs a formula on them all.
    fn run<A: Number, F: Formula<S>, S>(sources: Self::Sources<'_, A>, path: &mut Path<A::Lanes>) -> In<F::Output, A>;
}

macro_rules! arguments {
    ([$($T:ident $value:ident)*] $($Next:ident $next:ident $($later:tt)*)?) => {
        #[allow(unused_variables, unused_mut, unused_assignments)]
        impl<$($T: Operand),*> Arguments for ($($T,)*) {
            type Sources<'a, A: Copy + 'static> = ($(Source<'a, $T::Value, In<$T::Value, A>>,)*);

            #[inline(always)]
            fn run<A: Number, F: Formula<S>, S>(
                ($($value,)*): Self::Sources<'_, A>,
                path: &mut Path<A::Lanes>,
            ) -> In<F::Output, A> {
                const { assert!(F::LEN == 0 $(+ $T::Value::LEN)*) };
                $(let $value = $value.read::<A>(path);)*
                let entry = {
                    #[inline(always)]
                    |mut k: usize| -> A {
                        $(if k < $T::Value::LEN {
                            return $T::Value::entry::<A>(&$value, k);
                        }
                        k -= $T::Value::LEN;)*
                        unreachable!()
                    }
                };
                F::run(in_turn(entry), 0 $(+ $T::Value::integer::<A>(&$value).unwrap_or(0))*, path)
            }
        }

        arguments!(@later [$($T $value)*] $($Next $next $($later)*)?);
    };
    (@later $done:tt) => {};
    (@later [$($done:tt)*] $Next:ident $next:ident $($later:tt)*) => {
        arguments!([$($done)* $Next $next] $($later)*);
    };
}

// The longest list is that of the entries of a 4 by 4 matrix.
arguments!([] T0 a T1 b T2 c T3 d T4 e T5 f T6 g T7 h T8 i T9 j T10 l T11 m T12 n T13 o T14 p T15 q);
