//! Targets that leave out their upper end.

use super::*;

#[test]
fn a_plateau_at_the_end_is_left_out() {
    let psi = Psi::over(0.0..=3.0).resolution(1e-3);
    pave_every_way(&psi, &curve::with(7).within(..1.0), |paving| {
        assert!(paving.volume().contains(1.0) && paving.volume().width() < 0.01, "{paving}");
        assert_eq!([0.5, 1.5].map(|x| paving.locate([x])), [Location::Inside, Location::Outside]);
    });
    pave_every_way(&psi, &!curve::with(7).within(1.0..2.0), |paving| {
        assert_eq!(
            [0.5, 1.5, 2.5].map(|x| paving.locate([x])),
            [Location::Inside, Location::Outside, Location::Inside]
        );
    });
}

#[test]
fn the_end_itself_is_never_inside_and_the_reals_just_below_it_are_never_outside() {
    let (below, set) = (1.0_f64.next_down(), curve::with(0).within(0.0..1.0));
    let location = |side| Psi::over(side).pave(&set).unwrap().leaves().map(|leaf| leaf.location()).collect::<Vec<_>>();
    assert_eq!(location(0.0..=below), [Location::Inside]);
    assert_eq!(location(below..=1.0), [Location::Boundary]);
    assert_eq!(location(1.0..=2.0), [Location::Outside]);
}

#[test]
fn the_volume_reaches_the_end_itself() {
    // The target has few floats, so ending it one float early would lose a visible share of the box.
    let set = line::with(1.0, 1.0).within(..4e15 + 2.0);
    let summary = Psi::over([0.0..=4.0, 4e15..=4e15 + 4.0]).max_boxes(1).measure(&set).unwrap();
    assert!(summary.volume().contains(2.0), "{summary}");
}

#[test]
fn strict_and_closed_sides_mix() {
    let set = psi::problems::f1::within((1.0..2.0, 1.0..=4.0));
    assert_eq!(format!("{set:?}"), "f1::within([1.0..2.0, 1.0..=4.0])");
    let area = Psi::over([-1.0..=2.0, -1.0..=2.0]).tolerance(1e-4).measure(&set).unwrap().volume();
    assert!(area.contains(0.942_971_535_211_309), "{area}");
}

#[test]
fn an_empty_range_is_an_error() {
    let error = Psi::over(0.0..=1.0).measure(&curve::with(0).within(1.0..1.0)).unwrap_err().to_string();
    assert_eq!(error, "side 0 of the target of `curve` is 1.0..1.0: it holds no float, as its upper end is left out");
}
