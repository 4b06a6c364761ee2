//! `minimize` and `maximize`.

use psi_core::prelude::*;
use psi_core::{ErrorKind, Optimum};
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[inclusion]
fn identity(x: f64) -> f64 {
    x
}

#[inclusion]
fn reciprocal(x: f64) -> f64 {
    1.0 / x
}

#[inclusion]
fn norm(x: f64, y: f64) -> f64 {
    x * x + y * y
}

#[inclusion]
fn tilt(x: f64, y: f64) -> f64 {
    3.0 * x + 4.0 * y
}

/// The six-hump camel, whose least value is at two points.
#[inclusion]
fn camel(x: f64, y: f64) -> f64 {
    (4.0 - 2.1 * x * x + x.powi(4) / 3.0) * x * x + x * y + (4.0 * y * y - 4.0) * y * y
}

/// Problem 71 of Hock and Schittkowski.
#[inclusion]
fn cost(x: [f64; 4]) -> f64 {
    x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]
}

#[inclusion]
fn rules(x: [f64; 4]) -> (f64, f64) {
    (x[0] * x[1] * x[2] * x[3], x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3])
}

/// A quadratic form on the simplex, after Motzkin and Straus. For a ring of n > 3 its greatest value is ¼.
#[inclusion]
fn ring(x: [f64; 9]) -> f64 {
    (0..9).map(|i| x[i] * x[(i + 1) % 9]).sum()
}

#[inclusion]
fn total(x: [f64; 9]) -> f64 {
    x.iter().sum()
}

fn square(half: f64) -> Psi<2> {
    Psi::over([Interval::new(-half, half); 2])
}

#[track_caller]
fn assert_meets<const N: usize>(best: &Optimum<N>, truth: f64, tolerance: f64) {
    assert!(best.value().contains(truth) && best.value().width() <= tolerance, "{best:.15}");
    assert!(best.stop() == Stop::Tolerance && best.point().is_some(), "{best}");
}

#[test]
fn a_free_minimum_is_global_at_every_level() {
    for simd in Simd::available() {
        let best = square(100.0).simd(simd).tolerance(1e-10).minimize(&camel::function(), &Everywhere).unwrap();
        assert_meets(&best, -1.031_628_453_489_877_4, 1e-10);
        let [x, y] = best.point().unwrap();
        assert!(best.is_attained() && camel::enclose(x, y).lo() <= best.value().hi());
    }
}

#[test]
fn an_equation_is_met_exactly_and_not_relaxed() {
    let set = rules::within([Interval::from(25.0..), Interval::from(40.0)]);
    for simd in Simd::available() {
        let psi = Psi::over([Interval::new(1.0, 5.0); 4]).simd(simd).tolerance(1e-9);
        let best = psi.minimize(&cost::function(), &set).unwrap();
        assert_meets(&best, 17.014_017_289_156_3, 1e-9);
        let (product, squares) = rules::enclose(best.point().unwrap());
        assert!(product.lo() >= 25.0 - 1e-13 && squares.contains(40.0) && squares.width() < 1e-12);
    }
    // A relaxed circle would let the objective go below -5√2.
    let best = square(9.0).tolerance(1e-12).minimize(&tilt::function(), &norm::within(2.0)).unwrap();
    assert_meets(&best, -5.0 * std::f64::consts::SQRT_2, 1e-12);
}

#[test]
fn a_maximum_mirrors_a_minimum() {
    let best = square(9.0).tolerance(1e-9).maximize(&tilt::function(), &norm::within(..=4.0)).unwrap();
    assert_meets(&best, 10.0, 1e-9);
    let [x, y] = best.point().unwrap().map(Interval::lo);
    assert!((x - 1.2).abs() < 1e-4 && (y - 1.6).abs() < 1e-4 && norm(x, y) <= 4.0);
    assert!(best.to_string().starts_with("maximum") && best.to_string().contains("x = 1."), "{best}");
}

#[test]
fn unions_and_complements_constrain_too() {
    let set = (norm::within(..=1.0) | tilt::within(20.0..)) & !tilt::within(..=2.5);
    let best = square(9.0).tolerance(1e-8).minimize(&norm::function(), &set).unwrap();
    assert_meets(&best, 0.25, 1e-8);
    // The line itself is left out.
    assert!(!best.is_attained() && best.to_string().contains("may not be attained"));
    let far = square(9.0).tolerance(1e-8).minimize(&norm::function(), &(set & norm::within(2.0..))).unwrap();
    assert_meets(&far, 16.0, 1e-8);
}

#[test]
fn an_empty_set_has_no_optimum() {
    let best = square(9.0).minimize(&tilt::function(), &(norm::within(..=1.0) & tilt::within(5.01..))).unwrap();
    assert!(best.value().is_empty() && best.point().is_none() && best.stop() == Stop::Decided, "{best}");
    assert!(best.to_string().starts_with("no minimum"));
    assert!(Psi::over(0.0..=0.0).maximize(&reciprocal::function(), &Everywhere).unwrap().value().is_empty());
}

