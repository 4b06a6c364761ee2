//! No value of the quantified unknowns contradicts a verdict of `for_some` or `for_all`.
//!
//! The first unknown is free. Two families are enough for one equation and for two, and each costs time to build.

use super::roots::points;
use crate::case::{Case, EFFORT};
use crate::family::{Compiled, judge_family};
use crate::random::Random;
use crate::real::{Reading, Verdict};
use crate::tally::Tally;
use psi_core::prelude::*;

const PROBED: &str = "boxes in which no value was found against the verdict";
const PLANTED: &str = "planted values whose box was not ruled out";
const CONFIRMED: &str = "boxes for which the deciding value was found";
const BY_NEWTON: &str = "inner boxes of equations";

/// The leaves of `for_all` if the flag is set, and else of `for_some`. All sides but the first are the domain.
type Pave<const N: usize, const P: usize> =
    fn(&Case<N, P>, &Psi<1>, [Interval; N], [Interval; P], bool) -> Vec<(Interval, Location)>;

macro_rules! paver {
    () => {
        |case, psi, [_, domain @ ..], target, is_for_all| {
            let (set, mut leaves) = (case.within(target), Vec::new());
            let keep = |leaf: Leaf<1>| leaves.push((leaf.bounds()[0], leaf.location()));
            if is_for_all { psi.visit(&set.for_all(domain), keep) } else { psi.visit(&set.for_some(domain), keep) }
                .unwrap();
            leaves
        }
    };
}

/// A quantified set, and a point of its body's box.
struct Question<'a, const N: usize, const P: usize> {
    case: &'a Case<N, P>,
    t: f64,
    sides: [Interval; N],
    target: [Interval; P],
    is_for_all: bool,
    point: [f64; N],
}

impl<const N: usize, const P: usize> Question<'_, N, P>
where
    Case<N, P>: Compiled<N, P>,
{
    /// Whether a point is a witness of `for_some`, or a counterexample to `for_all`.
    fn decides(&self, verdict: Verdict<P>) -> bool {
        verdict.is_within(self.target) == Some(!self.is_for_all)
    }

    fn truly_decides(&self, point: [f64; N]) -> bool {
        self.decides(self.case.reference(point, self.t, Reading::Floats).verdict)
    }

    /// Searches for a deciding point whose first coordinate is in `free`.
    fn search(&self, free: Interval, random: &mut Random) -> Option<[f64; N]> {
        let side = |k: usize| if k == 0 { free } else { self.sides[k] };
        let probes = (0..24 * EFFORT).map(|_| std::array::from_fn(|k| random.probe(side(k), self.point[k])));
        probes.filter(|&x| self.decides(self.case.guess(x, self.t))).take(2).find(|&x| self.truly_decides(x))
    }

    /// Whether a paving with no quantifier proves that no point with this first coordinate decides.
    fn is_refuted_at(&self, x: f64) -> bool {
        let (mut slice, mut is_refuted) = (self.sides, true);
        slice[0] = x.into();
        let set = Case { t: self.t.into(), samples: Vec::new(), ..*self.case }.within(self.target);
        let against = if self.is_for_all { Location::Inside } else { Location::Outside };
        let psi = Psi::over(slice).threads(1).max_boxes(48).form(form::Natural);
        psi.visit(&set, |leaf| is_refuted &= leaf.location() == against).unwrap();
        is_refuted
    }

    fn check(&self, pave: Pave<N, P>, random: &mut Random, tally: &mut Tally) {
        let &Self { case, t, sides, target, is_for_all, point } = self;
        let psi = Psi::over(sides[0]).simd(case.simd(random.below(12))).threads(1).max_boxes(12 * EFFORT as u64);
        let (is_planted, mut leaves) = (self.truly_decides(point), pave(case, &psi, sides, target, is_for_all));
        tally.count_if(PLANTED, is_planted);
        leaves.retain(|leaf| leaf.1 != Location::Boundary);
        // A seed for each leaf keeps later choices independent of the number of leaves.
        let seed = random.below(1 << 30) as u64;
        for (i, (free, location)) in leaves.into_iter().enumerate() {
            let random = &mut Random::for_item(&[seed, i as u64]);
            let claim = || {
                let name = if is_for_all { "for_all" } else { "for_some" };
                format!("{name} on {sides:?} calls {free:?} {location:?} for {target:?} at t = {t}, by {psi:?}: {case}")
            };
            if (location == Location::Inside) == is_for_all {
                let planted = Some(point).filter(|_| is_planted && free.contains(point[0]));
                let found = planted.or_else(|| self.search(free, random));
                assert!(found.is_none(), "contradiction: against {found:?}, {}", claim());
                tally.count(PROBED);
                continue;
            }
            let x = random.probe(free, point[0]);
            if self.search(x.into(), random).is_some() {
                tally.count(CONFIRMED);
            } else {
                assert!(!self.is_refuted_at(x), "contradiction: no value decides at {x}, yet {}", claim());
            }
            tally.count_if(BY_NEWTON, !is_for_all && target.iter().any(|side| side.width() == 0.0));
        }
    }
}

fn judge_quantifiers<const N: usize, const P: usize>(case: &Case<N, P>, pave: Pave<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let random = &mut case.random("quantifiers");
    // The last of a family is a recurrence, whose cells take far longer.
    let count = if case.k + 1 == Case::<N, P>::all().len() { 1 } else { N * EFFORT };
    for (i, point) in points(case, random, count).into_iter().enumerate() {
        let (t, reach) = (random.pick(&[case.t.lo(), case.t.hi()]), random.pick(&[0.1, 0.5, 1.5]));
        let Verdict::Values(values) = case.reference(point, t, Reading::Floats).verdict else { continue };
        let (mut sides, kind) = (random.around(point, reach), (case.k + 2 * i) % 5);
        if kind == 4 {
            // A Newton proof succeeds within a few cuts only if the free side is narrow beside the domain.
            [sides[0]] = random.around([point[0]], 0.03 * reach);
        }
        if random.below(2) == 0 {
            sides[N - 1] = Interval::new(point[N - 1], sides[N - 1].hi());
        }
        // The point is on the very edge of the body, unless the target is a middling one.
        let (target, is_for_all) = match kind {
            0 => (case.middling_target(), random.below(2) == 0),
            1 => (values.map(|value| Interval::from(..=value.around().hi())), false),
            2 => (values.map(|value| Interval::from(value.around().hi().next_up()..)), true),
            _ => (values.map(|value| value.lo().into()), false),
        };
        Question { case, t, sides, target, is_for_all, point }.check(pave, random, tally);
    }
}

#[test]
fn no_value_contradicts_a_quantifier() {
    let mut tally = Tally::default();
    judge_family::<2, 1>(|case, tally| judge_quantifiers(case, paver!(), tally), &mut tally);
    judge_family::<3, 2>(|case, tally| judge_quantifiers(case, paver!(), tally), &mut tally);
    assert_eq!(tally.total("failed cases"), 0, "functions were contradicted");
    let cases = Case::<2, 1>::all().len() + Case::<3, 2>::all().len();
    tally.require(PROBED, 2 * cases * EFFORT);
    tally.require(PLANTED, cases * EFFORT * 3 / 4);
    tally.require(CONFIRMED, cases * EFFORT);
    assert!(tally.total(BY_NEWTON) > cases * EFFORT / 5);
}
