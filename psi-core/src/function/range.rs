//! `f::range`: the least and the greatest value of each output, each found by a [search](super::maximum) of its own.

use super::maximum::{Maximum, maximum};
use super::{End, Function, check};
use crate::enclosure::Bounds;
use crate::error::Error;
use crate::interval::Interval;
use crate::round::add_up;
#[cfg(feature = "std")]
use {
    super::maximum::{BUDGET, Closer},
    super::{GradientEnclosure, closer_look::CloserLook, wrapping::probes},
    crate::simd::Portable,
    crate::tape::{Tape, record_function},
    core::cell::OnceCell,
};

/// The values that one output takes on a box, as `f::range` finds them.
///
/// Points at which the function is undefined do not count. Each search for an end gets a budget of 250,000 boxes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range<const N: usize> {
    pub(crate) outer: Interval,
    pub(crate) inner: Interval,
    pub(crate) argmin: [f64; N],
    pub(crate) argmax: [f64; N],
    pub(crate) converged: bool,
    pub(crate) boxes: u64,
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
    /// interval parameter widens the value at a single point by about the tolerance or more.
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
    let search = Search::new(function, sides, tolerance);
    Ok(core::array::from_fn(|output| {
        let [min, max] = [true, false].map(|lower| search.find(End { output, lower }));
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

/// The searches for the ends of one range.
struct Search<'a, F, const N: usize, const P: usize> {
    function: &'a F,
    sides: [Bounds<f64>; N],
    tolerance: f64,
    /// It is recorded when it is first needed, unless it is too long.
    #[cfg(feature = "std")]
    tape: OnceCell<Option<Tape<'static>>>,
}

impl<'a, F: Function<N, P>, const N: usize, const P: usize> Search<'a, F, N, P> {
    fn new(function: &'a F, sides: [Bounds<f64>; N], tolerance: f64) -> Self {
        Self {
            function,
            sides,
            tolerance,
            #[cfg(feature = "std")]
            tape: OnceCell::new(),
        }
    }

    #[cfg(not(feature = "std"))]
    fn find(&self, end: End) -> Maximum<N> {
        maximum(self.function, end, self.sides, self.tolerance, None)
    }

    /// Looks closer at every box if the function blows up, and at the unbounded ones if it has any. In one unknown, a
    /// search that runs out of its budget is made again, for the Taylor forms.
    #[cfg(feature = "std")]
    fn find(&self, end: End) -> Maximum<N> {
        let whole = self.sides.map(|side| Bounds::<Portable>::splat(side.lo(), side.hi));
        let [point, small] = probes(&whole);
        let [on_whole, at_point, on_small] =
            [whole, point, small].map(|sides| GradientEnclosure::on_one_box(self.function, &sides));
        let (output, lost) = (&on_whole.outputs[end.output], at_point.outputs[end.output].value);
        let blows_up =
            at_point.blows_up(&on_small) || !at_point.path.undefined && lost.rough_width().0 > 1.0 + lost.mig().0;
        let is_unbounded = output.repeats_unknown && output.value.mag().0 == f64::INFINITY;
        let found = self.search(end, (blows_up || is_unbounded).then_some(blows_up));
        let is_unfinished = found.boxes >= BUDGET && found.bound - found.attained > self.tolerance;
        if N == 1 && is_unfinished && !blows_up && found.bound.is_finite() {
            found.merge(self.search(end, Some(true)))
        } else {
            found
        }
    }

    /// One search, which looks closer `always`, where that is needed, or never.
    #[cfg(feature = "std")]
    fn search(&self, end: End, always: Option<bool>) -> Maximum<N> {
        let whole = self.sides.map(|side| Interval::trusted(side.lo(), side.hi));
        let record = || record_function(self.function, &whole).map(Tape::with_affine_forms);
        let tape = always.and_then(|_| self.tape.get_or_init(record).as_ref());
        let mut look = tape.map(CloserLook::new).map(|mut closer| move |sides: &[Bounds<f64>; N]| closer.at(sides));
        let closer = look.as_mut().zip(always).map(|(look, always)| Closer { always, look });
        maximum(self.function, end, self.sides, self.tolerance, closer)
    }
}
