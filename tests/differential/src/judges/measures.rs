//! All bounds on one volume, or on one integral, have a point in common.
//!
//! Coarse and fine runs of `Auto` check each other's error terms, and the other forms check both. Two more
//! bounds share none of the bisector's sums or formulas: one adds up a subdivision, and one samples.

use crate::case::{Case, EFFORT};
use crate::family::{CASES, Compiled};
use crate::random::Random;
use crate::real::{Reading, Verdict};
use crate::tally::Tally;
use psi_core::prelude::*;

const POINTS: usize = 1024 * EFFORT;

/// A set, and the output that is integrated over it.
#[derive(Clone, Copy, Debug)]
struct Problem<const N: usize, const P: usize> {
    sides: [Interval; N],
    target: [Interval; P],
    j: usize,
}

/// Bounds on the volume and on the integral.
type Measures = [Interval; 2];

fn volume_of(sides: &[Interval]) -> Interval {
    sides.iter().fold(Interval::from(1.0), |volume, side| volume * (Interval::from(side.hi()) - side.lo()))
}

fn by_psi<const N: usize, const P: usize>(
    case: &Case<N, P>,
    problem: Problem<N, P>,
    psi: Psi<N, impl form::Form>,
) -> Measures
where
    Case<N, P>: Compiled<N, P>,
{
    let set = case.within(problem.target);
    [psi.measure(&set).unwrap().volume(), psi.integrate(&case.output(problem.j), &set).unwrap().value()]
}

/// Adds up the leaves of a paving, each with the natural enclosure of the integrand.
fn by_subdivision<const N: usize, const P: usize>(case: &Case<N, P>, problem: Problem<N, P>) -> Measures
where
    Case<N, P>: Compiled<N, P>,
{
    let mut sums = [Interval::from(0.0); 2];
    let add = |leaf: Leaf<N>| {
        let weight = match leaf.location() {
            Location::Inside => volume_of(&leaf.bounds()),
            Location::Boundary => volume_of(&leaf.bounds()).hull(0.0),
            Location::Outside => return,
        };
        let values = case.eval(leaf.bounds())[problem.j];
        sums[0] += weight;
        sums[1] += weight * if values.is_empty() { Interval::from(0.0) } else { values };
    };
    let psi = Psi::over(problem.sides).form(form::Natural).threads(1).max_boxes(64 * EFFORT as u64);
    psi.visit(&case.within(problem.target), add).unwrap();
    sums
}

/// Averages what `at` says random points add to each measure, or `None` for a point that it cannot judge.
/// By Hoeffding's inequality, fewer than one seed in 10⁹ would give bounds that are wrong.
fn by_sampling<const N: usize>(
    sides: [Interval; N],
    integrand: Interval,
    mut random: Random,
    at: impl Fn([f64; N]) -> Option<[f64; 2]>,
) -> Measures {
    let (mut sums, mut unjudged) = ([0.0; 2], 0.0);
    for _ in 0..POINTS {
        match at(sides.map(|side| random.inside(side))) {
            Some([volume, integral]) => sums = [sums[0] + volume, sums[1] + integral],
            None => unjudged += 1.0,
        }
    }
    let (spans, count) = ([Interval::new(0.0, 1.0), integrand.hull(0.0)], POINTS as f64);
    let deviation = (2e9_f64.ln() / (2.0 * count)).sqrt();
    [0, 1].map(|i| match deviation * spans[i].width() {
        error if (error + sums[i]).is_finite() => {
            ((spans[i] * unjudged + sums[i]) / count + Interval::new(-error, error)) * volume_of(&sides)
        }
        _ => Interval::ENTIRE,
    })
}

/// Samples the native function. That may round, or drop a step that left its domain, so if it disagrees with
/// `others`, the reference is asked about the same points.
fn by_points<const N: usize, const P: usize>(case: &Case<N, P>, problem: Problem<N, P>, others: Measures) -> Measures
where
    Case<N, P>: Compiled<N, P>,
{
    let (Problem { sides, target, j }, t) = (problem, case.t.lo());
    let integrand = case.eval(sides)[j];
    let native = by_sampling(sides, integrand, case.random("points"), |point| {
        let outputs = case.native(point, t);
        let is_within = (0..P).all(|j| outputs[j].is_finite() && target[j].contains(outputs[j]));
        Some(if is_within { [1.0, outputs[j]] } else { [0.0; 2] })
    });
    if !common([native, others]).iter().any(|bounds| bounds.is_empty()) {
        return native;
    }
    by_sampling(sides, integrand, case.random("points"), |point| {
        let verdict = case.reference(point, t, Reading::Floats).verdict;
        Some(match (verdict.is_within(target)?, verdict) {
            (true, Verdict::Values(values)) => [1.0, values[j].lo()],
            _ => [0.0; 2],
        })
    })
}

