//! Problems with known answers, for the tests and the benchmarks.

use psi_core::prelude::*;

/// A search box.
pub type Sides<const N: usize> = [core::ops::RangeInclusive<f64>; N];

/// The first function of Kenoufi, Goze and Goze.
#[inclusion]
pub fn f1(x: f64, y: f64) -> (f64, f64) {
    (x * x + y * y, x + y)
}

/// Their second.
#[inclusion]
pub fn f2(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y, x * y)
}

/// Their third.
#[inclusion]
pub fn f3(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y, y / (1.0 + x))
}

/// Their fourth.
#[inclusion]
pub fn f4(x: f64, y: f64) -> (f64, f64) {
    (x * x - y * y * x.exp() + x * y.exp(), x * (x + y) - y * y)
}

/// One of the paper's problems.
pub struct Case<S> {
    /// `f1` to `f4`.
    pub name: &'static str,
    /// The search box.
    pub search: Sides<2>,
    /// The set.
    pub set: S,
    /// Holds its area.
    pub area: Interval,
    /// The boxes and the boundary area of the textbook run at 1e-4, on which IBEX and inari agree.
    pub textbook: (u64, f64),
}

/// Work on a problem of the paper. Each has a set of its own type.
pub trait OnCase {
    /// Does the work.
    fn run(&mut self, case: &Case<impl Set<2>>);
}

/// Runs `work` on f1 to f4.
pub fn paper(work: &mut impl OnCase) {
    let n = Interval::from;
    let pi = n(0.0).acos() * 2.0;
    work.run(&Case {
        name: "f1",
        search: [-1.0..=2.0, -1.0..=2.0],
        set: f1::within([1.0..=2.0, 1.0..=4.0]),
        area: 5.0 * pi / 12.0 - n(3.0).sqrt() / 2.0 + 0.5,
        textbook: (388_977, 6.520e-4),
    });
    work.run(&Case {
        name: "f2",
        search: [-3.0..=3.0, -3.0..=3.0],
        set: f2::within([0.0..=4.0, -2.0..=2.0]),
        area: 8.0 * n(1.0).asinh(),
        textbook: (1_121_975, 1.913e-3),
    });
    work.run(&Case {
        name: "f3",
        search: [0.0..=6.0, 0.0..=10.0],
        set: f3::within([0.0..=5.0, -4.0..=4.0]),
        area: 18.0 - 3.0 * n(31.0).sqrt() + 2.5 * (6.0 / n(5.0).sqrt()).acosh(),
        textbook: (1_246_279, 1.804e-3),
    });
    work.run(&Case {
        name: "f4",
        search: [-5.0..=5.0, -5.0..=5.0],
        set: f4::within([-5.0..=5.0, -5.0..=5.0]),
        area: Interval::new(20.470_082_25, 20.470_082_27),
        textbook: (4_587_105, 5.369e-3),
    });
}

/// A sum of two exponentials.
#[inclusion]
pub fn two_exponentials(p: [f64; 4], #[param] t: f64) -> f64 {
    p[0] * (-p[1] * t).exp() + p[2] * (-p[3] * t).exp()
}

/// The search box of [`fit`].
pub const FIT_SEARCH: Sides<4> = [2.0..=60.0, 0.0..=1.0, -30.0..=-1.0, 0.0..=0.5];

/// The four-parameter fit, after Jaulin and Walter.
pub fn fit() -> impl Set<4> {
    let times = [0.75, 1.5, 2.25, 3.0, 6.0, 9.0, 13.0, 17.0, 21.0, 25.0];
    let readings: [f64; 10] = [7.39, 4.09, 1.74, 0.097, -2.57, -2.71, -2.07, -1.44, -0.98, -0.66];
    all(times.into_iter().zip(readings).map(|(t, y)| {
        let error = 0.05 * y.abs() + 0.1;
        two_exponentials::with(t).within(y - error..=y + error)
    }))
}

/// The distance to a point.
#[inclusion]
pub fn distance(x: f64, y: f64, #[param] to: [f64; 2]) -> f64 {
    (x - to[0]).hypot(y - to[1])
}

/// Localisation after Jaulin and Desrochers: on [-6, 6]², three ranges of which `outliers` may be wrong.
pub fn localisation(outliers: usize) -> impl Set<2> {
    let readings = [([1.0, 3.0], 1.0), ([3.0, 1.0], 2.0), ([-1.0, -1.0], 3.0)];
    all_but(outliers, readings.map(|(beacon, least)| distance::with(beacon).within(least..=least + 1.0)))
}

/// The workspace of Gosselin and Jean's 3-RPR robot, on [-20, 20]², with its platform at this angle.
pub fn workspace(degrees: f64) -> impl Set<2> {
    let (root, (sin, cos)) = (3.0_f64.sqrt(), degrees.to_radians().sin_cos());
    all([[-15.0, -5.0 * root], [15.0, -5.0 * root], [0.0, 10.0 * root]].map(|[x, y]| {
        distance::with([x - (cos * x - sin * y) / 3.0, y - (sin * x + cos * y) / 3.0]).within(12.0..=27.0)
    }))
}

/// Two decays, of which the rates are unknown.
#[inclusion]
pub fn decay(p: [f64; 2], #[param] t: f64) -> f64 {
    20.0 * (-p[0] * t).exp() - 8.0 * (-p[1] * t).exp()
}

/// The rates in [0, 1]² that fit the readings in the documentation of IBEX.
pub fn decay_rates() -> impl Set<2> {
    let low = [4.5, 0.67, -1.0, -1.7, -1.9, -1.8, -1.6, -1.4, -1.2, -1.0];
    let high = [7.5, 4.6, 2.8, 1.7, 0.93, 0.5, 0.24, 0.09, 0.0089, -0.031];
    all((0..10).map(|i| decay::with(i as f64 + 1.0).within(low[i]..=high[i])))
}

/// Neither is negative where s⁴ + as³ + bs² + (1-b)s + a is stable. From the documentation of IBEX, on [0, 2]².
#[inclusion]
pub fn routh(a: f64, b: f64) -> (f64, f64) {
    let g = a * b - (1.0 - b);
    (g, g * (1.0 - b) - a.powi(3))
}
