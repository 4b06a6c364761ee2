//! Programs that have a built-in name of their own in scope, or code that never runs, and are still right.

use crate::agrees;
use psi_core::prelude::*;

#[test]
fn a_method_of_the_users_is_no_obstacle_where_the_built_in_one_is_called() {
    #[allow(dead_code)]
    trait Own {
        fn round(&self) -> f64 {
            7.0
        }
        fn len(&self) -> usize {
            7
        }
    }
    impl Own for f64 {}
    #[inclusion]
    fn rounded(x: f64) -> f64 {
        let mut p = [x, 2.5];
        p.iter_mut().for_each(|v| *v += v.abs());
        p.iter().map(|v| (*v).round() + v.floor()).sum::<f64>() + p.iter().as_slice().iter().len() as f64
    }
    agrees!(rounded: 0.3, 0.8);
}

#[test]
fn the_probes_leave_borrows_lifetimes_and_statements_as_they_are() {
    #[inclusion]
    fn busy<'a>(mut p: [f64; 3], #[param] data: &'a [(f64, u8)]) -> f64 {
        let (rows, tail): (&'a [(f64, u8)], &mut [f64]) = (data, &mut p[1..]);
        tail.iter_mut().for_each(|v| *v += v.sqrt());
        assert! { tail.len() == 2, "{rows:?}" }
        assert!(tail.iter().all(|v| v.abs() > 0.0));
        let scaled = move |t: f64| t * p.iter().sum::<f64>();
        rows.iter().map(|(t, n)| scaled(t.powi(i32::from(*n.min(&3))))).sum()
    }
    let (p, data) = ([1.0, 2.0, 3.0], [(1.5, 2), (0.5, 9)]);
    crate::assert_near(busy::with(&data).eval::<Interval>(p), busy(p, &data));
}

#[test]
fn an_item_keeps_its_own_len() {
    struct Grid;
    impl Grid {
        fn len(&self) -> usize {
            3
        }
    }
    const GRID: Grid = Grid;
    #[inclusion]
    fn scaled(x: f64) -> f64 {
        x * GRID.len() as f64
    }
    agrees!(scaled: 2.0);
}

#[test]
fn a_panic_of_the_users_is_a_panic() {
    macro_rules! unreachable {
        () => {
            std::process::abort()
        };
    }
    #[inclusion]
    fn positive(x: f64) -> f64 {
        if x > 0.0 { x } else { unreachable!() }
    }
    assert!(positive::enclose(-1.0).is_empty());
}

#[test]
fn an_integer_has_the_type_that_dropped_code_gives_it() {
    const WIDE: [u32; 1] = [1];
    // As an `i32`, each of these would be negative.
    #[inclusion(const)]
    #[allow(unreachable_code)]
    fn high_bits(x: f64) -> [f64; 3] {
        let (by_closure, by_dead_code) = (1, 0);
        let _never_called = || by_closure + 1_u32;
        let first = |k: [_; 1]| (k[0] << 31) as f64;
        return [x * (by_closure << 31) as f64, !by_dead_code as f64, first(WIDE) + first([1])];
        let _: u8 = by_dead_code;
    }
    assert_eq!(high_bits::eval::<Interval>(1.0), high_bits(1.0).map(Interval::from));
    prove!(high_bits, 1.0 => [2e9..=3e9, 255.0..=255.0, 4e9..=5e9]);
}

#[test]
fn a_claim_may_name_its_function_in_any_way() {
    #[inclusion(const)]
    fn double(x: f64) -> f64 {
        x + x
    }
    const fn chosen() -> double {
        double::function()
    }
    macro_rules! claim {
        ($function:path) => {
            prove!($function, 0.0..=1.0 => 0.0..=2.0);
        };
    }
    claim!(double);
    prove!(double::function(), 0.0..=1.0 => 0.0..=2.0);
    prove!(chosen(), 0.0..=1.0 => 0.0..=2.0);
    prove!(psi_library::ramp::with(1.0), 0.0..=1.0 => 0.0..=2.0);
}
