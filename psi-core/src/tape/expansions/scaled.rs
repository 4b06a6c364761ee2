//! A node along a segment, and the sums and products of such.

use super::{Range, Scale};
use crate::enclosure::Truth;
use crate::interval::Interval;
use crate::simd::Portable;
use crate::taylor::{Expansion, ORDER, Series};

pub(super) type Part = Expansion<Portable>;

/// A function of t in (0, 1], as `scale` times `part`.
#[derive(Clone, Copy)]
pub(crate) struct Scaled {
    pub(super) scale: Scale,
    pub(super) part: Part,
    /// The values of the whole.
    pub(super) range: Range,
}

pub(super) fn bounds(x: Interval) -> Range {
    Range::splat(x.lo(), x.hi())
}

pub(super) fn is_bounded(x: Range) -> bool {
    x.mag().0 < f64::INFINITY
}

impl Scaled {
    /// A number that does not change with t.
    pub(crate) fn fixed(value: Range) -> Self {
        Self::plain(Part::constant(value))
    }

    /// origin + step·t. Only those t count at which it lies in `range`.
    pub(crate) fn line(origin: f64, step: Range, range: Range) -> Self {
        Self::plain(Part::line(Range::splat(origin, origin), step, range))
    }

    /// A line that sweeps out `range`, for a sweep that needs only the coefficients on all of it. That is half the
    /// work.
    pub(crate) fn across(range: Range, step: Range) -> Self {
        Self::plain(Part { at: Series::<Portable>::rough(range), over: Series::<Portable>::line(range, step) })
    }

    pub(super) fn plain(part: Part) -> Self {
        Self { scale: Scale::ONE, part, range: part.over.value() }
    }

    pub(super) fn times(&self, factor: Range) -> Self {
        Self { scale: self.scale, part: self.part.scale(factor), range: self.range.mul(factor) }
    }

    pub(crate) fn range(&self) -> Interval {
        Interval::from_bounds(self.range)
    }

    /// The last Taylor coefficient, on the whole segment, if the function is that smooth.
    pub(crate) fn last_coefficient(&self) -> Option<Interval> {
        (self.scale.is_one() && self.part.over.order == ORDER)
            .then(|| Interval::from_bounds(self.part.over.terms[ORDER]))
    }

    /// The same, with each factor t moved from the part to the scale.
    ///
    /// If g(0) = 0, then g(t)/t is the mean of g′ from 0 to t. So its coefficient k is a weighted mean of g's
    /// coefficient k + 1 on the segment. A polynomial stays one, and loses no order.
    pub(super) fn factored(&self) -> Self {
        let (mut factored, mut shifts) = (*self, 0.0);
        let Part { at, over } = &mut factored.part;
        while over.degree > 0 && at.order > 0 && at.value().is_zero() {
            let lost = usize::from(over.degree == over.order);
            for series in [&mut *at, &mut *over] {
                series.terms.copy_within(1.., 0);
                series.terms[ORDER] = Range::splat(0.0, 0.0);
                series.order -= lost.max(usize::from(series.degree == series.order));
                series.degree = series.degree.saturating_sub(1);
            }
            shifts += 1.0;
        }
        if shifts > 0.0 {
            factored.scale = self.scale.times(&Scale::of_power(shifts));
            factored.part.over.terms[0] = factored.part.range(false);
        }
        factored
    }

    /// The whole as an ordinary expansion, if it is one.
    pub(super) fn flattened(&self) -> Option<Part> {
        let mut part = raised(self.part, self.scale.as_whole_power()?);
        part.over.terms[0] = part.over.value().meet(self.range);
        Some(part)
    }
}

/// The product with tⁿ.
fn raised(part: Part, n: u8) -> Part {
    let t = || Part::line(Range::splat(0.0, 0.0), Range::one(), Range::splat(0.0, 1.0));
    (0..n).fold(part, |part, _| part.mul(&t()))
}

/// What all nodes of one sweep share.
#[derive(Clone, Copy)]
pub(crate) struct Approach {
    /// The Λ of each [`Scale`].
    pub(super) stretch: f64,
}

impl Approach {
    /// For a point that starts at this distance from where it is going, or from the origin if that is infinity. The
    /// logarithm of the distance is then nearly a multiple of ℓ.
    pub(crate) fn from_distance(distance: f64) -> Self {
        Self { stretch: fpmath::ln(distance).abs().clamp(1.0, 1e3) }
    }

    /// origin + reach·tᵖ, for p < 0, where `reach` does not change with t.
    pub(crate) fn ray(self, origin: f64, reach: Range, power: f64) -> Scaled {
        let offset = self.scaled(Scale::of_power(power), Part::constant(reach), Range::entire());
        self.add(&Scaled::fixed(Range::splat(origin, origin)), &offset)
    }

