//! What a point must do to enter a set, for a local search. It is only guidance, so nothing here is rounded outward.

use super::formula::{Logic, Within};
use super::{Constraint, Formula, Sweeps};
use crate::enclosure::Bounds;
use std::vec::Vec;

/// A constraint, and the values that its output should have.
pub(crate) type Demand = (usize, Bounds<f64>);

/// How far a value sticks out of a target.
pub(crate) fn excess(value: Bounds<f64>, target: Bounds<f64>) -> f64 {
    (value.hi - target.hi).max(value.neg_lo - target.neg_lo).max(0.0)
}

impl Formula {
    /// Whether the set holds the limits of its points, wherever its functions are continuous.
    pub(crate) fn is_closed(&self, constraints: &[Constraint]) -> bool {
        match &self.0 {
            Logic::Within(within) => !constraints[within.constraints.clone()].iter().any(|c| c.is_strict),
            Logic::Outside(_) => false,
            Logic::AtLeast(_, members) => members.iter().all(|member| member.is_closed(constraints)),
        }
    }
}

impl Sweeps<'_> {
    /// After a forward sweep, lists demands that together put a point in the set. Where there is a choice, it takes
    /// those that the point in this lane comes nearest to meeting.
    pub(crate) fn demands(&self, lane: usize, demands: &mut Vec<Demand>) {
        demands.clear();
        self.add_demands(&self.tape.formula, lane, demands);
    }

    /// Gives how far the point is from meeting the demands that it adds.
    fn add_demands(&self, formula: &Formula, lane: usize, demands: &mut Vec<Demand>) -> f64 {
        let (constraints, start) = (&self.tape.constraints, demands.len());
        let distance = |&(index, target): &Demand| excess(self.values[constraints[index].node].lane(lane), target);
        let may_be_undefined = |within: &Within| self.flags[within.maybe_undefined] >> lane & 1 == 1;
        match &formula.0 {
            Logic::Within(within) => {
                demands.extend(within.constraints.clone().map(|index| (index, constraints[index].target)));
                if may_be_undefined(within) { f64::INFINITY } else { demands[start..].iter().map(distance).sum() }
            }
            Logic::Outside(within) if self.flags[within.undefined] >> lane & 1 == 1 => 0.0,
            Logic::Outside(within) => {
                let ways_out = within.constraints.clone().flat_map(|index| {
                    let (target, infinity) = (constraints[index].target, f64::INFINITY);
                    [Bounds { neg_lo: infinity, hi: target.lo() }, Bounds { neg_lo: -target.hi, hi: infinity }]
                        .map(|beyond| (index, beyond))
                });
                let possible = ways_out.filter(|(_, beyond)| beyond.neg_lo.min(beyond.hi) > f64::NEG_INFINITY);
                demands.extend(possible.min_by(|a, b| distance(a).total_cmp(&distance(b))));
                demands.get(start).map_or(f64::INFINITY, distance)
            }
            Logic::AtLeast(count, members) if *count == members.len() => {
                members.iter().map(|member| self.add_demands(member, lane, demands)).sum()
            }
            Logic::AtLeast(count, members) => {
                let mut nearest: Vec<_> =
                    members.iter().map(|member| (self.add_demands(member, lane, demands), member)).collect();
                demands.truncate(start);
                nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
                nearest.iter().take(*count).map(|(_, member)| self.add_demands(member, lane, demands)).sum()
            }
        }
    }
}
