//! The counterpart of a slice or a `Vec` that is kept in another value, or that a function returns or changes.
//!
//! Every lifted value is `Copy`. So a [`List`] only names its elements, which stay in a store of the thread until the
//! evaluation ends. A copy of a list is a value of its own: no change to one reaches the other.
//!
//! | module | job |
//! |---|---|
//! | `store` | keep the elements, with `std`. Without it, `absent` fails the build of whatever makes a list |
//! | `access` | index and assign a value that may be a list or an array |
//! | `lend` | pass such a value to a function, in the form that the function takes |
//! | `methods` | the companions of `push`, `fill` and their kin |

mod access;
mod lend;
mod methods;
#[cfg_attr(not(feature = "std"), path = "absent.rs")]
mod store;
#[cfg(all(test, feature = "std"))]
mod tests;

pub use access::{Becomes, Elements, MayBeList, becomes, settled};
pub use lend::Lends;
pub use store::ListScope;

use super::{Blank, ConstRules, Indexed, Lift, Lifted};
use crate::algebra::Number;
use crate::enclosure::{Path, Region};
use core::marker::PhantomData;

/// A sequence of lifted values. Its length is a discrete part.
#[derive(Clone, Copy)]
pub struct List<T> {
    /// Where the store has a buffer that starts with the elements. An empty list needs none.
    version: usize,
    len: usize,
    elements: PhantomData<T>,
}

/// The version of a [blank](Lifted::blank) list.
const BLANK: usize = usize::MAX;

impl<T> List<T> {
    /// The list without elements.
    pub const EMPTY: Self = Self::at(0, 0);

    const fn at(version: usize, len: usize) -> Self {
        Self { version, len, elements: PhantomData }
    }
}

impl<T: Copy + 'static> List<T> {
    fn of(elements: impl IntoIterator<Item = T>) -> Self {
        let (version, len) = store::add(elements);
        Self::at(version, len)
    }

    /// Adds an element at the end.
    pub fn push(&mut self, element: T) {
        *self = match self.len {
            0 => Self::of([element]),
            len => Self::at(store::write(self.version, len, element), len + 1),
        };
    }

    /// The first `len` elements, or all if there are fewer.
    #[must_use]
    pub fn truncated(self, len: usize) -> Self {
        if len < self.len { Self::at(self.version, len) } else { self }
    }
}

impl<T> Indexed for List<T> {
    #[inline(always)]
    fn __psi_len(&self) -> usize {
        self.len
    }
}

impl<T> Blank for List<T> {
    const BLANK: Self = Self::at(BLANK, 0);
}

impl<A: Number, T: Lifted<A> + 'static> Lifted<A> for List<T> {
    #[inline(always)]
    fn blank() -> Self {
        Self::BLANK
    }

    /// No point at which the function is defined reads a blank list, so that joins with one of any length.
    fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
        if a.version == BLANK || b.version == BLANK {
            return Some(if a.version == BLANK { b } else { a });
        }
        if a.len != b.len {
            return None;
        }
        let (a, b) = (a.__psi_open(), b.__psi_open());
        let joined = Self::of(a.iter().zip(b.iter()).map_while(|(&a, &b)| T::join(a, from_a, b, from_b)));
        (joined.len == a.len()).then_some(joined)
    }

    fn require_defined(self, path: &mut Path<A::Lanes>) {
        self.__psi_open().iter().for_each(|element| element.require_defined(path));
    }
}

/// A parameter or a constant of these types is read in place, and becomes a list only if it is kept.
macro_rules! lists {
    ($($(#[$condition:meta])* $type:ty;)*) => {$(
        $(#[$condition])*
        impl<T: Lift> Lift for $type {
            type In<A: Copy + 'static> = List<T::In<A>>;
            type Const = ConstRules<()>;

            fn blank<A: Number>() -> Self::In<A> {
                List::BLANK
            }

            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Self::In<A> {
                store::require_heap::<A>();
                List::of(self.iter().map(|element| element.lift::<A>(named, path)))
            }

            fn holds_nan(&self) -> bool {
                self.iter().any(T::holds_nan)
            }
        }
    )*};
}

lists! {
    [T];
    #[cfg(feature = "std")]
    std::vec::Vec<T>;
    #[cfg(feature = "std")]
    std::boxed::Box<[T]>;
}

/// A list that is about to be filled, in a body that runs on `A`.
#[inline(always)]
pub fn empty_list<A, T>() -> List<T> {
    store::require_heap::<A>();
    List::EMPTY
}
