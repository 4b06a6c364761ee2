//! Finds the rewritten form of a method or an operator, from the types at its [site](super::Site).

#![allow(missing_docs)]

use super::shadow::{Probe, never};
use super::{Site, Source};
use crate::enclosure::Path;
use crate::simd::Lane;
use core::marker::PhantomData;

/// A type without data whose inherent functions do some work. A trait picks the type, and so even a `const fn`,
/// which cannot call a trait's function, can dispatch on types.
pub trait Companion: Sized {
    const NEW: Self;
}

/// The companion of a method or an operator. Its `__psi_method` and `__psi_const_method` run the rewritten body.
pub trait Method: Companion {
    /// How it takes `self`.
    type Receiver: Receiver;
    /// What makes its arguments, where it might have been [`Missing`].
    type Pass: Companion;
}

/// Implemented by the *key* of a call: a site for the type that owns the function, a tuple of sites for its other
/// arguments, and one for its result. There is one `C` for a key, which the compiler therefore infers. It is a
/// parameter so that the impl is local to the user's crate, even for an operator on `f64`.
#[diagnostic::on_unimplemented(
    message = "this method or operator has no `#[inclusion]`, so a call to it cannot be enclosed",
    label = "called from an inclusion function",
    note = "put `#[inclusion]` on its `impl` block, or on its module; a generic one is enclosed only at `f64`"
)]
pub trait HasMethod<const NAME: u64, C> {}

/// A key.
pub type Key<Owner, Arguments, Result> = (Site<Owner>, Arguments, Site<Result>);

/// The FNV-1a hash of a name, since text cannot be a generic argument. A method is `.name`, a function that is
/// called by its type `::name` or `Trait::name`, and an operator its symbol.
pub const fn name(text: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, text.as_bytes());
    while let [byte, later @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), later);
    }
    hash
}

/// Whether a `module_path!()` is `within_crate` once its first name is dropped.
pub const fn is_module(path: &str, within_crate: &str) -> bool {
    let mut start = 0;
    while start < path.len() && path.as_bytes()[start] != b':' {
        start += 1;
    }
    name(path.split_at(start).1) == name(within_crate)
}

/// The companion for a key, which must have one.
pub fn method<const NAME: u64, C>(_key: impl HasMethod<NAME, C>) -> Site<C> {
    Site::NEW
}

/// `(&&Query::<NAME, _>(key)).find()` is the companion for a key, or else [`Missing`].
pub struct Query<const NAME: u64, K>(pub K);

pub trait Found<C> {
    fn find(&self) -> Site<C> {
        Site::NEW
    }
}

impl<const NAME: u64, K: HasMethod<NAME, C>, C> Found<C> for &Query<NAME, K> {}

/// Comes next. It settles the generic arguments in a path such as `Matrix::new`, which no companion now does.
pub trait ConstructorNotFound {
    fn find(&self) -> Site<Missing> {
        Site::NEW
    }
}

impl<const NAME: u64, T, A> ConstructorNotFound for &&Query<NAME, Key<T, A, T>> {}
impl<const NAME: u64, T, A> ConstructorNotFound for &&Query<NAME, Key<T, A, Option<T>>> {}
impl<const NAME: u64, T, A, E> ConstructorNotFound for &&Query<NAME, Key<T, A, Result<T, E>>> {}

pub trait NotFound {
    fn find(&self) -> Site<Missing> {
        Site::NEW
    }
}

impl<const NAME: u64, K> NotFound for Query<NAME, K> {}

/// Says which number type a call is in. A generic function also learns at which type it was called.
pub struct Caller<A>(&'static str, PhantomData<A>);

impl<A> Caller<A> {
    pub const NEW: Self = Self::of("");

    /// From the name of the type of the function called, which holds its generic arguments.
    #[inline(always)]
    pub const fn of(function: &'static str) -> Self {
        Self(function, PhantomData)
    }

    /// For a function that stays generic, whose struct is `Own`.
    ///
    /// # Panics
    /// If a plain function hides it, as in [`enter`](super::enter).
    #[inline(always)]
    pub fn identify<Own>(self) {
        super::call::identify_by_name::<Own>(self.0);
    }

    /// For a generic function whose meaning may depend on its float, as it does with `T::epsilon()`.
    ///
    /// # Panics
    /// If it was called at `f32`.
    #[inline(always)]
    pub fn require_f64(self) {
        if self.0.split_once('<').is_some_and(|(_, generics)| generics.contains("f32")) {
            panic!("`{}` is generic, and so is enclosed only at `f64`; convert its arguments with `as f64`", self.0);
        }
    }
}

/// Stands in for a callee without `#[inclusion]`, in a function that a module has taken of its own accord. It passes
/// every check of types, and fails the build only if that function is used.
pub struct Missing;

impl Companion for Missing {
    const NEW: Self = Self;
}

impl Method for Missing {
    type Receiver = Unprobed;
    type Pass = Ignore;
}

macro_rules! missing {
    ($($name:ident($($receiver:ident)?);)*) => {$(
        pub const fn $name<A, R>(
            $($receiver,)?
            _: Caller<A>,
            callee: impl Sized,
            arguments: impl Sized,
            _: &mut Path<impl Lane>,
        ) -> R {
            const {
                assert!(
                    size_of::<A>() == 0,
                    "an inclusion function needs a function, method or operator that has no `#[inclusion]`; the note \
                     below shows the call"
                );
            }
            core::mem::forget((callee, arguments));
            unreachable!()
        }
    )*};
}

impl Missing {
    pub const __PSI_PASS: Ignore = Ignore;
    pub const __PSI_CHOOSES: bool = false;

    missing! {
        __psi_call();
        __psi_const_call();
        __psi_method(self);
        __psi_const_method(self);
    }
}

/// Makes the arguments of a call that may be to [`Missing`]. There, half of a `Source`'s type would be unknown.
pub struct Pass;

impl Pass {
    /// An argument that is named in lower case is a function if it has a struct, and so this `Pass`.
    #[inline(always)]
    pub const fn function_or_data<F: ?Sized, D: ?Sized>(&self, function: &'static F, _: &D) -> &'static F {
        function
    }

    /// A callee with a companion infers its own generic arguments.
    #[inline(always)]
    pub const fn function<F, G>(&self, _: Site<F>, function: G) -> G {
        function
    }

    #[inline(always)]
    pub const fn data<'a, D: ?Sized, L: ?Sized>(&self, data: &'a D, named: bool) -> Source<'a, D, L> {
        Source::Data(data, named)
    }

    #[inline(always)]
    pub const fn lifted<'a, D: ?Sized, L: ?Sized>(&self, value: &'a L) -> Source<'a, D, L> {
        Source::Lifted(value)
    }
}

