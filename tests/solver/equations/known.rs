//! Systems whose roots are known, and the traps that they set.

use super::*;
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

#[test]
fn a_pole_is_not_taken_for_a_root() {
    let roots = solve_single(TANGENT, 0.0, 1.0..=8.0);
    assert_roots(&roots, &[[4.493_409_457_909_064], [7.725_251_836_937_707]]);
    assert_roots(&solve_single(RECIPROCAL, -4.0, -1.0..=1.0), &[[-0.25]]);
}

#[test]
fn division_has_two_pieces() {
    #[inclusion]
    fn quotient(x: f64, y: f64) -> f64 {
        x / y
    }

    let roots = Psi::over([2.0..=10.0, -2.0..=5.0]).solve(&quotient::within(-0.99..=0.39)).unwrap();
    assert_roots(&roots, &[]);
    assert!(roots.boxes() < 100, "{roots}");
}

/// Meintjes and Morgan's equilibrium of propane that burns in air.
#[inclusion]
fn combustion([a, b, c, d, e]: [f64; 5]) -> [f64; 5] {
    let (air, pressure) = (10.0, 40.0_f64);
    let (r5, r6, r7) = (0.193, 0.002597 / pressure.sqrt(), 0.003448 / pressure.sqrt());
    let (r8, r9, r10) = (1.799e-5 / pressure, 2.155e-4 / pressure.sqrt(), 3.846e-5 / pressure);
    let shared = a + b * c * c + r8 * b + r7 * b * c + r9 * b * d;
    [
        a * b + a - 3.0 * e,
        2.0 * a * b + shared + 3.0 * r10 * b * b - air * e,
        2.0 * b * c * c + 2.0 * r5 * c * c + r6 * c + r7 * b * c - 8.0 * e,
        r9 * b * d + 2.0 * d * d - 4.0 * air * e,
        a * b + shared + r10 * b * b + r5 * c * c + r6 * c + d * d - 1.0,
    ]
}

/// There are this many roots, the `f64` function nearly vanishes at each, and nothing is undecided.
#[track_caller]
fn assert_zeros<const N: usize>(roots: &Roots<N>, count: usize, function: impl Fn([f64; N]) -> [f64; N]) {
    assert_eq!((roots.proved().len(), roots.undecided().len(), roots.stop()), (count, 0, Stop::Decided), "{roots}");
    for root in roots.proved() {
        assert!(function(root.map(Interval::midpoint)).iter().all(|residual| residual.abs() < 1e-11), "{roots}");
        assert!(root.iter().all(|side| side.width() < 1e-10 * side.magnitude()), "{roots:#}");
    }
}

#[test]
fn a_badly_scaled_system_has_four_roots() {
    let roots = Psi::over([Interval::new(-1e8, 1e8); 5]).solve(&combustion::within([0.0; 5])).unwrap();
    assert_zeros(&roots, 4, combustion);
    let physical: Vec<_> = roots.proved().iter().filter(|root| root.iter().all(|side| side.lo() > 0.0)).collect();
    assert!(physical.len() == 1 && (physical[0][1].midpoint() - 31.326).abs() < 1e-2, "{roots}");
}

#[test]
fn twenty_unknowns_keep_their_gradients() {
    let roots = Psi::over([Interval::new(-100.0, 100.0); 20]).solve(&broyden_20::within([0.0; 20])).unwrap();
    assert_zeros(&roots, 2, |x| broyden_20(&x));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "too slow without full optimisation: run with --release")]
fn a_thousand_unknowns_are_solved() {
    let roots = Psi::over([Interval::new(-100.0, 100.0); 1000]).solve(&broyden_1000::within([0.0; 1000])).unwrap();
    assert_zeros(&roots, 2, |x| broyden_1000(&x));
    // Far from both ends the unknowns are all alike, and so solve 1 - 2x² = 0.
    assert!(roots.proved().iter().all(|root| (root[500].midpoint() + SQRT_2 / 2.0).abs() < 1e-12), "{roots}");
}

