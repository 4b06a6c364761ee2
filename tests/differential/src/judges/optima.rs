//! No point of a set beats an optimum or lies outside a hull, and the point of an optimum is as good as it claims.

use super::roots::planting::{Planted, Plot};
use super::roots::problem::{Logic, Problem};
use super::roots::{may_hold, points, verify};
use crate::case::{Case, EFFORT, SAMPLES};
use crate::family::{CASES, Compiled};
use crate::random::Random;
use crate::real::{Value, Verdict};
use crate::tally::Tally;
use psi_core::prelude::*;

const RIVALS: &str = "points that do not beat an optimum";
const CLOSE_RIVALS: &str = "points within a millionth of an optimum's bound";
const WITNESSES: &str = "points of optima that are in the set and as good as claimed";
const ON_EQUATIONS: &str = "points of optima that hold a root";
const IN_HULL: &str = "points in a hull";
const INNER_ENDS: &str = "ends of inner hulls";

/// One output of a function. The reference takes `t` as the value of its parameter.
struct Objective<'a, const N: usize, const P: usize> {
    case: &'a Case<N, P>,
    j: usize,
    t: f64,
    is_maximum: bool,
}

/// The `points` that the ordinary functions put in the set.
fn seeming_members<const N: usize, const P: usize>(
    problem: &Problem<N, P>,
    points: impl Iterator<Item = [f64; N]>,
) -> Vec<[f64; N]>
where
    Case<N, P>: Compiled<N, P>,
{
    let guesses = |x| problem.members.iter().map(|member| member.case.guess(x, member.t)).collect::<Vec<_>>();
    points.filter(|&x| problem.holds(&guesses(x), &[]) == Some(true)).collect()
}

/// Checks an optimum against the `rivals`, which are in the set, and against the best of the `probes`, which may be.
fn check_optimum<const N: usize, const P: usize>(
    problem: &Problem<N, P>,
    psi: &Psi<N>,
    Objective { case, j, t, is_maximum }: Objective<N, P>,
    (rivals, probes): (&[[f64; N]], &[[f64; N]]),
    tally: &mut Tally,
) where
    Case<N, P>: Compiled<N, P>,
{
    let best = problem.optimise(psi, &case.output(j), is_maximum);
    let run = || format!("{best:?} for output {j} at t = {t} of {case}, by {psi:?}: {problem}");
    let (value, reference) = (best.value(), |x| case.reference(x, t, problem.reading).verdict);
    let [not_better, not_worse] = match (value.is_empty(), is_maximum) {
        (true, _) => [Interval::EMPTY; 2],
        (_, false) => [Interval::from(value.lo()..), Interval::from(..=value.hi())],
        (_, true) => [Interval::from(..=value.hi()), Interval::from(value.lo()..)],
    };

    let guess = |&x: &[f64; N]| (case.native(x, t)[j] * if is_maximum { -1.0 } else { 1.0 }, x);
    let probe = probes.iter().map(guess).filter(|guess| guess.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0));
    let probe = probe.map(|probe| probe.1).filter(|&x| problem.holds(&problem.verdicts(x), &[]) == Some(true));
    for x in rivals.iter().copied().chain(probe) {
        let Verdict::Values(values) = reference(x) else { continue };
        let is_beaten = value.is_empty() || values[j].is_outside(not_better);
        assert!(!is_beaten, "contradiction: {:?} at {x:?} beats {}", values[j], run());
        tally.count(RIVALS);
        tally.count_if(CLOSE_RIVALS, (values[j].lo() - if is_maximum { value.hi() } else { value.lo() }).abs() < 1e-6);
    }

    let Some(sides) = best.point() else { return };
    // A proof moves only some of the unknowns, and the others are as good as flat.
    let is_flat = |k: usize| sides[k].width() == 0.0 && problem.search[k].contains(sides[k].lo());
    let search = std::array::from_fn(|k| if is_flat(k) { sides[k] } else { problem.search[k] });
    let is_in_set = verify(&Problem { search, ..problem.clone() }, sides, false).is_some();
    match reference(sides.map(|side| side.lo())) {
        Verdict::Undefined => panic!("contradiction: the objective is undefined at the point of {}", run()),
        Verdict::Unsure => {}
        Verdict::Values(values) => {
            assert!(!values[j].is_outside(not_worse), "contradiction: {:?} is the value at {}", values[j], run());
            tally.count_if(WITNESSES, is_in_set);
            tally.count_if(ON_EQUATIONS, is_in_set && !(0..N).all(is_flat));
        }
    }
}

