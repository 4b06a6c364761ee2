//! What stands in for the store without `std`. Every list is then empty, and only gives the types of other code.

use core::marker::PhantomData;
use core::ops::Deref;

const NEEDS_STD: &str = "a slice can be kept, changed or returned by an inclusion function only with the `std` feature \
                         of `psi-core`; bind it with a plain `let`, or use an array";

/// Has nothing to free.
pub struct ListScope;

impl ListScope {
    /// Starts one.
    #[inline(always)]
    pub fn enter() -> Self {
        Self
    }
}

/// Fails the build if it is ever compiled for a number type.
#[inline(always)]
pub(super) fn require_heap<A>() {
    const { assert!(size_of::<A>() == 0, "{}", NEEDS_STD) }
}

pub(super) fn add<T>(elements: impl IntoIterator<Item = T>) -> (usize, usize) {
    assert!(elements.into_iter().next().is_none(), "{NEEDS_STD}");
    (0, 0)
}

pub(super) fn write<T>(_: usize, _: usize, _: T) -> usize {
    unreachable!()
}

pub struct View<T>(PhantomData<T>);

pub(super) fn view<T>(_: usize, _: usize) -> View<T> {
    View(PhantomData)
}

impl<T> Deref for View<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &[]
    }
}

impl<T> View<T> {
    pub(super) fn detached(&mut self) -> &mut [T] {
        &mut []
    }
}
