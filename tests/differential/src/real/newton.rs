//! Newton's method on the reference, which finds a root to far less than the spacing of floats.
//!
//! The point and the residuals have all their bits. The Jacobian is a difference quotient in `f64`, so near a
//! root each step gains about 30 bits.

use super::run::{Exit, attempt, verdict_of};
use super::{Big, Reading, Real, Value, Verdict, big};
use psi_core::Interval;

const MOST_STEPS: usize = 24;
/// The offset of a difference quotient, as a share of the coordinate or of 1.
const OFFSET: f64 = 1.0 / (1_u64 << 32) as f64;

/// As many equations as `search` has sides that are not flat.
pub struct System<'a> {
    pub reading: Reading,
    pub search: &'a [Interval],
    pub left_sides: &'a dyn Fn(&[Real]) -> Vec<Real>,
    pub right_sides: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The reference has no verdict on a point of the way.
    Unsure,
    /// The equations are undefined or singular on the way, or the steps lead out of the box.
    NoRoot,
}

/// Each coordinate of a root, and a bound on its error that is zero on a flat side.
pub struct Root(Vec<(Big, f64)>);

impl Root {
    pub fn coordinates<const N: usize>(&self) -> [Value; N] {
        std::array::from_fn(|k| Value::near(&self.0[k].0, self.0[k].1))
    }

    pub fn is_apart_from(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| (&a.0 - &b.0).to_f64().value().abs() > a.1 + b.1)
    }

    /// The outputs of a function at the root, with room for slopes of up to 2²⁰.
    pub fn verdict<const P: usize>(&self, reading: Reading, function: impl Fn(&[Real]) -> [Real; P]) -> Verdict<P> {
        let error = self.0.iter().map(|x| x.1).sum::<f64>() * 2_f64.powi(20);
        verdict_of(attempt(reading, || function(&self.reals()).map(|y| Value::near(&y.get().0, error))))
    }

    /// An unknown is never exact, so a root that is nearly at a jump gets no verdict.
    fn reals(&self) -> Vec<Real> {
        self.0.iter().map(|(x, error)| Real::new(x.clone(), *error == 0.0)).collect()
    }
}

impl System<'_> {
    /// The root that the steps from `start` converge to, with each step cut back to the box `sides`.
    pub fn root_in(&self, sides: &[Interval], start: &[f64]) -> Result<Root, Failure> {
        // A jump or the edge of a domain may lie just beside the root, so the quotients are tried on both sides.
        let found = self.iterate(sides, start, OFFSET).or_else(|first| {
            self.iterate(sides, start, -OFFSET).map_err(|second| if first == second { first } else { Failure::Unsure })
        });
        // A pole may be nearer than the offset, and then only a finer quotient is close to the slope.
        found.or_else(|failure| self.iterate(sides, start, f64::EPSILON).map_err(|_| failure))
    }

    fn iterate(&self, sides: &[Interval], start: &[f64], offset: f64) -> Result<Root, Failure> {
        let free: Vec<usize> = (0..sides.len()).filter(|&k| self.search[k].width() > 0.0).collect();
        let mut point = Root(start.iter().map(|&x| (big(x), 0.0)).collect());
        free.iter().for_each(|&k| point.0[k].1 = f64::INFINITY);
        let (mut inverse, mut length) = (Vec::new(), f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let residuals = self.residuals(&point)?;
            if length > OFFSET {
                inverse = self.inverse_jacobian(&point, &residuals, &free, offset)?;
            }
            let residuals: Vec<f64> = residuals.iter().map(|y| y.to_f64().value()).collect();
            let steps: Vec<f64> =
                inverse.iter().map(|row| row.iter().zip(&residuals).map(|(a, y)| a * y).sum()).collect();
            length = steps.iter().map(|step| step.abs()).sum();
            // This is how far the reference's own error may move the root.
            let blur = inverse.iter().flatten().fold(1.0, |sum, a| sum + a.abs()) * 2_f64.powi(-90);
            if blur.is_nan() || blur > OFFSET {
                break;
            } else if length <= blur {
                free.iter().for_each(|&k| point.0[k].1 = 16.0 * blur);
                return Ok(point);
            }
            for (&k, step) in free.iter().zip(steps) {
                let [lo, hi] = [sides[k].lo(), sides[k].hi()].map(|end| big(end.clamp(f64::MIN, f64::MAX)));
                point.0[k].0 = (&point.0[k].0 - big(step)).clamp(lo, hi);
            }
        }
        Err(Failure::NoRoot)
    }

    fn residuals(&self, point: &Root) -> Result<Vec<Big>, Failure> {
        let residual = |(left, &right): (Real, &f64)| left.get().0 - big(right);
        let all = || (self.left_sides)(&point.reals()).into_iter().zip(&self.right_sides).map(residual).collect();
        attempt(self.reading, all).map_err(|exit| match exit {
            Exit::Undefined => Failure::NoRoot,
            Exit::Unsure => Failure::Unsure,
        })
    }

    fn inverse_jacobian(&self, at: &Root, values: &[Big], free: &[usize], offset: f64) -> Result<Matrix, Failure> {
        let mut jacobian = vec![Vec::new(); free.len()];
        for &k in free {
            let (mut beside, offset) = (Root(at.0.clone()), offset * at.0[k].0.to_f64().value().abs().max(1.0));
            beside.0[k].0 += big(offset);
            for ((row, there), here) in jacobian.iter_mut().zip(self.residuals(&beside)?).zip(values) {
                row.push((there - here).to_f64().value() / offset);
            }
        }
        Ok(inverted(jacobian))
    }
}

type Matrix = Vec<Vec<f64>>;

/// By Gauss-Jordan elimination. A singular matrix gives entries that are huge, infinite or NaN.
fn inverted(mut rows: Matrix) -> Matrix {
    let order = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..order).map(|j| f64::from(i == j)));
    }
    for j in 0..order {
        let best = (j..order).max_by(|&a, &b| rows[a][j].abs().total_cmp(&rows[b][j].abs())).unwrap();
        rows.swap(j, best);
        let pivot: Vec<f64> = rows[j].iter().map(|a| a / rows[j][j]).collect();
        for row in &mut rows {
            let factor = row[j];
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= factor * b);
        }
        rows[j] = pivot;
    }
    rows.iter().map(|row| row[order..].to_vec()).collect()
}
