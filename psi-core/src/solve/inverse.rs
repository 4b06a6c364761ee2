//! An approximate inverse of a sparse matrix. It is only a guess, which the proof then checks with intervals.

use std::vec::Vec;

/// Gaussian elimination with partial pivoting. It skips the zeros, so a banded matrix of order n costs n² steps.
#[derive(Default)]
pub(super) struct Inverter {
    /// Each row of the matrix, followed by that of the inverse.
    rows: Vec<Vec<f64>>,
}

impl Inverter {
    /// Inverts the matrix of this order that has these entries, each with its row and column. Gives false if it is
    /// singular.
    pub(super) fn invert(&mut self, order: usize, entries: impl Iterator<Item = (usize, usize, f64)>) -> bool {
        self.rows.resize(order, Vec::new());
        for row in &mut self.rows {
            row.clear();
            row.resize(2 * order, 0.0);
        }
        entries.for_each(|(row, column, entry)| self.rows[row][column] = entry);
        // Rows of one size make the greatest entry of a column a good pivot.
        for (i, row) in self.rows.iter_mut().enumerate() {
            let scale = 1.0 / row[..order].iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
            row[..order].iter_mut().for_each(|entry| *entry *= scale);
            row[order + i] = scale;
        }
        for column in 0..order {
            let size = |row: usize| self.rows[row][column].abs();
            let best = (column..order).fold(column, |best, row| if size(row) > size(best) { row } else { best });
            self.rows.swap(column, best);
            let (pivot, later) = self.rows[column..].split_first_mut().expect("the column has a row");
            let scale = 1.0 / pivot[column];
            if !scale.is_finite() {
                return false;
            }
            pivot[column..].iter_mut().for_each(|entry| *entry *= scale);
            later.iter_mut().for_each(|row| eliminate(row, pivot, column, column + 1));
        }
        for column in (0..order).rev() {
            let (earlier, rest) = self.rows.split_at_mut(column);
            earlier.iter_mut().for_each(|row| eliminate(row, &rest[0], column, order));
        }
        true
    }

    pub(super) fn row(&self, index: usize) -> &[f64] {
        &self.rows[index][self.rows.len()..]
    }
}

/// Takes from `row` the multiple of `pivot` that would make it zero in `column`. Only entries after `from` change.
fn eliminate(row: &mut [f64], pivot: &[f64], column: usize, from: usize) {
    let multiple = row[column];
    if multiple != 0.0 {
        for (entry, pivot) in row[from..].iter_mut().zip(&pivot[from..]) {
            // The inverse of a banded matrix decays into subnormals, which are slow and of no use.
            let difference = *entry - multiple * pivot;
            *entry = if difference.abs() < 1e-200 { 0.0 } else { difference };
        }
    }
}
