//! The identities of `num-traits`, with which generic code starts a sum or a product.

use super::Interval;
use num_traits::{One, Zero};

impl Zero for Interval {
    fn zero() -> Self {
        Self::ZERO
    }

    /// Whether it is exactly `[0, 0]`. Generic code skips such a term, so merely holding zero must not count.
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl One for Interval {
    fn one() -> Self {
        Self::ONE
    }
}
