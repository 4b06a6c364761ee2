//! `Image`.

use crate::verdicts::{assert_area, assert_leaves, locate, plane};
use psi_core::ErrorKind;
use psi_core::prelude::*;

#[inclusion]
fn polar(r: f64, angle: f64) -> [f64; 2] {
    [r * angle.cos(), r * angle.sin()]
}

fn sector_depth(x: f64, y: f64) -> f64 {
    let r = x.hypot(y);
    (1.0 - r).min(r - 0.5).min(y).min(x * 3f64.sin() - y * 3f64.cos())
}

#[test]
fn a_sector() {
    let sector = Image::of(polar::function(), [0.5..=1.0, 0.0..=3.0]);
    assert_area(&sector, if cfg!(debug_assertions) { 1e-2 } else { 1e-3 }, 1.125, 0.0);
    for simd in Simd::available() {
        assert_leaves(&plane().resolution(0.02).simd(simd), &sector, 0.06, sector_depth);
    }
    assert_leaves(&plane().resolution(0.02), &!sector, 0.06, |x, y| -sector_depth(x, y));
    assert_eq!(locate(&sector, [0.0, 1.0 - 1e-12]), Location::Inside);
    assert_eq!(locate(&sector, [0.0, 1.0 + 1e-12]), Location::Outside);
}

#[test]
fn a_function_that_folds() {
    #[inclusion]
    fn fold(a: f64, b: f64) -> [f64; 2] {
        [a + b, a * b]
    }
    // The roots of z² - xz + y are real, and lie in [-1, 1].
    let depth = |x: f64, y: f64| (x * x / 4.0 - y).min(1.0 + y - x.abs());
    assert_leaves(&plane().resolution(0.01), &Image::of(fold::function(), [-1.0..=1.0, -1.0..=1.0]), 0.1, depth);
}

#[test]
fn more_unknowns_than_outputs() {
    #[inclusion]
    fn hexagon(p: [f64; 3]) -> [f64; 2] {
        [p[0] + p[2], p[1] + p[2]]
    }
    assert_area(&Image::of(hexagon::function(), [Interval::new(-0.3, 0.7); 3]), 0.1, 3.0, 1e-14);
}

#[test]
fn proofs_hold_to_the_last_bit_at_any_scale() {
    /// It maps the unit square onto the square |x| + |y - scale| ≤ scale.
    #[inclusion]
    fn turn(a: f64, b: f64, #[param] scale: f64) -> [f64; 2] {
        [scale * (a - b), scale * (a + b)]
    }
    for exponent in [-1020, -960, -500, 0, 500, 1020] {
        let scale = 2f64.powi(exponent);
        let diamond = Image::of(turn::with(scale), [0.0..=1.0, 0.0..=1.0]);
        for (x, y) in [(0.25, 1.75), (0.375, 0.375), (-0.625, 1.375)].map(|(x, y)| (x * scale, y * scale)) {
            let (within, beyond) = if y > scale { (y.next_down(), y.next_up()) } else { (y.next_up(), y.next_down()) };
            assert_ne!(locate(&diamond, [x, beyond]), Location::Inside);
            assert_ne!(locate(&diamond, [x, y]), Location::Outside);
            assert_ne!(locate(&diamond, [x, within]), Location::Outside);
        }
        if exponent.abs() <= 500 {
            assert_eq!(locate(&diamond, [0.1 * scale, 0.7 * scale]), Location::Inside, "at the scale {scale:e}");
        }
    }
}

#[test]
fn a_curve_has_no_inside() {
    #[inclusion]
    fn circle(t: f64) -> [f64; 2] {
        [t.cos(), t.sin()]
    }
    let (psi, depth) = (plane().resolution(0.01), |x: f64, y: f64| -(x.hypot(y) - 1.0).abs());
    assert_leaves(&psi, &Image::of(circle::function(), 0.0..=7.0), 0.03, depth);
    assert_leaves(&psi, &Image::of(polar::function(), [1.0..=1.0, 0.0..=7.0]), 0.03, depth);
}

#[test]
fn no_value_is_claimed_within_a_jump() {
    #[inclusion]
    fn broken(t: f64) -> f64 {
        if t < 0.3 { t } else { t + 1.0 }
    }
    let image = Image::of(broken::function(), 0.0..=1.0);
    let length = Psi::over(-3.0..=3.0).resolution(1e-3).measure(&image).unwrap().volume();
    assert!(length.contains(1.0) && length.lo() > 0.99, "{length}");
}

#[test]
fn a_pole_leaves_a_gap() {
    #[inclusion]
    fn reciprocal(t: f64) -> f64 {
        1.0 / t
    }
    let image = Image::of(reciprocal::function(), -1.0..=2.0);
    let length = Psi::over(-3.0..=3.0).resolution(1e-4).measure(&image).unwrap().volume();
    assert!(length.contains(4.5) && length.width() < 1e-3, "{length}");
}

#[test]
fn an_image_can_be_quantified() {
    // The sector's shadow on the x axis.
    let shadow = Image::of(polar::function(), [0.5..=1.0, 0.0..=3.0]).for_some(-2.0..=2.0);
    let length = Psi::over(-2.0..=2.0).tolerance(1e-2).measure(&shadow).unwrap().volume();
    assert!(length.contains(1.0 - 3f64.cos()) && length.width() <= 1e-2, "{length}");
}

#[test]
fn many_unknowns_are_enclosed_from_outside() {
    #[inclusion]
    fn total(p: [f64; 17]) -> f64 {
        p.iter().sum()
    }
    let image = Image::of(total::function(), [Interval::new(0.0, 0.125); 17]);
    let length = Psi::over(-4.0..=4.0).resolution(0.1).measure(&image).unwrap().volume();
    assert!(length.contains(2.125) && length.hi() < 2.5, "{length}");
}

#[test]
fn a_bad_domain_is_an_error() {
    let error = plane().measure(&Image::of(polar::function(), [0.5..=1.0, 3.0..=0.0])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInterval);
    assert!(error.to_string().starts_with("side 1 of the domain of `polar`"), "{error}");
}
