//! A set to solve, as psi takes it and as the reference sees it.

use crate::case::Case;
use crate::family::Compiled;
use crate::real::{Failure, Reading, Real, Root, System, Verdict};
use psi_core::{Hull, Integrand, Interval, Optimum, Psi, Roots};
use std::fmt;

/// How the members `a` and `b` make a set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logic {
    /// There is no `b`.
    Alone,
    And,
    Or,
    AndNot,
    NotBoth,
}

/// The points that a function maps into a target. The reference takes `t` as the value of its parameter.
#[derive(Clone, Copy)]
pub struct Member<'a, const N: usize, const P: usize> {
    pub case: &'a Case<N, P>,
    pub t: f64,
    pub target: [Interval; P],
}

#[derive(Clone)]
pub struct Problem<'a, const N: usize, const P: usize> {
    pub logic: Logic,
    pub members: Vec<Member<'a, N, P>>,
    pub search: [Interval; N],
    pub reading: Reading,
}

/// The number of a member, and of one of its outputs.
pub type Output = (usize, usize);

/// Evaluates an expression on the set of a problem, whose type depends on the logic.
macro_rules! with_set {
    ($problem:ident, |$set:ident| $body:expr) => {{
        let member = |m: usize| $problem.members[m].case.within($problem.members[m].target);
        match $problem.logic {
            Logic::Alone => with_set!($set = member(0), $body),
            Logic::And => with_set!($set = member(0) & member(1), $body),
            Logic::Or => with_set!($set = member(0) | member(1), $body),
            Logic::AndNot => with_set!($set = member(0) & !member(1), $body),
            Logic::NotBoth => with_set!($set = !(member(0) & member(1)), $body),
        }
    }};
    ($set:ident = $value:expr, $body:expr) => {{
        let $set = &$value;
        $body
    }};
}

impl<const N: usize, const P: usize> Problem<'_, N, P>
where
    Case<N, P>: Compiled<N, P>,
{
    pub fn solve(&self, psi: &Psi<N>) -> Roots<N> {
        with_set!(self, |set| psi.solve(set)).unwrap()
    }

    pub fn optimise(&self, psi: &Psi<N>, objective: &impl Integrand<N>, is_maximum: bool) -> Optimum<N> {
        with_set!(self, |set| if is_maximum { psi.maximize(objective, set) } else { psi.minimize(objective, set) })
            .unwrap()
    }

    pub fn hull(&self, psi: &Psi<N>) -> Hull<N> {
        with_set!(self, |set| psi.hull(set)).unwrap()
    }

    pub fn verdicts(&self, point: [f64; N]) -> Vec<Verdict<P>> {
        self.members.iter().map(|member| member.case.reference(point, member.t, self.reading).verdict).collect()
    }

    /// Whether a point is in the set, if the verdicts of the members on it tell. The `granted` outputs are taken to
    /// meet their targets.
    pub fn holds(&self, verdicts: &[Verdict<P>], granted: &[Output]) -> Option<bool> {
        let member = |m: usize| {
            let target = self.members[m].target;
            verdicts[m].is_within(std::array::from_fn(|j| match granted.contains(&(m, j)) {
                true => Interval::ENTIRE,
                false => target[j],
            }))
        };
        let not = |a: Option<bool>| a.map(|a| !a);
        let and = |a, b| if a == Some(false) || b == Some(false) { Some(false) } else { Option::and(a, b) };
        match self.logic {
            Logic::Alone => member(0),
            Logic::And => and(member(0), member(1)),
            Logic::Or => not(and(not(member(0)), not(member(1)))),
            Logic::AndNot => and(member(0), not(member(1))),
            Logic::NotBoth => not(and(member(0), member(1))),
        }
    }

    /// The lists of equations that can isolate a point of the set: one for each member of a union, and else one.
    pub fn square_systems(&self) -> Vec<Vec<Output>> {
        let of = |members: &[usize]| -> Vec<Output> {
            let outputs = members.iter().flat_map(|&m| (0..P).map(move |j| (m, j)));
            outputs.filter(|&(m, j)| self.members[m].target[j].width() == 0.0).collect()
        };
        let mut systems = match self.logic {
            Logic::Alone | Logic::AndNot => vec![of(&[0])],
            Logic::And => vec![of(&[0, 1])],
            Logic::Or => vec![of(&[0]), of(&[1])],
            Logic::NotBoth => Vec::new(),
        };
        let unknowns = self.search.iter().filter(|side| side.width() > 0.0).count();
        systems.retain(|equations| equations.len() == unknowns && unknowns > 0);
        systems
    }

    /// The root of the equations that Newton's method finds in a box, and whether it is in the set.
    pub fn root_in(
        &self,
        equations: &[Output],
        sides: [Interval; N],
        start: [f64; N],
    ) -> Result<(Root, Option<bool>), Failure> {
        let outputs = |m: usize, x: &[Real]| self.members[m].case.on_reals(x.try_into().unwrap(), self.members[m].t);
        let left_sides = |x: &[Real]| {
            let mut all = [None; 2];
            equations.iter().map(|&(m, j)| all[m].get_or_insert_with(|| outputs(m, x))[j]).collect()
        };
        let right_sides = equations.iter().map(|&(m, j)| self.members[m].target[j].lo()).collect();
        let system = System { reading: self.reading, search: &self.search, left_sides: &left_sides, right_sides };
        let root = system.root_in(&sides, &start)?;
        let verdicts: Vec<_> = (0..self.members.len()).map(|m| root.verdict(self.reading, |x| outputs(m, x))).collect();
        Ok((root, self.holds(&verdicts, equations)))
    }
}

impl<const N: usize, const P: usize> fmt::Display for Problem<'_, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} on {:?}, read as {:?}", self.logic, self.search, self.reading)?;
        self.members.iter().try_for_each(|Member { case, t, target }| write!(f, "; {target:?} at t = {t} for {case}"))
    }
}
