//! What `minimize` and `maximize` give.

use crate::bisect::{Count, Stop};
use crate::function::Argument;
use crate::interval::Interval;
use crate::solve::display::{names, write_box};
use core::fmt;

/// The least or the greatest value of a function on a set. Made by [`Psi::minimize`](crate::Psi::minimize) and
/// [`Psi::maximize`](crate::Psi::maximize). It prints with its point, and with whatever is in doubt.
#[derive(Clone, Copy, Debug)]
pub struct Optimum<const N: usize> {
    pub(super) value: Interval,
    pub(super) point: Option<[Interval; N]>,
    pub(super) is_attained: bool,
    pub(super) is_maximum: bool,
    pub(super) stop: Stop,
    pub(super) boxes: u64,
    pub(super) arguments: &'static [Argument],
}

impl<const N: usize> Optimum<N> {
    /// Holds the infimum, or for `maximize` the supremum, over the points of the set where the function is defined.
    ///
    /// It is empty if there are proved to be none. For a minimum, its upper end is ∞ if no such point was found, and
    /// its lower end is -∞ if the function may have no lower bound.
    #[must_use]
    pub fn value(&self) -> Interval {
        self.value
    }

    /// A box that is proved to hold a point of the set, at which the function lies in [`value`](Self::value).
    ///
    /// It is a single point unless there are equations. Other points may be as good, and far away.
    #[must_use]
    pub fn point(&self) -> Option<[Interval; N]> {
        self.point
    }

    /// Whether it is proved that some point has the optimal value itself. That is not known if the best points may
    /// lie at infinity, at a jump, at the edge of a function's domain, or on an edge that the set leaves out, or
    /// if the tolerance is not met.
    #[must_use]
    pub fn is_attained(&self) -> bool {
        self.is_attained
    }

    /// Why the run ended: [`Stop::Tolerance`] if all went well, and [`Stop::Decided`] if the set is empty.
    #[must_use]
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The number of times that a box was contracted.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }
}

/// What to try after a run of `minimize`, `maximize` or `hull` that ended for this reason.
pub(super) fn advice(stop: Stop) -> Option<&'static str> {
    match stop {
        Stop::MaxBoxes => Some("a wider `tolerance`, a smaller search box, or a higher `max_boxes`"),
        Stop::TimeLimit => Some("a wider `tolerance`, a smaller search box, or a higher `time_limit`"),
        Stop::MemoryLimit => Some("a wider `tolerance`, a smaller search box, or a higher `memory_limit`"),
        Stop::Unbounded => Some("a bounded search box"),
        Stop::Resolution => Some("a finer `resolution`, or none"),
        Stop::Precision => {
            Some("a wider `tolerance`, or a search box without poles, jumps and points where equations are singular")
        }
        _ => None,
    }
}

impl<const N: usize> fmt::Display for Optimum<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (noun, way, outer_end) =
            if self.is_maximum { ("maximum", "above", self.value.hi()) } else { ("minimum", "below", self.value.lo()) };
        if self.value.is_empty() {
            return write!(f, "no {noun}, after {}: the function is defined at no point of the set", Count(self.boxes));
        }
        write!(f, "{noun:10}")?;
        fmt::Display::fmt(&self.value, f)?;
        write!(f, " after {}: {}", Count(self.boxes), self.stop)?;
        match self.point {
            Some(point) => {
                f.write_str("\nat        ").and_then(|()| write_box(f, &point, &names(self.arguments, N)))?
            }
            None => f.write_str("\nnote      no point of the set was found, so it may be empty")?,
        }
        if outer_end.is_infinite() {
            write!(f, "\nnote      the function may be unbounded {way}")?;
        } else if self.point.is_some() && !self.is_attained && self.stop == Stop::Tolerance {
            f.write_str(
                "\nnote      it may not be attained: it may lie at infinity, at a jump or on an edge that is left out",
            )?;
        }
        advice(self.stop).map_or(Ok(()), |advice| write!(f, "\ntry       {advice}"))
    }
}
