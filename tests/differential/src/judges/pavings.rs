//! No inner or outer box, of any form on any instruction set, holds a sample that says otherwise.

use crate::case::{Case, EFFORT, SAMPLES, holds};
use crate::family::{CASES, Compiled};
use crate::real::Verdict;
use crate::tally::Tally;
use psi_core::prelude::*;

const INNER: &str = "samples in inner boxes";
const OUTER: &str = "samples in outer boxes";

/// Checks each leaf against the samples in it.
fn pave<const N: usize, const P: usize>(case: &Case<N, P>, psi: Psi<N>, target: [Interval; P], tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let set = case.within(target);
    let known: Vec<_> =
        case.samples.iter().filter_map(|sample| Some((sample, sample.outcome.verdict.is_within(target)?))).collect();
    for (level, simd) in Simd::available().enumerate() {
        let mut check = |form: &str, leaf: Leaf<N>| {
            let (sides, location) = (leaf.bounds(), leaf.location());
            if location == Location::Boundary {
                return;
            }
            for &(sample, is_within) in known.iter().filter(|(sample, _)| holds(&sides, &sample.point)) {
                assert!(
                    is_within == (location == Location::Inside),
                    "contradiction: {form} on {simd} calls {sides:?} {location:?} for {target:?}, against \
                     {sample:?}: {case}"
                );
                tally.count(if is_within { INNER } else { OUTER });
            }
        };
        let psi = psi.clone().simd(simd).threads(1);
        psi.clone().form(form::A4).visit(&set, |leaf| check("A4", leaf)).unwrap();
        psi.clone().form(form::Natural).visit(&set, |leaf| check("Natural", leaf)).unwrap();
        // This form is costly, so outside a sweep each function has it on one level only.
        if EFFORT > 1 || level == case.k % Simd::available().count() {
            psi.clone().form(form::Thorough).visit(&set, |leaf| check("Thorough", leaf)).unwrap();
        }
        psi.form(form::Auto).visit(&set, |leaf| check("Auto", leaf)).unwrap();
    }
}

fn judge_pavings<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let (psi, target) = (Psi::over(case.search()), case.middling_target());
    if N <= 2 {
        return pave(case, psi.resolution(0.3), target, tally);
    }
    // So few boxes leave most of a large search box undecided, so the surroundings of some samples are paved too.
    pave(case, psi.max_boxes(64 * EFFORT as u64), target, tally);
    let mut random = case.random("pavings");
    for sample in &case.samples[..SAMPLES / 8] {
        pave(case, Psi::over(random.around(sample.point, 0.4)).max_boxes(16), target, tally);
    }
}

#[test]
fn pavings_agree_with_the_samples() {
    let tally = judge_all!(judge_pavings);
    tally.require(INNER, CASES * SAMPLES / 2);
    tally.require(OUTER, CASES * SAMPLES / 2);
}

/// The enclosures in SIMD lanes show only through the bisector, so it is asked about single points.
fn judge_near_misses<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    for (i, (sample, values)) in case.values().take(2 * EFFORT).enumerate() {
        let j = (case.k + i) % P;
        for side in [Interval::from(..=values[j].hi().next_down()), Interval::from(values[j].lo().next_up()..)] {
            let mut target = [Interval::ENTIRE; P];
            target[j] = side;
            pave(case, Psi::over(sample.point), target, tally);
        }
    }
    let undefined = case.samples.iter().filter(|sample| matches!(sample.outcome.verdict, Verdict::Undefined));
    for sample in undefined.take(2 * EFFORT) {
        pave(case, Psi::over(sample.point), [Interval::ENTIRE; P], tally);
    }
}

#[test]
fn no_point_is_inner_for_a_target_that_it_just_misses() {
    judge_all!(judge_near_misses).require(OUTER, CASES);
}

/// Asks about the points where the ordinary function returns a number, first those where it drops a NaN on the way.
fn judge_domain<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let mut defined: Vec<_> = case.values().map(|(sample, _)| sample).collect();
    defined.retain(|sample| case.native(sample.point, sample.t).iter().all(|y| y.is_finite()));
    defined.sort_by_key(|sample| (!sample.outcome.left_a_domain, !sample.outcome.met_nan));
    for sample in defined.iter().take(2 * EFFORT) {
        pave(case, Psi::over(sample.point), [Interval::ENTIRE; P], tally);
    }
}

#[test]
fn no_point_where_the_function_returns_a_number_is_certified_undefined() {
    judge_all!(judge_domain).require(INNER, CASES);
}
