//! The companion of every operation of a library, and the tables of keys that lead to it.

use super::flat::{Arguments, Formula, Reshape};
use crate::algebra::Number;
use crate::enclosure::Path;
use crate::macro_support::{Caller, Companion, Lift, Method, Pass, Receiver};
use core::marker::PhantomData;

/// Runs the formula `F`, with the sizes `S`, on arguments of the types `Args`, and gives an `R`. The library's method
/// takes `self` as `Takes` says.
pub struct Call<F, S, Args, R, Takes>(PhantomData<(F, S, Args, R, Takes)>);

impl<F, S, Args, R, Takes> Companion for Call<F, S, Args, R, Takes> {
    const NEW: Self = Self(PhantomData);
}

impl<F, S, Args, R, Takes: Receiver> Method for Call<F, S, Args, R, Takes> {
    type Receiver = Takes;
    type Pass = Pass;
}

impl<F: Formula<S, Output: Reshape<R>>, S, Args: Arguments, R: Lift, Takes> Call<F, S, Args, R, Takes> {
    #[inline(always)]
    pub fn __psi_method<A: Number>(
        self,
        _: Caller<A>,
        _receiver: impl Sized,
        arguments: Args::Sources<'_, A>,
        path: &mut Path<A::Lanes>,
    ) -> R::In<A> {
        <F::Output as Reshape<R>>::reshape::<A>(Args::run::<A, F, S>(arguments, path))
    }

    /// Fails the build, if a function that calls it is ever run during compilation.
    pub const fn __psi_const_method<A: Copy + 'static>(
        self,
        _: Caller<A>,
        receiver: impl Sized,
        arguments: Args::Sources<'_, A>,
        _: &mut Path<f64>,
    ) -> R::In<A> {
        const {
            assert!(size_of::<A>() == 0, "the operations of glam and nalgebra cannot be enclosed during compilation");
        }
        core::mem::forget((receiver, arguments));
        unreachable!()
    }
}

/// Gives a formula to each operation of a type, after the generic parameters that they share. A formula takes the
/// reals of all arguments in order, whatever types hold them, and is followed by its sizes.
///
/// | row | serves |
/// |---|---|
/// | `fn name(self, B) -> R`, or with `&self` | `a.name(b)` and `Type::name(a, b)` |
/// | `fn name(A, B) -> R` | `Type::name(a, b)` |
/// | `borrowed name(&self) -> R` | `a.name()`, which gives a `&R` |
/// | `op "+"(A, B) -> R` | `a + b`, with either operand or both behind a reference |
/// | `op "neg"(A) -> R` | `-a` and `-&a` |
/// | `op "=="(A, B) -> bool` | `a == b` and `a != b` |
/// | `assign "+="(A, B) -> A` | `a += b` and `a += &b` |
/// | `impl From(A) -> R` | `R::from(a)` and `a.into()` |
macro_rules! operations {
    (@borrowed $head:tt $Owner:ty, $name:ident(&self) -> $R:ty) => {
        operations!(@key $head concat!(".", stringify!($name)), $Owner, () -> &$R; Borrowing($Owner) -> $R);
    };
    (@fn $head:tt $Owner:ty, $name:ident(self $(, $T:ty)*) -> $R:ty) => {
        operations!(@method $head Taking $Owner, $Owner, $name($($T),*) -> $R);
    };
    (@fn $head:tt $Owner:ty, $name:ident(&self $(, $T:ty)*) -> $R:ty) => {
        operations!(@method $head Borrowing $Owner, &$Owner, $name($($T),*) -> $R);
    };
    (@fn $head:tt $Owner:ty, $name:ident($($T:ty),*) -> $R:ty) => {
        operations!(@key $head concat!("::", stringify!($name)), $Owner, ($($T),*) -> $R; Unprobed($($T),*) -> $R);
    };
    (@method $head:tt $Takes:ident $Owner:ty, $Receiver:ty, $name:ident($($T:ty),*) -> $R:ty) => {
        operations!(@key $head concat!(".", stringify!($name)), $Owner, ($($T),*) -> $R; $Takes($Owner $(, $T)*) -> $R);
        operations!(@fn $head $Owner, $name($Receiver $(, $T)*) -> $R);
    };
    (@op $head:tt $Owner:ty, "=="($A:ty, $B:ty) -> $R:ty) => {
        operations!(@key $head "==", $A, ($B) -> $R; Unprobed($A, $B) -> $R);
    };
    (@op $head:tt $Owner:ty, $name:literal($A:ty) -> $R:ty) => {
        operations!(@key $head $name, $A, () -> $R; Unprobed($A) -> $R);
        operations!(@key $head $name, &$A, () -> $R; Unprobed($A) -> $R);
    };
    (@op $head:tt $Owner:ty, $name:literal($A:ty, $B:ty) -> $R:ty) => {
        operations!(@key $head $name, $A, ($B) -> $R; Unprobed($A, $B) -> $R);
        operations!(@key $head $name, $A, (&$B) -> $R; Unprobed($A, $B) -> $R);
        operations!(@key $head $name, &$A, ($B) -> $R; Unprobed($A, $B) -> $R);
        operations!(@key $head $name, &$A, (&$B) -> $R; Unprobed($A, $B) -> $R);
    };
    (@assign $head:tt $Owner:ty, $name:literal($A:ty, $B:ty) -> $R:ty) => {
        operations!(@key $head $name, $A, ($B) -> (); Unprobed($A, $B) -> $R);
        operations!(@key $head $name, $A, (&$B) -> (); Unprobed($A, $B) -> $R);
    };
    (@impl $head:tt $Owner:ty, From($A:ty) -> $R:ty) => {
        operations!(@key $head "::from", $R, ($A) -> $R; Unprobed($A) -> $R);
        operations!(@key $head "From::from", $R, ($A) -> $R; Unprobed($A) -> $R);
    };
    (
        @key [[$($generics:tt)*] $formula:ident $($size:tt)*]
        $name:expr, $Owner:ty, ($($Other:ty),*) -> $Result:ty; $Takes:ident($($T:ty),*) -> $R:ty
    ) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::macro_support::HasMethod<
            { $crate::macro_support::name($name) },
            $crate::linear::companion::Call<
                $crate::linear::formulas::$formula,
                ($([(); $size],)*),
                ($($T,)*),
                $R,
                $crate::macro_support::$Takes,
            >,
        > for $crate::macro_support::Key<$Owner, ($($crate::macro_support::Site<$Other>,)*), $Result> {}
    };
    ($(
        impl $generics:tt $Owner:ty {
            $($kind:tt $name:tt $arguments:tt -> $R:ty = $formula:ident $(<$($size:tt),*>)?;)*
        }
    )*) => {
        $($(operations!(@$kind [$generics $formula $($($size)*)?] $Owner, $name $arguments -> $R);)*)*
    };
}
pub(super) use operations;
