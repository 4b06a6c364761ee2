//! Equations beside inequalities, and in combined sets.

use super::*;
use psi_core::BoxedSet;

fn solve(set: &impl Set<2>) -> Roots<2> {
    Psi::over(PLANE).solve(set).unwrap()
}

fn line(a: f64, b: f64, value: f64) -> BoxedSet<'static, 2> {
    linear::with(a, b).within(value).boxed()
}

/// The points (3, 4) and (4, 3).
fn pair() -> BoxedSet<'static, 2> {
    (circle::with(ORIGIN).within(25.0) & line(1.0, 1.0, 7.0)).boxed()
}

fn point(x: f64, y: f64) -> BoxedSet<'static, 2> {
    (line(1.0, 0.0, x) & line(0.0, 1.0, y)).boxed()
}

#[test]
fn an_inequality_chooses_among_the_roots() {
    let x = || linear::with(1.0, 0.0);
    assert_roots(&solve(&(pair() & x().within(..=3.5))), &[[3.0, 4.0]]);
    assert_roots(&solve(&(pair() & x().within(3.0 + 1e-9..))), &[[4.0, 3.0]]);
    assert_roots(&solve(&(pair() & x().within(3.1..=3.9))), &[]);
    assert!(!solve(&(pair() & x().within(0.0..))).is_cover());
}

#[test]
fn one_function_may_give_equations_and_inequalities() {
    #[inclusion]
    fn mixed(x: f64, y: f64) -> (f64, f64, f64) {
        (x * x + y * y, x * y, x - y)
    }

    assert_roots(&solve(&mixed::within((25.0, 12.0, 0.0..))), &[[-3.0, -4.0], [4.0, 3.0]]);
}

#[test]
fn a_strict_target_leaves_out_a_root_at_its_end() {
    let x = || linear::with(1.0, 0.0);
    assert_roots(&solve(&(pair() & x().within(..=4.0))), &[[3.0, 4.0], [4.0, 3.0]]);
    let strict = solve(&(pair() & x().within(..4.0)));
    assert_proved(&strict, &[[3.0, 4.0]]);
    assert!(strict.undecided().iter().all(|cluster| is_at(&cluster.hull(), [4.0, 3.0])), "{strict}");
}

#[test]
fn a_root_within_rounding_of_an_inequality_is_never_lost_or_invented() {
    let solve = |side: Interval| {
        let set = single::with(SQUARE).within(2.0) & single::with(IDENTITY).within(side);
        Psi::over(0.0..=5.0).solve(&set).unwrap()
    };
    // The float nearest to √2 lies above it.
    assert!(covers(&solve(Interval::new(0.0, SQRT_2)), [SQRT_2]));
    assert_proved(&solve(Interval::new(SQRT_2, 2.0)), &[]);
}

#[test]
fn a_union_has_the_roots_of_each_member_once() {
    assert_roots(&solve(&(pair() | point(-1.0, 0.5))), &[[-1.0, 0.5], [3.0, 4.0], [4.0, 3.0]]);
    let either = circle::with(ORIGIN).within(25.0) & (line(1.0, 0.0, 3.0) | line(0.0, 1.0, -3.0));
    assert_roots(&solve(&either), &[[-4.0, -3.0], [3.0, -4.0], [3.0, 4.0], [4.0, -3.0]]);
    let points = [[-2.0, 1.0], [0.25, -3.0], [0.25, 3.0]];
    assert_roots(&solve(&any(points.map(|[x, y]| point(x, y)))), &points);

    let shared = solve(&(pair() | point(3.0, 4.0)));
    assert!(covers(&shared, [3.0, 4.0]) && shared.proved().len() + shared.undecided().len() == 2, "{shared}");
}

#[test]
fn a_complement_takes_roots_away() {
    assert_roots(&solve(&(pair() & !circle::with([3.0, 4.0]).within(..=1.0))), &[[4.0, 3.0]]);
    assert_roots(&solve(&!!pair()), &[[3.0, 4.0], [4.0, 3.0]]);
    let punctured = solve(&(pair() & !line(1.0, 0.0, 3.0)));
    assert_proved(&punctured, &[[4.0, 3.0]]);
}

#[test]
fn all_but_one_of_three_lines_meet_at_the_corners_of_their_triangle() {
    let lines = || [line(1.0, 0.0, 1.0), line(0.0, 1.0, -2.0), line(1.0, 1.0, 2.5)];
    assert_roots(&solve(&all_but(1, lines())), &[[1.0, -2.0], [1.0, 1.5], [4.5, -2.0]]);
    assert_roots(&solve(&all(lines())), &[]);
    let sides = Psi::over(PLANE).resolution(0.1).solve(&all_but(2, lines())).unwrap();
    assert!(sides.is_cover() && [[1.0, 4.9], [-4.0, -2.0], [0.0, 2.5]].iter().all(|&point| covers(&sides, point)));
    assert!(!covers(&sides, [-2.0, 2.0]));
}

#[test]
fn lists_may_be_empty() {
    let none = || Vec::<BoxedSet<'static, 2>>::new();
    assert_roots(&solve(&any(none())), &[]);
    assert_roots(&solve(&(pair() & all(none()))), &[[3.0, 4.0], [4.0, 3.0]]);
}
