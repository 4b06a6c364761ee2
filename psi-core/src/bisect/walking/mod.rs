//! One pass. A [`walker`] pops boxes from its [`stack`], cuts them by the [`split_rule`] to fill a batch
//! ([`fill_batch`]), has the set judge the halves, and sorts them into leaves and boxes to cut again ([`classify`]).

pub(crate) mod classify;
mod fill_batch;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
pub(crate) mod split_rule;
pub(crate) mod stack;
pub(crate) mod walker;
