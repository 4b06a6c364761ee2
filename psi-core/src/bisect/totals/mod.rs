//! What the leaves add up to: the sums of a pass, and the summary and advice that the user sees.

pub(crate) mod advice;
pub(crate) mod exact_sum;
pub(crate) mod summary;
pub(crate) mod volume_sums;
