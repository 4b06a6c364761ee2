//! The methods that `f64` lacks without `std`.
//!
//! `#[inclusion]` keeps the ordinary function, so its body must compile even in firmware that only
//! ever uses it through `prove!` and `invert!`. No enclosure uses these, and unused ones are not linked.

macro_rules! math {
    ($($name:ident($($argument:ident: $type:ty),*) $(= $other:ident)?),* $(,)?) => {
        /// The prelude brings this in when `std` is off. Its methods take `&self`, so that those of
        /// another trait, such as `num_traits::Float`, win instead of clashing.
        pub trait Math {
            $(
                #[doc = concat!("As `f64::", stringify!($name), "`.")]
                fn $name(&self $(, $argument: $type)*) -> f64;
            )*

            /// As `f64::sin_cos`.
            fn sin_cos(&self) -> (f64, f64) {
                (self.sin(), self.cos())
            }
        }

        impl Math for f64 {
            $(
                #[inline]
                fn $name(&self $(, $argument: $type)*) -> f64 {
                    math!(@first $($other)? $name)(*self $(, $argument)*)
                }
            )*
        }
    };
    (@first $name:ident $($rest:ident)?) => { fpmath::$name };
}

math! {
    sqrt(), cbrt(), hypot(y: f64), powi(n: i32), powf(y: f64) = pow, exp(), exp2(), exp_m1(), ln(), ln_1p(), log2(),
    log10(), sin(), cos(), tan(), asin(), acos(), atan(), atan2(x: f64), sinh(), cosh(), tanh(), asinh(), acosh(),
    atanh(), floor(), ceil(), round(), trunc(),
}

#[cfg(test)]
mod tests {
    use super::Math;

    #[test]
    fn arguments_keep_their_order() {
        assert_eq!((Math::powf(&4.0, 0.5), Math::powi(&2.0, -3)), (2.0, 0.125));
        assert_eq!(Math::atan2(&1.0, 0.0), core::f64::consts::FRAC_PI_2);
    }
}
