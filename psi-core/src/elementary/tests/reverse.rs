//! The reverse rules: each on its own, and on a tape, which takes a Newton step for an operation that has none.

use super::backends::{Case, Ends};
use super::itl::{self, Statement, Value};
use super::oracle::truth;
use super::table::{BINARY, by_name, reverse};
use super::{INFINITY, case, effort, names, ordinary, sample, side};
use crate::Interval;
use crate::algebra::Number;
use crate::enclosure::ends::is_valid;
use crate::enclosure::{Bounds, Path, Preimage};
use crate::function::{Argument, Function};
use crate::simd::{InstructionSet, Job, Lanes, Portable};
use crate::tape::{Intervals, LANES, Rounding, Sweeps, record};
use crate::testing::Random;
use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};
use std::collections::{BTreeMap, HashMap};
use std::{format, println, string::String, vec::Vec};

const ENTIRE: Ends = (-INFINITY, INFINITY);

/// What is left of the two arguments, if anything is.
type Left = Option<Case>;

/// An operation, and the exponent that it has if it is `powi`.
#[derive(Clone, Copy)]
struct Named<'a>(&'a str, i32);

impl Function<2, 1> for Named<'_> {
    const NAME: &'static str = "operation";
    const ARGUMENTS: &'static [Argument] = &[];

    fn bad_parameter(&self) -> Option<&'static str> {
        None
    }

    fn call<A: Number>(&self, unknowns: [A; 2], path: &mut Path<A::Lanes>) -> [A; 1] {
        [by_name(self.0, unknowns, self.1, path)]
    }
}

/// A reverse rule on the arguments and the wanted value. The odd lanes ask for something else.
struct Rule<'a>(Named<'a>, [Ends; 3]);

impl Job for Rule<'_> {
    type Output = Option<Left>;

    fn run<V: Lanes>(self) -> Option<Left> {
        let Self(Named(name, n), ends) = self;
        let beside =
            |(lo, hi)| Bounds::<V>::select(V::from_bits(0xaa), Bounds::<V>::entire(), Bounds::<V>::splat(lo, hi));
        let left = reverse(name, ends.map(beside), n)?;
        let first = |x: Preimage<V>| (-V::to_array(x.neg_lo)[0], V::to_array(x.hi)[0]);
        // A lane that is empty goes on through the sweep, so it too must give an interval.
        assert!(left.iter().all(|x| is_valid(first(Preimage::of(x.bounds())))), "{name} of {ends:?}");
        let left = left.map(first);
        assert!(left.iter().all(|(lo, hi)| !lo.is_nan() && !hi.is_nan()), "{name} of {ends:?}");
        Some(left.iter().all(|(lo, hi)| lo <= hi).then_some(left))
    }
}

/// A sweep in each direction, on a tape that was recorded for the whole plane. Only the last lane has the case.
fn on_tape(function: Named<'_>, case: Case, wanted: Ends, level: InstructionSet) -> Left {
    let tape = record(&[Interval::from(..); 2], &|recorder| recorder.within(&function, &[ENTIRE], &[false])).unwrap();
    let (mut sweeps, lane) = (Sweeps::new(&tape, level), LANES - 1);
    sweeps.load(lane, &case.map(|(lo, hi)| Bounds::<f64>::splat(lo, hi)));
    sweeps.forward(Rounding::Loose);
    let output: &mut Intervals = &mut sweeps.values[tape.constraints[0].node];
    let (lo, hi) = (output.lane(lane).lo().max(wanted.0), output.lane(lane).hi.min(wanted.1));
    if lo > hi {
        return None;
    }
    output.set_lane(lane, Bounds::<f64>::splat(lo, hi));
    sweeps.backward();
    let left = [0, 1].map(|k| sweeps.values[k].lane(lane)).map(|side| (side.lo(), side.hi));
    assert!(left.into_iter().all(is_valid), "{} of {case:?} leaves {left:?}", function.0);
    (sweeps.empty >> lane & 1 == 0).then_some(left)
}

/// What each level leaves: on a tape, and by the operation's own rule if it has one.
fn everywhere(name: &str, case: Case, wanted: Ends) -> Vec<(String, Left)> {
    let (function, mut all) = (Named(name, case[1].0 as i32), Vec::new());
    for level in InstructionSet::all() {
        all.push((format!("the tape at {level:?}"), on_tape(function, case, wanted, level)));
        all.extend(level.run(Rule(function, [case[0], case[1], wanted])).map(|left| (format!("{level:?}"), left)));
    }
    all
}

