//! A call that makes several runs, which share its time limit and its reports of progress.

use crate::bisect::limits::monitor::Monitor;
use crate::bisect::settings::Settings;
use crate::bisect::totals::summary::Summary;
use crate::error::Error;

pub(crate) struct Series<'a, const N: usize> {
    settings: &'a Settings<N>,
    monitor: Monitor<'a>,
    /// The share of the whole that has been handed out, and the evaluations made with it.
    done: f64,
    evaluations: u64,
}

impl<'a, const N: usize> Series<'a, N> {
    /// Starts the clock, does the `work`, and reports the end of it.
    pub(crate) fn with<R>(settings: &'a Settings<N>, work: impl FnOnce(&mut Self) -> R) -> R {
        let mut series = Self { settings, monitor: settings.monitor(), done: 0.0, evaluations: 0 };
        let result = work(&mut series);
        series.monitor.report(1.0, series.evaluations, 0.0);
        result
    }

    /// Makes a run that may take a `share` of what is left. It gets the settings of the series, and may change them.
    pub(crate) fn run(
        &mut self,
        share: f64,
        run: impl FnOnce(Settings<N>) -> Result<Summary, Error>,
    ) -> Result<Summary, Error> {
        let from = self.done;
        self.done += share * (1.0 - from);
        let hooks = self.monitor.part(share, from..self.done, self.evaluations);
        let summary = run(Settings { hooks, max_boxes: self.settings.box_rule(), ..self.settings.clone() })?;
        self.evaluations += summary.evaluations;
        Ok(summary)
    }

    /// Whether it is cancelled, or out of time.
    #[cfg(feature = "std")]
    pub(crate) fn is_over(&self) -> bool {
        self.monitor.check(self.monitor.seconds()).is_err()
    }
}
