//! Sums against exact arithmetic, in both directions and at every level.

use super::sum::MOST_TERMS;
use super::{Intervals, LANES, Rounding, Sweeps, record};
use crate::Interval;
use crate::algebra::Number;
use crate::enclosure::ends::is_valid;
use crate::enclosure::{Bounds, Path};
use crate::function::{Argument, Function};
use crate::simd::InstructionSet;
use crate::testing::{Random, exact, holds, tightest};
use std::{format, vec::Vec};

/// Enough for a chain of sums.
const SIDES: usize = MOST_TERMS + 6;

/// A constant, and the coefficients of the first unknowns.
#[derive(Debug)]
struct Linear(f64, Vec<f64>);

impl Function<SIDES, 1> for Linear {
    const NAME: &'static str = "linear";
    const ARGUMENTS: &'static [Argument] = &[];

    fn bad_parameter(&self) -> Option<&'static str> {
        None
    }

    fn call<A: Number>(&self, unknowns: [A; SIDES], _: &mut Path<A::Lanes>) -> [A; 1] {
        [self.1.iter().zip(unknowns).fold(A::constant(self.0, self.0), |sum, (&c, x)| sum + A::constant(c, c) * x)]
    }
}

#[test]
fn a_sum_holds_its_exact_value_and_keeps_its_terms() {
    let mut random = Random(41);
    for round in 0..300 {
        // Numbers of one size cancel, and those of any size overflow and underflow.
        let number = |random: &mut Random| if round % 2 == 0 { random.between(-1.0, 1.0) } else { random.float() };
        let count = random.pick(&[1, 2, 2, 3, 3, 8, MOST_TERMS, SIDES]);
        let sum = Linear(number(&mut random), (0..count).map(|_| number(&mut random)).collect());
        let entire = [(f64::NEG_INFINITY, f64::INFINITY)];
        let tape = record(&[Interval::from(..); SIDES], &|recorder| recorder.within(&sum, &entire, &[false])).unwrap();
        let output = tape.constraints[0].node;

        // The point is often the box, or its corner. In the last lanes one side is free, so the others decide it.
        let points: [Vec<f64>; LANES] = core::array::from_fn(|_| (0..count).map(|_| number(&mut random)).collect());
        let boxes: [Vec<Bounds<f64>>; LANES] = core::array::from_fn(|lane| {
            let side = |(k, &x): (usize, &f64)| match lane {
                0..4 => random.around(x),
                8.. if k == lane % count => Bounds::<f64>::entire(),
                _ => Bounds::<f64>::point(x),
            };
            points[lane].iter().enumerate().map(side).collect()
        });
        let value =
            |point: &Vec<f64>| sum.1.iter().zip(point).fold(exact(sum.0), |sum, (&c, &x)| sum + exact(c) * exact(x));
        let values = points.each_ref().map(value);

        for (level, rounding) in
            InstructionSet::all().flat_map(|level| [(level, Rounding::Loose), (level, Rounding::Tight)])
        {
            let context = |lane: usize| format!("{sum:?} at {:?} in {:?}, at {level:?}", points[lane], boxes[lane]);
            let mut sweeps = Sweeps::new(&tape, level);
            boxes.iter().enumerate().for_each(|(lane, sides)| sweeps.load(lane, sides));
            sweeps.forward(rounding);
            for (lane, value) in values.iter().enumerate() {
                let row: &mut Intervals = &mut sweeps.values[output];
                assert!(holds(row.lane(lane), value), "{}", context(lane));
                row.set_lane(lane, tightest(value));
            }
            sweeps.backward();
            for (lane, point) in points.iter().enumerate() {
                let is_kept = sweeps.sides(lane).zip(point).all(|(side, &x)| side.lo() <= x && x <= side.hi);
                let are_valid = sweeps.values.iter().all(|row| is_valid((row.lane(lane).lo(), row.lane(lane).hi)));
                assert!(sweeps.empty >> lane & 1 == 0 && is_kept && are_valid, "{}", context(lane));
                assert!(round % 2 == 1 || lane < 4 || sweeps.sides(lane).all(|side| side.hi - side.lo() < 1e-6));
            }
        }
    }
}
