//! Unknowns that choose integers and end loops.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, interval};
use psi_core::prelude::*;

const KNOTS: [f64; 6] = [0.0, 0.5, 1.5, 2.0, 3.25, 5.0];
const VALUES: [f64; 6] = [1.0, 3.0, 2.0, 6.0, 4.0, 5.0];

#[inclusion(const)]
fn uniform_table(x: f64) -> f64 {
    let i = (x as usize).min(VALUES.len() - 2);
    VALUES[i] + (x - i as f64) * (VALUES[i + 1] - VALUES[i])
}

#[inclusion(const)]
fn floored_table(x: f64) -> f64 {
    let i = x.floor() as usize;
    VALUES[i] + (x - x.floor()) * (VALUES[i + 1] - VALUES[i])
}

#[inclusion(const)]
fn segment(x: f64, #[param] i: usize) -> f64 {
    VALUES[i] + (x - KNOTS[i]) / (KNOTS[i + 1] - KNOTS[i]) * (VALUES[i + 1] - VALUES[i])
}

#[inclusion(const)]
fn linear_search(x: f64) -> f64 {
    let mut i = 0;
    while i + 2 < KNOTS.len() && x > KNOTS[i + 1] {
        i += 1;
    }
    segment(x, i)
}

#[inclusion(const)]
fn binary_search(x: f64) -> f64 {
    let (mut lo, mut hi) = (0, KNOTS.len() - 1);
    while hi - lo > 1 {
        let middle = (lo + hi) / 2;
        if KNOTS[middle] <= x { lo = middle } else { hi = middle }
    }
    segment(x, lo)
}

#[inclusion(const)]
fn partitioned(x: f64) -> f64 {
    segment(x, KNOTS.partition_point(|&knot| knot <= x).clamp(1, KNOTS.len() - 1) - 1)
}

#[inclusion]
fn newton(x: f64) -> f64 {
    let mut root = 2.0;
    loop {
        let next = 0.5 * (root + (x + 1.0) / root);
        if (next - root).abs() < 1e-2 {
            return next;
        }
        root = next;
    }
}

#[inclusion(const)]
fn halvings(mut x: f64) -> f64 {
    let mut count = 0;
    while x > 0.3 {
        x /= 2.0;
        count += 1;
    }
    f64::from(count) + x
}

#[inclusion]
fn signed(x: f64, #[param] positive: bool) -> f64 {
    if positive { x } else { -x }
}

/// Choices in both arms of a branch that is joined, and in a callee that joins its own.
#[inclusion]
fn nested(x: f64) -> f64 {
    let arm = if x < 2.2 { x.powi(if x < 0.7 { 2 } else { 1 }) } else { VALUES[(x - 2.0).round() as usize] };
    let flags = [x > 1.1, x > 4.1];
    let matched = match flags {
        [true, false] => 1.0,
        _ => 0.0,
    };
    arm + matched + signed(0.5, x > 3.1) + usize::from(x > 0.3) as f64 - 0.25 * binary_search(x)
}

#[inclusion]
fn program(x: f64, #[param] which: u8) -> f64 {
    match which {
        0 => uniform_table(x),
        1 => floored_table(0.99 * x),
        2 => linear_search(x),
        3 => binary_search(x),
        4 => newton(x) + 0.5,
        5 => halvings(x),
        6 => partitioned(x),
        _ => nested(x),
    }
}

#[test]
fn enclosures_hold_the_native_values() {
    for which in 0..=7 {
        let (function, native, points) = (program::with(which), |x| program(x, which), grid(0.0, 5.0));
        assert_encloses(native, |x| function.enclose(x), &points);
        assert_encloses(native, |x| function.eval::<Interval>(x), &points);
        assert_encloses(native, |x| function.a4(x).into(), &points);
    }
    agrees!(nested: 0.1, 0.5, 1.0, 2.1, 3.0, 4.4);
    agrees!(newton: 0.0, 2.0, 50.0);
}

#[test]
fn pavings_agree_with_the_native_values() {
    for which in 0..=7 {
        assert_paves(|x| program(x, which), &program::with(which).within(..=2.6), 2.6, &grid(0.0, 5.0));
    }
}

