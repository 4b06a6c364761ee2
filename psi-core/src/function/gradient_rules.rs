//! The two rules that tighten an enclosure with the gradient: the centred form, and monotonicity.
//!
//! Both rest on the mean value theorem, so they apply only where the function is *smooth*: defined and
//! continuous on the whole box. Both need more evaluations of the function, which a driver arranges:
//! [`GradientEnclosure`](super::GradientEnclosure) at run time, and `BoxTest` during compilation.

use crate::algebra::{Jet, bit};
use crate::enclosure::Bounds;
use crate::simd::Lanes;
use psi_macros::kernel;

/// The lower or the upper end of one output.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub(crate) output: usize,
    pub(crate) lower: bool,
}

impl End {
    /// The ends are in the order of their outputs, each lower end before its upper end.
    pub(crate) const FIRST: Self = Self { output: 0, lower: true };

    pub(crate) const fn next(self) -> Self {
        Self { output: self.output + !self.lower as usize, lower: !self.lower }
    }

    pub(crate) const fn is_before(self, other: Self) -> bool {
        self.output < other.output || (self.output == other.output && self.lower && !other.lower)
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// The interval, negated if `end` is a lower end. Code for upper ends then serves for both.
    pub(crate) fn facing(self, end: End) -> Self {
        if end.lower { Self { neg_lo: self.hi, hi: self.neg_lo } } else { self }
    }
}

#[kernel]
impl<V: Lanes, const N: usize> Jet<V, N> {
    /// The centre of a box, as a box.
    pub(crate) fn centre_of(sides: &[Bounds<V>; N]) -> [Bounds<V>; N] {
        let (mut centre, mut i) = (*sides, 0);
        while i < N {
            centre[i] = Bounds::<V>::point(sides[i].centre());
            i += 1;
        }
        centre
    }

    /// The centred form f(c) + Σ ∂ᵢf·(xᵢ - cᵢ), given f at the point `centre` of the box.
    #[outline]
    pub(crate) fn centred_form(
        &self,
        sides: &[Bounds<V>; N],
        centre: &[Bounds<V>; N],
        at_centre: Bounds<V>,
    ) -> Bounds<V> {
        let (mut spread, mut i) = (V::splat(0.0), 0);
        while i < N {
            if self.uses & bit(i) != 0 {
                // |∂ᵢf·(xᵢ - cᵢ)| is at most the greatest slope times the greatest offset.
                let offset = sides[i].sub(centre[i]).mag();
                spread = V::add_up(spread, V::mul_up(self.slopes[i].mag(), offset));
            }
            i += 1;
        }
        at_centre.add(Bounds { neg_lo: spread, hi: spread })
    }

    /// The face of the box on which the function is greatest, or least: each side along which it is
    /// monotone shrinks to one end, if that end is finite. Also the lanes in which a side shrank.
    pub(crate) fn extreme_face(&self, sides: &[Bounds<V>; N], least: bool) -> ([Bounds<V>; N], V::Mask) {
        let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
        let (mut face, mut shrank, mut i) = (*sides, V::NO, 0);
        while i < N {
            let (side, slope) = (sides[i], if least { self.slopes[i].neg() } else { self.slopes[i] });
            let (rises, falls) = (V::le(slope.neg_lo, zero), V::le(slope.hi, zero));
            let end = V::select(rises, side.hi, side.lo());
            let shrinks = (rises | falls) & V::lt(V::abs(end), infinity) & V::lt(side.lo(), side.hi);
            face[i] = Bounds::<V>::select(shrinks, Bounds::<V>::point(end), side);
            shrank = shrank | shrinks;
            i += 1;
        }
        (face, shrank)
    }
}
