//! Taylor forms in a proof about one unknown.
//!
//! The error of an approximation is a difference of terms that are far larger than it. The centred form then needs
//! boxes as narrow as the root of that error, while the Taylor coefficients cancel as the terms do.

use super::box_test::{BoxTest, locate};
use crate::Location;
use crate::algebra::{Jet, PACKED};
use crate::enclosure::{Bounds, Path};
use crate::taylor::Expansion;

/// An expansion costs as much as several boxes, so none is tried until a goal has taken this many.
const FEWEST_BOXES: u64 = 32;
/// It has paid if it narrows an output to this share.
const PAYS: f64 = 0.125;
/// How many more expansions may fail to pay than have paid.
const CREDIT: u32 = 24;

/// Decides which boxes of a proof are expanded.
pub(super) struct HighOrder {
    credit: u32,
}

impl HighOrder {
    pub(super) const NEW: Self = Self { credit: CREDIT };

    /// The unknown as an expansion about the centre of the box, if that is worth trying after this many `boxes`.
    pub(super) const fn request<const N: usize, const P: usize>(
        &self,
        test: &BoxTest<N, P>,
        boxes: u64,
    ) -> Option<[Jet<f64, PACKED>; N]> {
        let is_open = matches!(test.location, Location::Boundary) && test.path.smooth() && test.sample.is_some();
        if N != 1 || !is_open || boxes < FEWEST_BOXES || self.credit == 0 {
            return None;
        }
        // The radius rounds up, so the side is centre + radius·t for a segment within [-1, 1].
        let (side, centre) = (test.sides[0], Bounds::<f64>::point(test.sides[0].centre()));
        let radius = side.sub(centre).mag();
        if radius == f64::INFINITY {
            return None;
        }
        Some([Jet::<f64, PACKED>::packed(Expansion::<f64>::line(centre, Bounds::<f64>::point(radius), side)); N])
    }

    /// Narrows the test's values by the result of that evaluation.
    pub(super) const fn take<const N: usize, const P: usize>(
        &mut self,
        test: &mut BoxTest<N, P>,
        outputs: [Jet<f64, PACKED>; P],
        path: Path<f64>,
    ) {
        let (mut has_paid, mut j) = (false, 0);
        // In an arm that only some points take, a series does not reach back to the centre.
        while j < P && path.smooth() {
            let before = test.outputs[j].value;
            let after = before.meet(outputs[j].unpacked().tightened().over.value());
            has_paid |= after.hi + after.neg_lo < PAYS * (before.hi + before.neg_lo);
            (test.outputs[j].value, j) = (after, j + 1);
        }
        self.credit = if has_paid { self.credit.saturating_add(1) } else { self.credit - 1 };
        test.location = locate(&test.outputs, &test.target);
    }
}
