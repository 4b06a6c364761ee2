//! The logic of a recorded set, and what it demands of the nodes.

use super::rows::{ALL_LANES, Intervals, LANES, LaneSet, each_lane};
use super::{Id, Sweeps};
use crate::enclosure::Bounds;
use crate::enclosure::ends::last_included;
use crate::interval::Interval;
use core::ops::Range;
use std::vec::Vec;

/// One output of a function, and its target.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) node: Id,
    /// The closure of the target.
    pub(crate) target: Bounds<f64>,
    /// The upper end is left out.
    pub(crate) is_strict: bool,
    /// The same real as `node`, with its squares completed, so that it contracts better.
    pub(super) rewritten: Option<Id>,
    /// The flags that say that its function may be undefined, and that it may jump.
    pub(super) rough: [Id; 2],
    /// The nodes in which `node` has a derivative, from itself down to the unknowns.
    pub(crate) cone: Vec<Id>,
}

impl Constraint {
    pub(crate) fn is_equation(&self) -> bool {
        self.target.is_single()
    }
}

/// A recorded set. It cannot be named outside this crate.
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Logic);

#[derive(Clone, Debug)]
pub(super) enum Logic {
    Within(Within),
    /// The complement. Negations are pushed down to here.
    Outside(Within),
    /// At least this many of the members hold.
    AtLeast(usize, Vec<Formula>),
}

/// The points where a function is defined and meets its constraints.
#[derive(Clone, Debug)]
pub(super) struct Within {
    pub(super) constraints: Range<usize>,
    /// The flags of the function's path.
    pub(super) maybe_undefined: Id,
    pub(super) undefined: Id,
    pub(super) jump: Id,
}

impl Formula {
    /// The points that are in at least `count` of the `members`.
    pub(crate) fn at_least(count: usize, members: Vec<Self>) -> Self {
        Self(Logic::AtLeast(count, members))
    }

    pub(crate) fn complement(self) -> Self {
        Self(match self.0 {
            Logic::Within(within) => Logic::Outside(within),
            Logic::Outside(within) => Logic::Within(within),
            // Fewer than k of n hold exactly when at least n + 1 - k fail.
            Logic::AtLeast(count, members) => Logic::AtLeast(
                (members.len() + 1).saturating_sub(count),
                members.into_iter().map(Self::complement).collect(),
            ),
        })
    }

    /// The fewest equations that a point of the set must meet.
    pub(crate) fn equations(&self, constraints: &[Constraint]) -> usize {
        match &self.0 {
            Logic::Within(within) => constraints[within.constraints.clone()].iter().filter(|c| c.is_equation()).count(),
            Logic::Outside(_) => 0,
            Logic::AtLeast(count, members) => {
                let mut counts: Vec<usize> = members.iter().map(|member| member.equations(constraints)).collect();
                counts.sort_unstable();
                counts.iter().take(*count).sum()
            }
        }
    }

    /// Calls `visit` on every function.
    pub(super) fn for_each(&mut self, visit: &mut impl FnMut(&mut Within)) {
        match &mut self.0 {
            Logic::Within(within) | Logic::Outside(within) => visit(within),
            Logic::AtLeast(_, members) => members.iter_mut().for_each(|member| member.for_each(visit)),
        }
    }
}

/// The lanes in which something holds at every point, and those in which it holds at none.
#[derive(Clone, Copy)]
pub(crate) struct Truths {
    pub(crate) holds: LaneSet,
    pub(crate) fails: LaneSet,
}

/// What may keep a function from being differentiated.
#[derive(Clone, Copy, Default)]
pub(crate) struct Roughness {
    pub(crate) maybe_undefined: LaneSet,
    pub(crate) jump: LaneSet,
}

impl Roughness {
    pub(crate) fn any(self) -> LaneSet {
        self.maybe_undefined | self.jump
    }
}

