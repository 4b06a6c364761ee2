//! The elements of the lists that the evaluations on this thread have made.
//!
//! A *version* is a buffer that never changes, except that it may grow. A write moves the buffer on to a new version,
//! and leaves behind only what it has overwritten. So it takes constant time, and a copy is made only if the earlier
//! version is read again.

use core::any::Any;
use core::cell::{Cell, RefCell};
use core::ops::Deref;
use std::boxed::Box;
use std::rc::Rc;
use std::vec::Vec;

enum Version<T> {
    Whole(Rc<Vec<T>>),
    /// The same as a `later` one, but for one element.
    Overwritten {
        later: usize,
        index: usize,
        element: T,
    },
}

/// Each is a [`Version`], of any type.
type Versions = Vec<Box<dyn Any>>;

std::thread_local! {
    static VERSIONS: RefCell<Versions> = const { RefCell::new(Vec::new()) };
    /// How many there are. It has no destructor, so an evaluation that makes no list reads it at almost no cost.
    static COUNT: Cell<usize> = const { Cell::new(0) };
}

/// Frees the lists that were made during its life. Each evaluation that may make one holds such a scope.
pub struct ListScope {
    earlier_versions: usize,
}

impl ListScope {
    /// Starts one.
    #[inline(always)]
    pub fn enter() -> Self {
        Self { earlier_versions: COUNT.get() }
    }
}

impl Drop for ListScope {
    #[inline(always)]
    fn drop(&mut self) {
        if COUNT.get() != self.earlier_versions {
            keep_only(self.earlier_versions);
        }
    }
}

#[cold]
fn keep_only(count: usize) {
    VERSIONS.with_borrow_mut(|versions| versions.truncate(count));
    COUNT.set(count);
}

#[inline(always)]
pub(super) fn require_heap<A>() {
    let _ = core::marker::PhantomData::<A>;
}

fn append<T: 'static>(versions: &mut Versions, buffer: Rc<Vec<T>>) -> usize {
    versions.push(Box::new(Version::Whole(buffer)));
    COUNT.set(versions.len());
    versions.len() - 1
}

fn find<T: 'static>(versions: &mut Versions, version: usize) -> &mut Version<T> {
    versions[version].downcast_mut().expect("a list does not outlive its evaluation")
}

/// The buffer of a version, which is rebuilt if it has been overwritten.
fn whole<T: Copy + 'static>(versions: &mut Versions, version: usize) -> &mut Rc<Vec<T>> {
    let (mut latest, mut overwritten) = (version, Vec::new());
    while let Version::Overwritten { later, index, element } = *find::<T>(versions, latest) {
        overwritten.push((index, element));
        latest = later;
    }
    if latest != version {
        let mut buffer = Vec::clone(whole(versions, latest));
        overwritten.into_iter().rev().for_each(|(index, element)| buffer[index] = element);
        *find(versions, version) = Version::Whole(Rc::new(buffer));
    }
    let Version::Whole(buffer) = find(versions, version) else { unreachable!() };
    buffer
}

/// A new version, and its length.
pub(super) fn add<T: 'static>(elements: impl IntoIterator<Item = T>) -> (usize, usize) {
    // The iterator may itself make lists, so it runs before the store is borrowed.
    let buffer = Vec::from_iter(elements);
    let len = buffer.len();
    (VERSIONS.with_borrow_mut(|versions| append(versions, Rc::new(buffer))), len)
}

/// The version that has `element` at `index`, which may be just past the end, and is otherwise the same.
pub(super) fn write<T: Copy + 'static>(version: usize, index: usize, element: T) -> usize {
    VERSIONS.with_borrow_mut(|versions| {
        let later = versions.len();
        let shared = whole::<T>(versions, version);
        let buffer = Rc::make_mut(shared);
        if index == buffer.len() {
            buffer.push(element);
            return version;
        }
        let element = core::mem::replace(&mut buffer[index], element);
        let buffer = Rc::clone(shared);
        *find(versions, version) = Version::Overwritten { later, index, element };
        append(versions, buffer)
    })
}

/// The elements of a list, as a slice.
pub struct View<T> {
    buffer: Option<Rc<Vec<T>>>,
    len: usize,
}

/// The first `len` elements of a version.
pub(super) fn view<T: Copy + 'static>(version: usize, len: usize) -> View<T> {
    let buffer = (len > 0).then(|| VERSIONS.with_borrow_mut(|versions| Rc::clone(whole(versions, version))));
    View { buffer, len }
}

impl<T> Deref for View<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.buffer.as_ref().map_or(&[], |buffer| &buffer[..self.len])
    }
}

impl<T: Copy> View<T> {
    /// The elements, to be changed apart from the list.
    pub(super) fn detached(&mut self) -> &mut [T] {
        self.buffer.as_mut().map_or(&mut [], |buffer| &mut Rc::make_mut(buffer)[..self.len])
    }
}

#[cfg(test)]
pub(super) fn count() -> usize {
    VERSIONS.with_borrow(Vec::len)
}
