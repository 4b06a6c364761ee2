//! `f::range`: the least and the greatest value of each output, by branch and bound.
//!
//! Each end is a search for a maximum. A pass goes depth first, and drops every box whose bound is
//! within some slack of the best value seen. The slack shrinks from pass to pass. That needs only a
//! small stack, and, like a best-first search, has a good bound whenever the budget runs out.
//!
//! A box that cannot be improved fixes the bound, but says nothing of where the best point is. So the rest
//! of the budget then goes to passes of growing depth, which look for that point in the other boxes.

use super::sharpen::Model;
use super::split::{choose_cut, halves, roundest_point};
use super::{Function, check};
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Case, Path};
use crate::error::Error;
use crate::interval::Interval;
use crate::round::add_up;
use crate::simd::Portable;

/// The most boxes that the search for one end of one output evaluates, give or take a few faces.
const BUDGET: u64 = 250_000;
/// The most boxes that wait at once.
const STACK: usize = 256;
/// The search for a better point ends at this many cuts for each side, which exhaust the digits of a float.
const CLIMB_DEPTH: usize = 64;

/// The values that one output takes on a box, as `f::range` finds them.
///
/// Points at which the function is undefined do not count. Each end gets a budget of 250,000 boxes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range<const N: usize> {
    outer: Interval,
    inner: Interval,
    argmin: [f64; N],
    argmax: [f64; N],
    converged: bool,
    boxes: u64,
}

impl<const N: usize> Range<N> {
    /// An interval that holds every value, whether or not the search converged.
    /// It is empty if the function proved to be nowhere defined.
    #[must_use]
    pub const fn enclosure(&self) -> Interval {
        self.outer
    }

    /// Another name for [`enclosure`](Self::enclosure).
    #[must_use]
    pub const fn outer(&self) -> Interval {
        self.outer
    }

    /// An interval that the values span: the one at [`argmin`](Self::argmin) is at most its lower end,
    /// and the one at [`argmax`](Self::argmax) at least its upper end. It may be empty.
    /// A function that jumps, or is undefined in places, may skip values in between.
    #[must_use]
    pub const fn attained(&self) -> Interval {
        self.inner
    }

    /// Another name for [`attained`](Self::attained).
    #[must_use]
    pub const fn inner(&self) -> Interval {
        self.inner
    }

    /// The point of the box with the least value found.
    /// Its coordinates are NaN if no point was found at which the function is certainly defined.
    #[must_use]
    pub const fn argmin(&self) -> [f64; N] {
        self.argmin
    }

    /// The point of the box with the greatest value found, or NaNs as for [`argmin`](Self::argmin).
    #[must_use]
    pub const fn argmax(&self) -> [f64; N] {
        self.argmax
    }

    /// Whether the values at `argmin` and `argmax` are within the tolerance of the ends of the enclosure,
    /// or the enclosure is empty.
    ///
    /// It is false if the budget ran out, if the function is unbounded, or if rounding or an
    /// interval parameter blurs the value at a single point by about the tolerance or more.
    #[must_use]
    pub const fn converged(&self) -> bool {
        self.converged
    }

    /// The number of boxes evaluated for this output.
    #[must_use]
    pub const fn boxes(&self) -> u64 {
        self.boxes
    }
}

/// The range of each output on a box, each end to within the absolute `tolerance`.
///
/// # Errors
/// If a side of the box or a parameter is NaN, empty or reversed, or `tolerance` is not positive.
pub fn range<F: Function<N, P>, const N: usize, const P: usize>(
    function: &F,
    ends: [(f64, f64); N],
    tolerance: f64,
) -> Result<[Range<N>; P], Error> {
    Error::check_box("box", Some(F::NAME), &ends)?;
    check(function)?;
    if tolerance.is_nan() || tolerance <= 0.0 {
        return Err(Error::setting("tolerance", tolerance, "positive"));
    }
    let (sides, tolerance) = (ends.map(|(lo, hi)| Bounds::<f64>::new(lo, hi)), tolerance.min(f64::MAX));
    let between = |lo, hi| Interval::try_new(lo, hi).unwrap_or(Interval::EMPTY);
    Ok(core::array::from_fn(|output| {
        let [min, max] = [true, false].map(|negated| Search::run(function, output, negated, sides, tolerance));
        let outer = between(-min.bound, max.bound);
        Range {
            outer,
            inner: between(-min.attained, max.attained),
            argmin: min.argument,
            argmax: max.argument,
            converged: outer.is_empty() || [&min, &max].iter().all(|end| add_up(end.bound, -end.attained) <= tolerance),
            boxes: min.boxes + max.boxes,
        }
    }))
}

