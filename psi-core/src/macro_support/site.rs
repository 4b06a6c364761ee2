//! How the rewritten body learns the types of the user's own code.
//!
//! A macro cannot see types. So it declares a [`Site`] for each that it needs, and a copy of the user's body that
//! never runs makes the compiler infer it. The rewritten body comes after that copy, and picks by those types
//! the [companion](super::Companion) of each method and operator.

#![allow(missing_docs)]

use super::shadow::{Probe, never};
use super::{Blank, Companion, Erased, Lift};
use crate::algebra::{ConstNumber, Number};
use core::marker::PhantomData;

/// The type of one expression.
pub struct Site<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Clone for Site<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Site<T> {}

/// The type of every argument that is a function, since a closure's own type has no name.
pub struct Callback;

impl<T: ?Sized> Site<T> {
    pub const NEW: Self = Self(PhantomData);

    /// The type of `value`.
    pub const fn of(self, value: T) -> T
    where
        T: Sized,
    {
        value
    }

    /// The type of a place, on which any of its methods can then be called.
    pub fn at<'a>(self, _: &T) -> &'a mut T {
        never()
    }

    /// The type of another site.
    pub const fn is(self, _: Self) {}

    #[inline(always)]
    pub fn name(self) -> &'static str {
        core::any::type_name::<T>()
    }
}

impl<T> Site<T> {
    pub const fn optional(self) -> Site<Option<T>> {
        Site::NEW
    }

    /// Whether a float literal is an `f32`.
    #[inline(always)]
    pub const fn is_single(self) -> bool {
        size_of::<T>() == size_of::<f32>()
    }
}

impl<C: Companion> Site<C> {
    #[inline(always)]
    pub const fn companion(self) -> C {
        C::NEW
    }
}

impl<T: Lift + ?Sized> Site<T> {
    /// Compiles only for the counterpart of this type.
    #[inline(always)]
    pub const fn lifted<A: Copy + 'static>(self, value: T::In<A>) -> T::In<A> {
        value
    }
}

/// A blank counterpart of a type.
#[inline(always)]
pub fn blank<A: Number, T: Lift>(_: Site<T>) -> T::In<A> {
    T::blank::<A>()
}

/// Like [`blank`], for const evaluation.
pub const fn const_blank<const D: usize, T: Lift<In<ConstNumber<D>>: Blank>>(_: Site<T>) -> T::In<ConstNumber<D>> {
    Blank::BLANK
}

/// The methods that tell a reference from its referent. [`OfValue`] has those of any other type.
macro_rules! references {
    ($($reference:ty;)*) => {$(
        impl<'a, T: ?Sized> Site<$reference> {
            pub fn referent(self) -> Site<T> {
                Site::NEW
            }

            pub fn reference(self) -> $reference {
                never()
            }

            pub fn owned(self) -> Probe {
                Probe
            }
        }
    )*};
}

references! {
    &'a T;
    &'a mut T;
}

impl<T: ?Sized> Site<&mut T> {
    /// What a `&mut` refers to, which is what the companion of a call that returns one gives.
    pub fn changed(self) -> Site<T> {
        Site::NEW
    }
}

impl<T: ?Sized> Site<&T> {
    /// The value, unless it is behind a shared reference.
    pub fn unshared(self) -> Probe {
        Probe
    }

    /// The reference, unless it is a shared one.
    pub fn indirect(self) -> Probe {
        Probe
    }
}

impl<'a, T> Site<&'a mut T> {
    pub fn unshared(self) -> T {
        never()
    }

    pub fn indirect(self) -> &'a mut T {
        never()
    }
}

/// The methods of a site that is not a reference.
pub trait OfValue<T: ?Sized>: Sized {
    fn referent(self) -> Site<T> {
        Site::NEW
    }

    fn changed(self) -> Site<T> {
        Site::NEW
    }

    fn reference(self) -> Probe {
        Probe
    }

    fn indirect(self) -> Probe {
        Probe
    }

    fn unshared(self) -> T
    where
        T: Sized,
    {
        never()
    }

    fn owned(self) -> T
    where
        T: Sized,
    {
        never()
    }
}

impl<T: ?Sized> OfValue<T> for Site<T> {}

impl<T: Lift + ?Sized> Site<T> {
    pub fn or_erased(self) -> Self {
        self
    }
}

/// The method of a site that is not [`Lift`].
pub trait OfErased: Sized {
    fn or_erased(self) -> Site<Erased> {
        Site::NEW
    }
}

impl<T: ?Sized> OfErased for Site<T> {}

/// Gives the type in a path such as `Vector::new`, whose generic arguments may be left out.
pub trait Owner {
    const __PSI_OWNER: Site<Self> = Site::NEW;
}

impl<T: ?Sized> Owner for T {}

/// `<fn(&'a ()) -> T as Elided>::Type` is `T`, with `'a` for any lifetime that its path leaves out.
pub trait Elided {
    type Type: ?Sized;
}

impl<'a, T: ?Sized> Elided for fn(&'a ()) -> T {
    type Type = T;
}
