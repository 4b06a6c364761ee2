//! Krawczyk's proof that a box holds exactly one root.
//!
//! Let f be continuous on the box Y, with all its slopes in the interval matrix J. For any point c of Y and any matrix
//! C, the map g(x) = x - C·f(x) takes Y into
//!
//! ```text
//! K = c - C·f(c) + (I - C·J)(Y - c).
//! ```
//!
//! Each root is a fixed point of g, and so lies in K. If |I - C·J|·r < r for the radius r of Y, then g is a
//! contraction and C is regular, so Y has at most one root. If K also lies in Y, it has one.
//!
//! Y is the box of the search, widened, so it does not matter if the root lies on a cut or the box has been squeezed
//! to a few floats. Y cannot pass the edge of the search box, beyond which the tape says nothing. A root on that edge
//! is proved only if it is a round number at which f is exactly zero.

use super::boxes::{Side, is_subset, meet};
use super::inverse::Inverter;
use crate::enclosure::loose::{EPSILON, UNDERFLOW};
use crate::function::split::simplest;
use crate::round::add_up;
use crate::simd::{InstructionSet, Portable};
use crate::tape::{Gradients, Rounding, Sweeps, Tape};
use std::vec;
use std::vec::Vec;

/// The lanes of the one forward sweep that a step takes.
const WHOLE: usize = 0;
const CENTRE: usize = 1;
const ROUND_POINT: usize = 2;

/// After each failure Y is widened to hold K, and then by this share of its width.
const WIDENINGS: [f64; 4] = [0.25, 1.0, 4.0, 4.0];
const MOST_NARROWINGS: usize = 16;

/// A proved root.
#[derive(Clone)]
pub(super) struct Root {
    /// It holds one solution.
    pub(super) enclosure: Vec<Side>,
    /// It holds the enclosure, and no other solution.
    pub(super) region: Vec<Side>,
}

pub(super) enum Outcome {
    /// The box has no solution but this one, which may lie just outside it.
    Root(Root),
    NoRoot,
    /// The Jacobian is regular, but the solution may lie beyond the search box or break an inequality.
    Marginal,
    Unknown,
}

/// What one step shows about Y.
#[derive(Clone, Copy)]
struct Step {
    is_contraction: bool,
    /// The width of K is mostly that of f(c), so a narrower Y would not help.
    has_converged: bool,
}

pub(super) struct Prover<'a> {
    pub(super) sweeps: Sweeps<'a>,
    search: &'a [Side],
    pub(super) gradients: Gradients<'a>,
    inverter: Inverter,
    /// The constraints that make up f, as a list and as a flag for each constraint.
    equations: Vec<usize>,
    is_equation: Vec<bool>,
    /// The unknowns that f is solved for, in order. Any other keeps its value.
    basis: Vec<usize>,
    /// The entries of J that may not be zero, with their columns, and where each row ends.
    jacobian: Vec<(usize, Side)>,
    row_ends: Vec<usize>,
    /// One row of it, in all the unknowns.
    gradient: Vec<(usize, Side)>,
    /// The middles of those entries.
    middles: Vec<f64>,
    /// For each equation: the middle of f(c), a bound on its error, and a bound on that of the row of J times r.
    residuals: Vec<[f64; 3]>,
    /// For each unknown of the basis, c and r.
    balls: Vec<(f64, f64)>,
    /// One row of C·J.
    product: Vec<f64>,
    /// K.
    image: Vec<Side>,
}

fn ball(side: Side) -> (f64, f64) {
    let (centre, radius) = crate::enclosure::Bounds::<Portable>::splat(side.lo(), side.hi).ball();
    (centre.0, radius.0)
}

impl<'a> Prover<'a> {
    pub(super) fn new(tape: &'a Tape<'a>, search: &'a [Side], instructions: InstructionSet) -> Self {
        let mut sweeps = Sweeps::new(tape, instructions);
        sweeps.fill(search);
        Self {
            sweeps,
            search,
            gradients: Gradients::new(tape),
            inverter: Inverter::default(),
            equations: Vec::new(),
            is_equation: vec![false; tape.constraints.len()],
            basis: (0..search.len()).collect(),
            jacobian: Vec::new(),
            row_ends: Vec::new(),
            gradient: Vec::new(),
            middles: Vec::new(),
            residuals: Vec::new(),
            balls: Vec::new(),
            product: vec![0.0; search.len()],
            image: search.to_vec(),
        }
    }

