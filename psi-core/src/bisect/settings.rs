//! The bisector's settings.

#[cfg(feature = "std")]
use super::limits::monitor::{Cancel, Progress};
use super::limits::monitor::{Hooks, Monitor};
use super::walking::split_rule::Split;
use crate::error::{Error, ErrorKind};
use crate::interval::IntoBox;
use crate::set::form::{Auto, Form};
use crate::simd::{InstructionSet, Simd};
use core::fmt;
use core::marker::PhantomData;

/// The ψ-bisector: a search box with `N` sides, the form `F`, and the rules for when to stop.
///
/// A run ends at the first rule that it meets: [`resolution`](Self::resolution),
/// [`tolerance`](Self::tolerance), [`max_boxes`](Self::max_boxes) or `time_limit`. With none of them it
/// ends after two million boxes or one second. However it ends, inner ⊆ set ⊆ inner ∪ boundary.
///
/// The settings are checked when a run starts, which then gives an [`Error`] that names a bad one.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn norm(x: f64, y: f64) -> f64 {
///     x * x + y * y
/// }
///
/// let psi = Psi::over([-2.0..=2.0, -2.0..=2.0]).tolerance(1e-4);
/// let area = psi.measure(&norm::within(..=1.0))?.volume();
/// assert!(area.contains(std::f64::consts::PI) && area.width() <= 1e-4);
/// # Ok::<(), psi_core::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Psi<const N: usize, F = Auto> {
    pub(crate) settings: Settings<N>,
    form: PhantomData<F>,
}

#[derive(Clone)]
pub(crate) struct Settings<const N: usize> {
    pub(crate) search: [(f64, f64); N],
    pub(crate) resolution: Option<[f64; N]>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) max_boxes: Option<u64>,
    pub(crate) memory_limit: usize,
    pub(crate) threads: Option<usize>,
    pub(crate) split: Split,
    pub(crate) simd: Option<Simd>,
    pub(crate) hooks: Hooks,
}

/// Above this the batches alone would fill a thread's stack.
const MOST_UNKNOWNS: usize = 128;
const LEAST_MEMORY: usize = 1 << 18;

/// A resolution for `N` sides: one `f64` for all, or an array with one for each.
pub trait Resolution<const N: usize>: sealed::Widths<N> {}

mod sealed {
    pub trait Widths<const N: usize> {
        fn widths(self) -> [f64; N];
    }

    impl<const N: usize> Widths<N> for f64 {
        fn widths(self) -> [f64; N] {
            [self; N]
        }
    }

    impl<const N: usize> Widths<N> for [f64; N] {
        fn widths(self) -> Self {
            self
        }
    }
}

impl<const N: usize> Resolution<N> for f64 {}
impl<const N: usize> Resolution<N> for [f64; N] {}

impl<const N: usize> Psi<N> {
    /// A bisector for this search box. Its sides may be flat or unbounded, and there may be up to 128,
    /// or 4,096 for `solve`.
    pub fn over(search: impl IntoBox<N>) -> Self {
        let settings = Settings {
            search: search.sides(),
            resolution: None,
            tolerance: None,
            max_boxes: None,
            memory_limit: 1 << 30,
            threads: None,
            split: Split::default(),
            simd: None,
            hooks: Hooks::default(),
        };
        Self { settings, form: PhantomData }
    }
}

impl<const N: usize, F: Form> Psi<N, F> {
    /// Stops when every boundary box is narrower than this: one number, or one for each side.
    /// No side is cut once it is narrower.
    pub fn resolution(mut self, resolution: impl Resolution<N>) -> Self {
        self.settings.resolution = Some(resolution.widths());
        self
    }

    /// Stops when the volume, integral or probability is no wider than this.
    ///
    /// Only boxes that add much to the width are cut, so a boundary box may be large where the
    /// boundary is nearly flat. For a picture, give a resolution instead.
    pub fn tolerance(mut self, width: f64) -> Self {
        self.settings.tolerance = Some(width);
        self
    }

    /// Stops before [`Summary::boxes`](crate::Summary::boxes) would pass this.
    ///
    /// Unless there is a time limit, the default is 250 million, or 10 million for an unbounded search box.
    pub fn max_boxes(mut self, boxes: u64) -> Self {
        self.settings.max_boxes = Some(boxes);
        self
    }

    /// Uses at most this many threads: the calling one, helped by idle ones of rayon's current pool.
    /// The default is the size of that pool, and without the `rayon` feature there is one. The result
    /// does not depend on it, unless a limit on time or memory is near.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = Some(threads);
        self
    }

    /// Chooses the form of the inclusion function. The default is [`Auto`].
    pub fn form<G: Form>(self, _: G) -> Psi<N, G> {
        Psi { settings: self.settings, form: PhantomData }
    }

    /// Chooses the splitting rule. The default is [`Split::Adaptive`].
    pub fn split(mut self, split: Split) -> Self {
        self.settings.split = split;
        self
    }

    /// Forces an instruction set. The default is the last of [`Simd::available`].
    pub fn simd(mut self, simd: Simd) -> Self {
        self.settings.simd = Some(simd);
        self
    }
}

