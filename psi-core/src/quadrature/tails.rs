//! The integral over all of an unbounded box that lies beyond a *core*, in several dimensions.
//!
//! Each unbounded side is measured from an origin: its finite end, or zero. The core reaches a distance R along each.
//! Beyond it one side is the farthest out, at R/t, and each other is at u·R/t with |u| <= 1. So the rest of the box is
//! a few cones, each a bundle of rays along which the function is expanded in t. A correlated normal density decays
//! along every ray, though no product of bounds on single sides would show that.

use super::Side;
use super::rule::{Rule, interval, lane, length};
use crate::bisect::Monitor;
use crate::function::split::cut_point;
use crate::interval::Interval;
use crate::tape::{Approach, Scale, Scaled};
use std::vec;
use std::vec::Vec;

/// Each further unbounded side doubles the cones, and more than this many are not tried.
const MOST_UNBOUNDED: usize = 6;
/// The most cones that are bounded for one core, for each one that there is at the start.
const CONES_FOR_EACH: usize = 24;
const MOST_CONES: usize = 3000;

/// What a cone holds of one side.
#[derive(Clone, Copy)]
enum Reach {
    /// This part of a bounded side.
    Bounded(Side),
    /// It is the farthest out, in this direction.
    Leading(f64),
    /// u·R/t, for u in this interval.
    Along(Side),
    /// Up to r/√t in this direction, for r = ∛R, or from there to R/t. A product of densities that decay as powers
    /// needs these: in the first the cone is thin, and in the second its own density is small.
    Near(f64),
    Far(f64),
}

struct Cone {
    reaches: Vec<Reach>,
    cuts: usize,
    value: Interval,
}

fn origin(side: Side) -> f64 {
    [side.lo(), side.hi].into_iter().find(|end| end.is_finite()).unwrap_or(0.0)
}

/// The directions in which a side is infinite.
fn directions(side: Side) -> impl Iterator<Item = f64> + Clone {
    [(side.neg_lo, -1.0), (side.hi, 1.0)]
        .into_iter()
        .filter(|(end, _)| end.is_infinite())
        .map(|(_, direction)| direction)
}

/// The core of this `radius`, and a bound on the integral over any part of the rest of the box. It stops narrowing that
/// once it is within `goal`. Gives `None` if the integral over the whole of the rest diverges, or is out of reach.
///
/// The core's ends are rounded outward. It then overlaps the cones, which does no harm as their bound holds for any
/// part.
pub(crate) fn beyond(
    rule: &mut Rule<'_>,
    whole: &[Side],
    radius: f64,
    goal: f64,
    monitor: &Monitor<'_>,
) -> Option<(Vec<Side>, Interval)> {
    let unbounded = whole.iter().filter(|side| side.mag().is_infinite()).count();
    let core = |&side: &Side| {
        let around = origin(side) + Interval::trusted(-radius, radius);
        if side.mag().is_finite() { side } else { side.meet(Side::splat(around.lo(), around.hi())) }
    };
    let core: Vec<Side> = whole.iter().map(core).collect();
    if unbounded > MOST_UNBOUNDED || core.iter().any(|side| side.mag().is_infinite()) {
        return None;
    }
    let mut tail = Tail { rule, whole, radius, monitor };
    let mut value =
        tail.refined(|direction| vec![Reach::Along(Side::point(direction).hull(Side::point(0.0)))], goal)?;
    if value.width() > goal && unbounded <= 3 {
        value =
            value.intersection(tail.refined(|direction| vec![Reach::Near(direction), Reach::Far(direction)], goal)?);
    }
    Some((core, value))
}

struct Tail<'a, 'b> {
    rule: &'a mut Rule<'b>,
    whole: &'a [Side],
    radius: f64,
    monitor: &'a Monitor<'a>,
}

