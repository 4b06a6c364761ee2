//! Steps that panic in Rust. Here they make the point undefined, so that any real panic is a fault of the test.

use super::undefined;
use std::ops::Index;

pub fn require(condition: bool) {
    if !condition {
        undefined();
    }
}

/// An index that may be out of bounds.
pub struct Checked(pub usize);

impl<T> Index<Checked> for [T] {
    type Output = T;

    fn index(&self, index: Checked) -> &T {
        self.get(index.0).unwrap_or_else(|| undefined())
    }
}

/// The `unwrap` of an `Option` or a `Result`.
pub trait OrUndefined: IntoIterator + Sized {
    fn or_undefined(self) -> Self::Item {
        self.into_iter().next().unwrap_or_else(|| undefined())
    }
}

impl<T> OrUndefined for Option<T> {}

impl<T, E> OrUndefined for Result<T, E> {}