fn contains(outer: Ends, inner: Ends) -> bool {
    outer.0 <= inner.0 && inner.1 <= outer.1
}

/// The floats around the true values of one operation. The oracle is slow, and the levels mostly ask it the same.
struct Values<'a>(&'a str, HashMap<[u64; 2], Option<Ends>>);

impl Values<'_> {
    fn at(&mut self, point @ [x, y]: [f64; 2]) -> Option<Ends> {
        *self.1.entry(point.map(f64::to_bits)).or_insert_with(|| truth(self.0, x, y).map(|truth| (truth.lo, truth.hi)))
    }

    /// Whether cutting argument `k` between `end` and the float `beyond` it surely loses a solution.
    ///
    /// It does if that float is one. It also does if the function is continuous up to there and its value at `end` is
    /// strictly inside `wanted`, for then so are those of the next reals. That catches an end that is rounded inward.
    fn loses(&mut self, point: [f64; 2], k: usize, [end, beyond]: [f64; 2], wanted: Ends) -> bool {
        let moved = |x: f64| if k == 0 { [x, point[1]] } else { [point[0], x] };
        // A zero counts with either sign.
        let mut floats = [beyond, -beyond].into_iter().filter(|&x| x == beyond && x.is_finite());
        if floats.any(|x| self.at(moved(x)).is_some_and(|value| contains(wanted, value))) {
            return true;
        }
        let (mut gap, mut path) = (point.map(|x| Bounds::<Portable>::splat(x, x)), Path::<Portable>::start());
        gap[k] = Bounds::<Portable>::splat(end.min(beyond), end.max(beyond));
        by_name(self.0, gap, point[1] as i32, &mut path);
        let is_inside = |(lo, hi): Ends| contains(wanted, (lo, hi)) && wanted.0 < hi && lo < wanted.1;
        path.smooth() && self.at(moved(end)).is_some_and(is_inside)
    }
}

/// The operations with an end that is often the tightest possible, so that one float less must be noticed.
const SHARP: &[&str] = &[
    "abs",
    "signum",
    "floor",
    "ceil",
    "trunc",
    "sqrt",
    "exp",
    "ln",
    "atanh",
    "min",
    "max",
    "copysign",
    "cbrt",
    "round",
    "round_ties_even",
    "asin",
    "acos",
    "hypot",
];

#[test]
fn no_solution_is_cut_away() {
    let mut random = Random(24);
    for name in names() {
        let (mut values, mut cuts, mut noticed) = (Values(name, HashMap::new()), 0, 0);
        for _ in 0..effort(if BINARY.contains(&name) { 200 } else { 80 }) {
            let narrow = |random: &mut Random| [ordinary(random)].map(|a| (a, a + random.between(0.0, 1.0)))[0];
            let case = if random.bits().is_multiple_of(4) {
                case(name, &mut random, narrow)
            } else {
                case(name, &mut random, side)
            };
            let point = case.map(|side| sample(side, &mut random));
            let Some(value) = values.at(point) else { continue };
            let other = side(&mut random);
            let (lo, hi) = (value.0.min(other.0), value.1.max(other.1));
            let wanted = random.pick(&[value, value, (lo, value.1), (value.0, hi), (lo, hi)]);
            for (backend, left) in everywhere(name, case, wanted) {
                let context = format!("{name} on {case:?} into {wanted:?}, by {backend}, leaves {left:?}");
                let left = left.unwrap_or_else(|| panic!("{context}"));
                for k in 0..1 + usize::from(BINARY.contains(&name)) {
                    let (lo, hi) = left[k];
                    assert!(contains(case[k], left[k]) && lo <= point[k] && point[k] <= hi, "{context}: {point:?}");
                    for (end, old, beyond, tighter) in
                        [(lo, case[k].0, lo.next_down(), lo.next_up()), (hi, case[k].1, hi.next_up(), hi.next_down())]
                    {
                        if end != old {
                            assert!(!values.loses(point, k, [end, beyond], wanted), "{context}: {point:?}");
                            cuts += 1;
                            if noticed == 0 && SHARP.contains(&name) && tighter.is_finite() {
                                noticed += usize::from(values.loses(point, k, [tighter, end], wanted));
                            }
                        }
                    }
                }
            }
        }
        assert!(cuts >= 10, "{name} was narrowed only {cuts} times");
        assert!(noticed > 0 || !SHARP.contains(&name), "a rule for {name} that is one float too tight would pass");
    }
}

