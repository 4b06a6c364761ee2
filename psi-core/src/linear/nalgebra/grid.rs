//! The lifted counterparts of a matrix of any fixed size, and of a point.

use crate::algebra::Number;
use crate::enclosure::{Path, Region};
use crate::macro_support::{Blank, Lifted};
use core::ops::{Deref, DerefMut, Index, IndexMut};

/// A lifted matrix of `R` rows and `C` columns.
///
/// One type must have both any size and the fields of a short vector, which nalgebra gets from a pointer cast. Here the
/// first four entries in storage order are kept in those fields, and their places in the array go unused.
#[derive(Clone, Copy)]
pub struct Grid<A, const R: usize, const C: usize> {
    pub x: A,
    pub y: A,
    pub z: A,
    pub w: A,
    later: [[A; R]; C],
}

impl<A: Copy, const R: usize, const C: usize> Grid<A, R, C> {
    #[inline(always)]
    const fn filled(value: A) -> Self {
        Self { x: value, y: value, z: value, w: value, later: [[value; R]; C] }
    }
}

/// Entry `k` in storage order, by a reference of the given kind.
macro_rules! entry {
    ($grid:ident[$k:ident] $($reference:tt)*) => {{
        assert!($k < R * C, "matrix index out of bounds");
        match $k {
            0 => $($reference)* $grid.x,
            1 => $($reference)* $grid.y,
            2 => $($reference)* $grid.z,
            3 => $($reference)* $grid.w,
            _ => $($reference)* $grid.later[$k / R][$k % R],
        }
    }};
}

impl<A, const R: usize, const C: usize> Index<usize> for Grid<A, R, C> {
    type Output = A;

    #[inline(always)]
    fn index(&self, k: usize) -> &A {
        entry!(self[k] &)
    }
}

impl<A, const R: usize, const C: usize> IndexMut<usize> for Grid<A, R, C> {
    #[inline(always)]
    fn index_mut(&mut self, k: usize) -> &mut A {
        entry!(self[k] &mut)
    }
}

/// The place in storage order of a row and a column.
#[inline(always)]
fn position<const R: usize, const C: usize>((row, column): (usize, usize)) -> usize {
    assert!(row < R && column < C, "matrix index out of bounds");
    column * R + row
}

impl<A, const R: usize, const C: usize> Index<(usize, usize)> for Grid<A, R, C> {
    type Output = A;

    #[inline(always)]
    fn index(&self, pair: (usize, usize)) -> &A {
        &self[position::<R, C>(pair)]
    }
}

impl<A, const R: usize, const C: usize> IndexMut<(usize, usize)> for Grid<A, R, C> {
    #[inline(always)]
    fn index_mut(&mut self, pair: (usize, usize)) -> &mut A {
        &mut self[position::<R, C>(pair)]
    }
}

impl<A: Blank + Copy, const R: usize, const C: usize> Blank for Grid<A, R, C> {
    const BLANK: Self = Self::filled(A::BLANK);
}

impl<A: Number, const R: usize, const C: usize> Lifted<A> for Grid<A, R, C> {
    #[inline(always)]
    fn blank() -> Self {
        Self::filled(A::undefined())
    }

    #[inline(always)]
    fn join(mut a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
        for k in 0..R * C {
            a[k] = Number::join(a[k], from_a, b[k], from_b);
        }
        Some(a)
    }

    #[inline(always)]
    fn require_defined(self, path: &mut Path<A::Lanes>) {
        for k in 0..R * C {
            Number::require_defined(self[k], path);
        }
    }

    #[inline(always)]
    fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
        (0..R * C).all(|k| Lifted::exchange(&mut self[k], flat, at))
    }
}

/// A lifted point, which has the fields and the indices of its coordinates.
#[derive(Clone, Copy)]
pub struct Position<A, const D: usize> {
    pub coords: Grid<A, D, 1>,
}

impl<A, const D: usize> Deref for Position<A, D> {
    type Target = Grid<A, D, 1>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.coords
    }
}

impl<A, const D: usize> DerefMut for Position<A, D> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.coords
    }
}

impl<A: Blank + Copy, const D: usize> Blank for Position<A, D> {
    const BLANK: Self = Self { coords: Blank::BLANK };
}

impl<A: Number, const D: usize> Lifted<A> for Position<A, D> {
    #[inline(always)]
    fn blank() -> Self {
        Self { coords: Lifted::<A>::blank() }
    }

    #[inline(always)]
    fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
        Some(Self { coords: Lifted::<A>::join(a.coords, from_a, b.coords, from_b)? })
    }

    #[inline(always)]
    fn require_defined(self, path: &mut Path<A::Lanes>) {
        self.coords.require_defined(path);
    }

    #[inline(always)]
    fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
        self.coords.exchange(flat, at)
    }
}
