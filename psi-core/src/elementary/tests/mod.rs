//! Every function against a high-precision oracle: at each SIMD level, as its const twin, and on `Interval`.

mod backends;
mod bends;
mod gamma;
mod itl;
mod kernels;
mod known;
mod oracle;
#[cfg(feature = "std")]
mod reverse;
mod rows;
mod table;

use crate::enclosure::ends::is_valid;
use crate::testing::{Exact, Random, exact};
use backends::{Case, Ends, Outcome, everywhere};
use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, SQRT_2};
use oracle::{Truth, truth};
use rows::{Row, rows, ulps};
use std::vec::Vec;
use table::{ANY, BINARY, UNARY, method, usual_ulps};

const INFINITY: f64 = f64::INFINITY;

/// `count`, or that many times the environment variable `PSI_EFFORT`.
fn effort(count: usize) -> usize {
    count * std::env::var("PSI_EFFORT").map_or(1, |factor| factor.parse().expect("PSI_EFFORT is a whole number"))
}

fn names() -> impl Iterator<Item = &'static str> {
    UNARY.iter().chain(BINARY).copied().chain(["powi"])
}

/// Where a function or its kernel changes its ways.
#[rustfmt::skip]
const EDGES: [f64; 34] = [
    0.0, 5e-324, 1e-320, f64::MIN_POSITIVE, 1e-300, 1e-162, 1e-140, 1e-17, 1e-8, 0.3, LN_2 / 2.0, 0.5, SQRT_2 / 2.0,
    0.72, FRAC_PI_4, 1.0, SQRT_2, 2.0, 2.5, 20.0, 27.0, 100.0, 708.0, 709.782_712_893_384, 710.475_860_073_943_9,
    745.133_219_101_941_1, 1024.0, 1074.0, 1_048_576.0, 4_503_599_627_370_496.0, 1e22, 1e140, 1e300, f64::MAX,
];

/// Any float, with many at edges and near multiples of π/2.
fn awkward(random: &mut Random) -> f64 {
    let size = match random.bits() % 8 {
        0 | 1 => return random.float(),
        2 => return random.between(-1.0, 1.0),
        3 => return random.between(-1.0, 1.0) * random.between(0.0, 7.0).exp(),
        4 => (random.bits() >> (34 + random.bits() % 30)) as f64 * FRAC_PI_2,
        _ => EDGES[random.bits() as usize % EDGES.len()],
    };
    let size = [size, size, size.next_down().abs(), size.next_up().min(f64::MAX)][random.bits() as usize % 4];
    if random.bits() & 1 == 0 { size } else { -size }
}

/// A number of ordinary size, often one at which functions have kinks and jumps.
fn ordinary(random: &mut Random) -> f64 {
    match random.bits() % 4 {
        0 => (random.bits() % 13) as f64 / 2.0 - 3.0,
        1 => random.between(-1.0, 1.0),
        _ => random.between(-8.0, 8.0),
    }
}

/// A case with these sides, as far as the function has a use for the second.
fn case(name: &str, random: &mut Random, mut side: impl FnMut(&mut Random) -> Ends) -> Case {
    let n = if name == "powi" { (random.bits() % 19) as f64 - 9.0 } else { 0.0 };
    [side(random), if BINARY.contains(&name) { side(random) } else { (n, n) }]
}

/// How far beyond the tightest result the rule, and the method of `Interval`, may be at a point.
fn allowed_ulps(name: &str, x: f64, y: f64, truth: &Truth) -> (u64, u64) {
    let normal = (1e-300..1e300).contains(&truth.lo.abs());
    match name {
        // Each product rounds, and so does the logarithm of the power.
        "powi" | "powf" if !normal => (ANY, 1),
        "powi" | "powf" => (4 + 2 * y.abs().min(1024.0) as u64 + (16.0 * truth.lo.abs().ln().abs()) as u64, 1),
        // Zero has both signs.
        "signum" if x == 0.0 => (ANY, ANY),
        "copysign" if y == 0.0 => (ANY, ANY),
        _ => usual_ulps(name).into(),
    }
}

