//! Decides "for some y" on a batch of boxes.
//!
//! ```text
//! cells = box × what the box's parent left of the domain
//! while there are cells:
//!     drop those that are outside the body, or that a Newton step empties
//!     the box is inside if a cell is, or box × one point of a cell, or if a Newton step proves a solution
//!     cut those that are coarse beside the box, while its budget lasts, and set the others aside
//! the box is outside if no cell was set aside; otherwise its halves inherit their hull
//! ```
//!
//! The cells of all boxes share each round, so that the body is asked about full batches.

use super::Side;
use super::body::{Body, Erased};
use super::memory::HullCode;
use super::newton::{Narrowed, Newton};
use crate::enclosure::Bounds;
use crate::function::split::{cut_point, halves, round_near};
use crate::set::batch::{BATCH, Batch, Detail, Query, Verdict, each, first};
use crate::simd::Portable;
use std::vec::Vec;

/// The most systems of a body in which a solution is sought.
const MOST_SYSTEMS: usize = 64;
/// A proof is tried in the first round, and then once in this many.
const PROOF_PERIOD: usize = 2;
/// The same for single values of y.
const POINT_PERIOD: usize = 4;
/// The budget of a box that seems to hold a solution. No number of cells could exclude it, and they would have to cover
/// a whole curve of solutions, so these only give the proofs and the box's halves better places to start.
const CELLS_ONCE_REACHED: u32 = 16;
/// A cell is cut while the free unknowns account for less than this share of one output's uncertainty.
const LEAST_FREE_SCORE: f32 = 0.3;
/// Where, among the cells of a box, each of the last proofs starts: as a share of their number, in sixths.
const LAST_STARTS: [usize; 3] = [3, 1, 5];
/// How many times as wide as the side with the best score a leading side of a cell may be, relative to the domain.
const MOST_LAG: f64 = 16.0;

/// What to do with an undecided cell.
#[derive(Clone, Copy)]
enum Next {
    Cut(usize),
    /// It has shrunk so much that it is worth judging again as it is.
    Repeat,
    SetAside,
    Drop,
}

#[derive(Clone, Copy)]
struct Cell<const M: usize> {
    sides: [Side; M],
    /// The place of its box in the batch.
    owner: usize,
    /// What the body has noted about it.
    memory: f64,
    next: Next,
    /// The body's scores, if it has any.
    scores: Option<[f32; M]>,
    /// The sides that are [leading](Detail::leading), as bits.
    leading: u32,
}

impl<const M: usize> Cell<M> {
    /// A cell without gradients may hold a pole, whose two sides come apart only if a cut meets it. Poles tend to lie
    /// at round numbers.
    fn cut_point(&self, side: usize) -> Option<f64> {
        let middle = cut_point(self.sides[side])?;
        Some(if self.scores.is_some() { middle } else { round_near(middle, self.sides[side]) })
    }
}

fn width(side: Side) -> f64 {
    side.hi + side.neg_lo
}

struct Search<'a, const M: usize> {
    body: Body<'a, M>,
    newton: Newton<M>,
    systems: usize,
    /// The boxes that are proved to be inside.
    inside: u64,
    /// The boxes that seem to hold a solution of the equations, and so cannot be outside.
    reached: u64,
    /// The boxes that need a fraction and a probability.
    leaves: u64,
    /// For each box, the greatest fraction of it that one value of y is proved to serve.
    served: [f64; BATCH],
    /// For each box, the greatest probability that one value of y has had.
    probability: [Option<f64>; BATCH],
    /// The sides of up to a batch of cells, for Newton steps.
    boxes: Vec<[Side; M]>,
}

/// Judges the set of x for which some y in the `domain` puts (x, y) in `set`, or in its complement if it is `negated`.
pub(super) fn for_some<const N: usize, const M: usize>(
    set: &dyn Erased<M>,
    negated: bool,
    domain: &[Side],
    batch: &mut Batch<N>,
    query: &Query,
    detail: &mut Detail<N>,
) -> Verdict {
    let code = HullCode::new(domain, query.memory);
    let roots = each(query.live).map(|owner| {
        let mut sides = [Side::entire(); M];
        for (i, side) in sides[..N].iter_mut().enumerate() {
            *side = Side::splat(batch.lo[i].0[owner], batch.hi[i].0[owner]);
        }
        code.read(batch.memory.0[owner], &mut sides[N..]);
        Cell { sides, owner, memory: 0.0, next: Next::Repeat, scores: None, leading: 0 }
    });
    let mut search = Search::new(Body::new(set, negated, &batch.units, domain, query), query.leaves);
    let left = search.run(roots.collect(), query.cells);

    let mut open = 0_u64;
    for cells in left.chunk_by(|a, b| a.owner == b.owner) {
        let (owner, mut hull) = (cells[0].owner, cells[0].sides);
        open |= 1 << owner;
        for cell in cells {
            hull.iter_mut().zip(cell.sides).for_each(|(hull, side)| *hull = hull.hull(side));
        }
        // No y outside the hull serves any x of the box, and so none serves an x of a part of it.
        batch.memory.0[owner] = code.write(batch.memory.0[owner], &hull[N..]);
        if query.leaves >> owner & 1 == 1 {
            // Each x may have its own y, so no fraction of a cell bounds that of the box from above.
            detail.set_fraction(owner, Bounds::<Portable>::splat(search.served[owner], 1.0));
            detail.probability.0[owner] = search.probability[owner].unwrap_or(0.5);
        }
        if query.scores {
            add_scores(cells, detail);
        }
    }
    Verdict { inside: search.inside, outside: query.live & !search.inside & !open }
}

