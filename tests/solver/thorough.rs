//! `form::Thorough`: the contractors of `solve`, for `pave` and `measure`.

use psi_core::prelude::*;
use std::f64::consts::PI;

/// Two surfaces that meet at a small angle, in the curve (-z², 0, z).
#[inclusion]
fn seam(x: f64, y: f64, z: f64) -> [f64; 2] {
    [x + y + z * z, x + 1.01 * y + z * z]
}

const CHAIN: usize = 20;

/// Each unknown follows from the one before, so the set is a curve in twenty dimensions.
#[inclusion]
fn chain(x: [f64; CHAIN]) -> [f64; CHAIN - 1] {
    let mut gaps = [0.0; CHAIN - 1];
    for i in 1..CHAIN {
        gaps[i - 1] = x[i] - 0.5 * x[i - 1] * x[i - 1] - 0.25;
    }
    gaps
}

#[inclusion]
fn norm(x: f64, y: f64) -> f64 {
    x * x + y * y
}

#[inclusion]
fn guarded(x: f64, y: f64) -> f64 {
    if x < y { (y - x).ln() } else { x.sqrt() - 2.0 * y }
}

#[test]
fn a_curve_gets_far_fewer_boundary_boxes_and_loses_no_point() {
    let psi = Psi::over([Interval::new(-1.0, 1.0); 3]).resolution(0.02);
    let usual = psi.measure(&seam::within([0.0; 2])).unwrap();
    for simd in Simd::available() {
        let paving = psi.clone().simd(simd).form(form::Thorough).pave(&seam::within([0.0; 2])).unwrap();
        assert!(10 * paving.summary().boundary_boxes() < usual.boundary_boxes(), "{simd}: {}", paving.summary());
        for z in (-64..=64).map(|k| f64::from(k) / 64.0) {
            assert_eq!(paving.locate([-z * z, 0.0, z]), Location::Boundary, "{simd}: {z}");
        }
    }
}

#[test]
fn a_curve_in_twenty_dimensions_is_paved() {
    let psi = Psi::over([Interval::new(-1.0, 1.0); CHAIN]).resolution(0.05).max_boxes(50_000);
    let set = chain::within([0.0; CHAIN - 1]);
    assert_eq!(psi.measure(&set).unwrap().stop(), Stop::MaxBoxes);
    let paving = psi.form(form::Thorough).pave(&set).unwrap();
    assert_eq!(paving.summary().stop(), Stop::Resolution);
    assert!(paving.summary().boundary_boxes() < 500, "{}", paving.summary());
    for start in [-0.9, -0.3, 0.1, 0.7] {
        let mut point = [start; CHAIN];
        (1..CHAIN).for_each(|i| point[i] = 0.5 * point[i - 1] * point[i - 1] + 0.25);
        assert_eq!(paving.locate(point), Location::Boundary, "{start}");
    }
}

#[test]
fn volumes_hold_the_truth_and_are_no_wider_than_those_of_auto() {
    let psi = Psi::over([Interval::new(-2.0, 2.0); 2]).resolution(0.05).split(Split::Widest);
    let ring = norm::within(..=2.25) & !norm::within(..1.0);
    let [usual, thorough] = [psi.measure(&ring), psi.clone().form(form::Thorough).measure(&ring)].map(Result::unwrap);
    assert!(thorough.volume().contains(1.25 * PI) && thorough.volume().width() <= usual.volume().width());

    let set = guarded::within(-1.0..=0.5) | norm::within(..=0.25);
    let fine = psi.clone().resolution(0.002).measure(&set).unwrap().volume();
    let [usual, thorough] = [psi.measure(&set), psi.form(form::Thorough).measure(&set)].map(Result::unwrap);
    assert!(!thorough.volume().intersection(fine).is_empty() && thorough.volume().width() < usual.volume().width());
}

/// Without gradients, only the contraction of the complement can show that x - x is small.
#[test]
fn inner_boxes_are_found_above_sixteen_unknowns() {
    #[inclusion]
    fn cancelling(x: [f64; CHAIN]) -> f64 {
        let total: f64 = x.iter().sum();
        total.exp() - (total + 1.0)
    }
    let (psi, set) = (Psi::over([Interval::new(-0.01, 0.01); CHAIN]).max_boxes(1000), cancelling::within(..=0.05));
    assert_eq!(psi.measure(&set).unwrap().inner_boxes(), 0);
    assert_eq!(psi.form(form::Thorough).measure(&set).unwrap().stop(), Stop::Decided);
}

#[test]
fn the_leaves_do_not_depend_on_the_threads() {
    let psi = Psi::over([Interval::new(-1.0, 1.0); 3]).resolution(5e-4).form(form::Thorough);
    let leaves = |threads| {
        let paving = psi.clone().threads(threads).pave(&seam::within([0.0; 2])).unwrap();
        paving.leaves().map(|leaf| (leaf.bounds(), leaf.location())).collect::<Vec<_>>()
    };
    assert!(leaves(1) == leaves(4));
}
