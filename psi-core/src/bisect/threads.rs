//! One search on several threads. An idle thread asks for work, and a busy one hands over a *parcel* of its boxes.
//!
//! The calling thread works, and invites helpers from rayon's pool. Two rules keep a run independent of
//! whatever else uses that pool:
//!
//! - The caller never waits for a helper that has not started, and never runs another job of the pool. At
//!   the end it withdraws the invitation, and a helper that starts later returns at once. Rayon's own scopes
//!   wait for every job, so `scope_lock` lends the work to the helpers instead.
//! - A helper never waits long. The user's callback, which runs on the calling thread, may need the pool.

use super::limits::pass_limits::PassLimits;
use super::totals::summary::Stop;
use core::any::Any;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use core::time::Duration;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};

/// After this long without work a helper goes back to the pool, and the caller reports progress.
const PATIENCE: Duration = Duration::from_millis(20);

struct State<Parcel> {
    parcel: Option<Parcel>,
    /// The numbers of threads that have work, and that wait for some.
    busy: usize,
    idle: usize,
    failure: Option<Stop>,
    /// What the user's function or callback panicked with, on any thread.
    panic: Option<Box<dyn Any + Send>>,
}

struct Shared<'a, Parcel> {
    limits: &'a PassLimits<'a>,
    state: Mutex<State<Parcel>>,
    changed: Condvar,
    /// A thread is idle and no parcel is waiting.
    work_wanted: AtomicBool,
    /// How many more helpers may be invited.
    vacancies: AtomicUsize,
}

/// One thread's link to the others.
pub(crate) struct Worker<'a, Parcel> {
    shared: &'a Shared<'a, Parcel>,
    /// Invites one helper. Only the calling thread has this.
    invite: Option<&'a dyn Fn()>,
}

/// Runs `work` on the calling thread, and on up to `threads - 1` helpers. Gives the first limit that one of them met.
///
/// The caller starts with the whole search. Whenever a thread has done its boxes it calls [`Worker::finish`],
/// and then [`Worker::take`] for more, until that gives none.
pub(crate) fn share<Parcel: Send>(
    limits: &PassLimits<'_>,
    threads: usize,
    work: &(dyn Fn(&Worker<'_, Parcel>) + Sync),
) -> Result<(), Stop> {
    let shared = Shared {
        limits,
        state: Mutex::new(State { parcel: None, busy: 1, idle: 0, failure: None, panic: None }),
        changed: Condvar::new(),
        work_wanted: AtomicBool::new(false),
        vacancies: AtomicUsize::new(threads - 1),
    };
    let help = |()| Worker { shared: &shared, invite: None }.run(work);
    scope_lock::lock_scope(|scope| {
        let invitation = Arc::new(RwLock::new(Some(scope.fn_(&help))));
        let invite = || {
            let invitation = Arc::clone(&invitation);
            rayon::spawn(move || {
                if let Ok(Some(help)) = invitation.try_read().as_deref() {
                    help(());
                }
            });
        };
        Worker { shared: &shared, invite: Some(&invite) }.run(work);
        // This waits only for the helpers that are at work, and they have been told to leave.
        *invitation.write().unwrap_or_else(PoisonError::into_inner) = None;
    });
    let state = shared.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let Some(panic) = state.panic {
        resume_unwind(panic);
    }
    state.failure.map_or(Ok(()), Err)
}

impl<Parcel> Worker<'_, Parcel> {
    pub(crate) fn is_caller(&self) -> bool {
        self.invite.is_some()
    }

    /// Hands over the parcel that `split_off` makes, if a thread is idle.
    pub(crate) fn offer(&self, split_off: impl FnOnce() -> Parcel) {
        self.fill_vacancies();
        if self.shared.work_wanted.load(Ordering::Relaxed) {
            let mut state = self.state();
            self.shared.work_wanted.store(false, Ordering::Relaxed);
            if state.parcel.is_none() {
                state.parcel = Some(split_off());
                drop(state);
                self.shared.changed.notify_one();
            }
        }
    }

    /// Notes that this thread has done its boxes, or has met a limit.
    pub(crate) fn finish(&self, ended: Result<(), Stop>) {
        let mut state = self.state();
        state.busy -= 1;
        if let Err(stop) = ended {
            self.fail(&mut state, stop);
        } else if state.busy == 0 {
            self.shared.changed.notify_all();
        }
    }

    /// Waits for a parcel. Gives none if this thread should leave instead.
    pub(crate) fn take(&self) -> Option<Parcel> {
        let Shared { limits, changed, work_wanted, .. } = self.shared;
        let (mut state, mut waited_in_vain) = (self.state(), false);
        while state.failure.is_none() {
            if state.parcel.is_some() {
                state.busy += 1;
                work_wanted.store(state.idle > 0, Ordering::Relaxed);
                return state.parcel.take();
            } else if state.busy == 0 || waited_in_vain && !self.is_caller() {
                break;
            } else if waited_in_vain {
                drop(state);
                limits.report();
                (state, waited_in_vain) = (self.state(), false);
            } else {
                state.idle += 1;
                work_wanted.store(true, Ordering::Relaxed);
                let woken = changed.wait_timeout(state, PATIENCE).unwrap_or_else(PoisonError::into_inner);
                (state, waited_in_vain) = (woken.0, woken.1.timed_out());
                state.idle -= 1;
            }
        }
        None
    }

    /// Does this thread's part. A panic ends the search, and is kept for the caller.
    fn run(&self, work: &dyn Fn(&Self)) {
        self.fill_vacancies();
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(self))) {
            let mut state = self.state();
            state.panic.get_or_insert(panic);
            self.fail(&mut state, Stop::Cancelled);
        }
        self.shared.vacancies.fetch_add(1, Ordering::Relaxed);
    }

    fn state(&self) -> MutexGuard<'_, State<Parcel>> {
        self.shared.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fill_vacancies(&self) {
        if let Some(invite) = self.invite
            && self.shared.vacancies.load(Ordering::Relaxed) > 0
        {
            (0..self.shared.vacancies.swap(0, Ordering::Relaxed)).for_each(|_| invite());
        }
    }

    /// Ends the search for every thread. The first reason is the one that counts.
    fn fail(&self, state: &mut State<Parcel>, stop: Stop) {
        state.failure.get_or_insert(stop);
        self.shared.limits.abandon();
        self.shared.changed.notify_all();
    }
}
