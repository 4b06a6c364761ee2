//! The operations beyond `+` and `*`. Each has one home: an `impl` block under `#[operation]`.
//!
//! ```text
//! /// The natural logarithm, for x > 0.                 the docs of `Interval::ln`
//! #[operation(Ln, const)]                               the marker type, and the options
//! impl<V: Lanes> Bounds<V> {
//!     fn ln(self, path: &mut Path<V>) -> Self { .. }    the name, and the value rule
//!     fn slope(self, value: Self) -> Self { .. }        the derivative rule
//! }
//! ```
//!
//! The value rule encloses the function on the part of the argument that lies in its domain, and tells the path about
//! the rest and about jumps. The derivative rule encloses the derivative (at a kink, every one-sided derivative), and
//! matters only where the function is defined and continuous on the whole argument.
//!
//! The marker implements [`Unary`], or [`Binary`] if the value rule has a second operand, and algebras see only that.
//! Each function after the first implements the trait's method of its name, so an optional rule is a method with a
//! default there. Those for the tape are `reverse`, `curvature` and `deviation`, which only make a
//! search faster. `taylor` and `growth` give bounds of high order and at singular points, and take no `self`. The rules
//! are also methods of `Bounds`, here `ln` and `ln_slope`, for other rules to use.
//!
//! | option | effect |
//! |---|---|
//! | `const` | compiles the rules as `const fn`s too, as `#[kernel]` does, and gives the marker a `const_rule` |
//! | `whole` | it has one value at each point, a whole number |
//! | `free` | it is not a method of `f64`, but a function in `special` |
//! | `interval = f` | the method of `Interval` runs `f`, which is slower than the value rule but gives the last bits |
//! | `no_interval_method` | `Interval` gets no method |

mod arithmetic;
mod asin;
mod atan;
mod estimate;
mod exp;
mod exp_ln_variants;
mod hyperbolic;
pub(crate) mod lanewise;
mod ln;
mod piecewise;
mod power;
mod reduce;
mod step;
#[cfg(test)]
mod tests;
mod trig;

/// The marker of each operation.
pub mod op {
    pub use super::{arithmetic::*, asin::*, atan::*, exp::*, exp_ln_variants::*, hyperbolic::*, ln::*};
    pub use super::{piecewise::*, power::*, step::*, trig::*};
    pub use crate::special::{erf::Erf, erfc::Erfc, gamma::Gamma, ln_gamma::LnGamma};
}

use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use core::fmt::Debug;
use core::hash::Hash;

/// A function of one real.
pub trait Unary: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// It has one value at each point, a whole number. So a search can take its values one at a time.
    const IS_WHOLE: bool = false;

    /// Encloses the function on `x`.
    fn value<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> Bounds<V>;
    /// Encloses its derivative on `x`, where the function is `value`.
    fn slope<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>) -> Bounds<V>;

    /// Both, for a function that finds them together.
    #[inline(always)]
    fn value_and_slope<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> (Bounds<V>, Bounds<V>) {
        let value = self.value(x, path);
        (value, self.slope(x, value))
    }

    /// The points of `x` at which the function may be defined and lie in `wanted`. Without this rule the tape takes
    /// a Newton step, which needs the function to be continuous on `x`.
    #[inline(always)]
    fn reverse<V: Lanes>(self, _x: Bounds<V>, _wanted: Bounds<V>) -> Option<Preimage<V>> {
        None
    }

    /// Encloses the second derivative between the ends of `x`, on which the function is continuous and is `value`.
    /// It must be the whole line if there is a kink, or any other point without a second derivative, between them.
    #[inline(always)]
    fn curvature<V: Lanes>(self, _x: Bounds<V>, _value: Bounds<V>) -> Bounds<V> {
        Bounds::<V>::entire()
    }

    /// The Taylor coefficients of the function of `x`, on whose values it is defined and continuous, and is `value`.
    /// Their order must be zero unless it is smooth there, or the integral of the slopes that the first one holds.
    #[inline(always)]
    fn taylor<V: Lanes>(self, _x: &Series<V>, value: Bounds<V>) -> Series<V> {
        Series::<V>::rough(value)
    }

    /// How it behaves as its argument vanishes or grows.
    #[inline(always)]
    fn growth<V: Lanes>(self) -> Growth<V> {
        Growth::Unknown
    }

    /// Encloses f(t) - `rate`·t for t in a bounded `x`, on which f is continuous. `at_ends` encloses it at both ends.
    #[inline(always)]
    fn deviation<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>, _rate: V, at_ends: Bounds<V>) -> Bounds<V> {
        x.sagging(at_ends, self.curvature(x, value))
    }
}

/// A function of two reals.
pub trait Binary: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// Encloses the function on `x` and `y`.
    fn value<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, path: &mut Path<V>) -> Bounds<V>;
    /// Encloses its two partial derivatives, where the function is `value`.
    fn slopes<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, value: Bounds<V>) -> [Bounds<V>; 2];

    /// What [`Unary::taylor`] gives.
    #[inline(always)]
    fn taylor<V: Lanes>(self, _x: &Series<V>, _y: &Series<V>, value: Bounds<V>) -> Series<V> {
        Series::<V>::rough(value)
    }

    /// What [`Unary::growth`] gives.
    #[inline(always)]
    fn growth<V: Lanes>(self) -> Growth<V> {
        Growth::Unknown
    }

    /// What [`Unary::reverse`] gives, for each argument.
    #[inline(always)]
    fn reverse<V: Lanes>(self, _x: Bounds<V>, _y: Bounds<V>, _wanted: Bounds<V>) -> Option<[Preimage<V>; 2]> {
        None
    }
}

impl<V: Lanes> Bounds<V> {
    /// Encloses a function on `self`, from its values at the two ends and its second derivative.
    ///
    /// At t it is its chord minus f″(ξ)(t - lo)(hi - t)/2 for some ξ, and that product is from 0 to width²/8.
    #[inline(always)]
    fn sagging(self, at_ends: Self, curvature: Self) -> Self {
        let width = V::add_up(self.hi, self.neg_lo);
        let sag = Self::new(V::splat(0.0), V::mul_up(V::mul_up(width, width), V::splat(0.125)));
        at_ends.sub(curvature.mul(sag))
    }
}
