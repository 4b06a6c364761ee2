//! What a user reads.

use super::*;

/// The text, without the count of boxes in its headline, which any tuning of the search would change.
fn printed<const N: usize>(roots: &Roots<N>) -> String {
    let text = roots.to_string();
    let (before, after) = text.split_once(", after ").unwrap();
    let (count, rest) = after.split_once(" box").unwrap();
    assert_eq!(count.replace(',', ""), roots.boxes().to_string());
    format!("{before}{}", rest.trim_start_matches("es"))
}

#[track_caller]
fn assert_says<const N: usize>(roots: &Roots<N>, phrases: &[&str]) {
    let text = printed(roots);
    assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{text}");
}

#[test]
fn roots_print_with_the_names_of_their_unknowns() {
    let roots = Psi::over((3.0, -9.0..=9.0)).solve(&circle::with(ORIGIN).within(25.0)).unwrap();
    assert_eq!(
        printed(&roots),
        "2 roots proved and nothing undecided\nproved    x = 3, y = -4\nproved    x = 3, y = 4"
    );
    assert_says(&solve_single(SQUARE, 2.0, 0.0..=2.0), &["1 root proved", "x = 1.41421356237309", " ± "]);
    assert_eq!(printed(&solve_single(SQUARE, -1.0, ..)), "proved to have no solution");
}

#[test]
fn a_cluster_says_what_is_known() {
    let multiple = solve_single(SINE_LESS_X, 0.0, -10.0..=10.0);
    assert_says(&multiple, &["no root proved and 1 cluster undecided: the precision", "Jacobian may be singular"]);
    let cluster = multiple.undecided()[0].to_string();
    assert!(cluster.starts_with("undecided x = 0 ± ") && multiple.to_string().ends_with(&cluster), "{multiple}");

    assert_says(&solve_single(STAIRS, 4.0, 0.0..=5.0), &["undecided x = 2", "may jump"]);
    let pole = Psi::over(-1.0..=1.0).resolution(0.1).solve(&single::with(RECIPROCAL).within(1.0..)).unwrap();
    assert_says(&pole, &["may be undefined", "touches the edge"]);
}

#[test]
fn a_cover_says_why_it_is_one() {
    let roots = Psi::over(PLANE).resolution(0.1).solve(&circle::with(ORIGIN).within(4.0)).unwrap();
    let headline = format!("a cover of {} boxes in 1 cluster: the resolution", roots.undecided()[0].boxes().len());
    assert_says(&roots, &[&headline, "\ncover     with 1 equation in 2 unknowns, no solution is proved"]);
    assert!(!roots.to_string().contains("\ntry"));
}

#[test]
fn a_run_that_fell_short_says_what_to_try() {
    let solve = |psi: Psi<1>| psi.solve(&single::with(SINE).within(0.0)).unwrap();
    let limited = solve(Psi::over(0.0..=1e4).max_boxes(1));
    assert_says(&limited, &["not fully explored", "\ntry       a smaller search box, or a higher `max_boxes`"]);
    assert_says(&solve(Psi::over(0.0..=1e4).resolution(100.0)), &["\ntry       a `resolution` finer than"]);
    assert_says(
        &solve_single(SINE_LESS_X, -std::f64::consts::PI, 1.0..=std::f64::consts::PI),
        &["\ntry       a slightly larger search box"],
    );
}

#[test]
fn long_lists_are_abridged_unless_all_is_asked_for() {
    let many = solve_single(SINE, 0.0, 1.0..=100.0);
    assert_says(&many, &["31 roots proved", "\nproved    … and 21 more, which `{:#}` prints"]);
    assert_eq!((many.to_string().lines().count(), format!("{many:#}").lines().count()), (12, 32));

    let wide = Psi::over([Interval::new(-100.0, 100.0); 20]).solve(&broyden_20::within([0.0; 20])).unwrap();
    assert_says(&wide, &["x[5] = ", "… and 14 more unknowns"]);
    assert!(!wide.to_string().contains("x[6]") && format!("{wide:#}").matches("x[19] = ").count() == 2);
}
