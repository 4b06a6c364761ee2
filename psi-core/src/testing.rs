//! What the unit tests share: an exact oracle and seeded inputs.

use crate::enclosure::Bounds;
use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;

/// A binary float of any precision.
pub(crate) type Exact = FBig<HalfEven, 2>;

/// A finite `x` with unlimited precision, so that sums and products are exact.
pub(crate) fn exact(x: f64) -> Exact {
    Exact::try_from(x + 0.0).expect("a finite number").with_precision(0).value()
}

/// The tightest interval of floats around `x`.
pub(crate) fn tightest(x: &Exact) -> Bounds<f64> {
    let near = x.to_f64().value().clamp(f64::MIN, f64::MAX);
    let lo = if *x < exact(near) { near.next_down() } else { near };
    Bounds::<f64>::splat(lo, if *x > exact(near) { near.next_up() } else { near })
}

/// Whether `interval` holds `x`. One with a NaN holds nothing.
pub(crate) fn holds(interval: Bounds<f64>, x: &Exact) -> bool {
    let x = tightest(x);
    x.neg_lo <= interval.neg_lo && x.hi <= interval.hi
}

/// A seeded generator (SplitMix64).
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub(crate) fn between(&mut self, lo: f64, hi: f64) -> f64 {
        lo + (hi - lo) * ((self.bits() >> 11) as f64 / (1_u64 << 53) as f64)
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.bits() as usize % choices.len()]
    }

    /// An interval that holds `x`. Often `x` is an end, and the other may be zero or infinite.
    pub(crate) fn around(&mut self, x: f64) -> Bounds<f64> {
        let mut end = |x: f64| {
            let others = [x, x, x, 0.0, -0.0, x + x.abs() * self.between(0.0, 1.0), self.float(), f64::INFINITY];
            let other = self.pick(&others);
            if other >= x { other } else { x }
        };
        Bounds { neg_lo: end(-x), hi: end(x) }
    }

    /// A finite float: an edge case, a short dyadic, an ordinary number, a subnormal or any bit pattern.
    pub(crate) fn float(&mut self) -> f64 {
        const EDGES: [f64; 9] = [0.0, 5e-324, f64::MIN_POSITIVE, 1e-162, 1.5e-154, 1.0, 1.4e154, 9e307, f64::MAX];
        let size = match self.bits() % 6 {
            0 => EDGES[self.bits() as usize % EDGES.len()],
            1 => (self.bits() % 64) as f64 / 8.0,
            2 | 3 => self.between(0.0, 10.0),
            4 => f64::from_bits(self.bits() >> (12 + self.bits() % 40)),
            _ => f64::from_bits(self.bits() % f64::INFINITY.to_bits()),
        };
        if self.bits() & 1 == 0 { size } else { -size }
    }
}