#[test]
fn equations_on_tables_are_solved() {
    for (which, expected) in [(0, [0.75, 1.5, 2.125]), (2, [0.375, 1.0, 1.5625]), (3, [0.375, 1.0, 1.5625])] {
        let roots = Psi::over(0.0..=5.0).solve(&program::with(which).within(2.5)).unwrap();
        assert!(roots.proved().len() == 3 && roots.undecided().is_empty(), "{roots}");
        assert!(expected.iter().all(|&x| roots.proved().iter().any(|[root]| root.contains(x))), "{roots}");
    }
}

#[test]
fn a_const_table_is_proved_during_compilation() {
    prove!(uniform_table, 0.0..=5.0 => 1.0..=6.0);
    prove!(floored_table, 0.0..=4.5 => 1.0..=6.0);
    prove!(binary_search, 0.0..=5.0 => 0.9..=6.1);
    prove!(linear_search, 0.0..=5.0 => 0.9..=6.1);
    prove!(partitioned, 0.0..=5.0 => 0.9..=6.1);
    prove!(halvings, 0.0..=5.0 => 0.0..=5.5);
}

#[test]
fn interpolation_on_a_wide_box_stays_within_the_table() {
    assert_eq!(uniform_table::eval::<Interval>(0.0..=5.0), interval(1.0, 6.0));
    assert_eq!(floored_table::eval::<Interval>(0.0..=5.0), interval(1.0, 6.0));
}

#[test]
fn a_cast_narrows_what_is_rounded() {
    #[inclusion]
    fn offsets(x: f64, #[param] which: usize) -> f64 {
        match which {
            0 => x - (x as i32) as f64,
            1 => x - (x.trunc() as i32) as f64,
            2 => x - (x.floor() as i32) as f64,
            3 => x - (x.ceil() as i32) as f64,
            4 => x - (x.round() as i32) as f64,
            _ => x - (x.round_ties_even() as i32) as f64,
        }
    }
    let ranges = [(-1.0, 1.0), (-1.0, 1.0), (0.0, 1.0), (-1.0, 0.0), (-0.5, 0.5), (-0.5, 0.5)];
    for (which, (lo, hi)) in ranges.into_iter().enumerate() {
        let enclose = |x| offsets::with(which).eval::<Interval>(x);
        assert_eq!(enclose(interval(-4.0, 4.0)), interval(lo, hi));
        assert_encloses(|x| offsets(x, which), enclose, &grid(-4.0, 4.0));
    }
}

#[test]
fn a_cast_saturates_and_takes_nan_for_zero() {
    #[inclusion]
    fn casts(x: f64) -> [f64; 4] {
        let maybe_nan = if x > 300.0 { f64::NAN } else { 7.0 };
        [(x as u8) as f64, (x as i8).max(-3) as f64, (maybe_nan as i32) as f64, (x as i64).clamp(-2, 1) as f64]
    }
    for x in [-1e300, -128.5, -0.9, 0.0, 127.0, 255.9, 256.0, 1e19] {
        assert_eq!(casts::eval::<Interval>(x), casts(x).map(Interval::from));
    }
    let expected = [(250.0, 255.0), (127.0, 127.0), (0.0, 7.0), (1.0, 1.0)];
    assert_eq!(casts::eval::<Interval>(250.0..), expected.map(|(lo, hi)| interval(lo, hi)));
}

#[test]
fn a_limited_cast_of_any_real_costs_few_runs() {
    #[inclusion]
    fn nearest(x: f64) -> f64 {
        VALUES[(x.round() as isize).clamp(1, 4) as usize] + VALUES[(x as usize).min(1)]
    }
    assert_eq!(nearest::enclose(..), interval(4.0, 9.0));
}

#[test]
fn too_many_runs_give_up() {
    #[inclusion]
    fn parity(x: f64) -> f64 {
        (x as u64 % 2) as f64
    }
    #[inclusion]
    fn bits(x: f64, #[param] count: u32) -> f64 {
        (0..count).filter(|&k| (x * f64::from(k + 1)).sin() > 0.0).count() as f64
    }
    assert_eq!(parity::enclose(0.0..=1023.5), interval(0.0, 1.0));
    assert_eq!(parity::enclose(0.0..=1024.0), Interval::ENTIRE);
    assert_eq!([1e18, 1e30].map(parity::enclose), [0.0, 1.0].map(Interval::from));
    assert_eq!(parity::enclose(1e18..=1e18_f64.next_up()), Interval::ENTIRE);
    assert_eq!(bits::with(10).enclose(0.0..=7.0), interval(0.0, 10.0));
    assert_eq!(bits::with(11).enclose(0.0..=7.0), Interval::ENTIRE);
    assert_eq!(bits::with(200).enclose(0.0..=7.0), Interval::ENTIRE);
}

