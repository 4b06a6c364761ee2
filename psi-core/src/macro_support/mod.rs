//! What expansions of `#[inclusion]` call. Whatever a `const fn` may need is `const`.

mod arguments;
mod arrays;
mod bounds;
mod call;
mod cast;
mod dispatch;
mod generics;
mod integers;
mod lift;
mod lifted;
mod list;
mod overflow;
mod primitives;
pub mod shadow;
mod site;
mod text;
mod type_checks;
mod vectors;

pub use arguments::{
    Given, SingleOrInterval, Source, const_read, const_read_all, given, is_bad_interval, plain_const_read, read,
    read_all,
};
pub use arrays::{IndexMutRule, IndexRule, Indexed, Limited, concat, filled, in_bounds, part, slice, slice_len};
pub use bounds::{AnyNumber, Compare, HasNoOwnConversion, ThroughBound, TraitMethod};
pub use call::{Invertible, NotConst, Unmarked, enter, identify, identify_generic, marked, may_recurse, nest};
pub use cast::{cast, const_cast};
pub use dispatch::*;
pub use generics::{Absent, Sample, check_closely, check_exactly, constant, sample};
pub use integers::{count, least, ordered, rounded};
pub use lift::{
    ConstRules, Datum, Decimal, DoesNotLift, Erased, In, Lift, OfErasedDatum, OrErased, Probe, const_rules, lift, table,
};
pub use lifted::{Blank, Lifted, Present};
pub use list::{Becomes, Elements, Lends, List, ListScope, MayBeList, becomes, empty_list, settled};
pub use overflow::{can_add, can_divide, can_multiply, can_shift, can_subtract};
pub use primitives::{Factors, narrowed, order};
pub use site::{Callback, Elided, Owner, Site, blank, const_blank};
pub use text::Text;
pub use type_checks::{VariableNotHidden, ends_if_single, integer, is_integer, like, real};
pub use vectors::*;

/// The traits whose methods the search for a companion falls back on.
pub mod lookup {
    pub use super::bounds::OfOtherKeys as _;
    pub use super::dispatch::{ConstructorNotFound as _, Found as _, NotFound as _};
    pub use super::primitives::OfOtherFactors as _;
    pub use super::site::{OfErased as _, OfValue as _};
}
