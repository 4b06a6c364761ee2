//! The forms of an inclusion function, for [`Psi::form`](crate::Psi::form).
//!
//! Each is a type, so a program compiles only those that it uses.

use super::method::{self, Methods};

/// A form of an inclusion function: [`A4`], [`Natural`], [`Auto`] or, with `std`, `Thorough`.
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

/// [`Auto`], and then the contractors of [`solve`](crate::Psi::solve) on each box that it leaves undecided.
///
/// They see the constraints together, and work with any number of unknowns. So this form suits curves and thin sets,
/// which the enclosures of single outputs cover with far too many boxes. A box costs several times as much, and a run
/// allocates its tape. Integrals and probabilities are computed as by [`Auto`].
///
/// It is also the form for a function that iterates, such as a filter or a simulation. Intervals blow up there, so it
/// judges boxes by affine forms instead.
///
/// ```
/// use psi_core::prelude::*;
///
/// /// Two surfaces that meet at a small angle.
/// #[inclusion]
/// fn seam(x: f64, y: f64, z: f64) -> [f64; 2] {
///     [x + y + z * z, x + 1.01 * y + z * z]
/// }
///
/// let psi = Psi::over([Interval::new(-1.0, 1.0); 3]).resolution(0.02);
/// let usual = psi.measure(&seam::within([0.0; 2]))?;
/// let thorough = psi.form(form::Thorough).measure(&seam::within([0.0; 2]))?;
/// assert!(10 * thorough.boundary_boxes() < usual.boundary_boxes());
/// # Ok::<(), psi_core::Error>(())
/// ```
#[cfg(feature = "std")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Thorough;

impl Form for A4 {}
impl Form for Natural {}
impl Form for Auto {}
#[cfg(feature = "std")]
impl Form for Thorough {}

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

#[cfg(feature = "std")]
impl Methods for Thorough {
    type First = method::InIntervals;
    type Second = method::WithGradients;
    const USES_TAPE: bool = true;
}
