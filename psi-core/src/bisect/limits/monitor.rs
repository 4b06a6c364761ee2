//! The clock of a run, with the user's time limit, token for cancelling and callback for progress.

use crate::bisect::totals::summary::Stop;
use core::ops::Range;
#[cfg(feature = "std")]
use {
    core::sync::atomic::{AtomicBool, Ordering::Relaxed},
    core::time::Duration,
    std::sync::{Arc, Mutex, PoisonError},
    std::time::Instant,
};

/// Stops runs from another thread. Give a clone to [`Psi::cancel`](crate::Psi::cancel).
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn norm(x: f64, y: f64) -> f64 {
///     x.hypot(y)
/// }
///
/// let token = Cancel::new();
/// let psi = Psi::over([-1.0..=1.0, -1.0..=1.0]).resolution(1e-12).cancel(token.clone());
/// let run = std::thread::spawn(move || psi.measure(&norm::within(..=1.0)));
/// token.cancel();
/// let summary = run.join().unwrap()?;
/// assert_eq!(summary.stop(), Stop::Cancelled);
/// assert!(summary.volume().contains(std::f64::consts::PI));
/// # Ok::<(), psi_core::Error>(())
/// ```
#[cfg(feature = "std")]
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

#[cfg(feature = "std")]
impl Cancel {
    /// A token that has not been cancelled.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every run that has this token or a clone of it, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// How far a run has come. See [`Psi::progress`](crate::Psi::progress).
#[cfg(feature = "std")]
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    share: f64,
    evaluations: u64,
}

#[cfg(feature = "std")]
impl Progress {
    /// An estimate of the share of the work that is done. It never falls, and it is 1 only at the end.
    #[must_use]
    pub fn share(&self) -> f64 {
        self.share
    }

    /// The number of times that a box has been judged so far.
    #[must_use]
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }
}

/// The settings that need a clock or a heap.
#[cfg(feature = "std")]
#[derive(Clone, Default)]
pub(crate) struct Hooks {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// The hooks of one run.
#[cfg(feature = "std")]
pub(crate) struct Monitor<'a> {
    hooks: &'a Hooks,
    start: Instant,
    /// In seconds. Infinite if there is none.
    pub(crate) time_limit: f64,
    /// The latest report, and when it was made.
    reported: Mutex<(Progress, f64)>,
}

#[cfg(feature = "std")]
impl<'a> Monitor<'a> {
    /// `fallback` is the time limit if the hooks have none.
    pub(crate) fn new(hooks: &'a Hooks, fallback: f64) -> Self {
        let time_limit = hooks.time_limit.map_or(fallback, |limit| limit.as_secs_f64());
        Self {
            hooks,
            start: Instant::now(),
            time_limit,
            reported: Mutex::new((Progress { share: 0.0, evaluations: 0 }, 0.0)),
        }
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// Whether someone may end the run, or look at it, at any moment.
    pub(crate) fn is_watched(&self) -> bool {
        self.time_limit.is_finite() || self.hooks.cancel.is_some() || self.hooks.progress.is_some()
    }

    pub(crate) fn check(&self, seconds: f64) -> Result<(), Stop> {
        if self.hooks.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(Stop::Cancelled)
        } else if seconds >= self.time_limit {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// The hooks of one run among several. It has a `share` of the time that is left, fills `span` of
    /// the progress, and follows `evaluations`.
    pub(crate) fn part(&self, share: f64, span: Range<f64>, evaluations: u64) -> Hooks {
        let seconds = share * (self.time_limit - self.seconds()).max(0.0);
        let progress = self.hooks.progress.clone().map(|report| -> Arc<dyn Fn(Progress) + Send + Sync> {
            Arc::new(move |part| {
                let share = (span.start + part.share * (span.end - span.start)).min(span.end).min(0.99);
                report(Progress { share, evaluations: evaluations + part.evaluations });
            })
        });
        // No limit, or one too long for a `Duration`, stays as it was.
        let time_limit = Duration::try_from_secs_f64(seconds).ok().or(self.hooks.time_limit);
        Hooks { time_limit, cancel: self.hooks.cancel.clone(), progress }
    }

    /// Tells the user, unless that was done less than `pause` seconds ago.
    pub(crate) fn report(&self, share: f64, evaluations: u64, pause: f64) {
        let Some(progress) = &self.hooks.progress else { return };
        let reported = || self.reported.lock().unwrap_or_else(PoisonError::into_inner);
        let ((last, last_seconds), seconds) = (*reported(), self.seconds());
        if seconds >= last_seconds + pause {
            let share = share.max((seconds / self.time_limit).min(0.99)).max(last.share);
            let latest = Progress { share, evaluations: evaluations.max(last.evaluations) };
            // No lock is held while the user's code runs. The pause starts after it, or a slow callback
            // would leave no time for the work.
            progress(latest);
            *reported() = (latest, self.seconds());
        }
    }
}

/// Without `std` there is no clock, and no hook.
#[cfg(not(feature = "std"))]
#[derive(Clone, Default)]
pub(crate) struct Hooks {}

#[cfg(not(feature = "std"))]
pub(crate) struct Monitor<'a> {
    _hooks: &'a Hooks,
    pub(crate) time_limit: f64,
}

#[cfg(not(feature = "std"))]
#[allow(clippy::unused_self)]
impl<'a> Monitor<'a> {
    pub(crate) fn new(hooks: &'a Hooks, _: f64) -> Self {
        Self { _hooks: hooks, time_limit: f64::INFINITY }
    }

    pub(crate) fn seconds(&self) -> f64 {
        0.0
    }

    pub(crate) fn is_watched(&self) -> bool {
        false
    }

    pub(crate) fn check(&self, _: f64) -> Result<(), Stop> {
        Ok(())
    }

    pub(crate) fn part(&self, _: f64, _: Range<f64>, _: u64) -> Hooks {
        Hooks {}
    }

    pub(crate) fn report(&self, _: f64, _: u64, _: f64) {}
}
