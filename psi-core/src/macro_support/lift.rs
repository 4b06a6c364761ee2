//! The types that an inclusion function may use, and the counterpart of each in which every float is enclosed.

use super::{Blank, Caller, Companion};
use crate::algebra::{ConstNumber, Number};
use crate::enclosure::{Path, literal};
use crate::function::Layout;
use core::marker::PhantomData;

/// A type with a *lifted* counterpart, which has the same fields and elements, and a number `A` for each float.
///
/// No lifted value holds a native float, so no arithmetic on one can escape enclosure, whatever type the macro
/// has guessed for it. A wrong guess fails to compile.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `#[inclusion]`, so a value of it cannot be enclosed",
    label = "used by an inclusion function",
    note = "put `#[inclusion]` on the struct or enum, or on its module"
)]
pub trait Lift {
    /// The counterpart.
    type In<A: Copy + 'static>: Copy + 'static;
    /// Has `lift` and [`exchange`](super::Lifted::exchange) as `const fn`s, since those cannot call a trait.
    type Const: Companion;
    /// Its reals.
    const LAYOUT: Layout = Layout::Other;

    /// Encloses each float. If the value is `named`, it is an item, and may hold constants such as `PI`.
    fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Self::In<A>;

    /// A [blank](super::Lifted::blank) counterpart.
    fn blank<A: Number>() -> Self::In<A>;

    /// Whether it holds a NaN.
    fn holds_nan(&self) -> bool {
        false
    }
}

/// The counterpart of `T`.
pub type In<T, A> = <T as Lift>::In<A>;

/// [`Lift::lift`], with its error on the value.
#[inline(always)]
pub fn lift<A: Number, T: Lift + ?Sized>(value: &T, named: bool, path: &mut Path<A::Lanes>) -> T::In<A> {
    value.lift::<A>(named, path)
}

/// A value that may not be [`Lift`]. If it is not, its methods are those of [`OfErasedDatum`].
pub struct Datum<'a, T: ?Sized>(pub &'a T);

#[allow(missing_docs)]
impl<T: Lift + ?Sized> Datum<'_, T> {
    #[inline(always)]
    pub fn lift<A: Number>(self, named: bool, path: &mut Path<A::Lanes>) -> T::In<A> {
        self.0.lift::<A>(named, path)
    }

    pub fn holds_nan(self) -> bool {
        self.0.holds_nan()
    }
}

#[allow(missing_docs)]
pub trait OfErasedDatum: Sized {
    fn lift<A: Number>(self, _: bool, _: &mut Path<A::Lanes>) -> Erased {
        Erased
    }

    fn holds_nan(self) -> bool {
        false
    }
}

impl<T: ?Sized> OfErasedDatum for Datum<'_, T> {}

/// The `const fn`s of the type of `value`.
#[inline(always)]
pub const fn const_rules<T: Lift + ?Sized>(_value: &T) -> T::Const {
    T::Const::NEW
}

/// The `const fn`s of a primitive type. Those of `ConstRules<()>` stand in for any type that has none.
pub struct ConstRules<T>(PhantomData<T>);

impl<T> Companion for ConstRules<T> {
    const NEW: Self = Self(PhantomData);
}

#[allow(missing_docs)]
impl ConstRules<()> {
    pub const fn lift<T: Lift + ?Sized, const D: usize>(
        self,
        _: Caller<ConstNumber<D>>,
        _: &T,
        _: bool,
        _: &mut Path<f64>,
    ) -> T::In<ConstNumber<D>> {
        panic!(
            "this value cannot be enclosed during compilation; if it is an array or a tuple, state its type in a `let`"
        )
    }

    pub const fn exchange<L, A>(self, _: &mut L, _: &mut [A], _: &mut usize) -> bool {
        panic!("this type cannot be flattened during compilation; write it out, without an alias or generics")
    }
}

