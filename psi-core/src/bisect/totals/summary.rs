//! The figures of a run.

use super::advice::Diagnosis;
use super::exact_sum::ExactSum;
use super::volume_sums::Totals;
use crate::interval::Interval;
use crate::round::add_up;
use core::fmt;

/// Why a run ended. Its result is sound whatever the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// No boundary box is left.
    Decided,
    /// The volume is no wider than the tolerance.
    Tolerance,
    /// Every boundary box is narrower than the resolution.
    Resolution,
    /// A box has no float left to be cut at, or rounding alone is wider than the tolerance.
    Precision,
    /// A box that reaches to infinity is still undecided, 10³⁰ from the origin.
    Unbounded,
    /// A box was not cut, because the bisector's stack was full.
    Stack,
    /// Millions more boxes did not narrow the volume: the boundary has a volume of its own, as an
    /// interval parameter or rounding can cause. A `max_boxes` or `time_limit` turns this rule off.
    Stalled,
    /// Going further would take more than `max_boxes`.
    MaxBoxes,
    /// Going further would take more than `memory_limit`.
    MemoryLimit,
    /// Going further would take longer than `time_limit`.
    TimeLimit,
    /// The run was cancelled.
    Cancelled,
}

impl Stop {
    /// The reason that fell further short.
    pub(crate) fn worse(self, other: Self) -> Self {
        if other as u8 > self as u8 { other } else { self }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Decided => "every box is decided",
            Self::Tolerance => "the tolerance is met",
            Self::Resolution => "the resolution is reached",
            Self::Precision => "the precision of f64 allows no more",
            Self::Unbounded => "an unbounded box stays undecided",
            Self::Stack => "the stack of boxes was full",
            Self::Stalled => "more boxes no longer narrow the volume",
            Self::MaxBoxes => "`max_boxes` allows no more",
            Self::MemoryLimit => "`memory_limit` allows no more",
            Self::TimeLimit => "`time_limit` allows no more",
            Self::Cancelled => "cancelled",
        })
    }
}

/// What a run found, without its boxes. It prints as a small table, with what to try if the run fell short.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub(crate) boxes: u64,
    pub(crate) evaluations: u64,
    pub(crate) inner_boxes: u64,
    pub(crate) boundary_boxes: u64,
    pub(crate) inner_volume: f64,
    pub(crate) boundary_volume: f64,
    pub(crate) volume: Interval,
    pub(crate) estimate: f64,
    pub(crate) stop: Stop,
    pub(crate) diagnosis: Diagnosis,
}

impl Summary {
    /// The figures of a pass, with the reason to report if the run ends there without meeting a limit.
    pub(crate) fn of(totals: &Totals, tolerance: Option<f64>, has_resolution: bool) -> Self {
        let Totals { boxes, inner_boxes, boundary_boxes, .. } = *totals;
        let [neg_inner, boundary_volume, neg_lo, hi, estimate] = totals.sums.each_ref().map(ExactSum::upper);
        let (inner_volume, volume) = (0.0 - neg_inner, Interval::trusted(-neg_lo, hi));
        let too_wide = tolerance.is_some_and(|tolerance| volume.width() > tolerance);
        let stop = match totals {
            Totals { boundary_boxes: 0, .. } if !too_wide => Stop::Decided,
            Totals { stack_full: true, .. } => Stop::Stack,
            Totals { unbounded: true, .. } => Stop::Unbounded,
            Totals { indivisible: true, .. } | Totals { boundary_boxes: 0, .. } => Stop::Precision,
            _ if has_resolution => Stop::Resolution,
            // The fraction of every boundary box is known exactly, and only rounding is left.
            _ => Stop::Precision,
        };
        Self {
            boxes,
            evaluations: boxes,
            inner_boxes,
            boundary_boxes,
            inner_volume,
            boundary_volume,
            volume,
            estimate,
            stop,
            diagnosis: Diagnosis { trouble: totals.trouble, ..Diagnosis::default() },
        }
    }

    /// An interval that holds the volume of the set.
    #[must_use]
    pub fn volume(&self) -> Interval {
        self.volume
    }

    /// The volume of the inner boxes, rounded down.
    #[must_use]
    pub fn inner_volume(&self) -> f64 {
        self.inner_volume
    }

    /// The volume of the boundary boxes, rounded up.
    #[must_use]
    pub fn boundary_volume(&self) -> f64 {
        self.boundary_volume
    }

