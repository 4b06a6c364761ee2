//! Probes that compile only if a method or a macro that the attribute knows by its name is the built-in one.
//!
//! Rust looks for a method on the receiver, then on `&` and `&mut` of it, and then does the same for what the receiver
//! refers to. A user's trait wins if it comes earlier in that order than the built-in method. So a probe calls a
//! method of the same name that comes just *before* the built-in one. If the user has one too, theirs is either
//! chosen, and fails [`built_in`], or is ambiguous with ours. Nothing here ever runs.

#![allow(missing_docs, clippy::wrong_self_convention)]

use super::type_checks::Integer;
use core::marker::PhantomData;
#[cfg(feature = "std")]
use std::vec::Vec;

/// The macros whose meaning the attribute assumes. A glob import of one is ambiguous with any other of its name.
pub mod assertions {
    pub use core::{assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne, matches};
    #[cfg(feature = "std")]
    pub use std::{eprint, eprintln, print, println};
}

/// The same for `vec!`.
#[cfg(feature = "std")]
pub mod vec_macro {
    pub use std::vec;
}

/// Only a macro that gives no value, as `panic!` does, can have this type.
pub enum MacroMustPanic {}

/// Makes what follows unreachable, so that it is checked for types but not for borrows.
pub fn never() -> ! {
    unreachable!()
}

/// A value of any type, which leaves what follows reachable.
pub fn any<T>() -> T {
    never()
}

#[diagnostic::on_unimplemented(
    message = "`#[inclusion]` cannot follow the `Deref` of `{Self}`",
    label = "not a reference",
    note = "name the field that it leads to"
)]
pub trait Reference {}

impl<T: ?Sized> Reference for &T {}
impl<T: ?Sized> Reference for &mut T {}
#[cfg(feature = "std")]
impl<T: ?Sized> Reference for std::boxed::Box<T> {}

/// It is lifted as the value that it derefs to.
#[cfg(feature = "nalgebra")]
impl<T> Reference for nalgebra::Unit<T> {}

pub fn reference<R: Reference>(reference: R) -> R {
    reference
}

/// The receiver, as a place on which any of its methods can be called.
pub fn place<'a, R: ?Sized>(_: &R) -> &'a mut R {
    never()
}

/// What a probe's method gives. It also stands in for a receiver that needs no probe.
pub struct Probe;

#[diagnostic::on_unimplemented(
    message = "this calls a method of your own trait, which `#[inclusion]` would take for the built-in one",
    label = "not the built-in method",
    note = "rename the method, and write it as an `#[inclusion]` function"
)]
pub trait BuiltIn {}

#[diagnostic::do_not_recommend]
impl BuiltIn for Probe {}

pub fn built_in(_: impl BuiltIn) {}

#[diagnostic::on_unimplemented(
    message = "this iterator has no built-in `len`, and `#[inclusion]` would take yours for one",
    label = "not the built-in method",
    note = "write `count`, or rename the method and write it as an `#[inclusion]` function"
)]
pub trait BuiltInLen {}

#[diagnostic::do_not_recommend]
impl<T: ExactSizeIterator> BuiltInLen for T {}

