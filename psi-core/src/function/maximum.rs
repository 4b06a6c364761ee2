//! The search for one end of a range, by branch and bound. A minimum is the maximum of the negated output.
//!
//! A pass goes depth first, and drops every box whose bound is within some slack of the best value seen.
//! The slack shrinks from pass to pass. That needs only a small stack, and, like a best-first search, has a
//! good bound whenever the budget runs out.
//!
//! A box that no cut improves, as around 0/0, ends those passes, since the bound can fall no further. The best
//! point may be elsewhere, so the rest of the budget goes to passes of growing depth that look for it.

use super::gradient_enclosure::{EndBound, Sample};
use super::split::{choose_cut, halves, roundest_point};
use super::{DepthFirst, End, Function, GradientEnclosure, natural_form};
use crate::elementary::lanewise::in_one_lane;
use crate::enclosure::{Bounds, Path};
use crate::round::add_up;
use crate::simd::Portable;

/// The most boxes that the search evaluates, give or take a few faces.
pub(super) const BUDGET: u64 = 250_000;
/// The search for the best point ends at this many cuts for each side, which exhaust the digits of a float.
const MOST_CUTS_PER_SIDE: usize = 64;

/// A closer look counts as this many boxes.
const BOXES_PER_LOOK: usize = 16;
/// After this many looks in a row that gain nothing, no more are taken there. It has a true pole.
const MOST_VAIN_LOOKS: u32 = 64;

/// What a closer look at a box shows.
pub(super) struct Look<const N: usize, const P: usize> {
    /// `None` if the function is nowhere defined.
    pub(super) values: Option<[Bounds<f64>; P]>,
    pub(super) centre: [Bounds<f64>; N],
    /// Given if the function is certainly defined there.
    pub(super) at_centre: Option<[Bounds<f64>; P]>,
    /// For each output, a guide to the side to cut.
    pub(super) slopes: [[Bounds<f64>; N]; P],
}

/// When the search takes a closer look, and how.
pub(super) struct Closer<'a, const N: usize, const P: usize> {
    /// At every box, in place of the first order. Otherwise only at those that it leaves unbounded.
    pub(super) always: bool,
    pub(super) look: &'a mut dyn FnMut(&[Bounds<f64>; N]) -> Look<N, P>,
}

/// What the search finds.
pub(super) struct Maximum<const N: usize> {
    /// The maximum is at most this.
    pub(super) bound: f64,
    /// The value at `argument` is at least this.
    pub(super) attained: f64,
    pub(super) argument: [f64; N],
    pub(super) boxes: u64,
}

#[cfg(feature = "std")]
impl<const N: usize> Maximum<N> {
    /// What two searches show between them.
    pub(super) fn merge(self, other: Self) -> Self {
        let (bound, boxes) = (self.bound.min(other.bound), self.boxes + other.boxes);
        Self { bound, boxes, ..if other.attained > self.attained { other } else { self } }
    }
}

/// The maximum of an output on a box, or that of its negation for a lower `end`.
pub(super) fn maximum<const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    end: End,
    sides: [Bounds<f64>; N],
    tolerance: f64,
    closer: Option<Closer<'_, N, P>>,
) -> Maximum<N> {
    let mut maximizer = Maximizer {
        function,
        end,
        tolerance,
        search: &mut DepthFirst::new(BUDGET),
        attained: f64::NEG_INFINITY,
        argument: [f64::NAN; N],
        least_bound: f64::NEG_INFINITY,
        closer,
        vain_looks: 0,
    };
    let whole = maximizer.evaluate(sides, f64::INFINITY, 0);
    let bound = maximizer.tighten_bound(whole);
    maximizer.seek_best_point(whole, bound);
    Maximum { bound, attained: maximizer.attained, argument: maximizer.argument, boxes: maximizer.search.boxes() }
}

/// A box that has been evaluated.
#[derive(Clone, Copy)]
struct Evaluated<const N: usize> {
    /// The box, or a face of it that holds its maximum.
    sides: [Bounds<f64>; N],
    /// No value in the box is greater.
    bound: f64,
    /// The value at the centre, or -∞. It breaks ties between bounds.
    at_centre: f64,
    /// The width of the enclosure at the centre, from rounding and interval parameters. No cut narrows it.
    width_at_centre: f64,
    cut: Option<(usize, f64)>,
}

