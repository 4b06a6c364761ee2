//! The samples reach what the other judges are meant to see.

use crate::case::{Case, SAMPLES};
use crate::family::CASES;
use crate::real::{Outcome, Verdict};
use crate::tally::Tally;

fn count_kinds<const N: usize, const P: usize>(case: &Case<N, P>, tally: &mut Tally) {
    for sample in &case.samples {
        let Outcome { verdict, left_a_domain, met_nan } = sample.outcome;
        let (defined, undefined) = (matches!(verdict, Verdict::Values(_)), matches!(verdict, Verdict::Undefined));
        tally.count_if("without a verdict", !defined && !undefined);
        tally.count_if("undefined", undefined);
        tally.count_if("undefined by an exit or a NaN", undefined && !left_a_domain);
        tally.count_if("defined although a step left its domain", defined && left_a_domain);
        tally.count_if("defined although there was a NaN", defined && met_nan);
        tally.count_if("defined with an interval parameter", defined && case.t.width() > 0.0);
    }
}

#[test]
fn the_samples_are_mostly_judged_and_often_undefined() {
    let (tally, all) = (judge_all!(count_kinds), CASES * SAMPLES);
    println!("{CASES} functions, {all} samples");
    assert!(all >= 200 * SAMPLES && tally.total("without a verdict") < all / 10);
    assert!((all / 20..all / 2).contains(&tally.total("undefined")));
    tally.require("undefined by an exit or a NaN", all / 100);
    tally.require("defined although a step left its domain", all / 25);
    tally.require("defined although there was a NaN", all / 25);
    tally.require("defined with an interval parameter", all / 10);
}