#[cfg(feature = "std")]
impl<const N: usize, F: Form> Psi<N, F> {
    /// Stops in this time, or sooner if no further refinement would be finished by then.
    pub fn time_limit(mut self, limit: core::time::Duration) -> Self {
        self.settings.hooks.time_limit = Some(limit);
        self
    }

    /// Stops [`pave`](Self::pave) before its boxes take more than this many bytes, at eight for each
    /// box evaluated. The default is 1 GiB, and the least 256 KiB.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.memory_limit = bytes;
        self
    }

    /// Stops when `token`, or a clone of it, is cancelled.
    pub fn cancel(mut self, token: Cancel) -> Self {
        self.settings.hooks.cancel = Some(token);
        self
    }

    /// Calls `report` after each pass, about twenty times a second, and at the end of a run. It runs on
    /// the thread that started the run, and may use rayon or start runs of its own.
    pub fn progress(mut self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.settings.hooks.progress = Some(std::sync::Arc::new(report));
        self
    }

    /// Shows a bar on standard error during each run, if that is a terminal. It takes the place of
    /// [`progress`](Self::progress).
    #[cfg(feature = "indicatif")]
    pub fn progress_bar(self) -> Self {
        use indicatif::{ProgressBar, ProgressStyle};
        const STEPS: u64 = 1000;
        let current = std::sync::Mutex::new(None);
        self.progress(move |progress| {
            let mut current = current.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            let bar = current.take().unwrap_or_else(|| {
                let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {elapsed}");
                ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            });
            if progress.share() < 1.0 {
                bar.set_message(std::format!("{}", super::totals::summary::Count(progress.evaluations())));
                bar.set_position((progress.share() * STEPS as f64) as u64);
                *current = Some(bar);
            } else {
                bar.finish_and_clear();
            }
        })
    }
}

impl<const N: usize> Settings<N> {
    /// Checks every setting, and gives the instruction set.
    pub(crate) fn check(&self) -> Result<InstructionSet, Error> {
        if N == 0 || N > MOST_UNKNOWNS {
            return Err(Error::other(ErrorKind::Unsupported, "the search box must have from 1 to 128 sides"));
        }
        self.check_any_dimension()
    }

    /// The same, without the bisector's limit on the number of sides.
    pub(crate) fn check_any_dimension(&self) -> Result<InstructionSet, Error> {
        Error::check_box("search box", None, &self.search)?;
        let positive = |name: &'static str, value: f64| {
            if value > 0.0 { Ok(()) } else { Err(Error::setting(name, value, "above zero")) }
        };
        self.resolution.iter().flatten().try_for_each(|&width| positive("resolution", width))?;
        positive("tolerance", self.tolerance.unwrap_or(1.0))?;
        positive("max_boxes", self.max_boxes.unwrap_or(1) as f64)?;
        positive("threads", self.threads.unwrap_or(1) as f64)?;
        if self.memory_limit < LEAST_MEMORY {
            return Err(Error::setting("memory_limit", self.memory_limit as f64, "at least 262144 bytes"));
        }
        self.simd.map_or(Ok(InstructionSet::best()), |simd| InstructionSet::new(simd).ok_or(Error::simd(simd)))
    }

    /// Whether the user has said when to stop.
    pub(super) fn is_ruled(&self) -> bool {
        self.max_boxes.is_some() || self.has_time_limit() || self.resolution.is_some() || self.tolerance.is_some()
    }

    /// The user's limit on boxes, or the one that stands in where there is no rule at all.
    pub(crate) fn box_rule(&self) -> Option<u64> {
        if self.is_ruled() { self.max_boxes } else { Some(2_000_000) }
    }

    /// Starts the clock. With no rule at all, it allows a second.
    pub(crate) fn monitor(&self) -> Monitor<'_> {
        Monitor::new(&self.hooks, if self.is_ruled() { f64::INFINITY } else { 1.0 })
    }

    pub(crate) fn has_time_limit(&self) -> bool {
        #[cfg(feature = "std")]
        return self.hooks.time_limit.is_some();
        #[cfg(not(feature = "std"))]
        false
    }
}

impl<const N: usize, F> fmt::Debug for Psi<N, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { search, resolution, tolerance, max_boxes, threads, split, simd, .. } = &self.settings;
        f.debug_struct("Psi")
            .field("search", &search.map(|(lo, hi)| lo..=hi))
            .field("resolution", resolution)
            .field("tolerance", tolerance)
            .field("max_boxes", max_boxes)
            .field("threads", threads)
            .field("split", split)
            .field("simd", simd)
            .finish_non_exhaustive()
    }
}