/// Where an operation jumps, turns or leaves its domain, a Newton step would leave far more.
#[test]
fn rules_leave_little_more_than_the_solutions() {
    let (point, both) = (|x: f64| (x, x), |x: Ends, y: Ends| Some([x, y]));
    let unary: &[(&str, Ends, Ends, itl::Ends)] = &[
        ("floor", ENTIRE, (0.5, 2.5), Some((1.0, 3.0))),
        ("floor", ENTIRE, (0.25, 0.75), None),
        ("ceil", ENTIRE, (-2.5, 0.0), Some((-3.0, 0.0))),
        ("trunc", ENTIRE, point(0.0), Some((-1.0, 1.0))),
        ("trunc", ENTIRE, (0.5, 2.0), Some((1.0, 3.0))),
        ("trunc", ENTIRE, (-2.0, -0.5), Some((-3.0, -1.0))),
        ("round", ENTIRE, (-1.0, 2.0), Some((-1.5, 2.5))),
        ("round_ties_even", ENTIRE, point(2.0), Some((1.5, 2.5))),
        ("fract", (0.5, 3.125), point(0.25), Some((1.25, 2.25))),
        ("signum", (-2.0, 3.0), (0.0, 1.0), Some((0.0, 3.0))),
        ("signum", (-2.0, 3.0), point(-1.0), Some((-2.0, 0.0))),
        ("signum", (-2.0, 3.0), (-0.5, 0.5), None),
        ("asin", ENTIRE, (0.0, FRAC_PI_2), Some((0.0, 1.0))),
        ("acos", ENTIRE, (0.0, PI), Some((-1.0, 1.0))),
        ("atan", ENTIRE, (FRAC_PI_4, 2.0), Some((1.0, INFINITY))),
        ("tanh", ENTIRE, (-1.0, 0.0), Some((-INFINITY, 0.0))),
        ("cosh", (-0.5, 9.0), point(1.0_f64.cosh()), Some(point(1.0))),
        ("acosh", ENTIRE, (0.0, INFINITY), Some((1.0, INFINITY))),
        ("atanh", ENTIRE, (0.0, INFINITY), Some((0.0, 1.0))),
        ("cbrt", ENTIRE, (-2.0, 3.0), Some((-8.0, 27.0))),
        ("exp2", ENTIRE, (0.0, 8.0), Some((-INFINITY, 3.0))),
        ("log2", ENTIRE, (-INFINITY, 3.0), Some((0.0, 8.0))),
        ("log10", ENTIRE, (-1.0, 2.0), Some((0.1, 100.0))),
        ("ln_1p", ENTIRE, (-INFINITY, 0.0), Some((-1.0, 0.0))),
    ];
    let binary = [
        ("hypot", [ENTIRE, (3.0, 9.0)], point(5.0), both((-4.0, 4.0), (3.0, 5.0))),
        ("copysign", [(-1.0, 9.0), ENTIRE], (-3.0, -2.0), both((2.0, 3.0), (-INFINITY, 0.0))),
        ("powf", [ENTIRE, point(1.5)], (0.0, 8.0), both((0.0, 4.0), point(1.5))),
        ("powf", [ENTIRE, point(3.0)], point(-8.0), both(point(-2.0), point(3.0))),
        ("powf", [ENTIRE, point(2.0)], point(9.0), both((-3.0, 3.0), point(2.0))),
        ("powf", [point(2.0), ENTIRE], (0.5, 8.0), both(point(2.0), (-1.0, 3.0))),
        ("powf", [point(0.0), ENTIRE], point(1.0), both(point(0.0), point(0.0))),
        ("powf", [(-9.0, -1.0), (0.25, 0.75)], ENTIRE, None),
        ("log", [point(8.0), ENTIRE], point(3.0), both(point(8.0), point(2.0))),
    ];
    let widen =
        |&(name, x, wanted, left): &(_, _, _, itl::Ends)| (name, [x, ENTIRE], wanted, left.map(|x| [x, ENTIRE]));
    let is_near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-12;
    for (name, case, wanted, expected) in unary.iter().map(widen).chain(binary) {
        for (backend, left) in everywhere(name, case, wanted) {
            let agrees = match left.zip(expected) {
                Some((left, expected)) => {
                    left.iter().zip(expected).all(|(a, b)| is_near(a.0, b.0) && is_near(a.1, b.1))
                }
                None => left == expected,
            };
            assert!(agrees, "{name} on {case:?} into {wanted:?}, by {backend}, leaves {left:?}");
        }
    }
}

const FILES: [&str; 4] = ["libieeep1788_rev.itl", "libieeep1788_mul_rev.itl", "abs_rev.itl", "pow_rev.itl"];
/// How many rows those files give at the suite's commit b6ee1e2. With fewer, the run would prove less than it claims.
const FEWEST_ROWS: usize = 1472;

