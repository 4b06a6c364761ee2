//! What the bisector allocates. One test, so that no other thread of the harness is counted.

use psi::problems::f1;
use psi_core::prelude::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, Stats, StatsAlloc};
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn counted<T>(work: impl FnOnce() -> T) -> (T, Stats) {
    let region = Region::new(ALLOCATOR);
    (work(), region.change())
}

#[test]
fn only_a_paving_takes_memory() {
    let set = all_but(1, [1.0, 1.1, 1.2].map(|least| f1::within([least..=2.0, 1.0..=4.0])));
    let psi = Psi::over([-1.0..=2.0, -1.0..=2.0]);
    // Lets the harness finish starting. The pool has not started, and a visit must not start it.
    let fine = psi.clone().resolution(2e-5);
    fine.clone().threads(1).measure(&set).unwrap();

    for psi in [psi.clone().resolution(2e-4), psi.clone().tolerance(1e-6), psi.clone().max_boxes(50_000)] {
        let (alone, mut leaves) = (psi.clone().threads(1), 0);
        let (summary, stats) = counted(|| {
            psi.visit(&set, |_| leaves += 1).unwrap();
            alone.measure(&set).unwrap()
        });
        assert_eq!((stats.allocations, stats.reallocations), (0, 0));
        assert!(2 * leaves - 1 == summary.boxes() && leaves > 10_000);
    }

    // Once the pool has started, a shared pass allocates only its invitation to the helper, and a job for that.
    psi.clone().resolution(1e-4).measure(&set).unwrap();
    rayon::broadcast(|_| {});
    let (summary, stats) = counted(|| fine.clone().threads(2).measure(&set).unwrap());
    assert!(summary.boxes() > 3_000_000 && stats.bytes_allocated <= 4096, "{stats:?}");

    // Under a limit this low a paving stays on the heap, where it is counted, and takes no huge pages.
    let (paving, stats) = counted(|| fine.clone().threads(1).memory_limit(100 << 20).pave(&set).unwrap());
    let kept = paving.summary().inner_boxes() + paving.summary().boundary_boxes();
    assert!((8 * kept..=24 * kept).contains(&(stats.bytes_allocated as u64)), "{stats:?} for {kept} boxes");
}
