//! The curvature of each function of one argument, and its deviation from a line.

use super::backends::{Ends, everywhere};
use super::oracle::truth;
use super::table::{BINARY, bend};
use super::{awkward, case, effort, names, ordinary};
use crate::enclosure::Bounds;
use crate::enclosure::ends::is_valid;
use crate::simd::{InstructionSet, Job, Lanes};
use crate::testing::{Exact, Random, exact, tightest};
use std::{format, vec::Vec};

/// The operation and its exponent; the argument, the value and the deviation at the ends; and the rate of the line.
struct Bend<'a>(&'a str, i32, [Ends; 3], f64);

impl Job for Bend<'_> {
    type Output = [Ends; 2];

    fn run<V: Lanes>(self) -> [Ends; 2] {
        let Self(name, n, ends, rate) = self;
        let results = bend(name, ends.map(|(lo, hi)| Bounds::<V>::splat(lo, hi)), V::splat(rate), n);
        results.map(|x| (-V::to_array(x.neg_lo)[0], V::to_array(x.hi)[0]))
    }
}

/// Whether some number from `lo` to `hi`, times the positive `factor`, is within `error` of `x`.
fn reaches((lo, hi): Ends, factor: &Exact, x: &Exact, error: &Exact) -> bool {
    (lo.is_infinite() || exact(lo) * factor <= x + error) && (hi.is_infinite() || exact(hi) * factor >= x - error)
}

/// These have a kink, are straight between their jumps, or are too dear to differentiate twice.
const WITHOUT_CURVATURE: &[&str] = &[
    "abs",
    "signum",
    "floor",
    "ceil",
    "round",
    "round_ties_even",
    "trunc",
    "fract",
    "to_degrees",
    "to_radians",
    "gamma",
    "ln_gamma",
];

#[test]
fn curvatures_and_deviations_enclose() {
    let mut random = Random(25);
    let side = |random: &mut Random| {
        let a = if random.bits().is_multiple_of(4) { awkward(random) } else { ordinary(random) };
        let others = [a * 0.999_99, a * 0.999_99, a * 0.5, 0.0, -a, ordinary(random)];
        let b = random.pick(&others);
        (a.min(b), a.max(b))
    };
    for name in names().filter(|name| !BINARY.contains(name)) {
        let cases: Vec<_> = (0..effort(100)).map(|_| case(name, &mut random, side)).collect();
        let (outcomes, mut sharp) = (everywhere(name, &cases).remove(0).1, 0);
        for (&[(lo, hi), (n, _)], outcome) in cases.iter().zip(outcomes) {
            let share = random.between(0.1, 0.9);
            let points = [lo, share * lo + (1.0 - share) * hi, hi];
            if outcome.maybe_undefined || outcome.jump || !(lo < points[1] && points[1] < hi) {
                continue;
            }
            let known = |t: f64| truth(name, t, n).and_then(|f| Some((f.error()?, f.value.with_precision(0).value())));
            let [Some(f), Some(g), Some(h)] = points.map(known) else { continue };
            let (errors, values, [a, b, c]) = ([f.0, g.0, h.0], [f.1, g.1, h.1], points.map(exact));

            // Twice the second divided difference is the second derivative somewhere.
            let weights = [&c - &b, &c - &a, &b - &a];
            let difference = &values[0] * &weights[0] - &values[1] * &weights[1] + &values[2] * &weights[2];
            let noise = &errors[0] * &weights[0] + &errors[1] * &weights[1] + &errors[2] * &weights[2];
            let factor = &weights[0] * &weights[1] * &weights[2] * exact(0.5);

            let chord = (tightest(&(&values[2] - &values[0])).hi / (hi - lo)).clamp(-1e300, 1e300);
            let others = [chord, chord, 0.0, ordinary(&mut random)];
            let rate = Some(random.pick(&others)).filter(|rate| !rate.is_nan()).unwrap_or(0.0);
            let rest = |k: usize| &values[k] - exact(rate) * exact(points[k]);
            let at_end = |k: usize| tightest(&(rest(k) - &errors[k])).hull(tightest(&(rest(k) + &errors[k])));
            let at_ends = at_end(0).hull(at_end(2));
            for level in InstructionSet::all() {
                let arguments = [(lo, hi), outcome.value, (at_ends.lo(), at_ends.hi)];
                let got @ [curvature, deviation] = level.run(Bend(name, n as i32, arguments, rate));
                let context = format!("{name} ({n}) at {points:?} with the rate {rate:e}, at {level:?}: {got:?}");
                assert!(is_valid(curvature) && reaches(curvature, &factor, &difference, &noise), "{context}");
                let is_held = |k: usize| reaches(deviation, &exact(1.0), &rest(k), &errors[k]);
                assert!(is_valid(deviation) && (0..3).all(is_held), "{context}");
                sharp += usize::from(curvature.1 - curvature.0 < 1e-3 * curvature.1.abs());
            }
        }
        assert!(sharp > 0 || WITHOUT_CURVATURE.contains(&name), "the curvature of {name} was never narrow");
    }
}
