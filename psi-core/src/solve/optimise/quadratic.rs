//! The quadratic programme of one step of the local search. Its result is only a guess.
//!
//! It minimises g·d + ½·d·H⁻¹·d, subject to a·d + c <= 0 or = 0 for each row. Then d = -H(g + Σ λ·a), and the
//! multipliers λ of the *active* rows are those that make these rows hold exactly. A row whose multiplier would be
//! negative is dropped, and the one that is most broken is added, as in Lawson and Hanson's non-negative least squares.

use crate::solve::inverse::Inverter;
use std::vec;
use std::vec::Vec;

/// Added to the diagonal, so that rows which depend on or contradict each other still give a step.
const RIDGE: f64 = 1e-11;

pub(super) struct Restriction {
    pub(super) normal: Vec<(usize, f64)>,
    pub(super) constant: f64,
    pub(super) is_equation: bool,
    /// λ. One that is not zero at the start is a guess that the row is active.
    pub(super) multiplier: f64,
}

impl Restriction {
    pub(super) fn dot(&self, vector: &[f64]) -> f64 {
        self.normal.iter().map(|&(k, entry)| entry * vector[k]).sum()
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// An active row, with H·a and √(a·H·a).
struct Active {
    row: usize,
    pull: Vec<f64>,
    length: f64,
}

/// Gives d, and leaves the multipliers in the rows. `metric` is H, by rows.
pub(super) fn solve(
    metric: &[Vec<f64>],
    gradient: &[f64],
    rows: &mut [Restriction],
    inverter: &mut Inverter,
) -> Option<Vec<f64>> {
    let free: Vec<f64> = metric.iter().map(|row| -dot(row, gradient)).collect();
    let activate = |row: usize, restriction: &Restriction| {
        let pull: Vec<f64> = metric.iter().map(|line| restriction.dot(line)).collect();
        let length = restriction.dot(&pull).sqrt();
        (length > 0.0).then_some(Active { row, pull, length })
    };
    let starts_active = |(_, row): &(usize, &Restriction)| row.is_equation || row.multiplier > 0.0;
    let mut active: Vec<Active> =
        rows.iter().enumerate().filter(starts_active).filter_map(|(k, row)| activate(k, row)).collect();
    let mut step = free.clone();
    for _ in 0..4 * gradient.len() + 16 {
        let multipliers;
        (multipliers, step) = hold_exactly(&active, rows, &free, inverter)?;
        // Go from the old multipliers towards the new, until one reaches zero.
        let blocking = active
            .iter()
            .zip(&multipliers)
            .enumerate()
            .filter(|(_, (one, new))| !rows[one.row].is_equation && **new < 0.0);
        let share = |(place, (one, new)): (usize, (&Active, &f64))| {
            (place, rows[one.row].multiplier / (rows[one.row].multiplier - new))
        };
        let first = blocking.map(share).min_by(|a, b| a.1.total_cmp(&b.1));
        for (one, new) in active.iter().zip(multipliers) {
            rows[one.row].multiplier += first.map_or(1.0, |first| first.1) * (new - rows[one.row].multiplier);
        }
        if let Some((place, _)) = first {
            rows[active.swap_remove(place).row].multiplier = 0.0;
            continue;
        }
        let breach = |row: &Restriction| {
            let size = row.normal.iter().map(|&(k, entry)| (entry * step[k]).abs()).sum::<f64>() + row.constant.abs();
            (row.dot(&step) + row.constant) / size
        };
        let inactive = rows.iter().enumerate().filter(|(k, _)| active.iter().all(|one| one.row != *k));
        let broken = inactive
            .map(|(k, row)| (k, breach(row)))
            .filter(|(k, breach)| *breach > 1e-9 && !rows[*k].normal.is_empty());
        match broken.max_by(|a, b| a.1.total_cmp(&b.1)).and_then(|(k, _)| activate(k, &rows[k])) {
            Some(one) => active.push(one),
            None => break,
        }
    }
    step.iter().all(|entry| entry.is_finite()).then_some(step)
}

/// The multipliers and the step for which every active row is zero. A second solve takes out the effect of the ridge.
fn hold_exactly(
    active: &[Active],
    rows: &[Restriction],
    free: &[f64],
    inverter: &mut Inverter,
) -> Option<(Vec<f64>, Vec<f64>)> {
    let entry = |i: usize, j: usize| {
        rows[active[i].row].dot(&active[j].pull) / (active[i].length * active[j].length)
            + if i == j { RIDGE } else { 0.0 }
    };
    let order = active.len();
    if !inverter.invert(order, (0..order * order).map(|k| (k / order, k % order, entry(k / order, k % order)))) {
        return None;
    }
    let (mut multipliers, mut step) = (vec![0.0; order], free.to_vec());
    for _ in 0..2 {
        let residuals: Vec<f64> =
            active.iter().map(|one| (rows[one.row].dot(&step) + rows[one.row].constant) / one.length).collect();
        for (i, one) in active.iter().enumerate() {
            let change = dot(inverter.row(i), &residuals) / one.length;
            multipliers[i] += change;
            step.iter_mut().zip(&one.pull).for_each(|(entry, pull)| *entry -= change * pull);
        }
    }
    Some((multipliers, step))
}
