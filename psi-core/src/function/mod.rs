//! What `#[inclusion]` implements, and what is built on it for a single box.
//!
//! | job | at run time | during compilation |
//! |---|---|---|
//! | the centred form and monotonicity | [`gradient_rules`] | the same |
//! | applying them to a box | [`GradientEnclosure`] | `compile_time::box_test` |
//! | searching box by box | [`DepthFirst`] and [`split`] | the same |
//! | what the search is for | [`maximum`], for `f::range` | `compile_time::{proof, builder}` |

#[cfg(feature = "std")]
mod closer_look;
mod depth_first;
mod eval;
mod gradient_enclosure;
mod gradient_rules;
mod layout;
mod maximum;
mod range;
pub(crate) mod split;
pub(crate) mod wrapping;

pub(crate) use depth_first::{DepthFirst, MAX_DEPTH};
pub use eval::{Algebra, enclose, eval};
pub(crate) use gradient_enclosure::GradientEnclosure;
pub(crate) use gradient_rules::End;
pub use layout::{Argument, Layout};
pub use range::{Range, range};

use crate::algebra::Number;
use crate::enclosure::{Bounds, Path};
use crate::error::Error;
use crate::simd::Lanes;

/// An `#[inclusion]` function of `N` unknowns with `P` outputs, its parameters bound.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `#[inclusion]` function with the right number of unknowns and outputs",
    note = "write `f::function()`, or `f::with(..)` if `f` has parameters"
)]
pub trait Function<const N: usize, const P: usize>: Sync {
    /// The function's name.
    const NAME: &'static str;
    /// The arguments that hold the unknowns, in order.
    const ARGUMENTS: &'static [Argument];

    /// The name of a parameter that holds a NaN, or an empty or reversed interval.
    fn bad_parameter(&self) -> Option<&'static str>;

    /// Runs the body. Must be `#[inline(always)]`, to be compiled for `A`'s instruction set.
    fn call<A: Number>(&self, unknowns: [A; N], path: &mut Path<A::Lanes>) -> [A; P];
}

pub(crate) fn check<F: Function<N, P>, const N: usize, const P: usize>(function: &F) -> Result<(), Error> {
    function.bad_parameter().map_or(Ok(()), |name| Err(Error::parameter(F::NAME, name)))
}

/// The natural form: the body, run on plain intervals.
#[inline(always)]
pub(crate) fn natural_form<V: Lanes, const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    sides: &[Bounds<V>; N],
) -> ([Bounds<V>; P], Path<V>) {
    V::outline(
        #[inline(always)]
        || {
            let mut path = Path::<V>::start();
            (function.call(*sides, &mut path), path)
        },
    )
}