    /// The paper's estimate of the volume: the sum over the boxes of p times volume. It is no bound,
    /// and may lie outside [`volume`](Self::volume). A summary then prints the nearer end of that instead.
    #[must_use]
    pub fn estimate(&self) -> f64 {
        self.estimate
    }

    /// The number of boxes evaluated: the leaves, and those that were cut.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }

    /// Like [`boxes`](Self::boxes), but a box counts once for each pass that evaluated it. The coarse
    /// passes that plan a run depend on timing, so `==` on summaries leaves this out.
    #[must_use]
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The number of inner boxes. If there is one, the set is proved not to be empty.
    #[must_use]
    pub fn inner_boxes(&self) -> u64 {
        self.inner_boxes
    }

    /// The number of boundary boxes.
    #[must_use]
    pub fn boundary_boxes(&self) -> u64 {
        self.boundary_boxes
    }

    /// Whether the set is proved to be empty: there is no inner box and no boundary box.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.inner_boxes == 0 && self.boundary_boxes == 0
    }

    /// Why the run ended.
    #[must_use]
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The summary of two runs on one set, whose search boxes must not overlap. Its stop is the one
    /// that fell further short.
    #[must_use]
    pub fn merge(&self, other: &Self) -> Self {
        Self {
            boxes: self.boxes.saturating_add(other.boxes),
            evaluations: self.evaluations.saturating_add(other.evaluations),
            inner_boxes: self.inner_boxes.saturating_add(other.inner_boxes),
            boundary_boxes: self.boundary_boxes.saturating_add(other.boundary_boxes),
            inner_volume: 0.0 - add_up(-self.inner_volume, -other.inner_volume),
            boundary_volume: add_up(self.boundary_volume, other.boundary_volume),
            volume: self.volume + other.volume,
            estimate: self.estimate + other.estimate,
            stop: self.stop.worse(other.stop),
            diagnosis: self.diagnosis.merge(other.diagnosis),
        }
    }
}

impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        let counts = |s: &Self| (s.boxes, s.inner_boxes, s.boundary_boxes, s.stop);
        let volumes = |s: &Self| (s.inner_volume, s.boundary_volume, s.volume, s.estimate);
        counts(self) == counts(other) && volumes(self) == volumes(other)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            writeln!(f, "volume    0: the set is empty")?;
        } else {
            // Two digits beyond those on which the ends agree.
            let agreed = fpmath::log10(self.volume.hi() / self.volume.width());
            let digits = if agreed.is_nan() { 2 } else { agreed.clamp(0.0, 14.0) as usize + 2 };
            let (volume, width) = (Figure(self.volume, self.volume.hi(), digits), self.volume.width());
            writeln!(f, "volume    {volume}, width {width:.1e}")?;
            // With the same digits as the volume's ends, which round outward, it cannot stray beyond them.
            let estimate = self.estimate.max(self.volume.lo()).min(self.volume.hi());
            writeln!(f, "estimate  {}, not certified", Figure(estimate, self.volume.hi(), digits))?;
            let (inner, boundary) = (self.inner_volume, self.boundary_volume);
            writeln!(f, "inner     {}, volume {}", Count(self.inner_boxes), Figure(inner, inner, 3))?;
            writeln!(f, "boundary  {}, volume {}", Count(self.boundary_boxes), Figure(boundary, boundary, 3))?;
        }
        write!(f, "stopped   after {}: {}", Count(self.boxes), self.stop)?;
        self.diagnosis.advise(f, "\ntry       ", self.stop, self.volume)
    }
}

/// A value, its size, and how many digits to show after the first. Only extreme sizes get an exponent.
struct Figure<T>(T, f64, usize);

impl<T: fmt::Display + fmt::LowerExp> fmt::Display for Figure<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(value, size, digits) = self;
        if *size == 0.0 {
            write!(f, "{value}")
        } else if (1e-3..1e6).contains(size) {
            let decimals = (*digits as f64 - crate::round::floor(fpmath::log10(*size))) as usize;
            write!(f, "{value:.decimals$}")
        } else {
            write!(f, "{value:.digits$e}")
        }
    }
}

/// A number of boxes, with commas between its thousands.
pub(crate) struct Count(pub(crate) u64);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unit = 1000_u64.pow(self.0.max(1).ilog10() / 3);
        write!(f, "{}", self.0 / unit)?;
        while unit > 1 {
            unit /= 1000;
            write!(f, ",{:03}", self.0 / unit % 1000)?;
        }
        f.write_str(if self.0 == 1 { " box" } else { " boxes" })
    }
}