fn common(all: impl IntoIterator<Item = Measures>) -> Measures {
    all.into_iter().fold([Interval::ENTIRE; 2], |a, b| [a[0].intersection(b[0]), a[1].intersection(b[1])])
}

fn compare<const N: usize, const P: usize>(case: &Case<N, P>, problem: Problem<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    // Bounds for an interval parameter hold for each value of it, so they are compared with those for one.
    let pinned = &Case { t: case.t.lo().into(), ..case.clone() };
    let psi = |boxes| Psi::over(problem.sides).threads(1).max_boxes(boxes);
    let (whole, fine) = (volume_of(&problem.sides), 32 * EFFORT as u64);
    let thorough = psi(fine / 2).form(form::Thorough).measure(&case.within(problem.target)).unwrap().volume();
    let mut bounds = vec![
        ("A4", by_psi(case, problem, psi(8).form(form::A4))),
        ("Natural", by_psi(case, problem, psi(8).form(form::Natural))),
        ("Auto, fine", by_psi(pinned, problem, psi(fine))),
        ("Auto, to a tolerance", by_psi(case, problem, psi(fine).tolerance(whole.hi() / 50.0).split(Split::Widest))),
        ("Thorough", [thorough, Interval::ENTIRE]),
        ("the complement", [whole - psi(8).measure(&!case.within(problem.target)).unwrap().volume(), Interval::ENTIRE]),
        ("subdivision", by_subdivision(pinned, problem)),
    ];
    bounds.extend(Simd::available().map(|simd| ("Auto, one box", by_psi(case, problem, psi(1).simd(simd)))));
    let [volume, integral] = common(bounds.iter().map(|named| named.1));
    if !volume.is_empty() && !integral.is_empty() {
        bounds.push(("sampling", by_points(pinned, problem, [volume, integral])));
    }
    let shared = common(bounds.iter().map(|named| named.1));
    assert!(
        !shared[0].is_empty() && !shared[1].is_empty(),
        "contradiction: the bounds on [volume, integral] for {problem:?} have no common point, in {bounds:?}: {case}"
    );
    let is_cut = 0.0 < volume.lo() && volume.hi() < whole.lo();
    tally.count_if("volumes of a part of the box, to 1% of it", is_cut && volume.width() < 0.01 * whole.lo());
    tally.count_if("integrals to 5%", integral.width() < 0.05 * integral.lo().abs());
}

fn judge_measures<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let mut random = case.random("measures");
    let j = random.below(P);
    compare(case, Problem { sides: case.search(), target: case.middling_target(), j }, tally);
    // The bounds are tight on a small box. The edges of the target pass near a point of it.
    for (sample, values) in case.values().take(EFFORT) {
        let target = values.map(|value| match random.below(P + 1) {
            0 => Interval::from(..=value.hi() + 1e-4),
            1 => Interval::from(value.lo() - 1e-4..),
            _ => Interval::ENTIRE,
        });
        let reach = random.pick(&[0.01, 0.1]);
        compare(case, Problem { sides: random.around(sample.point, reach), target, j }, tally);
    }
}

#[test]
fn volumes_and_integrals_agree_with_each_other_and_with_independent_bounds() {
    let tally = judge_all!(judge_measures);
    tally.require("volumes of a part of the box, to 1% of it", CASES / 4);
    tally.require("integrals to 5%", CASES / 2);
}

/// Quadrature on one cell leans on its remainder, which on many cells is negligible. The natural form uses neither.
fn judge_quadrature<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let (mut random, pinned) = (case.random("quadrature"), Case { t: case.t.lo().into(), ..case.clone() });
    for ((sample, _), reach) in case.values().zip([1.5, 0.5]).filter(|_| N <= 2) {
        let (sides, integrand) = (random.around(sample.point, reach), pinned.output(0));
        let psi = |boxes| Psi::over(sides).threads(1).max_boxes(boxes);
        let [coarse, fine] = [1, 12].map(|boxes| psi(boxes).integrate(&integrand, &Everywhere).unwrap().value());
        let natural = psi(32).form(form::Natural).integrate(&integrand, &Everywhere).unwrap().value();
        let shared = coarse.intersection(fine).intersection(natural);
        assert!(!shared.is_empty(), "contradiction: {coarse:?}, {fine:?} and {natural:?} on {sides:?}: {pinned}");
        tally.count_if("integrals to eight digits", fine.width() < 1e-8 * fine.lo().abs());
    }
}

#[test]
fn quadrature_on_one_cell_agrees_with_that_on_several() {
    let sharp = judge_all!(judge_quadrature).total("integrals to eight digits");
    assert!(sharp >= CASES / 4, "only {sharp} integrals have eight digits");
}
