//! `solve` loses no solution, and each box that it proves holds exactly one.

pub mod planting;
pub mod problem;

use crate::case::{Case, EFFORT, SAMPLES};
use crate::family::{CASES, Compiled};
use crate::random::Random;
use crate::real::{Failure, Value, Verdict};
use crate::tally::Tally;
use planting::{Planted, Plot};
use problem::{Logic, Problem};
use psi_core::prelude::*;

const PLANTED: &str = "planted solutions";
const PLANTED_AND_PROVED: &str = "planted solutions that were proved";
const VERIFIED: &str = "proved boxes with one root";
const IN_SEVERAL: &str = "proved boxes with one root in several unknowns";
const UNVERIFIED: &str = "proved boxes without a verdict";
const CUT_SHORT: &str = "runs that a limit cut short";

pub fn may_hold<const N: usize>(sides: &[Interval; N], point: &[Value; N]) -> bool {
    (0..N).all(|k| !point[k].is_outside(sides[k]))
}

/// Checks that a proved box holds a solution, and no other if it `is_unique`. Gives it unless the reference cannot tell.
///
/// Newton's method must reach a root from two opposite corners, without leaving the box. It fails where the
/// Jacobian is singular, so a stretch of roots does not pass for one.
pub fn verify<const N: usize, const P: usize>(
    problem: &Problem<N, P>,
    sides: [Interval; N],
    is_unique: bool,
) -> Option<[Value; N]>
where
    Case<N, P>: Compiled<N, P>,
{
    let corners = [sides.map(|side| side.lo()), sides.map(|side| side.hi())];
    let is_within = (0..N).all(|k| corners.iter().all(|x| x[k].is_finite() && problem.search[k].contains(x[k])));
    assert!(is_within, "contradiction: the proved box {sides:?} leaves the search box: {problem}");
    if corners[0] == corners[1] {
        let verdicts = problem.verdicts(corners[0]);
        let holds = problem.holds(&verdicts, &[]);
        assert!(holds != Some(false), "contradiction: {sides:?} is proved, but gives {verdicts:?}: {problem}");
        // A value such as exp(0) is not known to be exact, and it is enough that it meets its target to 2⁻⁹⁰.
        let is_judged = holds.is_some() || !verdicts.iter().any(|verdict| matches!(verdict, Verdict::Unsure));
        return is_judged.then(|| corners[0].map(Value::from));
    }

    let (mut roots, mut is_unsure) = (Vec::new(), false);
    for equations in problem.square_systems() {
        // The reference has no verdict on a huge value, which must not let a pole pass for a root.
        let is_huge = |&(m, j): &(usize, usize)| {
            let member = problem.members[m];
            corners.iter().all(|&x| (member.case.native(x, member.t)[j] - member.target[j].lo()).abs() > 1e9)
        };
        let found = corners.map(|corner| problem.root_in(&equations, sides, corner));
        if found.iter().any(|found| matches!(found, Err(Failure::NoRoot) | Ok((_, Some(false))))) {
            continue;
        }
        for found in found {
            match found {
                Ok((root, Some(true))) => roots.push(root),
                _ => is_unsure |= !equations.iter().any(is_huge),
            }
        }
    }
    assert!(is_unsure || !roots.is_empty(), "contradiction: the proved box {sides:?} holds no root: {problem}");
    let holds_two = is_unique && roots.iter().any(|root| root.is_apart_from(&roots[0]));
    assert!(!holds_two, "contradiction: the proved box {sides:?} holds two roots: {problem}");
    roots.first().map(|root| root.coordinates())
}

/// Solves a problem on each instruction set, with one of the `limits` on its boxes. A root that one run proves is a
/// solution that the others must not lose.
fn check<const N: usize, const P: usize>(
    (problem, mut solutions): Planted<N, P>,
    limits: &[u64],
    random: &mut Random,
    tally: &mut Tally,
) where
    Case<N, P>: Compiled<N, P>,
{
    let is_searched = |point: &[Value; N]| (0..N).all(|k| point[k].is_inside(problem.search[k]));
    solutions.retain(is_searched);
    let (planted, mut runs, mut seen) = (solutions.len(), Vec::new(), Vec::new());
    // The choices are made first, so that they do not depend on how many instruction sets the machine has.
    let choices = [(); 4].map(|()| (random.pick(limits), random.below(6) == 0));
    for (simd, (boxes, is_coarse)) in Simd::available().zip(choices.into_iter().cycle()) {
        let psi = Psi::over(problem.search).simd(simd).threads(1).max_boxes(boxes);
        let roots = problem.solve(&if is_coarse { psi.resolution(0.1) } else { psi });
        let run = format!("the run on {simd} of at most {boxes} boxes{}", if is_coarse { ", to 0.1," } else { "" });
        for (i, &sides) in roots.proved().iter().enumerate() {
            let meets = |other: &[Interval; N]| (0..N).all(|k| !sides[k].intersection(other[k]).is_empty());
            assert!(!roots.proved()[..i].iter().any(meets), "contradiction: {run} proves {sides:?} twice: {problem}");
            assert!(!roots.is_cover(), "contradiction: {run} proves {sides:?} in a cover: {problem}");
            if !seen.contains(&sides) {
                seen.push(sides);
                let root = verify(&problem, sides, true);
                tally.count(if root.is_some() { VERIFIED } else { UNVERIFIED });
                let unknowns = problem.search.iter().filter(|side| side.width() > 0.0).count();
                tally.count_if(IN_SEVERAL, root.is_some() && unknowns > 1);
                solutions.extend(root.filter(is_searched));
            }
        }
        tally.count_if(CUT_SHORT, roots.undecided().iter().any(|cluster| cluster.is_unexplored()));
        runs.push((run, roots));
    }

    for (i, point) in solutions.iter().enumerate() {
        for (run, roots) in &runs {
            let clusters = roots.undecided().iter().filter(|cluster| may_hold(&cluster.hull(), point));
            let mut boxes = roots.proved().iter().chain(clusters.flat_map(|cluster| cluster.boxes()));
            assert!(
                boxes.any(|sides| may_hold(sides, point)),
                "contradiction: {run} loses the solution in {:?}, and proves {:?}: {problem}",
                point.map(Value::around),
                roots.proved()
            );
        }
        tally.count_if(PLANTED, i < planted);
        tally.count_if(PLANTED_AND_PROVED, i < planted && seen.iter().any(|sides| may_hold(sides, point)));
    }
}

