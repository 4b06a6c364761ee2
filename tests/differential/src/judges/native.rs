//! The reference means what the ordinary function does, wherever round-off makes little difference.

use crate::case::{Case, SAMPLES, Sample};
use crate::family::{CASES, Compiled};
use crate::real::{Outcome, Reading, Verdict};
use crate::tally::Tally;

/// Whether outputs in `f64` bear out the reference. Where a step left its domain and that made the point
/// undefined, they may be anything.
fn agree<const P: usize>(outputs: [f64; P], outcome: Outcome<P>) -> Option<bool> {
    match outcome.verdict {
        Verdict::Values(values) => {
            Some((0..P).all(|j| (outputs[j] - values[j].lo()).abs() <= 1e-9 * (1.0 + values[j].lo().abs())))
        }
        Verdict::Undefined if !outcome.left_a_domain => Some(outputs.iter().any(|y| y.is_nan())),
        _ => None,
    }
}

fn judge_native<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    for &Sample { point, t, outcome } in &case.samples {
        let native = case.native(point, t);
        tally.count_if("agreements", agree(native, outcome) == Some(true));
        if agree(native, outcome) != Some(false) {
            continue;
        }
        let outcome = case.reference(point, t, Reading::Floats);
        let survives_noise = |seed| match case.reference(point, t, Reading::Noisy(seed)).verdict {
            Verdict::Values(noisy) => agree(noisy.map(|value| value.lo()), outcome) == Some(true),
            Verdict::Undefined => matches!(outcome.verdict, Verdict::Undefined),
            Verdict::Unsure => false,
        };
        assert!(
            agree(native, outcome) != Some(false) || !(0..3).all(survives_noise),
            "contradiction: the native function gives {native:?} at {point:?} and t = {t}, against {outcome:?}: {case}"
        );
        tally.count("excused by round-off");
    }
}

#[test]
fn the_native_function_agrees_with_the_reference() {
    let tally = judge_all!(judge_native);
    tally.require("agreements", CASES * SAMPLES / 2);
    assert!(tally.total("excused by round-off") < CASES * SAMPLES / 200);
}
