//! Which instruction sets this machine has, and the only way to run code that uses them.

use super::{Lanes, Portable};
use core::fmt;

/// An instruction set for the bisector. The best one is chosen unless you force another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// One box at a time, on any CPU.
    Portable,
    /// Two boxes at a time, on 64-bit Arm.
    Neon,
    /// Four boxes at a time, on x86-64 with AVX2 and FMA.
    Avx2,
    /// Eight boxes at a time, on x86-64 with AVX-512 F and DQ.
    Avx512,
}

/// Whether the CPU has every feature: asked at run time with `std`, else known from the build.
macro_rules! has_x86 {
    ($($feature:tt),*) => {{
        #[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
        let found = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(all(feature = "std", target_arch = "x86_64", target_feature = "sse2")))]
        let found = cfg!(all(target_arch = "x86_64", $(target_feature = $feature),*));
        found
    }};
}

impl Simd {
    /// The instruction sets that this machine has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512].into_iter().filter(|simd| simd.is_available())
    }

    fn is_available(self) -> bool {
        match self {
            Self::Portable => true,
            Self::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
            Self::Avx2 => has_x86!("avx2", "fma", "popcnt", "bmi1", "bmi2"),
            Self::Avx512 => Self::Avx2.is_available() && has_x86!("avx512f", "avx512dq"),
        }
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::Neon => "NEON",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
        })
    }
}

/// Work that can be done with any vector type.
pub(crate) trait Job {
    /// What the work gives.
    type Output;
    /// Does the work. Must be `#[inline(always)]`, to be compiled for `V`'s instruction set.
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Proof that an instruction set is present.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstructionSet(Simd);

impl InstructionSet {
    pub(crate) const PORTABLE: Self = Self(Simd::Portable);

    pub(crate) fn new(simd: Simd) -> Option<Self> {
        simd.is_available().then_some(Self(simd))
    }

    pub(crate) fn best() -> Self {
        Self(Simd::available().last().unwrap_or(Simd::Portable))
    }

    #[cfg(test)]
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Simd::available().map(Self)
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        #[inline(always)]
        fn with<V: Lanes, J: Job>(job: J) -> J::Output {
            V::enter(
                #[inline(always)]
                || job.run::<V>(),
            )
        }
        match self.0 {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Simd::Avx512 => with::<super::avx512::Avx512, J>(job),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Simd::Avx2 => with::<super::avx2::Avx2, J>(job),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Simd::Neon => with::<super::neon::Neon, J>(job),
            _ => with::<Portable, J>(job),
        }
    }
}