/// Checks that the outer hull holds the `solutions`, and that `solve` finds no gap beyond an end of the inner one.
fn check_hull<const N: usize, const P: usize>(
    (problem, solutions): &Planted<N, P>,
    psi: &Psi<N>,
    random: &mut Random,
    tally: &mut Tally,
) where
    Case<N, P>: Compiled<N, P>,
{
    let (hull, k, is_upper) = (problem.hull(psi), random.below(N), random.below(2) == 0);
    for point in solutions {
        let is_held = !hull.outer()[0].is_empty() && may_hold(&hull.outer(), point);
        assert!(is_held, "contradiction: {:?} is outside {hull:?}, by {psi:?}: {problem}", point.map(Value::around));
        tally.count(IN_HULL);
    }
    let (inner, mut beyond) = (hull.inner()[k], problem.search);
    if !inner.is_empty() {
        beyond[k] =
            beyond[k].intersection(if is_upper { Interval::from(inner.hi()..) } else { (..=inner.lo()).into() });
        let roots = problem.solve(&Psi::over(beyond).threads(1).max_boxes(1));
        let is_empty = roots.proved().is_empty() && roots.undecided().is_empty();
        assert!(!is_empty, "contradiction: the set misses {beyond:?}, against {hull:?}, by {psi:?}: {problem}");
        tally.count(INNER_ENDS);
    }
}

/// Judges one optimum of a function of the same family, and the hull.
fn check<const N: usize, const P: usize>(
    mut planted: Planted<N, P>,
    near: [f64; N],
    random: &mut Random,
    tally: &mut Tally,
) where
    Case<N, P>: Compiled<N, P>,
{
    let (search, first) = (planted.0.search, planted.0.members[0].case);
    planted.1.retain(|point| (0..N).all(|k| point[k].is_inside(search[k])));
    let is_float = |point: &&[Value; N]| point.iter().all(|x| x.around().width() == 0.0);
    let rivals: Vec<_> = planted.1.iter().filter(is_float).take(2).map(|point| point.map(Value::lo)).collect();
    let probes = (0..32 * EFFORT).map(|_| std::array::from_fn(|k| random.probe(search[k], near[k])));
    let probes = seeming_members(&planted.0, probes);

    let (all, psi) = (Case::<N, P>::all(), Psi::over(search).simd(first.simd(random.below(12))).threads(1));
    let other = &all[random.below(all.len())];
    let case = random.pick(&[first, other]);
    let (j, t, is_maximum) = (random.below(P), random.pick(&[case.t.lo(), case.t.hi()]), random.below(2) == 0);
    let boxes = random.pick(&[1, 12, 60, 60]) * EFFORT as u64;
    let objective = Objective { case, j, t, is_maximum };
    check_optimum(&planted.0, &psi.clone().max_boxes(boxes), objective, (&rivals, &probes), tally);
    if random.below(2) < EFFORT {
        check_hull(&planted, &psi.max_boxes(4 * (N * EFFORT) as u64), random, tally);
    }
}

fn judge_optima<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let random = &mut case.random("optima");
    let logics = [Logic::Alone, Logic::Alone, Logic::And, Logic::Or, Logic::AndNot, Logic::NotBoth];
    for (i, point) in points(case, random, 3 * EFFORT).into_iter().enumerate() {
        let plot = Plot::new(case, random.pick(&logics), point, random);
        let planted = match (case.k + 2 * i + i / 3) % 6 {
            0 | 1 => plot.on_the_edge(random),
            2 | 3 => plot.square(random).map(|(mut problem, solutions)| {
                // One more free side turns the root into a curve, along which there is something to optimise.
                let k = random.below(N);
                problem.search[k] = problem.search[k].hull(random.around(point, 0.3)[k]);
                (problem, solutions)
            }),
            4 => Some(plot.broad(case.samples[..SAMPLES / 8].iter().map(|sample| sample.point))),
            // Most of a small box lies in this set, so monotonicity moves the search to the corners that are probed.
            _ => {
                let (mut problem, _) = Plot::new(case, Logic::Alone, point, random).broad([].into_iter());
                (problem.search, problem.members[0].target) = (random.around(point, 0.3), [Interval::ENTIRE; P]);
                Some((problem, Vec::new()))
            }
        };
        planted.into_iter().for_each(|planted| check(planted, point, random, tally));
    }
}

#[test]
fn no_point_of_a_set_beats_an_optimum_or_leaves_a_hull() {
    let tally = judge_all!(judge_optima);
    tally.require(RIVALS, 2 * CASES * EFFORT);
    tally.require(CLOSE_RIVALS, CASES * EFFORT / 2);
    tally.require(WITNESSES, CASES * EFFORT);
    tally.require(IN_HULL, CASES * EFFORT / 2);
    tally.require(INNER_ENDS, CASES * EFFORT / 3);
    assert!(tally.total(ON_EQUATIONS) > CASES * EFFORT / 10);
}
