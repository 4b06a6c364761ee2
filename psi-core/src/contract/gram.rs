//! The matrix G = M·D·Mᵀ + S² of a block, for weights D, and how to solve by it. All of this is only a guess.
//!
//! G has the order of the rows. A fit has far more rows than columns, and then Woodbury's identity needs only the
//! factors of K = D⁻¹ + Mᵀ·W·M, with W = S⁻²:
//!
//! ```text
//! G⁻¹·r = W·(r - M·K⁻¹·Mᵀ·W·r).
//! ```

use super::pattern::Block;
use super::skyline::Skyline;
use crate::simd::Lanes;
use crate::tape::{Row, vectors};
use std::vec::Vec;

/// That difference cancels where S is tiny, as for an equation. So S² is raised by this share of the rest of its row.
const LEAST_SLACK: f64 = 1e-11;

#[derive(Default)]
pub(super) struct Gram {
    /// G, or K for a tall block.
    matrix: Skyline,
    /// W, and a vector with an entry for each column.
    row_weights: Vec<Row>,
    by_column: Vec<Row>,
}

#[inline(always)]
fn product<V: Lanes>(a: &Row, b: &Row) -> Row {
    let mut product = Row::ZERO;
    product.add_product::<V>(a, b);
    product
}

impl Gram {
    /// Forms the matrix and factors it. `weights` has one for each column, and then one for the slack of each row.
    #[inline(always)]
    pub(super) fn factor<V: Lanes>(&mut self, block: &Block, entries: &[Row], slacks: &[Row], weights: &[Row]) {
        let (of_columns, of_slacks) = weights.split_at(block.columns.len());
        self.matrix.reset(&block.first_neighbours);
        self.row_weights.clear();
        for (slack, weight) in slacks[..block.rows.len()].iter().zip(of_slacks) {
            self.row_weights.push(product::<V>(&product::<V>(slack, slack), weight));
        }
        if block.is_tall {
            self.form_by_columns::<V>(block, entries, of_columns);
        } else {
            for (i, square) in self.row_weights.iter().enumerate() {
                *self.matrix.entry(i, i) = *square;
            }
            for (column, weight) in block.columns.iter().zip(of_columns) {
                let (places, numbers) = (&block.entries[column.entries.clone()], &entries[column.entries.clone()]);
                for (count, (&(i, _), number)) in places.iter().zip(numbers).enumerate() {
                    let weighted = product::<V>(number, weight);
                    for (&(j, _), other) in places[..=count].iter().zip(numbers) {
                        self.matrix.entry(i, j).add_product::<V>(&weighted, other);
                    }
                }
            }
        }
        self.matrix.factor::<V>();
    }

    /// Turns S² into W, and forms K.
    #[inline(always)]
    fn form_by_columns<V: Lanes>(&mut self, block: &Block, entries: &[Row], weights: &[Row]) {
        for (k, weight) in weights.iter().enumerate() {
            for at in vectors::<V>() {
                self.matrix.entry(k, k).set(at, V::splat(1.0) / weight.get(at));
            }
        }
        for (row, weight) in block.rows.iter().zip(&mut self.row_weights) {
            let mut rest = Row::ZERO;
            for &(k, entry) in &row.by_column {
                rest.add_product::<V>(&product::<V>(&entries[entry], &entries[entry]), &weights[k]);
            }
            for at in vectors::<V>() {
                weight.set(at, V::splat(1.0) / V::mul_add(rest.get(at), V::splat(LEAST_SLACK), weight.get(at)));
            }
            for (count, &(k, entry)) in row.by_column.iter().enumerate() {
                let weighted = product::<V>(&entries[entry], weight);
                for &(other_column, other) in &row.by_column[..=count] {
                    self.matrix.entry(k, other_column).add_product::<V>(&weighted, &entries[other]);
                }
            }
        }
    }

    /// Multiplies by G⁻¹ a vector that is zero before `from`.
    #[inline(always)]
    pub(super) fn solve<V: Lanes>(&mut self, block: &Block, entries: &[Row], vector: &mut [Row], mut from: usize) {
        if block.is_tall {
            self.by_column.clear();
            self.by_column.resize(block.columns.len(), Row::ZERO);
            for ((row, weight), right) in block.rows.iter().zip(&self.row_weights).zip(&*vector) {
                let weighted = product::<V>(&product::<V>(right, weight), &Row::filled(-1.0));
                for &(k, entry) in &row.by_column {
                    self.by_column[k].add_product::<V>(&weighted, &entries[entry]);
                }
            }
            from = 0;
        }
        self.matrix.solve::<V>(if block.is_tall { &mut self.by_column } else { &mut *vector }, from);
        if block.is_tall {
            for ((row, weight), right) in block.rows.iter().zip(&self.row_weights).zip(vector) {
                let mut rest = *right;
                for &(k, entry) in &row.by_column {
                    rest.add_product::<V>(&self.by_column[k], &entries[entry]);
                }
                *right = product::<V>(&rest, weight);
            }
        }
    }
}
