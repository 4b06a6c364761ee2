//! The tape: a set and its functions as one flat list of operations, which sweeps can run in either direction.
//!
//! [`record`] runs each body once, on an algebra that writes down what it is asked to compute. Loops are thereby
//! unrolled, calls inlined, repeats shared and constants folded. Conditions go on the tape as [`Flag`]s, and so does
//! all that a [`Path`](crate::enclosure::Path) would learn, so a forward sweep knows where a function is undefined or
//! may jump. A condition that is settled on the whole search box is folded too: **a tape holds only within the box on
//! which it was recorded**.
//!
//! A sweep interprets the tape on [`LANES`] boxes at once. It is compiled once for each instruction set, whatever the
//! function and the dimension. Only the [operations](operation) that a function uses are compiled with it.
//!
//! | sweep | gives |
//! |---|---|
//! | [`forward`] | an enclosure of every node, and every flag |
//! | [`affine`] | the same, kept from blowing up in an iteration |
//! | [`backward`] | the same, narrowed to the points that lie in the set |
//! | [`linear`] | each node as an affine function of its operands, with a bound on the rest |
//! | [`gradient`] | a row of the interval Jacobian |
//! | [`expansions`] | Taylor coefficients along one segment, also where it ends at a singular point or at infinity |

mod affine;
mod backward;
mod demands;
mod expansions;
mod formula;
mod forward;
mod gradient;
mod linear;
mod operation;
mod record;
mod rows;
mod sum;
mod sweeps;
#[cfg(test)]
mod tests;

pub(crate) use demands::{Demand, excess};
pub(crate) use expansions::{Approach, Expansions, Scale, Scaled};
pub(crate) use formula::{Constraint, Formula, Truths};
pub(crate) use gradient::Gradients;
pub(crate) use linear::Lines;
pub(crate) use record::{Recorder, record, record_function};
pub(crate) use rows::{ALL_LANES, Intervals, LANES, LaneSet, Row, each_lane, lanes_of, mask_of, vectors};
pub(crate) use sweeps::{Rounding, Sweeps};

use crate::enclosure::Bounds;
use crate::interval::Interval;
use crate::simd::InstructionSet;
use operation::Operation;
use std::boxed::Box;
use std::vec::Vec;
use sum::Sum;

/// The position of a node on the tape. Every node comes after its operands.
pub(crate) type Id = usize;

/// The most nodes that a tape may have. A thread needs about a kilobyte for each.
pub(crate) const MOST_NODES: usize = 500_000;

/// One real, or one flag, that is computed for each box.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    Unknown,
    /// Some number in this interval. Two constants with the same ends need not be the same number.
    Constant(Bounds<f64>),
    Sum(Sum),
    Product(Id, Id),
    Square(Id),
    Step(Step),
    /// Whichever of two values is chosen by a branch. Each has a flag that says whether some point may choose it.
    Join {
        arms: [Id; 2],
        reached: [Id; 2],
    },
    /// The first operand, in an arm that is reached only where it is at least the second.
    AtLeast(Id, Id),
    Flag(Flag),
}

/// An operation other than `+` and `*`, applied to one or two nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// Its place in [`Tape::operations`].
    operation: usize,
    /// An operation of one argument has it in both places.
    operands: [Id; 2],
    arity: usize,
    /// How many steps come before it.
    index: usize,
    /// Its place in [`Tape::cases`], if it has one.
    case: Option<usize>,
}

/// What is known about a whole box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Flag {
    Known(bool),
    /// The first node may be less than the second.
    MayBeLess(Id, Id),
    /// The first node may be at most the second.
    MayBeAtMost(Id, Id),
    And(Id, Id),
    Or(Id, Id),
    Not(Id),
    /// The step at this node may be undefined somewhere.
    MaybeUndefined(Id),
    /// It is undefined everywhere.
    Undefined(Id),
    /// It may jump.
    Jump(Id),
    /// The box lies in the set of this oracle.
    Inside(usize),
    /// It misses that set.
    Outside(usize),
}

impl Flag {
    /// The lanes in which it is set, given the earlier `flags`, unless it depends on more than those.
    #[inline(always)]
    fn combined(self, flags: &[LaneSet]) -> Option<LaneSet> {
        Some(match self {
            Self::Known(holds) => ALL_LANES * LaneSet::from(holds),
            Self::And(a, b) => flags[a] & flags[b],
            Self::Or(a, b) => flags[a] | flags[b],
            Self::Not(a) => !flags[a] & ALL_LANES,
            _ => return None,
        })
    }
}

