//! Arguments, results, bindings, literals, items and methods.

use crate::{agrees, assert_near, interval};
use core::f64::consts::PI as HALF_TURN;
use psi_core::prelude::*;

#[test]
fn three_spellings_of_a_square_are_one_element_of_a4() {
    #[inclusion]
    fn spellings(x: f64) -> [f64; 3] {
        [(x - 1.0) * (x - 1.0), x * x - 2.0 * x + 1.0, x * (x - 2.0) + 1.0]
    }
    assert_eq!(spellings::a4(3.0..=4.0).map(A4::coefficients), [[10.0, 7.0, 2.0, 6.0]; 3]);
    assert_eq!(spellings::enclose(3.0..=4.0), [interval(4.0, 9.0); 3]);
    assert!(spellings::range(3.0..=4.0, 1e-9).unwrap().iter().all(|range| range.outer() == interval(4.0, 9.0)));
}

#[test]
fn a_product_of_equal_factors_is_a_square() {
    #[inclusion]
    fn squares(p: [f64; 2]) -> [f64; 6] {
        let x = p[0];
        let same = x;
        [x * same, p[1] * p[1], (x + p[1]) * (x + p[1]), 2.0 * x * x, -x * x, x.mul_add(x, 1.0)]
    }
    let expected = [(0.0, 1.0), (0.0, 4.0), (0.0, 9.0), (0.0, 2.0), (-1.0, 0.0), (1.0, 2.0)];
    assert_eq!(squares::eval::<Interval>([-1.0..=1.0, -2.0..=2.0]), expected.map(|(lo, hi)| interval(lo, hi)));
}

#[test]
fn arguments_and_results_keep_their_shapes() {
    const LEN: usize = 3;
    #[inclusion]
    fn shapes([a, _]: [f64; 2], mut x: f64, p: &[f64; LEN], _: f64) -> (f64, [f64; LEN], [(f64, f64); 2]) {
        x += a;
        let [first, .., last] = *p;
        (x, [last, p[1], first], [(a, -a), (first, 0.5)])
    }
    let (sum, reversed, pairs) = shapes::enclose((1.0..=2.0, ..), 10.0, [3.0, 4.0, 5.0], 0.0..);
    assert_eq!(sum, interval(11.0, 12.0));
    assert_eq!(reversed, [5.0, 4.0, 3.0].map(Interval::from));
    assert_eq!(pairs, [(interval(1.0, 2.0), interval(-2.0, -1.0)), (3.0.into(), 0.5.into())]);

    use psi_core::__private::{Function, Layout::*};
    let names = [("arg0", Array(2, &Real)), ("x", Real), ("p", Array(3, &Real)), ("arg3", Real)];
    assert_eq!((<shapes as Function<7, 8>>::NAME, shapes::ARGUMENTS), ("shapes", &names[..]));
}

#[test]
fn bindings_shadow_destructure_and_change() {
    #[inclusion]
    fn bindings(x: f64) -> f64 {
        let (a, (b, _), ..) = (x, (2.0 * x, 7), 1.0, true);
        let x: f64 = {
            let x = a + b;
            x * 0.5
        };
        let (mut u, mut v): (f64, f64) = (x, 1_f64);
        (u, v) = (v, u + v);
        u -= 3.0;
        u *= v;
        u /= 4.0f64;
        v %= 0.75;
        let mut grid = [[0.0; 2]; 2];
        grid[1][0] = u;
        let before = grid;
        grid[1][0] += 1.0;
        let cell = &mut grid[0][1];
        *cell = v;
        let late;
        if a > 0.0 {
            late = before[1][0];
        } else {
            late = grid[1][0];
        }
        let [.., (_, last)] = [(0.0, 1.0), (2.0, late)];
        last + grid[0][1] + u + {
            u = 100.0;
            u
        }
    }
    agrees!(bindings: -1.25, 0.5, 3.0);
}

#[test]
fn a_literal_encloses_its_decimal_and_its_float() {
    #[inclusion]
    fn literals(x: f64) -> [f64; 5] {
        [0.1, 0.1 + 0.2 - 0.3, -0.3, 1_250e-4, x]
    }
    let [tenth, zero, negative, exact, _] = literals::enclose(0.0);
    assert_eq!(tenth, interval(0.099_999_999_999_999_99, 0.1));
    assert!(zero.contains(0.0) && zero.contains(0.1 + 0.2 - 0.3));
    assert_eq!(negative, interval(-0.300_000_000_000_000_04, -0.3));
    assert_eq!(exact, interval(0.125, 0.125));
}