macro_rules! floats {
    ($($type:ty: $named:path;)*) => {$(
        impl Lift for $type {
            type In<A: Copy + 'static> = A;
            type Const = ConstRules<Self>;
            const LAYOUT: Layout = Layout::Real;

            #[inline(always)]
            fn blank<A: Number>() -> Self::In<A> {
                A::undefined()
            }

            #[inline(always)]
            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> A {
                if !named || self.is_nan() {
                    return A::exact(*self as f64, path);
                }
                let (lo, hi) = $named(*self);
                A::constant(lo, hi)
            }

            fn holds_nan(&self) -> bool {
                self.is_nan()
            }
        }

        #[allow(missing_docs)]
        impl ConstRules<$type> {
            pub const fn lift<const D: usize>(self, _: Caller<ConstNumber<D>>, x: &$type, named: bool, path: &mut Path<f64>) -> ConstNumber<D> {
                if !named || x.is_nan() {
                    return ConstNumber::exact(*x as f64, path);
                }
                let (lo, hi) = $named(*x);
                ConstNumber::constant(lo, hi)
            }

            pub const fn exchange<A>(self, value: &mut A, flat: &mut [A], at: &mut usize) -> bool {
                super::lifted::exchange_real(value, flat, at)
            }
        }
    )*};
}

floats! {
    f64: literal::named;
    f32: literal::named_single;
}

/// The floats around a literal, in a table that the macro has made of many.
pub struct Decimal(pub f64, pub f64);

/// Marks such a table, and has its native type.
pub fn table<T>(zeros: T) -> T {
    zeros
}

impl Lift for Decimal {
    type In<A: Copy + 'static> = A;
    type Const = ConstRules<()>;

    #[inline(always)]
    fn blank<A: Number>() -> A {
        A::undefined()
    }

    #[inline(always)]
    fn lift<A: Number>(&self, _: bool, _: &mut Path<A::Lanes>) -> A {
        A::constant(self.0, self.1)
    }
}

