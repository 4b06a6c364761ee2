//! A [`Jet`] that carries an [`Expansion`] in place of a gradient.
//!
//! The `const` body of a function is generic only over the number of slopes, since a `const fn` cannot call a trait.
//! So that body computes Taylor coefficients when it is given these.

use super::Jet;
use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;
use crate::taylor::{Expansion, ORDER, Series};
use psi_macros::kernel;

/// The number of slopes that hold the two series.
pub(crate) const PACKED: usize = 2 * (ORDER + 1);
/// Set in `uses`, whose low bytes then hold the degrees and orders. No gradient of so few unknowns has this bit.
const MARK: u64 = 1 << 63;

#[kernel]
impl<V: Lanes, const N: usize> Jet<V, N> {
    /// It means nothing unless `N` is [`PACKED`].
    pub(crate) fn is_packed(&self) -> bool {
        self.uses & MARK != 0
    }

    pub(crate) fn packed(Expansion { at, over }: Expansion<V>) -> Self {
        let mut jet = Self::flat(over.value());
        let (first, second) = jet.slopes.split_at_mut(ORDER + 1);
        first.copy_from_slice(&at.terms);
        second.copy_from_slice(&over.terms);
        jet.uses = MARK | (at.degree | at.order << 8 | over.degree << 16 | over.order << 24) as u64;
        jet
    }

    /// The expansion of a jet that is packed or constant.
    pub(crate) fn unpacked(&self) -> Expansion<V> {
        let (true, Some(at), Some(over)) = (self.is_packed(), self.slopes.first_chunk(), self.slopes.last_chunk())
        else {
            return Expansion::<V>::constant(self.value);
        };
        let [at_degree, at_order, degree, order, ..] = self.uses.to_le_bytes();
        Expansion {
            at: Series { terms: *at, degree: at_degree as usize, order: at_order as usize },
            over: Series { terms: *over, degree: degree as usize, order: order as usize }.with_value(self.value),
        }
    }

    /// The sine and the cosine of a packed jet.
    pub(super) fn packed_sin_cos(&self) -> (Self, Self) {
        let Expansion { at, over } = self.unpacked().tightened();
        let ((sin_at, cos_at), (sin, cos)) = (at.value().sin_cos(), over.value().sin_cos());
        (
            Self::packed(Expansion { at: at.wave(sin_at, cos_at, -1.0), over: over.wave(sin, cos, -1.0) }),
            Self::packed(Expansion { at: at.wave(cos_at, sin_at.neg(), -1.0), over: over.wave(cos, sin.neg(), -1.0) }),
        )
    }
}

impl<const N: usize> Jet<f64, N> {
    /// A whole power of a packed jet.
    pub(super) const fn packed_powi(&self, n: i32, path: &mut Path<f64>) -> Self {
        let Expansion { at, over } = self.unpacked();
        let at_origin = at.value().powi(n, &mut Path::<f64>::start());
        Self::packed(Expansion {
            at: Bounds::<f64>::powi_taylor(&at, n, at_origin),
            over: Bounds::<f64>::powi_taylor(&over, n, over.value().powi(n, path)),
        })
    }
}
