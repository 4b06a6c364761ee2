//! The algebra spanned by any basis of intervals that is closed under the interval product.
//!
//! A basis starts with e1 to e4. Everything else follows from it: the product table, the embedding
//! and the projection.

use super::number::{Number, power_by_products};
use crate::enclosure::{Bounds, Path, Region, ring_operators};
use crate::round::add_up;
use crate::simd::Portable;

type One = Bounds<Portable>;

/// The basis of A7. Its first five intervals are that of A5, and its first four that of A4.
const BASIS: [(f64, f64); 7] =
    [(1.0, 1.0), (0.0, 1.0), (-1.0, 0.0), (-1.0, -1.0), (-1.0, 1.0), (-1.0, 0.5), (-0.5, 1.0)];

/// The basis in order of angle, from [1, 1] through [-1, 1] to [-1, -1].
const BY_ANGLE: [usize; 7] = [0, 1, 6, 4, 5, 2, 3];

/// A combination of the first `K` intervals of [`BASIS`]. Each coefficient is non-negative, and is
/// itself enclosed, which takes care of rounding.
#[derive(Clone, Copy)]
pub(crate) struct BasisElement<const K: usize>([One; K]);

fn number(x: f64) -> One {
    One::splat(x, x)
}

impl<const K: usize> BasisElement<K> {
    /// The index of eᵢ·eⱼ. It fails to compile if the basis is not closed.
    const TABLE: [[usize; K]; K] = {
        let (mut table, mut cell) = ([[0; K]; K], 0);
        while cell < K * K {
            let ((a, b), (c, d)) = (BASIS[cell / K], BASIS[cell % K]);
            let (product, mut k) = (Bounds::<f64>::new(a, b).mul(Bounds::<f64>::new(c, d)), 0);
            while BASIS[k].0 != product.lo() || BASIS[k].1 != product.hi {
                k += 1;
            }
            assert!(k < K);
            table[cell / K][cell % K] = k;
            cell += 1;
        }
        table
    };

    /// Floats that stand for an interval at least as wide. Every basis interval but e1 and e4 holds
    /// zero, so its coefficient rounds up. Those two round down, and e2 ⊃ e1 and e3 ⊃ e4 take the loss.
    pub(crate) fn coefficients(self) -> [Portable; K] {
        let mut rounded = self.0.map(|coefficient| coefficient.hi);
        for (point, wider) in [(0, 1), (3, 2)] {
            rounded[point] = self.0[point].lo();
            rounded[wider].0 = add_up(rounded[wider].0, add_up(self.0[point].hi.0, self.0[point].neg_lo.0));
        }
        rounded
    }

    fn add(self, other: Self) -> Self {
        Self(core::array::from_fn(|k| self.0[k] + other.0[k]))
    }

    fn mul(self, other: Self) -> Self {
        let mut product = [number(0.0); K];
        for (row, a) in Self::TABLE.into_iter().zip(self.0) {
            for (k, b) in row.into_iter().zip(other.0) {
                product[k] = product[k] + a * b;
            }
        }
        Self(product)
    }
}

ring_operators!([const K: usize] BasisElement<K>);

impl<const K: usize> Number for BasisElement<K> {
    type Lanes = Portable;

    /// Writes [a, b] as a combination of the two neighbouring basis intervals that it lies between.
    fn embed(x: One) -> Self {
        // An infinite end stands for some real beyond the floats.
        let end = |x: f64| One::splat(x.min(f64::MAX), x.max(f64::MIN));
        let (a, b) = (end(x.lo().0), end(x.hi.0));
        // Then the angle is unknown if the interval holds zero, and only e2 and e3 serve for all.
        let size = if x.mag().0 == f64::INFINITY { 4 } else { K };
        let cross = |(c, d): (f64, f64), a: One, b: One| (number(c) * b).sub(number(d) * a);
        let (mut first, mut second) = (0, 0);
        for next in BY_ANGLE.into_iter().skip(1).filter(|&k| k < size) {
            (first, second) = (second, next);
            // Halving a subnormal can leave the sign uncertain. The next pair then takes the interval.
            if cross(BASIS[second], a, b).hi.0 <= 0.0 {
                break;
            }
        }
        // Cramer's rule. A coefficient that may be slightly negative is raised to zero, which widens,
        // since the sign is uncertain only between basis intervals that hold zero.
        let (u, v) = (BASIS[first], BASIS[second]);
        let determinant = cross(u, number(v.0), number(v.1));
        let mut coefficients = [number(0.0); K];
        for (k, area) in [(first, cross(v, a, b).neg()), (second, cross(u, a, b))] {
            coefficients[k] = area.quotient(determinant).max(number(0.0), &mut Path::<Portable>::start());
        }
        Self(coefficients)
    }

    fn project(self) -> One {
        let terms = self.0.into_iter().zip(BASIS).map(|(coefficient, (lo, hi))| coefficient * One::splat(lo, hi));
        terms.fold(number(0.0), |sum, term| sum + term)
    }

    /// Multiplying by e4 permutes the basis, and undoes itself.
    fn times_e4(self) -> Self {
        Self(Self::TABLE[3].map(|k| self.0[k]))
    }

    fn square(self) -> Self {
        self * self
    }

    fn join(a: Self, from_a: Region<Portable>, b: Self, from_b: Region<Portable>) -> Self {
        match (from_a.some, from_b.some) {
            (true, true) => Self::embed(a.project().hull(b.project())),
            (true, false) => a,
            (false, _) => b,
        }
    }

    fn at_least(self, other: Self) -> Self {
        let whole = self.project();
        let part = whole.at_least(other.project());
        if part.neg_lo.0 < whole.neg_lo.0 { Self::embed(part) } else { self }
    }

    fn powi(self, n: i32, path: &mut Path<Portable>) -> Self {
        power_by_products(self, n, path)
    }
}
