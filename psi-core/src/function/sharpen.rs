//! Tighter enclosures from the gradient: the centred form and monotonicity.
//!
//! Both rest on the mean value theorem, so they apply only in lanes where the function is defined
//! and continuous on the whole box.

use super::Function;
use crate::algebra::{Jet, bit};
use crate::enclosure::{Bounds, Path};
use crate::simd::{Lanes, Portable};
use psi_macros::kernel;

/// The natural form.
#[inline(always)]
pub(crate) fn natural<V: Lanes, const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    sides: &[Bounds<V>; N],
) -> ([Bounds<V>; P], Path<V>) {
    V::outline(
        #[inline(always)]
        || {
            let mut path = Path::<V>::start();
            (function.call(*sides, &mut path), path)
        },
    )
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
    pub(crate) fn centred(&self, sides: &[Bounds<V>; N], centre: &[Bounds<V>; N], at_centre: Bounds<V>) -> Bounds<V> {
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

/// A function's values and gradients on a box.
pub(crate) struct Model<V: Lanes, const N: usize, const P: usize> {
    pub(crate) outputs: [Jet<V, N>; P],
    pub(crate) path: Path<V>,
}

impl<V: Lanes, const N: usize, const P: usize> Model<V, N, P> {
    #[inline(always)]
    pub(crate) fn new(function: &impl Function<N, P>, sides: &[Bounds<V>; N]) -> Self {
        V::outline(
            #[inline(always)]
            || {
                let mut path = Path::<V>::start();
                Self { outputs: function.call(Jet::<V, N>::unknowns(sides), &mut path), path }
            },
        )
    }

    /// Intersects each value with the centred form, and gives the function at the centre.
    #[inline(always)]
    pub(crate) fn centre(&mut self, function: &impl Function<N, P>, sides: &[Bounds<V>; N]) -> [Bounds<V>; P] {
        let centre = Jet::<V, N>::centre_of(sides);
        let (at_centre, _) = natural(function, &centre);
        for (output, &middle) in self.outputs.iter_mut().zip(&at_centre) {
            let sharper = output.value.meet(output.centred(sides, &centre, middle));
            output.value = Bounds::<V>::select(self.path.smooth(), sharper, output.value);
        }
        at_centre
    }
}

/// An upper bound on output `j`, or on its negation, of a function that is smooth on the box.
///
/// On a face the gradient is narrower, so more sides may prove monotone: it shrinks until none does.
pub(super) fn upper_end<const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    sides: &[Bounds<Portable>; N],
    output: &Jet<Portable, N>,
    j: usize,
    negated: bool,
) -> Portable {
    let (mut face, mut output, mut end) = (*sides, *output, Portable(f64::INFINITY));
    loop {
        end = Portable::min(end, if negated { output.value.neg_lo } else { output.value.hi });
        let (smaller, shrank) = output.extreme_face(&face, negated);
        if !shrank {
            return end;
        }
        face = smaller;
        let mut model = Model::new(function, &face);
        if !model.path.smooth() {
            return end;
        }
        model.centre(function, &face);
        output = model.outputs[j];
    }
}