impl Node {
    /// Replaces each node that this one reads.
    fn map_operands(&mut self, mut replace: impl FnMut(Id) -> Id) {
        let mut each = |ids: &mut [&mut Id]| ids.iter_mut().for_each(|id| **id = replace(**id));
        match self {
            Self::Unknown | Self::Constant(_) | Self::Flag(Flag::Known(_) | Flag::Inside(_) | Flag::Outside(_)) => {}
            Self::Sum(sum) => sum.terms.iter_mut().for_each(|term| each(&mut [&mut term.node])),
            Self::Square(a)
            | Self::Flag(Flag::Not(a) | Flag::MaybeUndefined(a) | Flag::Undefined(a) | Flag::Jump(a)) => each(&mut [a]),
            Self::Product(a, b)
            | Self::AtLeast(a, b)
            | Self::Step(Step { operands: [a, b], .. })
            | Self::Flag(Flag::MayBeLess(a, b) | Flag::MayBeAtMost(a, b) | Flag::And(a, b) | Flag::Or(a, b)) => {
                each(&mut [a, b]);
            }
            Self::Join { arms: [a, b], reached: [c, d] } => each(&mut [a, b, c, d]),
        }
    }

    /// The nodes in which this one has a derivative, in the order in which sweeps list those derivatives.
    #[inline]
    pub(crate) fn arguments(&self) -> impl Iterator<Item = Id> {
        let (pair, count, terms) = match self {
            Self::Unknown | Self::Constant(_) | Self::Flag(_) => ([0; 2], 0, &[][..]),
            Self::Sum(sum) => ([0; 2], 0, &sum.terms[..]),
            &Self::Square(a) | &Self::AtLeast(a, _) => ([a; 2], 1, &[][..]),
            &Self::Product(a, b) | &Self::Join { arms: [a, b], .. } => ([a, b], 2, &[][..]),
            Self::Step(step) => (step.operands, step.arity, &[][..]),
        };
        pair.into_iter().take(count).chain(terms.iter().map(|term| term.node))
    }
}

/// Judges the chosen lanes of a batch, for a set that cannot be recorded. It is given each side of the boxes on demand.
pub(crate) type Oracle<'a> = Box<dyn Fn(&dyn Fn(usize) -> Intervals, LaneSet, InstructionSet) -> Truths + Sync + 'a>;

/// A recorded set.
pub(crate) struct Tape<'a> {
    /// The unknowns come first.
    pub(crate) nodes: Vec<Node>,
    /// For each unknown, its side of the search box. A flat side is a constant, and has no unknown.
    pub(crate) sides: Vec<usize>,
    pub(crate) formula: Formula,
    pub(crate) constraints: Vec<Constraint>,
    /// For each node, whether a flag depends on it, so that an exact result must stay exact.
    decides: Vec<bool>,
    /// Given if forward sweeps are to use affine forms.
    schedule: Option<affine::Schedule>,
    /// For each node, whether it is a product that may be zero times infinity on a box.
    steep_products: Vec<bool>,
    operations: Vec<Box<dyn Operation>>,
    steps: usize,
    /// The steps that jump between whole numbers. A search may restrict the value of each, as it does an unknown.
    pub(crate) cases: Vec<Id>,
    pub(crate) oracles: Vec<Oracle<'a>>,
    search: Vec<Interval>,
}

impl Tape<'_> {
    pub(crate) fn unknowns(&self) -> usize {
        self.sides.len()
    }

    /// The width of a side of the box on which it was recorded.
    pub(crate) fn search_width(&self, side: usize) -> f64 {
        self.search[side].width()
    }

    /// Whether forward sweeps use affine forms, as they do by themselves on an iteration.
    pub(crate) fn is_affine(&self) -> bool {
        self.schedule.is_some()
    }

    /// The same tape, with affine forms however short it is, unless it is too wide for them.
    pub(crate) fn with_affine_forms(mut self) -> Self {
        self.schedule = self.schedule.take().or_else(|| affine::Schedule::new(&self));
        self
    }

    /// The fewest equations that a point of the set must meet.
    pub(crate) fn equations(&self) -> usize {
        self.formula.equations(&self.constraints)
    }
}
