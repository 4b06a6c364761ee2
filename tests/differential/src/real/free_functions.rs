//! The functions that `psi_core` has and `f64` lacks.

use super::operations::step;
use super::run::unsure;
use super::{BITS, Big, Real, big};

/// By its Maclaurin series, which loses at most 36 bits up to 5.
pub fn erf(x: Real) -> Real {
    step("erf", [x], |[x]| {
        x.map(x.abs() <= Real::Float(5.0) || unsure(), false, |x| {
            let (factor, mut power, mut sum) = (-x.sqr(), x.clone(), x.clone());
            for k in 1..160 {
                power = power * &factor / big(k.into());
                sum += &power / big((2 * k + 1).into());
            }
            sum * big(2.0) / Big::pi(BITS).sqrt()
        })
    })
}

pub fn erfc(x: Real) -> Real {
    step("erfc", [x], |[x]| if x > Real::Float(3.0) { unsure() } else { Real::Float(1.0) - erf(x) })
}

/// By the series for the integral of tˣ⁻¹e⁻ᵗ up to `BITS`, beyond which the rest is negligible.
pub fn gamma(x: Real) -> Real {
    step("gamma", [x], |[x]| {
        let is_pole = x <= Real::Float(0.0) && x == x.floor();
        x.map((x.abs() <= Real::Float(12.0) || unsure()) && !is_pole, false, |x| {
            let (limit, mut term, mut sum) = (big(BITS as f64), big(1.0) / x, big(0.0));
            for k in 1..3 * BITS {
                sum += &term;
                term = term * &limit / (x + big(k as f64));
            }
            sum * (x * limit.ln() - limit).exp()
        })
    })
}

pub fn ln_gamma(x: Real) -> Real {
    gamma(x).abs().ln()
}
