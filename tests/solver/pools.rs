//! Runs beside other users of rayon's pool. Nothing here is timed: a run that waited for the pool would hang.

use super::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::f64::consts::PI;
use std::sync::{Arc, Barrier, mpsc};
use std::time::Duration;

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Fails instead of hanging.
fn returns(work: impl FnOnce() + Send + 'static) {
    let (done, finished) = mpsc::channel();
    std::thread::spawn(move || {
        work();
        done.send(())
    });
    finished.recv_timeout(Duration::from_secs(120)).expect("the run hangs or fails");
}

/// Runs that only a time limit and a cancel end, with passes long enough to be shared.
fn limits_hold() {
    let (psi, disc) = (Psi::over(SQUARE).resolution(1e-13), norm::within(..=1.0));
    let summary = psi.clone().time_limit(Duration::from_millis(100)).measure(&disc).unwrap();
    assert!(summary.stop() == Stop::TimeLimit && summary.volume().contains(PI), "{summary}");

    let token = Cancel::new();
    let psi = psi.max_boxes(u64::MAX).cancel(token.clone());
    let psi = psi.progress(move |progress| {
        if progress.evaluations() > 1_000_000 {
            token.cancel();
        }
    });
    assert_eq!(psi.measure(&disc).unwrap().stop(), Stop::Cancelled);
}

#[test]
fn limits_hold_while_every_other_worker_is_taken() {
    returns(|| {
        let (pool, released) = (pool(2), Arc::new(Barrier::new(2)));
        let blocker = Arc::clone(&released);
        let (started, has_started) = mpsc::channel();
        pool.spawn(move || {
            started.send(()).unwrap();
            blocker.wait();
        });
        has_started.recv().unwrap();
        pool.install(|| {
            // A run that took up other work of the pool would get stuck in this job.
            let (release, held) = mpsc::channel::<()>();
            rayon::spawn(move || held.recv().unwrap_or_default());
            limits_hold();
            drop(release);
        });
        released.wait();
    });
}

#[test]
fn limits_hold_on_a_thread_outside_a_full_pool() {
    returns(|| {
        let gate = Arc::new(Barrier::new(rayon::current_num_threads() + 1));
        let workers = Arc::clone(&gate);
        rayon::spawn_broadcast(move |_| {
            workers.wait();
            workers.wait();
        });
        gate.wait();
        let outcome = std::panic::catch_unwind(limits_hold);
        gate.wait();
        outcome.unwrap();
    });
}

#[test]
fn runs_inside_a_parallel_iterator_agree_with_one_thread() {
    returns(|| {
        let run = |threads, k| Psi::over(SQUARE).resolution(1e-4).threads(threads).pave(&norm::within(..=k)).unwrap();
        let radii = [0.5, 1.0, 1.5, 2.0, 2.5];
        let together: Vec<_> = pool(3).install(|| radii.par_iter().map(|&k| run(3, k)).collect());
        assert!(together == radii.map(|k| run(1, k)));
    });
}

#[test]
fn a_callback_may_wait_for_any_pool_and_start_a_run() {
    returns(|| {
        let (ours, other, disc) = (Arc::new(pool(2)), pool(1), norm::within(..=1.0));
        let plain = Psi::over(SQUARE).resolution(2e-6);
        let same = Arc::clone(&ours);
        let psi = plain.clone().progress(move |_| {
            other.install(|| std::thread::sleep(Duration::from_millis(55)));
            // This needs every worker of the run's own pool, its helpers too.
            same.broadcast(|_| {});
            assert!(Psi::over(SQUARE).resolution(1e-3).measure(&disc).unwrap().volume().contains(PI));
        });
        let alone = plain.threads(1).measure(&disc).unwrap();
        let (first, second) = ours.join(|| psi.measure(&disc).unwrap(), || psi.measure(&disc).unwrap());
        assert_eq!([first, second, ours.install(|| psi.measure(&disc).unwrap())], [alone; 3]);
    });
}

#[test]
#[should_panic(expected = "in the callback")]
fn a_panic_in_a_callback_reaches_the_caller() {
    let psi = Psi::over(SQUARE).resolution(1e-13).max_boxes(u64::MAX);
    let psi = psi.progress(|progress| assert!(progress.evaluations() < 10_000_000, "in the callback"));
    let _ = pool(2).install(|| psi.measure(&norm::within(..=1.0)));
}
