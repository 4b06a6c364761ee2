//! One pass on several threads. An idle thread asks, and a busy one hands over its lowest parcel.
//!
//! The calling thread works, and invites helpers from rayon's pool. Two rules keep a run independent of
//! whatever else uses that pool:
//!
//! - The caller never waits for a helper that has not started, and never runs another job of the pool. At
//!   the end it withdraws the invitation, and a helper that starts later returns at once. Rayon's own scopes
//!   wait for every job, so `scope_lock` lends the pass to the helpers instead.
//! - A helper never waits long. The user's callback, which runs on the calling thread, may need the pool.

use super::nodes::{Grower, Nodes, Quota};
use super::stack::{Parcel, Stack, with_buffer};
use super::summary::Stop;
use super::tally::Totals;
use super::walk::{Bench, Pass, Sink, Walker};
use core::any::Any;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use core::time::Duration;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};

/// After this long without work a helper goes back to the pool, and the caller reports progress.
const PATIENCE: Duration = Duration::from_millis(20);

struct Board<const N: usize> {
    parcel: Option<Parcel<N>>,
    busy: usize,
    idle: usize,
    failure: Option<Stop>,
    /// What the user's function or callback panicked with, on any thread.
    panic: Option<Box<dyn Any + Send>>,
    totals: Totals,
    nodes: Nodes,
}

struct Team<'a, const N: usize> {
    pass: Pass<'a, N>,
    quota: Option<&'a Quota>,
    board: Mutex<Board<N>>,
    changed: Condvar,
    /// A thread is idle and no parcel is waiting.
    hungry: AtomicBool,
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
pub(super) fn share<const N: usize>(
    pass: Pass<'_, N>,
    quota: Option<&Quota>,
    threads: usize,
) -> (Totals, Nodes, Result<(), Stop>) {
    // The caller starts out busy with the search box.
    let board = Mutex::new(Board {
        parcel: None,
        busy: 1,
        idle: 0,
        failure: None,
        panic: None,
        totals: Totals::ZERO,
        nodes: Nodes::default(),
    });
    let (hungry, vacancies) = (AtomicBool::new(false), AtomicUsize::new(threads - 1));
    let team = Team { pass, quota, board, changed: Condvar::new(), hungry, vacancies };
    let help = |()| team.take_part(Role::Helper);
    scope_lock::lock_scope(|scope| {
        let invitation = Arc::new(RwLock::new(Some(scope.fn_(&help))));
        team.take_part(Role::Caller(&|| {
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
    let board = team.board.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let Some(panic) = board.panic {
        resume_unwind(panic);
    }
    (board.totals, board.nodes, board.failure.map_or(Ok(()), Err))
}

impl<const N: usize> Team<'_, N> {
    fn board(&self) -> MutexGuard<'_, Board<N>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Works until this thread is no longer needed. A panic ends the pass, and is kept for the caller.
    fn take_part(&self, role: Role<'_>) {
        let work = AssertUnwindSafe(|| with_buffer::<N, ()>(|buffer| self.work(buffer, role)));
        if let Err(panic) = catch_unwind(work) {
            let mut board = self.board();
            board.panic.get_or_insert(panic);
            self.fail(&mut board, Stop::Cancelled);
        }
        self.vacancies.fetch_add(1, Ordering::Relaxed);
    }

    fn work(&self, buffer: &mut [f64], role: Role<'_>) {
        let sink = self.quota.map_or(Sink::Nowhere, |quota| Sink::Tree(Grower::new(quota)));
        let is_caller = matches!(role, Role::Caller(_));
        let mut bench = Bench::EMPTY;
        let mut walker = Walker::new(self.pass, buffer, sink, is_caller);
        let offer = |stack: &mut Stack<'_, N>| self.offer(stack, role);
        if is_caller {
            self.invite(role);
            self.finish_parcel(walker.begin(&mut bench).and_then(|()| walker.walk(&mut bench, &offer)));
        }
        while self.take_parcel(&mut walker.stack, role) {
            self.finish_parcel(walker.walk(&mut bench, &offer));
        }
        let mut board = self.board();
        board.totals.merge(&walker.tally.totals);
        if let Sink::Tree(grower) = walker.sink {
            board.nodes.merge(grower.finish());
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
        let (mut board, mut waited_in_vain) = (self.board(), false);
        while board.failure.is_none() {
            if let Some(parcel) = board.parcel.take() {
                stack.receive(parcel);
                board.busy += 1;
                self.hungry.store(board.idle > 0, Ordering::Relaxed);
                return true;
            } else if board.busy == 0 || waited_in_vain && matches!(role, Role::Helper) {
                break;
            } else if waited_in_vain {
                drop(board);
                self.pass.watch.report();
                (board, waited_in_vain) = (self.board(), false);
            } else {
                board.idle += 1;
                self.hungry.store(true, Ordering::Relaxed);
                let woken = self.changed.wait_timeout(board, PATIENCE).unwrap_or_else(PoisonError::into_inner);
                (board, waited_in_vain) = (woken.0, woken.1.timed_out());
                board.idle -= 1;
            }
        }
        false
    }

    fn finish_parcel(&self, ended: Result<(), Stop>) {
        let mut board = self.board();
        board.busy -= 1;
        if let Err(stop) = ended {
            self.fail(&mut board, stop);
        } else if board.busy == 0 {
            self.changed.notify_all();
        }
    }

    /// Ends the pass for every thread. The first reason is the one that counts.
    fn fail(&self, board: &mut Board<N>, stop: Stop) {
        board.failure.get_or_insert(stop);
        self.pass.watch.abandon();
        self.changed.notify_all();
    }

    /// Hands the lowest part of the stack to an idle thread, if there is one.
    fn offer(&self, stack: &mut Stack<'_, N>, role: Role<'_>) {
        self.invite(role);
        if self.hungry.load(Ordering::Relaxed) {
            let mut board = self.board();
            self.hungry.store(false, Ordering::Relaxed);
            if board.parcel.is_none() {
                board.parcel = Some(stack.give());
                drop(board);
                self.changed.notify_one();
            }
        }
    }
}
