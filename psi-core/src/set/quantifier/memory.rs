//! The hull of the cells that a box has not ruled out, packed into the bits that its halves inherit.
//!
//! Each side of the domain gets a grid, and each end of the hull is stored as a number of steps inward from that end
//! of the domain. So zero, which is what the search box has, stands for the whole domain.

use super::Side;

pub(super) struct HullCode<'a> {
    domain: &'a [Side],
    first_bit: u32,
    /// The bits for each end. With none, every hull is the domain.
    bits: u32,
}

impl<'a> HullCode<'a> {
    pub(super) fn new(domain: &'a [Side], (first_bit, bits): (u32, u32)) -> Self {
        Self { domain, first_bit, bits: bits / (2 * domain.len() as u32) }
    }

    fn mask(&self) -> u64 {
        (1 << self.bits) - 1
    }

    /// Where the field of one end of side `k` starts: 0 is the lower end, and 1 the upper.
    fn shift(&self, k: usize, end: u32) -> u32 {
        self.first_bit + (2 * k as u32 + end) * self.bits
    }

    /// The step of the grid on side `k`. It is zero if the side is unbounded.
    fn step(&self, k: usize) -> f64 {
        let width = self.domain[k].hi + self.domain[k].neg_lo;
        if width.is_finite() { width / (1_u64 << self.bits) as f64 } else { 0.0 }
    }

    pub(super) fn read(&self, memory: f64, hull: &mut [Side]) {
        hull.copy_from_slice(self.domain);
        for (k, side) in hull.iter_mut().enumerate().filter(|_| self.bits > 0) {
            let steps = |end| memory.to_bits() >> self.shift(k, end) & self.mask();
            side.neg_lo = inward(side.neg_lo, steps(0), self.step(k));
            side.hi = inward(side.hi, steps(1), self.step(k));
        }
    }

    /// The memory with a box that holds `hull`, which lies in the domain, in place of the one that it had.
    pub(super) fn write(&self, memory: f64, hull: &[Side]) -> f64 {
        let mut word = memory.to_bits();
        for (k, (side, whole)) in hull.iter().zip(self.domain).enumerate().filter(|_| self.bits > 0) {
            let step = self.step(k);
            for (end, from, to) in [(0, whole.neg_lo, side.neg_lo), (1, whole.hi, side.hi)] {
                // The quotient is only a guess. A count is kept if the very sum that `read` computes has not passed
                // the end, so no rounding matters. Zero steps always do.
                let guess = (((from - to) / step) as u64).min(self.mask());
                let counts = [guess, guess.saturating_sub(1)];
                let steps = counts.into_iter().find(|&steps| inward(from, steps, step) >= to).unwrap_or(0);
                word = word & !(self.mask() << self.shift(k, end)) | steps << self.shift(k, end);
            }
        }
        f64::from_bits(word)
    }
}

/// An upper end, or a negated lower one, moved inward.
fn inward(end: f64, steps: u64, step: f64) -> f64 {
    end - steps as f64 * step
}
