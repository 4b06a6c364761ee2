//! Moves the live boxes of a batch together, so that fewer vectors hold them.
//!
//! A member of a list is asked only about the boxes that it may still decide, and those are scattered.

use super::batch::{Batch, Column, Detail, Query, Verdict, each, first, lanes, vectors};
use crate::simd::{Job, Lanes};

/// Calls `judge`, on packed boxes if that saves at least `worth` vectors. The answer is in the batch's own places.
#[inline(always)]
pub(super) fn packed<const N: usize>(
    worth: usize,
    batch: &Batch<N>,
    query: &Query,
    detail: &mut Detail<N>,
    judge: impl FnOnce(&Query, &mut Detail<N>) -> Verdict,
) -> Verdict {
    // Scores are added to those of other members, so they must stay in place.
    let scattered = !query.scores && query.live & query.live.wrapping_add(1) != 0;
    let dense =
        if scattered { query.instructions.run(Pack { worth, batch, query, to: &mut detail.packed }) } else { None };
    let verdict = judge(dense.as_ref().unwrap_or(query), detail);
    if dense.is_some() { query.instructions.run(Unpack { verdict, query, detail }) } else { verdict }
}

struct Pack<'a, const N: usize> {
    worth: usize,
    batch: &'a Batch<N>,
    query: &'a Query,
    to: &'a mut Batch<N>,
}

impl<const N: usize> Job for Pack<'_, N> {
    type Output = Option<Query>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<Query> {
        let Self { worth, batch, query, to } = self;
        let count = query.live.count_ones() as usize;
        if V::WIDTH == 1 || vectors::<V>(query.live).len() < count.div_ceil(V::WIDTH) + worth {
            return None;
        }
        let mut filled = 0;
        for at in vectors::<V>(query.live) {
            let bits = V::bits(lanes::<V>(query.live, at));
            for i in 0..N {
                to.lo[i].set(filled, V::compress(batch.lo[i].get(at), bits));
                to.hi[i].set(filled, V::compress(batch.hi[i].get(at), bits));
            }
            filled += bits.count_ones() as usize;
        }
        // Idle lanes repeat a live box, so nothing depends on what lay there before.
        let model = query.live.trailing_zeros() as usize;
        for i in 0..N {
            to.lo[i].set(count, V::splat(batch.lo[i].0[model]));
            to.hi[i].set(count, V::splat(batch.hi[i].0[model]));
        }
        Some(Query { live: first(count), leaves: V::extract(query.leaves, query.live), packed: true, ..*query })
    }
}

struct Unpack<'a, const N: usize> {
    verdict: Verdict,
    query: &'a Query,
    detail: &'a mut Detail<N>,
}

impl<const N: usize> Job for Unpack<'_, N> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Verdict {
        let Self { verdict, query, detail } = self;
        let verdict = Verdict {
            inside: V::deposit(verdict.inside, query.live),
            outside: V::deposit(verdict.outside, query.live),
        };
        // No box has moved up, so going down from the last overwrites nothing that is still needed.
        for at in each((query.live & query.leaves & !verdict.decided()).reverse_bits()).map(|from_top| 63 - from_top) {
            let from = (query.live & first(at)).count_ones() as usize;
            let [least, most] = &mut detail.fraction;
            for Column(column) in [&mut detail.probability, least, most] {
                column[at] = column[from];
            }
        }
        verdict
    }
}
