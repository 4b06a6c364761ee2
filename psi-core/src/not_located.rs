//! The points about which a paving proves nothing.

use core::fmt;

/// Why `try_locate` has no [`Location`](crate::Location) for a point.
///
/// The point is not proved to be outside the set. If the set is a hazard, do not treat it as safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NotLocated {
    /// A coordinate is NaN, whatever the others are.
    NotANumber,
    /// The point is not in the box that was searched. An infinite coordinate is beyond every box, even an unbounded one.
    BeyondSearchBox,
}

impl NotLocated {
    /// The reason for a point that no search box holds.
    pub(crate) const fn of(point: &[f64]) -> Self {
        let mut i = 0;
        while i < point.len() {
            if point[i].is_nan() {
                return Self::NotANumber;
            }
            i += 1;
        }
        Self::BeyondSearchBox
    }
}

impl fmt::Display for NotLocated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotANumber => "a coordinate of the point is NaN",
            Self::BeyondSearchBox => "the point is beyond the search box",
        })
    }
}

impl core::error::Error for NotLocated {}
