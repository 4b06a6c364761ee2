//! One affine form in each lane, and its rounding.
//!
//! Centres and coefficients round to nearest. A sum of n products errs by less than n·ε of the sum of their magnitudes,
//! and no symbol exceeds 1, so all those errors together are less than n·ε of the form's `size`. A sum of n numbers
//! that are not negative is short by less than n·ε of itself. What underflows is far below [`UNDERFLOW`].

use crate::enclosure::Bounds;
use crate::enclosure::loose::{EPSILON, UNDERFLOW, above};
use crate::simd::Lanes;
use crate::tape::{ALL_LANES, Intervals, LaneSet, Row, lanes_of, mask_of, vectors};
use std::vec::Vec;

/// No coefficient of a closed form reaches this, so none is ever infinite or NaN, even after condensing.
pub(super) const LARGEST: f64 = 1e150;

/// centre + Σ coefficientⱼ·symbolⱼ + θ, with |θ| <= error. It holds at the points where its node is computed and
/// defined.
pub(super) struct Form {
    pub(super) centre: Row,
    /// Those of later symbols are zero.
    pub(super) coefficients: Vec<Row>,
    /// It may be infinite.
    pub(super) error: Row,
    /// The sum of the magnitudes of the centre and the coefficients, to within 2ε. Until the form is closed, of all
    /// that went into them.
    pub(super) size: Row,
    /// How many multiples have been added since it was last closed.
    terms: usize,
}

impl Default for Form {
    fn default() -> Self {
        Self { centre: Row::ZERO, coefficients: Vec::new(), error: Row::ZERO, size: Row::ZERO, terms: 0 }
    }
}

/// The sum of the magnitudes, rounded up.
#[inline(always)]
pub(super) fn total<V: Lanes>(rows: &[Row]) -> Row {
    let mut total = Row::ZERO;
    for row in rows {
        total.add_magnitude::<V>(row);
    }
    for at in vectors::<V>() {
        total.set(at, total.get::<V>(at) * V::splat(1.0 + (rows.len() + 2) as f64 * EPSILON));
    }
    total
}

impl Form {
    /// Starts a form with no symbols, whose error is the sum of two.
    #[inline(always)]
    pub(super) fn set_to_constant<V: Lanes>(&mut self, centre: &Row, errors: [&Row; 2]) {
        self.coefficients.clear();
        (self.centre, self.error, self.size, self.terms) = (*centre, *errors[0], Row::ZERO, 0);
        self.error.add_magnitude::<V>(errors[1]);
        self.size.add_magnitude::<V>(centre);
    }

    /// Becomes the closed form of an unknown, which defines this `symbol` as its offset over its radius.
    #[inline(always)]
    pub(super) fn set_to_unknown<V: Lanes>(&mut self, symbol: usize, side: &Intervals) {
        self.coefficients.clear();
        for at in vectors::<V>() {
            let (centre, radius) = side.get::<V>(at).ball();
            self.centre.set(at, centre);
            self.size.set(at, V::abs(centre));
            self.error.set(at, radius);
        }
        self.name_error::<V>(symbol);
    }

    /// Becomes a closed form, with all but its first symbols moved into its error.
    #[inline(always)]
    pub(super) fn set_to_first_symbols<V: Lanes>(&mut self, form: &Self, symbols: usize) {
        self.coefficients.clone_from(&form.coefficients);
        (self.centre, self.error, self.size) = (form.centre, form.error, form.size);
        self.forget_from::<V>(symbols);
    }

    /// Moves the symbols from this one on into the error.
    #[inline(always)]
    pub(super) fn forget_from<V: Lanes>(&mut self, symbol: usize) {
        let forgotten = total::<V>(self.coefficients.get(symbol..).unwrap_or_default());
        for at in vectors::<V>() {
            self.error.set(at, above(self.error.get::<V>(at) + forgotten.get(at)));
        }
        self.coefficients.truncate(symbol);
    }

    /// Adds a multiple of a closed form.
    #[inline(always)]
    pub(super) fn add_multiple<V: Lanes>(&mut self, rate: &Row, x: &Self) {
        if self.coefficients.len() < x.coefficients.len() {
            self.coefficients.resize(x.coefficients.len(), Row::ZERO);
        }
        for (sum, coefficient) in self.coefficients.iter_mut().zip(&x.coefficients) {
            sum.add_product::<V>(rate, coefficient);
        }
        self.centre.add_product::<V>(rate, &x.centre);
        self.error.add_magnitude_times::<V>(rate, &x.error);
        self.size.add_magnitude_times::<V>(rate, &x.size);
        self.terms += 1;
    }