#[test]
fn an_unbounded_objective_says_so() {
    let line = Psi::over([Interval::ENTIRE]).minimize(&identity::function(), &Everywhere).unwrap();
    let pole = Psi::over(-1.0..=1.0).minimize(&reciprocal::function(), &Everywhere).unwrap();
    for (best, stop) in [(line, Stop::Unbounded), (pole, Stop::Precision)] {
        assert!(best.value().lo() == f64::NEG_INFINITY && best.value().hi() < -1e20 && best.stop() == stop, "{best}");
        assert!(!best.is_attained() && best.to_string().contains("may be unbounded below"));
    }
}

#[inclusion]
fn storey(x: f64) -> f64 {
    x.floor()
}

/// Once the search has fixed the value of `floor`, the constraint seems to hold on a closed box, whose end it leaves out.
#[test]
fn an_edge_that_a_whole_number_leaves_out_is_not_attained() {
    for end in [1.5, 2.0, 5.0, 100.0] {
        let best = Psi::over(-3.0..=end).maximize(&identity::function(), &storey::within(..=0.0)).unwrap();
        assert!(best.value().contains(1.0) && !best.is_attained(), "{best:?}");
    }
}

#[test]
fn an_infimum_that_is_not_attained_says_so() {
    let at_infinity = Psi::over(1.0..).minimize(&reciprocal::function(), &Everywhere).unwrap();
    assert_meets(&at_infinity, 0.0, 1e-6);
    let left_out = Psi::over(-1.0..=2.0).maximize(&identity::function(), &identity::within(..1.0)).unwrap();
    assert_meets(&left_out, 1.0, 1e-6);
    assert!(!at_infinity.is_attained() && !left_out.is_attained() && left_out.point().unwrap()[0].hi() < 1.0);
    assert!(Psi::over([Interval::ENTIRE; 2]).minimize(&norm::function(), &Everywhere).unwrap().is_attained());
}

#[test]
fn integers_are_spelled_with_floor_or_round() {
    #[inclusion]
    fn packed(x: [f64; 4], #[param] each: [f64; 4]) -> f64 {
        (0..4).map(|i| each[i] * x[i].floor()).sum()
    }
    let (worth, weight) = ([8.0, 11.0, 6.0, 4.0], [5.0, 7.0, 4.0, 3.0]);
    for capacity in [2.0, 13.0, 23.0, 41.5] {
        let counts = (0..10_000).map(|k| [k % 10, k / 10 % 10, k / 100 % 10, k / 1000].map(f64::from));
        let truth = counts.filter(|&x| packed(x, weight) <= capacity).map(|x| packed(x, worth)).fold(0.0, f64::max);
        let psi = Psi::over([Interval::new(0.0, 9.0); 4]).tolerance(1e-6);
        assert_meets(
            &psi.maximize(&packed::with(worth), &packed::with(weight).within(..=capacity)).unwrap(),
            truth,
            1e-6,
        );
    }

    #[inclusion]
    fn mixed(n: f64, y: f64) -> f64 {
        (n.round() - 2.6).powi(2) + (y - 1.0).powi(2)
    }
    #[inclusion]
    fn link(n: f64, y: f64) -> f64 {
        n.round() * y * y
    }
    let best = Psi::over([0.0..=9.0, -5.0..=5.0]).minimize(&mixed::function(), &link::within(5.0)).unwrap();
    assert!((best.value() - mixed(3.0, (5.0_f64 / 3.0).sqrt())).magnitude() <= 1e-6, "{best}");
    assert_eq!(best.point().unwrap()[0].lo().round(), 3.0);
}

/// Osborne's first fit, whose least sum of squares Moré, Garbow and Hillstrom give as 5.46489e-5.
#[test]
fn a_run_that_is_cut_short_has_the_best_point() {
    #[inclusion]
    fn misfit(p: [f64; 5], #[param] readings: &[f64]) -> f64 {
        let mut sum = 0.0;
        for (i, &y) in readings.iter().enumerate() {
            let t = 10.0 * i as f64;
            sum += (p[0] + p[1] * (-p[3] * t).exp() + p[2] * (-p[4] * t).exp() - y).powi(2);
        }
        sum
    }
    let readings = [
        844, 908, 932, 936, 925, 908, 881, 850, 818, 784, 751, 718, 685, 658, 628, 603, 580, 558, 538, 522, 506, 490,
        478, 467, 457, 448, 438, 431, 424, 420, 414, 411, 406,
    ]
    .map(|thousandths| f64::from(thousandths) / 1000.0);
    let psi = Psi::over([-2.0..=2.0, -5.0..=5.0, -5.0..=5.0, 0.0..=1.0, 0.0..=1.0]).max_boxes(5000);
    let best = psi.minimize(&misfit::with(&readings[..]), &Everywhere).unwrap();
    assert!(best.stop() == Stop::MaxBoxes && best.boxes() <= 5000, "{best}");
    assert!(best.value().lo() <= 5.464_89e-5 && best.value().hi() < 5.464_90e-5, "{best:.12}");
}

