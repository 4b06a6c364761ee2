//! The functions beyond `+` and `*`, each as a rule for its value and a rule for its derivative.
//!
//! A function `name` is a method `Bounds::name(self, path)`, which encloses its values on the part
//! of the argument that lies in its domain, and tells the path about the rest and about jumps.
//! `Bounds::name_slope(self, value)` encloses its derivative (at a kink, every one-sided
//! derivative), and matters only where the function is defined and continuous on the whole argument.

mod atan;
mod estimate;
mod exp;
pub(crate) mod lanewise;
mod ln;
mod piecewise;
mod power;
mod reduce;
mod step;
#[cfg(test)]
mod tests;
mod trig;

pub(crate) use lanewise::erf;

use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;

/// A function of one real.
pub trait Unary: Copy {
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
}

/// A function of two reals.
pub trait Binary: Copy {
    /// Encloses the function on `x` and `y`.
    fn value<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, path: &mut Path<V>) -> Bounds<V>;
    /// Encloses its two partial derivatives, where the function is `value`.
    fn slopes<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, value: Bounds<V>) -> [Bounds<V>; 2];
}

/// Hands the functions to a macro, each as its method, its marker type and its derivative's method.
/// `powi`, `sin` and `cos` have shapes of their own, and are not among them.
macro_rules! with_operations {
    ($callback:ident) => {
        $callback! {
            unary: recip Recip recip_slope, abs Abs abs_slope, sqrt Sqrt sqrt_slope, exp Exp exp_slope, ln Ln ln_slope,
                tan Tan tan_slope, atan Atan atan_slope, tanh Tanh tanh_slope, to_degrees ToDegrees to_degrees_slope,
                to_radians ToRadians to_radians_slope, signum Signum flat_slope, floor Floor flat_slope,
                ceil Ceil flat_slope, round Round flat_slope, round_ties_even RoundTiesEven flat_slope,
                trunc Trunc flat_slope, fract Fract fract_slope, cbrt Cbrt cbrt_slope, exp2 Exp2 exp2_slope,
                exp_m1 ExpM1 exp_m1_slope, log2 Log2 log2_slope, log10 Log10 log10_slope, ln_1p Ln1p ln_1p_slope,
                asin Asin asin_slope, acos Acos acos_slope, sinh Sinh sinh_slope, cosh Cosh cosh_slope,
                asinh Asinh asinh_slope, acosh Acosh acosh_slope, atanh Atanh atanh_slope, erf Erf erf_slope;
            binary: min Min min_slopes, max Max max_slopes, copysign Copysign copysign_slopes, rem Rem rem_slopes,
                rem_euclid RemEuclid rem_euclid_slopes, hypot Hypot hypot_slopes, powf Powf powf_slopes,
                log Log log_slopes, atan2 Atan2 atan2_slopes;
        }
    };
}

/// Hands the functions that const evaluation can run to a macro.
macro_rules! with_const_operations {
    ($callback:ident) => {
        $callback! {
            unary: recip recip_slope, abs abs_slope, sqrt sqrt_slope, exp exp_slope, ln ln_slope, tan tan_slope,
                atan atan_slope, tanh tanh_slope, to_degrees to_degrees_slope, to_radians to_radians_slope,
                signum flat_slope, floor flat_slope, ceil flat_slope, round flat_slope, round_ties_even flat_slope,
                trunc flat_slope, fract fract_slope;
            binary: min min_slopes, max max_slopes, copysign copysign_slopes, rem rem_slopes,
                rem_euclid rem_euclid_slopes, hypot hypot_slopes, powf powf_slopes, log log_slopes, atan2 atan2_slopes;
        }
    };
}
pub(crate) use {with_const_operations, with_operations};

/// A marker type for each function, so that an algebra says once how it applies any of them.
pub(crate) mod op {
    use super::{Binary, Bounds, Lanes, Path, Unary};

    macro_rules! markers {
        (unary: $($f:ident $F:ident $df:ident),*; binary: $($g:ident $G:ident $dg:ident),*;) => {
            $(
                #[derive(Clone, Copy)]
                pub(crate) struct $F;

                impl Unary for $F {
                    #[inline(always)]
                    fn value<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> Bounds<V> {
                        x.$f(path)
                    }

                    #[inline(always)]
                    fn slope<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>) -> Bounds<V> {
                        x.$df(value)
                    }
                }
            )*
            $(
                #[derive(Clone, Copy)]
                pub(crate) struct $G;

                impl Binary for $G {
                    #[inline(always)]
                    fn value<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, path: &mut Path<V>) -> Bounds<V> {
                        x.$g(y, path)
                    }

                    #[inline(always)]
                    fn slopes<V: Lanes>(self, x: Bounds<V>, y: Bounds<V>, value: Bounds<V>) -> [Bounds<V>; 2] {
                        x.$dg(y, value)
                    }
                }
            )*
        };
    }
    with_operations!(markers);

    #[derive(Clone, Copy)]
    pub(crate) struct Powi(pub(crate) i32);

    impl Unary for Powi {
        #[inline(always)]
        fn value<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> Bounds<V> {
            x.powi(self.0, path)
        }

        #[inline(always)]
        fn slope<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>) -> Bounds<V> {
            x.powi_slope(self.0, value)
        }
    }

    /// The sine, or the cosine. Each is the other's derivative up to sign, and one pass gives both.
    #[derive(Clone, Copy)]
    pub(crate) enum Wave {
        Sin,
        Cos,
    }

    impl Unary for Wave {
        #[inline(always)]
        fn value<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> Bounds<V> {
            self.value_and_slope(x, path).0
        }

        #[inline(always)]
        fn slope<V: Lanes>(self, x: Bounds<V>, _: Bounds<V>) -> Bounds<V> {
            self.value_and_slope(x, &mut Path::<V>::start()).1
        }

        #[inline(always)]
        fn value_and_slope<V: Lanes>(self, x: Bounds<V>, _: &mut Path<V>) -> (Bounds<V>, Bounds<V>) {
            let (sin, cos) = x.sin_cos();
            match self {
                Self::Sin => (sin, cos),
                Self::Cos => (cos, sin.neg()),
            }
        }
    }
}
