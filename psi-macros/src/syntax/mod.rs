//! Passes from syntax to plainer syntax, which run before lowering, in this order.
//!
//! | module | job |
//! |---|---|
//! | `cfg` | remove what `#[cfg]` leaves out |
//! | `macros` | expand the user's `macro_rules!` |
//! | `generics` | instantiate a function that is generic over a float at `f64` |
//! | `slices` | spell out where an array becomes a slice |
//! | `tables` | turn long arrays of literals into data |
//!
//! They rewrite only the copy that is lowered. The native item keeps its own tokens.

pub(crate) mod cfg;
pub(crate) mod generics;
mod macro_arguments;
pub(crate) mod macros;
pub(crate) mod slices;
pub(crate) mod tables;
#[cfg(test)]
mod tests;

/// Lets a visitor rewrite the arguments of a macro such as `assert!`.
pub(crate) fn visit_arguments(call: &mut syn::Macro, visitor: &mut impl syn::visit_mut::VisitMut) {
    macro_arguments::visit(visitor, call);
}
