//! The relaxed intersection, which combines the verdicts of a set's members.
//!
//! Every combination is "at most q members fail", or its complement.

use super::batch::{BATCH, Batch, Column, Detail, Query, Verdict, lanes, vectors};
use crate::enclosure::Bounds;
use crate::simd::{Job, Lanes};

/// Judges one member, by its position.
pub(super) type Members<'a, const N: usize> = &'a dyn Fn(usize, &mut Batch<N>, &Query, &mut Detail<N>) -> Verdict;

/// Judges the set where at most `allowed` of `count` members fail.
pub(super) fn relaxed_intersection<const N: usize>(
    (count, allowed): (usize, usize),
    members: Members<'_, N>,
    batch: &mut Batch<N>,
    query: &Query,
    detail: &mut Detail<N>,
) -> Verdict {
    if allowed >= count {
        Verdict { inside: query.live, outside: 0 }
    } else if 2 * allowed < count {
        query.instructions.run(RelaxedIntersection { count, allowed, members, batch, query, detail })
    } else {
        // At most q fail exactly when more than n - q - 1 hold. Counting those ends sooner.
        let members = &|member, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| {
            complement(members(member, batch, query, detail), query, detail)
        };
        complement(relaxed_intersection((count, count - allowed - 1), members, batch, query, detail), query, detail)
    }
}

/// Turns the answer about a set into the answer about its complement.
pub(super) fn complement<const N: usize>(verdict: Verdict, query: &Query, detail: &mut Detail<N>) -> Verdict {
    struct Flip<'a, const N: usize>(u64, &'a mut Detail<N>);

    impl<const N: usize> Job for Flip<'_, N> {
        type Output = ();

        #[inline(always)]
        fn run<V: Lanes>(self) {
            let Self(boxes, detail) = self;
            for at in vectors::<V>(boxes) {
                detail.probability.set(at, V::splat(1.0) - detail.probability.get(at));
                detail.set_fraction(at, Bounds::<V>::splat(1.0, 1.0).sub(detail.fraction(at)));
            }
        }
    }

    let open = query.live & query.leaves & !verdict.decided();
    if open != 0 {
        query.instructions.run(Flip(open, detail));
    }
    Verdict { inside: verdict.outside, outside: verdict.inside }
}

/// A counter for each box, with digit d of all of them in word d.
struct Counters<'a> {
    digits: &'a mut [u64],
    /// The boxes whose count has passed the limit.
    passed: u64,
}

impl<'a> Counters<'a> {
    /// Each starts at 2^length - 1 - limit, so it carries out of its last digit on passing the limit.
    #[inline(always)]
    fn new(limit: usize, room: &'a mut [u64; usize::BITS as usize]) -> Self {
        let digits = &mut room[..(usize::BITS - limit.leading_zeros()) as usize];
        for (d, digit) in digits.iter_mut().enumerate() {
            *digit = if limit >> d & 1 == 0 { u64::MAX } else { 0 };
        }
        Self { digits, passed: 0 }
    }

    #[inline(always)]
    fn count(&mut self, mut boxes: u64) {
        for digit in &mut *self.digits {
            (*digit, boxes) = (*digit ^ boxes, *digit & boxes);
        }
        self.passed |= boxes;
    }
}

struct RelaxedIntersection<'a, const N: usize> {
    count: usize,
    allowed: usize,
    members: Members<'a, N>,
    batch: &'a mut Batch<N>,
    query: &'a Query,
    detail: &'a mut Detail<N>,
}

impl<const N: usize> Job for RelaxedIntersection<'_, N> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Verdict {
        let Self { count, allowed, members, batch, query, detail } = self;
        // A member that holds on a box holds on its parts. One bit of memory notes that for a group of
        // members, and any bits left over are shared out among the members.
        let (first_bit, bits) = query.memory;
        let group = count.div_ceil(bits.max(1) as usize);
        let spare = ((bits as usize).saturating_sub(count) / count) as u32;
        let natural_undecided = query.natural_undecided && allowed == 0 && group == 1 && bits > 0;

        let mut digits = [[0; usize::BITS as usize]; 2];
        let [mut failed, mut doubted] = digits.each_mut().map(|digits| Counters::new(allowed, digits));
        let mut pages;
        let mut fractions = None;
        if query.live & query.leaves != 0 {
            pages = MemberFractions::EMPTY;
            fractions = Some(&mut pages);
        }
        for (index, start) in (0..count).step_by(group).enumerate() {
            let bit = first_bit + index as u32;
            let asked = query.live & !failed.passed & !(if bits > 0 { recall(&batch.memory, bit) } else { 0 });
            let mut holds = asked;
            for member in start..count.min(start + group) {
                let live = asked & !failed.passed;
                if live == 0 {
                    break;
                }
                let memory = if spare > 0 { (first_bit + count as u32 + member as u32 * spare, spare) } else { (0, 0) };
                let verdict = members(
                    member,
                    batch,
                    &Query { live, leaves: query.leaves & live, natural_undecided, memory, ..*query },
                    detail,
                );
                holds &= verdict.inside;
                failed.count(verdict.outside);
                doubted.count(live & !verdict.inside);
                if let Some(fractions) = &mut fractions {
                    // Without optimisation, inlining the members' fractions would swell a frame that each level of a set holds.
                    let boxes = query.leaves & live & !failed.passed;
                    V::outline(
                        #[inline(always)]
                        || fractions.enter::<V, N>(boxes, verdict, detail),
                    );
                }
            }
            if query.live & !failed.passed == 0 {
                break;
            } else if bits > 0 && holds != 0 {
                remember(&mut batch.memory, bit, holds);
            }
        }
        let verdict = Verdict { inside: query.live & !doubted.passed, outside: failed.passed };
        if let Some(fractions) = &fractions {
            let boxes = query.live & query.leaves & !verdict.decided();
            V::outline(
                #[inline(always)]
                || fractions.close::<V, N>(boxes, allowed, detail),
            );
        }
        verdict
    }
}