struct Maximizer<'a, 'b, F, const N: usize, const P: usize> {
    function: &'a F,
    end: End,
    tolerance: f64,
    search: &'a mut DepthFirst<Evaluated<N>>,
    /// The value at `argument`, the best point so far, is at least this.
    attained: f64,
    argument: [f64; N],
    /// No cutting will give a bound below this: it is the bound of a point, or of a box that was given up on.
    least_bound: f64,
    closer: Option<Closer<'b, N, P>>,
    vain_looks: u32,
}

impl<F: Function<N, P>, const N: usize, const P: usize> Maximizer<'_, '_, F, N, P> {
    /// Makes passes of shrinking slack, and gives the best bound on the maximum that they reach.
    fn tighten_bound(&mut self, whole: Evaluated<N>) -> f64 {
        let mut bound = whole.bound;
        while bound > self.threshold(self.tolerance) && self.search.has_budget() {
            // A pass leaves a gap of at most its slack. The cap saves passes when the first gap is huge.
            let (gap, cap) = (bound - self.least_bound, self.least_bound.abs().clamp(1.0, f64::MAX));
            let slack = (gap / 32.0).min(cap).max(self.tolerance);
            bound = bound.min(self.pass(whole, |maximizer, part, _| part.bound > maximizer.threshold(slack)));
        }
        bound
    }

    /// A box with a bound up to this is not worth cutting. The first sum rounds down, so that
    /// reaching it means convergence.
    fn threshold(&self, slack: f64) -> f64 {
        (-add_up(-self.attained, -slack)).max(-add_up(-self.least_bound, -0.5 * slack))
    }

    /// Makes passes of growing depth through the boxes that may hold a better point, given the final `bound`.
    fn seek_best_point(&mut self, whole: Evaluated<N>, bound: f64) {
        let mut max_depth = 2 * N.max(1);
        while add_up(bound, -self.attained) > self.tolerance && self.search.has_budget() {
            let (before, mut too_shallow) = (self.search.boxes(), false);
            self.pass(whole, |maximizer, part, depth| {
                // This only guides the search, so it needs no rounding.
                let promising = part.bound > maximizer.attained + maximizer.tolerance + 2.0 * part.width_at_centre;
                // Boxes like the one that was given up on may never improve, so they go only half as deep.
                let may_go_deeper = depth < if part.bound >= bound { max_depth / 2 } else { max_depth };
                too_shallow |= promising && !may_go_deeper;
                promising && may_go_deeper
            });
            if !too_shallow || max_depth >= MOST_CUTS_PER_SIDE * N {
                break;
            }
            // Around isolated points the number of boxes grows only with the depth, which may then double.
            max_depth += if self.search.boxes() - before < 8 * max_depth as u64 { max_depth } else { 2 * N };
        }
    }

    /// Cuts the boxes that are `worth_cutting` at their depth, and takes the half with the greater bound first.
    /// Gives the greatest bound of the boxes that are not cut, which between them hold the maximum.
    fn pass(&mut self, whole: Evaluated<N>, mut worth_cutting: impl FnMut(&Self, &Evaluated<N>, usize) -> bool) -> f64 {
        let mut bound = f64::NEG_INFINITY;
        self.search.start(whole);
        while let Some(part) = self.search.next_box() {
            let depth = self.search.depth();
            if !(self.search.has_budget() && worth_cutting(self, &part, depth)) {
                bound = bound.max(part.bound);
            } else if let Some(cut) = part.cut.filter(|_| self.search.has_room()) {
                let [a, b] = halves(&part.sides, cut).map(|half| self.evaluate(half, part.bound, depth + 1));
                for half in if (a.bound, a.at_centre) < (b.bound, b.at_centre) { [a, b] } else { [b, a] } {
                    // Dropping a half at once leaves room on the stack for the other to go deep.
                    if worth_cutting(self, &half, depth + 1) {
                        self.search.push_half(half);
                    } else {
                        bound = bound.max(half.bound);
                    }
                }
            } else {
                (bound, self.least_bound) = (bound.max(part.bound), self.least_bound.max(part.bound));
            }
        }
        bound
    }