/// Scores the sides of a box by those of its cells, scaled to a sum of 1 as for one output.
fn add_scores<const N: usize, const M: usize>(cells: &[Cell<M>], detail: &mut Detail<N>) {
    let (owner, mut sums, mut leading) = (cells[0].owner, [0.0; N], 0);
    for cell in cells {
        let Some(scores) = cell.scores else { return detail.unscored |= 1 << owner };
        sums.iter_mut().zip(scores).for_each(|(sum, score)| *sum += f64::from(score));
        leading |= cell.leading;
    }
    let (total, greatest) = (sums.iter().sum::<f64>(), sums.into_iter().fold(0.0, f64::max));
    if total == 0.0 {
        return detail.unscored |= 1 << owner;
    }
    for (i, sum) in sums.into_iter().enumerate() {
        detail.scores[i].0[owner] += sum / total;
        detail.leading[i] |= u64::from(sum == greatest || leading >> i & 1 == 1) << owner;
    }
}

impl<'a, const M: usize> Search<'a, M> {
    fn new(body: Body<'a, M>, leaves: u64) -> Self {
        Self {
            systems: body.systems(),
            body,
            newton: Newton::new(),
            inside: 0,
            reached: 0,
            leaves,
            served: [0.0; BATCH],
            probability: [None; BATCH],
            boxes: Vec::new(),
        }
    }

    /// Gives the cells that are left of the undecided boxes, box by box. About `budget` are judged for each box.
    fn run(&mut self, mut cells: Vec<Cell<M>>, budget: u32) -> Vec<Cell<M>> {
        let (mut parts, mut left, mut spent) =
            (Vec::with_capacity(2 * BATCH), Vec::with_capacity(2 * BATCH), [1; BATCH]);
        // One value of y hardly ever solves an equation for a whole box, so such a body gets only one try, at the end.
        let needs_equations = self.systems == 1;
        let mut round = 0;
        while !cells.is_empty() {
            cells.chunks_mut(BATCH).for_each(|cells| self.judge(cells));
            self.prune(&mut cells);
            for cells in cells.chunks_mut(BATCH) {
                if needs_equations {
                    self.narrow(cells)
                } else if round % POINT_PERIOD == 0 {
                    self.try_points(cells)
                }
            }
            self.prune(&mut cells);
            if round % PROOF_PERIOD == 0 {
                self.prove(&cells, LAST_STARTS[round / PROOF_PERIOD % LAST_STARTS.len()], 1);
                self.prune(&mut cells);
            }
            for cell in cells.drain(..) {
                let (spent, before) = (&mut spent[cell.owner], parts.len());
                let budget = if self.reached >> cell.owner & 1 == 1 { budget.min(CELLS_ONCE_REACHED) } else { budget };
                match cell.next {
                    Next::Repeat if *spent < budget => parts.push(cell),
                    Next::Cut(i)
                        if *spent < budget
                            && let Some(point) = cell.cut_point(i) =>
                    {
                        parts.extend(halves(&cell.sides, (i, point)).map(|sides| Cell { sides, ..cell }));
                    }
                    _ => left.push(cell),
                }
                *spent += (parts.len() - before) as u32;
            }
            core::mem::swap(&mut cells, &mut parts);
            round += 1;
        }
        left.sort_by_key(|cell| cell.owner);
        self.prune(&mut left);
        for (tried, start) in LAST_STARTS.into_iter().enumerate() {
            self.prove(&left, start, tried + 1);
        }
        self.prune(&mut left);
        left.chunks(BATCH).for_each(|cells| self.try_points(cells));
        self.prune(&mut left);
        left
    }

    /// Removes the cells that were dropped, and those of boxes that are inside.
    fn prune(&self, cells: &mut Vec<Cell<M>>) {
        cells.retain(|cell| !matches!(cell.next, Next::Drop) && self.inside >> cell.owner & 1 == 0);
    }

    fn judge(&mut self, cells: &mut [Cell<M>]) {
        for (at, cell) in cells.iter().enumerate() {
            self.body.load(at, &cell.sides);
            self.body.batch.memory.0[at] = cell.memory;
        }
        let verdict = self.body.judge(first(cells.len()), 0, true);
        for (at, cell) in cells.iter_mut().enumerate() {
            self.inside |= (verdict.inside >> at & 1) << cell.owner;
            if verdict.decided() >> at & 1 == 1 {
                cell.next = Next::Drop;
                continue;
            }
            let detail = &self.body.detail;
            cell.memory = self.body.batch.memory.0[at];
            cell.scores =
                (detail.unscored >> at & 1 == 0).then(|| core::array::from_fn(|i| detail.scores[i].0[at] as f32));
            cell.leading = (0..M).fold(0, |sides, i| sides | ((detail.leading[i] >> at & 1) as u32) << i);
            cell.next = self.side_to_cut(cell).map_or(Next::SetAside, Next::Cut);
        }
    }

