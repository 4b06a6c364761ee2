//! Nothing that stays undecided may take the whole budget: not a side, and not a box.

use super::*;

#[inclusion]
fn coupled(x: f64, y: f64, #[param] a: f64) -> (f64, f64) {
    (x - a, y * y + x - 50.0)
}

#[test]
fn an_output_that_stays_undecided_starves_no_side() {
    let (psi, set) = (Psi::over([0.0..=100.0, 0.0..=100.0]), coupled::with(10.0..=20.0).within([0.0, 0.0]));
    let check = |paving: &Paving<2>| {
        let [_, y] = paving.hull();
        assert!(5.47 <= y.lo() && y.hi() <= 6.33 && y.contains(30_f64.sqrt()) && y.contains(40_f64.sqrt()), "{y}");
    };
    check(&psi.pave(&set).unwrap());
    for split in [Split::Adaptive, Split::Relative, Split::Widest] {
        pave_every_way(&psi.clone().split(split).max_boxes(600_000), &set, check);
    }
}

#[test]
fn an_equation_or_another_member_starves_no_side() {
    let psi = Psi::over([0.0..=100.0, 0.0..=100.0]).max_boxes(100);
    let [_, y] = psi.pave(&coupled::with(14.1).within([0.0, 0.0])).unwrap().hull();
    assert!(y.contains(35.9_f64.sqrt()) && y.width() < 0.01, "{y}");

    let set = line::with(1.0..=2.0, 0.0).within(20.0) & line::with(1.0, 1.0).within(50.0);
    let [_, y] = psi.max_boxes(100_000).pave(&set).unwrap().hull();
    assert!(y.contains(30.0) && y.contains(40.0) && y.width() < 10.2, "{y}");
}

#[test]
fn a_thick_boundary_starves_no_side_of_the_integrand() {
    // For x in [½, 1] the set is in doubt, so the integral may be anything from 5/24 to ⅔.
    let psi = Psi::over([0.0..=1.0, 0.0..=1.0]).max_boxes(50_000);
    let value = psi.integrate(&norm::function(), &line::with(1.0..=2.0, 0.0).within(..=1.0)).unwrap().value();
    assert!(value.contains(5.0 / 24.0) && value.contains(2.0 / 3.0) && value.hi() < 0.69, "{value}");
}

#[test]
fn a_narrow_peak_is_found_with_no_settings() {
    for end in [1e6, 1e100] {
        let integral = Psi::over(0.0..=end).integrate(&curve::with(1), &curve::with(0).within(..)).unwrap();
        assert!(integral.value().width() < 1e-6, "{integral}");
        assert_meets(integral.value(), Interval::new(1.253_314_137_31, 1.253_314_137_32));
    }
}

#[test]
fn the_size_of_a_density_does_not_matter() {
    for (which, psi) in (4..=6).flat_map(|k| [(k, Psi::over(0.0..=1.0)), (k, Psi::over(0.0..=1.0).tolerance(1e-6))]) {
        let probability = psi.probability(&curve::with(which), &curve::with(0).within(..=0.25)).unwrap();
        assert!(probability.value().contains(0.25) && probability.value().width() <= 1e-6, "{which}: {probability}");
    }
}

#[test]
fn a_singular_point_ends_the_run_early_but_not_before_the_rest_is_refined() {
    let (psi, everywhere) = (Psi::over(0.0..=1.0).tolerance(1e-3), curve::with(0).within(..));
    let divergent = psi.integrate(&curve::with(2), &everywhere).unwrap();
    assert!(divergent.boxes() < 200_000 && divergent.value().lo() > 30.0, "{divergent}");
    assert!(divergent.to_string().ends_with("may be a singular point, near x = 1.0"), "{divergent}");

    let integrable = psi.integrate(&curve::with(3), &everywhere).unwrap();
    assert!(integrable.value().contains(4.0 / 3.0) && integrable.value().lo() > 4.0 / 3.0 - 1e-3, "{integrable}");
    assert!(integrable.boxes() < 200_000, "{integrable}");
}
