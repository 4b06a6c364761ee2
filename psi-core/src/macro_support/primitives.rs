//! The companions of the operators, casts and methods of primitive types.
//!
//! They are called where a macro cannot tell that an operand, such as a field, is a float or an integer.

#![allow(missing_docs)]

use super::shadow::{Floats, Integers};
use super::{
    Caller, Companion, HasMethod, Key, Lift, Method, Pass, Site, Source, TraitMethod, Unprobed, name, rounded,
};
use crate::algebra::{ConstNumber, Number};
use crate::enclosure::{Path, Truth};
use core::marker::PhantomData;

// Those of floats are inclusion functions of one step, such as `a + b`.
psi_macros::float_companions!();

/// Makes a struct the companion of a method.
macro_rules! method {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Companion for $type {
            const NEW: Self = Self(PhantomData);
        }

        impl<$($generics)*> Method for $type {
            type Receiver = Unprobed;
            type Pass = Pass;
        }
    };
}

/// An operation on two integers of type `T`. Where it has no result, the function is undefined: an
/// enclosure may reach integers that no point does, so it must not panic.
pub struct IntegerStep<T, const NAME: u64>(PhantomData<T>);
method!([T, const NAME: u64] IntegerStep<T, NAME>);

/// `abs` of a signed integer, which is undefined in the same way.
pub struct Absolute<T>(PhantomData<T>);
method!([T] Absolute<T>);

/// `==` on two integers, or on two `bool`s.
pub struct Equals<T>(PhantomData<T>);
method!([T] Equals<T>);

/// The reals that two integers are, to order them. Above 2⁵³ that may leave the order open.
pub struct Order<T>(PhantomData<T>);
method!([T] Order<T>);

/// The real that an integer or a `bool` is.
pub struct ToReal<T>(PhantomData<T>);
method!([T] ToReal<T>);

/// The first half of a cast to an integer: the value, and that it wraps rather than saturates.
pub struct ToInteger<T>(PhantomData<T>);
method!([T] ToInteger<T>);

/// The operands of an [`IntegerStep`].
type Operands<'a, T> = (Source<'a, T, T>, Source<'a, T, T>);

const ADD: u64 = name("+");
const SUB: u64 = name("-");
const MUL: u64 = name("*");
const DIV: u64 = name("/");
const REM: u64 = name("%");
const MIN: u64 = name(".min");
const MAX: u64 = name(".max");
const REM_EUCLID: u64 = name(".rem_euclid");