    /// The quantified side to cut, unless the cell is as fine as its box warrants.
    fn side_to_cut(&self, cell: &Cell<M>) -> Option<usize> {
        let free = self.body.free;
        let share = |i: usize| width(cell.sides[i]) / self.body.batch.units[i];
        let cuttable = (free..M).filter(|&i| cut_point(cell.sides[i]).is_some());
        let widest = |a: &usize, b: &usize| share(*a).total_cmp(&share(*b));
        let Some(scores) = cell.scores else {
            // With no gradients to go by, a cell keeps pace with the narrowest side of the box that is not flat.
            let pace = (0..free).map(share).filter(|&share| share > 0.0).reduce(f64::min).unwrap_or(0.0);
            return cuttable.max_by(widest).filter(|&i| 2.0 * share(i) > pace);
        };
        // Each undecided output has a score of 1 to share out. One that depends on y alone would have it cut for ever,
        // so the scores settle the matter only while the box accounts for little of any output.
        let pace = (0..free).filter(|&i| scores[i] > 0.0).map(share).fold(0.0, f64::max);
        let best = cuttable.clone().filter(|&i| scores[i] > 0.0).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        let lagging = cuttable.filter(|&i| cell.leading >> i & 1 == 1 && share(i) > 2.0 * pace).max_by(widest);
        match best.filter(|_| scores[..free].iter().sum::<f32>() < LEAST_FREE_SCORE) {
            Some(best) => lagging.filter(|&i| share(i) > MOST_LAG * share(best)).or(Some(best)),
            None => lagging,
        }
    }

    /// Judges each box with one point of its cell for y. Extremes often lie at an end of the domain, so the point is
    /// there if the cell touches just one, and otherwise in the middle.
    fn try_points(&mut self, cells: &[Cell<M>]) {
        let mut leaves = 0;
        for (at, cell) in cells.iter().enumerate() {
            let mut sides = cell.sides;
            for (side, whole) in sides[self.body.free..].iter_mut().zip(self.body.domain) {
                let at_end = |end: f64, limit: f64| end == limit && end.is_finite();
                *side = Side::point(match (at_end(side.neg_lo, whole.neg_lo), at_end(side.hi, whole.hi)) {
                    (true, false) => side.lo(),
                    (false, true) => side.hi,
                    _ => side.centre(),
                });
            }
            self.body.load(at, &sides);
            self.body.batch.memory.0[at] = cell.memory;
            leaves |= (self.leaves >> cell.owner & 1) << at;
        }
        let verdict = self.body.judge(first(cells.len()), leaves, false);
        each(verdict.inside).for_each(|at| self.inside |= 1 << cells[at].owner);
        for at in each(leaves & !verdict.decided()) {
            // The quantified sides are flat, so this is a fraction of the box of x.
            let (owner, detail) = (cells[at].owner, &self.body.detail);
            self.served[owner] = self.served[owner].max(detail.fraction::<Portable>(at).lo().0);
            if self.systems != 1 {
                self.probability[owner] = Some(self.probability[owner].unwrap_or(0.0).max(detail.probability.0[at]));
            }
        }
    }

    fn narrow(&mut self, cells: &mut [Cell<M>]) {
        self.boxes.clear();
        self.boxes.extend(cells.iter().map(|cell| cell.sides));
        let outcomes = self.newton.narrow(&mut self.body, &mut self.boxes);
        for ((cell, sides), outcome) in cells.iter_mut().zip(&self.boxes).zip(outcomes) {
            cell.next = match (outcome, cell.next) {
                (Narrowed::Empty, _) => Next::Drop,
                (Narrowed::FineEnough, _) => Next::SetAside,
                (_, Next::Cut(i)) if 2.0 * width(sides[i]) < width(cell.sides[i]) => Next::Repeat,
                (_, next) => next,
            };
            cell.sides = *sides;
        }
    }

    /// Tries a Newton proof for each box with at least `fewest` cells, from the one that is `sixths` of the way through
    /// them. The cells of a box must be together.
    fn prove(&mut self, cells: &[Cell<M>], sixths: usize, fewest: usize) {
        for system in 0..self.systems.min(MOST_SYSTEMS) {
            let mut owners = [0; BATCH];
            self.boxes.clear();
            for cells in cells.chunk_by(|a, b| a.owner == b.owner) {
                if cells.len() >= fewest && self.inside >> cells[0].owner & 1 == 0 {
                    owners[self.boxes.len()] = cells[0].owner;
                    self.boxes.push(cells[cells.len() * sixths / 6].sides);
                }
            }
            let live = first(self.boxes.len());
            for at in each(self.newton.prove(&mut self.body, system, &mut self.boxes, live)) {
                self.inside |= 1 << owners[at];
            }
            each(self.newton.reached).for_each(|at| self.reached |= 1 << owners[at]);
        }
    }
}