#[test]
fn an_interval_parameter_widens_the_value() {
    #[inclusion]
    fn bowl(x: f64, #[param] floor: f64) -> f64 {
        (x - 1.0).powi(2) + floor
    }
    let best = Psi::over(-5.0..=5.0).minimize(&bowl::with(2.0..=3.0), &Everywhere).unwrap();
    assert!(Interval::new(2.0, 3.0).is_subset(best.value()) && best.value().width() < 1.001, "{best}");
    assert_eq!(best.stop(), Stop::Precision);
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let run = |threads| {
        let psi = Psi::over([Interval::new(0.0, 1.0); 9]).tolerance(1e-4).threads(threads);
        psi.maximize(&ring::function(), &total::within(1.0)).unwrap()
    };
    let (alone, together) = (run(1), run(4));
    assert_meets(&alone, 0.25, 1e-4);
    assert!(alone.boxes() > 3000, "too few boxes for a round to be shared: {alone}");
    assert_eq!((alone.value(), alone.point(), alone.boxes()), (together.value(), together.point(), together.boxes()));
}

#[test]
fn every_limit_leaves_a_sound_value() {
    let (psi, token) = (Psi::over([Interval::new(0.0, 1.0); 9]).tolerance(1e-13), Cancel::new());
    let shares = Arc::new(Mutex::new(Vec::new()));
    let (seen, stopper) = (Arc::clone(&shares), token.clone());
    let watched = psi.clone().cancel(token).progress(move |progress| {
        seen.lock().unwrap().push(progress.share());
        stopper.cancel();
    });
    for (psi, stop) in [
        (psi.clone().max_boxes(100), Stop::MaxBoxes),
        (psi.clone().time_limit(Duration::from_millis(20)), Stop::TimeLimit),
        (psi.clone().memory_limit(1 << 18), Stop::MemoryLimit),
        (psi.clone().resolution(0.3), Stop::Resolution),
        (watched, Stop::Cancelled),
    ] {
        let best = psi.maximize(&ring::function(), &total::within(1.0)).unwrap();
        assert!(best.stop() == stop && best.value().contains(0.25), "{best}");
    }
    let shares = shares.lock().unwrap();
    assert!(shares.is_sorted() && shares[0] < 1.0 && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn bad_input_is_an_error() {
    #[inclusion]
    fn scaled(x: f64, #[param] factor: f64) -> f64 {
        factor * x
    }
    let kind = |result: Result<Optimum<1>, psi_core::Error>| result.unwrap_err().kind();
    let (psi, objective) = (Psi::over(0.0..=1.0), identity::function());
    assert_eq!(kind(psi.minimize(&scaled::with(f64::NAN), &Everywhere)), ErrorKind::InvalidParameter);
    assert_eq!(kind(psi.minimize(&objective, &identity::within(f64::NAN..))), ErrorKind::InvalidInterval);
    assert_eq!(kind(psi.tolerance(-1.0).maximize(&objective, &Everywhere)), ErrorKind::InvalidSetting);
}

#[test]
fn everywhere_is_the_whole_search_box() {
    assert!(square(1.0).measure(&Everywhere).unwrap().volume().contains(4.0));
    let integral = square(1.0).tolerance(1e-3).integrate(&norm::function(), &Everywhere).unwrap().value();
    assert!(integral.contains(8.0 / 3.0) && integral.width() <= 1e-3);
}

/// The least level that g stays under for every disturbance is 0.26195, at x = 1.524.
#[test]
fn a_quantified_set_gives_a_worst_case_optimum_and_a_hull() {
    #[inclusion]
    fn above(x: f64, level: f64, y: f64) -> f64 {
        let u = x + y;
        ((u - 2.0).powi(6) + 0.2) * (1.0 + u * u).ln() - level
    }
    #[inclusion]
    fn height(_x: f64, level: f64) -> f64 {
        level
    }
    let robust = above::within(..=0.0).for_all(-0.1..=0.1);
    let psi = Psi::over([-0.2..=3.0, 0.0..=1.0]).tolerance(1e-6).max_boxes(50_000);
    let best = psi.minimize(&height::function(), &robust).unwrap();
    assert!(best.stop() == Stop::Tolerance && (best.value() - 0.261_95).magnitude() < 1e-5, "{best:.7}");
    assert!((best.point().unwrap()[0] - 1.524).magnitude() < 1e-3, "{best}");

    let hull = Psi::over([-0.2..=3.0, 0.28..=0.28]).max_boxes(50_000).hull(&robust).unwrap();
    let [x, _] = hull.outer();
    assert!(
        hull.stop() == Stop::Tolerance && (x.lo() - 1.4634).abs() < 1e-4 && (x.hi() - 1.6457).abs() < 1e-4,
        "{hull}"
    );
}
