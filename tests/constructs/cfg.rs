//! `#[cfg]` inside an inclusion function.

use crate::{agrees, interval};
use psi_core::prelude::*;

#[test]
fn only_the_configured_code_is_enclosed() {
    #[inclusion(const)]
    fn configured(
        x: f64,
        #[cfg(not(test))] y: f64,
        #[cfg(test)]
        #[param]
        n: u8,
    ) -> f64 {
        #[cfg(test)]
        let x = x + 1.0;
        #[cfg(not(test))]
        let x = x.to_bits();
        #[cfg_attr(test, cfg(not(test)))]
        return 7.0;
        {
            #![cfg(not(test))]
            return 8.0;
        }
        let terms = [
            x,
            #[cfg(not(test))]
            100.0,
            #[cfg(test)]
            2.0,
        ];
        let factor = match n {
            #[cfg(not(test))]
            0 => 5.0,
            #[cfg_attr(not(test), cfg(not(test)))]
            0 => 3.0,
            _ => 1.0,
        };
        #[cfg(test)]
        {
            factor * terms.iter().sum::<f64>()
        }
        #[cfg(not(test))]
        {
            0.0
        }
    }
    assert_eq!(configured(1.0, 0), 12.0);
    assert_eq!(configured::with(0).enclose(1.0..=2.0), interval(12.0, 15.0));
}

#[test]
fn an_expression_from_a_macro_keeps_its_grouping() {
    macro_rules! doubled {
        ($name:ident($x:ident) = $body:expr, if $predicate:meta) => {
            #[inclusion]
            fn $name($x: f64) -> f64 {
                #[cfg($predicate)]
                return $body * 2.0;
                #[cfg(not($predicate))]
                0.0
            }
        };
    }
    doubled!(f(x) = x + 1.0, if test);
    assert_eq!(f(1.0), 4.0);
    agrees!(f: 1.0, -3.0);
}
