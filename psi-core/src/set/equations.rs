//! The equations of a set, with their derivatives, for the Newton proofs of a quantifier.
//!
//! An equation is an output whose target is a point. A set is read as a union of *systems*, each of which is some
//! equations and a *rest* that must hold too. So `(a | b) & c`, where `a` and `b` are equations, has two systems.

use super::batch::{Batch, Column, Detail, Query, spread, vectors};
use super::method::{MOST_GRADIENT_UNKNOWNS, WithGradients};
use super::natural_test::overhangs;
use super::{Judge, Within};
use crate::enclosure::Bounds;
use crate::function::{Function, GradientEnclosure};
use crate::simd::{Job, Lanes};
use std::vec::Vec;

/// One system of a set, or of its complement.
#[derive(Clone, Copy)]
pub struct System {
    pub(super) negated: bool,
    pub(super) index: usize,
}

/// An interval for each box of a batch, as a centre and a radius.
pub(super) type Balls = [Column; 2];

/// One equation, enclosed on each box of a batch.
pub(super) struct Equation<const N: usize> {
    /// The output, less its target.
    pub(super) residual: Balls,
    pub(super) slopes: [Balls; N],
}

/// A system on a batch of boxes. Each member of the set adds its part.
pub struct Linearisation<const N: usize> {
    /// The first `count` are in use, and the others are kept for their memory.
    equations: Vec<Equation<N>>,
    count: usize,
    /// The boxes on which every equation is defined and continuous.
    pub(super) smooth: u64,
    /// The boxes on all of which the rest is proved to hold.
    pub(super) rest_holds: u64,
}

impl<const N: usize> Linearisation<N> {
    pub(super) const fn new() -> Self {
        Self { equations: Vec::new(), count: 0, smooth: 0, rest_holds: 0 }
    }

    /// Starts again with no equations, on the `live` boxes. The rest is judged only if it is wanted.
    pub(super) fn restart(&mut self, live: u64, is_rest_wanted: bool) {
        (self.count, self.smooth, self.rest_holds) = (0, live, if is_rest_wanted { live } else { 0 });
    }

    pub(super) fn equations(&self) -> &[Equation<N>] {
        &self.equations[..self.count]
    }

    /// Makes room for more equations, and gives the place of the first.
    fn extend(&mut self, more: usize) -> usize {
        const BLANK: Balls = [Column::filled(0.0); 2];
        self.count += more;
        if self.equations.len() < self.count {
            self.equations.resize_with(self.count, || Equation { residual: BLANK, slopes: [BLANK; N] });
        }
        self.count - more
    }

    /// Adds a set without equations, or its complement, to the rest.
    pub(super) fn require<S: Judge<N> + ?Sized>(&mut self, set: &S, negated: bool, boxes: &mut Boxes<'_, N>) {
        let live = self.rest_holds & self.smooth;
        self.rest_holds = 0;
        if live != 0 {
            let verdict = set.judge::<WithGradients>(boxes.batch, &Query { live, ..*boxes.query }, boxes.detail);
            self.rest_holds = live & if negated { verdict.outside } else { verdict.inside };
        }
    }
}

/// The boxes to linearise on. The query asks for no detail, and grants no memory.
pub struct Boxes<'a, const N: usize> {
    pub(super) batch: &'a mut Batch<N>,
    pub(super) query: &'a Query,
    pub(super) detail: &'a mut Detail<N>,
}

/// The set where at least `needed` of `count` members hold, or its complement if it is `negated`.
pub(super) struct Combination<'a> {
    pub(super) needed: usize,
    pub(super) count: usize,
    pub(super) negated: bool,
    /// [`Judge::systems`] of a member, by its position, and negated alike.
    pub(super) systems: &'a dyn Fn(usize) -> usize,
}

impl Combination<'_> {
    /// How many members must hold in the set, or fail in its complement.
    fn quorum(&self) -> usize {
        if self.negated { (self.count + 1).saturating_sub(self.needed) } else { self.needed }
    }

    /// [`Judge::systems`]. Only an intersection or a union has any.
    pub(super) fn systems(&self) -> usize {
        let (mut product, mut sum, mut has_equations) = (1_usize, 0_usize, false);
        for systems in (0..self.count).map(self.systems) {
            // A member without equations is one system, which is all rest.
            (product, sum) = (product.saturating_mul(systems.max(1)), sum.saturating_add(systems.max(1)));
            has_equations |= systems > 0;
        }
        match self.quorum() {
            quorum if has_equations && quorum == self.count => product,
            1 if has_equations => sum,
            _ => 0,
        }
    }

    /// Calls `add` with each member that has a part in system `index`, and the member's own system. Gives false, and calls
    /// nothing, if the combination has no systems.
    pub(super) fn parts(&self, mut index: usize, add: &mut dyn FnMut(usize, System)) -> bool {
        let negated = self.negated;
        if self.systems() == 0 {
            return false;
        }
        for member in 0..self.count {
            let systems = (self.systems)(member).max(1);
            if self.quorum() == self.count {
                add(member, System { negated, index: index % systems });
                index /= systems;
            } else if index < systems || member + 1 == self.count {
                add(member, System { negated, index });
                break;
            } else {
                index -= systems;
            }
        }
        true
    }
}

impl<F: Function<N, P>, const N: usize, const P: usize> Within<F, N, P> {
    /// How many outputs are equations that a proof can use.
    pub(super) fn equations(&self, negated: bool) -> usize {
        if negated || N > MOST_GRADIENT_UNKNOWNS { 0 } else { self.target.iter().filter(|(lo, hi)| lo == hi).count() }
    }

    /// [`Judge::linearise`].
    pub(super) fn add_to(&self, negated: bool, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        let equations = self.equations(negated);
        if const { N <= MOST_GRADIENT_UNKNOWNS } && equations > 0 {
            let first = sum.extend(equations);
            boxes.query.instructions.run(Differentiate { set: self, batch: boxes.batch, first, sum });
        } else {
            sum.require(self, negated, boxes);
        }
    }
}

struct Differentiate<'a, F, const N: usize, const P: usize> {
    set: &'a Within<F, N, P>,
    batch: &'a Batch<N>,
    /// The place of the set's first equation.
    first: usize,
    sum: &'a mut Linearisation<N>,
}

impl<F: Function<N, P>, const N: usize, const P: usize> Job for Differentiate<'_, F, N, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { set, batch, first, sum } = self;
        let included = set.included();
        for at in vectors::<V>(sum.smooth) {
            let enclosure = GradientEnclosure::<V, N, P>::new(&set.function, &batch.sides(at));
            sum.smooth &= !spread::<V>(!enclosure.path.smooth(), at);
            let mut place = first;
            for (j, output) in enclosure.outputs.iter().enumerate() {
                let (lo, hi) = set.target[j];
                if lo == hi {
                    let Equation { residual, slopes } = &mut sum.equations[place];
                    store(output.value.sub(Bounds::<V>::splat(lo, hi)), residual, at);
                    for (balls, &slope) in slopes.iter_mut().zip(&output.slopes) {
                        store(slope, balls, at);
                    }
                    place += 1;
                } else {
                    let (above, below) = overhangs(output.value, included[j]);
                    sum.rest_holds &= !spread::<V>(above | below, at);
                }
            }
        }
    }
}

#[inline(always)]
fn store<V: Lanes>(bounds: Bounds<V>, [centres, radii]: &mut Balls, at: usize) {
    let (centre, radius) = bounds.ball();
    centres.set(at, centre);
    radii.set(at, radius);
}