    /// Bounds a box that lies in one with the bound `inherited`, and tries some of its points as the best one.
    fn evaluate(&mut self, sides: [Bounds<f64>; N], inherited: f64, depth: usize) -> Evaluated<N> {
        if self.closer.as_ref().is_some_and(|closer| closer.always) {
            // A look is dear, so the natural form gets its chance to settle the box.
            let (values, path) = natural_form(self.function, &sides.map(in_one_lane));
            let natural =
                if path.undefined { f64::NEG_INFINITY } else { values[self.end.output].facing(self.end).hi.0 };
            if natural > self.attained {
                return self.look_closer(sides, inherited.min(natural), depth);
            }
            self.search.count_box();
            return Evaluated {
                sides,
                bound: inherited.min(natural),
                at_centre: f64::NEG_INFINITY,
                width_at_centre: 0.0,
                cut: None,
            };
        }
        let (function, enclosure) =
            (self.function, GradientEnclosure::on_one_box(self.function, &sides.map(in_one_lane)));
        if enclosure.path.undefined {
            self.search.count_box();
            let nothing = f64::NEG_INFINITY;
            return Evaluated { sides, bound: nothing, at_centre: nothing, width_at_centre: 0.0, cut: None };
        }
        let mut at_centre = None;
        let EndBound { mut bound, face, slopes } =
            enclosure.bound_end(function, &enclosure.centre(function), self.end, |centre, bound| {
                self.search.count_box();
                at_centre = self.try_point(centre);
                bound.min(inherited) > self.attained
            });
        let is_unbounded = enclosure.outputs[self.end.output].value.mag().0 == f64::INFINITY;
        if is_unbounded
            && bound.min(inherited) > self.attained
            && self.closer.is_some()
            && self.vain_looks < MOST_VAIN_LOOKS
        {
            let before = bound;
            bound = self.look_closer(face, before, depth).bound;
            self.vain_looks = if bound == before { self.vain_looks + 1 } else { 0 };
        }
        if slopes.is_none() {
            self.try_point(&Sample::new(function, roundest_point(&face).map(in_one_lane)));
        }
        Evaluated {
            sides: face,
            bound: bound.min(inherited),
            at_centre: at_centre.map_or(f64::NEG_INFINITY, |value| value.lo().0),
            width_at_centre: at_centre.map_or(0.0, |value| value.hi.0 + value.neg_lo.0),
            cut: choose_cut(&face, slopes.as_ref(), depth),
        }
    }

    /// [`evaluate`](Self::evaluate), by a closer look.
    fn look_closer(&mut self, sides: [Bounds<f64>; N], inherited: f64, depth: usize) -> Evaluated<N> {
        let Look { values, centre, at_centre, slopes } =
            (self.closer.as_mut().expect("its callers see to that").look)(&sides);
        (0..BOXES_PER_LOOK).for_each(|_| self.search.count_box());
        let sample = |values: [Bounds<f64>; P]| Sample {
            point: centre.map(in_one_lane),
            values: values.map(in_one_lane),
            path: Path::<Portable>::start(),
        };
        let at_centre = at_centre.and_then(|values| self.try_point(&sample(values)));
        Evaluated {
            sides,
            bound: values
                .map_or(f64::NEG_INFINITY, |values| values[self.end.output].facing(self.end).hi.min(inherited)),
            at_centre: at_centre.map_or(f64::NEG_INFINITY, |value| value.lo().0),
            width_at_centre: at_centre.map_or(0.0, |value| value.rough_width().0),
            cut: choose_cut(&sides, Some(&slopes[self.end.output]), depth),
        }
    }

    /// Keeps a point if it is the best so far. Gives the value there, if the function is certainly defined.
    fn try_point(&mut self, sample: &Sample<Portable, N, P>) -> Option<Bounds<Portable>> {
        if sample.path.maybe_undefined {
            return None;
        }
        let value = sample.values[self.end.output].facing(self.end);
        if value.lo().0 > self.attained || self.argument.iter().any(|x| x.is_nan()) {
            (self.attained, self.argument) = (value.lo().0, sample.point.map(|x| x.hi.0 + 0.0));
        }
        self.least_bound = self.least_bound.max(value.hi.0);
        Some(value)
    }
}
