//! `for_some` and `for_all`.

use crate::verdicts::{assert_area, assert_leaves, locate, plane};
use psi_core::ErrorKind;
use psi_core::prelude::*;
use std::f64::consts::{FRAC_PI_4, PI};

/// The distance to a point of the unit circle.
#[inclusion]
fn distance(x: f64, y: f64, t: f64) -> f64 {
    (x - t.cos()).hypot(y - t.sin())
}

#[inclusion]
fn coordinate(p: [f64; 2], #[param] index: usize) -> f64 {
    p[index]
}

#[inclusion]
fn norm(p: [f64; 3]) -> f64 {
    p[0] * p[0] + p[1] * p[1] + p[2] * p[2]
}

#[inclusion]
fn height(p: [f64; 3]) -> f64 {
    p[2] - p[0]
}

/// The least and the greatest distance to the arc from 0 to 3. Each is at an end, or on the line through the centre.
fn distances(x: f64, y: f64) -> (f64, f64) {
    let angles = [0.0, 3.0, y.atan2(x).clamp(0.0, 3.0), (-y).atan2(-x).clamp(0.0, 3.0)];
    angles.map(|t| distance(x, y, t)).into_iter().fold((f64::INFINITY, 0.0), |(lo, hi), d| (d.min(lo), d.max(hi)))
}

const SWEPT_AREA: f64 = 3.0 + FRAC_PI_4;

#[test]
fn points_near_some_point_of_an_arc() {
    let set = distance::within(..=0.5).for_some(0.0..=3.0);
    assert_area(&set, if cfg!(debug_assertions) { 1e-2 } else { 1e-3 }, SWEPT_AREA, 1e-15);
}

#[test]
fn points_near_all_points_of_an_arc() {
    assert_area(&distance::within(..=1.5).for_all(0.0..=3.0), 1e-3, 1.243709, 5e-7);
}

#[test]
fn every_instruction_set_agrees_with_the_geometry() {
    for simd in Simd::available() {
        let psi = plane().resolution(0.02).simd(simd);
        assert_leaves(&psi, &distance::within(..=0.5).for_some(0.0..=3.0), 0.06, |x, y| 0.5 - distances(x, y).0);
        assert_leaves(&psi, &distance::within(..=1.5).for_all(0.0..=3.0), 0.06, |x, y| 1.5 - distances(x, y).1);
    }
}

#[test]
fn threads_do_not_change_the_answer() {
    let set = distance::within(..=0.5).for_some(0.0..=3.0);
    let [one, three] = [1, 3].map(|threads| plane().tolerance(0.02).threads(threads).measure(&set).unwrap());
    assert_eq!((one.volume(), one.boxes()), (three.volume(), three.boxes()));
}

#[test]
fn a_robust_level_set() {
    #[inclusion]
    fn cost(x: f64, y: f64) -> f64 {
        let u = x + y;
        ((u - 2.0).powi(6) + 0.2) * (1.0 + u * u).ln()
    }
    let psi = Psi::over(-0.2..=3.0).resolution(1e-6);
    let pieces = |level: f64| psi.pave(&cost::within(..=level).for_all(-0.1..=0.1)).unwrap();
    let paving = pieces(0.28);
    let [x] = paving.hull();
    assert!((x.lo() - 1.4634).abs() < 1e-4 && (x.hi() - 1.6457).abs() < 1e-4, "{x}");
    assert!(paving.volume().width() < 1e-5);
    assert_eq!(pieces(0.2619).volume().hi(), 0.0);
    assert!(pieces(0.2621).volume().lo() > 0.0);
}

#[test]
fn the_order_of_nested_quantifiers_matters() {
    #[inclusion]
    fn error(x: f64, a: f64, b: f64) -> f64 {
        x + a + b
    }
    let (psi, small) = (Psi::over(-3.0..=3.0).tolerance(1e-3), error::within(-0.5..=0.5));
    let (control, disturbance) = (-1.0..=1.0, -0.3..=0.3);
    // A control that is chosen first must leave room for the disturbance, so none can if that is wider than the target.
    let blind = psi.measure(&small.for_all(disturbance).for_some(control.clone())).unwrap().volume();
    assert!(blind.contains(2.4) && blind.width() <= 1e-3, "{blind}");
    assert!(psi.measure(&small.for_all(-0.7..=0.7).for_some(control.clone())).unwrap().is_empty());
    let informed = psi.measure(&small.for_some(control).for_all(-0.7..=0.7)).unwrap().volume();
    assert!(informed.contains(1.6) && informed.width() <= 1e-3, "{informed}");
    let both = psi.measure(&small.for_all([-0.1..=0.1, 0.0..=0.25])).unwrap().volume();
    assert!(both.contains(0.55) && both.width() <= 1e-3, "{both}");
}

