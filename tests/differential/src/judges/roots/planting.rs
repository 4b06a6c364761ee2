//! Problems that are built around a point, so that a solution is known.
//!
//! A function's value at the point is seldom a float. So either the target is an interval that ends at the floats
//! around that value, and the point itself is a solution; or it is the float below, and a root lies near the point.

use super::problem::{Logic, Member, Output, Problem};
use crate::case::Case;
use crate::family::Compiled;
use crate::random::Random;
use crate::real::{Reading, Value, Verdict};
use psi_core::Interval;

/// A problem whose targets and search box are yet to be chosen, and the verdicts of its members on a point.
pub struct Plot<'a, const N: usize, const P: usize> {
    problem: Problem<'a, N, P>,
    point: [f64; N],
    verdicts: Vec<Verdict<P>>,
}

/// A problem, and some of its solutions.
pub type Planted<'a, const N: usize, const P: usize> = (Problem<'a, N, P>, Vec<[Value; N]>);

impl Random {
    /// A side that holds `x`, this often in eight at one end.
    fn side_for(&mut self, x: f64, at_an_end: usize) -> Interval {
        let reach = self.pick(&[1e-6, 0.05, 0.5, 0.5, 2.0, 4.0]);
        let [side] = self.around([x], reach);
        match (self.below(8) < at_an_end, self.below(16)) {
            (true, 0..8) => Interval::new(x, side.hi()),
            (true, _) => Interval::new(side.lo(), x),
            (false, 0) => Interval::ENTIRE,
            // The first cut falls on the point, where that is a round number.
            (false, 1..4) => Interval::new(x - reach, x + reach),
            (false, _) => side,
        }
    }

    /// A target with an end at the value, which it holds or, if it `may_miss`, just misses.
    fn tight_target(&mut self, value: Value, may_miss: bool) -> Interval {
        let around = value.around();
        match self.below(if may_miss { 7 } else { 5 }) {
            0 | 1 => around,
            2 => Interval::from(around.lo()..),
            3 => Interval::from(..=around.hi()),
            4 => Interval::ENTIRE,
            5 => Interval::from(around.hi().next_up()..),
            _ => Interval::from(..=around.lo().next_down()),
        }
    }
}

impl<'a, const N: usize, const P: usize> Plot<'a, N, P>
where
    Case<N, P>: Compiled<N, P>,
{
    /// The second member, if there is one, is any function of the same family.
    pub fn new(case: &'a Case<N, P>, logic: Logic, point: [f64; N], random: &mut Random) -> Self {
        let all = Case::<N, P>::all();
        let cases = [case, &all[random.below(all.len())]];
        let member = |case: &'a Case<N, P>| Member {
            case,
            t: random.pick(&[case.t.lo(), case.t.hi()]),
            target: [Interval::ENTIRE; P],
        };
        let members = cases.into_iter().take(if logic == Logic::Alone { 1 } else { 2 }).map(member).collect();
        let reading = random.pick(&[Reading::Floats, Reading::Decimals]);
        let problem = Problem { logic, members, search: point.map(Interval::from), reading };
        Self { verdicts: problem.verdicts(point), problem, point }
    }

    fn value(&self, (m, j): Output) -> Option<Value> {
        if let Verdict::Values(values) = self.verdicts[m] { Some(values[j]) } else { None }
    }

    fn outputs(&self) -> Vec<Output> {
        (0..self.verdicts.len()).flat_map(|m| (0..P).map(move |j| (m, j))).collect()
    }

    fn holds_the_point(&self) -> bool {
        self.problem.holds(&self.verdicts, &[]) == Some(true)
    }

    /// Puts the point on the edge of the set, and often at a corner of the search box. Contraction then squeezes the
    /// box right up to it, and loses it if a bound is one float too tight.
    pub fn on_the_edge(mut self, random: &mut Random) -> Option<Planted<'a, N, P>> {
        let (flat, at_an_end) = (random.below(3), random.pick(&[0, 4, 8]));
        self.problem.search = self.point.map(|x| match random.below(4) < flat {
            true => Interval::from(x),
            false => random.side_for(x, at_an_end),
        });
        for _ in 0..16 {
            for (m, j) in self.outputs() {
                let may_miss = self.problem.logic != Logic::Alone;
                self.problem.members[m].target[j] = match self.value((m, j)) {
                    Some(value) => random.tight_target(value, may_miss),
                    None => random.pick(&[Interval::ENTIRE, Interval::from(0.0..)]),
                };
            }
            if self.holds_the_point() {
                return Some((self.problem, vec![self.point.map(Value::from)]));
            }
        }
        None
    }

    /// Makes equations of some outputs, and frees one side for each. Most such systems are regular.
    pub fn square(mut self, random: &mut Random) -> Option<Planted<'a, N, P>> {
        let (logic, mut equations) = (self.problem.logic, Vec::new());
        for (m, j) in self.outputs() {
            let Some(value) = self.value((m, j)) else { continue };
            let is_wanted = match (m, logic) {
                (0, _) | (_, Logic::And) => equations.is_empty() || random.below(6) > 0,
                _ => false,
            };
            let (level, loose) = (value.lo(), Interval::new(value.lo() - 0.3, value.hi() + 0.1));
            self.problem.members[m].target[j] = match (m, logic) {
                _ if is_wanted && self.frees_a_side_for((m, j), random) => {
                    equations.push((m, j));
                    level.into()
                }
                (1, Logic::Or) if equations.contains(&(0, j)) => (level + random.pick(&[0.0, 0.01, -0.25])).into(),
                (1, Logic::AndNot) => Interval::from(level + 0.1..),
                _ => random.pick(&[Interval::ENTIRE, loose]),
            };
        }
        if equations.is_empty() {
            return None;
        } else if self.holds_the_point() {
            return Some((self.problem, vec![self.point.map(Value::from)]));
        }
        let root = match self.problem.root_in(&equations, self.problem.search, self.point) {
            Ok((root, Some(true))) => Some(root.coordinates()),
            _ => None,
        };
        Some((self.problem, root.into_iter().collect()))
    }

    /// Widens a flat side along which the native output changes, if there is one.
    fn frees_a_side_for(&mut self, (m, j): Output, random: &mut Random) -> bool {
        let (Member { case, t, .. }, point) = (self.problem.members[m], self.point);
        let moves_it = |&k: &usize| {
            let mut beside = point;
            beside[k] += 1e-6;
            (case.native(beside, t)[j] - case.native(point, t)[j]).abs() > 1e-10
        };
        let sides: Vec<usize> = (0..N).filter(|&k| self.problem.search[k].width() == 0.0).filter(moves_it).collect();
        if !sides.is_empty() {
            let k = random.pick(&sides);
            self.problem.search[k] = random.side_for(point[k], 1);
        }
        !sides.is_empty()
    }

    /// A set that fills much of the whole search box, and those of the `points` that are in it.
    pub fn broad(mut self, points: impl Iterator<Item = [f64; N]>) -> Planted<'a, N, P> {
        self.problem.search = self.problem.members[0].case.search();
        self.problem.members.iter_mut().for_each(|member| member.target = member.case.middling_target());
        let inside = points.filter(|&point| self.problem.holds(&self.problem.verdicts(point), &[]) == Some(true));
        let solutions = inside.map(|point| point.map(Value::from)).collect();
        (self.problem, solutions)
    }
}