/// The [`Pass`] of [`Missing`].
pub struct Ignore;

impl Ignore {
    #[inline(always)]
    pub const fn function_or_data<'a, F, D: ?Sized, L: ?Sized>(&self, _: &F, data: &'a D) -> Source<'a, D, L> {
        Source::Data(data, true)
    }

    pub const fn function<F>(&self, _: Site<F>, function: F) -> F {
        function
    }

    pub const fn data<D: ?Sized>(&self, _: &D, _: bool) {}

    pub const fn lifted<L: ?Sized>(&self, _: &L) {}
}

/// The [`Pass`] of a function that stays generic, whose generic arguments only the site of the call shows.
pub struct PassGeneric;

impl PassGeneric {
    #[inline(always)]
    pub fn function<F>(&self, _: Site<F>, function: F) -> F {
        function
    }

    #[inline(always)]
    pub const fn data<'a, D: ?Sized, L: ?Sized>(&self, data: &'a D, named: bool) -> Source<'a, D, L> {
        Source::Data(data, named)
    }

    #[inline(always)]
    pub const fn lifted<'a, D: ?Sized, L: ?Sized>(&self, value: &'a L) -> Source<'a, D, L> {
        Source::Lifted(value)
    }
}

impl Companion for Pass {
    const NEW: Self = Self;
}

impl Companion for Ignore {
    const NEW: Self = Self;
}

/// Gives every other function's struct its [`Pass`].
pub trait Passes {
    const __PSI_PASS: Pass = Pass;

    /// A generic function has its own, which infers its instance at `f64`.
    fn __psi_at_f64(_: impl Sized) {}
}

impl<T> Passes for T {}

/// How a method takes `self`. That says where a method of the same name could come before it in Rust's search, which
/// a [probe](super::shadow) must rule out.
pub trait Receiver {
    /// `T` if the method takes `&self`, and else a value that needs no probe.
    type IfBorrowing<T>;
    /// The same, if it takes `self` by value.
    type IfTaking<T>;
    /// The same, if it takes `&mut self`.
    type IfChanging<T>;
}

macro_rules! receivers {
    ($($Name:ident: $borrowing:ty, $taking:ty, $changing:ty;)*) => {$(
        pub struct $Name;

        impl Receiver for $Name {
            type IfBorrowing<T> = $borrowing;
            type IfTaking<T> = $taking;
            type IfChanging<T> = $changing;
        }
    )*};
}

receivers! {
    Borrowing: T, Probe, Probe;
    Taking: Probe, T, Probe;
    Changing: Probe, Probe, T;
    Unprobed: Probe, Probe, Probe;
}

impl<C: Method> Site<C> {
    #[inline(always)]
    pub const fn pass(self) -> C::Pass {
        C::Pass::NEW
    }

    pub fn if_borrowing<T>(self, _: T) -> <C::Receiver as Receiver>::IfBorrowing<T> {
        never()
    }

    pub fn if_changing<T>(self, _: T) -> <C::Receiver as Receiver>::IfChanging<T> {
        never()
    }

    pub fn if_taking<T>(self, _: T) -> <C::Receiver as Receiver>::IfTaking<T> {
        never()
    }
}

/// `is_hidden(|| Pair(a, b).hidden())` says whether two functions differ. A type's own method hides a trait's.
pub struct Pair<A, B>(pub A, pub B);

impl<F> Pair<F, F> {
    pub fn hidden(self) -> [(); 0] {
        []
    }
}

pub trait Differ: Sized {
    fn hidden(self) -> [(); 1] {
        [()]
    }
}

impl<A, B> Differ for Pair<A, B> {}

pub const fn is_hidden<const N: usize>(_: impl Fn() -> [(); N] + Copy) -> bool {
    N == 1
}

/// A condition, as a bound.
pub struct Flag<const HOLDS: bool>;

pub trait Fails {}

impl Fails for Flag<false> {}

/// For a trait's function on a generic type, which only the rewritten body can test.
///
/// # Panics
/// If a function of the type's own hides it.
#[inline(always)]
pub fn require_not_hidden(is_hidden: bool, name: &str) {
    assert!(!is_hidden, "a generic type has its own `{name}` beside a trait's; move both into one annotated module");
}