/// Asserts that `outcome` is well formed and agrees with the function at one point of its box.
fn assert_agrees(outcome: &Outcome, truth: Option<&Truth>, context: core::fmt::Arguments<'_>) {
    let Outcome { value, slopes, maybe_undefined, undefined, .. } = *outcome;
    assert!(
        is_valid(value) && slopes.into_iter().all(is_valid) && (maybe_undefined || !undefined),
        "{context}: {outcome:?}"
    );
    match truth {
        Some(truth) => assert!(!undefined && value.0 <= truth.lo && truth.hi <= value.1, "{context}: {outcome:?}"),
        None => assert!(maybe_undefined, "{context} is undefined: {outcome:?}"),
    }
}

#[test]
fn points_are_enclosed_tightly() {
    let mut random = Random(21);
    for name in names() {
        let point = |random: &mut Random| [awkward(random); 2].into();
        let cases: Vec<Case> = (0..effort(400)).map(|_| case(name, &mut random, point)).collect();
        let outcomes = everywhere(name, &cases);
        let mut worst = (0, 0);
        for (i, &case @ [(x, _), (y, _)]) in cases.iter().enumerate() {
            let (truth, public) = (truth(name, x, y), method(name, case));
            assert_eq!(public.is_empty(), truth.is_none(), "Interval::{name}({x:e}, {y:e})");
            for (backend, outcomes) in &outcomes {
                let (outcome, context) = (&outcomes[i], format_args!("{name}({x:e}, {y:e}), {backend}"));
                assert_agrees(outcome, truth.as_ref(), context);
                assert!(
                    outcome.maybe_undefined == truth.is_none() && outcome.undefined == outcome.maybe_undefined,
                    "{context}: {outcome:?}"
                );
            }
            let Some(truth @ Truth { lo, hi, .. }) = truth else { continue };
            assert!(public.lo() <= lo && hi <= public.hi(), "Interval::{name}({x:e}, {y:e}) is {public:?}");
            let of_rules = outcomes.iter().map(|(_, outcomes)| ulps(outcomes[i].value, (lo, hi))).max().unwrap();
            let (of_method, allowed) = (ulps((public.lo(), public.hi()), (lo, hi)), allowed_ulps(name, x, y, &truth));
            assert!(
                of_rules <= allowed.0 && of_method <= allowed.1,
                "{name}({x:e}, {y:e}): {of_rules}, {of_method} ulp"
            );
            worst = (worst.0.max(of_rules), worst.1.max(of_method));
        }
        std::println!("{name}: the rule is within {} ulp, the method within {}", worst.0, worst.1);
    }
}

/// A point of an interval: an end, or the nearest to zero, to a whole number or to a multiple of π/2.
fn sample((lo, hi): Ends, random: &mut Random) -> f64 {
    let inside = random.between(lo.clamp(-20.0, 20.0), hi.clamp(-20.0, 20.0));
    let choices = [lo, hi, 0.0, -0.0, inside, inside.round(), (inside / FRAC_PI_2).round() * FRAC_PI_2];
    choices[random.bits() as usize % choices.len()].clamp(lo, hi).clamp(f64::MIN, f64::MAX)
}

/// An interval of any size, which may be a point or unbounded.
fn side(random: &mut Random) -> Ends {
    let a = if random.bits() & 1 == 0 { awkward(random) } else { ordinary(random) };
    let others = [a, -INFINITY, INFINITY, 0.0, awkward(random), ordinary(random), a + random.between(0.0, 8.0)];
    let b = others[random.bits() as usize % others.len()];
    if random.bits().is_multiple_of(30) { (-INFINITY, INFINITY) } else { (a.min(b), a.max(b)) }
}

#[test]
fn boxes_hold_their_points() {
    let mut random = Random(22);
    for name in names() {
        let count = effort(if BINARY.contains(&name) { 300 } else { 80 });
        let cases: Vec<Case> = (0..count).map(|_| case(name, &mut random, side)).collect();
        let outcomes = everywhere(name, &cases);
        for (i, &case) in cases.iter().enumerate().flat_map(|case| [case; 3]) {
            let [x, y] = case.map(|side| sample(side, &mut random));
            let (truth, public) = (truth(name, x, y), method(name, case));
            for (backend, outcomes) in &outcomes {
                let context = format_args!("{name} on {case:?} at ({x:e}, {y:e}), {backend}");
                assert_agrees(&outcomes[i], truth.as_ref(), context);
            }
            let held = truth.is_none_or(|truth| public.lo() <= truth.lo && truth.hi <= public.hi());
            assert!(held, "Interval::{name} on {case:?} is {public:?} and misses ({x:e}, {y:e})");
        }
    }
}

