//! Functions that compile only if a value has the type that the macro has inferred for it.

use crate::enclosure::literal;

/// A primitive integer type.
#[diagnostic::on_unimplemented(
    message = "`#[inclusion]` takes this for an integer, but it is `{Self}`",
    label = "its type is inferred from its use",
    note = "if it is an `f64`, say so with `let name: f64 = ..`; a function that gives one needs `#[inclusion]`"
)]
pub trait Integer: Copy {
    /// Its `MIN`.
    const LEAST: i128;
    /// Its `MAX`.
    const GREATEST: u128;
}

/// `f64`.
#[diagnostic::on_unimplemented(
    message = "`#[inclusion]` takes this for an `f64`, but it is `{Self}`",
    label = "its type is inferred from its use",
    note = "state its type with `let name: Type = ..`"
)]
pub trait Real: Copy {}

/// What `as f64` may be applied to.
#[diagnostic::on_unimplemented(
    message = "a cast from `{Self}` to `f64` cannot be enclosed",
    label = "neither a float nor an integer",
    note = "declare it as an `f64`"
)]
pub trait Castable {
    /// Whether it is an integer.
    const INTEGER: bool = true;
}

#[diagnostic::do_not_recommend]
impl Real for f64 {}

#[diagnostic::do_not_recommend]
impl Castable for f64 {
    const INTEGER: bool = false;
}

#[diagnostic::do_not_recommend]
impl Castable for f32 {
    const INTEGER: bool = false;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $type {
            const LEAST: i128 = <$type>::MIN as i128;
            const GREATEST: u128 = <$type>::MAX as u128;
        }
        #[diagnostic::do_not_recommend]
        impl Castable for $type {}
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// It is matched and compared as an integer is.
#[diagnostic::do_not_recommend]
impl Integer for char {
    const LEAST: i128 = 0;
    const GREATEST: u128 = char::MAX as u128;
}

/// A name can be bound to this, and then gives it, only if no item has that name too.
pub struct VariableNotHidden;

/// Compiles only for an integer, so that no float is computed with by plain code.
#[inline(always)]
pub const fn integer<T: Integer>(x: &T) -> T {
    *x
}

/// Compiles only for an `f64`.
#[inline(always)]
pub const fn real<T: Real>(x: &T) -> T {
    *x
}

/// Whether this is an integer rather than an `f64`.
#[inline(always)]
pub const fn is_integer<T: Castable>(_: &T) -> bool {
    T::INTEGER
}

/// The enclosure of a float item, which has this `value`, if the item is an `f32` and not NaN.
#[inline(always)]
pub const fn ends_if_single<T>(_item: &T, value: f32) -> Option<(f64, f64)> {
    if size_of::<T>() == size_of::<f32>() && !value.is_nan() { Some(literal::named_single(value)) } else { None }
}

/// `x`, with the type of the first argument.
#[inline(always)]
pub const fn like<T: Copy>(_: T, x: T) -> T {
    x
}
