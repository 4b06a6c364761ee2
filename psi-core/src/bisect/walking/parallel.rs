//! One pass on several threads. An idle thread asks, and a busy one hands over its lowest parcel.
//!
//! The calling thread works, and invites helpers from rayon's pool. Two rules keep a run independent of
//! whatever else uses that pool:
//!
//! - The caller never waits for a helper that has not started, and never runs another job of the pool. At
//!   the end it withdraws the invitation, and a helper that starts later returns at once. Rayon's own scopes
//!   wait for every job, so `scope_lock` lends the pass to the helpers instead.
//! - A helper never waits long. The user's callback, which runs on the calling thread, may need the pool.

use super::stack::{Parcel, Stack, with_buffer};
use super::walker::{Pass, Scratch, Sink, Walker};
use crate::bisect::totals::summary::Stop;
use crate::bisect::totals::volume_sums::Totals;
use crate::bisect::tree::nodes::{ChunkQuota, Nodes, TreeWriter};
use core::any::Any;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use core::time::Duration;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};

/// After this long without work a helper goes back to the pool, and the caller reports progress.
const PATIENCE: Duration = Duration::from_millis(20);

struct SharedState<const N: usize> {
    parcel: Option<Parcel<N>>,
    busy: usize,
    idle: usize,
    failure: Option<Stop>,
    /// What the user's function or callback panicked with, on any thread.
    panic: Option<Box<dyn Any + Send>>,
    totals: Totals,
    nodes: Nodes,
}

struct SharedPass<'a, const N: usize> {
    pass: Pass<'a, N>,
    quota: Option<&'a ChunkQuota>,
    state: Mutex<SharedState<N>>,
    changed: Condvar,
    /// A thread is idle and no parcel is waiting.
    work_wanted: AtomicBool,
    /// How many more helpers may be invited.
    vacancies: AtomicUsize,
}

#[derive(Clone, Copy)]
enum Role<'a> {
    /// The thread that called, with the means to invite one helper.
    Caller(&'a dyn Fn()),
    Helper,
}

/// Makes a pass on up to `threads` threads, and keeps its tree if there is a `quota` for one.
pub(crate) fn share<const N: usize>(
    pass: Pass<'_, N>,
    quota: Option<&ChunkQuota>,
    threads: usize,
) -> (Totals, Nodes, Result<(), Stop>) {
    // The caller starts out busy with the search box.
    let state = Mutex::new(SharedState {
        parcel: None,
        busy: 1,
        idle: 0,
        failure: None,
        panic: None,
        totals: Totals::ZERO,
        nodes: Nodes::default(),
    });
    let (work_wanted, vacancies) = (AtomicBool::new(false), AtomicUsize::new(threads - 1));
    let shared = SharedPass { pass, quota, state, changed: Condvar::new(), work_wanted, vacancies };
    let help = |()| shared.take_part(Role::Helper);
    scope_lock::lock_scope(|scope| {
        let invitation = Arc::new(RwLock::new(Some(scope.fn_(&help))));
        shared.take_part(Role::Caller(&|| {
            let invitation = Arc::clone(&invitation);
            rayon::spawn(move || {
                if let Ok(Some(help)) = invitation.try_read().as_deref() {
                    help(());
                }
            });
        }));
        // This waits only for the helpers that are at work, and they have been told to leave.
        *invitation.write().unwrap_or_else(PoisonError::into_inner) = None;
    });
    let state = shared.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let Some(panic) = state.panic {
        resume_unwind(panic);
    }
    (state.totals, state.nodes, state.failure.map_or(Ok(()), Err))
}

impl<const N: usize> SharedPass<'_, N> {
    fn state(&self) -> MutexGuard<'_, SharedState<N>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Works until this thread is no longer needed. A panic ends the pass, and is kept for the caller.
    fn take_part(&self, role: Role<'_>) {
        let work = AssertUnwindSafe(|| with_buffer::<N, ()>(|buffer| self.work(buffer, role)));
        if let Err(panic) = catch_unwind(work) {
            let mut state = self.state();
            state.panic.get_or_insert(panic);
            self.fail(&mut state, Stop::Cancelled);
        }
        self.vacancies.fetch_add(1, Ordering::Relaxed);
    }

    fn work(&self, buffer: &mut [f64], role: Role<'_>) {
        let sink = self.quota.map_or(Sink::Nowhere, |quota| Sink::Tree(TreeWriter::new(quota)));
        let is_caller = matches!(role, Role::Caller(_));
        let mut scratch = Scratch::EMPTY;
        let mut walker = Walker::new(self.pass, buffer, sink, is_caller);
        let offer = |stack: &mut Stack<'_, N>| self.offer(stack, role);
        if is_caller {
            self.invite(role);
            self.finish_parcel(walker.begin(&mut scratch).and_then(|()| walker.walk(&mut scratch, &offer)));
        }
        while self.take_parcel(&mut walker.stack, role) {
            self.finish_parcel(walker.walk(&mut scratch, &offer));
        }
        let mut state = self.state();
        state.totals.merge(&walker.sums.totals);
        if let Sink::Tree(writer) = walker.sink {
            state.nodes.merge(writer.finish());
        }
    }

    /// Fills the vacancies, if this is the calling thread.
    fn invite(&self, role: Role<'_>) {
        if let Role::Caller(invite_one) = role
            && self.vacancies.load(Ordering::Relaxed) > 0
        {
            (0..self.vacancies.swap(0, Ordering::Relaxed)).for_each(|_| invite_one());
        }
    }

    /// Waits for a parcel, and puts it on the stack. Gives false if this thread should leave instead.
    fn take_parcel(&self, stack: &mut Stack<'_, N>, role: Role<'_>) -> bool {
        let (mut state, mut waited_in_vain) = (self.state(), false);
        while state.failure.is_none() {
            if let Some(parcel) = state.parcel.take() {
                stack.receive(parcel);
                state.busy += 1;
                self.work_wanted.store(state.idle > 0, Ordering::Relaxed);
                return true;
            } else if state.busy == 0 || waited_in_vain && matches!(role, Role::Helper) {
                break;
            } else if waited_in_vain {
                drop(state);
                self.pass.limits.report();
                (state, waited_in_vain) = (self.state(), false);
            } else {
                state.idle += 1;
                self.work_wanted.store(true, Ordering::Relaxed);
                let woken = self.changed.wait_timeout(state, PATIENCE).unwrap_or_else(PoisonError::into_inner);
                (state, waited_in_vain) = (woken.0, woken.1.timed_out());
                state.idle -= 1;
            }
        }
        false
    }

    fn finish_parcel(&self, ended: Result<(), Stop>) {
        let mut state = self.state();
        state.busy -= 1;
        if let Err(stop) = ended {
            self.fail(&mut state, stop);
        } else if state.busy == 0 {
            self.changed.notify_all();
        }
    }

    /// Ends the pass for every thread. The first reason is the one that counts.
    fn fail(&self, state: &mut SharedState<N>, stop: Stop) {
        state.failure.get_or_insert(stop);
        self.pass.limits.abandon();
        self.changed.notify_all();
    }

    /// Hands the lowest part of the stack to an idle thread, if there is one.
    fn offer(&self, stack: &mut Stack<'_, N>, role: Role<'_>) {
        self.invite(role);
        if self.work_wanted.load(Ordering::Relaxed) {
            let mut state = self.state();
            self.work_wanted.store(false, Ordering::Relaxed);
            if state.parcel.is_none() {
                state.parcel = Some(stack.give());
                drop(state);
                self.changed.notify_one();
            }
        }
    }
}
