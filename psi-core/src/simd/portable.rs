//! One lane, for any CPU: the scalar rounding that const evaluation also uses.

use super::{Lane, Lanes};
use crate::round::scalar;

/// A vector with a single lane.
#[derive(Clone, Copy, Debug)]
pub struct Portable(pub(crate) f64);

macro_rules! arithmetic {
    ($($trait:ident::$name:ident($($other:ident)?)),*) => {$(
        impl core::ops::$trait for Portable {
            type Output = Self;
            #[inline(always)]
            fn $name(self $(, $other: Self)?) -> Self {
                Self(self.0.$name($($other.0)?))
            }
        }
    )*};
}
arithmetic!(Add::add(other), Sub::sub(other), Mul::mul(other), Div::div(other), Neg::neg());

macro_rules! from_scalar {
    ($($name:ident($($argument:ident),*) -> $output:ty = $wrap:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument: Self),*) -> $output {
            $wrap(scalar!($name($($argument.0),*)))
        }
    )*};
}

impl Lane for Portable {
    type Mask = bool;
}

impl Lanes for Portable {
    const WIDTH: usize = 1;
    const YES: bool = true;
    const NO: bool = false;

    from_scalar! {
        lt(a, b) -> bool = bool::from;
        le(a, b) -> bool = bool::from;
        eq(a, b) -> bool = bool::from;
        min(a, b) -> Self = Self;
        max(a, b) -> Self = Self;
        abs(x) -> Self = Self;
        floor(x) -> Self = Self;
        mul_add(a, b, c) -> Self = Self;
        select_sign(sign, a, b) -> Self = Self;
        pow2(n) -> Self = Self;
        exponent(x) -> Self = Self;
        add_up(a, b) -> Self = Self;
        mul_up(a, b) -> Self = Self;
        div_up(a, b) -> Self = Self;
        sqrt_up(x) -> Self = Self;
        sqrt_down(x) -> Self = Self;
    }

    #[inline]
    fn outline<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self(x)
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self(from[0])
    }

    #[inline(always)]
    fn store(x: Self, to: &mut [f64]) {
        to[0] = x.0;
    }

    #[inline(always)]
    fn compress(x: Self, _: u32) -> Self {
        x
    }

    #[inline(always)]
    fn bits(mask: bool) -> u32 {
        mask.into()
    }

    #[inline(always)]
    fn from_bits(bits: u32) -> bool {
        bits & 1 == 1
    }

    #[inline(always)]
    fn select(mask: bool, a: Self, b: Self) -> Self {
        if mask { a } else { b }
    }
}
