//! Runs a function by name: at each SIMD level, as its const twin, and as a method of `Interval`.

use super::table::{by_name, const_twin};
use crate::algebra::Jet;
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
