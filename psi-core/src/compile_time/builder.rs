//! The ψ-algorithm behind `invert!`: depth first, lower half first, writing the tree as it goes.

use super::arguments::{Sides, Signature, budget_or};
use super::box_test::{BoxTest, Question};
use super::cache::Cache;
use super::message::Message;
use super::paving::{ConstPaving, Cut};
use super::tree_writer::TreeWriter;
use crate::Location;
use crate::enclosure::Bounds;
use crate::function::split::cut_point;
use crate::function::{DepthFirst, MAX_DEPTH};

/// A paving in progress.
pub struct Builder<const N: usize, const P: usize, const CAPACITY: usize> {
    name: &'static str,
    resolution: [f64; N],
    budget: usize,
    /// A box waits as its test, which starts from what is known of the box that it was cut from.
    search: DepthFirst<BoxTest<N, P>>,
    cache: Cache<N, P>,
    tree: TreeWriter<N, CAPACITY>,
}

impl<const N: usize, const P: usize, const CAPACITY: usize> Builder<N, P, CAPACITY> {
    /// The default of `budget`: a paving takes about two boxes for each leaf.
    pub const BUDGET: usize = if CAPACITY < 5000 { 20_000 } else { CAPACITY.saturating_mul(4) };

    /// Starts on the search box.
    ///
    /// # Errors
    /// If a box or the resolution is not valid, or the tree's format cannot hold the paving.
    #[allow(clippy::result_large_err)]
    pub const fn new(
        signature: Signature<N, P>,
        search: Sides<N>,
        target: Sides<P>,
        resolution: [f64; N],
        budget: Option<usize>,
    ) -> Result<Self, Message> {
        let (name, mut message, mut i) = (signature.name, Message::new(), 0);
        if let Some(message) = search.fault("search box", name) {
            return Err(message);
        } else if let Some(message) = target.fault("target", name) {
            return Err(message);
        } else if N > Cut::MAX_SIDES || CAPACITY as u64 > Cut::MAX_LEAVES {
            message.text("a `ConstPaving` has at most 64 dimensions and 4194304 leaves");
            return Err(message);
        }
        while i < N {
            if resolution[i].is_nan() || resolution[i] <= 0.0 {
                message.text("`resolution` is ").number(resolution[i]).text(", but must be positive");
                return Err(message);
            }
            i += 1;
        }
        let budget = match budget_or(budget, Self::BUDGET) {
            Ok(budget) => budget,
            Err(message) => return Err(message),
        };
        let (cache, tree) = (Cache::new(resolution), TreeWriter::new(search.sides));
        let mut builder = Self { name, resolution, budget, search: DepthFirst::new(budget as u64), cache, tree };
        builder.search.start(BoxTest::new(search.sides, target.sides, Question::Locate, false));
        Ok(builder)
    }

    /// The test of the next box, if there is one and the budget allows it.
    pub const fn next_box(&mut self) -> Option<BoxTest<N, P>> {
        if self.search.has_budget() { self.search.next_box() } else { None }
    }

    /// The evaluations that a test need not repeat.
    pub const fn cache(&mut self) -> Option<&mut Cache<N, P>> {
        Some(&mut self.cache)
    }

    /// Takes the finished test: the box becomes a leaf, or is cut.
    pub const fn conclude(&mut self, test: &BoxTest<N, P>) {
        self.search.count_box();
        let depth = self.search.depth();
        let location = match test.location {
            _ if test.path.undefined => Location::Outside,
            Location::Inside if !test.is_defined() => Location::Boundary,
            location => location,
        };
        if matches!(location, Location::Boundary)
            && depth < MAX_DEPTH
            && let Some(cut) = self.choose_cut(&test.sides, depth)
        {
            self.tree.write_cut(depth, cut.0);
            self.search.push_half(test.half(cut, true));
            self.search.push_half(test.half(cut, false));
        } else {
            self.tree.write_leaf(depth, &test.sides, location);
        }
    }

    /// The outcome, once there is no next box.
    ///
    /// # Errors
    /// If the budget ran out or the capacity is too small.
    #[allow(clippy::result_large_err)]
    pub const fn finish(self) -> Result<ConstPaving<N, CAPACITY>, Message> {
        let (leaves, mut message) = (self.tree.leaves(), Message::new());
        message.text("the paving of ").name(self.name);
        if !self.tree.complete {
            message.text(" is unfinished after its budget of ").count(self.budget).text(" boxes, with ");
            message.count(leaves).text(" leaves so far\nhelp: coarsen `resolution`, or add `, budget = ");
            message.count(self.budget.saturating_mul(10)).text("` after it");
        } else if leaves > CAPACITY {
            message.text(" has ").count(leaves).text(" leaves, but the capacity is ").count(CAPACITY);
            message.text("\nhelp: write `ConstPaving<").count(N).text(", ").count(leaves);
            message.text(">`, or coarsen `resolution`");
        } else {
            return Ok(self.tree.finish());
        }
        Err(message)
    }

    /// The cut of the side that is widest for its resolution, unless all are narrower than theirs.
    /// Unbounded sides take turns.
    const fn choose_cut(&self, sides: &[Bounds<f64>; N], depth: usize) -> Option<(usize, f64)> {
        let (mut best, mut greatest, mut step) = (None, 0.0, 0);
        while step < N {
            let i = (depth + step) % N;
            let width = sides[i].hi + sides[i].neg_lo;
            if width >= self.resolution[i]
                && width / self.resolution[i] > greatest
                && let Some(point) = cut_point(sides[i])
            {
                (best, greatest) = (Some((i, point)), width / self.resolution[i]);
            }
            step += 1;
        }
        best
    }
}
