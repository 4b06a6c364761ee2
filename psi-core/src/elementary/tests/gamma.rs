//! The oracle for Γ, and the tests of its minima, which random points would miss.

use super::backends::everywhere;
use super::oracle::{real, truth};
use super::rows::ulps;
use crate::testing::Exact;

/// ln|Γ(x)|, or `None` at a pole.
pub(super) fn ln_gamma(x: f64, bits: usize) -> Option<Exact> {
    // Near a zero of the result, the terms cancel.
    let bits = bits + 80;
    let n = |k: f64| real(k, bits);
    let ln_size = |x: Exact| if x < n(0.0) { -x } else { x }.ln();
    if x <= 0.0 && x.fract() == 0.0 {
        return None;
    } else if x > 200.0 {
        return Some(stirling(n(x), bits));
    } else if x < -200.0 {
        let pi = Exact::pi(bits);
        return Some(ln_size(&pi / (&pi * n(x.fract())).sin()) - stirling(n(1.0) - n(x), bits));
    } else if x.fract() == 0.0 {
        return Some((1..x as u32).fold(n(1.0), |product, k| product * n(k.into())).ln());
    }
    // Γ(x) is the integral of tˣ⁻¹e⁻ᵗ up to T, which is Tˣe⁻ᵀ Σ Tᵏ/(x(x + 1)...(x + k)) for negative x too, and a
    // rest that this T makes negligible.
    let limit = n((bits as f64 + 4.0 * x.abs()).ceil());
    let (mut term, mut sum) = (n(1.0) / n(x), n(0.0));
    for k in 1.. {
        let next = &sum + &term;
        if next == sum && f64::from(k) > 1.0 - x {
            break;
        }
        (sum, term) = (next, term * &limit / (n(x) + n(k.into())));
    }
    Some(n(x) * limit.ln() - limit + ln_size(sum))
}

/// ln Γ(z) by Stirling's series, which is within 10⁻³⁹ for z > 200.
fn stirling(z: Exact, bits: usize) -> Exact {
    let n = |k: f64| real(k, bits);
    let numerators = [1.0, -1.0, 1.0, -1.0, 1.0, -691.0, 1.0, -3617.0];
    let denominators = [12.0, 360.0, 1260.0, 1680.0, 1188.0, 360_360.0, 156.0, 122_400.0];
    let terms = numerators.into_iter().zip(denominators).rev();
    let series = terms.fold(n(0.0), |sum, (p, q)| sum / z.sqr() + n(p) / n(q)) / &z;
    (&z - n(0.5)) * z.ln() - z + (Exact::pi(bits) * n(2.0)).ln() / n(2.0) + series
}

pub(super) fn gamma(x: f64, bits: usize) -> Option<Exact> {
    let size = ln_gamma(x, bits)?.clamp(real(-800.0, bits), real(800.0, bits)).exp();
    Some(if x < 0.0 && x.floor() % 2.0 != 0.0 { -size } else { size })
}

/// The float in `lo..=hi` at which |Γ| is least, nearly, by ternary search on the oracle.
fn minimum(mut lo: f64, mut hi: f64) -> f64 {
    for _ in 0..60 {
        let (left, right) = (lo + (hi - lo) / 3.0, hi - (hi - lo) / 3.0);
        (lo, hi) = if ln_gamma(left, 60) < ln_gamma(right, 60) { (lo, right) } else { (left, hi) };
    }
    lo
}

/// Asserts that on `side` the end of the enclosure that the minimum in `lobe` decides is right, and nearly tight.
fn assert_reaches_minimum(name: &str, side: (f64, f64), lobe: (f64, f64)) {
    let least = truth(name, minimum(lobe.0, lobe.1), 0.0).unwrap();
    for (backend, outcomes) in everywhere(name, &[[side, (0.0, 0.0)]]) {
        let (lo, hi) = outcomes[0].value;
        let (got, tightest) = if name == "gamma" && least.hi < 0.0 { (hi, least.hi) } else { (lo, least.lo) };
        let close = ulps((got, got), (tightest, tightest)) <= 3;
        assert!(lo <= least.lo && least.hi <= hi && close, "{name} on {side:?}, {backend}: {got} for {tightest}");
    }
}

const LOBES: [(f64, f64); 6] = [(0.0, 9.0), (1.4, 1.5), (-1.0, 0.0), (-1.9, -1.1), (-5.0, -4.5), (-100.0, -99.0)];

#[test]
fn gamma_reaches_the_extreme_of_each_lobe() {
    LOBES.into_iter().for_each(|lobe| assert_reaches_minimum("gamma", lobe, lobe));
}

#[test]
fn ln_gamma_reaches_the_least_value_of_all_its_lobes() {
    LOBES.into_iter().for_each(|lobe| assert_reaches_minimum("ln_gamma", lobe, lobe));
    // The least value is in the first lobe, in the second, and in the positive one.
    assert_reaches_minimum("ln_gamma", (-5.9, 3.0), (-5.9, -5.0));
    assert_reaches_minimum("ln_gamma", (-5.001, -0.5), (-5.0, -4.0));
    assert_reaches_minimum("ln_gamma", (-2.1, 3.0), (0.0, 3.0));
}

/// Near a zero of ln|Γ| the terms of any formula cancel, so this is where `fpmath` would most likely exceed its bound.
#[test]
fn ln_gamma_holds_its_value_at_the_floats_around_its_zeros() {
    // Each lobe below -2 has a zero between its middle and each of its poles.
    let zero = |pole: f64, middle: f64| {
        let (mut above, mut below) = (pole, middle);
        for _ in 0..64 {
            let x = above.midpoint(below);
            (above, below) = if crate::ln_gamma(x) > 0.0 { (x, below) } else { (above, x) };
        }
        below
    };
    let negative = [-2.5, -3.5, -4.5, -7.5, -11.5, -15.5].map(|x| [zero(x - 0.5, x), zero(x + 0.5, x)]);
    for zero in negative.into_iter().flatten().chain([1.0, 2.0]) {
        for x in [zero.next_down(), zero, zero.next_up(), zero - 1e-10, zero + 1e-6, zero - 1e-3] {
            let Some(value) = truth("ln_gamma", x, 0.0) else { continue };
            for (backend, outcomes) in everywhere("ln_gamma", &[[(x, x), (0.0, 0.0)]]) {
                let (lo, hi) = outcomes[0].value;
                assert!(lo <= value.lo && value.hi <= hi, "ln_gamma({x:?}), {backend}: {lo:e}..={hi:e}");
            }
        }
    }
}