/// Whether some slope in `slopes` gives at least this rise over these steps.
fn can_rise(slopes: [Ends; 2], steps: [Exact; 2], rise: &Exact) -> bool {
    let mut most = exact(0.0);
    for ((lo, hi), step) in slopes.into_iter().zip(steps).filter(|(_, step)| *step != exact(0.0)) {
        let slope = if step > exact(0.0) { hi } else { lo };
        if slope.is_infinite() {
            return true;
        }
        most += exact(slope) * step;
    }
    most >= *rise
}

/// A missed jump breaks the theorem too, so this also tests the flags.
#[test]
fn slopes_obey_the_mean_value_theorem() {
    let mut random = Random(23);
    let side = |random: &mut Random| {
        // Slopes overflow and underflow sooner than values do.
        if random.bits().is_multiple_of(3) {
            let a = awkward(random);
            let b = [a * 0.999, a * 0.5, 0.0, awkward(random)][random.bits() as usize % 4];
            return (a.min(b), a.max(b));
        }
        let (a, width) = (ordinary(random), [0.0, 1e-9, 1e-9, 0.5, 3.0][random.bits() as usize % 5]);
        [(a, a + width), (a - width, a), (a - width, a + width)][random.bits() as usize % 3]
    };
    for name in names() {
        let count = effort(if BINARY.contains(&name) { 600 } else { 180 });
        let cases: Vec<Case> = (0..count).map(|_| case(name, &mut random, side)).collect();
        let (outcomes, mut sharp) = (everywhere(name, &cases), 0);
        for (i, case) in cases.iter().enumerate() {
            let from = case.map(|side| sample(side, &mut random));
            let to = [0, 1].map(|k| if from[k] == case[k].1 { case[k].0 } else { case[k].1 });
            let (Some(start), Some(end)) = (truth(name, from[0], from[1]), truth(name, to[0], to[1])) else { continue };
            let (Some(start_error), Some(end_error)) = (start.error(), end.error()) else { continue };
            let noise = start_error + end_error;
            let rise = end.value.with_precision(0).value() - start.value.with_precision(0).value();
            let steps = [0, 1].map(|k| exact(to[k]) - exact(from[k]));
            for (backend, outcome) in outcomes.iter().map(|(backend, outcomes)| (backend, outcomes[i])) {
                if !outcome.maybe_undefined && !outcome.jump {
                    let holds = can_rise(outcome.slopes, steps.clone(), &(&rise - &noise))
                        && can_rise(outcome.slopes, steps.clone().map(|step| -step), &(-&rise - &noise));
                    assert!(holds, "{name} from {from:?} to {to:?} in {case:?}, {backend}: {outcome:?}");
                    let narrow = outcome.slopes.iter().all(|(lo, hi)| hi - lo < 1e-6);
                    sharp += usize::from(narrow && from != to);
                }
            }
        }
        assert!(sharp >= 3 * outcomes.len(), "the slopes of {name} were narrow only {sharp} times");
    }
}

/// The workspace's conformance test checks the methods of `Interval` on the same rows, and their widths.
#[test]
#[ignore = "needs the ITF1788 suite: run .ci/conformance"]
fn itf1788_is_contained_on_every_back_end() {
    let mut checked = 0;
    for Row { text, name, arguments, expected } in rows() {
        // The rules take no empty interval, and the set operations are not rules.
        let Some(x) = arguments.into_iter().collect::<Option<Vec<Ends>>>() else { continue };
        let outcomes = match name.as_str() {
            "hull" | "intersection" => continue,
            "mul_add" => {
                let products = everywhere("mul", &[[x[0], x[1]]]).into_iter().enumerate();
                products.map(|(i, (_, product))| everywhere("add", &[[product[0].value, x[2]]]).remove(i)).collect()
            }
            name => everywhere(name, &[[x[0], x[x.len() - 1]]]),
        };
        for (backend, outcomes) in outcomes {
            let got @ Outcome { value, undefined, maybe_undefined, .. } = outcomes[0];
            let holds = expected
                .map_or(maybe_undefined || name == "powf", |(lo, hi)| !undefined && value.0 <= lo && hi <= value.1);
            assert!(holds && is_valid(value), "{text}, {backend}: {got:?}");
        }
        checked += 1;
    }
    std::println!("{checked} rows are contained on every back end");
}
