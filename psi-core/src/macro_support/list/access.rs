//! Indexing and assigning a value that may be a [`List`], where the macro cannot tell.
//!
//! A list has an inherent method for each of those of [`MayBeList`], and so comes before that trait.

#![allow(missing_docs)]

use super::List;
use super::store::{self, View};
use crate::algebra::Number;
use crate::macro_support::{Companion, Erased, Site};
use core::ops::{Index, IndexMut};

/// What the methods of a list do for any other value.
pub trait MayBeList {
    /// What to index for reading.
    #[inline(always)]
    fn __psi_open(&self) -> &Self {
        self
    }

    /// What to index for writing, at this index.
    #[inline(always)]
    fn __psi_edit(&mut self, _: impl Sized) -> &mut Self {
        self
    }

    /// Sets a field, with the coercions that the user's code may have made.
    #[inline(always)]
    fn __psi_assign(&mut self, value: Self)
    where
        Self: Sized,
    {
        *self = value;
    }

    /// The companion whose `open` stands for [`__psi_open`](Self::__psi_open) in a `const fn`.
    fn __psi_opener(&self) -> Site<OpensOther> {
        Site::NEW
    }
}

impl<L: ?Sized> MayBeList for L {}

impl<T: Copy + 'static> List<T> {
    pub fn __psi_open(&self) -> View<T> {
        store::view(self.version, self.len)
    }

    pub fn __psi_edit(&mut self, index: usize) -> Edit<'_, T> {
        let element = Self::__psi_open(self)[index];
        Edit { list: self, index, element }
    }

    pub fn __psi_assign(&mut self, value: impl Becomes<Self>) {
        *self = value.converted();
    }

    pub fn __psi_opener(&self) -> Site<OpensList> {
        Site::NEW
    }
}

/// One element of a list, which is written back when this is dropped.
pub struct Edit<'a, T: Copy + 'static> {
    list: &'a mut List<T>,
    index: usize,
    element: T,
}

impl<T: Copy> Index<usize> for Edit<'_, T> {
    type Output = T;

    fn index(&self, _: usize) -> &T {
        &self.element
    }
}

impl<T: Copy> IndexMut<usize> for Edit<'_, T> {
    fn index_mut(&mut self, _: usize) -> &mut T {
        &mut self.element
    }
}

impl<T: Copy> Drop for Edit<'_, T> {
    fn drop(&mut self) {
        self.list.version = store::write(self.list.version, self.index, self.element);
    }
}

pub struct OpensOther;

impl Companion for OpensOther {
    const NEW: Self = Self;
}

impl OpensOther {
    pub const fn open<L: ?Sized>(self, value: &L) -> &L {
        value
    }
}

pub struct OpensList;

impl Companion for OpensList {
    const NEW: Self = Self;
}

impl OpensList {
    /// Const evaluation cannot put an element in a list.
    pub const fn open<T>(self, _: &List<T>) -> &[T] {
        &[]
    }
}

/// A value that stands where the type `To` is declared: an array for a slice, or a list of what cannot be read.
pub trait Becomes<To> {
    fn converted(self) -> To;
}

impl<T> Becomes<Self> for List<T> {
    fn converted(self) -> Self {
        self
    }
}

impl<T: Copy + 'static, const N: usize> Becomes<List<T>> for [T; N] {
    fn converted(self) -> List<T> {
        store::require_heap::<Self>();
        List::of(self)
    }
}

impl<T> Becomes<Erased> for List<T> {
    fn converted(self) -> Erased {
        Erased
    }
}

impl<T> Becomes<Self> for Option<T> {
    fn converted(self) -> Self {
        self
    }
}

impl<T> Becomes<Erased> for Option<T> {
    fn converted(self) -> Erased {
        Erased
    }
}

impl Becomes<Self> for Erased {
    fn converted(self) -> Self {
        self
    }
}

#[inline(always)]
pub fn becomes<To>(value: impl Becomes<To>) -> To {
    value.converted()
}

/// Gives the type of the elements of a list that becomes this type.
pub trait OfElements {
    type Element;
}

impl<T> OfElements for List<T> {
    type Element = T;
}

impl OfElements for Erased {
    type Element = Self;
}

/// Like [`becomes`], for a list whose elements nothing else gives a type.
#[inline(always)]
pub fn settled<To: OfElements>(list: List<To::Element>) -> To
where
    List<To::Element>: Becomes<To>,
{
    list.converted()
}

/// What a `&mut [T]` may refer to.
pub trait Elements<T: Copy + 'static> {
    /// Runs `change` on the elements.
    fn change<R>(&mut self, change: impl FnOnce(&mut [T]) -> R) -> R;

    /// A copy of the elements, for a body that runs on `A`.
    fn to_list<A: Number>(&mut self) -> List<T> {
        store::require_heap::<A>();
        self.change(|elements| List::of(elements.iter().copied()))
    }

    /// Takes the elements of a list that is as long, or else is blank.
    fn overwrite(&mut self, list: List<T>) {
        self.change(|elements| elements.iter_mut().zip(list.__psi_open().iter()).for_each(|(old, new)| *old = *new));
    }
}

impl<T: Copy + 'static> Elements<T> for [T] {
    #[inline(always)]
    fn change<R>(&mut self, change: impl FnOnce(&mut [T]) -> R) -> R {
        change(self)
    }
}

impl<T: Copy + 'static, const N: usize> Elements<T> for [T; N] {
    #[inline(always)]
    fn change<R>(&mut self, change: impl FnOnce(&mut [T]) -> R) -> R {
        change(self)
    }
}

impl<T: Copy + 'static> Elements<T> for List<T> {
    fn change<R>(&mut self, change: impl FnOnce(&mut [T]) -> R) -> R {
        let mut view = Self::__psi_open(self);
        let result = change(view.detached());
        if !view.is_empty() {
            *self = Self::of(view.iter().copied());
        }
        result
    }
}