#[test]
fn a_box_is_not_given_up_for_the_boxes_beside_it() {
    #[inclusion]
    fn steps(x: f64) -> f64 {
        ((x * x) as u64 / 1000) as f64
    }
    assert_paves(steps, &steps::within(..=2.5), 2.5, &grid(0.0, 100.0));
}

#[test]
fn a_loop_on_an_unknown_has_a_thousand_rounds() {
    #[inclusion]
    fn countdown(mut x: f64) -> f64 {
        let mut rounds = 0.0;
        while x > 0.0 {
            x -= 1.0;
            rounds += 1.0;
        }
        rounds
    }
    assert_eq!(countdown::enclose(0.0..=1000.0), interval(0.0, 1000.0));
    assert_eq!(countdown::enclose(1000.5), Interval::ENTIRE);
    assert_eq!(halvings::enclose(0.0..), Interval::ENTIRE);
    let paving = Psi::over(990.0..=1010.0).resolution(0.5).pave(&countdown::within(..)).unwrap();
    assert_eq!([995.0, 1005.0].map(|x| paving.locate([x])), [Location::Inside, Location::Boundary]);
}

#[test]
fn a_loop_on_a_chosen_integer_ends() {
    #[inclusion]
    fn shrink(mut x: f64) -> f64 {
        while (x as u32).min(1) == 1 {
            x /= 2.0;
        }
        x
    }
    assert_encloses(shrink, shrink::enclose, &grid(0.0, 100.0));
    assert_eq!(shrink::enclose(1.0..), Interval::ENTIRE);
}

#[test]
fn a_step_that_would_panic_is_undefined() {
    #[inclusion]
    fn fails(x: f64, #[param] which: u8, #[param] data: &[f64]) -> f64 {
        let (i, mut local) = (x as usize, [1.0, 2.0]);
        match which {
            0 => data[i],
            1 => {
                local[i] = 0.0;
                local[0]
            }
            2 => data[..=i].iter().sum(),
            3 => VALUES[4..][i],
            4 => (1 - i) as f64,
            5 => (7 / (2 - i.min(2))) as f64,
            6 => (i as u8 * 200) as f64,
            7 => (1_u8 << (4 * i)) as f64,
            8 => 16_u8.pow(i as u32) as f64,
            9 => i.clamp(i, 1) as f64,
            _ => data.iter().step_by(2_usize.saturating_sub(i)).sum(),
        }
    }
    for which in 0..=10 {
        let function = fails::with(which, &[3.0, 4.0]);
        let values = [0.0, 1.0].map(|x| fails(x, which, &[3.0, 4.0]));
        assert_eq!(function.enclose(0.0..=4.0), interval(values[0].min(values[1]), values[0].max(values[1])));
        let paving = Psi::over(0.0..=4.0).resolution(0.01).pave(&function.within(..)).unwrap();
        let expected = [Location::Inside, Location::Inside, Location::Outside, Location::Outside];
        assert_eq!([0.5, 1.5, 2.5, 3.0].map(|x| paving.locate([x])), expected, "{which}");
    }
}

#[test]
fn a_choice_in_one_arm_does_not_make_the_whole_box_undefined() {
    #[inclusion]
    fn partly(x: f64, #[param] t: f64) -> f64 {
        let mut y = x;
        if t > 0.0 {
            y = VALUES[x as usize];
        }
        assert!(y > 2.0);
        y
    }
    let paving = Psi::over(0.0..=2.0).resolution(0.01).pave(&partly::with(1.0).within(..)).unwrap();
    assert_eq!([0.5, 1.5].map(|x| paving.locate([x])), [Location::Outside, Location::Inside]);
}

#[test]
fn a_partition_point_is_the_standard_one_even_on_unsorted_data() {
    #[inclusion]
    fn position(x: f64, #[param] data: &[f64]) -> f64 {
        data.partition_point(|&element| element < x) as f64
    }
    let unsorted = [3.0, 0.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0, 8.0];
    for data in (0..=unsorted.len()).map(|len| &unsorted[..len]).chain([&KNOTS[..]]) {
        for x in grid(-1.0, 10.0) {
            assert_eq!(position::with(data).eval::<Interval>(x), position(x, data).into());
        }
        assert_encloses(|x| position(x, data), |x| position::with(data).eval(x), &grid(-1.0, 10.0));
    }
}
