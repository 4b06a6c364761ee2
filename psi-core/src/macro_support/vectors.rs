//! Local `Vec`s, which need the `std` feature.

#[cfg(feature = "std")]
pub use std::vec::Vec;

/// What `vec![element; len]` stands for.
#[cfg(feature = "std")]
pub fn vec_of_copies<T: Clone>(element: T, len: usize) -> Vec<T> {
    std::vec![element; len]
}

/// What `vec![a, b]` stands for.
#[cfg(feature = "std")]
pub fn vec_of_elements<T, const N: usize>(elements: [T; N]) -> Vec<T> {
    elements.into()
}

#[cfg(feature = "std")]
impl<T> super::Site<Vec<T>> {
    /// Does nothing. It comes before [`CollectsOther::collects`].
    #[inline(always)]
    pub fn collects<A>(self) {}
}

/// Checks what `collect` makes, in a function that a module has taken of its own accord.
pub trait CollectsOther: Sized {
    /// Fails the build if it is ever compiled for a number type.
    fn collects<A>(self) {
        const { assert!(size_of::<A>() == 0, "an inclusion function can `collect` only into a `Vec`") }
    }
}

impl<T> CollectsOther for super::Site<T> {}

/// Explains why the other names here are missing, if they are.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_heap {
    () => {};
}

/// Explains why the other names here are missing, if they are.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_heap {
    () => {
        ::core::compile_error!("a `Vec` can be enclosed only with the `std` feature of `psi-core`; use an array")
    };
}

pub use __require_heap as require_heap;
