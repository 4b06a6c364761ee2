//! What expansions of `#[inclusion]` call. Whatever a `const fn` may need is `const`.

mod call;
mod data;

mod plain;
pub mod shadow;

pub use call::{NotConst, Unmarked, enter, marked};
pub use data::{
    Given, Source, Table, const_read, const_read_all, given, is_bad_interval, plain_const_read, read, read_all,
};
pub use plain::{
    VariableNotHidden, concat, const_ends, count, ends, filled, in_bounds, integer, is_integer, least, like, ordered,
    part, real, rounded, slice, slice_len,
};
