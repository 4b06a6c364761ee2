//! A symmetric positive matrix in each lane, of which each row is stored from its first entry to the diagonal.
//!
//! Its factors L·D·Lᵀ fit in the same places, and need no pivoting, so all lanes take the same steps. They give only
//! guesses, so nothing here is rounded outward.

use crate::simd::Lanes;
use crate::tape::{Row, vectors};
use std::vec::Vec;

/// A pivot is kept above this share of its diagonal entry. Below it there is only rounding.
const LEAST_PIVOT: f64 = 1e-15;

#[derive(Default)]
pub(super) struct Skyline {
    /// After `factor`, these are -L, with 1/D on the diagonal.
    entries: Vec<Row>,
    /// For each row, its first column and the place of that entry.
    rows: Vec<(usize, usize)>,
}

impl Skyline {
    /// Makes it a zero matrix whose rows start at these columns. It allocates only to grow.
    #[inline]
    pub(super) fn reset(&mut self, first_columns: &[usize]) {
        let mut length = 0;
        self.rows.clear();
        for (row, &first) in first_columns.iter().enumerate() {
            self.rows.push((first, length));
            length += row - first + 1;
        }
        self.entries.clear();
        self.entries.resize(length, Row::ZERO);
    }

    /// The entry of a column that is not beyond the diagonal.
    #[inline(always)]
    pub(super) fn entry(&mut self, row: usize, column: usize) -> &mut Row {
        let (first, start) = self.rows[row];
        &mut self.entries[start + column - first]
    }

    #[inline(always)]
    pub(super) fn factor<V: Lanes>(&mut self) {
        for (i, &(first, start)) in self.rows.iter().enumerate() {
            let (earlier, rest) = self.entries.split_at_mut(start);
            let (row, diagonal) = rest.split_at_mut(i - first);
            // First the row of L·D, then that of L.
            for j in first..i {
                let (other_first, other_start) = self.rows[j];
                let (from, mut sum) = (first.max(other_first), row[j - first]);
                for (a, b) in row[from - first..j - first].iter().zip(&earlier[other_start + from - other_first..]) {
                    sum.add_product::<V>(a, b);
                }
                row[j - first] = sum;
            }
            let mut pivot = diagonal[0];
            for (j, entry) in (first..i).zip(row) {
                let (other_first, other_start) = self.rows[j];
                let inverse = &earlier[other_start + j - other_first];
                for at in vectors::<V>() {
                    let multiplier = -(entry.get::<V>(at) * inverse.get(at));
                    pivot.set(at, V::mul_add(multiplier, entry.get(at), pivot.get(at)));
                    entry.set(at, multiplier);
                }
            }
            for at in vectors::<V>() {
                let least = diagonal[0].get::<V>(at) * V::splat(LEAST_PIVOT);
                diagonal[0].set(at, V::splat(1.0) / V::max(pivot.get(at), least));
            }
        }
    }

    /// Multiplies by the inverse a vector that is zero before `from`.
    #[inline(always)]
    pub(super) fn solve<V: Lanes>(&self, vector: &mut [Row], from: usize) {
        for (i, &(first, start)) in self.rows.iter().enumerate().skip(from) {
            let (from, mut sum) = (from.max(first), vector[i]);
            for (known, multiplier) in vector[from..i].iter().zip(&self.entries[start + from - first..]) {
                sum.add_product::<V>(known, multiplier);
            }
            vector[i] = sum;
        }
        for (i, &(first, start)) in self.rows.iter().enumerate().skip(from) {
            let (x, inverse) = (&mut vector[i], &self.entries[start + i - first]);
            for at in vectors::<V>() {
                x.set(at, x.get::<V>(at) * inverse.get(at));
            }
        }
        for (i, &(first, start)) in self.rows.iter().enumerate().rev() {
            let known = vector[i];
            for (x, multiplier) in vector[first..i].iter_mut().zip(&self.entries[start..]) {
                x.add_product::<V>(&known, multiplier);
            }
        }
    }
}
