//! Exact sums of floats, which do not depend on the order of their terms.

use crate::round::{add_up, decompose, mul_up, pow2};

/// The lowest bit that [`decompose`] can give is 2^LOWEST.
const LOWEST: i32 = -1126;
/// Digits of 32 bits that reach to 2¹¹¹⁴, which holds the sum of 2⁸⁸ of the greatest floats.
const DIGITS: usize = 70;

/// A sum as one long fixed-point number. Carries wait until it is read: a term adds under 2³² to a digit of
/// 128 bits, so there is room for far more terms than a `u64` can count boxes.
#[derive(Clone)]
pub(crate) struct ExactSum {
    digits: [i128; DIGITS],
    infinite: bool,
}

impl ExactSum {
    pub(crate) const ZERO: Self = Self { digits: [0; DIGITS], infinite: false };

    /// Adds an upper bound, which may be +∞.
    pub(crate) fn add(&mut self, x: f64) {
        if !x.is_finite() {
            self.infinite = true;
        } else if x != 0.0 {
            let (mantissa, exponent) = decompose(x);
            let position = (exponent - LOWEST) as usize;
            let mut bits = u128::from(mantissa) << (position % 32);
            for digit in &mut self.digits[position / 32..][..3] {
                *digit += if x < 0.0 { -i128::from(bits as u32) } else { i128::from(bits as u32) };
                bits >>= 32;
            }
        }
    }

    #[cfg(any(feature = "rayon", test))]
    pub(crate) fn merge(&mut self, other: &Self) {
        self.infinite |= other.infinite;
        for (digit, other) in self.digits.iter_mut().zip(other.digits) {
            *digit += other;
        }
    }

    /// The sum, rounded up.
    pub(crate) fn upper(&self) -> f64 {
        if self.infinite {
            return f64::INFINITY;
        }
        // The carry out of the last digit is -1 if the sum is negative, and else 0.
        let negative = self.digits.iter().fold(0, |carry, digit| (digit + carry) >> 32) < 0;
        // The digits of the magnitude all pull one way. So each partial sum is the low bits of the whole, and rounding
        // it up never passes a float that the whole does not.
        let (mut sum, mut carry) = (0.0, 0);
        for (position, &digit) in self.digits.iter().enumerate() {
            let value = if negative { carry - digit } else { carry + digit };
            let size = f64::from(value as u32);
            carry = value >> 32;
            if size != 0.0 {
                // The weight, as two factors that are both floats.
                let half = pow2(f64::from(16 * position as i32 + LOWEST / 2));
                sum = add_up(sum, mul_up(mul_up(if negative { -size } else { size }, half), half));
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact};
    use std::vec::Vec;

    #[test]
    fn a_sum_is_the_least_upper_bound_and_ignores_order() {
        let mut random = Random(1);
        for _ in 0..2000 {
            let terms: Vec<f64> = (0..random.bits() % 6).map(|_| random.float() / 16.0).collect();
            let (mut forward, mut backward) = (ExactSum::ZERO, ExactSum::ZERO);
            terms.iter().for_each(|&x| forward.add(x));
            for &x in terms.iter().rev() {
                let mut one = ExactSum::ZERO;
                one.add(x);
                backward.merge(&one);
            }
            let (sum, truth) = (forward.upper(), terms.iter().fold(exact(0.0), |sum, &x| sum + exact(x)));
            assert_eq!(sum, backward.upper());
            assert!(exact(sum) >= truth, "{terms:?}");
            assert!(exact(sum.next_down()) < truth, "{terms:?}");
        }
    }

    #[test]
    fn a_sum_of_as_many_terms_as_a_run_can_count_is_exact() {
        for term in [1.0_f64.next_down(), -3.0_f64.next_up(), 1e-300, 1e280] {
            let mut sum = ExactSum::ZERO;
            sum.add(term);
            for doublings in 1..=64 {
                sum.merge(&sum.clone());
                assert_eq!(sum.upper(), term * 2.0_f64.powi(doublings));
            }
        }
    }

    #[test]
    fn overflow_rounds_up() {
        let four_times = |x| {
            let mut sum = ExactSum::ZERO;
            (0..4).for_each(|_| sum.add(x));
            sum.upper()
        };
        assert_eq!([f64::MAX, f64::INFINITY].map(four_times), [f64::INFINITY; 2]);
        assert!((f64::MIN..-1e308).contains(&four_times(f64::MIN)));
    }
}
