//! The search that takes one box at a time, depth first: its stack and its budget.
//!
//! `f::range` runs it at run time, and `prove!` and `invert!` during compilation. A `const fn` cannot call a
//! closure, so the caller turns the loop, and supplies the judgement of each box:
//!
//! ```text
//! search.start(whole box)
//! while let Some(x) = search.next_box():
//!     evaluate the function on x, and search.count_box()
//!     if that settles x:                                 record the result
//!     else if a face of x stands for all of it:          search.push_instead(face)
//!     else if search.has_budget() and has_room():        search.push_half(each half)
//!     else:                                              give up on x
//! ```

/// There is room to cut any box that is less deep than this. A deeper one has room if few others wait.
pub(crate) const MAX_DEPTH: usize = 256;
/// One half waits at each depth, and both at the last.
const CAPACITY: usize = MAX_DEPTH + 1;

/// A search in progress, which needs no heap. `T` is a box, with whatever the caller keeps about it.
pub(crate) struct DepthFirst<T> {
    /// The first `waiting` entries are the boxes that wait, each with its depth. The last is taken first.
    stack: [Option<(T, usize)>; CAPACITY],
    waiting: usize,
    /// The number of cuts that led to the current box, which is the one that `next_box` last gave.
    depth: usize,
    boxes: u64,
    budget: u64,
    /// The count of boxes at which cutting stops: `budget`, or less while that is rationed.
    limit: u64,
    /// While the budget is rationed: how many boxes, at the bottom of the stack, have yet to get their ration.
    unserved: Option<usize>,
}

impl<T: Copy> DepthFirst<T> {
    /// A search that may count `budget` boxes, over all its starts.
    pub(crate) const fn new(budget: u64) -> Self {
        Self { stack: [None; CAPACITY], waiting: 0, depth: 0, boxes: 0, budget, limit: budget, unserved: None }
    }

    /// Starts on the whole box, or starts again.
    pub(crate) const fn start(&mut self, whole: T) {
        (self.stack[0], self.waiting) = (Some((whole, 0)), 1);
    }

    /// Takes the box that was pushed last.
    pub(crate) const fn next_box(&mut self) -> Option<T> {
        if self.waiting == 0 {
            return None;
        }
        self.waiting -= 1;
        if let Some(unserved) = self.unserved
            && self.waiting < unserved
        {
            self.unserved = Some(self.waiting);
            self.limit = self.boxes + self.budget.saturating_sub(self.boxes) / 2;
        }
        let Some((next, depth)) = self.stack[self.waiting] else { unreachable!() };
        self.depth = depth;
        Some(next)
    }

    /// Adds a half of the current box.
    pub(crate) const fn push_half(&mut self, half: T) {
        self.stack[self.waiting] = Some((half, self.depth + 1));
        self.waiting += 1;
    }

    /// Adds a part of the current box that no cut made, such as a face. There is always room for one.
    pub(crate) const fn push_instead(&mut self, part: T) {
        self.stack[self.waiting] = Some((part, self.depth));
        self.waiting += 1;
    }

    /// Whether two more boxes fit on the stack.
    pub(crate) const fn has_room(&self) -> bool {
        self.waiting + 2 <= CAPACITY
    }

    /// The number of cuts that led to the current box.
    pub(crate) const fn depth(&self) -> usize {
        self.depth
    }

    /// Charges the evaluation of one box to the budget.
    pub(crate) const fn count_box(&mut self) {
        self.boxes += 1;
    }

    /// How many boxes have been counted.
    pub(crate) const fn boxes(&self) -> u64 {
        self.boxes
    }

    pub(crate) const fn has_budget(&self) -> bool {
        self.boxes < self.limit
    }

    /// Keeps one hard region from using up the budget. The boxes that now wait are taken largest first, and each,
    /// with its parts, may use half of the budget that is left when its turn comes. A second call does nothing.
    pub(crate) const fn ration_budget(&mut self) {
        if self.unserved.is_none() {
            self.stack.split_at_mut(self.waiting).0.reverse();
            (self.unserved, self.limit) = (Some(self.waiting), self.boxes);
        }
    }
}
