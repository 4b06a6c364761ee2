//! The three forms of an inclusion function, for [`Psi::form`](crate::Psi::form).
//!
//! Each is a type, so a program compiles only those that it uses.

use super::method::{self, Methods};

/// A form of an inclusion function: [`A4`], [`Natural`] or [`Auto`].
pub trait Form: Methods {}

/// The paper's algebra to the letter. Expanding a product seldom changes its enclosure, which is
/// never tighter than the natural one. The volume converges at first order.
#[derive(Clone, Copy, Debug, Default)]
pub struct A4;

/// Ordinary interval arithmetic: the exact result of each step. The volume converges at first order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Natural;

/// The default: the natural form, sharpened by the centred form and by monotonicity where that can
/// help. The volume converges at second order. Above 16 unknowns it equals [`Natural`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Auto;

impl Form for A4 {}
impl Form for Natural {}
impl Form for Auto {}

impl Methods for A4 {
    type First = method::InA4;
    type Second = method::InA4;
}

impl Methods for Natural {
    type First = method::InIntervals;
    type Second = method::InIntervals;
}

impl Methods for Auto {
    type First = method::InIntervals;
    type Second = method::WithGradients;
}
