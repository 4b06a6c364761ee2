//! What `enclose` and `range` turn to where the first order fails: the function's tape.
//!
//! That cancels repeats, follows an iteration by affine forms, and bounds a product of zero and infinity. In one
//! unknown it also gives Taylor forms, which an approximation's error needs.

use super::maximum::Look;
use super::split::{cut_point, halves};
use crate::enclosure::Bounds;
use crate::simd::{InstructionSet, Portable};
use crate::tape::{Approach, Expansions, Rounding, Scaled, Sweeps, Tape};
use std::vec::Vec;

/// A box is cut this many times, and each part gets a lane. The centre and the whole box get the next two: seen
/// whole, a product of zero and infinity is bounded better than on the parts beside its singular point.
const CUTS: usize = 3;
const CENTRE: usize = 1 << CUTS;
const WHOLE: usize = CENTRE + 1;
/// A longer tape is an iteration, in which Taylor coefficients blow up as values do.
const MOST_EXPANDED: usize = 1000;

pub(super) struct CloserLook<'a> {
    sweeps: Sweeps<'a>,
    expansions: Option<Expansions<'a>>,
}

impl<'a> CloserLook<'a> {
    /// For the tape of [one function](crate::tape::record_function).
    pub(super) fn new(tape: &'a Tape<'a>) -> Self {
        let is_expanded = tape.unknowns() == 1 && tape.nodes.len() <= MOST_EXPANDED;
        Self {
            sweeps: Sweeps::new(tape, InstructionSet::best()),
            expansions: is_expanded.then(|| Expansions::new(tape)).flatten(),
        }
    }

    /// Encloses the function on a box within the tape's.
    pub(super) fn at<const N: usize, const P: usize>(&mut self, sides: &[Bounds<f64>; N]) -> Look<N, P> {
        let tape = self.sweeps.tape;
        let mut parts = [*sides; WHOLE + 1];
        for cut in 0..CUTS {
            let side = tape.sides[cut % tape.unknowns()];
            for part in 0..1 << cut {
                let whole = parts[part];
                [parts[part], parts[part + (1 << cut)]] =
                    cut_point(whole[side]).map_or([whole; 2], |point| halves(&whole, (side, point)));
            }
        }
        parts[CENTRE] = sides.map(|side| Bounds::<f64>::point(side.centre()));
        let of_tape = |part: &[Bounds<f64>; N]| tape.sides.iter().map(|&side| part[side]).collect::<Vec<_>>();
        self.sweeps.fill(&of_tape(&parts[CENTRE]));
        parts.iter().enumerate().for_each(|(lane, part)| self.sweeps.load(lane, &of_tape(part)));
        self.sweeps.forward(Rounding::Tight);
        let truth = self.sweeps.truth(&[]);
        let values = |lane: usize| -> [Bounds<f64>; P] {
            core::array::from_fn(|j| self.sweeps.values[tape.constraints[j].node].lane(lane))
        };
        let defined = (0..CENTRE).filter(|lane| truth.fails >> lane & 1 == 0).map(values);
        let mut look = Look {
            values: defined.reduce(|a, b| core::array::from_fn(|j| a[j].hull(b[j]))),
            centre: parts[CENTRE],
            at_centre: (truth.holds >> CENTRE & 1 == 1).then(|| values(CENTRE)),
            slopes: core::array::from_fn(|j| self.slopes(j, &parts[0])),
        };
        let (at_centre, on_whole) = (values(CENTRE), values(WHOLE));
        if let Some(values) = &mut look.values {
            *values = core::array::from_fn(|j| values[j].meet(on_whole[j]));
            self.narrow_by_taylor_forms(sides[tape.sides[0]], values, &at_centre);
        }
        look
    }

    /// About how steep an output is along each side, in the first lane. Its error counts for each side that it uses.
    fn slopes<const N: usize>(&self, output: usize, sides: &[Bounds<f64>; N]) -> [Bounds<f64>; N] {
        let (tape, mut slopes) = (self.sweeps.tape, [0.0; N]);
        let constraint = &tape.constraints[output];
        let rest = self.sweeps.plane(constraint.node, 0, |unknown, slope| slopes[tape.sides[unknown]] = slope.mag());
        let is_rough = self.sweeps.roughness_of(output).any() != 0;
        let relative = |side: usize| (sides[side].hi + sides[side].neg_lo) / tape.search_width(side);
        let used = || {
            (0..tape.unknowns())
                .filter(|unknown| is_rough || constraint.cone.contains(unknown))
                .map(|unknown| tape.sides[unknown])
        };
        let total: f64 = used().map(relative).sum();
        for side in used() {
            // A NaN, from an unbounded side, becomes infinite.
            slopes[side] += ((rest.hi + rest.neg_lo) / (total * tape.search_width(side))).min(f64::INFINITY);
        }
        slopes.map(|slope| Bounds { neg_lo: slope, hi: slope })
    }

    /// Expands from the centre of the only side to each of its ends. The centre itself is left to `at_centre`.
    fn narrow_by_taylor_forms(&mut self, side: Bounds<f64>, values: &mut [Bounds<f64>], at_centre: &[Bounds<f64>]) {
        let (centre, radius) = Bounds::<Portable>::splat(side.lo(), side.hi).ball();
        let Some(expansions) = self.expansions.as_mut().filter(|_| radius.0.is_normal()) else { return };
        let mut hulls = at_centre.to_vec();
        for (step, (lo, hi)) in [(-radius, (side.lo(), centre.0)), (radius, (centre.0, side.hi))] {
            let line = Scaled::line(centre.0, Bounds::<Portable>::point(step), Bounds::<Portable>::splat(lo, hi));
            expansions.sweep(Approach::from_distance(radius.0), [line].into_iter());
            for (j, hull) in hulls.iter_mut().enumerate() {
                let range = expansions.output(j).range();
                *hull = hull.hull(Bounds::<f64>::splat(range.lo(), range.hi()));
            }
        }
        values.iter_mut().zip(hulls).for_each(|(value, hull)| *value = value.meet(hull));
    }
}
