//! One pass on several threads, each with a walker of its own.

use super::stack::{Parcel, Stack, with_buffer};
use super::walker::{Pass, Scratch, Sink, Walker};
use crate::bisect::threads::{Worker, share};
use crate::bisect::totals::summary::Stop;
use crate::bisect::totals::volume_sums::Totals;
use crate::bisect::tree::nodes::{ChunkQuota, Nodes, TreeWriter};
use std::sync::{Mutex, PoisonError};

/// Makes a pass on up to `threads` threads, and keeps its tree if there is a `quota` for one.
pub(crate) fn walk_together<const N: usize>(
    pass: Pass<'_, N>,
    quota: Option<&ChunkQuota>,
    threads: usize,
) -> (Totals, Nodes, Result<(), Stop>) {
    let found = Mutex::new((Totals::ZERO, Nodes::default()));
    let walk = |worker: &Worker<'_, Parcel<N>>, buffer: &mut [f64]| {
        let sink = quota.map_or(Sink::Nowhere, |quota| Sink::Tree(TreeWriter::new(quota)));
        let mut scratch = Scratch::EMPTY;
        let mut walker = Walker::new(pass, buffer, sink, worker.is_caller());
        let offer = |stack: &mut Stack<'_, N>| worker.offer(|| stack.give());
        if worker.is_caller() {
            worker.finish(walker.begin(&mut scratch).and_then(|()| walker.walk(&mut scratch, &offer)));
        }
        while let Some(parcel) = worker.take() {
            walker.stack.receive(parcel);
            worker.finish(walker.walk(&mut scratch, &offer));
        }
        let (totals, nodes) = &mut *found.lock().unwrap_or_else(PoisonError::into_inner);
        totals.merge(&walker.sums.totals);
        if let Sink::Tree(writer) = walker.sink {
            nodes.merge(writer.finish());
        }
    };
    let ended = share(pass.limits, threads, &|worker| with_buffer::<N, ()>(|buffer| walk(worker, buffer)));
    let (totals, nodes) = found.into_inner().unwrap_or_else(PoisonError::into_inner);
    (totals, nodes, ended)
}
