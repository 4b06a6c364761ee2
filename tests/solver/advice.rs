//! What a run prints when it falls short.

use super::*;

fn advice(printed: impl ToString) -> Vec<String> {
    printed.to_string().lines().filter_map(|line| line.strip_prefix("try ")).map(|line| line.trim().into()).collect()
}

#[test]
fn a_resolution_for_each_side_is_suggested_and_is_within_reach() {
    let (psi, set) = (Psi::over([0.0..=1e6, 0.0..=1.0]).max_boxes(10_000), line::with(1e-6, 1.0).within(..=0.7));
    let [line] = &advice(psi.clone().resolution(1e-4).measure(&set).unwrap())[..] else { panic!() };
    let widths = line.strip_prefix("a resolution for each side, such as [").unwrap().split_once(']').unwrap().0;
    let widths: Vec<f64> = widths.split(", ").map(|width| width.parse().unwrap()).collect();
    assert!(widths[0] > 1e5 * widths[1] && widths[1] < 0.01, "{line}");
    assert_eq!(psi.resolution([widths[0], widths[1]]).measure(&set).unwrap().stop(), Stop::Resolution);
}

#[test]
fn a_side_that_the_resolution_never_cuts_is_named() {
    let psi = Psi::over([0.0..=100.0, 0.0..=1e-3]).resolution(0.1).form(form::Natural);
    let summary = psi.measure(&line::with(0.0, 1.0).within(..=5e-4)).unwrap();
    assert_eq!(advice(summary), ["a resolution for each side: y is narrower than its resolution, so it is never cut"]);
}

#[test]
fn a_tolerance_within_reach_and_a_better_form_are_suggested() {
    let (psi, disc) = (Psi::over(SQUARE).max_boxes(10_000).form(form::Natural), norm::within(..=1.0));
    let [tolerance, form] = &advice(psi.clone().tolerance(1e-6).measure(&disc).unwrap())[..] else { panic!() };
    assert!(form.starts_with("`form::Auto`"), "{form}");
    let tolerance = tolerance.strip_prefix("a `tolerance` of ").unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_eq!(psi.tolerance(tolerance).measure(&disc).unwrap().stop(), Stop::Tolerance);
}

#[inclusion]
fn pole(x: f64, y: f64) -> f64 {
    1.0 / (x - 0.75).abs() + y
}

#[test]
fn a_singular_curve_is_given_up_on_and_located() {
    let integral = Psi::over([0.0..=1.0, 0.0..=1.0]).tolerance(1e-3).integrate(&pole::function(), &norm::within(..));
    let integral = integral.unwrap();
    assert!(integral.stop() == Stop::Stalled && integral.boxes() < 50_000_000, "{integral}");
    assert!(advice(integral)[0].contains("a singular point, near x = 0.75, y = "), "{integral}");
}

#[test]
fn an_undecided_tail_is_located() {
    let integral = Psi::over(0.0..).tolerance(1e-3).integrate(&curve::with(0), &curve::with(0).within(..)).unwrap();
    assert!(integral.stop() == Stop::Unbounded && integral.boxes() < 100_000, "{integral}");
    assert!(advice(integral)[0].starts_with("a bounded search box"), "{integral}");
}

#[test]
fn a_useful_answer_has_no_advice() {
    for psi in
        [Psi::over(SQUARE).max_boxes(10_000), Psi::over(SQUARE).resolution(0.1), Psi::over(SQUARE).tolerance(0.1)]
    {
        assert_eq!(advice(psi.measure(&norm::within(..=1.0)).unwrap()), [""; 0]);
    }
}

#[test]
fn the_estimate_is_never_printed_outside_the_volume() {
    let mut strays = 0;
    for boxes in [1, 10, 100, 1000, 10_000] {
        let summary = Psi::over([0.0..=1.0, 0.0..=1.0]).max_boxes(boxes).measure(&line::with(1.0, 0.7).within(..=0.3));
        let (summary, text) = (summary.as_ref().unwrap(), summary.as_ref().unwrap().to_string());
        let mut numbers = text.split([' ', '[', ']', ',', '\n']).filter_map(|word| word.parse::<f64>().ok());
        let [lo, hi, _width, estimate] = std::array::from_fn(|_| numbers.next().unwrap());
        assert!(lo <= estimate && estimate <= hi, "{text}");
        strays += u32::from(!summary.volume().contains(summary.estimate()));
    }
    assert!(strays > 0);
}