/// A type that holds no float is its own counterpart.
macro_rules! plain {
    ($($type:ty),*) => {$(
        impl Lift for $type {
            type In<A: Copy + 'static> = Self;
            type Const = ConstRules<Self>;

            #[inline(always)]
            fn blank<A: Number>() -> Self::In<A> {
                Self::default()
            }

            #[inline(always)]
            fn lift<A: Number>(&self, _: bool, _: &mut Path<A::Lanes>) -> Self {
                *self
            }
        }

        #[allow(missing_docs)]
        impl ConstRules<$type> {
            pub const fn lift<A>(self, _: Caller<A>, value: &$type, _: bool, _: &mut Path<f64>) -> $type {
                *value
            }

            pub const fn exchange<A>(self, _: &mut $type, _: &mut [A], _: &mut usize) -> bool {
                true
            }
        }
    )*};
}
plain!(bool, char, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// The counterpart of an error, and of a field whose type has no `#[inclusion]`. It can be moved, but not read.
#[derive(Clone, Copy)]
pub struct Erased;

#[allow(missing_docs)]
impl ConstRules<Erased> {
    pub const fn lift<A, T: ?Sized>(self, _: Caller<A>, _: &T, _: bool, _: &mut Path<f64>) -> Erased {
        Erased
    }

    pub const fn exchange<A>(self, _: &mut Erased, _: &mut [A], _: &mut usize) -> bool {
        true
    }
}

macro_rules! erased {
    ($([$($generics:tt)*] $type:ty = $layout:expr;)*) => {$(
        impl<$($generics)*> Lift for $type {
            type In<A: Copy + 'static> = Erased;
            type Const = ConstRules<Erased>;
            const LAYOUT: Layout = $layout;

            #[inline(always)]
            fn blank<A: Number>() -> Self::In<A> {
                Erased
            }

            #[inline(always)]
            fn lift<A: Number>(&self, _: bool, _: &mut Path<A::Lanes>) -> Erased {
                Erased
            }
        }
    )*};
}

erased! {
    [] Erased = Layout::Other;
    [T: ?Sized] PhantomData<T> = Layout::Fields(&[]);
}

/// `<Probe<T>>::LIFTS` says whether a concrete `T` is [`Lift`]: an inherent constant comes before a trait's.
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: Lift + ?Sized> Probe<T> {
    /// It is.
    pub const LIFTS: bool = true;
}

/// The constant of every other [`Probe`].
pub trait DoesNotLift {
    /// It is not.
    const LIFTS: bool = false;
}

impl<T: ?Sized> DoesNotLift for Probe<T> {}

/// A type itself if it `LIFTS`, and else [`Erased`].
pub trait OrErased<const LIFTS: bool> {
    /// That type.
    type Type: Lift + ?Sized;

    /// The value, as that type.
    fn view(&self) -> &Self::Type;
}

impl<T: Lift + ?Sized> OrErased<true> for T {
    type Type = T;

    #[inline(always)]
    fn view(&self) -> &T {
        self
    }
}

impl<T: ?Sized> OrErased<false> for T {
    type Type = Erased;

    #[inline(always)]
    fn view(&self) -> &Erased {
        &Erased
    }
}

/// A shared reference is just its value, which cannot change meanwhile.
impl<T: Lift + ?Sized> Lift for &T {
    type In<A: Copy + 'static> = T::In<A>;
    type Const = T::Const;
    const LAYOUT: Layout = T::LAYOUT;

    #[inline(always)]
    fn blank<A: Number>() -> T::In<A> {
        T::blank::<A>()
    }

    #[inline(always)]
    fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> T::In<A> {
        T::lift(self, named, path)
    }

    fn holds_nan(&self) -> bool {
        T::holds_nan(self)
    }
}

impl<T: Lift, const N: usize> Lift for [T; N] {
    type In<A: Copy + 'static> = [T::In<A>; N];
    type Const = ConstRules<()>;
    const LAYOUT: Layout = Layout::Array(N, &T::LAYOUT);

    #[inline(always)]
    fn blank<A: Number>() -> Self::In<A> {
        [T::blank::<A>(); N]
    }

    #[inline(always)]
    fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Self::In<A> {
        core::array::from_fn(
            #[inline(always)]
            |i| self[i].lift::<A>(named, path),
        )
    }

    fn holds_nan(&self) -> bool {
        self.iter().any(T::holds_nan)
    }
}

/// An error only says that there is no value, so a `Result` becomes an `Option`.
macro_rules! optional {
    ($([$($generics:tt)*] $type:ty: $Present:ident;)*) => {$(
        impl<T: Lift, $($generics)*> Lift for $type {
            type In<A: Copy + 'static> = Option<T::In<A>>;
            type Const = ConstRules<()>;
            const LAYOUT: Layout = Layout::Optional(&T::LAYOUT);

            #[inline(always)]
            fn blank<A: Number>() -> Self::In<A> {
                Some(T::blank::<A>())
            }

            #[inline(always)]
            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Self::In<A> {
                if let $Present(value) = self { Some(value.lift::<A>(named, path)) } else { None }
            }

            fn holds_nan(&self) -> bool {
                self.iter().any(T::holds_nan)
            }
        }
    )*};
}

optional! {
    [] Option<T>: Some;
    [E] Result<T, E>: Ok;
}

macro_rules! tuples {
    ($($T:ident $k:tt)*) => {
        #[allow(unused_variables, clippy::unused_unit)]
        impl<$($T: Lift),*> Lift for ($($T,)*) {
            type In<A: Copy + 'static> = ($($T::In<A>,)*);
            type Const = ConstRules<()>;
            const LAYOUT: Layout = Layout::Fields(&[$((stringify!($k), $T::LAYOUT)),*]);

            #[inline(always)]
            fn blank<A: Number>() -> Self::In<A> {
                ($($T::blank::<A>(),)*)
            }

            #[inline(always)]
            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Self::In<A> {
                ($(self.$k.lift::<A>(named, path),)*)
            }

            fn holds_nan(&self) -> bool {
                false $(|| self.$k.holds_nan())*
            }
        }
    };
}
super::lifted::for_each_tuple!(tuples);

impl Blank for Erased {
    const BLANK: Self = Self;
}