#[test]
#[allow(clippy::excessive_precision)]
fn two_decimals_between_the_same_floats_are_two_numbers() {
    #[inclusion]
    fn products(x: f64) -> [f64; 2] {
        [(x - 0.1) * (x - 1e-1), (x - 0.1) * (x - 0.100_000_000_000_000_000_1)]
    }
    let [square, negative_in_between] = products::eval::<Interval>(0.0..=1.0);
    assert!(square.lo() == 0.0 && negative_in_between.lo() < 0.0);
}

#[test]
fn the_optimiser_cannot_merge_the_two_roundings() {
    #[inclusion]
    fn products(x: f64) -> [f64; 2] {
        [41.0 * x, -((-41.0) * x)]
    }
    let expected = [interval(4.1, 4.100_000_000_000_000_5); 2];
    assert_eq!(products::eval::<Interval>(0.1), expected);
    assert_eq!(products::enclose(0.1), expected);
    assert_eq!(products::a4(0.1).map(A4::interval), expected);
}

#[test]
fn powers_mean_what_rusts_mean() {
    #[inclusion]
    fn powers(x: f64) -> [f64; 3] {
        [x.powf(2.0), x.powi(3), x.powi(-2)]
    }
    let [square, cube, inverse] = powers::eval::<Interval>(-4.0..=-2.0);
    assert!(square.contains(4.0) && square.contains(16.0) && square.width() < 12.000_001);
    assert_eq!([cube, inverse], [interval(-64.0, -8.0), interval(0.0625, 0.25)]);
}

mod data {
    pub struct Filter {
        pub gain: f64,
        pub taps: [f64; 2],
        pub order: u8,
    }
    pub const FILTER: Filter = Filter { gain: 1.5, taps: [0.25, -2.0], order: 3 };
    pub const POINTS: &[(f64, i32)] = &[(0.5, 2), (1.5, -1)];
    pub static OFFSET: f64 = 0.125;
    impl Filter {
        pub const ON: bool = true;
    }
}

#[test]
fn items_are_read_by_any_path() {
    use data::{FILTER, Filter};
    const WEIGHTS: [f64; 3] = [1.0, 2.0, 4.0];
    #[inclusion]
    fn items(x: f64) -> f64 {
        use core::f64::consts::E;
        const SIZE: usize = 2;
        let Filter { gain, order, .. } = FILTER;
        let (point, power) = data::POINTS[SIZE - 1];
        let mut weights = WEIGHTS;
        weights[0] = x;
        let inner = {
            const SIZE: usize = 5;
            [x; SIZE].len() as f64
        };
        let switched = if Filter::ON && SIZE < WEIGHTS.len() { FILTER.taps[1] } else { f64::EPSILON };
        gain * point.powi(power) + f64::from(order) * E + weights[0] * weights[2] + inner + switched - data::OFFSET
    }
    agrees!(items: 0.75);
}

#[test]
fn named_constants_enclose_the_true_ones_and_other_items_are_exact() {
    const TENTH: f64 = 0.1;
    #[inclusion]
    fn constants(x: f64) -> [f64; 4] {
        [HALF_TURN, TENTH, TENTH * TENTH, x.min(f64::INFINITY)]
    }
    let [pi, tenth, product, least] = constants::enclose(1.0);
    assert_eq!([pi, tenth, least], [interval(HALF_TURN, HALF_TURN.next_up()), TENTH.into(), 1.0.into()]);
    assert_eq!(product, Interval::from(TENTH) * TENTH);
    assert!(product.width() > 0.0);
}

