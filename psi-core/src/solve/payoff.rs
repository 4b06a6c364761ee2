//! Whether a dear contractor is worth running. It counts boxes and not time, so a run can be repeated exactly.

/// A contractor runs for as long as it pays. After each failure it rests, each time for longer.
#[derive(Clone, Copy, Default)]
pub(super) struct Payoff {
    /// How many turns it will still miss, and how many it missed after the last failure.
    resting: usize,
    last_rest: usize,
}

impl Payoff {
    /// One that misses this many turns before its first run.
    pub(super) fn after(turns: usize) -> Self {
        Self { resting: turns, last_rest: 0 }
    }

    /// Takes a turn, and gives whether the contractor should run in it.
    pub(super) fn is_due(&mut self) -> bool {
        let is_due = self.resting == 0;
        self.resting = self.resting.saturating_sub(1);
        is_due
    }

    /// Notes how a run went. The first rest is `shortest`, and none is longer than `longest`.
    pub(super) fn note(&mut self, has_paid: bool, shortest: usize, longest: usize) {
        if has_paid {
            self.last_rest /= 2;
        } else {
            self.last_rest = self.last_rest.saturating_mul(2).clamp(shortest, longest);
            self.resting = self.last_rest;
        }
    }
}