#[test]
fn a_multiple_root_is_one_cluster_at_once() {
    let roots = solve_single(SINE_LESS_X, 0.0, -10.0..=10.0);
    let ([], [cluster]) = (roots.proved(), roots.undecided()) else { panic!("{roots}") };
    assert!(covers(&roots, [0.0]) && cluster.hull()[0].width() < 1e-6 && roots.boxes() < 10_000, "{roots}");
    assert!(cluster.may_be_singular() && roots.stop() == Stop::Precision, "{roots}");
    assert!(!(cluster.may_be_undefined() || cluster.may_jump() || cluster.touches_edge() || cluster.is_unexplored()));
}

#[test]
fn circles_that_touch_are_not_proved_to_meet() {
    let set = circle::with(ORIGIN).within(1.0) & circle::with([3.0, 0.0]).within(4.0);
    let roots = Psi::over(PLANE).solve(&set).unwrap();
    let ([], [cluster]) = (roots.proved(), roots.undecided()) else { panic!("{roots}") };
    assert!(covers(&roots, [1.0, 0.0]) && cluster.may_be_singular(), "{roots}");
    assert!(cluster.hull().iter().all(|side| side.width() < 1e-5), "{roots}");
}

#[test]
fn a_root_on_a_cut_or_an_edge_is_found_once() {
    // The last two have a root at 0.47 of their width, which is where a side is first cut.
    for search in [-1.0..=2.0, -1.0..=1.0, -2.0..=2.0, -4.7..=5.3, -3.7..=6.3] {
        assert_roots(&solve_single(CUBIC, 0.0, search), &[[-1.0], [0.0], [1.0]]);
    }
    let corner = circle::with(ORIGIN).within(25.0) & linear::with(1.0, 1.0).within(7.0);
    assert_roots(&Psi::over([0.0..=3.0, 0.0..=4.0]).solve(&corner).unwrap(), &[[3.0, 4.0]]);
}

#[test]
fn a_root_within_rounding_of_the_edge_is_never_lost_or_invented() {
    // The float nearest to √2 lies above it.
    let inside = solve_single(SQUARE, 2.0, 0.0..=SQRT_2);
    assert!(covers(&inside, [SQRT_2]) && inside.proved().len() + inside.undecided().len() == 1, "{inside}");
    let outside = solve_single(SQUARE, 2.0, SQRT_2..=2.0);
    assert!(outside.proved().is_empty(), "{outside}");
    assert!(inside.undecided().iter().chain(outside.undecided()).all(|cluster| cluster.touches_edge()));
    assert_roots(&solve_single(SQUARE, 2.0, 0.0..=SQRT_2 + 1e-13), &[[SQRT_2]]);
    assert_roots(&solve_single(SQUARE, 2.0, 0.0..=SQRT_2 - 1e-13), &[]);
}

#[test]
fn very_close_roots_are_told_apart() {
    #[inclusion]
    fn pair(x: f64, #[param] a: f64, #[param] b: f64) -> f64 {
        (x - a) * (x - b)
    }

    let solve = |a: f64, b: f64| Psi::over(-10.0..=10.0).solve(&pair::with(a, b).within(0.0)).unwrap();
    for gap in [1e-3, 1e-6, 1e-9, 1e-12] {
        assert_roots(&solve(0.7, 0.7 + gap), &[[0.7], [0.7 + gap]]);
    }
    assert_roots(&solve_single(SQUARE, 1e-40, -1.0..=1.0), &[[-1e-20], [1e-20]]);
    // Neighbouring floats may be too close, but must not pass for one root.
    let roots = solve(0.7, 0.7f64.next_up());
    assert!(covers(&roots, [0.7]) && roots.proved().len() != 1, "{roots}");
}

