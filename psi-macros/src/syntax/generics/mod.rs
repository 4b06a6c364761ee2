//! Instantiates a function that is generic over a float at `f64`.
//!
//! | module | job |
//! |---|---|
//! | `parameters` | sort the type parameters into floats and closures, and run code natively under their bounds |
//! | `body` | put `f64` for each float, and rewrite the constants and methods of its traits |
//! | `conversions` | rewrite the conversions to and from a float |
//! | `checks` | confirm at run time what those rewrites assume, since the traits may be the user's own |

mod body;
mod checks;
mod conversions;
mod parameters;

use crate::errors::Errors;
use body::Rewriter;
use parameters::Parameters;
pub(crate) use parameters::name_impl_traits;
use proc_macro2::TokenStream;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprCall, Generics, ItemFn, Type};

#[derive(Default)]
pub(crate) struct Instance {
    /// Whether any type parameter became `f64`.
    pub(crate) instantiated: bool,
    /// Statements for the top of the rewritten body. They need `__psi` in scope, and are not `const`.
    pub(crate) checks: TokenStream,
}

/// Leaves a function without type parameters. `outer` are the generics of the `impl` block around it.
pub(crate) fn instantiate(function: &mut ItemFn, outer: &Generics, errors: &mut Errors) -> Instance {
    let parameters = Parameters::take(&mut function.sig, outer, errors);
    if parameters.floats.is_empty() && parameters.closures.is_empty() {
        return Instance::default();
    }
    let mut rewriter = Rewriter::new(&parameters, errors);
    rewriter.function(function);
    if parameters.floats.is_empty() {
        return Instance::default();
    }
    Instance { instantiated: true, checks: rewriter.checks.into_statements(&parameters) }
}

/// Puts `f64` for the float parameters of an `impl` block, in its self type or in the path of its trait.
pub(crate) fn at_f64(ty: &mut Type, generics: &Generics) {
    Rewriter::new(&Parameters::of(generics), &mut Errors::default()).visit_type_mut(ty);
}

/// The native code in `__psi::constant(..)`, which is lowered like a `const` item.
pub(crate) fn native_constant(call: &ExprCall) -> Option<&Expr> {
    marked(call, "constant")
}

/// The argument, if this is a call of the function of that name in `__psi`.
pub(crate) fn marked<'a>(call: &'a ExprCall, mark: &str) -> Option<&'a Expr> {
    let names = body::path_of(&call.func)?.path.segments.iter().map(|segment| &segment.ident);
    call.args.first().filter(|_| names.eq(["__psi", mark]))
}
