//! Notices when intervals blow up in a function, as they do in an iteration. It is only guidance, so nothing rounds.

use super::GradientEnclosure;
use crate::enclosure::Bounds;
use crate::simd::Lanes;
#[cfg(feature = "std")]
use crate::simd::Portable;

/// The width of the small box, as a share of the search box.
const SMALL: f64 = 1e-5;
/// An enclosure of that box has blown up if it is this many times wider than the slopes explain.
const BLOWN_UP: f64 = 1e3;

/// A point of a box that is unlikely to be special, and a small box that starts there.
#[inline(always)]
pub(crate) fn probes<V: Lanes, const N: usize>(sides: &[Bounds<V>; N]) -> [[Bounds<V>; N]; 2] {
    let mut probes = [*sides; 2];
    for (i, side) in sides.iter().enumerate() {
        let width = V::select(V::lt(side.rough_width(), V::splat(f64::INFINITY)), side.rough_width(), V::splat(1.0));
        let start = V::min(side.centre() + V::splat(0.118_034) * width, side.hi);
        let start = V::min(start, V::splat(f64::MAX));
        probes[0][i] = Bounds::<V>::point(start);
        probes[1][i] = Bounds::<V>::new(start, V::min(start + V::splat(SMALL) * width, side.hi));
    }
    probes
}

impl<V: Lanes, const N: usize, const P: usize> GradientEnclosure<V, N, P> {
    /// About how far output `j` surely moves on a box with these `sides`, by the least of its slopes here.
    #[inline(always)]
    pub(crate) fn explained_width(&self, j: usize, sides: &[Bounds<V>; N]) -> V {
        let mut width = V::splat(0.0);
        for (slope, side) in self.outputs[j].slopes.iter().zip(sides) {
            // The maximum passes over the NaN of an unbounded side with no slope.
            width = width + V::max(slope.mig() * side.rough_width(), V::splat(0.0));
        }
        width
    }

    /// Whether the function blows up, given it at the point of [`probes`] and on their `small` box.
    #[inline(always)]
    pub(crate) fn blows_up(&self, small: &Self) -> bool {
        let mut found = V::NO;
        for (j, (at_point, on_box)) in self.outputs.iter().zip(&small.outputs).enumerate() {
            let explained = self.explained_width(j, &small.sides) + at_point.value.rough_width();
            let width = on_box.value.rough_width();
            let is_wide = V::lt(V::splat(BLOWN_UP) * explained, width) | V::eq(width, V::splat(f64::INFINITY));
            // Terms that merely cancel are wide too, but the centred form mends that, unless rounding has blown up.
            let mut centred = V::splat(0.0);
            for (slope, side) in on_box.slopes.iter().zip(&small.sides) {
                centred = centred + slope.mag() * side.rough_width();
            }
            let has_digits =
                V::lt(at_point.value.rough_width(), V::splat(1e-6) * (V::splat(1.0) + at_point.value.mig()));
            let is_mended = has_digits & small.path.smooth() & V::lt(centred * V::splat(100.0), width);
            found = found | (is_wide & !is_mended & V::mask(on_box.repeats_unknown));
        }
        V::any(found & !self.path.undefined)
    }
}

#[cfg(feature = "std")]
impl<const N: usize, const P: usize> GradientEnclosure<Portable, N, P> {
    /// Whether some of the `values` on this box are far wider than the slopes at its centre, and rounding, explain.
    pub(super) fn is_unexplained(
        &self,
        function: &impl super::Function<N, P>,
        values: &[Bounds<Portable>; P],
        at_centre: Option<&[Bounds<Portable>; P]>,
    ) -> bool {
        /// How many times too wide they must be, and the share of a value that rounding explains.
        const FAR: f64 = 4.0;
        const ROUNDING: f64 = 1e-12;
        let is_wider = |by: &Self, j: usize| {
            values[j].rough_width().0 > FAR * by.explained_width(j, &self.sides).0 + ROUNDING * values[j].mig().0
                || values[j].rough_width().0 == f64::INFINITY
        };
        // Without a repeat, only a recurrence among the constants can have blown up.
        let has_lost_all = |x: Bounds<Portable>| x.rough_width().0 > 1.0 + x.mig().0;
        let may_be_wide =
            |j: usize| self.outputs[j].repeats_unknown || at_centre.is_some_and(|values| has_lost_all(values[j]));
        let is_suspect = |j: usize| may_be_wide(j) && (!self.path.smooth() || is_wider(self, j));
        (0..P).any(is_suspect) && {
            let centre = Self::on_one_box(function, &crate::algebra::Jet::<Portable, N>::centre_of(&self.sides));
            (0..P).any(|j| is_suspect(j) && (centre.path.maybe_undefined || is_wider(&centre, j)))
        }
    }
}