    /// A node that is also known to lie in `range`.
    pub(super) fn scaled(self, scale: Scale, part: Part, range: Range) -> Scaled {
        let mut node = Scaled { scale, part, range };
        if !scale.is_one() {
            node = node.factored();
        }
        let of_part = if node.part.at.order > 0 { node.part.range(false) } else { node.part.over.value() };
        if node.scale.is_one() {
            node.range = range.meet(of_part);
            node.part.over.terms[0] = node.range;
            return node;
        }
        node.range = range.meet(bounds(node.scale.range(self.stretch)).mul(of_part));
        node.part.over.terms[0] = of_part;
        if is_bounded(node.range) && !is_bounded(of_part) { Scaled::plain(Part::rough(node.range)) } else { node }
    }

    /// Two nodes as parts of one scale. Unless their scales differ by a whole power, only the parts' ranges are kept.
    pub(super) fn aligned(self, a: &Scaled, b: &Scaled) -> (Scale, [Part; 2]) {
        if a.scale.is_one() && b.scale.is_one() || b.range.is_zero() {
            return (a.scale, [a.part, b.part]);
        } else if a.range.is_zero() {
            return (b.scale, [a.part, b.part]);
        } else if let Some(n) = b.scale.over(&a.scale).as_whole_power() {
            return (a.scale, [a.part, raised(b.part, n)]);
        } else if let Some(n) = a.scale.over(&b.scale).as_whole_power() {
            return (b.scale, [raised(a.part, n), b.part]);
        }
        let (a, b) = (a.factored(), b.factored());
        let is_within = |x: &Scaled, of: &Scaled| x.scale.over(&of.scale).most(self.stretch) < f64::INFINITY;
        let own = |x: &Scaled| Part::rough(x.part.over.value());
        let relative = |x: &Scaled, to: &Scale| Part::rough(self.per(x, to));
        if is_within(&b, &a) {
            (a.scale, [own(&a), relative(&b, &a.scale)])
        } else if is_within(&a, &b) {
            (b.scale, [relative(&a, &b.scale), own(&b)])
        } else {
            let scale = a.scale.envelope(&b.scale);
            (scale, [relative(&a, &scale), relative(&b, &scale)])
        }
    }

    /// The values of `x` over `unit`.
    pub(super) fn per(self, x: &Scaled, unit: &Scale) -> Range {
        bounds(x.scale.over(unit).range(self.stretch)).mul(x.part.over.value())
    }

    pub(super) fn add(self, a: &Scaled, b: &Scaled) -> Scaled {
        let (scale, [x, y]) = self.aligned(a, b);
        self.scaled(scale, x.add(&y), a.range.add(b.range))
    }

    pub(super) fn mul(self, a: &Scaled, b: &Scaled) -> Scaled {
        let range = a.range.mul(b.range);
        if a.scale.is_one() && b.scale.is_one() {
            return self.scaled(Scale::ONE, a.part.mul(&b.part), range);
        }
        // The product with a rough part keeps no coefficient, so a factor t must come out first.
        let (a, b) = (a.factored(), b.factored());
        self.scaled(a.scale.times(&b.scale), a.part.mul(&b.part), range)
    }

    pub(super) fn square(self, x: &Scaled) -> Scaled {
        self.scaled(x.scale.times(&x.scale), x.part.square(), x.range.square())
    }

    /// A node that at each t is one of two.
    pub(super) fn hull(self, a: &Scaled, b: &Scaled) -> Scaled {
        let (scale, [x, y]) = self.aligned(a, b);
        self.scaled(scale, Part::rough(x.over.value().hull(y.over.value())), a.range.hull(b.range))
    }

    /// `a < b`. A scale is positive, so a difference has the sign of its part, even where it tends to zero.
    pub(super) fn compare(self, a: &Scaled, b: &Scaled) -> Truth<Portable> {
        let by_range = a.range.lt(b.range);
        if !(by_range.may_hold && by_range.may_fail) {
            return by_range;
        }
        self.add(a, &b.times(Range::splat(-1.0, -1.0))).factored().part.over.value().lt(Range::splat(0.0, 0.0))
    }

    /// The integral over t of `x` times `weight`, and whether that surely diverges. If `is_partial`, any points may be
    /// left out.
    ///
    /// Each tᵏ times the scale is positive, so its coefficient may be taken out of the integral, even one that varies.
    pub(crate) fn integral(self, x: &Scaled, weight: &Scale, is_partial: bool) -> (Interval, bool) {
        let Scaled { scale, part, .. } = x.factored();
        let mean = |k: usize| scale.times(weight).times(&Scale::of_power(k as f64)).mean(self.stretch);
        let (values, whole) = (Interval::from_bounds(part.over.value()), mean(0));
        if is_partial {
            return (values.hull(0.0) * whole, false);
        }
        let (mut best, mut head) = (values * whole, Interval::ZERO);
        for k in 1..=part.order() {
            head += Interval::from_bounds(part.at.terms[k - 1]) * mean(k - 1);
            best = best.intersection(head + Interval::from_bounds(part.over.terms[k]) * mean(k));
        }
        (best, whole.lo() == f64::MAX && !values.contains(0.0))
    }
}
