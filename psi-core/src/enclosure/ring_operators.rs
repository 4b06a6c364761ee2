//! The operators `+` and `*`, for `Bounds` and for the algebras that are built on it.

/// Implements `+` and `*` by a type's own `add` and `mul`.
macro_rules! ring_operators {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> core::ops::Add for $type {
            type Output = Self;
            #[inline(always)]
            fn add(self, other: Self) -> Self {
                <$type>::add(self, other)
            }
        }

        impl<$($generics)*> core::ops::Mul for $type {
            type Output = Self;
            #[inline(always)]
            fn mul(self, other: Self) -> Self {
                <$type>::mul(self, other)
            }
        }
    };
}
pub(crate) use ring_operators;
