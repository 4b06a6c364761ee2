//! Checks of a plane set against its known area, and against a formula for its points.

use psi_core::prelude::*;

pub(crate) fn plane() -> Psi<2> {
    Psi::over([-2.0..=2.0, -2.0..=2.0]).threads(1)
}

/// The area is found to the tolerance, and lies within `slack` of the `expected` one.
#[track_caller]
pub(crate) fn assert_area(set: &impl Set<2>, tolerance: f64, expected: f64, slack: f64) {
    let summary = plane().tolerance(tolerance).measure(set).unwrap();
    let area = summary.volume();
    assert!(area.lo() <= expected + slack && expected - slack <= area.hi(), "{summary} should hold {expected}");
    assert!(area.width() <= tolerance, "{summary}");
}

/// The corners and the centre of every decided box agree with `depth`, which is positive in the set and negative
/// outside it. An undecided box comes within `reach` of the boundary, where the depth is zero.
#[track_caller]
pub(crate) fn assert_leaves(psi: &Psi<2>, set: &impl Set<2>, reach: f64, depth: impl Fn(f64, f64) -> f64) {
    let check = |leaf: Leaf<2>| {
        let [x, y] = leaf.bounds();
        let points =
            [(x.midpoint(), y.midpoint()), (x.lo(), y.lo()), (x.lo(), y.hi()), (x.hi(), y.lo()), (x.hi(), y.hi())];
        for depth in points.map(|(x, y)| depth(x, y)) {
            match leaf.location() {
                Location::Inside => assert!(depth >= -1e-12, "{leaf:?} has a point at the depth {depth}"),
                Location::Outside => assert!(depth <= 1e-12, "{leaf:?} has a point at the depth {depth}"),
                Location::Boundary => assert!(depth.abs() <= reach, "{leaf:?} is undecided at the depth {depth}"),
            }
        }
        assert!((0.0..=1.0).contains(&leaf.probability()));
    };
    psi.visit(set, check).unwrap();
}

/// Where a single point lies.
pub(crate) fn locate<const N: usize>(set: &impl Set<N>, point: [f64; N]) -> Location {
    Psi::over(point).pave(set).unwrap().try_locate(point).unwrap()
}
