//! Interval Newton steps on the quantified unknowns, with the free ones as parameters.
//!
//! Each row of a [linear model](super::linear_model) is zero only where its pivot lies in an interval Z, which
//! [`Row::zeros`](super::linear_model::Row::zeros) gives. So a cell can be narrowed to those intervals.
//!
//! They also prove existence. Take a box X × Y in which each side of Y is flat or the pivot of one row, every row has a
//! pivot, and each Z lies strictly inside its side. Then, for every x in X:
//!
//! 1. Each row has opposite signs on the two faces of Y across its pivot. By the theorem of Poincaré and Miranda, all
//!    rows are zero at some y in Y.
//! 2. As Z is narrower than its side, |slope|·r > reach in each row. So the weights times the middle of J, scaled by
//!    the radii, are strictly diagonally dominant. The weights are then a regular matrix, and f(x, y) is zero.
//! 3. That y lies in the Zs. If they are in the domain, and the rest of the system holds on X × Y, x is in the set.

use super::Side;
use super::body::Body;
use super::linear_model::Elimination;
use crate::enclosure::Bounds;
use crate::enclosure::loose::EPSILON;
use crate::set::batch::{BATCH, each, first};
use crate::set::equations::Linearisation;
use crate::simd::Portable;

/// The most steps of the ordinary Newton method that look for a solution to prove.
const MOST_STEPS: usize = 8;
/// Y starts as a guess at the Zs, and after each failure becomes the Zs that were found. It is widened by these shares.
const WIDENINGS: [f64; 4] = [0.05, 0.1, 0.15, 0.25];
/// A proof is given up once a Z is this many times as wide as its side.
const MOST_GROWTH: f64 = 2.0;

/// What a step shows about a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Narrowed {
    Empty,
    /// The linear model is as good as the box of x allows, so a cut would show nothing more.
    FineEnough,
    Coarse,
}

pub(super) struct Newton<const M: usize> {
    at_centre: Linearisation<M>,
    on_box: Linearisation<M>,
    elimination: Elimination,
    /// The cells for which the last search for a proof seemed to find a solution, at least at the centre of the box.
    pub(super) reached: u64,
}

fn centres_and_radii<const M: usize>(sides: &[Side; M]) -> ([f64; M], [f64; M]) {
    let balls = sides.map(|side| Bounds::<Portable>::splat(side.lo(), side.hi).ball());
    (balls.map(|ball| ball.0.0), balls.map(|ball| ball.1.0))
}

/// The radii of the quantified sides, as scales for the choice of pivots.
fn quantified<const M: usize>(radii: &[f64; M], free: usize) -> [f64; M] {
    core::array::from_fn(|j| if j < free { 0.0 } else { radii[j] })
}

fn holds(whole: Side, part: Side) -> bool {
    part.neg_lo <= whole.neg_lo && part.hi <= whole.hi
}

/// It only chooses where to try a proof, so its rounding does not matter.
fn widened(side: Side, share: f64) -> Option<Side> {
    let room = share * (side.hi + side.neg_lo) + 8.0 * EPSILON * side.mag() + 1e-250;
    let side = Side { neg_lo: side.neg_lo + room, hi: side.hi + room };
    (side.hi + side.neg_lo).is_finite().then_some(side)
}

impl<const M: usize> Newton<M> {
    pub(super) fn new() -> Self {
        Self {
            at_centre: Linearisation::new(),
            on_box: Linearisation::new(),
            elimination: Elimination::default(),
            reached: 0,
        }
    }

    /// Encloses a system on the `live` boxes and at their centres, and gives those on which it is smooth.
    fn linearise(&mut self, body: &mut Body<'_, M>, system: usize, boxes: &[[Side; M]], live: u64) -> u64 {
        each(live).for_each(|at| body.load(at, &boxes[at]));
        body.linearise(system, live, true, &mut self.on_box);
        let smooth = self.on_box.smooth;
        each(smooth).for_each(|at| body.load(at, &centres_and_radii(&boxes[at]).0.map(Side::point)));
        body.linearise(system, smooth, false, &mut self.at_centre);
        self.at_centre.smooth
    }

