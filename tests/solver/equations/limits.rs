//! Threads, limits and bad input.

use super::*;
use psi_core::ErrorKind;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[inclusion]
fn waves(x: f64, y: f64) -> [f64; 2] {
    [(x + y).sin(), (x - y).sin()]
}

fn square(reach: f64) -> Psi<2> {
    Psi::over([-reach..=reach, -reach..=reach])
}

fn solve_waves(psi: Psi<2>) -> Roots<2> {
    psi.solve(&waves::within([0.0; 2])).unwrap()
}

/// The roots of `waves` with both sides within `reach`, in order.
fn lattice(reach: f64) -> Vec<[f64; 2]> {
    let most = (2.0 * reach / PI) as i32;
    let pairs = (-most..=most).flat_map(|i| (-most..=most).map(move |j| [i, j]));
    pairs.filter(|[i, j]| (i + j) % 2 == 0).map(|pair| pair.map(|k| f64::from(k) * PI / 2.0)).collect()
}

/// A run on `waves` that was cut short for this reason has lost no root, and has proved only true ones.
#[track_caller]
fn assert_sound(roots: &Roots<2>, stop: Stop, reach: f64) {
    assert_eq!(roots.stop(), stop, "{roots}");
    assert!(roots.undecided().iter().any(|cluster| cluster.is_unexplored()), "{roots}");
    // Stretching the lattice by a whole number gives roots all over the search box.
    for stretch in [1.0, (reach / 10.0).floor()] {
        assert!(lattice(10.0).iter().all(|point| covers(roots, point.map(|x| stretch * x))), "{roots}");
    }
    for root in roots.proved() {
        assert!(is_at(root, root.map(|side| (side.midpoint() * 2.0 / PI).round() * PI / 2.0)), "{root:?}");
    }
}

#[test]
fn a_finished_run_is_the_same_on_any_number_of_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let ring = circle::with(ORIGIN).within(4.0);
    let run = |threads: usize| {
        let cover = || Psi::over(PLANE).resolution(1e-3).threads(threads).solve(&ring).unwrap();
        pool.install(|| (solve_waves(square(80.0).threads(threads)), cover()))
    };
    let (roots, cover) = run(1);
    assert_eq!((roots.proved().len(), roots.undecided().len()), (lattice(80.0).len(), 0));
    assert!(roots.proved().iter().zip(lattice(80.0)).all(|(root, point)| is_at(root, point)));
    // A stack is first shared out after 128 batches of 16 boxes.
    assert!(roots.boxes().min(cover.boxes()) > 4 * 128 * 16, "{roots}\n{cover}");
    let expected = format!("{:?}", (roots, cover));
    for threads in [2, 4] {
        assert!(format!("{:?}", run(threads)) == expected, "{threads} threads differ from one");
    }
}

#[test]
fn max_boxes_is_kept() {
    for (most, threads) in [(1, 1), (17, 1), (1_000, 1), (10_000, 1), (10_000, 4)] {
        let roots = solve_waves(square(200.0).max_boxes(most).threads(threads));
        assert_sound(&roots, Stop::MaxBoxes, 200.0);
        assert!(roots.boxes() <= most);
    }
    assert_roots(&solve_waves(square(2.0).max_boxes(10_000)), &lattice(2.0));
}

#[test]
fn a_time_limit_ends_a_run_that_is_too_long() {
    for limit in [Duration::from_nanos(1), Duration::from_millis(20)] {
        assert_sound(&solve_waves(square(1e5).time_limit(limit)), Stop::TimeLimit, 1e5);
    }
}

#[test]
fn a_memory_limit_bounds_what_is_kept() {
    let limit = 1 << 18;
    let roots = solve_waves(square(200.0).memory_limit(limit));
    assert_sound(&roots, Stop::MemoryLimit, 200.0);
    let kept = roots.proved().len() + roots.undecided().iter().map(|cluster| cluster.boxes().len()).sum::<usize>();
    assert!(kept * size_of::<[Interval; 2]>() <= limit, "{roots}");
}

