//! What to try next, when a run ends without a useful answer.

use super::summary::Stop;
use crate::const_text::Message;
use crate::enclosure::Bounds;
use crate::function::Argument;
use crate::function::split::roundest_point;
use crate::interval::Interval;
use core::fmt;

/// A summary has one size in every dimension, so it keeps this many sides of a box at most.
const MOST_SIDES: usize = 8;
/// An answer is vague if its width is more than this share of its magnitude.
const VAGUE: f64 = 0.1;

/// A number for each of the first sides of a box.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct FirstSides {
    numbers: [f64; MOST_SIDES],
    dimension: usize,
}

impl FirstSides {
    pub(crate) fn of(all: &[f64]) -> Self {
        Self { numbers: core::array::from_fn(|i| all.get(i).copied().unwrap_or(0.0)), dimension: all.len() }
    }

    /// Writes them with commas between, each by `write_one`, which is also given its side.
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        write_one: impl Fn(&mut fmt::Formatter<'_>, usize, f64) -> fmt::Result,
    ) -> fmt::Result {
        for (side, &number) in self.numbers.iter().take(self.dimension).enumerate() {
            f.write_str(if side == 0 { "" } else { ", " })?;
            write_one(f, side, number)?;
        }
        f.write_str(if self.dimension > MOST_SIDES { ", …" } else { "" })
    }
}

/// Why a boundary box stands in the way. The later kinds say more, so they are reported first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Obstacle {
    /// No side has a float left to be cut at.
    Indivisible,
    /// A side is infinite.
    Unbounded,
    /// The integrand has no finite bound on it.
    Singular,
    /// The integral is proved to diverge at an end of it.
    #[cfg(feature = "std")]
    Divergent,
}

/// An obstacle, and a point of its box. The order picks the same one of them on any number of threads.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Trouble {
    obstacle: Obstacle,
    near: FirstSides,
}

impl Trouble {
    pub(crate) fn in_box<const N: usize>(obstacle: Obstacle, sides: &[Interval; N]) -> Self {
        let point = roundest_point(&sides.map(|side| Bounds::<f64>::new(side.lo(), side.hi())));
        let bounded = sides.iter().all(|side| side.lo().is_finite() && side.hi().is_finite());
        let obstacle = if bounded { obstacle } else { Obstacle::Unbounded };
        Self { obstacle, near: FirstSides::of(&point.map(|x| x.hi + 0.0)) }
    }

    /// An obstacle at one point of a line, which may be infinite.
    #[cfg(feature = "std")]
    pub(crate) fn at_point(obstacle: Obstacle, point: f64) -> Self {
        Self { obstacle, near: FirstSides::of(&[point + 0.0]) }
    }

    /// The one to report.
    pub(crate) fn worse(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        if b > a { b } else { a }
    }
}

/// What a run knows about why it may have fallen short.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Diagnosis {
    pub(crate) trouble: Option<Trouble>,
    /// The sides of the boxes that the last pass got down to, if it cut them all alike.
    pub(crate) widths_reached: Option<FirstSides>,
    /// A side that the resolution never lets the run cut.
    pub(crate) uncut_side: Option<usize>,
    pub(crate) has_tolerance: bool,
    pub(crate) has_resolution: bool,
    /// The form uses no gradients, although [`Auto`](crate::form::Auto) would.
    pub(crate) first_order: bool,
    /// Intervals blow up in the set, which `Thorough` would mend.
    pub(crate) blows_up: bool,
    /// The names of the sides.
    pub(crate) arguments: &'static [Argument],
}

impl Diagnosis {
    /// That of two runs with the same settings.
    pub(crate) fn merge(self, other: Self) -> Self {
        Self { trouble: Trouble::worse(self.trouble, other.trouble), ..self }
    }

    /// Writes a line for each thing to try, each after `prefix`. Writes nothing if the run met its goal or
    /// was cancelled, or if it had no goal and its `answer` is sharp.
    pub(crate) fn advise(&self, f: &mut fmt::Formatter<'_>, prefix: &str, stop: Stop, answer: Interval) -> fmt::Result {
        let width = answer.width();
        let vague = width.is_infinite() || width > VAGUE * answer.abs().hi();
        let fell_short = match stop {
            Stop::Decided | Stop::Tolerance | Stop::Cancelled => false,
            Stop::Resolution => {
                self.has_tolerance || vague && (self.uncut_side.is_some() || self.trouble.is_some() || self.blows_up)
            }
            _ => self.has_tolerance || self.has_resolution || vague,
        };
        if !fell_short {
            return Ok(());
        }
        f.write_str(prefix)?;
        if self.blows_up && cfg!(feature = "std") {
            return f.write_str("`form::Thorough`: intervals blow up in this function, as they do in an iteration");
        }
        let over_budget = matches!(stop, Stop::MaxBoxes | Stop::MemoryLimit | Stop::TimeLimit);
        match (self.trouble, self.uncut_side, self.widths_reached) {
            (Some(trouble), ..) if !over_budget || width.is_infinite() => return self.avoid(f, trouble),
            (_, Some(side), _) if stop == Stop::Resolution => {
                f.write_str("a resolution for each side: ")?;
                self.write_name(f, side)?;
                return f.write_str(" is narrower than its resolution, so it is never cut");
            }
            _ if stop == Stop::Resolution => {
                f.write_str("a finer `resolution`, or none: it keeps the tolerance out of reach")?
            }
            _ if stop == Stop::Stalled => {
                f.write_str("narrower interval parameters, or `max_boxes` to go on all the same")?;
            }
            _ if self.has_tolerance && width.is_finite() => write!(f, "a `tolerance` of {:.1e} or more", above(width))?,
            (.., Some(widths)) if !self.has_tolerance => {
                f.write_str("a resolution for each side, such as [")?;
                widths.write(f, |f, _, width| write!(f, "{:.1e}", above(width)))?;
                f.write_str("], or a smaller search box")?;
            }
            _ => f.write_str("a smaller search box")?,
        }
        if over_budget {
            f.write_str(", or a higher limit")?;
        }
        if self.first_order && stop != Stop::Precision {
            write!(f, "{prefix}`form::Auto`, whose volume narrows with the square of the size of its boxes")?;
        }
        Ok(())
    }

    fn avoid(&self, f: &mut fmt::Formatter<'_>, Trouble { obstacle, near }: Trouble) -> fmt::Result {
        f.write_str(match obstacle {
            Obstacle::Singular => "a search box that keeps clear of what may be a singular point, near ",
            #[cfg(feature = "std")]
            Obstacle::Divergent if near.numbers[0].is_infinite() => {
                "a bounded search box: the integral diverges towards "
            }
            #[cfg(feature = "std")]
            Obstacle::Divergent => "a smaller search box: the integral diverges at what may be a singular point, near ",
            Obstacle::Unbounded => "a bounded search box: one that reaches to infinity is undecided beyond ",
            Obstacle::Indivisible if self.has_resolution => {
                "a coarser resolution, with one for each side: a box has no float left to be cut at, near "
            }
            Obstacle::Indivisible => "a `resolution`: a box has no float left to be cut at, near ",
        })?;
        near.write(f, |f, side, x| self.write_name(f, side).and_then(|()| write!(f, " = {x:?}")))
    }

    fn write_name(&self, f: &mut fmt::Formatter<'_>, side: usize) -> fmt::Result {
        f.write_str(Message::new().side(self.arguments, side).as_str())
    }
}

/// A positive number that is still above `x` when it is rounded to two digits.
fn above(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { 1.06 * x }
}
