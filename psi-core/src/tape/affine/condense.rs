//! Replaces the last symbols by one for each form that has any of them.
//!
//! Giving each form a symbol of its own would be a box around their errors, and forget how those are related. This
//! makes a parallelepiped that leans as they do, by Gram-Schmidt on the forms' coefficients.
//!
//! Let a be the coefficients of one form, and c = a/Σ|aⱼ|. Then δ = Σ cⱼ·symbolⱼ is in [-1, 1], and serves as a new
//! symbol. For *any* number g, another form's Σ bⱼ·symbolⱼ equals g·δ + Σ (bⱼ - g·cⱼ)·symbolⱼ. The g of least squares
//! leaves the smallest rest, from which the next form's symbol is made. Whatever is left at the end goes to the error.

use super::form::{Form, total};
use super::schedule::MOST_CONDENSED;
use crate::enclosure::loose::{EPSILON, UNDERFLOW, above};
use crate::simd::Lanes;
use crate::tape::{Id, Row, vectors};
use std::boxed::Box;
use std::vec::Vec;

/// Condenses the symbols from `first` on, and gives how many take their place. Beyond the last [`MOST_CONDENSED`] forms
/// that have any, the others forget them.
#[inline(always)]
pub(super) fn condense<V: Lanes>(live: &mut [(Id, Box<Form>)], first: usize, scratch: &mut Vec<Row>) -> usize {
    let (mut chosen, mut count, mut end) = ([0; MOST_CONDENSED], 0, first);
    for (place, (_, form)) in live.iter_mut().enumerate().rev().filter(|(_, entry)| entry.1.coefficients.len() > first)
    {
        if count < MOST_CONDENSED {
            (chosen[count], count, end) = (place, count + 1, end.max(form.coefficients.len()));
        } else {
            form.forget_from::<V>(first);
        }
    }
    // The oldest go first, and so keep their ranges exactly.
    let chosen = &mut chosen[..count];
    chosen.reverse();
    scratch.clear();
    scratch.resize(end - first + count * count, Row::ZERO);
    let (weights, gains) = scratch.split_at_mut(end - first);
    for &place in &*chosen {
        live[place].1.coefficients.resize(end, Row::ZERO);
    }
    for (symbol, &pivot) in chosen.iter().enumerate() {
        let inverse_square = normalise::<V>(&live[pivot].1.coefficients[first..], weights);
        for (row, &place) in chosen.iter().enumerate().skip(symbol) {
            gains[row * count + symbol] = take_out::<V>(&mut live[place].1, first, weights, &inverse_square);
        }
    }
    for (row, &place) in chosen.iter().enumerate() {
        let form = &mut live[place].1;
        form.forget_from::<V>(first);
        form.coefficients.extend_from_slice(&gains[row * count..][..=row]);
        form.size = total::<V>(&form.coefficients);
        form.size.add_magnitude::<V>(&form.centre);
    }
    count
}

/// Finds c, and gives 1/Σ cⱼ². Both are zero where the coefficients are next to nothing.
///
/// Their total has rounded up. The quotient, the products and the margin round three times more, so Σ|cⱼ| <= 1.
#[inline(always)]
fn normalise<V: Lanes>(coefficients: &[Row], weights: &mut [Row]) -> Row {
    let (sizes, mut inverse_square, zero) = (total::<V>(coefficients), Row::ZERO, V::splat(0.0));
    for at in vectors::<V>() {
        let (size, mut square) = (sizes.get::<V>(at), zero);
        let is_usable = V::lt(V::splat(1e-250), size);
        let scale = V::select(is_usable, V::splat(1.0 - 4.0 * EPSILON) / size, zero);
        for (weight, coefficient) in weights.iter_mut().zip(coefficients) {
            let c = coefficient.get::<V>(at) * scale;
            weight.set(at, c);
            square = V::mul_add(c, c, square);
        }
        inverse_square.set(at, V::select(is_usable, V::splat(1.0) / square, zero));
    }
    inverse_square
}

/// Subtracts g·c from a form's coefficients, and gives g.
///
/// Each difference errs by less than ε(|bⱼ| + |g·cⱼ|), so all of them by less than ε(Σ|bⱼ| + |g|). Twice that covers
/// the rounding of this bound.
#[inline(always)]
fn take_out<V: Lanes>(form: &mut Form, first: usize, weights: &[Row], inverse_square: &Row) -> Row {
    let (mut gain, mut size) = (Row::ZERO, Row::ZERO);
    for (coefficient, weight) in form.coefficients[first..].iter().zip(weights) {
        gain.add_product::<V>(coefficient, weight);
        size.add_magnitude::<V>(coefficient);
    }
    let mut negated = Row::ZERO;
    for at in vectors::<V>() {
        let g = gain.get::<V>(at) * inverse_square.get(at);
        let rounding = V::mul_add(size.get::<V>(at) + V::abs(g), V::splat(2.0 * EPSILON), V::splat(UNDERFLOW));
        gain.set(at, g);
        negated.set(at, -g);
        form.error.set(at, above(form.error.get::<V>(at) + rounding));
    }
    for (coefficient, weight) in form.coefficients[first..].iter_mut().zip(weights) {
        coefficient.add_product::<V>(&negated, weight);
    }
    gain
}
