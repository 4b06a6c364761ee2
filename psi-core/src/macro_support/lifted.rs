//! What an expansion does with a [lifted](super::Lift) value whose type only the compiler knows.

use super::Erased;
use crate::algebra::{ConstNumber, Number};
use crate::enclosure::{Path, Region};

/// A value made of numbers `A` and of discrete parts: integers, `bool`s and the variants of enums.
pub trait Lifted<A: Number>: Copy {
    /// A value to be overwritten, or one for points where the function has none. Its reals are undefined.
    fn blank() -> Self;

    /// `a` as reached through `from_a`, or `b` as reached through `from_b`. `None` if their discrete parts differ.
    fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self>;

    /// [`Number::require_defined`] for each real.
    #[inline(always)]
    fn require_defined(self, _: &mut Path<A::Lanes>) {}

    /// Swaps its reals with those of `flat` from `at` on, and moves `at` past them. That both flattens and
    /// unflattens. It gives `false` if a `None` is in the way, which leaves `flat` of no use.
    #[inline(always)]
    fn exchange(&mut self, _flat: &mut [A], _at: &mut usize) -> bool {
        true
    }
}

/// [`Lifted::blank`] for const evaluation, which can read a trait's constant but not call its function.
pub trait Blank {
    /// That value.
    const BLANK: Self;
}

#[inline(always)]
pub(super) const fn exchange_real<A>(value: &mut A, flat: &mut [A], at: &mut usize) -> bool {
    core::mem::swap(value, &mut flat[*at]);
    *at += 1;
    true
}

impl<A: Number> Lifted<A> for A {
    #[inline(always)]
    fn blank() -> A {
        A::undefined()
    }

    #[inline(always)]
    fn join(a: A, from_a: Region<A::Lanes>, b: A, from_b: Region<A::Lanes>) -> Option<A> {
        Some(Number::join(a, from_a, b, from_b))
    }

    #[inline(always)]
    fn require_defined(self, path: &mut Path<A::Lanes>) {
        Number::require_defined(self, path);
    }

    #[inline(always)]
    fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
        exchange_real(self, flat, at)
    }
}

impl<const D: usize> Blank for ConstNumber<D> {
    const BLANK: Self = Self::undefined();
}

macro_rules! discrete {
    ($blank:expr; $($type:ty)*) => {$(
        impl<A: Number> Lifted<A> for $type {
            #[inline(always)]
            fn blank() -> Self {
                $blank
            }

            #[inline(always)]
            fn join(a: Self, _: Region<A::Lanes>, b: Self, _: Region<A::Lanes>) -> Option<Self> {
                (a == b).then_some(a)
            }
        }

        impl Blank for $type {
            const BLANK: Self = $blank;
        }
    )*};
}
discrete!(0; i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
discrete!(false; bool);
discrete!('\0'; char);

impl<A: Number> Lifted<A> for Erased {
    #[inline(always)]
    fn blank() -> Self {
        Self
    }

    #[inline(always)]
    fn join(_: Self, _: Region<A::Lanes>, _: Self, _: Region<A::Lanes>) -> Option<Self> {
        Some(Self)
    }
}

impl<A: Number, T: Lifted<A>, const N: usize> Lifted<A> for [T; N] {
    #[inline(always)]
    fn blank() -> Self {
        [T::blank(); N]
    }

    #[inline(always)]
    fn join(mut a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
        for (a, b) in a.iter_mut().zip(b) {
            *a = T::join(*a, from_a, b, from_b)?;
        }
        Some(a)
    }

    #[inline(always)]
    fn require_defined(self, path: &mut Path<A::Lanes>) {
        for element in self {
            element.require_defined(path);
        }
    }

    #[inline(always)]
    fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
        self.iter_mut().all(|element| element.exchange(flat, at))
    }
}

impl<T: Blank + Copy, const N: usize> Blank for [T; N] {
    const BLANK: Self = [T::BLANK; N];
}

impl<A: Number, T: Lifted<A>> Lifted<A> for Option<T> {
    /// The points that have no value go on with undefined reals, and so join with the points that have one.
    #[inline(always)]
    fn blank() -> Self {
        Some(T::blank())
    }

    #[inline(always)]
    fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
        match (a, b) {
            (Some(a), Some(b)) => Some(Some(T::join(a, from_a, b, from_b)?)),
            (None, None) => Some(None),
            _ => None,
        }
    }

    #[inline(always)]
    fn require_defined(self, path: &mut Path<A::Lanes>) {
        if let Some(value) = self {
            value.require_defined(path);
        }
    }

    #[inline(always)]
    fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
        self.as_mut().is_some_and(|value| value.exchange(flat, at))
    }
}

impl<T: Blank> Blank for Option<T> {
    const BLANK: Self = Some(T::BLANK);
}

/// Calls a macro with the types and the indices of the fields of each tuple, up to twelve.
macro_rules! for_each_tuple {
    ($callback:ident) => {
        $crate::macro_support::lifted::for_each_tuple!(
            $callback [] T0 0 T1 1 T2 2 T3 3 T4 4 T5 5 T6 6 T7 7 T8 8 T9 9 T10 10 T11 11
        );
    };
    ($callback:ident [$($done:tt)*]) => {
        $callback!($($done)*);
    };
    ($callback:ident [$($done:tt)*] $T:ident $k:tt $($later:tt)*) => {
        $callback!($($done)*);
        $crate::macro_support::lifted::for_each_tuple!($callback [$($done)* $T $k] $($later)*);
    };
}
pub(super) use for_each_tuple;

macro_rules! tuples {
    ($($T:ident $k:tt)*) => {
        #[allow(unused_variables, clippy::unused_unit)]
        impl<A: Number, $($T: Lifted<A>),*> Lifted<A> for ($($T,)*) {
            #[inline(always)]
            fn blank() -> Self {
                ($($T::blank(),)*)
            }

            #[inline(always)]
            fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
                Some(($($T::join(a.$k, from_a, b.$k, from_b)?,)*))
            }

            #[inline(always)]
            fn require_defined(self, path: &mut Path<A::Lanes>) {
                $(self.$k.require_defined(path);)*
            }

            #[inline(always)]
            fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
                true $(&& self.$k.exchange(flat, at))*
            }
        }

        impl<$($T: Blank),*> Blank for ($($T,)*) {
            const BLANK: Self = ($($T::BLANK,)*);
        }
    };
}
for_each_tuple!(tuples);

/// How `enclose` and its kin give the `N` reals of a named type: one bare, if it is `SINGLE`, and more as an array.
pub trait Present<const SINGLE: bool> {
    /// That type.
    type As;

    /// That value.
    fn present(self) -> Self::As;
}

impl<T> Present<true> for [T; 1] {
    type As = T;

    #[inline(always)]
    fn present(self) -> T {
        let [only] = self;
        only
    }
}

impl<T, const N: usize> Present<false> for [T; N] {
    type As = Self;

    #[inline(always)]
    fn present(self) -> Self {
        self
    }
}
