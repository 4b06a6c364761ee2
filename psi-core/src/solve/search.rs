//! The search: rounds, parcels, threads and limits.
//!
//! **Rounds.** A round cuts no side below some size, and leaves the boxes that would need that to the next. So a curve
//! of solutions is refined evenly, and cannot take the whole budget while an isolated root elsewhere waits.
//!
//! **Parcels.** What is done with a box depends on the others in its batch. So that it does not depend on the threads,
//! a stack gives away its lower half after a fixed number of batches, whether or not a thread is idle. Each such
//! *parcel* is searched on its own, and all findings are sorted.

use super::boxes::Boxes;
use super::findings::Findings;
use super::parcel::Parcel;
use super::worker::{System, Worker};
use crate::bisect::{ClockCheck, Monitor, PassLimits, Stop};
use crate::tape::LANES;
use core::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::vec;
use std::vec::Vec;

const BATCHES_PER_PARCEL: u64 = 128;
/// Progress is added up in units of which the whole search has this many.
const WHOLE: f64 = (1_u64 << 52) as f64;

/// When a search ends.
pub(super) struct Limits<'a> {
    pub(super) monitor: &'a Monitor<'a>,
    pub(super) max_boxes: u64,
    /// The most boxes that may be kept.
    pub(super) max_kept: usize,
    /// A round that leaves this many boxes for the next is the last.
    pub(super) enough: usize,
    #[cfg_attr(not(feature = "rayon"), allow(dead_code))]
    pub(super) threads: usize,
}

pub(super) struct Search<'a> {
    system: &'a System<'a>,
    limits: &'a Limits<'a>,
    /// The parcels that no thread is working on.
    parcels: Mutex<Vec<Parcel>>,
    /// The scratch space and the findings of each thread, while it is not at work.
    workers: Mutex<Vec<Worker<'a>>>,
    boxes: AtomicU64,
    kept: AtomicUsize,
    finished: AtomicU64,
}

/// How a search ended.
pub(super) struct Ending<'a> {
    pub(super) findings: Findings,
    /// The limit that cut it short, and the boxes that it had not come to.
    pub(super) interruption: Option<Stop>,
    pub(super) unexplored: Boxes,
    pub(super) boxes: u64,
    pub(super) worker: Worker<'a>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Search<'a> {
    pub(super) fn run(system: &'a System<'a>, limits: &'a Limits<'a>) -> Ending<'a> {
        let unknowns = system.tape.unknowns();
        let (mut findings, mut unexplored) = (Findings::new(unknowns), Boxes::new(unknowns));
        findings.deferred.push(&system.cuts.search, 1.0);
        let search = Self {
            system,
            limits,
            parcels: Mutex::new(Vec::new()),
            workers: Mutex::new(vec![Worker::new(system)]),
            boxes: AtomicU64::new(0),
            kept: AtomicUsize::new(0),
            finished: AtomicU64::new(0),
        };
        let (mut least_size, refinement) = if system.cuts.is_even { (0.25, 0.5) } else { (1.0 / 256.0, 0.25) };
        let mut interruption = None;
        while !findings.deferred.is_empty() && interruption.is_none() {
            lock(&search.parcels).push(Parcel::new(findings.deferred.sorted()));
            findings.deferred.truncate(0);
            search.kept.store(findings.len(), Relaxed);
            interruption = search.round(least_size).err();
            lock(&search.workers).iter_mut().for_each(|worker| findings.append(&mut worker.findings));
            if findings.deferred.len() >= limits.enough && interruption.is_none() {
                findings.leaves.append(&mut findings.deferred);
                findings.stop = Stop::Resolution;
            }
            least_size *= refinement;
        }
        for parcel in lock(&search.parcels).iter_mut() {
            unexplored.append(&mut parcel.stack);
            unexplored.append(&mut parcel.to_shave);
        }
        unexplored.append(&mut findings.deferred);
        let worker = lock(&search.workers).pop().expect("every thread has put its worker back");
        Ending { findings, interruption, unexplored, boxes: search.boxes.load(Relaxed), worker }
    }

    fn round(&self, least_size: f64) -> Result<(), Stop> {
        let limits = PassLimits::new(Some(self.limits.monitor), u64::MAX, (self.boxes.load(Relaxed), f64::INFINITY));
        #[cfg(feature = "rayon")]
        if self.limits.threads > 1 {
            // Most rounds end before their first parcel does, and are not worth waking the pool for.
            self.work(&limits, least_size, true, &mut || lock(&self.parcels).is_empty())?;
            if lock(&self.parcels).is_empty() {
                return Ok(());
            }
            // The parcels stay in the list, so none is lost if a limit is met. Threads hand over only a reminder.
            let threads = rayon::current_num_threads().min(self.limits.threads);
            return crate::bisect::share::<()>(&limits, threads, &|thread| {
                let mut remind = || {
                    if !lock(&self.parcels).is_empty() {
                        thread.offer(|| ());
                    }
                    true
                };
                let mut has_work = thread.is_caller();
                while has_work || thread.take().is_some() {
                    thread.finish(self.work(&limits, least_size, thread.is_caller(), &mut remind));
                    has_work = false;
                }
            });
        }
        self.work(&limits, least_size, true, &mut || true)
    }

    /// Searches parcels until none is left, or until this thread should not `go_on`.
    fn work(
        &self,
        limits: &PassLimits<'_>,
        least_size: f64,
        reports: bool,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(), Stop> {
        let idle = lock(&self.workers).pop();
        let mut worker = idle.unwrap_or_else(|| Worker::new(self.system));
        let (mut clock, mut ended, mut is_wanted) = (ClockCheck::new(false), Ok(()), true);
        let mut own_boxes = 0;
        while is_wanted
            && ended.is_ok()
            && let Some(mut parcel) = { lock(&self.parcels).pop() }
        {
            for batch in 1.. {
                let count = parcel.next_batch();
                if count == 0 {
                    break;
                }
                ended = limits.check(&mut clock, own_boxes).and_then(|()| self.claim(count));
                if ended.is_err() {
                    break;
                }
                let kept = worker.findings.len();
                let finished = worker.advance(&mut parcel, least_size);
                own_boxes += count as u64;
                self.kept.fetch_add(worker.findings.len() - kept, Relaxed);
                let finished = self.finished.fetch_add((finished * WHOLE) as u64, Relaxed) as f64 / WHOLE;
                if reports {
                    self.limits.monitor.report(finished.min(0.99), self.boxes.load(Relaxed), 0.05);
                }
                if batch >= BATCHES_PER_PARCEL && parcel.stack.len() >= 4 * LANES {
                    lock(&self.parcels).push(parcel.split());
                    is_wanted = go_on();
                    break;
                }
                go_on();
            }
            if parcel.next_batch() > 0 {
                lock(&self.parcels).push(parcel);
            }
        }
        lock(&self.workers).push(worker);
        ended
    }

    /// Counts a batch, unless that would pass a limit.
    fn claim(&self, count: usize) -> Result<(), Stop> {
        if self.kept.load(Relaxed) + 2 * count > self.limits.max_kept {
            return Err(Stop::MemoryLimit);
        }
        let more = |boxes: u64| Some(boxes + count as u64).filter(|&boxes| boxes <= self.limits.max_boxes);
        self.boxes.fetch_update(Relaxed, Relaxed, more).map(drop).map_err(|_| Stop::MaxBoxes)
    }
}
