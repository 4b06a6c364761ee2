//! Combinations of equations that each isolate one unknown, with a bound on all else in them.
//!
//! Let f be continuous on a box with the centre c and the radii r, and have all its slopes in the interval matrix J.
//! For *any* weights t, the mean value theorem gives, at every point z of the box,
//!
//! ```text
//! t·f(z) ∈ t·f(c) + Σⱼ (t·J)ⱼ·(zⱼ - cⱼ) ⊆ value + slope·(zₚ - cₚ) ± reach.
//! ```
//!
//! Here p is the row's *pivot*, `slope` is the middle of (t·J)ₚ, and `reach` takes in the other terms and every radius.
//! The weights come from Gauss-Jordan elimination on the middle of J, which makes `reach` small. They are only a guess.

use super::Side;
use crate::enclosure::loose::{EPSILON, UNDERFLOW};
use crate::set::equations::{Balls, Equation};
use std::vec::Vec;

/// One combination of the equations, on one box.
pub(super) struct Row {
    pub(super) value: f64,
    /// Zero if the row has no pivot.
    pub(super) slope: f64,
    pub(super) reach: f64,
    /// About how much the free unknowns and rounding move the row. No cut of the cell makes that less.
    pub(super) of_free: f64,
    /// About how much the quantified unknowns move its linear part.
    pub(super) of_quantified: f64,
    /// About how far they move it from its linear part.
    pub(super) of_curvature: f64,
}

impl Row {
    /// The values of the pivot, whose centre is given, at which the row may be zero. `None` if its slope is zero.
    pub(super) fn zeros(&self, centre: f64) -> Option<Side> {
        let rest = Side::point(self.value).add(Side { neg_lo: self.reach, hi: self.reach });
        (self.slope != 0.0).then(|| Side::point(centre).sub(rest.quotient(Side::point(self.slope))))
    }
}

/// The weights and the pivot of each row. It is kept from box to box for its memory.
#[derive(Default)]
pub(super) struct Elimination {
    /// A square matrix, row by row.
    weights: Vec<f64>,
    pub(super) pivots: Vec<Option<usize>>,
    /// The middle of J, scaled, as the elimination has changed it so far.
    matrix: Vec<f64>,
}

impl Elimination {
    /// Chooses weights for box `at`. Each pivot is the entry that is greatest once its column is multiplied by its
    /// `scale`, so an unknown whose scale is zero is never one. Nor is an entry whose sign is in doubt.
    pub(super) fn choose<const M: usize>(&mut self, equations: &[Equation<M>], at: usize, scales: &[f64; M]) {
        let count = equations.len();
        self.weights.clear();
        self.weights.resize(count * count, 0.0);
        self.pivots.clear();
        self.pivots.resize(count, None);
        self.matrix.clear();
        for (i, equation) in equations.iter().enumerate() {
            let row: [f64; M] = core::array::from_fn(|j| equation.slopes[j][0].0[at] * scales[j]);
            let weight = 1.0 / row.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
            let weight = if weight.is_normal() { weight } else { 1.0 };
            self.weights[i * count + i] = weight;
            self.matrix.extend(row.map(|entry| entry * weight));
        }
        let (matrix, _) = self.matrix.as_chunks_mut::<M>();
        for _ in 0..count {
            let (mut best, mut greatest) = (None, 0.0);
            for (i, row) in matrix.iter().enumerate().filter(|&(i, _)| self.pivots[i].is_none()) {
                let weights = &self.weights[i * count..][..count];
                for (j, entry) in row.iter().enumerate() {
                    if entry.abs() > greatest
                        && entry.abs() > combine(weights, equations, at, |equation| &equation.slopes[j]).1 * scales[j]
                    {
                        (best, greatest) = (Some((i, j)), entry.abs());
                    }
                }
            }
            let Some((i, j)) = best else { break };
            self.pivots[i] = Some(j);
            let pivot_row = matrix[i];
            for (other, row) in matrix.iter_mut().enumerate().filter(|&(other, _)| other != i) {
                let multiple = row[j] / pivot_row[j];
                row.iter_mut().zip(pivot_row).for_each(|(entry, pivot)| *entry -= multiple * pivot);
                // Being exactly zero, no other entry of this column can become a pivot.
                row[j] = 0.0;
                for k in 0..count {
                    self.weights[other * count + k] -= multiple * self.weights[i * count + k];
                }
            }
        }
    }

    /// Row `index` on box `at`, whose first `free` sides are those of the free unknowns. The residuals `at_centre`
    /// and the slopes `on_box` must be of the same equations. `None` if anything is not finite.
    pub(super) fn row<const M: usize>(
        &self,
        index: usize,
        [at_centre, on_box]: [&[Equation<M>]; 2],
        at: usize,
        radii: &[f64; M],
        free: usize,
    ) -> Option<Row> {
        let weights = &self.weights[index * on_box.len()..][..on_box.len()];
        let (value, error) = combine(weights, at_centre, at, |equation| &equation.residual);
        let mut row = Row { value, slope: 0.0, reach: error, of_free: error, of_quantified: 0.0, of_curvature: 0.0 };
        for (j, &radius) in radii.iter().enumerate() {
            let is_pivot = self.pivots[index] == Some(j);
            // A flat side adds nothing, however steep the function is along it.
            if radius == 0.0 && !is_pivot {
                continue;
            }
            let (slope, error) = combine(weights, on_box, at, |equation| &equation.slopes[j]);
            let (linear, curved) = (slope.abs() * radius, error * radius);
            if is_pivot {
                (row.slope, row.reach) = (slope, row.reach + curved);
            } else {
                row.reach += linear + curved;
            }
            if j < free {
                row.of_free += linear + curved;
            } else {
                (row.of_quantified, row.of_curvature) = (row.of_quantified + linear, row.of_curvature + curved);
            }
        }
        // No term of the reach is negative, and each has passed through fewer roundings than this count, of ½ε each.
        // What the products with the radii lose to underflow is far below the last term.
        row.reach = row.reach * (1.0 + (weights.len() + M + 8) as f64 * EPSILON) + UNDERFLOW;
        (row.reach + row.value.abs() + row.slope.abs()).is_finite().then_some(row)
    }
}

/// The weighted sum of one ball from each equation, as a centre and a radius. The radius is rounded to nearest, so it
/// may be short by ½ε of itself for each equation, and by 2ε more.
///
/// A sum of n products errs by less than n·ε of the sum of their magnitudes, and by what underflows.
#[inline]
fn combine<const M: usize>(
    weights: &[f64],
    equations: &[Equation<M>],
    at: usize,
    part: impl Fn(&Equation<M>) -> &Balls,
) -> (f64, f64) {
    let (margin, mut centre, mut radius) = ((weights.len() + 1) as f64 * EPSILON, 0.0, UNDERFLOW);
    for (&weight, equation) in weights.iter().zip(equations).filter(|&(&weight, _)| weight != 0.0) {
        let [centres, radii] = part(equation);
        centre += weight * centres.0[at];
        radius += weight.abs() * (radii.0[at] + margin * centres.0[at].abs() + UNDERFLOW);
    }
    (centre, radius)
}
