//! `try_locate` tells a proof from a point that was never examined, and each pair of names gives one answer.

use psi_core::prelude::*;

#[inclusion(const)]
fn sum(x: f64, y: f64) -> f64 {
    x + y
}

static HAZARD: ConstPaving<2, 256> = invert!(sum, [0.0..=2.0, 0.0..=2.0] => 2.0.., resolution = 0.3);

fn hazard(x: std::ops::RangeInclusive<f64>) -> Paving<2> {
    Psi::over([x, 0.0..=2.0]).resolution(0.3).pave(&sum::within(2.0..)).unwrap()
}

#[test]
fn a_point_that_was_not_examined_is_an_error() {
    let paving = hazard(0.0..=2.0);
    for (point, expected) in [
        ([2.0, 2.0], Ok(Location::Inside)),
        ([0.0, 0.0], Ok(Location::Outside)),
        ([0.9, 1.1], Ok(Location::Boundary)),
        ([2.0, 2.0_f64.next_up()], Err(NotLocated::BeyondSearchBox)),
        ([f64::INFINITY, 1.0], Err(NotLocated::BeyondSearchBox)),
        ([f64::NAN, 1.0], Err(NotLocated::NotANumber)),
        ([9.0, f64::NAN], Err(NotLocated::NotANumber)),
    ] {
        assert_eq!([paving.try_locate(point), HAZARD.try_locate(point)], [expected; 2], "{point:?}");
        assert_eq!([paving.locate(point), HAZARD.locate(point)], [expected.unwrap_or(Location::Outside); 2]);
    }
    const { assert!(matches!(HAZARD.try_locate([3.0, 3.0]), Err(NotLocated::BeyondSearchBox))) };
}

#[test]
fn the_gap_between_merged_search_boxes_is_beyond_them() {
    let mut paving = hazard(0.0..=2.0);
    paving.merge(&hazard(3.0..=4.0)).unwrap();
    assert_eq!(paving.try_locate([2.5, 1.0]), Err(NotLocated::BeyondSearchBox));
    assert_eq!(paving.try_locate([3.5, 1.0]), Ok(Location::Inside));
}

#[test]
fn both_names_give_the_same() {
    let paving = hazard(0.0..=2.0);
    assert!(paving.excluded().count() > 0 && paving.excluded().eq(paving.outer()));
    assert!(HAZARD.excluded().count() > 0 && HAZARD.excluded().eq(HAZARD.outer()));
    assert!(paving.excluded().chain(HAZARD.excluded()).all(|[x, y]| (x + y).hi() < 2.0));
    assert!(paving.leaves().all(|leaf| leaf.overlap() == leaf.probability()));
    let [range] = sum::range([0.1..=0.7, 0.2..=0.6], 1e-9).unwrap();
    assert_eq!((range.enclosure(), range.attained()), (range.outer(), range.inner()));
    assert!(range.enclosure().lo() < range.attained().lo());
}
