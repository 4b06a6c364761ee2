//! The relaxation must keep the solutions that are planted in a system.

use super::{Pattern, Relaxation};
use crate::Interval;
use crate::algebra::Number;
use crate::elementary::op;
use crate::enclosure::{Bounds, Path};
use crate::function::{Argument, Function};
use crate::simd::InstructionSet;
use crate::tape::{Formula, LANES, Recorder, Rounding, Sweeps, Tape, record};
use crate::testing::{Exact, Random, exact, tightest};
use std::vec::Vec;

const N: usize = 4;
type Sides = [Bounds<f64>; N];

/// A coefficient times a function of one or two unknowns, each in its own unit.
#[derive(Clone, Copy, Debug)]
struct Term {
    coefficient: f64,
    kind: usize,
    unknowns: [usize; 2],
}

const KINDS: usize = 8;

/// A sum of terms. The units are powers of two, so that a linear term has an exact coefficient.
#[derive(Debug)]
struct Output(Vec<Term>, [f64; N]);

impl Function<N, 1> for Output {
    const NAME: &'static str = "output";
    const ARGUMENTS: &'static [Argument] = &[];

    fn bad_parameter(&self) -> Option<&'static str> {
        None
    }

    fn call<A: Number>(&self, unknowns: [A; N], path: &mut Path<A::Lanes>) -> [A; 1] {
        let number = |x: f64| A::constant(x, x);
        [self.0.iter().fold(number(0.0), |sum, term| {
            let [x, y] = term.unknowns.map(|k| unknowns[k] * number(1.0 / self.1[k]));
            let value = match term.kind {
                0 | 1 => x,
                2 => x * y,
                3 => x.powi(3, path),
                4 => x.unary(op::Sin, path),
                5 => (x * y).unary(op::Abs, path),
                6 => x.binary(op::Hypot, y, path),
                _ => (x + y).square(),
            };
            sum + number(term.coefficient) * value
        })]
    }
}

impl Output {
    /// The floats around its true value. The sine and the root are good to 200 bits, and the rest is exact.
    fn target(&self, point: &[f64; N]) -> (f64, f64) {
        let rounded = |x: Exact| x.with_precision(200).value();
        let value = tightest(&self.0.iter().fold(exact(0.0), |sum, term| {
            let [x, y] = term.unknowns.map(|k| exact(point[k] / self.1[k]));
            let value = match term.kind {
                0 | 1 => x,
                2 => x * y,
                3 => &x * &x * &x,
                4 => rounded(x).sin(),
                5 => (&x * &y).max(-(&x * &y)),
                6 => rounded(&x * &x + &y * &y).sqrt(),
                _ => (&x + &y) * (&x + &y),
            };
            sum + exact(term.coefficient) * value.with_precision(0).value()
        }));
        (value.lo(), value.hi)
    }
}

fn tape_of(set: &dyn Fn(&Recorder<'static>) -> Formula) -> Tape<'static> {
    record(&[Interval::from(..); N], set).unwrap()
}

/// Contracts the boxes a few times, and asserts that each keeps the point. Gives how often the relaxation halved a side.
fn assert_keeps(tape: &Tape, boxes: &[Sides; LANES], point: &[f64; N], context: &dyn core::fmt::Debug) -> usize {
    let (pattern, mut halved) = (Pattern::new(tape), 0);
    for level in InstructionSet::all() {
        let (mut sweeps, mut relaxation) = (Sweeps::new(tape, level), Relaxation::new(tape, &pattern));
        boxes.iter().enumerate().for_each(|(lane, sides)| sweeps.load(lane, sides));
        for _ in 0..5 {
            sweeps.forward(Rounding::Loose);
            sweeps.backward();
            let before = sweeps.boxes().to_vec();
            relaxation.contract(&mut sweeps, true, None);
            for (lane, start) in boxes.iter().enumerate() {
                let left: Vec<_> = sweeps.sides(lane).collect();
                let is_kept = left.iter().zip(point).all(|(side, &x)| side.lo() <= x && x <= side.hi);
                assert!(
                    is_kept && sweeps.empty >> lane & 1 == 0,
                    "{context:?} at {level:?} loses {point:?} from {start:?}, and leaves {left:?}"
                );
                let width = |side: Bounds<f64>| side.hi + side.neg_lo;
                halved +=
                    left.iter().zip(&before).filter(|(new, old)| 2.0 * width(**new) < width(old.lane(lane))).count();
            }
        }
    }
    halved
}

#[test]
fn planted_solutions_of_ill_scaled_systems_are_kept() {
    let (mut random, mut halved) = (Random(51), 0);
    for _ in 0..400 {
        let (spread, kinds) = (random.pick(&[0.0, 30.0, 150.0, 330.0]), random.pick(&[1, 3, KINDS]));
        let scale = |random: &mut Random, spread: f64| random.between(-spread, spread).round().exp2();
        let units: [f64; N] = core::array::from_fn(|_| scale(&mut random, spread));
        let point = units.map(|unit| unit * random.between(-3.0, 3.0) * random.pick(&[1.0, 1.0, 1.0, 1e-9, 0.0]));
        let mut outputs: Vec<Output> = Vec::new();
        // There may be too few equations, or enough for two blocks.
        for _ in 0..random.pick(&[2, N, N, N, N, N, 6, 30]) {
            let size = scale(&mut random, 3.0 * spread);
            let term = |_| Term {
                coefficient: size * random.between(-1.0, 1.0) * random.pick(&[1.0, 1.0, 1.0, 1e-8, 1e4]),
                kind: random.bits() as usize % kinds,
                unknowns: [0; 2].map(|_| random.bits() as usize % N),
            };
            let mut terms: Vec<Term> = (0..5).map(term).collect();
            // A row that nearly repeats the one before makes the system nearly singular.
            if let Some(last) = outputs.last().filter(|_| random.bits().is_multiple_of(6)) {
                terms.clone_from(&last.0);
                terms[0].coefficient *= 1.0 + 1e-7;
            }
            outputs.push(Output(terms, units));
        }
        let spare = usize::from(random.bits().is_multiple_of(8));
        let tape = tape_of(&|recorder| {
            let members = outputs.iter().map(|output| recorder.within(output, &[output.target(&point)], &[false]));
            Formula::at_least(outputs.len() - spare, members.collect())
        });
        let boxes = core::array::from_fn(|_| {
            let size = random.pick(&[1e-15, 1e-12, 1e-6, 1e-2, 1.0, 10.0]);
            core::array::from_fn(|k| {
                let mut room = || match random.bits() % 40 {
                    0 => f64::INFINITY,
                    1..12 => 0.0,
                    _ => units[k] * size * random.between(0.0, 1.0),
                };
                Bounds::<f64>::splat(point[k] - room(), point[k] + room())
            })
        });
        halved += assert_keeps(&tape, &boxes, &point, &outputs);
    }
    assert!(halved > 5000, "the relaxation halved only {halved} sides");
}

/// Neither member of the union has to hold, so nothing is known about either unknown.
#[test]
fn an_unbounded_unknown_that_is_not_needed_stays_whole() {
    let unknown = |k: usize| Output([Term { coefficient: 1.0, kind: 0, unknowns: [k; 2] }].into(), [1.0; N]);
    let tape = tape_of(&|recorder| {
        Formula::at_least(1, [0, 1].map(|k| recorder.within(&unknown(k), &[(5.0, 5.0)], &[false])).into())
    });
    assert_keeps(&tape, &[[Bounds::<f64>::entire(); N]; LANES], &[5.0, -7.0, 0.0, 0.0], &"x = 5 or y = 5");
}
