//! Recurrences against exact arithmetic, at every level.

use crate::Interval;
use crate::algebra::Number;
use crate::enclosure::{Bounds, Path};
use crate::function::{Argument, Function};
use crate::simd::InstructionSet;
use crate::tape::{Gradients, LANES, Rounding, Sweeps, record_function};
use crate::testing::{Exact, Random, exact, holds};
use std::vec::Vec;

/// Each round multiplies a state by a matrix, and adds the product of the two unknowns to its first entry.
#[derive(Debug)]
struct Recurrence {
    matrix: Vec<Vec<f64>>,
    rounds: usize,
}

impl Recurrence {
    fn run<T: Clone>(
        &self,
        [x, y]: [T; 2],
        add: impl Fn(T, T) -> T,
        mul: impl Fn(T, T) -> T,
        number: impl Fn(f64) -> T,
    ) -> T {
        let mut state: Vec<T> =
            (0..self.matrix.len()).map(|k| if k % 2 == 0 { x.clone() } else { y.clone() }).collect();
        for _ in 0..self.rounds {
            let row = |row: &Vec<f64>| {
                row.iter().zip(&state).fold(number(0.0), |sum, (&c, x)| add(sum, mul(number(c), x.clone())))
            };
            state = self.matrix.iter().map(row).collect();
            state[0] = add(state[0].clone(), mul(x.clone(), y.clone()));
        }
        state[0].clone()
    }

    fn exactly(&self, point: [f64; 2]) -> Exact {
        self.run(point.map(exact), |a, b| a + b, |a, b| a * b, exact)
    }
}

impl Function<2, 1> for Recurrence {
    const NAME: &'static str = "recurrence";
    const ARGUMENTS: &'static [Argument] = &[];

    fn bad_parameter(&self) -> Option<&'static str> {
        None
    }

    fn call<A: Number>(&self, unknowns: [A; 2], _: &mut Path<A::Lanes>) -> [A; 1] {
        [self.run(unknowns, |a, b| a + b, |a, b| a * b, |x| A::constant(x, x))]
    }
}

/// A product of rotations, which keeps lengths while the magnitudes of its entries would not.
fn rotation(size: usize, random: &mut Random) -> Vec<Vec<f64>> {
    let mut matrix: Vec<Vec<f64>> = (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
    for k in 0..2 * size {
        let ((sin, cos), (i, j)) = (random.between(0.3, 1.2).sin_cos(), (k % size, (k + 1) % size));
        for row in &mut matrix {
            (row[i], row[j]) = (cos * row[i] - sin * row[j], sin * row[i] + cos * row[j]);
        }
    }
    matrix
}

#[test]
fn a_long_rotation_holds_its_exact_values_and_slopes_and_stays_narrow() {
    let mut random = Random(7);
    for (size, rounds) in [(2, 300), (3, 120), (5, 60)] {
        let recurrence = Recurrence { matrix: rotation(size, &mut random), rounds };
        let tape = record_function(&recurrence, &[Interval::from(..); 2]).unwrap();
        let (output, mut gradients) = (&tape.constraints[0], Gradients::new(&tape));
        assert!(tape.is_affine());
        // Half of the boxes are points, on which rounding is all of the error. The last have numbers of any size.
        let mut number = |lane: usize| if lane < 12 { random.between(-1.0, 1.0) } else { random.float() };
        let corners: [[f64; 2]; LANES] = core::array::from_fn(|lane| [number(lane), number(lane)]);
        let truths = corners.map(|corner| recurrence.exactly(corner));
        // The function is linear in x, so a difference gives its slope there.
        let slope = recurrence.exactly([1.0, corners[0][1]]) - recurrence.exactly([0.0, corners[0][1]]);
        for level in InstructionSet::all() {
            let mut sweeps = Sweeps::new(&tape, level);
            for (lane, corner) in corners.iter().enumerate() {
                sweeps.load(lane, &corner.map(|x| Bounds::<f64>::splat(x, x + [0.0, 1e-4][lane % 2])));
            }
            sweeps.forward(Rounding::Tight);
            for (lane, truth) in truths.iter().enumerate() {
                let value = sweeps.values[output.node].lane(lane);
                assert!(holds(value, truth), "{size} by {size} at {:?}, at {level:?}: {value:?}", corners[lane]);
                assert!(lane >= 12 || value.hi + value.neg_lo < [1e-9, 0.1][lane % 2], "{size} by {size}: {value:?}");
            }
            let mut row = Vec::new();
            gradients.row(&sweeps, output, 0, &mut row);
            let found = row.iter().find(|entry| entry.0 == 0).unwrap().1;
            assert!(holds(found, &slope) && found.hi + found.neg_lo < 1e-9, "{size} by {size}: {found:?}");
        }
    }
}