/// Declares a trait for some types and for all references that lead to them.
macro_rules! families {
    ($($(#[$doc:meta])* $Family:ident: $([$($generics:tt)*] $type:ty),*;)*) => {$(
        $(#[$doc])*
        pub trait $Family {
            type Base;
        }
        $(impl<$($generics)*> $Family for $type {
            type Base = Self;
        })*
        impl<T: $Family> $Family for &T {
            type Base = T::Base;
        }
        impl<T: $Family> $Family for &mut T {
            type Base = T::Base;
        }
    )*};
}

families! {
    Floats: [] f64, [] f32;
    Integers: [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] u8, [] u16, [] u32, [] u64, [] u128, [] usize;
    Arrays: [T, const N: usize] [T; N];
    Slices: [T] &[T];
}

#[cfg(feature = "std")]
families! {
    Vectors: [T] Vec<T>;
}

/// A `Vec` has a `len` of its own, as a slice has.
#[cfg(feature = "std")]
impl<T> Slices for &Vec<T> {
    type Base = Self;
}

/// The type of a receiver. Each method gives a value to probe, or falls back on [`NeedsNoProbe`].
pub struct Receiver<R: ?Sized>(PhantomData<R>);

pub fn receiver<R: ?Sized>(_: &R) -> Receiver<R> {
    never()
}

/// For each family, the method that gives back a reference that leads to it.
macro_rules! references {
    ($($(#[$condition:meta])* $method:ident: $Family:ident;)*) => {$(
        $(#[$condition])*
        impl<'a, T: $Family> Receiver<&'a T> {
            pub fn $method(self) -> &'a T {
                never()
            }
        }
        $(#[$condition])*
        impl<'a, T: $Family> Receiver<&'a mut T> {
            pub fn $method(self) -> &'a mut T {
                never()
            }
        }
    )*};
}

references! {
    // Without `std` most methods of `f64` come from some trait, and there is no built-in one to compare with.
    #[cfg(feature = "std")]
    float_reference: Floats;
    core_float_reference: Floats;
    integer_reference: Integers;
    array_reference: Arrays;
    slice_reference: Slices;
    #[cfg(feature = "std")]
    vector_reference: Vectors;
}

impl<'a, T> Receiver<&'a mut [T]> {
    pub fn slice_reference(self) -> &'a mut [T] {
        never()
    }
}

impl<R: Arrays> Receiver<R> {
    /// The array itself, which is searched before the slice that it becomes.
    pub fn array(self) -> R::Base {
        never()
    }
}

#[cfg(feature = "std")]
impl<'a, T> Receiver<&'a mut Vec<T>> {
    pub fn slice_reference(self) -> &'a mut Vec<T> {
        never()
    }
}

#[cfg(feature = "std")]
impl<R: Vectors> Receiver<R> {
    /// The `Vec` itself, which is searched before the slice that it derefs to.
    pub fn vector(self) -> R::Base {
        never()
    }
}

impl<R: Iterator> Receiver<R> {
    /// An iterator that lacks the built-in `len` can have only a user's.
    pub fn has_len(self)
    where
        R: BuiltInLen,
    {
    }
}

/// A reference is already what a method that borrows takes, so there the built-in one comes first.
impl<T: ?Sized> Receiver<&T> {
    pub fn owned(self) -> Probe {
        Probe
    }
}

impl<T: ?Sized> Receiver<&mut T> {
    pub fn owned(self) -> Probe {
        Probe
    }
}

impl<T> Receiver<[T]> {
    pub fn owned(self) -> Probe {
        Probe
    }
}

impl Receiver<str> {
    pub fn owned(self) -> Probe {
        Probe
    }
}

/// Declares a trait whose methods take this receiver and give a [`Probe`].
macro_rules! probes {
    ($(#[$doc:meta])* $Trait:ident($receiver:ty) { $($name:ident)* }) => {
        $(#[$doc])*
        pub trait $Trait: Sized {
            $(fn $name(self: $receiver) -> Probe {
                Probe
            })*
        }
    };
}

probes! {
    /// What a [`Receiver`] gives where it has no method of its own.
    NeedsNoProbe(Self) {
        float_reference core_float_reference integer_reference array_reference slice_reference vector_reference
        array vector has_len
    }
}

impl<R: ?Sized> NeedsNoProbe for Receiver<R> {}

/// Gives back a receiver that is not a reference.
pub trait Owned<R>: Sized {
    fn owned(self) -> R {
        never()
    }
}

impl<R> Owned<R> for Receiver<R> {}

psi_macros::with_number_methods! {
    probes! {
        /// Comes last before the innermost reference is followed. It also has every method of numbers.
        BeforeDeref(&mut Self)
    }
    is_nan is_finite is_infinite is_sign_positive is_sign_negative map len is_empty iter iter_mut windows swap to_vec partition_point first last get
    chunks chunks_exact chunks_mut chunks_exact_mut split_at split_at_mut split_first split_last contains fill reverse
    copy_from_slice clone_from_slice sort_by sort_unstable_by
}

impl BeforeDeref for Probe {}
impl BeforeDeref for &f64 {}
impl BeforeDeref for &mut f64 {}
impl BeforeDeref for &f32 {}
impl BeforeDeref for &mut f32 {}
impl<T: Integer> BeforeDeref for &T {}
impl<T: Integer> BeforeDeref for &mut T {}
impl<T, const N: usize> BeforeDeref for &[T; N] {}
impl<T, const N: usize> BeforeDeref for &mut [T; N] {}
impl<T> BeforeDeref for &&[T] {}
impl<T> BeforeDeref for &mut &[T] {}
impl<T> BeforeDeref for &mut [T] {}
#[cfg(feature = "std")]
impl<T> BeforeDeref for &Vec<T> {}
#[cfg(feature = "std")]
impl<T> BeforeDeref for &mut Vec<T> {}

probes! {
    /// Comes last before an array, or a type of the user's, becomes a slice.
    BeforeUnsize(&mut Self) {
        len is_empty iter iter_mut windows swap to_vec partition_point first last get rotate_left rotate_right
        chunks chunks_exact chunks_mut chunks_exact_mut split_at split_at_mut split_first split_last contains fill reverse
        copy_from_slice clone_from_slice sort_by sort_unstable_by
    }
}

impl<T> BeforeUnsize for T {}

probes! {
    /// Comes last before a built-in method that takes `&self`.
    BeforeBorrow(Self) { clone contains len is_empty as_slice }
}

impl<T> BeforeBorrow for T {}

probes! {
    /// Comes last before a built-in method that takes `&mut self`.
    BeforeMutableBorrow(&Self) {
        any all position rposition find find_map next nth
        push pop clear truncate insert remove resize reserve extend extend_from_slice
    }
}

impl<T> BeforeMutableBorrow for T {}