#[test]
fn quantified_sets_combine() {
    let (near, close) = (distance::within(..=0.5).for_some(0.0..=3.0), distance::within(..=1.5).for_all(0.0..=3.0));
    let (near_depth, close_depth) = (|x, y| 0.5 - distances(x, y).0, |x, y| 1.5 - distances(x, y).1);
    let (psi, right) = (plane().resolution(0.02), coordinate::with(0).within(0.1..));
    assert_leaves(&psi, &(near & !close), 0.06, |x, y| near_depth(x, y).min(-close_depth(x, y)));
    assert_leaves(&psi, &((right & near) | close), 0.06, |x, y| near_depth(x, y).min(x - 0.1).max(close_depth(x, y)));
    let list = all([near.boxed(), close.boxed(), right.boxed()]);
    assert_leaves(&psi, &list, 0.06, |x, y| near_depth(x, y).min(close_depth(x, y)).min(x - 0.1));
}

#[test]
fn a_long_list_leaves_a_quantifier_no_memory() {
    let near = distance::within(..=0.5).for_some(0.0..=3.0).boxed();
    for length in [8, 70] {
        let others = (0..length).map(|_| coordinate::with(0).within(..=5.0).boxed());
        assert_area(&all(others.chain([near.clone()])), 0.05, SWEPT_AREA, 1e-15);
    }
}

#[test]
fn an_equation_has_an_inside() {
    // The sphere covers the disc twice.
    let (psi, sphere) = (plane().resolution(0.01), norm::within(1.0));
    assert_area(&sphere.for_some(-2.0..=2.0), 0.05, PI, 1e-15);
    assert_leaves(&psi, &sphere.for_some(..), 0.1, |x, y| 1.0 - x.hypot(y));
    assert_leaves(&psi, &(!sphere).for_all(-2.0..=2.0), 0.1, |x, y| x.hypot(y) - 1.0);
    // The solution must lie in the domain.
    let ring = |x: f64, y: f64| (1.0 - x.hypot(y)).min(x.hypot(y) - 0.8);
    assert_leaves(&psi, &sphere.for_some(-0.5..=0.6), 0.1, ring);
}

#[test]
fn inequalities_must_hold_at_the_solution() {
    // Some point of the sphere has z ≥ x where x ≤ 0, or where the upper half is high enough.
    let depth = |x: f64, y: f64| 1.0 - (x * x + y * y + x.max(0.0).powi(2)).sqrt();
    let cap = norm::within(1.0) & height::within(0.0..);
    assert_leaves(&plane().resolution(0.01), &cap.for_some(-2.0..=2.0), 0.1, depth);
    let negated = !any([(!norm::within(1.0)).boxed(), height::within(..0.0).boxed()]);
    assert_leaves(&plane().resolution(0.01), &negated.for_some(-2.0..=2.0), 0.1, depth);
}

#[test]
fn a_union_of_equations_has_an_inside() {
    let either = norm::within(1.0) | height::within(0.5);
    let depth = |x: f64, y: f64| (1.0 - x.hypot(y)).max((x + 0.5).min(1.5 - x));
    assert_leaves(&plane().resolution(0.01), &either.for_some(0.0..=2.0), 0.1, depth);
}

#[test]
fn more_equations_than_unknowns_have_no_inside() {
    let circle = (norm::within(1.0) & height::within(0.0)).for_some(-2.0..=2.0);
    let depth = |x: f64, y: f64| -((2.0 * x * x + y * y).sqrt() - 1.0).abs();
    assert_leaves(&plane().resolution(0.01), &circle, 0.05, depth);
}

