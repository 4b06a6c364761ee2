//! Certified integrals and probabilities.

use super::planning::run::Keep;
use super::planning::series::Series;
use super::problem::Problem;
use super::settings::{Psi, Settings};
use super::totals::advice::Diagnosis;
use super::totals::summary::{Count, Stop, Summary};
use super::walking::split_rule::{Split, SplitRule};
use crate::error::{Error, ErrorKind};
use crate::function::{Function, check};
use crate::interval::Interval;
use crate::set::batch::{Batch, Detail, Query, Verdict};
use crate::set::form::Form;
use crate::set::integrand::IntegrandMean;
use crate::set::{Everywhere, Not, Set};
use core::fmt;
#[cfg(feature = "std")]
use {
    super::high_order::Task,
    crate::set::method::{Kind, Method},
    crate::tape::record_function,
};

/// An `#[inclusion]` function of `N` unknowns with one output: `f::function()`, or `f::with(..)` if `f` has
/// parameters. Only the macro implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `#[inclusion]` function of {N} unknowns with one output",
    note = "write `f::function()`, or `f::with(..)` if `f` has parameters"
)]
pub trait Integrand<const N: usize>: Function<N, 1> {}

impl<F: Function<N, 1>, const N: usize> Integrand<N> for F {}

/// A certified integral or probability. It prints on one line, and then what to try if the run fell short.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    value: Interval,
    boxes: u64,
    stop: Stop,
    diagnosis: Diagnosis,
}

impl Integral {
    fn of(Summary { volume: value, boxes, stop, diagnosis, .. }: Summary) -> Self {
        Self { value, boxes, stop, diagnosis }
    }

    /// One that knows nothing more about its run, so its advice is general.
    #[cfg(feature = "serde")]
    pub(crate) fn new(value: Interval, boxes: u64, stop: Stop) -> Self {
        Self { value, boxes, stop, diagnosis: Diagnosis::default() }
    }

    /// An interval that holds the true value.
    #[must_use]
    pub fn value(&self) -> Interval {
        self.value
    }

    /// The number of boxes evaluated.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }

    /// Why the run ended.
    #[must_use]
    pub fn stop(&self) -> Stop {
        self.stop
    }
}

/// Equal if they have the same value, boxes and stop, whatever they advise.
impl PartialEq for Integral {
    fn eq(&self, other: &Self) -> bool {
        (self.value, self.boxes, self.stop) == (other.value, other.boxes, other.stop)
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, f)?;
        write!(f, " after {}: {}", Count(self.boxes), self.stop)?;
        self.diagnosis.advise(f, "\ntry ", self.stop, self.value)
    }
}

impl<const N: usize, F: Form> Psi<N, F> {
    /// The integral of `function` over the points of the set at which it is defined. Pass
    /// `f::function()`, or `f::with(..)` if `f` has parameters.
    ///
    /// Inner boxes are cut too. The width falls with the square of their size. Unless there is only a
    /// resolution, the cuts go where the value is most in doubt, so a narrow peak is found.
    ///
    /// With `std`, no resolution, and the form `Auto` or `Thorough`, an integral that a few thousand boxes do not
    /// settle is recorded, which allocates. A smooth one in up to four dimensions then converges at tenth order. On a
    /// line the integrand may have algebraic and logarithmic singularities at floats. The search box may be unbounded.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn norm(x: f64, y: f64) -> f64 {
    ///     x * x + y * y
    /// }
    ///
    /// let psi = Psi::over([-1.0..=1.0, -1.0..=1.0]).tolerance(1e-3);
    /// let inertia = psi.integrate(&norm::function(), &norm::within(..=1.0))?.value();
    /// assert!(inertia.contains(std::f64::consts::FRAC_PI_2) && inertia.width() <= 1e-3);
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn integrate(&self, function: &impl Integrand<N>, set: &impl Set<N>) -> Result<Integral, Error> {
        self.integrate_with(&self.settings, function, set).map(Integral::of)
    }

    /// The probability of `event` under `density`: its integral over the event, divided by that over
    /// the search box. So the density need not be normalised, and counts as zero beyond the search box.
    ///
    /// It must not be negative, and that is not checked point by point. The event and its complement are
    /// integrated in turn. Where the whole mass is found at high order, the second is that less the first. The runs
    /// share the time limit, and `max_boxes` holds for each. The search box may be unbounded, as for
    /// [`integrate`](Self::integrate).
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad, or the mass of the event or of its
    /// complement proves to be negative, or both to be zero.
    pub fn probability(&self, density: &impl Integrand<N>, event: &impl Set<N>) -> Result<Integral, Error> {
        self.settings.check()?;
        let (inside, outside) = Series::with(&self.settings, |series| self.masses(series, density, event))?;
        let (boxes, stop) = (inside.boxes + outside.boxes, inside.stop.worse(outside.stop));
        let diagnosis = inside.diagnosis.merge(outside.diagnosis);
        let (inside, outside) = (inside.value, outside.value);
        // The quotient rises with a and falls with b, and where it is 0/0 or ∞/∞ nothing is known.
        let least_share = |a: f64, b: f64| match a > 0.0 && b.is_finite() {
            true => (a / (Interval::trusted(a, a) + b)).lo(),
            false => 0.0,
        };
        let (lo, beyond) = (least_share(inside.lo(), outside.hi()), least_share(outside.lo(), inside.hi()));
        let value = Interval::trusted(lo, crate::round::add_up(1.0, -beyond));
        let met = self.settings.tolerance.is_some_and(|tolerance| value.width() <= tolerance);
        let stop = if met {
            Stop::Tolerance
        } else if stop == Stop::Tolerance {
            Stop::Precision
        } else {
            stop
        };
        Ok(Integral { value, boxes, stop, diagnosis })
    }

