//! Calls through the bounds of a function that stays generic, such as `t.unpack()` for a `T: Temperature`.
//!
//! Such a function has a further type parameter for each method that its bounds provide. That is the method's
//! companion, which the compiler infers where the function is called. An inherent function cannot be called on a type
//! parameter, so the companion of each method of a trait also implements [`TraitMethod`].

#![allow(missing_docs)]

use super::{Borrowing, Taking, Unprobed};
use super::{Caller, Changing, Companion, HasMethod, In, Key, Lift, Method, Pass, Receiver, Site, Source, name};
use crate::algebra::Number;
use crate::enclosure::{Bounds, Path};
use core::marker::PhantomData;

/// A companion that can be run on these lifted arguments, of which it may change the first.
pub trait TraitMethod<A: Number, Arguments, Output> {
    fn __psi_run(arguments: &mut Arguments, path: &mut Path<A::Lanes>) -> Output;
}

/// A number type on which a bound can ask whether a companion is a [`TraitMethod`] at all.
pub type AnyNumber = Bounds<crate::simd::Portable>;

/// The native types of the arguments of a method, as a tuple.
pub trait Arguments: Lift + Sized + 'static {
    /// The tuple in which a call passes them.
    type Sources<'a, A: Number>;

    fn read<A: Number>(sources: Self::Sources<'_, A>, path: &mut Path<A::Lanes>) -> In<Self, A>;
}

/// The same where there is at least one.
pub trait WithReceiver: Arguments {
    type First: Lift;

    fn first<A: Number>(lifted: &mut In<Self, A>) -> &mut In<Self::First, A>;
}

macro_rules! arguments {
    ($($T:ident $k:tt)*) => {
        #[allow(unused_variables, clippy::unused_unit)]
        impl<$($T: Lift + 'static),*> Arguments for ($($T,)*) {
            type Sources<'a, A: Number> = ($(Source<'a, $T, $T::In<A>>,)*);

            #[inline(always)]
            fn read<A: Number>(sources: Self::Sources<'_, A>, path: &mut Path<A::Lanes>) -> In<Self, A> {
                ($(sources.$k.read::<A>(path),)*)
            }
        }

        arguments!(@receiver $($T)*);
    };
    (@receiver) => {};
    (@receiver $First:ident $($T:ident)*) => {
        impl<$First: Lift + 'static, $($T: Lift + 'static),*> WithReceiver for ($First, $($T,)*) {
            type First = $First;

            #[inline(always)]
            fn first<A: Number>(lifted: &mut In<Self, A>) -> &mut In<$First, A> {
                &mut lifted.0
            }
        }
    };
}
super::lifted::for_each_tuple!(arguments);

/// Makes the [`TraitMethod`] `C` look like any other companion. `How` is its [`Receiver`].
pub struct ThroughBound<C, How, Inputs, Output>(PhantomData<(C, How, Inputs, Output)>);

impl<C, How, Inputs, Output> Companion for ThroughBound<C, How, Inputs, Output> {
    const NEW: Self = Self(PhantomData);
}

impl<C, How: Receiver, Inputs, Output> Method for ThroughBound<C, How, Inputs, Output> {
    type Receiver = How;
    type Pass = Pass;
}

macro_rules! unchanging {
    ($($How:ty),*) => {$(
        impl<C, Inputs: Arguments, Output: Lift> ThroughBound<C, $How, Inputs, Output> {
            #[inline(always)]
            pub fn __psi_method<A: Number>(
                self,
                _: Caller<A>,
                _receiver: impl Sized,
                arguments: Inputs::Sources<'_, A>,
                path: &mut Path<A::Lanes>,
            ) -> In<Output, A>
            where
                C: TraitMethod<A, In<Inputs, A>, In<Output, A>>,
            {
                C::__psi_run(&mut Inputs::read(arguments, path), path)
            }
        }
    )*};
}
unchanging!(Borrowing, Taking, Unprobed);

impl<C, Inputs: WithReceiver, Output: Lift> ThroughBound<C, Changing, Inputs, Output> {
    /// The `receiver` is as it is once the other arguments have been computed, and so replaces the first.
    #[inline(always)]
    pub fn __psi_method<A: Number>(
        self,
        _: Caller<A>,
        receiver: &mut In<Inputs::First, A>,
        arguments: Inputs::Sources<'_, A>,
        path: &mut Path<A::Lanes>,
    ) -> In<Output, A>
    where
        C: TraitMethod<A, In<Inputs, A>, In<Output, A>>,
    {
        let mut lifted = Inputs::read(arguments, path);
        *Inputs::first::<A>(&mut lifted) = *receiver;
        let output = C::__psi_run(&mut lifted, path);
        *receiver = *Inputs::first::<A>(&mut lifted);
        output
    }
}

/// `Compare(key, provided).prefer(found, bound)` is `bound` if a call has the key that a bound provides, and else
/// the companion that was `found` for it.
pub struct Compare<K, Provided>(pub K, pub Site<Provided>);

impl<K> Compare<K, K> {
    pub fn prefer<F, B>(self, _: Site<F>, bound: Site<B>) -> Site<B> {
        bound
    }
}

pub trait OfOtherKeys: Sized {
    fn prefer<F, B>(self, found: Site<F>, _: Site<B>) -> Site<F> {
        found
    }
}

impl<K, Provided> OfOtherKeys for Compare<K, Provided> {}

/// An annotated type for which `T::from(x)` and `x.into()` mean the traits' functions.
pub trait HasNoOwnConversion: Lift {}

/// The conversion of a type to itself.
pub struct Identity<T>(PhantomData<T>);

impl<T> Companion for Identity<T> {
    const NEW: Self = Self(PhantomData);
}

impl<T> Method for Identity<T> {
    type Receiver = Unprobed;
    type Pass = Pass;
}

impl<T> Identity<T> {
    #[inline(always)]
    pub const fn __psi_method<A, L: Copy, P>(self, _: Caller<A>, _: (), (x,): (Source<'_, T, L>,), _: &mut P) -> L {
        x.lifted()
    }

    pub const fn __psi_const_method<A, L: Copy, P>(
        self,
        _: Caller<A>,
        _: (),
        (x,): (Source<'_, T, L>,),
        _: &mut P,
    ) -> L {
        x.lifted()
    }
}

impl<A: Number, T, L: Copy> TraitMethod<A, (L,), L> for Identity<T> {
    #[inline(always)]
    fn __psi_run(arguments: &mut (L,), _: &mut Path<A::Lanes>) -> L {
        arguments.0
    }
}

#[diagnostic::do_not_recommend]
impl<T: HasNoOwnConversion> HasMethod<{ name("From::from") }, Identity<T>> for Key<T, (Site<T>,), T> {}

#[diagnostic::do_not_recommend]
impl<T: HasNoOwnConversion> HasMethod<{ name("::from") }, Identity<T>> for Key<T, (Site<T>,), T> {}
