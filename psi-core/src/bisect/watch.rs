//! What can end a pass early, and what tells the user how it is going.

use super::summary::Stop;
use core::ops::Range;
#[cfg(feature = "std")]
use {
    core::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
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
pub(super) struct Hooks {
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Option<Cancel>,
    pub(super) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

/// The hooks of one run.
#[cfg(feature = "std")]
pub(super) struct Monitor<'a> {
    hooks: &'a Hooks,
    start: Instant,
    /// In seconds. Infinite if there is none.
    pub(super) time_limit: f64,
    /// The latest report, and when it was made.
    reported: Mutex<(Progress, f64)>,
}

#[cfg(feature = "std")]
impl<'a> Monitor<'a> {
    /// `fallback` is the time limit if the hooks have none.
    pub(super) fn new(hooks: &'a Hooks, fallback: f64) -> Self {
        let time_limit = hooks.time_limit.map_or(fallback, |limit| limit.as_secs_f64());
        Self {
            hooks,
            start: Instant::now(),
            time_limit,
            reported: Mutex::new((Progress { share: 0.0, evaluations: 0 }, 0.0)),
        }
    }

    pub(super) fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// Whether someone may end the run, or look at it, at any moment.
    pub(super) fn is_watched(&self) -> bool {
        self.time_limit.is_finite() || self.hooks.cancel.is_some() || self.hooks.progress.is_some()
    }

    pub(super) fn alarm(&self, seconds: f64) -> Result<(), Stop> {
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
    pub(super) fn part(&self, share: f64, span: Range<f64>, evaluations: u64) -> Hooks {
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
    pub(super) fn report(&self, share: f64, evaluations: u64, pause: f64) {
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
pub(super) struct Hooks {}

#[cfg(not(feature = "std"))]
pub(super) struct Monitor<'a> {
    _hooks: &'a Hooks,
    pub(super) time_limit: f64,
}

#[cfg(not(feature = "std"))]
#[allow(clippy::unused_self)]
impl<'a> Monitor<'a> {
    pub(super) fn new(hooks: &'a Hooks, _: f64) -> Self {
        Self { _hooks: hooks, time_limit: f64::INFINITY }
    }

    pub(super) fn seconds(&self) -> f64 {
        0.0
    }

    pub(super) fn is_watched(&self) -> bool {
        false
    }

    pub(super) fn alarm(&self, _: f64) -> Result<(), Stop> {
        Ok(())
    }

    pub(super) fn part(&self, _: f64, _: Range<f64>, _: u64) -> Hooks {
        Hooks {}
    }

    pub(super) fn report(&self, _: f64, _: u64, _: f64) {}
}

/// The limits on one pass, shared by its threads.
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(super) struct Watch<'a> {
    /// `None` for a pass that is too short to interrupt.
    monitor: Option<&'a Monitor<'a>>,
    most_boxes: u64,
    /// The evaluations before this pass, and those expected of the whole run.
    work: (u64, f64),
    #[cfg(feature = "std")]
    boxes: AtomicU64,
    #[cfg(feature = "std")]
    abandoned: AtomicBool,
}

/// When a thread next looks at the clock. That costs as much as ten boxes, so it does so only about
/// every 200 µs, however long a batch takes.
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(super) struct Pulse {
    period: u32,
    countdown: u32,
    seconds: f64,
    boxes: u64,
    /// This is the thread that called, which alone reports progress.
    reports: bool,
}

impl Pulse {
    pub(super) fn new(reports: bool) -> Self {
        Self { period: 1, countdown: 1, seconds: 0.0, boxes: 0, reports }
    }
}

impl<'a> Watch<'a> {
    pub(super) fn new(monitor: Option<&'a Monitor<'a>>, most_boxes: u64, work: (u64, f64)) -> Self {
        Self {
            monitor,
            most_boxes,
            work,
            #[cfg(feature = "std")]
            boxes: AtomicU64::new(0),
            #[cfg(feature = "std")]
            abandoned: AtomicBool::new(false),
        }
    }

    /// Called after each batch, with the number of boxes that this thread has taken on.
    #[inline]
    pub(super) fn check(&self, pulse: &mut Pulse, boxes: u64) -> Result<(), Stop> {
        if boxes > self.most_boxes {
            return Err(Stop::MaxBoxes);
        }
        pulse.countdown = pulse.countdown.saturating_sub(1);
        #[cfg(feature = "std")]
        if let (0, Some(monitor)) = (pulse.countdown, self.monitor) {
            return self.look(monitor, pulse, boxes);
        }
        Ok(())
    }

    #[cfg(feature = "std")]
    fn look(&self, monitor: &Monitor<'_>, pulse: &mut Pulse, boxes: u64) -> Result<(), Stop> {
        let (seconds, new) = (monitor.seconds(), boxes.saturating_sub(pulse.boxes));
        let period =
            if seconds - pulse.seconds < 2e-4 { (2 * pulse.period).min(256) } else { pulse.period.div_ceil(4) };
        *pulse = Pulse { period, countdown: period, seconds, boxes: pulse.boxes + new, ..*pulse };
        let boxes = self.boxes.fetch_add(new, Relaxed) + new;
        if pulse.reports {
            self.report();
        }
        monitor.alarm(seconds)?;
        // After a thread has abandoned the pass, the reason that it gave is the one that counts.
        if boxes > self.most_boxes || self.abandoned.load(Relaxed) { Err(Stop::MaxBoxes) } else { Ok(()) }
    }

    /// Tells the user how far the threads have come, at most twenty times a second.
    #[cfg(feature = "std")]
    pub(super) fn report(&self) {
        if let Some(monitor) = self.monitor {
            let evaluations = self.work.0 + self.boxes.load(Relaxed);
            monitor.report((evaluations as f64 / self.work.1).min(0.99), evaluations, 0.05);
        }
    }

    #[cfg(feature = "rayon")]
    pub(super) fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }
}
