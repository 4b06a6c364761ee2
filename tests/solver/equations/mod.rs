//! `solve`: systems of equations, and what is proved of their roots.

mod covers;
mod known;
mod language;
mod limits;
mod printing;
mod sets;

use psi_core::Roots;
use psi_core::prelude::*;
use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

/// The plain functions of one unknown, which share a body to keep the build short.
#[inclusion]
fn single(x: f64, #[param] which: u8) -> f64 {
    match which {
        IDENTITY => x,
        SQUARE => x * x,
        CUBIC => x * x * x - x,
        TANGENT => x.tan() - x,
        SINE_LESS_X => x.sin() - x,
        SINE => x.sin(),
        DECAY => (-x).exp(),
        RECIPROCAL => 1.0 / x,
        _ => x.floor() + x,
    }
}

const IDENTITY: u8 = 0;
const SQUARE: u8 = 1;
const CUBIC: u8 = 2;
const TANGENT: u8 = 3;
const SINE_LESS_X: u8 = 4;
const SINE: u8 = 5;
const DECAY: u8 = 6;
const RECIPROCAL: u8 = 7;
const STAIRS: u8 = 8;

fn solve_single(which: u8, value: f64, search: impl Into<Interval>) -> Roots<1> {
    Psi::over(search.into()).solve(&single::with(which).within(value)).unwrap()
}

/// The square of the distance from a centre.
#[inclusion]
fn circle(x: f64, y: f64, #[param] centre: [f64; 2]) -> f64 {
    (x - centre[0]).powi(2) + (y - centre[1]).powi(2)
}

#[inclusion]
fn linear(x: f64, y: f64, #[param] a: f64, #[param] b: f64) -> f64 {
    a * x + b * y
}

/// Broyden's tridiagonal system, which has two roots whatever its size.
macro_rules! broyden {
    ($name:ident, $n:literal) => {
        #[inclusion]
        fn $name(x: &[f64; $n]) -> [f64; $n] {
            core::array::from_fn(|i| {
                let before = if i > 0 { x[i - 1] } else { 0.0 };
                let after = if i + 1 < $n { x[i + 1] } else { 0.0 };
                (3.0 - 2.0 * x[i]) * x[i] - before - 2.0 * after + 1.0
            })
        }
    };
}

broyden!(broyden_20, 20);
broyden!(broyden_1000, 1000);

const ORIGIN: [f64; 2] = [0.0; 2];
const PLANE: [RangeInclusive<f64>; 2] = [-5.0..=5.0, -5.0..=5.0];

/// Whether a box holds a point, give or take the rounding of a point that was computed in `f64`.
fn is_at<const N: usize>(sides: &[Interval; N], point: [f64; N]) -> bool {
    let slack = |x: f64| 4.0 * f64::EPSILON * x.abs();
    sides.iter().zip(point).all(|(side, x)| side.lo() <= x + slack(x) && x - slack(x) <= side.hi())
}

/// Whether a point lies in a proved box or an undecided one.
fn covers<const N: usize>(roots: &Roots<N>, point: [f64; N]) -> bool {
    let clusters = roots.undecided().iter().filter(|cluster| is_at(&cluster.hull(), point));
    roots.proved().iter().chain(clusters.flat_map(|cluster| cluster.boxes())).any(|sides| is_at(sides, point))
}

/// The proved roots are exactly these, in this order, and each is narrow.
#[track_caller]
fn assert_proved<const N: usize>(roots: &Roots<N>, expected: &[[f64; N]]) {
    assert_eq!(roots.proved().len(), expected.len(), "{roots:#}");
    for (root, &point) in roots.proved().iter().zip(expected) {
        assert!(is_at(root, point), "{root:?} misses {point:?}\n{roots:#}");
        assert!(root.iter().all(|side| side.width() <= 1e-13 * side.magnitude().max(1.0)), "{roots:#}");
    }
}

/// The same, with nothing undecided.
#[track_caller]
fn assert_roots<const N: usize>(roots: &Roots<N>, expected: &[[f64; N]]) {
    assert!(roots.undecided().is_empty() && roots.stop() == Stop::Decided, "{roots:#}");
    assert_proved(roots, expected);
}
