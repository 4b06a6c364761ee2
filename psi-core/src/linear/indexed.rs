//! The bounds of an index into a vector or a matrix, which an expansion tests before it uses one that a box has chosen.

/// Gives each type, native or lifted, this number of entries.
macro_rules! indexed {
    ($([$($generics:tt)*] $type:ty = $len:expr;)*) => {$(
        impl<$($generics)*> $crate::macro_support::Indexed for $type {
            #[inline(always)]
            fn __psi_len(&self) -> usize {
                $len
            }
        }
    )*};
}
pub(super) use indexed;