/// A box that has been evaluated.
#[derive(Clone, Copy)]
struct Node<const N: usize> {
    /// The box, or a face of it that holds its maximum.
    sides: [Bounds<f64>; N],
    /// No value in the box is greater.
    bound: f64,
    /// The value at the centre, or -∞: it breaks ties between bounds.
    sample: f64,
    /// The width of the enclosure at the centre, from rounding and interval parameters. No cut narrows it.
    blur: f64,
    cut: Option<(usize, f64)>,
    depth: usize,
}

/// The search for the maximum of one output, or of its negation.
struct Search<'a, F, const N: usize, const P: usize> {
    function: &'a F,
    output: usize,
    negated: bool,
    /// The maximum is at most this.
    bound: f64,
    /// The value at `argument` is at least this.
    attained: f64,
    argument: [f64; N],
    /// Cutting will not bring `bound` below this: it is the bound of a point, or of a box given up on.
    floor: f64,
    slack: f64,
    boxes: u64,
}

impl<'a, F: Function<N, P>, const N: usize, const P: usize> Search<'a, F, N, P> {
    fn run(function: &'a F, output: usize, negated: bool, sides: [Bounds<f64>; N], tolerance: f64) -> Self {
        let (attained, floor, argument) = (f64::NEG_INFINITY, f64::NEG_INFINITY, [f64::NAN; N]);
        let (bound, slack) = (f64::INFINITY, tolerance);
        let mut search = Self { function, output, negated, bound, attained, argument, floor, slack, boxes: 0 };
        let root = search.evaluate(sides, bound, 0);
        search.bound = root.bound;
        while search.bound > search.threshold(tolerance) && search.boxes < BUDGET {
            // A pass leaves a gap of at most its slack. The cap spares passes on a huge first gap.
            let (gap, cap) = (search.bound - search.floor, search.floor.abs().clamp(1.0, f64::MAX));
            search.slack = (gap / 32.0).min(cap).max(tolerance);
            search.bound = search.bound.min(search.pass(root));
        }
        let mut depth = 2 * N.max(1);
        while add_up(search.bound, -search.attained) > tolerance && search.boxes < BUDGET {
            let before = search.boxes;
            if !search.climb(root, depth, tolerance) || depth >= CLIMB_DEPTH * N {
                break;
            }
            // Around isolated points the number of boxes grows only with the depth, which may then double.
            depth += if search.boxes - before < 8 * depth as u64 { depth } else { 2 * N };
        }
        search
    }

    /// Looks for a better point in every box that may hold one, down to `depth`. Gives whether one was left there.
    fn climb(&mut self, root: Node<N>, depth: usize, tolerance: f64) -> bool {
        let mut unfinished = false;
        self.descend(root, |search, node| {
            // The blur only guides the search, so this needs no rounding.
            let promising = node.bound > search.attained + tolerance + 2.0 * node.blur;
            // Boxes like the one that was given up on may never improve, so they go only half as deep.
            let depth = if node.bound >= search.bound { depth / 2 } else { depth };
            unfinished |= promising && node.depth >= depth;
            promising && node.depth < depth
        });
        unfinished
    }

    /// A box with a bound up to this is not worth cutting. The first sum rounds down, so that
    /// reaching it means convergence.
    fn threshold(&self, slack: f64) -> f64 {
        (-add_up(-self.attained, -slack)).max(-add_up(-self.floor, -0.5 * slack))
    }

    /// The greatest bound among boxes that between them hold the maximum.
    fn pass(&mut self, root: Node<N>) -> f64 {
        self.descend(root, |search, node| node.bound > search.threshold(search.slack))
    }

