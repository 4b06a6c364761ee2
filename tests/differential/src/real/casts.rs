//! What `as` means where a float is on either side of it.

use super::run::RUN;
use super::{Reading, Real, undefined};

impl Real {
    /// The whole part, for Rust's own cast to saturate. To cast poison is to use it.
    pub fn whole_part(self) -> f64 {
        match self {
            Self::Poison => undefined(),
            Self::Nan => f64::NAN,
            _ => self.trunc().get().0.to_f64().value(),
        }
    }
}

/// A cast to a float, which keeps the value.
pub trait ToReal {
    fn to_real(self) -> Real;
}

impl ToReal for usize {
    fn to_real(self) -> Real {
        Real::Float(self as f64)
    }
}

/// One side is an `f32`, so a noisy reading adds several times the round-off of that.
impl ToReal for Real {
    fn to_real(self) -> Real {
        let noise = RUN.with_borrow_mut(|run| {
            matches!(run.reading, Reading::Noisy(_)).then(|| (run.noise.below(2048) as f64 - 1023.5) * 2_f64.powi(-29))
        });
        noise.map_or(self, |noise| self + (self.abs() + Real::Float(1.0)) * Real::Float(noise))
    }
}
