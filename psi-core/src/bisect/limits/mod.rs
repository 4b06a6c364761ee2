//! What can end a run early, and what tells the user how it is going.

pub(crate) mod monitor;
pub(crate) mod pass_limits;