impl Tail<'_, '_> {
    /// The sum over the cones in which each direction of a side that is not leading is covered by these `parts`.
    fn refined(&mut self, parts: impl Fn(f64) -> Vec<Reach>, goal: f64) -> Option<Interval> {
        let mut cones = Vec::new();
        for leading in (0..self.whole.len()).filter(|&k| self.whole[k].mag().is_infinite()) {
            let mut starts = vec![Vec::new()];
            for (k, &side) in self.whole.iter().enumerate() {
                let choices: Vec<Reach> = match side.mag().is_finite() {
                    true => vec![Reach::Bounded(side)],
                    false if k == leading => directions(side).map(Reach::Leading).collect(),
                    false => directions(side).flat_map(&parts).collect(),
                };
                starts = starts
                    .iter()
                    .flat_map(|start| choices.iter().map(move |&next| [&start[..], &[next]].concat()))
                    .collect();
            }
            for reaches in starts {
                cones.push(self.cone(reaches, 0)?);
            }
        }
        let sum = |cones: &[Cone]| cones.iter().fold(Interval::ZERO, |sum, cone| sum + cone.value);
        let most = (cones.len() * CONES_FOR_EACH.pow(self.whole.len().min(3) as u32 - 1)).min(MOST_CONES);
        while cones.len() < most && sum(&cones).width() > goal && self.monitor.check(self.monitor.seconds()).is_ok() {
            // Of the cones that are unbounded, this takes the latest.
            let widest = (0..cones.len()).max_by(|&a, &b| cones[a].value.width().total_cmp(&cones[b].value.width()))?;
            let Some(halves) = halves(&cones[widest]) else { break };
            let cuts = cones.remove(widest).cuts + 1;
            for reaches in halves {
                cones.push(self.cone(reaches, cuts)?);
            }
        }
        Some(sum(&cones))
    }

    /// `None` if the integral over the cone diverges.
    fn cone(&mut self, reaches: Vec<Reach>, cuts: usize) -> Option<Cone> {
        let (radius, approach) = (Interval::from(self.radius), Approach::from_distance(self.radius));
        let near = Interval::from(self.radius.cbrt());
        // The volume for each unit of t is at most measure·t^power. It is exactly that unless a side is `Near` or
        // `Far`.
        let (mut measure, mut power, mut is_exact) = (Interval::from(1.0), 0.0, true);
        let unknown = |(&reach, &side): (&Reach, &Side)| {
            let ray = |reach: Interval, power: f64| approach.ray(origin(side), lane(reach * radius), power);
            let (unknown, size, growth) = match reach {
                Reach::Bounded(part) => (Scaled::fixed(lane(interval(part))), length(part), 0.0),
                Reach::Leading(direction) => (ray(direction.into(), -1.0), radius, -2.0),
                Reach::Along(u) => (ray(interval(u), -1.0), radius * length(u), -1.0),
                Reach::Near(direction) => {
                    (Scaled::fixed(lane(origin(side) + direction * Interval::from(0.0..))), near, -0.5)
                }
                Reach::Far(direction) => (ray(direction * Interval::from(1.0..) * near / radius, -0.5), radius, -1.0),
            };
            (measure, power) = (measure * size, power + growth);
            is_exact &= !matches!(reach, Reach::Near(_) | Reach::Far(_));
            unknown
        };
        let expansions = &mut self.rule.expansions;
        expansions.sweep(approach, reaches.iter().zip(self.whole).map(unknown));
        let ((maybe_undefined, undefined), weight) = (expansions.undefined(), Scale::of_power(power));
        let (mean, _) = approach.integral(expansions.output(0), &weight, true);
        let diverges = is_exact
            && !maybe_undefined
            && mean.width().is_infinite()
            && approach.integral(expansions.output(0), &weight, false).1;
        (!diverges).then(|| Cone { reaches, cuts, value: if undefined { Interval::ZERO } else { mean * measure } })
    }
}

/// A cone that has been cut this often, and is still the widest, will not improve.
const MOST_CUTS: usize = 24;

/// The two halves of a cone, whose sides take turns.
fn halves(cone: &Cone) -> Option<[Vec<Reach>; 2]> {
    let cuttable = |k: usize| match cone.reaches[k] {
        Reach::Bounded(side) | Reach::Along(side) => cut_point(side).map(|point| (k, side, point)),
        _ => None,
    };
    let all: Vec<_> = (0..cone.reaches.len()).filter_map(cuttable).collect();
    let &(k, side, point) = all.get(cone.cuts.checked_rem(all.len())?).filter(|_| cone.cuts < MOST_CUTS)?;
    Some([Side { hi: point, ..side }, Side { neg_lo: -point, ..side }].map(|half| {
        let mut reaches = cone.reaches.clone();
        reaches[k] = if matches!(reaches[k], Reach::Bounded(_)) { Reach::Bounded(half) } else { Reach::Along(half) };
        reaches
    }))
}
