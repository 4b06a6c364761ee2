//! Indexing, slicing and building arrays, in ways that a `const fn` can use.

use super::{In, Lift};

/// A sequence, whose elements are those that its indices give. A method call finds it through references, arrays and
/// `Vec`s. A user's type is never one: it may iterate, or be sliced, in a way of its own.
pub trait Indexed {
    /// The number of elements.
    fn __psi_len(&self) -> usize;
}

/// What an integer may index.
pub trait Limited {
    /// The least index that is known to be out of bounds.
    fn __psi_limit(&self) -> usize;
}

impl<T: Indexed + ?Sized> Limited for T {
    #[inline(always)]
    fn __psi_limit(&self) -> usize {
        self.__psi_len()
    }
}

impl<T> Indexed for [T] {
    #[inline(always)]
    fn __psi_len(&self) -> usize {
        self.len()
    }
}

/// A user's `Index`, as it works on the lifted type. The lifted type has no name, so its own `Index` comes here.
pub trait IndexRule<I>: Lift {
    /// The native type of an element.
    type Element: Lift + ?Sized;
    /// A hash of the code that picks the element. A store also reads, so `IndexMut` must have the same.
    const PICK: u64;

    /// The least integer that is known to be out of bounds.
    fn __psi_index_limit<A: Copy + 'static>(whole: &In<Self, A>) -> usize;

    /// That element.
    fn __psi_index<A: Copy + 'static>(whole: &In<Self, A>, index: I) -> &In<Self::Element, A>;
}

/// The same for `IndexMut`.
pub trait IndexMutRule<I>: IndexRule<I> {
    /// That element.
    fn __psi_index_mut<A: Copy + 'static>(whole: &mut In<Self, A>, index: I) -> &mut In<Self::Element, A>;
}

/// The length of `slice[start..end]`.
///
/// # Panics
/// Where slicing does.
#[inline(always)]
#[track_caller]
pub const fn slice_len(start: usize, end: usize, len: usize) -> usize {
    assert!(start <= end && end <= len, "slice range out of bounds");
    end - start
}

/// The `len` elements from `start` on.
#[inline(always)]
pub const fn slice<T>(all: &[T], start: usize, len: usize) -> &[T] {
    all.split_at(start).1.split_at(len).0
}

/// `index`.
///
/// # Panics
/// Unless it is below `len`.
#[inline(always)]
#[track_caller]
pub const fn in_bounds(index: usize, len: usize) -> usize {
    assert!(index < len, "index out of bounds");
    index
}

/// An array of `value`s, as long as the given one.
#[inline(always)]
pub const fn filled<T, U: Copy, const N: usize>(_: &[T; N], value: U) -> [U; N] {
    [value; N]
}

/// The `K` elements from `start` on.
#[inline(always)]
pub const fn part<T: Copy, const K: usize>(all: &[T], start: usize) -> [T; K] {
    *slice(all, start, K).first_chunk().expect("the lengths add up")
}

/// The pieces end to end, which must be `N` elements, and at least one.
#[inline(always)]
pub const fn concat<T: Copy, const N: usize>(pieces: &[&[T]]) -> [T; N] {
    let mut k = 0;
    while pieces[k].is_empty() {
        k += 1;
    }
    let (mut all, mut start) = ([pieces[k][0]; N], 0);
    while k < pieces.len() {
        all.split_at_mut(start).1.split_at_mut(pieces[k].len()).0.copy_from_slice(pieces[k]);
        start += pieces[k].len();
        k += 1;
    }
    all
}
