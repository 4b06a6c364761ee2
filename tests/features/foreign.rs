//! The functions and macros of other crates that the attribute knows.

use crate::agrees;
use psi_core::prelude::*;

#[inclusion]
mod borrowed {
    use crunchy::unroll;
    use libm::{fabs, log as logarithm};
    use log::warn;
    use special::Error;

    type Real = f64;

    pub(super) fn of_libm(x: f64) -> f64 {
        let (sin, cos) = libm::sincos(x);
        logarithm(fabs(x)) + libm::pow(2.0, x) * libm::fma(sin, cos, 1.0) + libm::fmod(x, 0.75) + libm::tgamma(x)
    }

    pub(super) fn of_special(x: f64) -> f64 {
        x.error() + 2.0 * x.compl_error() + Real::sqrt(x) * Real::powi(x, 3)
    }

    pub(super) fn unrolled(x: f64) -> f64 {
        let mut sum = 0.0;
        unroll! {
            for k in 1..4 {
                sum += x / k as f64;
            }
        }
        sum
    }

    pub(super) fn logged(x: f64) -> f64 {
        if x > 1.0 {
            warn!("{x} is large");
        }
        log::debug!("at {}", x);
        x * x
    }
}

#[test]
fn each_means_what_it_does_natively() {
    use borrowed::{logged, of_libm, of_special, unrolled};
    agrees!(of_libm: -0.4, 0.6, 2.3);
    agrees!(of_special: 0.6, 2.3);
    agrees!(unrolled: 1.5);
    agrees!(logged: 0.5, 1.5);
}
