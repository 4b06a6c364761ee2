//! The mathematics of vectors, matrices and rotations, as inclusion functions on arrays.
//!
//! A matrix is an array of `C` columns of `R` reals, and a vector may be taken as its only column. A quaternion is
//! `[x, y, z, w]`. Each formula is the library's function at *every* argument, even a quaternion or an axis that is not
//! of unit length, since a box holds such values.

// A loop over indices is what the inclusion language encloses most cheaply.
#![allow(clippy::needless_range_loop, clippy::manual_memcpy)]

/// Makes each function an inclusion function and a [`Formula`](super::flat::Formula). Its generic parameters are sizes.
macro_rules! formulas {
    ($(
        $(#[$attribute:meta])*
        fn $name:ident $(<$($size:ident),*>)? ($($argument:ident: $T:ty),*) -> $R:ty $body:block
    )*) => {$(
        $(#[$attribute])*
        #[crate::inclusion(crate = crate)]
        pub fn $name $(<$(const $size: usize),*>)? ($($argument: $T),*) -> $R $body

        #[allow(unused_imports, unused_mut, unused_variables)]
        const _: () = {
            use crate::algebra::Number;
            use crate::enclosure::Path;
            use crate::linear::flat::{Flat, Formula};
            use crate::macro_support::{Caller, In, Source};

            impl<$($(const $size: usize),*)?> Formula<($($([(); $size],)*)?)> for $name {
                const LEN: usize = 0 $(+ <$T>::LEN)*;
                type Output = $R;

                #[inline(always)]
                fn run<A: Number>(mut next: impl FnMut() -> A, integer: usize, path: &mut Path<A::Lanes>) -> In<$R, A> {
                    let arguments = ($(Source::Lifted(&<$T as Flat>::gather(&mut next, integer)),)*);
                    $name::__psi_call::<A $($(, $size)*)?>(Caller::NEW, $name$(::<$($size),*>)?, arguments, path)
                }
            }
        };
    )*};
}

mod entrywise;
mod matrices;
mod quaternions;
mod rotations;
#[cfg(feature = "glam")]
mod transforms;
mod vectors;

pub use entrywise::*;
pub use matrices::*;
pub use quaternions::*;
pub use rotations::*;
#[cfg(feature = "glam")]
pub use transforms::*;
pub use vectors::*;