    /// Tries to settle a box.
    pub(super) fn prove(&mut self, sides: &[Side]) -> Outcome {
        // A box that contraction has left one point of needs no derivative.
        if sides.iter().all(|side| side.is_single()) {
            self.sweeps.load(WHOLE, sides);
            self.sweeps.forward(Rounding::Tight);
            if self.sweeps.truth(&[]).holds >> WHOLE & 1 == 1 {
                return Outcome::Root(Root { enclosure: sides.to_vec(), region: sides.to_vec() });
            }
        }
        let mut region: Vec<Side> =
            sides.iter().zip(self.search).map(|(&side, &limits)| widened(side, 0.125, limits)).collect();
        let mut outcome = Outcome::Unknown;
        for share in WIDENINGS {
            let Some(step) = self.step(&region, true) else { break };
            if !meet(&self.image, sides) {
                return Outcome::NoRoot;
            } else if step.is_contraction {
                if self.sweeps.truth(&[]).holds >> ROUND_POINT & 1 == 1 {
                    return Outcome::Root(Root { enclosure: self.sweeps.sides(ROUND_POINT).collect(), region });
                } else if is_subset(&self.image, &region) {
                    return self.narrow(region, step);
                }
                outcome = Outcome::Marginal;
            }
            for (k, side) in region.iter_mut().enumerate() {
                *side = widened(sides[k].hull(self.image[k]), share, self.search[k]);
            }
        }
        outcome
    }

    /// Looks for a root of these `equations` near `point`, by moving only as many unknowns: those of the `basis`, which
    /// is in order. Gives a box that holds one. A prover that is used for this is used for nothing else.
    pub(super) fn root_near(&mut self, point: &[Side], equations: &[usize], basis: &[usize]) -> Option<Vec<Side>> {
        (self.equations, self.basis) = (equations.to_vec(), basis.to_vec());
        self.image.copy_from_slice(point);
        let mut region = point.to_vec();
        for share in WIDENINGS {
            basis.iter().for_each(|&k| region[k] = widened(point[k].hull(self.image[k]), share, self.search[k]));
            let step = self.step(&region, false)?;
            if equations.iter().any(|&index| self.sweeps.roughness_of(index).any() >> WHOLE & 1 == 1) {
                return None;
            } else if step.is_contraction && is_subset(&self.image, &region) {
                return Some(self.image.clone());
            }
        }
        None
    }

    /// Narrows the one root of the equations in `region`, and checks it against the rest of the set.
    fn narrow(&mut self, region: Vec<Side>, mut step: Step) -> Outcome {
        self.is_equation.fill(false);
        self.equations.iter().for_each(|&index| self.is_equation[index] = true);
        let (mut enclosure, mut truth) = (self.image.clone(), self.sweeps.truth(&self.is_equation));
        for _ in 0..MOST_NARROWINGS {
            if step.has_converged && truth.holds >> WHOLE & 1 == 1 {
                break;
            }
            let next = self.step(&enclosure, false);
            // What is granted holds at the root, so this says whether the root is in the set.
            truth = self.sweeps.truth(&self.is_equation);
            if self.sweeps.truth(&[]).holds >> ROUND_POINT & 1 == 1 {
                return Outcome::Root(Root { enclosure: self.sweeps.sides(ROUND_POINT).collect(), region });
            }
            let Some(next) = next else { break };
            let mut has_shrunk = false;
            for (side, image) in enclosure.iter_mut().zip(&self.image) {
                let narrowed = side.meet(*image);
                has_shrunk |= narrowed.hi + narrowed.neg_lo < 0.75 * (side.hi + side.neg_lo);
                *side = narrowed;
            }
            if !has_shrunk {
                break;
            }
            step = next;
        }
        match (truth.holds >> WHOLE & 1, truth.fails >> WHOLE & 1) {
            (1, _) => Outcome::Root(Root { enclosure, region }),
            (_, 1) => Outcome::NoRoot,
            _ => Outcome::Marginal,
        }
    }