    /// Starts a form that holds whichever of two arms is taken, given the lanes in which each may be.
    ///
    /// It keeps as much of each coefficient as both arms have, and its error spans what is left of either. So a chain
    /// of joins, as after a loop with a `break`, errs by its worst arm and not by their sum.
    #[inline(always)]
    pub(super) fn join<V: Lanes>(&mut self, [a, b]: [&Self; 2], [from_a, from_b]: [LaneSet; 2]) {
        let (zero, symbols) = (V::splat(0.0), a.coefficients.len().max(b.coefficients.len()));
        self.coefficients.clear();
        self.coefficients.resize(symbols, Row::ZERO);
        for at in vectors::<V>() {
            // Where only one arm is reached it stands for both.
            let (first_is_a, second_is_a) = (mask_of::<V>(from_a, at), mask_of::<V>(from_a & !from_b, at));
            let mut left = [
                V::select(first_is_a, a.error.get(at), b.error.get(at)),
                V::select(second_is_a, a.error.get(at), b.error.get(at)),
            ];
            for (j, common) in self.coefficients.iter_mut().enumerate() {
                let p = a.coefficients.get(j).unwrap_or(&Row::ZERO).get::<V>(at);
                let q = b.coefficients.get(j).unwrap_or(&Row::ZERO).get::<V>(at);
                let (p, q) = (V::select(first_is_a, p, q), V::select(second_is_a, p, q));
                let nearest_zero = V::max(V::min(p, q), V::min(V::max(p, q), zero));
                common.set(at, nearest_zero);
                left = [left[0] + V::abs(p - nearest_zero), left[1] + V::abs(q - nearest_zero)];
            }
            let mut rests = [Bounds::<V>::entire(); 2];
            for (k, is_a) in [first_is_a, second_is_a].into_iter().enumerate() {
                let reach = left[k] * V::splat(1.0 + (symbols + 4) as f64 * EPSILON);
                let centre = V::select(is_a, a.centre.get(at), b.centre.get(at));
                rests[k] = Bounds::<V>::point(centre).add(Bounds { neg_lo: reach, hi: reach });
            }
            let (centre, radius) = rests[0].hull(rests[1]).ball();
            self.centre.set(at, centre);
            self.error.set(at, radius);
        }
        (self.size, self.terms) = (Row::ZERO, 0);
    }

    /// Adds the rounding to the error, and narrows `value`, which encloses the node, to the form's range. In a lane
    /// where the form has overflowed, or its error alone is wider than `value`, it becomes that interval.
    #[inline(always)]
    pub(super) fn close<V: Lanes>(&mut self, value: &mut Intervals) {
        let (radius, mut kept) = (total::<V>(&self.coefficients), 0);
        // The error may also hold a sum of one number for each term, and each of its own terms is a product.
        let (growth, margin) = (1.0 + (2 * self.terms + 6) as f64 * EPSILON, (self.terms + 1) as f64 * EPSILON);
        for at in vectors::<V>() {
            let (centre, radius, interval) = (self.centre.get::<V>(at), radius.get::<V>(at), value.get::<V>(at));
            let rounding = V::mul_add(self.size.get(at), V::splat(margin), V::splat(UNDERFLOW));
            let error = (self.error.get::<V>(at) + rounding) * V::splat(growth);
            let (reach, (middle, half_width)) = (above(radius + error), interval.ball());
            // Both comparisons fail on a NaN.
            let is_moderate = V::lt(reach + V::abs(centre), V::splat(LARGEST));
            let is_kept = is_moderate & V::le(error, half_width);
            let range = Bounds { neg_lo: above(reach - centre), hi: above(reach + centre) };
            value.set(at, Bounds::<V>::select(is_moderate, interval.meet(range), interval));
            self.centre.set(at, V::select(is_kept, centre, middle));
            self.error.set(at, V::select(is_kept, error, half_width));
            self.size.set(at, V::select(is_kept, V::abs(centre) + radius, V::abs(middle)));
            kept |= lanes_of::<V>(is_kept, at);
        }
        if kept != ALL_LANES {
            for coefficient in &mut self.coefficients {
                for at in vectors::<V>() {
                    coefficient.set(at, V::select(mask_of::<V>(kept, at), coefficient.get(at), V::splat(0.0)));
                }
            }
        }
    }

    /// Makes the error of a closed form a new symbol, later than all that it has, unless it is too large for one.
    #[inline(always)]
    pub(super) fn name_error<V: Lanes>(&mut self, symbol: usize) {
        self.coefficients.resize(symbol + 1, Row::ZERO);
        for at in vectors::<V>() {
            let (zero, error) = (V::splat(0.0), self.error.get::<V>(at));
            let is_moderate = V::lt(error, V::splat(LARGEST));
            self.coefficients[symbol].set(at, V::select(is_moderate, error, zero));
            self.error.set(at, V::select(is_moderate, zero, error));
        }
        self.size.add_magnitude::<V>(&self.coefficients[symbol]);
    }
}
