//! The types and functions that a body declares, and functions that are named as values.

use crate::agrees;
use psi_core::prelude::*;

#[test]
fn a_body_declares_its_own_types_and_functions() {
    #[inclusion]
    fn series(x: f64) -> f64 {
        const SCALE: f64 = 0.5;
        struct Term(i8, f64);
        impl Term {
            fn at(&self, x: f64) -> f64 {
                SCALE * self.1 * wave(f64::from(self.0.abs()) * x)
            }
        }
        fn wave(x: f64) -> f64 {
            x.sin()
        }
        [Term(1, 2.0), Term(-3, x)].iter().map(|term| term.at(x)).sum::<f64>() + SCALE
    }
    agrees!(series: -1.0, 0.3);
}

#[inclusion]
#[allow(non_upper_case_globals, non_snake_case)]
mod regions {
    pub use gas::*;
    pub use liquid::liquid;

    const gain: f64 = 1.5;

    mod gas {
        pub trait Pressure {
            fn pascal(self) -> f64;
        }

        impl Pressure for super::Bar {
            fn pascal(self) -> f64 {
                1e5 * self.0
            }
        }

        pub fn gas<P: Pressure>(p: P) -> f64 {
            p.pascal().ln()
        }
    }

    mod liquid {
        pub fn liquid(p: f64, t: f64, order: i32) -> f64 {
            p * t.powi(order)
        }
    }

    mod TABLES {
        pub fn region(p: f64, t: f64) -> i32 {
            if p > t { 1 } else { 2 }
        }
    }

    pub struct Bar(pub f64);

    fn select(p: f64, t: f64, region: impl Fn(f64, f64) -> i32, property: &dyn Fn(f64, f64, i32) -> f64) -> f64 {
        property(p, t, region(p, t))
    }

    pub fn property(p: f64) -> f64 {
        select(p, gain.sqrt(), TABLES::region, &liquid) + gas(Bar(p))
    }
}

#[test]
fn a_function_is_passed_by_name_or_has_the_name_of_its_module() {
    #[inclusion]
    fn outside(p: f64) -> f64 {
        regions::property(p) + regions::liquid(p, 2.0, 3) + regions::gas(regions::Bar(p))
    }
    agrees!(outside: 0.5, 2.0);
}