    /// Narrows up to a batch of cells. The body must have just one system, so that its points all meet the equations.
    pub(super) fn narrow(&mut self, body: &mut Body<'_, M>, cells: &mut [[Side; M]]) -> [Narrowed; BATCH] {
        let mut outcomes = [Narrowed::Coarse; BATCH];
        for at in each(self.linearise(body, 0, cells, first(cells.len()))) {
            outcomes[at] = self.narrow_one(&mut cells[at], at, body.free);
        }
        outcomes
    }

    fn narrow_one(&mut self, sides: &mut [Side; M], at: usize, free: usize) -> Narrowed {
        let ((centres, radii), model) =
            (centres_and_radii(sides), [&self.at_centre, &self.on_box].map(|l| l.equations()));
        self.elimination.choose(model[1], at, &quantified(&radii, free));
        let (mut is_linear, mut is_thin, mut spare) = (true, false, radii[free..].iter().filter(|&&r| r > 0.0).count());
        for (index, &pivot) in self.elimination.pivots.iter().enumerate() {
            let Some(row) = self.elimination.row(index, model, at, &radii, free) else { return Narrowed::Coarse };
            is_linear &= row.of_curvature <= row.of_free;
            is_thin |= row.of_quantified <= row.of_free;
            if let Some((p, zeros)) = pivot.and_then(|p| Some((p, row.zeros(centres[p])?))) {
                if zeros.hi < sides[p].lo() || sides[p].hi < zeros.lo() {
                    return Narrowed::Empty;
                }
                (sides[p], spare) = (sides[p].meet(zeros), spare - 1);
            } else if row.value.abs() > row.reach {
                return Narrowed::Empty;
            }
        }
        // With unknowns to spare, even a linear image of the cell has faces that no row tests, unless it is flat.
        let is_fine = is_linear && (spare == 0 || is_thin) && self.on_box.rest_holds >> at & 1 == 1;
        if is_fine { Narrowed::FineEnough } else { Narrowed::Coarse }
    }

    /// Gives those of the `live` cells for each of whose x some y in the domain solves a system. The search for y
    /// starts at the centre of the cell, and may leave it. The cells are overwritten.
    pub(super) fn prove(&mut self, body: &mut Body<'_, M>, system: usize, cells: &mut [[Side; M]], live: u64) -> u64 {
        let (mut open, mut proved) = (self.guess(body, system, cells, live), 0);
        for share in WIDENINGS {
            for at in each(open) {
                for side in cells[at][body.free..].iter_mut().filter(|side| side.lo() < side.hi) {
                    match widened(*side, share) {
                        Some(wider) => *side = wider,
                        None => open &= !(1 << at),
                    }
                }
            }
            if open == 0 {
                break;
            }
            open = self.linearise(body, system, cells, open) & self.on_box.rest_holds;
            for at in each(open) {
                match self.step(body, &mut cells[at], at) {
                    Some(true) => proved |= 1 << at,
                    Some(false) => continue,
                    None => {}
                }
                open &= !(1 << at);
            }
        }
        proved
    }

    /// Replaces the pivots' sides by the Zs, and tells whether those lie strictly inside them. `None` if a row has no
    /// pivot, or the result is far wider or not in the domain.
    fn step(&mut self, body: &Body<'_, M>, sides: &mut [Side; M], at: usize) -> Option<bool> {
        let ((centres, radii), model) =
            (centres_and_radii(sides), [&self.at_centre, &self.on_box].map(|l| l.equations()));
        self.elimination.choose(model[1], at, &quantified(&radii, body.free));
        let (mut is_inside, mut has_row) = (true, [false; M]);
        for (index, &pivot) in self.elimination.pivots.iter().enumerate() {
            let p = pivot.filter(|&p| p >= body.free && !has_row[p])?;
            let zeros = self.elimination.row(index, model, at, &radii, body.free)?.zeros(centres[p])?;
            is_inside &= zeros.neg_lo < sides[p].neg_lo && zeros.hi < sides[p].hi;
            if zeros.hi + zeros.neg_lo > MOST_GROWTH * 2.0 * radii[p] {
                return None;
            }
            (sides[p], has_row[p]) = (zeros, true);
        }
        sides[body.free..].iter().zip(body.domain).all(|(&side, &whole)| holds(whole, side)).then_some(is_inside)
    }