    /// Finds K for the box Y. Gives `None` if there is no square, smooth system on it, or no C.
    ///
    /// If it is not to `choose_equations`, the caller sees to it that they are smooth on Y.
    fn step(&mut self, sides: &[Side], choose_equations: bool) -> Option<Step> {
        self.balls.clear();
        self.balls.extend(self.basis.iter().map(|&unknown| ball(sides[unknown])));
        for (row, side) in self.sweeps.values.iter_mut().zip(sides) {
            row.set_lane(WHOLE, *side);
            row.set_lane(CENTRE, Side::point(ball(*side).0));
            row.set_lane(ROUND_POINT, Side::point(simplest(side.lo(), side.hi)));
        }
        self.sweeps.forward(Rounding::Tight);
        let is_smooth = !choose_equations || self.sweeps.binding_equations(WHOLE, &mut self.equations);
        if !is_smooth || self.equations.len() != self.basis.len() {
            return None;
        }
        self.differentiate();
        let starts = [0].into_iter().chain(self.row_ends.iter().copied());
        let rows =
            starts.zip(&self.row_ends).enumerate().flat_map(|(i, (start, &end))| (start..end).map(move |k| (i, k)));
        let entries = rows.map(|(i, k)| (i, self.jacobian[k].0, self.middles[k]));
        if self.inverter.invert(self.basis.len(), entries) { self.find_image() } else { None }
    }

    /// A sum here has at most one term for each unknown, and a few more operations lead to each term.
    fn margin(&self) -> f64 {
        (self.balls.len() + 8) as f64 * EPSILON
    }

    /// Finds f(c) and J, each as a middle and an error. The errors include the margin for the products with C.
    fn differentiate(&mut self) {
        let margin = self.margin();
        self.jacobian.clear();
        self.row_ends.clear();
        self.middles.clear();
        self.residuals.clear();
        for &index in &self.equations {
            let (constraint, mut spread) = (&self.sweeps.tape.constraints[index], UNDERFLOW);
            self.gradient.clear();
            self.gradients.row(&self.sweeps, constraint, WHOLE, &mut self.gradient);
            let in_basis = |&(unknown, slope): &(usize, Side)| Some((self.basis.binary_search(&unknown).ok()?, slope));
            self.jacobian.extend(self.gradient.iter().filter_map(in_basis));
            for &(unknown, slope) in &self.jacobian[self.middles.len()..] {
                let (middle, error) = ball(slope);
                spread += (error + margin * middle.abs() + UNDERFLOW) * self.balls[unknown].1;
                self.middles.push(middle);
            }
            self.row_ends.push(self.jacobian.len());
            let (middle, error) = ball(self.sweeps.values[constraint.node].lane(CENTRE).sub(constraint.target));
            self.residuals.push([middle, error + margin * middle.abs() + UNDERFLOW, spread]);
        }
    }

    /// Every sum of magnitudes is rounded to nearest, and then grows by twice the margin, which also covers the sums
    /// within its terms. An infinity or a NaN anywhere ends in the radius.
    fn find_image(&mut self) -> Option<Step> {
        let (growth, mut step) = (1.0 + 2.0 * self.margin(), Step { is_contraction: true, has_converged: true });
        let lost_to_underflow = UNDERFLOW * self.balls.iter().fold(1.0, |total, ball| total + ball.1);
        for (j, &(centre, radius)) in self.balls.iter().enumerate() {
            let (mut shift, mut of_value, mut of_slopes, mut start) = (0.0, 0.0, lost_to_underflow, 0);
            self.product.fill(0.0);
            for ((&factor, residual), &end) in self.inverter.row(j).iter().zip(&self.residuals).zip(&self.row_ends) {
                shift += factor * residual[0];
                of_value += factor.abs() * residual[1];
                of_slopes += factor.abs() * residual[2];
                for (&(unknown, _), middle) in self.jacobian[start..end].iter().zip(&self.middles[start..end]) {
                    self.product[unknown] += factor * middle;
                }
                start = end;
            }
            self.product[j] -= 1.0;
            of_slopes += self.product.iter().zip(&self.balls).map(|(entry, ball)| entry.abs() * ball.1).sum::<f64>();
            let reach = (of_value + of_slopes) * growth;
            if !(reach + shift).is_finite() {
                return None;
            }
            step.is_contraction &= of_slopes * growth < radius;
            step.has_converged &= of_slopes <= 0.25 * (of_value + EPSILON * centre.abs());
            self.image[self.basis[j]] =
                Side { neg_lo: add_up(-centre, add_up(shift, reach)), hi: add_up(centre, add_up(-shift, reach)) };
        }
        Some(step)
    }
}

/// A side with room around it for a `share` of its width, within `limits`.
pub(super) fn widened(side: Side, share: f64, limits: Side) -> Side {
    let room = share * (side.hi + side.neg_lo) + 8.0 * EPSILON * side.mag() + 1e-250;
    Side { neg_lo: side.neg_lo + room, hi: side.hi + room }.meet(limits)
}