#[test]
fn proved_roots_are_a_few_floats_wide_at_every_level() {
    for simd in Simd::available() {
        let cases = [
            (SQUARE, 2.0, 0.0..=1e6, SQRT_2),
            (SQUARE, 2.0 * 0.5f64.powi(80), 0.0..=1.0, SQRT_2 * 0.5f64.powi(40)),
            (SQUARE, 2.0 * 2f64.powi(80), 0.0..=1e15, SQRT_2 * 2f64.powi(40)),
            (SINE, 0.0, 1.0..=6.0, PI),
            (DECAY, 0.5, -50.0..=50.0, LN_2),
        ];
        for (which, value, search, root) in cases {
            let roots = Psi::over(search).simd(simd).solve(&single::with(which).within(value)).unwrap();
            assert_roots(&roots, &[[root]]);
            assert!(roots.proved()[0][0].width() <= 32.0 * f64::EPSILON * root, "{simd:?}: {roots}");
        }
    }
}

#[test]
fn every_level_finds_the_same_roots() {
    for simd in Simd::available() {
        let psi = Psi::over([Interval::new(-1e8, 1e8); 5]).simd(simd);
        assert_zeros(&psi.solve(&combustion::within([0.0; 5])).unwrap(), 4, combustion);
        let roots = Psi::over(1.0..=8.0).simd(simd).solve(&single::with(TANGENT).within(0.0)).unwrap();
        assert_roots(&roots, &[[4.493_409_457_909_064], [7.725_251_836_937_707]]);
        let roots = Psi::over(0.0..=3.0).simd(simd).solve(&single::with(SINE).within(1.0)).unwrap();
        assert!(roots.proved().is_empty() && roots.undecided().len() == 1 && covers(&roots, [FRAC_PI_2]), "{roots}");
    }
}

#[test]
fn many_roots_come_in_order() {
    let expected: Vec<_> = (-318..=318).map(|k| [f64::from(k) * PI]).collect();
    assert_roots(&solve_single(SINE, 0.0, -1000.0..=1000.0), &expected);
}

#[test]
fn a_side_may_be_unbounded() {
    assert_roots(&solve_single(SQUARE, 2.0, ..), &[[-SQRT_2], [SQRT_2]]);
    assert_roots(&solve_single(SQUARE, -1.0, ..), &[]);
    let set = circle::with(ORIGIN).within(25.0) & linear::with(1.0, 1.0).within(7.0);
    assert_roots(&Psi::over([.., ..]).solve(&set).unwrap(), &[[3.0, 4.0], [4.0, 3.0]]);
}

#[test]
fn what_is_left_of_an_unbounded_side_lies_beyond_the_horizon() {
    // On a side that reaches to infinity, x³ - x encloses to the whole line.
    let roots = solve_single(CUBIC, 6.0, 0.0..);
    assert_proved(&roots, &[[2.0]]);
    assert!(roots.undecided().iter().all(|cluster| cluster.hull()[0].lo() >= 1e30), "{roots}");
    assert_eq!(roots.stop(), if roots.undecided().is_empty() { Stop::Decided } else { Stop::Unbounded });
}

#[test]
fn roots_without_end_leave_an_unbounded_cluster() {
    let roots = Psi::over(1.0..).max_boxes(5_000).solve(&single::with(SINE).within(0.0)).unwrap();
    assert!([1.0, 2.0, 1e3, 1e9, 1e40].iter().all(|k| covers(&roots, [k * PI])), "{roots}");
    assert!(roots.undecided().last().unwrap().hull()[0].hi().is_infinite() && roots.stop() == Stop::MaxBoxes);
}

#[test]
fn a_flat_side_is_not_an_unknown() {
    let set = circle::with(ORIGIN).within(25.0);
    let roots = Psi::over((3.0, -9.0..=9.0)).solve(&set).unwrap();
    assert_roots(&roots, &[[3.0, -4.0], [3.0, 4.0]]);
    assert!(!roots.is_cover() && roots.proved().iter().all(|root| root[0] == Interval::from(3.0)));
    assert!(covers(&Psi::over([3.0, 4.0]).solve(&set).unwrap(), [3.0, 4.0]));
    assert_roots(&Psi::over([3.0, 4.5]).solve(&set).unwrap(), &[]);
}
