//! The factor of a node that vanishes or grows as t goes to zero.
//!
//! With y = -ln t >= 0, its logarithm is -power·y + log·ln(1 + y/Λ) - decay·(eʸ - 1). Every bound here rests on
//! 0 <= ln(1 + y/Λ) <= y/Λ and eʸ - 1 >= y + y²/2, and is worked out in intervals.

use crate::interval::Interval;

/// t^power · ℓ^log · exp(-decay·(1/t - 1)), where ℓ = 1 - (ln t)/Λ for a *stretch* Λ >= 1. It is 1 at t = 1.
///
/// An exponent that is not a single float may have another value at each t.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub(super) power: Interval,
    pub(super) log: Interval,
    pub(super) decay: Interval,
}

/// A float, where an infinity stands for a real beyond the floats.
fn at(x: f64) -> Interval {
    Interval::trusted(x.min(f64::MAX), x.max(f64::MIN))
}

impl Scale {
    pub(super) const ONE: Self = Self::of_power(0.0);
    pub(super) const LOG: Self = Self { log: Interval::trusted(1.0, 1.0), ..Self::ONE };

    /// t to a finite power.
    pub(crate) const fn of_power(power: f64) -> Self {
        Self { power: Interval::trusted(power, power), log: Interval::ZERO, decay: Interval::ZERO }
    }

    pub(super) fn is_one(&self) -> bool {
        *self == Self::ONE
    }

    /// n, if this is tⁿ for a small whole n >= 0.
    pub(super) fn as_whole_power(&self) -> Option<u8> {
        let n = self.power.hi() as u8;
        (n <= 32 && *self == Self::of_power(n.into())).then_some(n)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self { power: self.power + other.power, log: self.log + other.log, decay: self.decay + other.decay }
    }

    pub(super) fn raised_to(&self, p: Interval) -> Self {
        Self { power: self.power * p, log: self.log * p, decay: self.decay * p }
    }

    pub(super) fn over(&self, other: &Self) -> Self {
        Self { power: self.power - other.power, log: self.log - other.log, decay: self.decay - other.decay }
    }

    /// A scale that is at least as large as both, if there is one.
    pub(super) fn envelope(&self, other: &Self) -> Self {
        Self {
            power: at(self.power.lo().min(other.power.lo())),
            log: at(self.log.hi().max(other.log.hi())),
            decay: at(self.decay.lo().min(other.decay.lo())),
        }
    }

    /// An upper bound, for all t.
    pub(super) fn most(&self, stretch: f64) -> f64 {
        let (power, log, decay) = (at(self.power.lo()), at(self.log.hi().max(0.0)), at(self.decay.lo()));
        let rise = (log / stretch - power - decay).hi();
        if decay.lo() < 0.0 {
            f64::INFINITY
        } else if rise <= 0.0 {
            1.0
        } else if decay.lo() > 0.0 {
            // The greatest value of rise·y - decay·y²/2.
            (at(rise) * at(rise) / decay * 0.5).exp().hi()
        } else if power.lo() > 0.0 {
            // The greatest value of log·ln(1 + y/Λ) - power·y, which is where 1 + y/Λ = log/(power·Λ).
            (log * (log / (power * stretch)).ln() - log + power * stretch).exp().hi()
        } else {
            f64::INFINITY
        }
    }

    /// Its values, for all t.
    pub(super) fn range(&self, stretch: f64) -> Interval {
        Interval::trusted((1.0 / at(Self::ONE.over(self).most(stretch))).lo().max(0.0), self.most(stretch))
    }

    /// Its integral over t. One that surely diverges is at least `f64::MAX`.
    pub(super) fn mean(&self, stretch: f64) -> Interval {
        let rate = self.power + 1.0;
        if self.decay == Interval::ZERO && self.log == Self::LOG.log && rate.lo() > 0.0 {
            return (1.0 + 1.0 / (rate * stretch)) / rate;
        }
        // It lies between two powers of t, and the integral of one of those is the reciprocal of its rate.
        let slowest = (at(rate.lo()) + at(self.decay.lo()) - at(self.log.hi().max(0.0)) / stretch).lo();
        let fastest = (at(rate.hi()) - at(self.log.lo().min(0.0)) / stretch).hi();
        let most = if self.decay.lo() >= 0.0 && slowest > 0.0 { (1.0 / at(slowest)).hi() } else { f64::INFINITY };
        let least = match self.decay.hi() {
            0.0 if fastest > 0.0 => (1.0 / at(fastest)).lo(),
            // An exponential that grows outweighs the other factors only if their exponents are bounded.
            ..=0.0 if fastest < f64::INFINITY => f64::MAX,
            _ => 0.0,
        };
        Interval::trusted(least, most)
    }
}