#[inline(always)]
fn recall(memory: &Column, bit: u32) -> u64 {
    let mut boxes = 0;
    for at in 0..BATCH {
        boxes |= (memory.0[at].to_bits() >> bit & 1) << at;
    }
    boxes
}

#[inline(always)]
fn remember(memory: &mut Column, bit: u32, boxes: u64) {
    for at in 0..BATCH {
        memory.0[at] = f64::from_bits(memory.0[at].to_bits() | (boxes >> at & 1) << bit);
    }
}

/// For each box, what its undecided members say of holding (0) and of failing (1).
struct MemberFractions {
    failed: Column,
    undecided: Column,
    /// The sum of the fractions on which each may do so, rounded up.
    possible: [Column; 2],
    /// The least of those fractions.
    rarest: [Column; 2],
    /// The product of the probabilities that each does so.
    product: [Column; 2],
    /// The sum of the probabilities that each holds.
    expected: Column,
}

impl MemberFractions {
    const EMPTY: Self = Self {
        failed: Column::filled(0.0),
        undecided: Column::filled(0.0),
        possible: [Column::filled(0.0); 2],
        rarest: [Column::filled(1.0); 2],
        product: [Column::filled(1.0); 2],
        expected: Column::filled(0.0),
    };

    #[inline(always)]
    fn enter<V: Lanes, const N: usize>(&mut self, boxes: u64, verdict: Verdict, detail: &Detail<N>) {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        for at in vectors::<V>(boxes & verdict.outside) {
            self.failed.set(at, self.failed.get::<V>(at) + V::select(lanes::<V>(verdict.outside, at), one, zero));
        }
        let boxes = boxes & !verdict.decided();
        for at in vectors::<V>(boxes) {
            let (open, fraction, p) =
                (lanes::<V>(boxes, at), detail.fraction::<V>(at), detail.probability.get::<V>(at));
            self.undecided.set(at, self.undecided.get::<V>(at) + V::select(open, one, zero));
            self.expected.set(at, self.expected.get::<V>(at) + V::select(open, p, zero));
            let outcomes = [(fraction.hi, p), (V::add_up(one, fraction.neg_lo), one - p)];
            for (k, (fraction, p)) in outcomes.into_iter().enumerate() {
                self.possible[k].set(at, V::add_up(self.possible[k].get(at), V::select(open, fraction, zero)));
                self.rarest[k].set(at, V::min(self.rarest[k].get(at), V::select(open, fraction, one)));
                self.product[k].set(at, self.product[k].get::<V>(at) * V::select(open, p, one));
            }
        }
    }

    #[inline(always)]
    fn close<V: Lanes, const N: usize>(&self, boxes: u64, allowed: usize, detail: &mut Detail<N>) {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        for at in vectors::<V>(boxes) {
            // How many undecided members must hold at a point for it to be inside, and fail for it to be outside.
            let (undecided, spare) = (self.undecided.get::<V>(at), V::splat(allowed as f64) - self.failed.get(at));
            let needed = [V::max(undecided - spare, one), V::max(spare + one, one)];
            let mut most = [one; 2];
            for k in 0..2 {
                // Where j events coincide, their fractions sum to at least j times that fraction (Markov).
                // Where all must, the rarest bounds it.
                let markov = V::min(V::div_up(self.possible[k].get(at), needed[k]), one);
                most[k] = V::min(markov, V::select(V::eq(needed[k], undecided), self.rarest[k].get(at), one));
            }
            detail.set_fraction(at, Bounds { neg_lo: V::add_up(most[1], -one), hi: most[0] });

            // As for the outputs of one function, p treats the members as independent. Between "all" and
            // "any" it is the expected number that hold, beyond the most that would not be enough.
            let between = V::min(V::max(self.expected.get::<V>(at) - (needed[0] - one), zero), one);
            let p = V::select(V::eq(needed[1], undecided), one - self.product[1].get(at), between);
            detail.probability.set(at, V::select(V::eq(needed[0], undecided), self.product[0].get(at), p));
        }
    }
}