impl Sweeps<'_> {
    /// After a forward sweep, which boxes lie in the set and which miss it. The constraints that are `granted` are
    /// taken to hold.
    pub(crate) fn truth(&self, granted: &[bool]) -> Truths {
        self.truth_of(&self.tape.formula, granted)
    }

    fn truth_of(&self, formula: &Formula, granted: &[bool]) -> Truths {
        match &formula.0 {
            Logic::Within(within) | Logic::Outside(within) => {
                let (mut holds, mut fails) =
                    (ALL_LANES & !self.flags[within.maybe_undefined], self.flags[within.undefined]);
                for index in within.constraints.clone().filter(|&index| granted.get(index) != Some(&true)) {
                    let truth = self.meets(&self.tape.constraints[index]);
                    (holds, fails) = (holds & truth.holds, fails | truth.fails);
                }
                if matches!(formula.0, Logic::Within(_)) {
                    Truths { holds, fails }
                } else {
                    Truths { holds: fails, fails: holds }
                }
            }
            Logic::AtLeast(count, members) => {
                let (sure, possible) = self.count(members, granted);
                Truths {
                    holds: lanes_where(|lane| sure[lane] >= *count),
                    fails: lanes_where(|lane| possible[lane] < *count),
                }
            }
        }
    }

    /// Only ends are compared, so nothing rounds.
    fn meets(&self, constraint: &Constraint) -> Truths {
        let (Intervals { neg_lo, hi }, target) = (&self.values[constraint.node], constraint.target);
        let last = last_included(target.hi, constraint.is_strict);
        Truths {
            holds: lanes_where(|lane| (hi.0[lane] <= last) & (neg_lo.0[lane] <= target.neg_lo)),
            fails: lanes_where(|lane| (hi.0[lane] < -target.neg_lo) | (neg_lo.0[lane] < -last)),
        }
    }

    /// In each lane, how many of the members surely hold, and how many may.
    fn count(&self, members: &[Formula], granted: &[bool]) -> ([usize; LANES], [usize; LANES]) {
        let (mut sure, mut possible) = ([0; LANES], [members.len(); LANES]);
        for truth in members.iter().map(|member| self.truth_of(member, granted)) {
            each_lane(truth.holds).for_each(|lane| sure[lane] += 1);
            each_lane(truth.fails).for_each(|lane| possible[lane] -= 1);
        }
        (sure, possible)
    }

    /// After a forward sweep, bounds on the fraction of the box in one lane that lies in the set. `of_function` gives
    /// that of the points at which a function's outputs meet these constraints, as if it were defined everywhere.
    pub(crate) fn fraction(&self, lane: usize, of_function: &mut dyn FnMut(&[Constraint]) -> Interval) -> Interval {
        self.fraction_of(&self.tape.formula, lane, of_function)
    }

    fn fraction_of(
        &self,
        formula: &Formula,
        lane: usize,
        of_function: &mut dyn FnMut(&[Constraint]) -> Interval,
    ) -> Interval {
        let (has, truth) = (|lanes: LaneSet| lanes >> lane & 1 == 1, self.truth_of(formula, &[]));
        if has(truth.holds | truth.fails) {
            return Interval::from(f64::from(has(truth.holds)));
        }
        match &formula.0 {
            Logic::Within(within) | Logic::Outside(within) => {
                let met = of_function(&self.tape.constraints[within.constraints.clone()]);
                let met = if has(self.flags[within.maybe_undefined]) { met.hull(0.0) } else { met };
                if matches!(formula.0, Logic::Within(_)) { met } else { 1.0 - met }
            }
            Logic::AtLeast(count, members) => {
                let all = members.iter().map(|member| self.fraction_of(member, lane, of_function));
                let (mut sure, mut open, mut held, mut failed, mut lowest, mut highest) =
                    (0, 0, Interval::ZERO, Interval::ZERO, 1.0_f64, 0.0_f64);
                for (member, fraction) in members.iter().zip(all) {
                    let truth = self.truth_of(member, &[]);
                    sure += usize::from(has(truth.holds));
                    if !has(truth.holds | truth.fails) {
                        (open, held, failed) = (open + 1, held + fraction, failed + (1.0 - fraction));
                        (lowest, highest) = (lowest.min(fraction.hi()), highest.max(fraction.lo()));
                    }
                }
                // A point of the set is in `needed` of the open members, and any other point is outside `spoiling` of
                // them.
                let (needed, spoiling) = (count - sure, open + 1 + sure - count);
                let most = if spoiling == 1 { lowest } else { (held / needed as f64).hi().min(1.0) };
                let least = if needed == 1 { highest } else { (1.0 - failed / spoiling as f64).lo().max(0.0) };
                Interval::trusted(least.min(most), most)
            }
        }
    }

    /// Narrows the outputs to what `formula` demands of them, in the lanes where every point of the set meets it.
    pub(super) fn impose(&mut self, formula: &Formula, lanes: LaneSet) {
        let tape = self.tape;
        match &formula.0 {
            _ if lanes == 0 => {}
            Logic::Within(within) => {
                self.empty |= lanes & self.flags[within.undefined];
                for constraint in &tape.constraints[within.constraints.clone()] {
                    if constraint.is_strict {
                        self.empty |= lanes & self.meets(constraint).fails;
                    }
                    for node in [constraint.node].into_iter().chain(constraint.rewritten) {
                        self.narrow(node, &Intervals::filled(constraint.target), lanes);
                    }
                }
            }
            Logic::Outside(within) => self.impose_outside(within, lanes),
            Logic::AtLeast(count, members) if *count == members.len() => {
                members.iter().for_each(|member| self.impose(member, lanes));
            }
            Logic::AtLeast(count, members) => {
                // Where just enough members are left, each of them must hold.
                let (_, possible) = self.count(members, &[]);
                self.empty |= lanes & lanes_where(|lane| possible[lane] < *count);
                let just_enough = lanes & lanes_where(|lane| possible[lane] == *count);
                if just_enough != 0 {
                    // A member that fails only once others are imposed is left to the next sweep.
                    members
                        .iter()
                        .for_each(|member| self.impose(member, just_enough & !self.truth_of(member, &[]).fails));
                }
            }
        }
    }

    /// Where the function is defined and only one output can miss its target, that output must.
    fn impose_outside(&mut self, within: &Within, lanes: LaneSet) {
        let constraints = &self.tape.constraints[within.constraints.clone()];
        let (defined, mut one_open, mut two_open) = (lanes & !self.flags[within.maybe_undefined], 0, 0);
        for open in constraints.iter().map(|constraint| !self.meets(constraint).holds) {
            (one_open, two_open) = (one_open | open, two_open | one_open & open);
        }
        self.empty |= defined & !one_open;
        for constraint in constraints {
            let lanes = defined & !two_open & !self.meets(constraint).holds;
            let (mut limits, target) = (self.values[constraint.node], constraint.target);
            for lane in each_lane(lanes) {
                // A value that cannot pass one end of the target lies at or beyond the other.
                let x = limits.lane(lane);
                if x.neg_lo <= target.neg_lo {
                    limits.neg_lo.0[lane] = -target.hi;
                } else if x.hi <= last_included(target.hi, constraint.is_strict) {
                    limits.hi.0[lane] = -target.neg_lo;
                }
            }
            self.narrow(constraint.node, &limits, lanes);
        }
    }

    /// After a forward sweep, lists the equations that every point of the set in one box meets, and that the box does
    /// not meet throughout. Gives false if the function of one may be undefined or may jump there.
    pub(crate) fn binding_equations(&self, lane: usize, equations: &mut Vec<usize>) -> bool {
        equations.clear();
        self.collect_equations(&self.tape.formula, lane, equations)
    }

    fn collect_equations(&self, formula: &Formula, lane: usize, equations: &mut Vec<usize>) -> bool {
        let has = |lanes: LaneSet| lanes >> lane & 1 == 1;
        match &formula.0 {
            Logic::Within(within) => {
                let (before, constraints) = (equations.len(), &self.tape.constraints);
                let binds =
                    |&index: &usize| constraints[index].is_equation() && !has(self.meets(&constraints[index]).holds);
                equations.extend(within.constraints.clone().filter(binds));
                equations.len() == before || !has(self.flags[within.maybe_undefined] | self.flags[within.jump])
            }
            Logic::AtLeast(count, members) if self.count(members, &[]).1[lane] == *count => members
                .iter()
                .filter(|member| !has(self.truth_of(member, &[]).fails))
                .all(|member| self.collect_equations(member, lane, equations)),
            Logic::AtLeast(..) | Logic::Outside(_) => true,
        }
    }

    /// After a forward sweep, the flags of one constraint's function.
    pub(crate) fn roughness_of(&self, constraint: usize) -> Roughness {
        let [maybe_undefined, jump] = self.tape.constraints[constraint].rough.map(|flag| self.flags[flag]);
        Roughness { maybe_undefined, jump }
    }

    /// After a forward sweep, the flags of the functions that may matter.
    pub(crate) fn roughness(&self) -> Roughness {
        let mut roughness = Roughness::default();
        self.add_roughness(&self.tape.formula, ALL_LANES, &mut roughness);
        roughness
    }

    fn add_roughness(&self, formula: &Formula, lanes: LaneSet, roughness: &mut Roughness) {
        let truth = self.truth_of(formula, &[]);
        let open = lanes & !truth.holds & !truth.fails;
        match &formula.0 {
            Logic::Within(within) | Logic::Outside(within) => {
                roughness.maybe_undefined |= open & self.flags[within.maybe_undefined];
                roughness.jump |= open & self.flags[within.jump];
            }
            Logic::AtLeast(_, members) => members.iter().for_each(|member| self.add_roughness(member, open, roughness)),
        }
    }
}

#[inline(always)]
fn lanes_where(is_chosen: impl Fn(usize) -> bool) -> LaneSet {
    (0..LANES).fold(0, |lanes, lane| lanes | LaneSet::from(is_chosen(lane)) << lane)
}
