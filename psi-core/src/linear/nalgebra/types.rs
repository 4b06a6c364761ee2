//! How each of nalgebra's types is lifted.

use super::grid::{Grid, Position};
use crate::algebra::Number;
use crate::enclosure::Path;
use crate::function::Layout;
use crate::linear::flat::{Flat, Operand, Real};
use crate::linear::indexed::indexed;
use crate::linear::record::record;
use crate::macro_support::{ConstRules, Lift, Lifted};
use nalgebra::{Point, Quaternion, Rotation, SMatrix, SVector, Unit};

/// The layout of reals with these names.
macro_rules! fields {
    ($($name:ident)*) => {
        Layout::Fields(&[$((stringify!($name), Layout::Real)),*])
    };
}

/// Entries have nalgebra's own names: those of its fields for the usual sizes, and else an index in storage order.
const fn layout(rows: usize, columns: usize) -> Layout {
    match (rows, columns) {
        (2, 1) => fields!(x y),
        (3, 1) => fields!(x y z),
        (4, 1) => fields!(x y z w),
        (2, 2) => fields!(m11 m21 m12 m22),
        (3, 3) => fields!(m11 m21 m31 m12 m22 m32 m13 m23 m33),
        (4, 4) => fields!(m11 m21 m31 m41 m12 m22 m32 m42 m13 m23 m33 m43 m14 m24 m34 m44),
        _ => Layout::Array(rows * columns, &Layout::Real),
    }
}

impl<T: Real, const R: usize, const C: usize> Lift for SMatrix<T, R, C> {
    type In<A: Copy + 'static> = Grid<A, R, C>;
    type Const = ConstRules<()>;
    const LAYOUT: Layout = layout(R, C);

    #[inline(always)]
    fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Grid<A, R, C> {
        let mut grid = Self::blank::<A>();
        for k in 0..R * C {
            grid[k] = T::entry::<A>(&self[k].lift::<A>(named, path), 0);
        }
        grid
    }

    #[inline(always)]
    fn blank<A: Number>() -> Grid<A, R, C> {
        Lifted::<A>::blank()
    }

    fn holds_nan(&self) -> bool {
        self.iter().any(T::holds_nan)
    }
}

impl<T: Real, const R: usize, const C: usize> Operand for SMatrix<T, R, C> {
    type Value = Self;
}

impl<T: Real, const R: usize, const C: usize> Flat for SMatrix<T, R, C> {
    const LEN: usize = R * C;

    #[inline(always)]
    fn entry<A: Number>(grid: &Grid<A, R, C>, k: usize) -> A {
        grid[k]
    }

    #[inline(always)]
    fn gather<A: Number>(next: &mut impl FnMut() -> A, _: usize) -> Grid<A, R, C> {
        let mut grid = Self::blank::<A>();
        for k in 0..R * C {
            grid[k] = next();
        }
        grid
    }
}

indexed! {
    [A, const R: usize, const C: usize] Grid<A, R, C> = R * C;
    [T: Real, const R: usize, const C: usize] SMatrix<T, R, C> = R * C;
    [T: Real, const D: usize] Point<T, D> = D;
}

record!(Components { i j k w }: A);

indexed! {
    [A] Components<A> = 4;
    [T: Real] Quaternion<T> = 4;
}

impl<A> core::ops::Index<usize> for Components<A> {
    type Output = A;

    #[inline(always)]
    fn index(&self, k: usize) -> &A {
        [&self.i, &self.j, &self.k, &self.w][k]
    }
}

impl<T: Real> Lift for Quaternion<T> {
    type In<A: Copy + 'static> = Components<A>;
    type Const = ConstRules<()>;
    const LAYOUT: Layout = fields!(i j k w);

    #[inline(always)]
    fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> Components<A> {
        let coords = self.coords.lift::<A>(named, path);
        Components { i: coords.x, j: coords.y, k: coords.z, w: coords.w }
    }

    #[inline(always)]
    fn blank<A: Number>() -> Components<A> {
        Lifted::<A>::blank()
    }

    fn holds_nan(&self) -> bool {
        self.coords.holds_nan()
    }
}

impl<T: Real> Operand for Quaternion<T> {
    type Value = Self;
}

impl<T: Real> Flat for Quaternion<T> {
    const LEN: usize = 4;

    #[inline(always)]
    fn entry<A: Number>(q: &Components<A>, k: usize) -> A {
        [q.i, q.j, q.k, q.w][k]
    }

    #[inline(always)]
    fn gather<A: Number>(next: &mut impl FnMut() -> A, _: usize) -> Components<A> {
        Components { i: next(), j: next(), k: next(), w: next() }
    }
}

/// Lifts a type as the one that it wraps. `$wrap` makes its counterpart from that type's, which it derefs to or is.
macro_rules! wrappers {
    ($([$($generics:tt)*] $Outer:ty => $In:ty = $wrap:expr, of $Inner:ty = $inner:expr;)*) => {$(
        impl<$($generics)*> Lift for $Outer {
            type In<A: Copy + 'static> = $In;
            type Const = ConstRules<()>;
            const LAYOUT: Layout = <$Inner>::LAYOUT;

            #[inline(always)]
            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> $In {
                $wrap(<$Inner>::lift::<A>($inner(self), named, path))
            }

            #[inline(always)]
            fn blank<A: Number>() -> $In {
                $wrap(<$Inner as Lift>::blank::<A>())
            }

            fn holds_nan(&self) -> bool {
                <$Inner>::holds_nan($inner(self))
            }
        }

        impl<$($generics)*> Operand for $Outer {
            type Value = Self;
        }

        impl<$($generics)*> Flat for $Outer {
            const LEN: usize = <$Inner>::LEN;

            #[inline(always)]
            fn entry<A: Number>(value: &$In, k: usize) -> A {
                <$Inner>::entry::<A>(value, k)
            }

            #[inline(always)]
            fn gather<A: Number>(next: &mut impl FnMut() -> A, integer: usize) -> $In {
                $wrap(<$Inner>::gather(next, integer))
            }
        }
    )*};
}

#[inline(always)]
fn coordinates<T: Real, const D: usize>(point: &Point<T, D>) -> &SVector<T, D> {
    &point.coords
}

#[inline(always)]
fn position<A, const D: usize>(coords: Grid<A, D, 1>) -> Position<A, D> {
    Position { coords }
}

// The attribute takes `*unit` for `unit`, so a `Unit` must have the very counterpart of its content.
wrappers! {
    [T: Flat] Unit<T> => T::In<A> = core::convert::identity, of T = Unit::as_ref;
    [T: Real, const D: usize] Rotation<T, D> => Grid<A, D, D> = core::convert::identity,
        of SMatrix<T, D, D> = Rotation::matrix;
    [T: Real, const D: usize] Point<T, D> => Position<A, D> = position, of SVector<T, D> = coordinates;
}
