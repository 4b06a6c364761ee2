//! What expansions of `#[inclusion]` call. Whatever a `const fn` may need is `const`.

mod arguments;
mod arrays;
mod call;
mod cast;
mod integers;
mod overflow;
pub mod shadow;
mod type_checks;
mod vectors;

pub use arguments::{
    Given, Source, Table, const_read, const_read_all, given, is_bad_interval, plain_const_read, read, read_all,
};
pub use arrays::{concat, filled, in_bounds, part, slice, slice_len};
pub use call::{NotConst, Unmarked, enter, marked};
pub use cast::{cast, const_cast};
pub use integers::{count, least, ordered, rounded};
pub use overflow::{can_add, can_divide, can_multiply, can_shift, can_subtract};
pub use type_checks::{VariableNotHidden, integer, is_integer, like, real};
pub use vectors::*;
