//! Reads a macro's function, boxes and resolution during compilation.
//!
//! [`IntoBox`] checks a box's type and dimension, but its methods cannot run here. Inherent methods
//! can, and the macro's expansion picks them by the concrete type.

use super::message::Message;
use crate::algebra::Jet;
use crate::enclosure::ends::{fault, is_valid, last_included, range_operator};
use crate::enclosure::{Bounds, Path};
use crate::function::{Argument, Function};
use crate::interval::convert::Ends;
use crate::interval::{Interval, IntoBox, IntoTarget};
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// The names and the dimensions of an `#[inclusion]` function.
#[derive(Clone, Copy)]
pub struct Signature<const N: usize, const P: usize> {
    pub(super) name: &'static str,
    pub(super) arguments: &'static [Argument],
}

impl<const N: usize, const P: usize> Signature<N, P> {
    /// That of `function`.
    pub const fn of<F: Function<N, P>>(_function: &F) -> Self {
        Self { name: F::NAME, arguments: F::ARGUMENTS }
    }

    /// Starts to read a box of unknowns.
    pub const fn unknowns<T: IntoBox<N>>(self, sides: &T) -> (BoxPart<'_, T>, Sides<N>) {
        (BoxPart(sides), Sides::new())
    }

    /// Starts to read a target.
    pub const fn outputs<T: IntoTarget<P>>(self, sides: &T) -> (BoxPart<'_, T>, Sides<P>) {
        (BoxPart(sides), Sides::new())
    }
}

/// The sides of a box as the user wrote them, valid or not.
#[derive(Clone, Copy)]
pub struct Sides<const N: usize> {
    /// From the least float in each to the greatest.
    pub(super) sides: [Bounds<f64>; N],
    /// The upper end of each side that leaves it out.
    pub(super) excluded: [Option<f64>; N],
    len: usize,
}

impl<const N: usize> Sides<N> {
    const fn new() -> Self {
        Self { sides: [Bounds::<f64>::entire(); N], excluded: [None; N], len: 0 }
    }

    /// What is wrong with the box, which `what` names.
    pub(super) const fn fault(&self, what: &str, function: &str) -> Option<Message> {
        let mut i = 0;
        while i < N {
            let (lo, last) = (self.sides[i].lo(), self.sides[i].hi);
            if !is_valid((lo, last)) {
                let (hi, strict) = if let Some(hi) = self.excluded[i] { (hi, true) } else { (last, false) };
                let mut message = Message::new();
                message.text("side ").count(i).text(" of the ").text(what).text(" of ").name(function);
                message.text(" is ").number(lo).text(range_operator(strict)).number(hi).text(": ").text(fault(lo, hi));
                return Some(message);
            }
            i += 1;
        }
        None
    }
}

/// A box, or a part of one. `parts` gives a tuple's fields, or anything else whole, padded to twelve.
/// `push` adds the sides of a part to the box.
pub struct BoxPart<'a, T>(&'a T);

macro_rules! intervals {
    ($($type:ty: $x:pat => $ends:expr, $strict:literal;)*) => {$(
        impl BoxPart<'_, $type> {
            /// Adds this side.
            pub const fn push<const N: usize>(self, to: &mut Sides<N>) {
                let $x = self.0;
                let (lo, hi) = $ends;
                to.sides[to.len] = Bounds::<f64>::new(lo, last_included(hi, $strict));
                to.excluded[to.len] = if $strict { Some(hi) } else { None };
                to.len += 1;
            }
        }

        impl<const K: usize> BoxPart<'_, [$type; K]> {
            /// Adds these sides.
            pub const fn push<const N: usize>(self, to: &mut Sides<N>) {
                let mut k = 0;
                while k < K {
                    BoxPart(&self.0[k]).push(to);
                    k += 1;
                }
            }
        }
    )*};
}

intervals! {
    Interval: x => (x.lo(), x.hi()), false;
    f64: x => (*x, *x), false;
    RangeInclusive<f64>: x => (*x.start(), *x.end()), false;
    RangeFrom<f64>: x => (x.start, f64::INFINITY), false;
    RangeToInclusive<f64>: x => (f64::NEG_INFINITY, x.end), false;
    RangeFull: _ => (f64::NEG_INFINITY, f64::INFINITY), false;
    Range<f64>: x => (x.start, x.end), true;
    RangeTo<f64>: x => (f64::NEG_INFINITY, x.end), true;
}

macro_rules! parts {
    ([$($generics:tt)*] $type:ty, $pattern:pat => $($part:ident: $Part:ty),+; $($padding:ident)*) => {
        impl<'a, $($generics)*> BoxPart<'a, $type> {
            /// The parts.
            #[allow(non_snake_case, clippy::type_complexity)]
            pub const fn parts(self) -> ($(BoxPart<'a, $Part>,)+ $(BoxPart<'a, parts!(@nothing $padding)>,)*) {
                let $pattern = self.0;
                ($(BoxPart($part),)+ $(BoxPart::<parts!(@nothing $padding)>(&[]),)*)
            }
        }
    };
    (@nothing $padding:ident) => { [f64; 0] };
    (@tuples [] [$($padding:ident)*]) => {};
    (@tuples [$First:ident $($T:ident)*] [$($padding:ident)*]) => {
        parts!([$First, $($T),*] ($First, $($T,)*), ($First, $($T,)*) => $First: $First $(, $T: $T)*; $($padding)*);
        parts!(@tuples [$($T)*] [$First $($padding)*]);
    };
}

parts!(@tuples [A B C D E F G H I J K L] []);
parts!([T: Ends] T, whole => whole: T; B C D E F G H I J K L);
parts!([T, const K: usize] [T; K], whole => whole: [T; K]; B C D E F G H I J K L);

/// A resolution: one number for every side, or one for each.
pub struct Widths<T>(pub T);

impl Widths<f64> {
    /// One for each side.
    pub const fn each<const N: usize>(self) -> [f64; N] {
        [self.0; N]
    }
}

impl<const N: usize> Widths<[f64; N]> {
    /// One for each side.
    pub const fn each(self) -> [f64; N] {
        self.0
    }
}

/// The budget that the user gave, or else the default.
#[allow(clippy::result_large_err)]
pub(super) const fn budget_or(budget: Option<usize>, default: usize) -> Result<usize, Message> {
    match budget {
        Some(0) => {
            let mut message = Message::new();
            message.text("`budget` is 0, but must be positive");
            Err(message)
        }
        Some(budget) => Ok(budget),
        None => Ok(default),
    }
}

/// Nothing implements this. Asking for it words the error for a function that lacks `const`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be evaluated during compilation",
    label = "this needs an `#[inclusion(const)]` function",
    note = "write `#[inclusion(const)]` on `{Self}`, and on the functions that it calls"
)]
pub trait Const {}

/// Stands in for the inherent method that `#[inclusion(const)]` adds, which takes precedence.
pub trait NotProvable<const N: usize, const P: usize> {
    /// Cannot be called.
    fn __psi_const<const D: usize>(&self, _: [Jet<f64, D>; N], _: &mut Path<f64>) -> [Jet<f64, D>; P]
    where
        Self: Const,
    {
        unreachable!()
    }
}

impl<F: Function<N, P>, const N: usize, const P: usize> NotProvable<N, P> for F {}