macro_rules! integer_steps {
    ($($type:ty)*) => {$(
        impl<const NAME: u64> IntegerStep<$type, NAME> {
            #[inline(always)]
            const fn checked((a, b): Operands<'_, $type>) -> Option<$type> {
                let (a, b) = (a.get(), b.get());
                match NAME {
                    ADD => a.checked_add(b),
                    SUB => a.checked_sub(b),
                    MUL => a.checked_mul(b),
                    DIV => a.checked_div(b),
                    REM => a.checked_rem(b),
                    REM_EUCLID => a.checked_rem_euclid(b),
                    MIN => Some(if b < a { b } else { a }),
                    MAX => Some(if b < a { a } else { b }),
                    _ => unreachable!(),
                }
            }

            #[inline(always)]
            pub fn __psi_method<A: Number>(
                self,
                _: Caller<A>,
                _: (),
                operands: Operands<'_, $type>,
                path: &mut Path<A::Lanes>,
            ) -> $type {
                let result = Self::checked(operands);
                path.require(Truth::<A::Lanes>::known(result.is_some()));
                result.unwrap_or(0)
            }

            pub const fn __psi_const_method<A>(
                self,
                _: Caller<A>,
                _: (),
                operands: Operands<'_, $type>,
                path: &mut Path<f64>,
            ) -> $type {
                let result = Self::checked(operands);
                path.require(Truth::<f64>::known(result.is_some()));
                if let Some(result) = result { result } else { 0 }
            }
        }

        impl ToReal<$type> {
            #[inline(always)]
            pub fn __psi_method<A: Number>(
                self,
                _: Caller<A>,
                _: (),
                (n,): (Source<'_, $type, $type>,),
                _: &mut Path<A::Lanes>,
            ) -> A {
                let (lo, hi) = rounded(n.get() as f64);
                A::constant(lo, hi)
            }

            pub const fn __psi_const_method<const D: usize>(
                self,
                _: Caller<ConstNumber<D>>,
                _: (),
                (n,): (Source<'_, $type, $type>,),
                _: &mut Path<f64>,
            ) -> ConstNumber<D> {
                let (lo, hi) = rounded(n.get() as f64);
                ConstNumber::constant(lo, hi)
            }
        }

        impl<A: Number> TraitMethod<A, ($type,), A> for ToReal<$type> {
            #[inline(always)]
            fn __psi_run((n,): &mut ($type,), path: &mut Path<A::Lanes>) -> A {
                Self::NEW.__psi_method(Caller::NEW, (), (Source::Lifted(n),), path)
            }
        }

        impl Order<$type> {
            #[inline(always)]
            pub fn __psi_method<A: Number>(self, _: Caller<A>, _: (), (a, b): Operands<'_, $type>, path: &mut Path<A::Lanes>) -> (A, A) {
                let mut real = |n| ToReal::<$type>::NEW.__psi_method(Caller::NEW, (), (n,), path);
                (real(a), real(b))
            }

            pub const fn __psi_const_method<const D: usize>(
                self,
                _: Caller<ConstNumber<D>>,
                _: (),
                (a, b): Operands<'_, $type>,
                path: &mut Path<f64>,
            ) -> (ConstNumber<D>, ConstNumber<D>) {
                let a = ToReal::<$type>::NEW.__psi_const_method(Caller::NEW, (), (a,), path);
                (a, ToReal::<$type>::NEW.__psi_const_method(Caller::NEW, (), (b,), path))
            }
        }

        discrete_steps!($type);
    )*};
}

/// Both entries of a companion that computes no real.
macro_rules! plain_entries {
    (@each [] $($rest:tt)*) => {};
    (@each [$name:ident $($later:ident)*] [$($generics:tt)*] $arguments:tt: $Arguments:ty => $Result:ty $body:block) => {
        #[inline(always)]
        pub const fn $name<A, P, $($generics)*>(
            self,
            _: Caller<A>,
            _: (),
            $arguments: $Arguments,
            _: &mut P,
        ) -> $Result $body

        plain_entries!(@each [$($later)*] [$($generics)*] $arguments: $Arguments => $Result $body);
    };
    ($($rest:tt)*) => {
        plain_entries!(@each [__psi_method __psi_const_method] $($rest)*);
    };
}

macro_rules! discrete_steps {
    ($type:ty) => {
        impl Equals<$type> {
            plain_entries!([] (a, b): Operands<'_, $type> => bool { a.get() == b.get() });
        }

        impl ToInteger<$type> {
            plain_entries!([] (n,): (Source<'_, $type, $type>,) => (i128, bool) { (n.get() as i128, false) });
        }
    };
}

integer_steps!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
discrete_steps!(bool);
discrete_steps!(char);

macro_rules! absolutes {
    ($($type:ty)*) => {$(
        impl Absolute<$type> {
            #[inline(always)]
            pub fn __psi_method<A: Number>(self, _: Caller<A>, _: (), (n,): (Source<'_, $type, $type>,), path: &mut Path<A::Lanes>) -> $type {
                path.require(Truth::<A::Lanes>::known(n.get() != <$type>::MIN));
                n.get().wrapping_abs()
            }

            pub const fn __psi_const_method<A>(self, _: Caller<A>, _: (), (n,): (Source<'_, $type, $type>,), path: &mut Path<f64>) -> $type {
                path.require(Truth::<f64>::known(n.get() != <$type>::MIN));
                n.get().wrapping_abs()
            }
        }
    )*};
}
absolutes!(i8 i16 i32 i64 i128 isize);

impl ToReal<bool> {
    #[inline(always)]
    pub fn __psi_method<A: Number>(
        self,
        _: Caller<A>,
        _: (),
        (flag,): (Source<'_, bool, bool>,),
        _: &mut Path<A::Lanes>,
    ) -> A {
        A::constant(flag.get().into(), flag.get().into())
    }

    pub const fn __psi_const_method<const D: usize>(
        self,
        _: Caller<ConstNumber<D>>,
        _: (),
        (flag,): (Source<'_, bool, bool>,),
        _: &mut Path<f64>,
    ) -> ConstNumber<D> {
        ConstNumber::constant(flag.get() as u8 as f64, flag.get() as u8 as f64)
    }
}

/// Makes `$Companion` that of each name, for these keys.
macro_rules! keys {
    ($($($name:literal)+ => $Companion:ty, for $generics:tt $key:ty;)*) => {
        $($(keys!(@one $name $generics $Companion, $key);)+)*
    };
    (@one $name:literal [$($generics:tt)*] $Companion:ty, $key:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*, R> HasMethod<{ name($name) }, $Companion> for $key {}
    };
}

type Unary<T, R> = Key<T, (), R>;
type Binary<T, U, R> = Key<T, (Site<U>,), R>;

keys! {
    "+" "+=" => IntegerStep<T::Base, ADD>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "-" "-=" => IntegerStep<T::Base, SUB>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "*" "*=" => IntegerStep<T::Base, MUL>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "/" "/=" => IntegerStep<T::Base, DIV>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "%" "%=" => IntegerStep<T::Base, REM>, for [T: Integers, U: Integers] Binary<T, U, R>;
    ".min" => IntegerStep<T::Base, MIN>, for [T: Integers, U: Integers] Binary<T, U, R>;
    ".max" => IntegerStep<T::Base, MAX>, for [T: Integers, U: Integers] Binary<T, U, R>;
    ".rem_euclid" => IntegerStep<T::Base, REM_EUCLID>, for [T: Integers, U: Integers] Binary<T, U, R>;
    ".abs" => Absolute<T::Base>, for [T: Integers] Unary<T, R>;
    "==" => Equals<T::Base>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "<" "cmp" => Order<T::Base>, for [T: Integers, U: Integers] Binary<T, U, R>;
    "::from" "From::from" => ToReal<U::Base>, for [T: Floats, U: Integers] Binary<T, U, R>;
    "::from" "From::from" => ToReal<bool>, for [T: Floats] Binary<T, bool, R>;
    "as integer" => ToInteger<T::Base>, for [T: Integers] Unary<T, R>;
    ".len" => Length<T>, for [T] Unary<[T], R>;
    ".len" => Length<T>, for [T, const N: usize] Unary<[T; N], R>;
    ".is_empty" => IsEmpty<T>, for [T] Unary<[T], R>;
    ".is_empty" => IsEmpty<T>, for [T, const N: usize] Unary<[T; N], R>;
}

#[diagnostic::do_not_recommend]
impl<T: Integers, R: Floats> HasMethod<{ name("as real") }, ToReal<T::Base>> for Unary<T, R> {}

#[diagnostic::do_not_recommend]
impl<R> HasMethod<{ name("==") }, Equals<bool>> for Binary<bool, bool, R> {}

#[diagnostic::do_not_recommend]
impl<R> HasMethod<{ name("as integer") }, ToInteger<bool>> for Unary<bool, R> {}

#[diagnostic::do_not_recommend]
impl<R> HasMethod<{ name("==") }, Equals<char>> for Binary<char, char, R> {}

#[diagnostic::do_not_recommend]
impl<R> HasMethod<{ name("as integer") }, ToInteger<char>> for Unary<char, R> {}

#[cfg(feature = "std")]
keys! {
    ".len" => Length<T>, for [T] Unary<std::vec::Vec<T>, R>;
    ".is_empty" => IsEmpty<T>, for [T] Unary<std::vec::Vec<T>, R>;
}

/// `len` of an array, a slice or a `Vec`.
pub struct Length<T>(PhantomData<T>);
method!([T] Length<T>);

/// `is_empty` of the same.
pub struct IsEmpty<T>(PhantomData<T>);
method!([T] IsEmpty<T>);

const fn length<T, L>(table: Source<'_, [T], [L]>) -> usize {
    match table {
        Source::Data(data, _) => data.len(),
        Source::Lifted(lifted) => lifted.len(),
    }
}

impl<T: Lift> Length<T> {
    plain_entries!([L] (table,): (Source<'_, [T], [L]>,) => usize { length(table) });
}

impl<T: Lift> IsEmpty<T> {
    plain_entries!([L] (table,): (Source<'_, [T], [L]>,) => bool { length(table) == 0 });
}

/// A product whose last two factors are the same value. Between floats it is enclosed again, as a square.
pub struct Squares;

/// The same product between any other types, which stays as it is.
pub struct KeepsProduct;

impl Companion for Squares {
    const NEW: Self = Self;
}

impl Companion for KeepsProduct {
    const NEW: Self = Self;
}

impl Squares {
    #[inline(always)]
    pub fn square<A: Number>(self, _product: A, x: A) -> A {
        x.square()
    }

    #[inline(always)]
    pub fn scaled_square<A: Number>(self, _product: A, factor: A, x: A) -> A {
        factor * x.square()
    }

    pub const fn const_square<const D: usize>(self, _product: ConstNumber<D>, x: ConstNumber<D>) -> ConstNumber<D> {
        x.square()
    }

    pub const fn const_scaled_square<const D: usize>(
        self,
        _product: ConstNumber<D>,
        factor: ConstNumber<D>,
        x: ConstNumber<D>,
    ) -> ConstNumber<D> {
        factor.mul(x.square())
    }
}

impl KeepsProduct {
    #[inline(always)]
    pub const fn square<T>(self, product: T, _: impl Copy) -> T {
        product
    }

    #[inline(always)]
    pub const fn scaled_square<T>(self, product: T, _: impl Copy, _: impl Copy) -> T {
        product
    }

    pub const fn const_square<T>(self, product: T, _: impl Copy) -> T {
        product
    }

    pub const fn const_scaled_square<T>(self, product: T, _: impl Copy, _: impl Copy) -> T {
        product
    }
}

/// `Factors(left, right).squares()` picks between the two.
pub struct Factors<T, U>(pub Site<T>, pub Site<U>);

impl<T: Floats, U: Floats> Factors<T, U> {
    pub fn squares(self) -> Site<Squares> {
        Site::NEW
    }
}

pub trait OfOtherFactors: Sized {
    fn squares(self) -> Site<KeepsProduct> {
        Site::NEW
    }
}

impl<T, U> OfOtherFactors for Factors<T, U> {}

/// Marks the comparison that a user's `partial_cmp` or `cmp` ends with, which is lowered to two reals in that order.
pub fn order<T>(_: T) -> (f64, f64) {
    super::shadow::never()
}

/// The second half of a cast to an integer type with these limits: from a float it saturates.
#[inline(always)]
pub const fn narrowed((value, saturates): (i128, bool), min: i128, max: i128) -> i128 {
    match value {
        _ if saturates && value < min => min,
        _ if saturates && value > max => max,
        _ => value,
    }
}

/// `unwrap` of an `Option` or a `Result`, in a module that has an `unwrap` of its own too.
pub struct Unwrap<Whole, T>(PhantomData<(Whole, T)>);
method!([Whole, T] Unwrap<Whole, T>);

impl<Whole: Lift, T: Lift> Unwrap<Whole, T> {
    #[inline(always)]
    pub fn __psi_method<A: Number>(
        self,
        _: Caller<A>,
        _receiver: impl Sized,
        (option,): (Source<'_, Whole, Option<T::In<A>>>,),
        path: &mut Path<A::Lanes>,
    ) -> T::In<A>
    where
        Whole: Lift<In<A> = Option<T::In<A>>>,
    {
        let option = option.read::<A>(path);
        path.require(Truth::<A::Lanes>::known(option.is_some()));
        option.unwrap_or_else(T::blank::<A>)
    }

    pub const fn __psi_const_method<A: Copy + 'static>(
        self,
        caller: Caller<A>,
        receiver: impl Sized,
        arguments: (Source<'_, Whole, Whole::In<A>>,),
        path: &mut Path<f64>,
    ) -> T::In<A> {
        super::Missing.__psi_const_method(caller, receiver, arguments, path)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Lift> HasMethod<{ name(".unwrap") }, Unwrap<Option<T>, T>> for Unary<Option<T>, T> {}

#[diagnostic::do_not_recommend]
impl<T: Lift, E> HasMethod<{ name(".unwrap") }, Unwrap<Result<T, E>, T>> for Unary<Result<T, E>, T> {}
