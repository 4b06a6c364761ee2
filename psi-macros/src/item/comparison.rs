//! The user's own `PartialEq`, `PartialOrd` and `Ord`.
//!
//! An `Ordering` would be a choice among three. So the companion of an order gives two reals instead, which the caller
//! compares: those that the comparison at the end of the user's function is of.

use crate::errors::Errors;
use crate::lower::bare;
use crate::signature::mentions;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Expr, ItemFn, Stmt, parse_quote};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Equality,
    PartialOrder,
    TotalOrder,
}

impl Kind {
    pub(super) fn of(trait_name: &str) -> Option<Self> {
        match trait_name {
            "PartialEq" => Some(Self::Equality),
            "PartialOrd" => Some(Self::PartialOrder),
            "Ord" => Some(Self::TotalOrder),
            _ => None,
        }
    }

    /// The name by which it is looked up.
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Equality => "==",
            Self::PartialOrder => "<",
            Self::TotalOrder => "cmp",
        }
    }

    /// The type of the expressions that look it up.
    pub(super) fn result(self) -> TokenStream {
        if self == Self::TotalOrder { quote!(::core::cmp::Ordering) } else { quote!(bool) }
    }

    /// Makes the function of an order give its two reals, or adds an error.
    pub(super) fn rewrite(self, function: &mut ItemFn, errors: &mut Errors) {
        if self == Self::Equality {
            return;
        }
        function.sig.output = parse_quote!(-> (f64, f64));
        let leaves_early =
            mentions(&function.block, &format_ident!("return")) || quote!(#function).to_string().contains('?');
        if let (Some(Stmt::Expr(end, None)), false) = (function.block.stmts.last_mut(), leaves_early)
            && let Some(comparison) = self.final_comparison(end)
        {
            *end = parse_quote!(__psi::order(#comparison));
            return;
        }
        let message = "this order can be enclosed only if it ends with `a.partial_cmp(&b)` or `a.cmp(&b)`, and has no \
                       other exit; compare the fields where it is used";
        errors.at(function.sig.ident.span(), message);
        *function.block = parse_quote!({ (0.0, 0.0) });
    }

    /// The comparison that an expression gives the result of, as a call of a method.
    fn final_comparison(self, end: &Expr) -> Option<Expr> {
        let name = if self == Self::TotalOrder { "cmp" } else { "partial_cmp" };
        match bare(end) {
            Expr::MethodCall(call) if call.method == name && call.args.len() == 1 => Some(end.clone()),
            Expr::Call(call) if let Expr::Path(function) = bare(&call.func) => {
                let names: Vec<_> = function.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
                match (&names[..], &call.args.iter().collect::<Vec<_>>()[..]) {
                    ([some], [total]) if some == "Some" && self == Self::PartialOrder => {
                        Self::TotalOrder.final_comparison(total)
                    }
                    ([.., of_trait, last], [a, b]) if last == name && Self::of(of_trait) == Some(self) => {
                        let method = &function.path.segments.last()?.ident;
                        Some(parse_quote!((#a).#method(#b)))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
