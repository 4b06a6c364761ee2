//! Runs a function by name: at each SIMD level, as its const twin, and as a method of `Interval`.

use crate::Interval;
use crate::algebra::{Jet, Number};
use crate::enclosure::{Bounds, Path};
use crate::simd::{InstructionSet, Job, Lanes, MAX_WIDTH};
use std::{format, string::String, vec::Vec};

/// The ends of an interval.
pub(super) type Ends = (f64, f64);
/// The two arguments. A function of one ignores the second, and `powi` takes the exponent from it.
pub(super) type Case = [Ends; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Outcome {
    pub(super) value: Ends,
    pub(super) slopes: [Ends; 2],
    pub(super) maybe_undefined: bool,
    pub(super) undefined: bool,
    pub(super) jump: bool,
}

macro_rules! functions {
    (const: $($f:ident)*; $($g:ident)*; others: $($h:ident)*;) => {
        pub(super) const UNARY: &[&str] = &[$(stringify!($f),)* $(stringify!($h)),*];
        pub(super) const BINARY: &[&str] = &[$(stringify!($g)),*];

        #[inline(always)]
        fn by_name<A: Number>(name: &str, [x, y]: [A; 2], n: i32, path: &mut Path<A::Lanes>) -> A {
            match name {
                $(stringify!($f) => x.$f(path),)*
                $(stringify!($g) => x.$g(y, path),)*
                $(stringify!($h) => x.$h(path),)*
                "powi" => x.powi(n, path),
                "neg" => x.times_e4(),
                "add" => x + y,
                "sub" => x + y.times_e4(),
                "mul" => x * y,
                "div" => x * y.pow_e4(path),
                _ => panic!("no function {name}"),
            }
        }

        fn const_twin(name: &str, [x, y]: [Jet<f64, 2>; 2], n: i32, path: &mut Path<f64>) -> Option<Jet<f64, 2>> {
            match name {
                $(stringify!($f) => Some(x.$f(path)),)*
                $(stringify!($g) => Some(x.$g(y, path)),)*
                "powi" => Some(x.powi(n, path)),
                "neg" => Some(x.times_e4()),
                "add" => Some(x.add(y)),
                "sub" => Some(x.add(y.times_e4())),
                "mul" => Some(x.mul(y)),
                "div" => Some(x.div(y, path)),
                _ => None,
            }
        }

        pub(super) fn method(name: &str, case: Case) -> Interval {
            use core::ops::Rem;
            let [x, y] = case.map(|(lo, hi)| Interval::new(lo, hi));
            match name {
                $(stringify!($f) => x.$f(),)*
                $(stringify!($g) => x.$g(y),)*
                $(stringify!($h) => x.$h(),)*
                _ => x.powi(y.lo() as i32),
            }
        }
    };
}

functions! {
    const: abs signum floor ceil round round_ties_even trunc fract recip sqrt exp ln sin cos tan atan tanh
        to_degrees to_radians;
        min max copysign rem rem_euclid hypot powf log atan2;
    others: cbrt exp2 exp_m1 log2 log10 ln_1p asin acos sinh cosh asinh acosh atanh erf;
}

/// The first cases, one to a lane.
struct Batch<'a>(&'a str, &'a [Case]);

impl Job for Batch<'_> {
    type Output = Vec<Outcome>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Outcome> {
        let Self(name, cases) = self;
        let column = |pick: &dyn Fn(Case) -> f64| -> [f64; MAX_WIDTH] {
            core::array::from_fn(|lane| pick(cases[lane % cases.len()]))
        };
        let side = |i: usize| Bounds::<V>::new(V::load(&column(&|c| c[i].0)), V::load(&column(&|c| c[i].1)));
        let mut path = Path::<V>::start();
        let jet = by_name(name, Jet::<V, 2>::unknowns(&[side(0), side(1)]), cases[0][1].0 as i32, &mut path);
        let outcome = |lane: usize| {
            let ends = |x: Bounds<V>| (-V::to_array(x.neg_lo)[lane], V::to_array(x.hi)[lane]);
            let [maybe_undefined, undefined, jump] =
                [path.maybe_undefined, path.undefined, path.jump].map(|mask| V::bits(mask) >> lane & 1 == 1);
            Outcome { value: ends(jet.value), slopes: jet.slopes.map(ends), maybe_undefined, undefined, jump }
        };
        (0..V::WIDTH.min(cases.len())).map(outcome).collect()
    }
}

/// The outcome of every case on each back end. Asserts that no lane depends on its neighbours.
pub(super) fn everywhere(name: &str, cases: &[Case]) -> Vec<(String, Vec<Outcome>)> {
    let mut all = Vec::new();
    for level in InstructionSet::all() {
        let alone: Vec<Outcome> = cases.chunks(1).flat_map(|case| level.run(Batch(name, case))).collect();
        let mut done = 0;
        // All lanes share the exponent of `powi`.
        while done < cases.len() && name != "powi" {
            for outcome in level.run(Batch(name, &cases[done..])) {
                assert_eq!(outcome, alone[done], "{name} of {:?} depends on other lanes at {level:?}", cases[done]);
                done += 1;
            }
        }
        all.push((format!("{level:?}"), alone));
    }
    let in_const = cases.iter().map(|case| {
        let mut path = Path::<f64>::start();
        let sides = case.map(|(lo, hi)| Bounds::<f64>::new(lo, hi));
        let jet = const_twin(name, Jet::<f64, 2>::unknowns(&sides), case[1].0 as i32, &mut path)?;
        let (ends, Path { maybe_undefined, undefined, jump, .. }) = (|x: Bounds<f64>| (x.lo(), x.hi), path);
        Some(Outcome { value: ends(jet.value), slopes: jet.slopes.map(ends), maybe_undefined, undefined, jump })
    });
    all.extend(in_const.collect::<Option<_>>().map(|outcomes| ("const".into(), outcomes)));
    all
}