#[test]
fn a_run_can_be_cancelled_before_it_starts_or_on_the_way() {
    let token = Cancel::new();
    let psi = square(1e5).cancel(token.clone());
    let on_the_way = solve_waves(psi.clone().progress(move |progress| {
        if progress.evaluations() > 0 {
            token.cancel();
        }
    }));
    assert_sound(&on_the_way, Stop::Cancelled, 1e5);
    assert!(on_the_way.boxes() > 0);
    assert_sound(&solve_waves(psi), Stop::Cancelled, 1e5);
}

#[test]
fn progress_rises_to_one_on_the_calling_thread() {
    let (reports, caller) = (Arc::new(Mutex::new(Vec::new())), std::thread::current().id());
    let log = Arc::clone(&reports);
    let roots = solve_waves(square(80.0).progress(move |progress| {
        assert_eq!(std::thread::current().id(), caller);
        log.lock().unwrap().push((progress.share(), progress.evaluations()));
    }));
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1) && reports[0].0 >= 0.0, "{reports:?}");
    assert_eq!(reports.last(), Some(&(1.0, roots.boxes())));
}

#[test]
fn a_resolution_does_not_widen_a_proved_root() {
    assert_roots(&solve_waves(square(2.0).resolution(0.01)), &lattice(2.0));
    let coarse = solve_waves(square(10.0).resolution(8.0));
    assert!(coarse.stop() == Stop::Resolution && lattice(10.0).iter().all(|&point| covers(&coarse, point)), "{coarse}");
}

#[test]
fn a_function_that_is_too_long_is_refused() {
    #[inclusion]
    fn iterated(mut x: f64, #[param] rounds: usize) -> f64 {
        for _ in 0..rounds {
            x = x.sin();
        }
        x
    }

    let solve = |rounds: usize| Psi::over(-1.0..=1.0).solve(&iterated::with(rounds).within(0.0));
    let error = solve(600_000).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("500,000 operations"), "{error}");
    assert_roots(&solve(100).unwrap(), &[[0.0]]);
}

#[test]
fn bad_input_is_named() {
    let solve = |psi: Psi<2>, a: f64, target: RangeInclusive<f64>| {
        let error = psi.solve(&linear::with(a, 1.0).within(target)).unwrap_err();
        (error.kind(), error.to_string())
    };
    let bad_setting = |psi: Psi<2>| solve(psi, 1.0, 0.0..=0.0);
    let cases = [
        (bad_setting(square(-1.0)), ErrorKind::InvalidInterval, "search box"),
        (bad_setting(square(f64::NAN)), ErrorKind::InvalidInterval, "search box"),
        (solve(square(1.0), 1.0, 1.0..=0.0), ErrorKind::InvalidInterval, "target"),
        (solve(square(1.0), 1.0, f64::NAN..=0.0), ErrorKind::InvalidInterval, "target"),
        (solve(square(1.0), f64::NAN, 0.0..=0.0), ErrorKind::InvalidParameter, "`a`"),
        (bad_setting(square(1.0).resolution(0.0)), ErrorKind::InvalidSetting, "resolution"),
        (bad_setting(square(1.0).max_boxes(0)), ErrorKind::InvalidSetting, "max_boxes"),
        (bad_setting(square(1.0).threads(0)), ErrorKind::InvalidSetting, "threads"),
        (bad_setting(square(1.0).memory_limit(1)), ErrorKind::InvalidSetting, "memory_limit"),
    ];
    for ((kind, message), expected, name) in cases {
        assert!(kind == expected && message.contains(name), "{kind:?}: {message}");
    }
}

#[test]
fn too_many_sides_are_refused() {
    #[inclusion]
    fn first(x: &[f64; 4097]) -> f64 {
        x[0]
    }

    let error = Psi::over([Interval::new(0.0, 1.0); 4097]).solve(&first::within(0.0)).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("4096"), "{error}");
}
