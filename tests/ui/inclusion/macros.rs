#![recursion_limit = "512"]

use psi_core::prelude::*;

#[inclusion]
fn rule_depends_on_edition(x: f64) -> f64 {
    macro_rules! pick {
        ($e:expr) => { 1.0 };
        (_) => { 2.0 };
    }
    x * pick!(_)
}

#[inclusion]
fn cfg_in_expansion(x: f64) -> f64 {
    macro_rules! twice {
        ($x:ident, $platform:meta) => { #[cfg($platform)] let $x = 2.0 * $x; };
    }
    twice!(x, unix);
    x
}

#[inclusion]
fn cfg_in_argument(x: f64) -> f64 {
    assert!({
        #[cfg(any())]
        return 1.0;
        x > 0.0
    });
    x
}

#[inclusion]
fn variable_or_constant(x: f64, #[param] n: u8) -> f64 {
    const LIMIT: u8 = 3;
    macro_rules! at_limit {
        ($e:expr) => { match n { LIMIT => $e, _ => 0 } };
    }
    x * f64::from(at_limit!(LIMIT))
}

#[inclusion]
fn too_deep(x: f64) -> f64 {
    macro_rules! count {
        () => { 0.0 };
        ($first:tt $($rest:tt)*) => { count!($($rest)*) };
    }
    macro_rules! thirteen_times {
        ($($t:tt)*) => { count!($($t $t $t $t $t $t $t $t $t $t $t $t $t)*) };
    }
    x + thirteen_times!(0 1 2 3 4 5 6 7 8 9)
}

fn main() {}