    /// Runs Newton's method at the centre of each box of x. Where it converges, the quantified sides become a guess at
    /// the solutions for the whole box, flat in the unknowns that are to spare. Gives those cells.
    fn guess(&mut self, body: &mut Body<'_, M>, system: usize, cells: &mut [[Side; M]], mut open: u64) -> u64 {
        let mut found = 0;
        self.reached = 0;
        for at in each(open) {
            cells[at][body.free..].iter_mut().for_each(|side| *side = Side::point(side.centre()));
        }
        // A search that is stopped at the edge of the domain for a second time is given up.
        let mut stopped = 0_u64;
        for _ in 0..MOST_STEPS {
            if open == 0 {
                break;
            }
            each(open).for_each(|at| body.load(at, &cells[at].map(|side| Side::point(side.centre()))));
            body.linearise(system, open, true, &mut self.at_centre);
            let count = self.at_centre.equations().len();
            open = if (1..=body.domain.len()).contains(&count) { self.at_centre.smooth } else { 0 };
            for at in each(open) {
                let bit = 1 << at;
                match self.advance(body, &mut cells[at], at) {
                    Some(Advance::Moved) => continue,
                    Some(Advance::Stopped) if stopped & bit == 0 => {
                        stopped |= bit;
                        continue;
                    }
                    Some(Advance::Converged) => found |= bit,
                    _ => {}
                }
                open &= !bit;
            }
        }
        found
    }

    /// One step of Newton's method from the point that the quantified sides are. `None` if it leads nowhere.
    fn advance(&mut self, body: &Body<'_, M>, sides: &mut [Side; M], at: usize) -> Option<Advance> {
        let ((centres, radii), equations) = (centres_and_radii(sides), self.at_centre.equations());
        // The unknowns with the most room to move make the best pivots.
        let mut room = [0.0; M];
        for (j, whole) in (body.free..).zip(body.domain) {
            let (y, width) = (centres[j], whole.hi + whole.neg_lo);
            room[j] =
                if width.is_finite() { (whole.hi - y).min(y + whole.neg_lo) + 1e-6 * width } else { 1.0 + y.abs() };
        }
        self.elimination.choose(equations, at, &room);
        let (mut guess, mut has_converged, mut is_stopped) = (*sides, true, false);
        for (index, &pivot) in self.elimination.pivots.iter().enumerate() {
            let (p, row) = (pivot?, self.elimination.row(index, [equations; 2], at, &radii, body.free)?);
            let whole = *body.domain.get(p.checked_sub(body.free)?)?;
            let (step, radius) = (-row.value / row.slope, row.reach / row.slope.abs() + EPSILON * centres[p].abs());
            let y = centres[p] + step;
            if !(y.abs() + radius).is_finite() {
                return None;
            }
            let kept = y.clamp(whole.lo(), whole.hi);
            (sides[p], guess[p]) = (Side::point(kept), Side::splat(y - radius, y + radius));
            has_converged &= step.abs() <= 2.0 * radius;
            is_stopped |= kept != y;
        }
        if has_converged {
            self.reached |= self.at_centre.rest_holds & u64::from(!is_stopped) << at;
            *sides = guess;
            let fits = sides[body.free..].iter().zip(body.domain).all(|(&side, &whole)| holds(whole, side));
            return fits.then_some(Advance::Converged);
        }
        Some(if is_stopped { Advance::Stopped } else { Advance::Moved })
    }
}

enum Advance {
    Moved,
    /// The step would have left the domain, and ended at its edge.
    Stopped,
    Converged,
}
