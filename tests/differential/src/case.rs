//! A generated function with its parameters, and what the reference says at some points.

use crate::family::Compiled;
use crate::random::Random;
use crate::real::{Outcome, Reading, Value, Verdict};
use psi_core::{Interval, Simd};
use std::fmt;

/// How many times the default effort goes into each function.
pub const EFFORT: usize = if cfg!(feature = "sweep") { 2 } else { 1 };
pub const SAMPLES: usize = 32 * EFFORT;
pub const DATA: [f64; 3] = [0.25, -0.9, 1.5];
/// The samples lie this near the origin along each axis.
const SEARCH: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Sample<const N: usize, const P: usize> {
    pub point: [f64; N],
    pub t: f64,
    pub outcome: Outcome<P>,
}

#[derive(Clone)]
pub struct Case<const N: usize, const P: usize> {
    /// The function's number in its family.
    pub k: usize,
    pub t: Interval,
    pub n: i32,
    pub samples: Vec<Sample<N, P>>,
}

impl Random {
    /// A number spread evenly over a bounded interval.
    pub fn inside(&mut self, side: Interval) -> f64 {
        side.lo() + self.below(1 << 30) as f64 / 1_073_741_827.0 * (side.hi() - side.lo())
    }

    /// A number in a side that holds `near`, and at most 4 from it. It is often as far as it can be.
    pub fn probe(&mut self, side: Interval, near: f64) -> f64 {
        let side = side.intersection(Interval::new(near - 4.0, near + 4.0));
        let between = self.inside(side).min(side.hi());
        self.pick(&[side.lo(), side.hi(), between, between])
    }

    /// A box that holds the point somewhere off its centre, with sides of up to twice `reach`.
    pub fn around<const N: usize>(&mut self, point: [f64; N], reach: f64) -> [Interval; N] {
        let reach = Interval::new(0.1 * reach, reach);
        point.map(|x| Interval::new(x - self.inside(reach), x + self.inside(reach)))
    }
}

pub fn holds<const N: usize>(sides: &[Interval; N], point: &[f64; N]) -> bool {
    sides.iter().zip(point).all(|(side, &x)| side.contains(x))
}

impl<const N: usize, const P: usize> Case<N, P>
where
    Self: Compiled<N, P>,
{
    pub fn new(k: usize) -> Self {
        let mut random = Random::for_item(&[N as u64, k as u64]);
        let (lo, hi) = random.pick(&[(0.7, 0.7), (-1.0, -1.0), (-0.125, 0.25), (0.7, 0.7), (1.25, 1.25), (0.9, 1.1)]);
        let mut case = Self { k, t: Interval::new(lo, hi), n: random.below(4) as i32, samples: Vec::new() };
        for reading in [Reading::Floats, Reading::Decimals].into_iter().cycle().take(SAMPLES) {
            // Quarters lie on the edges of boxes, and on the jumps and poles of the functions.
            let point = case.search().map(|side| match random.below(3) {
                0 => random.below(17) as f64 / 4.0 - SEARCH,
                _ => random.inside(side),
            });
            let between = random.inside(case.t);
            let t = random.pick(&[lo, hi, between]);
            case.samples.push(Sample { point, t, outcome: case.reference(point, t, reading) });
        }
        case
    }

    pub fn search(&self) -> [Interval; N] {
        [Interval::new(-SEARCH, SEARCH); N]
    }

    /// The seeded choices of one judge about this case.
    pub fn random(&self, judge: &str) -> Random {
        Random::for_item(&[N as u64, self.k as u64, judge.bytes().map(u64::from).sum()])
    }

    /// The samples at which the function is defined, with their outputs.
    pub fn values(&self) -> impl Iterator<Item = (&Sample<N, P>, [Value; P])> {
        self.samples.iter().filter_map(|sample| match sample.outcome.verdict {
            Verdict::Values(values) => Some((sample, values)),
            _ => None,
        })
    }

    /// What the ordinary function suggests. It is quick, and chooses the points that the reference is asked about.
    pub fn guess(&self, point: [f64; N], t: f64) -> Verdict<P> {
        let outputs = self.native(point, t);
        if outputs.iter().all(|y| y.is_finite()) {
            Verdict::Values(outputs.map(Value::from))
        } else {
            Verdict::Undefined
        }
    }

    /// The instruction set for a judge that has time for only one. Each gets its turn.
    pub fn simd(&self, turn: usize) -> Simd {
        Simd::available().nth((self.k + turn) % Simd::available().count()).unwrap()
    }

    /// A target that holds about half of the sampled values.
    pub fn middling_target(&self) -> [Interval; P] {
        std::array::from_fn(|j| {
            let mut values: Vec<_> = self.values().map(|(_, values)| values[j].lo()).collect();
            values.sort_by(f64::total_cmp);
            match (values.len(), values.len() / (4 * P)) {
                (0, _) => Interval::ENTIRE,
                (count, tail) => Interval::new(values[tail] - 0.01, values[count - 1 - tail] + 0.01),
            }
        })
    }
}

impl<const N: usize, const P: usize> fmt::Display for Case<N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { k, t, n, .. } = self;
        write!(f, "family_{N}::g{k} in {}/enclosed.rs, with t = {t:?} and n = {n}", env!("OUT_DIR"))
    }
}