    /// Cuts the boxes that are `worth_cutting`, depth first and the higher half first. Gives the greatest
    /// bound of those that are left whole.
    fn descend(&mut self, root: Node<N>, mut worth_cutting: impl FnMut(&Self, &Node<N>) -> bool) -> f64 {
        let (mut stack, mut waiting, mut bound) = ([root; STACK], 1, f64::NEG_INFINITY);
        while waiting > 0 {
            waiting -= 1;
            let node = stack[waiting];
            if self.boxes < BUDGET && worth_cutting(self, &node) {
                if let Some(cut) = node.cut.filter(|_| waiting + 2 <= STACK) {
                    let [a, b] = halves(&node.sides, cut).map(|half| self.evaluate(half, node.bound, node.depth + 1));
                    for half in if (a.bound, a.sample) < (b.bound, b.sample) { [a, b] } else { [b, a] } {
                        if worth_cutting(self, &half) {
                            stack[waiting] = half;
                            waiting += 1;
                        } else {
                            bound = bound.max(half.bound);
                        }
                    }
                    continue;
                }
                self.floor = self.floor.max(node.bound);
            }
            bound = bound.max(node.bound);
        }
        bound
    }

    /// Bounds a box that lies in one with the given `bound`, and tries its centre.
    fn evaluate(&mut self, sides: [Bounds<f64>; N], mut bound: f64, depth: usize) -> Node<N> {
        let scalar = |x: Bounds<Portable>| Bounds { neg_lo: x.neg_lo.0, hi: x.hi.0 };
        let lane = |x: Bounds<f64>| Bounds::<Portable>::splat(x.lo(), x.hi);
        let mut face = sides.map(lane);
        loop {
            self.boxes += 1;
            let Model { outputs, path } = Model::new(self.function, &face);
            if path.undefined {
                return Node {
                    sides,
                    bound: f64::NEG_INFINITY,
                    sample: f64::NEG_INFINITY,
                    blur: 0.0,
                    cut: None,
                    depth,
                };
            }
            let jet = if self.negated { outputs[self.output].times_e4() } else { outputs[self.output] };
            let centre = Jet::<Portable, N>::centre_of(&face);
            let at_centre = self.sample(&centre);
            bound = bound.min(jet.value.hi.0);
            if let Some(at_centre) = at_centre.filter(|_| path.smooth()) {
                bound = bound.min(jet.centred(&face, &centre, at_centre).hi.0);
                let (smaller, shrank) = jet.extreme_face(&face, false);
                if shrank && bound > self.attained {
                    face = smaller;
                    continue;
                }
            }
            if path.jump && bound > self.attained {
                bound = bound.min(self.bound_by_cases(&face));
            }
            let (sides, slopes) = (face.map(scalar), jet.slopes.map(scalar));
            if !path.smooth() {
                self.sample(&roundest_point(&sides).map(lane));
            }
            let cut = choose_cut(&sides, path.smooth().then_some(&slopes), depth);
            return Node {
                sides,
                bound,
                sample: at_centre.map_or(f64::NEG_INFINITY, |value| value.lo().0),
                blur: at_centre.map_or(0.0, |value| value.hi.0 + value.neg_lo.0),
                cut,
                depth,
            };
        }
    }

    /// The natural form of the output, or of its negation, in one case.
    fn natural(&self, sides: &[Bounds<Portable>; N], case: Case) -> (Bounds<Portable>, Path<Portable>) {
        let mut path = Path::<Portable>::in_case(case);
        let value = self.function.call(*sides, &mut path)[self.output];
        (if self.negated { value.neg() } else { value }, path)
    }

    /// The greatest bound among the cases of a box that may hold a jump.
    fn bound_by_cases(&self, sides: &[Bounds<Portable>; N]) -> f64 {
        let (mut bound, mut next) = (f64::NEG_INFINITY, Some(Case::FIRST));
        while let Some(case) = next {
            let (value, path) = self.natural(sides, case);
            (bound, next) = (if path.undefined { bound } else { bound.max(value.hi.0) }, path.case.next());
        }
        bound
    }

    /// The value at a point, if it is certainly defined.
    fn sample(&mut self, point: &[Bounds<Portable>; N]) -> Option<Bounds<Portable>> {
        let (value, path) = self.natural(point, Case::WHOLE);
        if path.maybe_undefined {
            return None;
        }
        if value.lo().0 > self.attained || self.argument.iter().any(|x| x.is_nan()) {
            (self.attained, self.argument) = (value.lo().0, point.map(|x| x.hi.0 + 0.0));
        }
        self.floor = self.floor.max(value.hi.0);
        Some(value)
    }
}
