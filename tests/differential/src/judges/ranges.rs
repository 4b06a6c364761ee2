//! `range` holds every value, and attains what it says it attains.

use crate::case::{Case, EFFORT, holds};
use crate::family::{CASES, Compiled};
use crate::fuel;
use crate::random::Random;
use crate::real::{Reading, Verdict};
use crate::tally::Tally;
use psi_core::{Interval, Range};

/// A search that needs more evaluations for each output is abandoned. Its own budget would take many seconds.
const FUEL: usize = 160 * EFFORT;

/// Of many points of the box, with values for `t`, those where a native output is least or greatest.
fn native_extremes<const N: usize, const P: usize>(
    case: &Case<N, P>,
    sides: [Interval; N],
    random: &mut Random,
) -> Vec<([f64; N], f64)>
where
    Case<N, P>: Compiled<N, P>,
{
    let mut often_an_end = |side: Interval| match random.below(4) {
        0 => side.lo(),
        1 => side.hi(),
        _ => random.inside(side),
    };
    let mut best = [[(f64::NEG_INFINITY, None); 2]; P];
    for _ in 0..128 * EFFORT {
        let (point, t) = (sides.map(&mut often_an_end), often_an_end(case.t));
        for (ends, y) in best.iter_mut().zip(case.native(point, t)) {
            for (end, height) in ends.iter_mut().zip([-y, y]) {
                if height.is_finite() && height > end.0 {
                    *end = (height, Some((point, t)));
                }
            }
        }
    }
    best.iter().flatten().filter_map(|end| end.1).collect()
}

/// Checks the claims about `argmin` and `argmax`, which hold for every value of the parameter.
fn check_attained<const N: usize, const P: usize>(
    case: &Case<N, P>,
    (sides, tolerance): ([Interval; N], f64),
    (j, range): (usize, Range<N>),
    tally: &mut Tally,
) where
    Case<N, P>: Compiled<N, P>,
{
    let (inner, outer) = (range.inner(), range.outer());
    for (point, is_least) in [(range.argmin(), true), (range.argmax(), false)] {
        let context = || format!("output {j} on {sides:?} to {tolerance} has {range:?}: {case}");
        if point.iter().any(|x| x.is_nan()) {
            let claims_a_value = !inner.is_empty() || range.converged() && !outer.is_empty();
            assert!(!claims_a_value, "contradiction: no point is given, but {}", context());
            continue;
        }
        assert!(holds(&sides, &point) && !outer.is_empty(), "contradiction: a stray point, as {}", context());
        for (t, reading) in [(case.t.lo(), Reading::Floats), (case.t.hi(), Reading::Decimals)] {
            let value = match case.reference(point, t, reading).verdict {
                Verdict::Values(values) => values[j],
                Verdict::Undefined => panic!("contradiction: undefined at {point:?} and t = {t}, but {}", context()),
                Verdict::Unsure => continue,
            };
            let (reaches_inner, gap) = match is_least {
                true => (value.hi() <= inner.lo(), value.lo() - outer.lo()),
                false => (value.lo() >= inner.hi(), outer.hi() - value.hi()),
            };
            assert!(
                (reaches_inner || inner.is_empty())
                    && (gap <= tolerance || !range.converged())
                    && !value.is_outside(outer),
                "contradiction: it is {value:?} at {point:?} and t = {t}, but {}",
                context()
            );
            tally.count("attained values");
        }
    }
}

fn judge_ranges<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let mut random = case.random("ranges");
    let centre = case.values().next().map_or(case.samples[0].point, |(sample, _)| sample.point);
    for (sides, share) in [(case.search(), 0.1), (random.around(centre, 0.5), 0.02)] {
        let widest = case.enclose(sides).iter().map(|values| values.width()).fold(0.0, f64::max);
        let tolerance = share * widest.clamp(1e-3, 100.0);
        let Some(ranges) = fuel::within(FUEL * P, || case.range(sides, tolerance)) else { continue };
        tally.count("ranges");
        tally.count_if("ranges that took cuts", ranges.iter().any(|range| range.boxes() > 8));

        let sampled = case.samples.iter().filter(|sample| holds(&sides, &sample.point));
        let extremes = native_extremes(case, sides, &mut random).into_iter();
        let verdicts = (sampled.map(|sample| (sample.point, sample.outcome.verdict)))
            .chain(extremes.map(|(point, t)| (point, case.reference(point, t, Reading::Floats).verdict)));
        for (point, verdict) in verdicts {
            let Verdict::Values(values) = verdict else { continue };
            let misses = (0..P).any(|j| values[j].is_outside(ranges[j].outer()));
            assert!(!misses, "contradiction: it is {values:?} at {point:?}, but on {sides:?} has {ranges:?}: {case}");
        }
        for output in ranges.into_iter().enumerate() {
            check_attained(case, (sides, tolerance), output, tally);
        }
    }
}

#[test]
fn ranges_hold_every_value_and_attain_their_inner_ends() {
    let tally = judge_all!(judge_ranges);
    tally.require("ranges", CASES);
    tally.require("ranges that took cuts", CASES / 4);
    tally.require("attained values", 2 * CASES);
}
