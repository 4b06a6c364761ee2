//! Vectors of `f64`, one box to a lane, and the choice of instruction set. All `unsafe` is here.
//!
//! # Safety argument
//!
//! A vector type's methods run instructions that the CPU may lack. The types are private to this
//! module, and the only code that names one is [`InstructionSet::run`], which does so only for an [`InstructionSet`].
//! An `InstructionSet` is made only after its instructions have been detected.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("psi-core needs SSE2: the x87 unit rounds twice, which breaks every error bound");

mod instruction_set;
mod portable;
#[cfg(test)]
mod tests;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;

use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub use instruction_set::Simd;
pub(crate) use instruction_set::{InstructionSet, Job};
pub(crate) use portable::Portable;

/// The most lanes that any vector has.
pub(crate) const MAX_WIDTH: usize = 8;

/// What a rule computes with: a vector, or a bare `f64` during const evaluation.
pub trait Lane: Copy + 'static {
    /// One flag for each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask> + Not<Output = Self::Mask>;
}

impl Lane for f64 {
    type Mask = bool;
}

/// A vector of `f64`. The operators round to nearest; the `_up` and `_down` methods give the
/// tightest directed result, so they agree on every instruction set.
pub trait Lanes:
    Lane + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// The number of lanes.
    const WIDTH: usize;
    /// Every flag set.
    const YES: Self::Mask;
    /// No flag set.
    const NO: Self::Mask;

    /// Runs `body` in a function compiled for this instruction set, which the optimiser may inline.
    fn outline<R>(body: impl FnOnce() -> R) -> R;

    /// The same, for a whole job. Without an inline hint the compiler files it under this instruction
    /// set's module, so a user's function is optimised for two of them in parallel. And the caller's frame
    /// does not grow by that of an instruction set that is not in use.
    #[inline(never)]
    fn enter<R>(job: impl FnOnce() -> R) -> R {
        Self::outline(job)
    }

    /// Runs `body` in place where speed matters most, and else as [`outline`](Self::outline) does: without
    /// optimisation each copy would add to the stack frame, and one lane is not worth the build time.
    #[inline(always)]
    fn outline_slow<R>(body: impl FnOnce() -> R) -> R {
        if const { cfg!(debug_assertions) || Self::WIDTH == 1 } { Self::outline(body) } else { body() }
    }

    /// `x` in every lane.
    fn splat(x: f64) -> Self;
    /// The first `WIDTH` numbers.
    fn load(from: &[f64]) -> Self;
    /// Overwrites the first `WIDTH` numbers.
    fn store(x: Self, to: &mut [f64]);
    /// The lanes whose bit is set, moved to the front in order. The rest hold copies of any lanes.
    fn compress(x: Self, bits: u32) -> Self;

    /// `a < b`.
    fn lt(a: Self, b: Self) -> Self::Mask;
    /// `a <= b`.
    fn le(a: Self, b: Self) -> Self::Mask;
    /// `a == b`.
    fn eq(a: Self, b: Self) -> Self::Mask;
    /// Lane i as bit i.
    fn bits(mask: Self::Mask) -> u32;
    /// Bit i as lane i. Higher bits are ignored.
    fn from_bits(bits: u32) -> Self::Mask;
    /// `a` where the flag is set, else `b`.
    fn select(mask: Self::Mask, a: Self, b: Self) -> Self;
    /// `a` where the sign bit of `sign` is set, else `b`.
    fn select_sign(sign: Self, a: Self, b: Self) -> Self;

    /// `a` if `a < b`, else `b`: so `b` if either is NaN.
    fn min(a: Self, b: Self) -> Self;
    /// `a` if `a > b`, else `b`: so `b` if either is NaN.
    fn max(a: Self, b: Self) -> Self;
    /// The magnitude.
    fn abs(x: Self) -> Self;
    /// The greatest integer that is at most `x`.
    fn floor(x: Self) -> Self;
    /// `a * b + c`, fused or not: an error bound must hold for both.
    fn mul_add(a: Self, b: Self, c: Self) -> Self;
    /// 2^n for whole `n` in -1022..=1023; anything otherwise.
    fn pow2(n: Self) -> Self;
    /// ⌊log₂ x⌋ for a positive normal `x`; -1023 for +0 and subnormals, 1024 for infinity.
    fn exponent(x: Self) -> Self;

    /// `a + b` rounded up.
    fn add_up(a: Self, b: Self) -> Self;
    /// `a * b` rounded up, where zero times infinity is zero.
    fn mul_up(a: Self, b: Self) -> Self;
    /// `a / b` rounded up, for `b` with a clear sign bit. 0/0 and ∞/∞ are NaN.
    fn div_up(a: Self, b: Self) -> Self;
    /// The root of `x >= 0`, rounded up.
    fn sqrt_up(x: Self) -> Self;
    /// The root of `x >= 0`, rounded down.
    fn sqrt_down(x: Self) -> Self;

    /// x·2ⁿ for whole `n` in -1022..=1023.
    #[inline(always)]
    fn times_pow2(x: Self, n: Self) -> Self {
        x * Self::pow2(n)
    }

    /// `a * b` rounded up, where that is not zero times infinity.
    #[inline(always)]
    fn mul_up_regular(a: Self, b: Self) -> Self {
        Self::mul_up(a, b)
    }

    /// `a <= b`, in the lanes of `mask`.
    #[inline(always)]
    fn le_within(mask: Self::Mask, a: Self, b: Self) -> Self::Mask {
        mask & Self::le(a, b)
    }

    /// The bits of `x` at the places that `mask` has, moved to the front in order.
    #[inline(always)]
    fn extract(x: u64, mut mask: u64) -> u64 {
        let mut front = 0;
        for k in 0..mask.count_ones() {
            (front, mask) = (front | (x >> mask.trailing_zeros() & 1) << k, mask & (mask - 1));
        }
        front
    }

    /// The reverse of [`extract`](Self::extract).
    #[inline(always)]
    fn deposit(front: u64, mut mask: u64) -> u64 {
        let mut x = 0;
        for k in 0..mask.count_ones() {
            (x, mask) = (x | (front >> k & 1) << mask.trailing_zeros(), mask & (mask - 1));
        }
        x
    }

    /// Whether some flag is set.
    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        Self::bits(mask) != 0
    }

    /// Whether every flag is set.
    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        Self::bits(mask) == (1 << Self::WIDTH) - 1
    }

    /// `flag` in every lane.
    #[inline(always)]
    fn mask(flag: bool) -> Self::Mask {
        if flag { Self::YES } else { Self::NO }
    }

    /// The lanes as an array, padded with zeros.
    #[inline(always)]
    fn to_array(x: Self) -> [f64; MAX_WIDTH] {
        let mut lanes = [0.0; MAX_WIDTH];
        Self::store(x, &mut lanes);
        lanes
    }
}

