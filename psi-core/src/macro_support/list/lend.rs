//! Passing a sequence to a function. That takes a slice where its source says `&[T]`, and a [`List`] where it says
//! `Vec<T>`, and the caller's macro cannot see which.
//!
//! So the caller *holds* each argument that may be a sequence for the time of the call, and `lend` gives whichever form
//! the callee takes. Any other value is lent as it is.

#![allow(missing_docs)]

use super::List;
use super::store::{self, View};
use crate::macro_support::{Erased, Ignore, Pass, Source};
use core::cell::OnceCell;

/// A list has inherent methods of these names, which come first.
pub trait Lends {
    type Held<'a>
    where
        Self: 'a;

    fn __psi_hold(&self) -> Self::Held<'_>;

    #[inline(always)]
    fn __psi_hold_mut(&mut self) -> ChangedOther<'_, Self> {
        ChangedOther(self)
    }
}

impl<L> Lends for L {
    type Held<'a>
        = Other<'a, L>
    where
        L: 'a;

    #[inline(always)]
    fn __psi_hold(&self) -> Other<'_, L> {
        Other(self)
    }
}

impl<T> Lends for [T] {
    type Held<'a>
        = Sequence<&'a [T], T>
    where
        T: 'a;

    #[inline(always)]
    fn __psi_hold(&self) -> Self::Held<'_> {
        Sequence { elements: self, list: OnceCell::new() }
    }
}

impl<T: Copy + 'static> List<T> {
    pub fn __psi_hold(&self) -> Sequence<View<T>, T> {
        Sequence { elements: self.__psi_open(), list: OnceCell::from(*self) }
    }

    pub fn __psi_hold_mut(&mut self) -> ChangedList<'_, T> {
        ChangedList { list: self, elements: None, is_detached: false, erased: Erased }
    }
}

pub struct Other<'a, L>(&'a L);

impl<'a, L> Other<'a, L> {
    #[inline(always)]
    pub fn lend(&self, _: impl Sized) -> &'a L {
        self.0
    }
}

pub struct ChangedOther<'a, L: ?Sized>(&'a mut L);

impl<L: ?Sized> ChangedOther<'_, L> {
    #[inline(always)]
    pub fn lend(&mut self, _: impl Sized) -> &mut L {
        self.0
    }
}

/// A slice or a list.
pub struct Sequence<S, T> {
    elements: S,
    list: OnceCell<List<T>>,
}

impl<S, T> Sequence<S, T> {
    #[inline(always)]
    pub fn lend<P, L: ?Sized>(&self, _: P) -> &L
    where
        Self: LentAs<P, L>,
    {
        self.lent()
    }
}

/// The forms in which a sequence is lent through the pass `P`. A callee that is missing asks for none, so there is one.
pub trait LentAs<P, L: ?Sized> {
    fn lent(&self) -> &L;
}

impl<P, S: core::ops::Deref<Target = [T]>, T> LentAs<P, [T]> for Sequence<S, T> {
    #[inline(always)]
    fn lent(&self) -> &[T] {
        &self.elements
    }
}

impl<S: core::ops::Deref<Target = [T]>, T: Copy + 'static> LentAs<Pass, List<T>> for Sequence<S, T> {
    fn lent(&self) -> &List<T> {
        store::require_heap::<T>();
        self.list.get_or_init(|| List::of(self.elements.iter().copied()))
    }
}

impl<S, T> LentAs<Pass, Erased> for Sequence<S, T> {
    fn lent(&self) -> &Erased {
        &Erased
    }
}

/// A list behind a `&mut`, which the callee may also take as a shared reference.
pub struct ChangedList<'a, T: Copy + 'static> {
    list: &'a mut List<T>,
    elements: Option<View<T>>,
    /// Whether the callee has had those elements to change, so that they are to replace the list's.
    is_detached: bool,
    /// What the callee takes if the elements have no counterpart.
    erased: Erased,
}

impl<T: Copy> ChangedList<'_, T> {
    pub fn lend<'h, P, To>(&'h mut self, _: P) -> To
    where
        Self: ChangedAs<'h, P, To>,
    {
        self.lent()
    }

    fn view(&mut self) -> &mut View<T> {
        self.elements.insert(List::__psi_open(self.list))
    }
}

impl<T: Copy> Drop for ChangedList<'_, T> {
    fn drop(&mut self) {
        if let Some(elements) = self.elements.as_ref().filter(|elements| self.is_detached && !elements.is_empty()) {
            *self.list = List::of(elements.iter().copied());
        }
    }
}

/// Like [`LentAs`], for a [`ChangedList`].
pub trait ChangedAs<'h, P, To> {
    fn lent(&'h mut self) -> To;
}

impl<T: Copy> ChangedAs<'_, Ignore, ()> for ChangedList<'_, T> {
    fn lent(&mut self) {}
}

impl<'h, T: Copy> ChangedAs<'h, Pass, &'h mut List<T>> for ChangedList<'_, T> {
    fn lent(&'h mut self) -> &'h mut List<T> {
        self.list
    }
}

impl<'h, T: Copy> ChangedAs<'h, Pass, &'h mut Erased> for ChangedList<'_, T> {
    fn lent(&'h mut self) -> &'h mut Erased {
        &mut self.erased
    }
}

impl<'h, T: Copy> ChangedAs<'h, Pass, &'h mut [T]> for ChangedList<'_, T> {
    fn lent(&'h mut self) -> &'h mut [T] {
        self.is_detached = true;
        self.view().detached()
    }
}

impl<'h, D: ?Sized, T: Copy> ChangedAs<'h, Pass, Source<'h, D, List<T>>> for ChangedList<'_, T> {
    fn lent(&'h mut self) -> Source<'h, D, List<T>> {
        Source::Lifted(self.list)
    }
}

impl<'h, D: ?Sized, T: Copy> ChangedAs<'h, Pass, Source<'h, D, [T]>> for ChangedList<'_, T> {
    fn lent(&'h mut self) -> Source<'h, D, [T]> {
        Source::Lifted(self.view())
    }
}
