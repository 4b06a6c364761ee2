//! Calls from one inclusion function to another, and the errors for calls to any other.

use super::Caller;
use crate::algebra::Number;
use crate::enclosure::{Path, Truth};
use crate::simd::Lanes;
use core::any::{Any, type_name, type_name_of_val};

/// Runs the `body` of the inclusion function `own`, for a caller that named the function `called`.
///
/// # Panics
/// If they differ. A plain `fn g` hides a glob-imported `g` but not its struct, and no type can name a
/// function, so that cannot be refused during compilation. The test costs nothing once optimised.
#[inline(always)]
pub fn enter<A: Number, R>(called: impl Any, own: impl Any, body: impl FnOnce() -> R) -> R {
    identify(called, own);
    A::Lanes::outline(body)
}

/// The test that [`enter`] makes.
#[inline(always)]
pub fn identify(called: impl Any, own: impl Any) {
    if called.type_id() != own.type_id() {
        hidden(type_name_of_val(&called), type_name_of_val(&own));
    }
}

/// The same for a generic function, by its struct `Own`. The two have the same path, up to any generic arguments.
#[inline(always)]
pub fn identify_generic<Own>(called: impl Sized) {
    identify_by_name::<Own>(type_name_of_val(&called));
}

#[inline(always)]
pub(super) fn identify_by_name<Own>(called: &str) {
    let own = type_name::<Own>();
    if !is_instance_of(called, own) {
        identify_renamed(called, own);
    }
}

#[inline(always)]
fn is_instance_of(called: &str, own: &str) -> bool {
    called.strip_prefix(own).is_some_and(|generics| generics.is_empty() || generics.starts_with('<'))
}

/// The struct of a function that has the name of its module is declared with a prefix.
#[cold]
fn identify_renamed(called: &str, own: &str) {
    let is_same =
        |(module, name)| called.strip_prefix::<&str>(module).is_some_and(|called| is_instance_of(called, name));
    if !own.split_once("__psi_own_").is_some_and(is_same) {
        hidden(called, own);
    }
}

/// How deep calls may nest where the compiler cannot rule out a cycle.
const MOST_CALLS: u8 = 48;

/// Runs the body of a method, of a closure, or of a function that a module has taken.
///
/// # Panics
/// If such calls nest too deeply. A box may never decide the condition that ends a recursion.
#[inline(always)]
pub fn nest<A: Number, R>(path: &mut Path<A::Lanes>, body: impl FnOnce(&mut Path<A::Lanes>) -> R) -> R {
    assert!(path.calls < MOST_CALLS, "recursion cannot be enclosed, since a box may never end it; write a `for` loop");
    path.calls += 1;
    let result = A::Lanes::outline(
        #[inline(always)]
        || body(path),
    );
    path.calls -= 1;
    result
}

/// How deep a function may call itself. The rest of [`MOST_CALLS`] is left for the functions that it calls.
const MOST_RECURSION: u8 = 32;

/// Whether a function may call itself here. The lanes in which calls have once nested too deeply are given up, then and
/// at each later call, since a function that calls itself twice would else take 2³² calls to end.
#[inline]
pub fn may_recurse<V: Lanes>(path: &mut Path<V>) -> bool {
    let here = V::bits(path.region.some);
    if path.calls >= MOST_RECURSION {
        path.too_deep |= here;
    }
    if here & path.too_deep == 0 {
        return true;
    }
    if here & !path.too_deep == 0 {
        return false;
    }
    let too_deep = V::from_bits(path.too_deep);
    let (given_up, others) = path.part(Truth { may_hold: too_deep, may_fail: !too_deep });
    path.region = given_up;
    path.give_up();
    path.region = others;
    true
}

/// Nothing implements this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can be called from an inclusion function, but cannot itself be inverted",
    label = "not a function from floats to floats",
    note = "its unknowns and its result must be floats, or tuples, arrays or structs of them; mark a slice `#[param]`",
    note = "if it is generic over a length, takes a closure or a `&mut`, or returns a `bool`, call it from a function that does not"
)]
pub trait Invertible {}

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
    pub const __PSI_CHOOSES: bool = false;

    pub fn __psi_call<A: Number>(_: Caller<A>, _: impl Sized, _: impl Sized, _: &mut Path<A::Lanes>) -> ! {
        unreachable!()
    }

    pub fn __psi_const_call<A>(_: Caller<A>, _: impl Sized, _: impl Sized, _: &mut Path<f64>) -> ! {
        unreachable!()
    }
}

/// Stands in for the const form of a function that has none. No call to it compiles.
pub trait NotConst {
    /// Hidden by the inherent function of the same name, where there is one.
    fn __psi_const_call<A>(_: Caller<A>, _: impl ConstInclusion, _: impl Sized, _: &mut Path<f64>) -> ! {
        unreachable!()
    }
}

impl<T> NotConst for T {}