#[test]
fn an_undefined_point_is_no_witness_and_a_counterexample() {
    #[inclusion]
    fn root(x: f64, y: f64) -> f64 {
        (x - y).sqrt()
    }
    let psi = Psi::over(-3.0..=3.0).tolerance(1e-4);
    let lengths = [
        (psi.measure(&root::within(..).for_some(0.0..=1.0)), 3.0),
        (psi.measure(&root::within(..).for_all(0.0..=1.0)), 2.0),
        (psi.measure(&root::within(..=0.5).for_some(0.0..=1.0)), 1.25),
        (psi.measure(&root::within(0.5).for_some(0.0..=1.0)), 1.0),
    ];
    for (summary, expected) in lengths {
        let length = summary.unwrap().volume();
        assert!(length.contains(expected) && length.width() <= 1e-4, "{length} should hold {expected}");
    }
}

#[test]
fn single_points_are_decided() {
    let (near, disc) = (distance::within(..=0.5).for_some(0.0..=3.0), norm::within(1.0).for_some(-2.0..=2.0));
    for (margin, expected) in [(-1e-9, Location::Inside), (1e-9, Location::Outside)] {
        let at = |radius: f64| [0.6, 0.8].map(|x| x * (radius + margin));
        assert_eq!(locate(&near, at(1.5)), expected);
        assert_eq!(locate(&disc, at(1.0)), expected);
    }
}

#[test]
fn a_flat_domain_fixes_an_unknown() {
    assert_area(&distance::within(..=0.5).for_all(1.0), 1e-3, FRAC_PI_4, 1e-15);
}

#[test]
fn every_form_takes_a_quantifier() {
    let (set, psi) = (distance::within(..=0.5).for_some(0.0..=3.0), plane().resolution(0.05));
    for summary in [psi.clone().form(form::Natural).measure(&set), psi.form(form::Thorough).measure(&set)] {
        let area = summary.unwrap().volume();
        assert!(area.contains(SWEPT_AREA) && area.width() < 0.5, "{area}");
    }
}

#[test]
fn an_integral_over_a_quantified_set() {
    // The moment of the swept region about the x axis: that of the ring's sector, and of a half disc at each end.
    let moment = 13.0 / 12.0 * (1.0 - 3f64.cos()) + PI / 8.0 * 3f64.sin() + (3f64.cos() - 1.0) / 12.0;
    let set = distance::within(..=0.5).for_some(0.0..=3.0);
    let integral = plane().tolerance(0.05).integrate(&coordinate::with(1), &set).unwrap().value();
    assert!(integral.contains(moment) && integral.width() <= 0.05, "{integral} should hold {moment}");
}

#[test]
fn a_quantified_set_selects_among_roots() {
    #[inclusion]
    fn poles(x: f64, y: f64) -> [f64; 2] {
        [x, y * y - 1.0]
    }
    let roots = plane().solve(&(poles::within([0.0; 2]) & distance::within(..=0.5).for_some(0.0..=3.0))).unwrap();
    assert!(matches!(roots.proved(), [[_, y]] if y.contains(1.0)) && roots.undecided().is_empty(), "{roots}");
}

#[test]
fn a_bad_box_is_an_error() {
    let near = distance::within(..=0.5);
    let error = plane().measure(&near.for_some(3.0..=0.0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInterval);
    assert!(error.to_string().starts_with("side 0 of the box of `for_some` is 3.0..=0.0"), "{error}");
    for domain in [f64::NAN..=1.0, f64::INFINITY..=f64::INFINITY] {
        assert!(plane().measure(&near.for_all(domain)).unwrap_err().to_string().contains("`for_all`"));
    }
    assert!(plane().measure(&near.for_all(Interval::EMPTY)).is_err());
    assert!(plane().measure(&distance::within(1.0..=0.0).for_all(0.0..=1.0)).is_err());
}

#[test]
fn the_free_unknowns_keep_their_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("swept.svg");
    plane().resolution(0.5).pave(&distance::within(..=0.5).for_some(0.0..=3.0)).unwrap().save(&path).unwrap();
    let picture = std::fs::read_to_string(path).unwrap();
    assert!(picture.contains(">y<") && !picture.contains("x[0]"));
}
