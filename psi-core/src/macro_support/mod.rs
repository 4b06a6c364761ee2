//! What expansions of `#[inclusion]` call. Whatever a `const fn` may need is `const`.

mod arguments;
mod arrays;
mod call;
mod generics;
mod integers;
pub mod shadow;
mod type_checks;

pub use arguments::{
    Given, Source, Table, const_read, const_read_all, given, is_bad_interval, plain_const_read, read, read_all,
};
pub use arrays::{concat, filled, in_bounds, part, slice, slice_len};
pub use call::{NotConst, Unmarked, enter, marked};
pub use generics::{Absent, Sample, check_closely, check_exactly, constant, sample};
pub use integers::{const_ends, count, ends, least, ordered, rounded};
pub use type_checks::{VariableNotHidden, integer, is_integer, like, real};
