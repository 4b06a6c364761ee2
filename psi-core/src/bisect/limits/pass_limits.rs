//! How the threads of a pass keep to the limits of its run.

use super::monitor::Monitor;
use crate::bisect::totals::summary::Stop;
#[cfg(feature = "std")]
use core::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The limits on one pass, shared by its threads.
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) struct PassLimits<'a> {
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
pub(crate) struct ClockCheck {
    period: u32,
    countdown: u32,
    seconds: f64,
    boxes: u64,
    /// This is the thread that called, which alone reports progress.
    reports: bool,
}

impl ClockCheck {
    pub(crate) fn new(reports: bool) -> Self {
        Self { period: 1, countdown: 1, seconds: 0.0, boxes: 0, reports }
    }
}

impl<'a> PassLimits<'a> {
    pub(crate) fn new(monitor: Option<&'a Monitor<'a>>, most_boxes: u64, work: (u64, f64)) -> Self {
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
    pub(crate) fn check(&self, clock: &mut ClockCheck, boxes: u64) -> Result<(), Stop> {
        if boxes > self.most_boxes {
            return Err(Stop::MaxBoxes);
        }
        clock.countdown = clock.countdown.saturating_sub(1);
        #[cfg(feature = "std")]
        if let (0, Some(monitor)) = (clock.countdown, self.monitor) {
            return self.look(monitor, clock, boxes);
        }
        Ok(())
    }

    #[cfg(feature = "std")]
    fn look(&self, monitor: &Monitor<'_>, clock: &mut ClockCheck, boxes: u64) -> Result<(), Stop> {
        let (seconds, new) = (monitor.seconds(), boxes.saturating_sub(clock.boxes));
        let period =
            if seconds - clock.seconds < 2e-4 { (2 * clock.period).min(256) } else { clock.period.div_ceil(4) };
        *clock = ClockCheck { period, countdown: period, seconds, boxes: clock.boxes + new, ..*clock };
        let boxes = self.boxes.fetch_add(new, Relaxed) + new;
        if clock.reports {
            self.report();
        }
        monitor.check(seconds)?;
        // After a thread has abandoned the pass, the reason that it gave is the one that counts.
        if boxes > self.most_boxes || self.abandoned.load(Relaxed) { Err(Stop::MaxBoxes) } else { Ok(()) }
    }

    /// Tells the user how far the threads have come, at most twenty times a second.
    #[cfg(feature = "std")]
    pub(crate) fn report(&self) {
        if let Some(monitor) = self.monitor {
            let evaluations = self.work.0 + self.boxes.load(Relaxed);
            monitor.report((evaluations as f64 / self.work.1).min(0.99), evaluations, 0.05);
        }
    }

    #[cfg(feature = "rayon")]
    pub(crate) fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }
}
