//! `macro_rules!` inside an inclusion function. The compiler's own expansion is the reference.

use crate::{agrees, interval};
use psi_core::prelude::*;

#[test]
fn recursion_and_repetition_keep_the_grouping_of_expressions() {
    #[inclusion(const)]
    fn polynomial(x: f64) -> f64 {
        macro_rules! horner {
            ($x:expr; $last:expr $(,)?) => { $last };
            ($x:expr; $first:expr, $($rest:expr),+ $(,)?) => { $first + $x * horner!($x; $($rest),+) };
        }
        macro_rules! products {
            ($scale:expr => $([$($factor:expr),*])*) => { 0.0 $(+ $scale $(* $factor)*)* };
        }
        macro_rules! magnitude {
            ($x:expr) => {
                $x.abs()
            };
        }
        2.0 * horner!(x - 1.0; 1.0, -2.0, 3.0 + x,) - products!(x + 2.0 => [x, 3.0] [] [1.0 - x]) + magnitude!(-2.0_f64)
    }
    agrees!(polynomial: -1.5, 0.0, 4.0);
}

#[test]
fn the_rule_is_the_one_that_the_compiler_picks() {
    #[inclusion]
    fn picked(x: f64) -> [f64; 12] {
        macro_rules! kind {
            (1) => {
                1.0
            };
            (+=) => {
                2.0
            };
            ($a:literal) => {
                3.0
            };
            ($a:ident) => {
                4.0
            };
            ($a:lifetime) => {
                5.0
            };
            ($a:tt) => {
                6.0
            };
            ($a:tt $b:tt) => {
                7.0
            };
            ($a:expr) => {
                8.0
            };
        }
        macro_rules! as_expression {
            ($e:expr) => {
                kind!($e)
            };
        }
        macro_rules! as_token {
            ($t:tt) => {
                kind!($t)
            };
        }
        let direct = [kind!(+=), kind!(-2), kind!(x), kind!('a), kind!(+ =), kind!(x + x), kind!((x))];
        let [a, b, c, d, e, f, g] = direct;
        [a, b, c, d, e, f, g, as_expression!(1), as_expression!(x), as_expression!(x + x), as_token!(1), x]
    }
    assert_eq!(picked::enclose(0.0..=0.0), picked(0.0).map(|kind| interval(kind, kind)));
}

#[test]
fn variables_are_hygienic() {
    #[inclusion]
    fn hygienic(x: f64) -> f64 {
        let scale = 3.0;
        macro_rules! scaled {
            ($e:expr) => {{
                let x = 10.0;
                scale * $e + x
            }};
        }
        macro_rules! bind {
            ($name:ident = $e:expr) => {
                let (y, $name) = (100.0, $e);
                let $name = $name + y;
            };
        }
        let scale = 5.0;
        let y = 7.0;
        bind!(z = y);
        bind!(y = x + y);
        assert!(scaled!(x) > -1e3, "{scale} and {y}");
        scaled!(scaled!(x * scale)) + y * z
    }
    agrees!(hygienic: -1.0, 2.5);
}

#[test]
fn labels_are_hygienic() {
    #[inclusion]
    fn counted(x: f64) -> f64 {
        macro_rules! thrice {
            ($body:block) => {
                'rounds: for k in 0..9 {
                    if k == 3 {
                        break 'rounds;
                    }
                    $body
                }
            };
        }
        let mut sum = 0.0;
        'rounds: for k in 0..4 {
            thrice!({
                sum += x * f64::from(k + 1);
                if k == 1 {
                    break 'rounds;
                }
            });
        }
        sum
    }
    assert_eq!(counted(1.0), 5.0);
    agrees!(counted: 1.0);
}

#[test]
fn a_definition_is_in_scope_from_its_place_to_the_end_of_its_block() {
    #[inclusion]
    fn scoped(x: f64) -> f64 {
        macro_rules! value {
            () => {
                1.0
            };
        }
        macro_rules! indirect {
            () => {
                value!()
            };
        }
        let inner = {
            const EARLY: f64 = value!();
            macro_rules! value {
                () => {
                    10.0
                };
            }
            EARLY + indirect!()
        };
        let first = indirect!();
        #[cfg(test)]
        macro_rules! value {
            () => {
                100.0
            };
        }
        x * inner + first + value!()
    }
    assert_eq!(scoped(2.0), 123.0);
    agrees!(scoped: 2.0);
}

#[test]
fn a_call_may_be_a_pattern_a_type_or_a_statement() {
    #[inclusion]
    fn placed(x: f64, #[param] n: u8) -> f64 {
        macro_rules! small {
            () => {
                0 | 1
            };
        }
        macro_rules! pair {
            ($t:ty) => {
                ($t, $t)
            };
        }
        macro_rules! run { ($($s:stmt);*) => { $($s)* }; }
        macro_rules! within {
            ($n:expr, $p:pat) => {
                match $n {
                    $p => 1.0,
                    _ => 0.0,
                }
            };
        }
        let (mut a, b): pair!(f64) = (x, 2.0);
        run! { let c = a * b; a += c }
        match n {
            small!() => a,
            _ => c + within!(n, 2 | 3),
        }
    }
    for n in 0..5 {
        assert_eq!(placed::with(n).enclose(3.0..=3.0), interval(placed(3.0, n), placed(3.0, n)));
    }
}

#[test]
fn the_function_may_itself_come_from_a_macro() {
    macro_rules! define {
        ($x:ident, $outer:expr) => {
            #[inclusion]
            fn nested($x: f64) -> f64 {
                let x = 10.0;
                macro_rules! product {
                    ($e:expr) => {{
                        let x = x + 1.0;
                        $e * x * $outer
                    }};
                }
                product!($outer - x) + product!($x)
            }
        };
    }
    define!(x, x + 2.0);
    agrees!(nested: 1.0, -4.0);
}