/// The samples at which the function is defined. In every other one all coordinates are rounded to quarters, since
/// arithmetic on those is often exact, and leaves no slack that could hide a bound that is rounded inward.
pub fn points<const N: usize, const P: usize>(case: &Case<N, P>, random: &mut Random, count: usize) -> Vec<[f64; N]>
where
    Case<N, P>: Compiled<N, P>,
{
    let defined: Vec<_> = case.values().map(|(sample, _)| sample.point).collect();
    let point = |i: usize| random.pick(&defined).map(|x| if i % 2 == 1 { (4.0 * x).round() / 4.0 + 0.0 } else { x });
    (0..if defined.is_empty() { 0 } else { count * EFFORT }).map(point).collect()
}

fn judge_edges<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let (random, mut is_planted) = (&mut case.random("edges"), false);
    for point in points(case, random, 8) {
        let Some(planted) = Plot::new(case, Logic::Alone, point, random).on_the_edge(random) else { continue };
        check(planted, &[1, 1, 20, 60], random, tally);
        is_planted = true;
    }
    tally.count_if("functions with a planted solution", is_planted);
}

#[test]
fn solve_keeps_a_point_on_the_edge_of_a_set() {
    let tally = judge_all!(judge_edges);
    tally.require("functions with a planted solution", CASES * 9 / 10);
    tally.require(PLANTED, 6 * CASES * EFFORT);
    tally.require(CUT_SHORT, CASES * EFFORT);
    assert!(tally.total(UNVERIFIED) <= tally.total(VERIFIED) / 10);
}

fn judge_systems<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let random = &mut case.random("systems");
    let logics = [Logic::Alone, Logic::And, Logic::Or, Logic::And, Logic::AndNot];
    for (point, logic) in points(case, random, logics.len()).into_iter().zip(logics.into_iter().cycle()) {
        let Some(planted) = Plot::new(case, logic, point, random).square(random) else { continue };
        check(planted, &[20, 200, 200, 200], random, tally);
    }
}

#[test]
fn solve_keeps_the_root_of_a_square_system_and_proves_only_roots() {
    let tally = judge_all!(judge_systems);
    tally.require(PLANTED, 3 * CASES * EFFORT);
    tally.require(PLANTED_AND_PROVED, 2 * CASES * EFFORT);
    tally.require(VERIFIED, 2 * CASES * EFFORT);
    tally.require(CUT_SHORT, CASES / 4);
    assert!(tally.total(IN_SEVERAL) > CASES * EFFORT / 2);
    assert!(tally.total(UNVERIFIED) <= tally.total(VERIFIED) / 10);
}

fn judge_combinations<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let random = &mut case.random("combinations");
    let logics = [Logic::And, Logic::Or, Logic::AndNot, Logic::NotBoth];
    // A complement and a union also hold points at which a function is undefined, so any sample will do.
    for (i, sample) in case.samples[..SAMPLES / 8].iter().enumerate() {
        let plot = Plot::new(case, logics[i % logics.len()], sample.point, random);
        let Some(planted) = plot.on_the_edge(random) else { continue };
        check(planted, &[1, 1, 20, 60], random, tally);
    }
    let plot = Plot::new(case, logics[case.k % logics.len()], case.samples[0].point, random);
    check(plot.broad(case.samples[..SAMPLES / 4].iter().map(|sample| sample.point)), &[1, 60], random, tally);
}

#[test]
fn solve_covers_the_points_of_a_combined_set() {
    let tally = judge_all!(judge_combinations);
    tally.require(PLANTED, 4 * CASES * EFFORT);
    assert!(tally.total(UNVERIFIED) <= 1 + tally.total(VERIFIED) / 10);
}
