//! An enclosure on a box holds the value at each point of it.

use crate::case::{Case, SAMPLES};
use crate::family::{CASES, Compiled};
use crate::tally::Tally;
use psi_core::__private::Jet;
use psi_core::Interval;

fn judge_enclosures<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let mut random = case.random("enclosures");
    // The point alone, or at a corner of a box, where a monotone function has its extreme.
    for ((sample, values), reach) in case.values().zip([0.0, 1e-9, 0.01, 0.0, 0.3, 1.5].into_iter().cycle()) {
        let sides = sample.point.map(|x| Interval::from(x).hull(x + random.pick(&[reach, -reach])));
        for (form, enclosure) in [("eval", case.eval(sides)), ("a4", case.a4(sides)), ("enclose", case.enclose(sides))]
        {
            let misses = (0..P).any(|j| values[j].is_outside(enclosure[j]));
            assert!(!misses, "contradiction: {form} gives {enclosure:?} on {sides:?}, against {sample:?}: {case}");
        }
        tally.count("values");
    }
}

#[test]
fn enclosures_hold_the_sampled_values() {
    judge_all!(judge_enclosures).require("values", CASES * SAMPLES / 2);
}

fn judge_const_form<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    let jet = Jet::<f64, 0>::constant;
    for ((sample, values), reach) in case.values().zip([0.0, 0.4].into_iter().cycle()) {
        let Some(outputs) = case.const_form(sample.point.map(|x| jet(x, x + reach)), sample.t) else { return };
        for (output, value) in outputs.into_iter().zip(values) {
            let holds =
                output.le(jet(value.lo(), value.lo())).may_hold && jet(value.hi(), value.hi()).le(output).may_hold;
            assert!(holds, "contradiction: the const form misses {sample:?}: {case}");
        }
        tally.count("values");
    }
}

#[test]
fn the_const_form_holds_the_sampled_values() {
    judge_all!(judge_const_form).require("values", CASES * SAMPLES / 8);
}