    /// The integrals of `density` over the event and its complement, as narrow as the probability needs them.
    fn masses(
        &self,
        series: &mut Series<'_, N>,
        density: &impl Function<N, 1>,
        event: &impl Set<N>,
    ) -> Result<(Integral, Integral), Error> {
        // A run that is cut short may know less than those before it, so all that is known is kept.
        let mut known = [Interval::from(0.0..); 2];
        let mut both = |share: f64, adjust: &dyn Fn(Settings<N>) -> Settings<N>, easier: Option<bool>| {
            let part = |settings: Settings<N>, is_event: bool| match is_event {
                true => self.integrate_with(&adjust(settings), density, event),
                false => self.integrate_with(&adjust(settings), density, &Not(event)),
            };
            let is_event_first = easier.unwrap_or(true);
            let first = series.run(share / 2.0, |settings| part(settings, is_event_first))?;
            // A smooth density has its whole mass found at high order, which no edge of a set allows.
            let whole = easier.filter(|_| N > 1 && cfg!(feature = "std")).map(|_| {
                series.run(0.1, |settings| {
                    let Settings { tolerance, max_boxes, .. } = adjust(settings.clone());
                    let (tolerance, max_boxes) =
                        (tolerance.map(|width| width / 256.0), Some(max_boxes.unwrap_or(u64::MAX).min(20_000)));
                    self.integrate_with(&Settings { tolerance, max_boxes, ..settings }, density, &Everywhere)
                })
            });
            let second = match whole.transpose()?.filter(|whole| whole.stop == Stop::Tolerance) {
                Some(whole) => Summary { volume: whole.volume - first.volume, ..whole },
                None => series.run(share / (2.0 - share), |settings| part(settings, !is_event_first))?,
            };
            let (inside, outside) = if is_event_first { (first, second) } else { (second, first) };
            known = [known[0].intersection(inside.volume), known[1].intersection(outside.volume)];
            if known.iter().any(|mass| mass.is_empty()) {
                return Err(Error::other(ErrorKind::InvalidDensity, "`density` must not be negative"));
            } else if known.iter().all(|mass| mass.hi() == 0.0) {
                return Err(Error::other(
                    ErrorKind::InvalidDensity,
                    "`density` has no mass in the search box: it is zero, or a side is flat",
                ));
            }
            let integral = |value, summary| Integral { value, ..Integral::of(summary) };
            Ok((integral(known[0], inside), integral(known[1], outside)))
        };
        let (mut tolerance, mut is_event_easier) = (self.settings.tolerance, true);
        if let Some(tolerance) = &mut tolerance {
            // a / (a + b) moves by at most the greater of the two widths over the least a + b. A coarse
            // run finds that mass; until it does, any tolerance is too loose to stop the next.
            let mut mass = Interval::ENTIRE;
            for boxes in [2_000, 50_000, 1_000_000] {
                let max_boxes = Some(self.settings.max_boxes.map_or(boxes, |most| most.min(boxes)));
                let coarse = |settings| Settings { tolerance: None, resolution: None, max_boxes, ..settings };
                let (inside, outside) = both(0.2, &coarse, None)?;
                (mass, is_event_easier) = (inside.value + outside.value, inside.value.width() < outside.value.width());
                let interrupted = matches!(inside.stop.worse(outside.stop), Stop::TimeLimit | Stop::Cancelled);
                if mass.lo() > 0.8 * mass.hi() || interrupted {
                    break;
                }
            }
            let wanted = tolerance.min(1.0);
            *tolerance = (0.99 * wanted / (1.0 + wanted) * mass.lo()).max(f64::MIN_POSITIVE);
        }
        both(1.0, &|settings| Settings { tolerance, ..settings }, tolerance.map(|_| is_event_easier))
    }

    fn integrate_with<G: Function<N, 1>>(
        &self,
        settings: &Settings<N>,
        function: &G,
        set: &impl Set<N>,
    ) -> Result<Summary, Error> {
        let survey = self.survey(set)?;
        check(function)?;
        let first_test = |batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| Verdict {
            inside: 0,
            ..set.judge::<F::First>(batch, query, detail)
        };
        let second_test = |batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| {
            let verdict = set.judge::<F::Second>(batch, &Query { leaves: query.live, ..*query }, detail);
            query.instructions.run(IntegrandMean { function, batch, query, detail, verdict })
        };
        let bisect = |settings: &Settings<N>| {
            let search = settings.search.map(|(lo, hi)| Interval::trusted(lo, hi));
            let problem = Problem {
                search,
                split_rule: SplitRule::new(&search, settings.resolution.unwrap_or([0.0; N]), settings.split, u64::MAX),
                retest_all: true,
                scores: settings.split == Split::Adaptive,
                natural_undecided: false,
                // Cutting every box alike would spend the budget where the integrand is negligible.
                tolerance: settings.tolerance.or(settings.resolution.is_none().then_some(0.0)),
                // `Thorough` would not help an integral.
                blows_up: false,
                arguments: G::ARGUMENTS,
                ..settings.problem::<F>(&survey, &first_test, Some(&second_test))
            };
            settings.run(&problem, Keep::Nothing)
        };
        #[cfg(feature = "std")]
        if const { matches!(F::Second::KIND, Kind::Gradients) }
            && settings.resolution.is_none()
            && settings.search.iter().all(|(lo, hi)| lo < hi)
        {
            let task = Task {
                settings,
                instructions: survey.instructions,
                record: &|| record_function(function, &survey.search),
                test: &|batch, query, detail| set.judge::<F::Second>(batch, query, detail),
                records_bodies: survey.body_blows_up,
                bisect: &bisect,
            };
            return Ok(task.run());
        }
        Ok(bisect(settings))
    }
}