/// Implements operator traits on a vector or mask type, each by one expression of intrinsics.
#[allow(unused_macros)]
macro_rules! operators {
    ($type:ident: $($trait:ident::$name:ident($a:ident $(, $b:ident)?) = $body:expr;)*) => {$(
        impl core::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $name(self $(, $b: Self)?) -> Self {
                let $a = self.0;
                $(let $b = $b.0;)?
                // SAFETY: the instructions exist (see the module's docs), and touch no memory.
                Self(unsafe { $body })
            }
        }
    )*};
}

/// Defines functions whose bodies are intrinsics that touch no memory.
#[allow(unused_macros)]
macro_rules! intrinsics {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        fn $name($($argument: $type),*) -> $output {
            // SAFETY: the instructions exist (see the module's docs), and touch no memory.
            #[allow(unused_unsafe)]
            unsafe { $body }
        }
    )*};
}

/// Implements [`Lanes::outline`] and [`Lanes::enter`]. The features must be among those that [`Simd`] detects
/// for the type's instruction set.
#[allow(unused_macros)]
macro_rules! compiled_for {
    ($features:literal) => {
        compiled_for!($features, outline, #[inline]);
        compiled_for!($features, enter,);
    };
    ($features:literal, $name:ident, $(#[$hint:meta])?) => {
        #[inline(always)]
        fn $name<R>(body: impl FnOnce() -> R) -> R {
            $(#[$hint])?
            #[target_feature(enable = $features)]
            fn with_features<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            // SAFETY: these are the features that the type's instruction set detects; see the module's docs.
            unsafe { with_features(body) }
        }
    };
}

/// Directed rounding for a vector type that has a fused multiply-add and no rounding control.
///
/// A fused `x * y + z` is rounded once, so its sign bit is that of the exact value, even when it
/// underflows to zero; an exact zero is +0 unless both terms are -0. That sign says whether the
/// result rounded to nearest is short. The type supplies `step_up_if(residual, x)`: the next float
/// above `x` where the sign bit of `residual` is set. A zero is only ever stepped away from zero,
/// since a result that underflows keeps the sign of the true value.
#[allow(unused_macros)]
macro_rules! round_by_residual {
    () => {
        #[inline(always)]
        fn add_up(a: Self, b: Self) -> Self {
            // The same test as the scalar `round::add_up`.
            let sum = a + b;
            Self::step_up_if(Self((Self::lt(sum - a, b) | Self::lt(sum - b, a)).as_signs()), sum)
        }

        #[inline(always)]
        fn mul_up(a: Self, b: Self) -> Self {
            Self::zero_if_nan(Self::mul_up_regular(a, b))
        }

        #[inline(always)]
        fn mul_up_regular(a: Self, b: Self) -> Self {
            let product = a * b;
            Self::step_up_if(Self::residual(-a, b, product), product)
        }

        #[inline(always)]
        fn div_up(a: Self, b: Self) -> Self {
            let quotient = a / b;
            Self::step_up_if(Self::residual(quotient, b, -a), quotient)
        }

        #[inline(always)]
        fn sqrt_up(x: Self) -> Self {
            let x = Self::abs(x);
            let root = Self::sqrt(x);
            Self::step_up_if(Self::residual(root, root, -x), root)
        }

        #[inline(always)]
        fn sqrt_down(x: Self) -> Self {
            let x = Self::abs(x);
            let root = Self::sqrt(x);
            -Self::step_up_if(Self::residual(-root, root, x), -root)
        }
    };
}

#[allow(unused_imports)]
use {compiled_for, intrinsics, operators, round_by_residual};