#[test]
fn integers_keep_their_types_and_large_ones_are_enclosed() {
    const ODD: u64 = (1 << 53) + 1;
    #[inclusion]
    fn integers(x: f64) -> [f64; 5] {
        let byte: u8 = 200;
        let (flipped, wide) = (!byte, !200);
        let n = (-7_i32).pow(3) / 2 % 100 + 3.max(wide).clamp(-1, 2) + (byte.wrapping_add(100) >> 2) as i32;
        [flipped as f64, f64::from(n) * x, (ODD - 2) as f64, ODD as f64, (ODD + 2) as f64]
    }
    let [flipped, n, small, item, computed] = integers::enclose(1.0);
    assert_eq!([flipped, n, small], [0, 1, 2].map(|k| integers(1.0)[k].into()));
    let two_53 = (ODD - 1) as f64;
    assert!(item.contains(two_53) && item.contains(two_53 + 2.0));
    assert!(computed.contains(two_53 + 2.0) && computed.contains(two_53 + 4.0));
}

#[test]
fn every_method_means_what_rusts_means() {
    macro_rules! methods {
        ($($unary:ident)*; $($binary:ident)*) => {
            #[inclusion]
            fn all(x: f64, y: f64) -> [f64; 47] {
                let (sine, cosine) = x.sin_cos();
                [
                    $(x.$unary(),)* $(f64::$binary(x, y),)*
                    y.acosh(), sine, cosine, y.clamp(0.0, x), x.mul_add(y, 2.0), y.powi(-3), -y % x, erf(x), <f64>::sqrt(y),
                ]
            }
        };
    }
    methods! {
        abs signum floor ceil round round_ties_even trunc fract recip sqrt cbrt exp exp2 exp_m1 ln log2 log10 ln_1p
        sin cos tan asin acos atan sinh cosh tanh asinh atanh to_degrees;
        copysign min max rem_euclid hypot powf log atan2
    }
    #[inclusion]
    fn radians(x: f64) -> f64 {
        x.to_radians()
    }
    agrees!(radians: 30.0);
    for (x, y) in [(0.3, 1.7), (0.5, 2.625)] {
        all::eval::<Interval>(x, y).into_iter().zip(all(x, y)).for_each(|(ours, native)| assert_near(ours, native));
    }
}

#[test]
fn an_unused_step_still_makes_the_function_undefined() {
    #[inclusion]
    fn unused(x: f64) -> f64 {
        let _ = x.sqrt();
        1.0
    }
    assert!(unused::enclose(-2.0..=-1.0).is_empty());
    assert_eq!(unused::enclose(1.0..=2.0), 1.0.into());
}

#[test]
fn the_rest_of_an_array_is_an_array() {
    #[inclusion]
    fn norm([a, b]: [f64; 2]) -> f64 {
        a.hypot(b)
    }
    #[inclusion]
    fn rest(x: f64, #[param] table: [f64; 4]) -> f64 {
        let ([mut gain, others @ ..], [_, inner @ .., _]) = ([1.0, x, 3.0], table);
        let scaled = others.map(|v| v * gain);
        gain = 5.0;
        gain * norm(scaled) + core::iter::zip(inner, others).map(|(a, b)| a * b).sum::<f64>()
    }
    let table = [1.0, 2.0, 4.0, 8.0];
    assert_near(rest::with(table).eval::<Interval>(4.0), rest(4.0, table));
}

#[test]
fn an_integer_has_its_own_type_wherever_that_is_stated() {
    const ONE: u32 = 1;
    // As an `i32`, each of these would be negative.
    #[inclusion]
    fn high_bits(x: f64) -> [f64; 6] {
        let (by_literal, by_item) = (|k| (k << 31) as f64, |k| (k << 31) as f64);
        let by_result = || !0;
        let _: u8 = by_result();
        let (mut n, array, range) = (0, [1, 1], 1..2);
        let (borrowed, slice): (&mut u8, &[u32]) = (&mut n, &array[1..]);
        *borrowed = !*borrowed;
        let _ = range.contains(&ONE);
        [
            by_literal(1) + by_literal(0_u32),
            by_item(ONE) + by_item(1),
            by_result() as f64,
            n as f64,
            (slice[0] << 31) as f64,
            range.map(|k| x * (k << 31) as f64).sum(),
        ]
    }
    assert_eq!(high_bits::eval::<Interval>(1.0), high_bits(1.0).map(Interval::from));
}

#[test]
#[should_panic = "min > max"]
fn clamping_an_integer_panics_where_the_function_does() {
    #[inclusion]
    fn clamped(x: f64, #[param] most: i32) -> f64 {
        x.powi(2.clamp(1, most))
    }
    let _ = clamped::with(0).eval::<Interval>(1.0);
}
