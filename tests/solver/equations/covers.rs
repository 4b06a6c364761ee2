//! Solutions that cannot be proved one by one: too few equations, too many, or a continuum.

use super::*;

fn round_the_circle(radius: f64) -> impl Iterator<Item = [f64; 2]> {
    (0..100).map(move |k| [radius * f64::from(k).cos(), radius * f64::from(k).sin()])
}

fn boxes<const N: usize>(roots: &Roots<N>) -> impl Iterator<Item = &[Interval; N]> {
    roots.undecided().iter().flat_map(|cluster| cluster.boxes())
}

#[test]
fn too_few_equations_give_a_cover_at_the_resolution() {
    let set = circle::with(ORIGIN).within(4.0) | circle::with(ORIGIN).within(16.0);
    let roots = Psi::over(PLANE).resolution(0.05).solve(&set).unwrap();
    assert!(roots.is_cover() && roots.proved().is_empty());
    assert_eq!((roots.undecided().len(), roots.stop()), (2, Stop::Resolution), "{roots}");
    assert!(round_the_circle(2.0).chain(round_the_circle(4.0)).all(|point| covers(&roots, point)));
    for &[x, y] in boxes(&roots) {
        let norm = x.powi(2) + y.powi(2);
        assert!(x.width() < 0.05 && y.width() < 0.05 && (norm.contains(4.0) || norm.contains(16.0)), "{x} {y}");
    }
}

#[test]
fn a_cover_without_a_rule_ends_by_itself() {
    let roots = Psi::over(PLANE).solve(&circle::with(ORIGIN).within(4.0)).unwrap();
    assert!(roots.is_cover() && round_the_circle(2.0).all(|point| covers(&roots, point)));
    assert!(matches!(roots.stop(), Stop::Resolution | Stop::TimeLimit), "{roots}");
}

#[test]
fn inequalities_alone_give_a_cover() {
    let roots = Psi::over(PLANE).resolution(0.05).solve(&circle::with(ORIGIN).within(..=4.0)).unwrap();
    assert!(roots.is_cover() && roots.proved().is_empty() && roots.undecided().len() == 1, "{roots}");
    assert!([0.0, 1.0, 2.0].into_iter().flat_map(round_the_circle).all(|point| covers(&roots, point)));
    assert!(!round_the_circle(2.1).any(|point| covers(&roots, point)));
}

#[test]
fn too_many_equations_give_a_tight_cover_or_nothing() {
    let solve = |last: f64| {
        let beacons = [(ORIGIN, 5.0), ([4.0, 0.0], 13.0), ([0.0, 5.0], last)];
        Psi::over(PLANE).solve(&all(beacons.map(|(at, square)| circle::with(at).within(square)))).unwrap()
    };
    let roots = solve(10.0);
    let ([], [cluster]) = (roots.proved(), roots.undecided()) else { panic!("{roots}") };
    assert!(roots.is_cover() && covers(&roots, [1.0, 2.0]), "{roots}");
    assert!(cluster.hull().iter().all(|side| side.width() < 1e-12) && roots.boxes() < 10_000, "{roots}");
    assert_roots(&solve(10.0 + 1e-9), &[]);
}

#[test]
fn an_isolated_root_is_proved_beside_a_curve_of_them() {
    #[inclusion]
    fn ring_and_point(x: f64, y: f64) -> [f64; 2] {
        let ring = x * x + y * y - 1.0;
        [ring * (x - 3.0), ring * (y - 2.0)]
    }

    for psi in [Psi::over(PLANE), Psi::over(PLANE).resolution(0.01)] {
        let roots = psi.solve(&ring_and_point::within([0.0; 2])).unwrap();
        assert_proved(&roots, &[[3.0, 2.0]]);
        let [ring] = roots.undecided() else { panic!("{roots}") };
        assert!(!roots.is_cover() && ring.may_be_singular(), "{roots}");
        assert!(round_the_circle(1.0).all(|point| covers(&roots, point)));
        assert!(!round_the_circle(0.95).any(|point| covers(&roots, point)));
    }
}

#[test]
fn an_equation_that_is_given_twice_proves_nothing() {
    let set = linear::with(1.0, 1.0).within(1.0) & linear::with(2.0, 2.0).within(2.0);
    let roots = Psi::over(PLANE).resolution(0.1).solve(&set).unwrap();
    assert!(roots.proved().is_empty() && (-4..=5).map(f64::from).all(|x| covers(&roots, [x, 1.0 - x])), "{roots}");
    assert!(roots.undecided().iter().all(|cluster| cluster.may_be_singular()), "{roots}");
}
