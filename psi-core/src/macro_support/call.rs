//! Calls from one inclusion function to another, and the errors for calls to any other.

use crate::algebra::Number;
use crate::enclosure::Path;
use crate::simd::Lanes;
use core::any::{Any, type_name_of_val};

/// Runs the `body` of the inclusion function `own`, for a caller that named the function `called`.
///
/// # Panics
/// If they differ. A plain `fn g` hides a glob-imported `g` but not its struct, and no type can name a
/// function, so that cannot be refused during compilation. The test costs nothing once optimised.
#[inline(always)]
pub fn enter<A: Number, R>(called: impl Any, own: impl Any, body: impl FnOnce() -> R) -> R {
    if called.type_id() != own.type_id() {
        hidden(type_name_of_val(&called), type_name_of_val(&own));
    }
    A::Lanes::outline(body)
}

#[cold]
fn hidden(called: &str, own: &str) -> ! {
    panic!("`{called}` has no `#[inclusion]`, and hides `{own}`, which has; add the attribute, or rename it")
}

/// The type of the constant that an inclusion function's struct has.
#[diagnostic::on_unimplemented(
    message = "this function has no `#[inclusion]`, so a call to it cannot be enclosed",
    label = "called from an inclusion function",
    note = "put `#[inclusion]` on it; only a function of integers and `bool`s may be called without"
)]
pub trait Inclusion: Copy {}

#[diagnostic::do_not_recommend]
impl Inclusion for () {}

/// Compiles only for the constant of an inclusion function.
#[inline(always)]
pub const fn marked(_: impl Inclusion) {}

/// Nothing implements this.
#[diagnostic::on_unimplemented(
    message = "this function has no `#[inclusion(const)]`, so it cannot be enclosed during compilation",
    label = "called from an `#[inclusion(const)]` function",
    note = "add `const` to its attribute, or remove `const` from the caller's"
)]
pub trait ConstInclusion {}

/// Stands in for the struct of a function that lacks the attribute. It is not [`marked`].
#[derive(Clone, Copy)]
pub struct Unmarked;

#[allow(missing_docs)]
impl Unmarked {
    pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: Self = Self;

    pub fn __psi_call<A: Number>(_: impl Sized, _: impl Sized, _: &mut Path<A::Lanes>) -> ! {
        unreachable!()
    }

    pub fn __psi_const_call<const D: usize>(_: impl Sized, _: impl Sized, _: &mut Path<f64>) -> ! {
        unreachable!()
    }
}

/// Stands in for the const form of a function that has none. No call to it compiles.
pub trait NotConst {
    /// Hidden by the inherent function of the same name, where there is one.
    fn __psi_const_call<const D: usize>(_: impl ConstInclusion, _: impl Sized, _: &mut Path<f64>) -> ! {
        unreachable!()
    }
}

impl<T> NotConst for T {}
