//! The error function, which `f64` lacks, as a function that inclusion functions can call.

use super::{Source, enter, read};
use crate::algebra::Number;
use crate::enclosure::Path;

/// The error function, which an [`#[inclusion]`](crate::inclusion) function may call.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn normal_cdf(x: f64) -> f64 {
///     0.5 * (1.0 + erf(x / core::f64::consts::SQRT_2))
/// }
///
/// assert!((normal_cdf(1.96) - 0.975).abs() < 1e-5);
/// assert!(normal_cdf::enclose(1.96..).lo() > 0.975);
/// ```
#[must_use]
pub fn erf(x: f64) -> f64 {
    crate::elementary::erf(x)
}

/// What the attribute would add for callers.
#[doc(hidden)]
#[allow(non_camel_case_types)]
pub struct erf {}

#[allow(missing_docs)]
impl erf {
    pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = ();

    #[inline(always)]
    pub fn __psi_call<A: Number>(
        called: impl Copy + 'static,
        (x,): (Source<'_, f64, A>,),
        path: &mut Path<A::Lanes>,
    ) -> A {
        enter::<A, _>(
            called,
            erf,
            #[inline(always)]
            || read(x, path).erf(path),
        )
    }
}