/// The statements whose expected result is wider than the set of solutions, which in both is y <= -1/2.
const TOO_WIDE: [&str; 2] = [
    "powRev2 [0.25, 0.5] [2.0, infinity] [entire] = [entire]",
    "powRev2 [0.25, 1.0] [2.0, infinity] [entire] = [-infinity, 0.0]",
];

/// For a base from 1/4 to 1, a power above 1 needs a negative exponent, and it then falls as either of them rises.
#[test]
fn the_suite_is_too_wide_where_it_is_corrected() {
    let mut values = Values("powf", HashMap::new());
    assert_eq!(values.at([0.25, -0.5]), Some((2.0, 2.0)));
    assert!(values.at([0.25, (-0.5_f64).next_up()]).is_some_and(|(lo, hi)| lo < 2.0 && hi <= 2.0));
}

/// A statement as an operation, the argument that is sought, and the two arguments followed by the wanted value.
fn question(Statement { source, operation, arguments, .. }: &Statement) -> (&str, usize, [itl::Ends; 3]) {
    let ends = |value: &Value| match *value {
        Value::Interval(ends) => ends,
        Value::Number(exponent) => Some((exponent, exponent)),
        _ => panic!("{source}: {value:?} is not an interval"),
    };
    let (arguments, entire): (Vec<_>, _) = (arguments.iter().map(ends).collect(), Some(ENTIRE));
    let (name, variant) = operation.split_once("Rev").unwrap_or_else(|| panic!("{source}: not a reverse operation"));
    match (name, variant, &arguments[..]) {
        ("sqr", "", &[c]) => ("powi", 0, [entire, Some((2.0, 2.0)), c]),
        ("sqr", "Bin", &[c, x]) => ("powi", 0, [x, Some((2.0, 2.0)), c]),
        ("pown", "", &[c, n]) => ("powi", 0, [entire, n, c]),
        ("pown", "Bin", &[c, x, n]) => ("powi", 0, [x, n, c]),
        ("mul", "" | "ToPair", &[b, c]) => ("mul", 0, [entire, b, c]),
        ("mul", "Ten", &[b, c, x]) => ("mul", 0, [x, b, c]),
        ("pow", "1", &[b, c, x]) => ("powf", 0, [x, b, c]),
        ("pow", "2", &[a, c, y]) => ("powf", 1, [a, y, c]),
        (_, "", &[c]) => (name, 0, [entire, entire, c]),
        (_, "Bin", &[c, x]) => (name, 0, [x, entire, c]),
        _ => panic!("{source}: unknown arguments"),
    }
}

#[test]
#[ignore = "needs the ITF1788 suite: run .ci/conformance"]
fn itf1788_reverse_is_contained_on_every_level() {
    let statements: Vec<Statement> = FILES.into_iter().flat_map(itl::read).collect();
    assert!(statements.len() >= FEWEST_ROWS, "PSI_ITF1788: {} reverse rows, not {FEWEST_ROWS}", statements.len());
    let (mut counts, mut missed) = (BTreeMap::<&str, [usize; 2]>::new(), Vec::new());
    for statement in &statements {
        let (name, k, arguments) = question(statement);
        let [rows, run] = counts.entry(name).or_default();
        *rows += 1;
        // The rules take no empty interval.
        let [Some(x), Some(y), Some(wanted)] = arguments else { continue };
        *run += 1;
        let mut check = |case: Case, expected: itl::Ends| {
            for (backend, left) in everywhere(name, case, wanted) {
                if expected.is_some_and(|expected| !left.is_some_and(|left| contains(left[k], expected))) {
                    missed.push(format!("{}, by {backend}: {left:?}", statement.source));
                }
            }
        };
        for result in &statement.results {
            let &Value::Interval(expected) = result else { panic!("{}: not an interval", statement.source) };
            let is_too_wide = TOO_WIDE.iter().any(|text| statement.source.ends_with(text));
            let expected = if is_too_wide { Some((-INFINITY, -0.5)) } else { expected };
            check([x, y], expected);
            // The hull of two pieces hides the gap, so each is also sought between zero and its far end.
            if let (Some((lo, hi)), 2) = (expected, statement.results.len()) {
                check([(lo.min(0.0), hi.max(0.0)), y], expected);
            }
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
    for (name, [rows, run]) in counts {
        println!("{name} in reverse: {rows} rows, of which the {run} without an empty argument are contained");
    }
}
