//! Methods that return a `&mut` to a part of `self`, such as `fn gain_mut(&mut self) -> &mut f64`.
//!
//! A lifted value holds no references. So the companion of such a method gives the part's value, and takes one more
//! argument: a value to write there, if any. A caller keeps the part in a variable, and writes it back after each
//! change.

use crate::lower::bare;
use crate::shape::{self, referent};
use syn::{Expr, FnArg, ItemFn, ReceiverKind, ReturnType, Signature, Stmt, Type, parse_quote};

/// What follows its name in a key, so that no call finds it without knowing what it is.
pub(crate) const MARK: &str = "&mut";

/// The type of the part, if this is the signature of one.
pub(crate) fn part(signature: &Signature) -> Option<&Type> {
    let ReturnType::Type(_, output) = &signature.output else { return None };
    let changes_self = matches!(signature.receiver()?.kind, ReceiverKind::Reference(_, _, Some(_)));
    let is_mutable = matches!(shape::bare(output), Type::Reference(reference) if reference.mutability.is_some());
    Some(referent(output)).filter(|part| changes_self && is_mutable && !matches!(part, Type::Slice(_)))
}

/// Whether an expression only names a place or computes an index, so that it can be run again for each write.
fn only_picks(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Reference(syn::ExprReference { expr, .. }) | Expr::Field(syn::ExprField { base: expr, .. }) => {
            only_picks(expr)
        }
        Expr::Index(element) => only_picks(&element.expr) && is_of_arguments(&element.index),
        other => matches!(other, Expr::Path(_)),
    }
}

/// Whether an index does not depend on `self`, of which a write might change that very part.
fn is_of_arguments(index: &Expr) -> bool {
    match bare(index) {
        Expr::Binary(both) => {
            !crate::lower::assigns(&both.op) && is_of_arguments(&both.left) && is_of_arguments(&both.right)
        }
        Expr::Path(name) => !name.path.is_ident("self"),
        other => matches!(other, Expr::Lit(_)),
    }
}

/// Gives the function that form. It stays as it is unless its body only picks a part.
pub(crate) fn rewrite(function: &mut ItemFn) -> bool {
    let (Some(part), [Stmt::Expr(place, None)]) = (part(&function.sig).cloned(), &function.block.stmts[..]) else {
        return false;
    };
    let is_borrowed =
        |input: &FnArg| matches!(input, FnArg::Typed(typed) if matches!(shape::bare(&typed.ty), Type::Reference(_)));
    if !only_picks(place) || function.sig.inputs.iter().any(is_borrowed) {
        return false;
    }
    *function.block = parse_quote!({
        let __part = #place;
        if let Some(__value) = __written {
            *__part = __value;
        }
        *__part
    });
    function.sig.inputs.push(parse_quote!(__written: Option<#part>));
    function.sig.output = parse_quote!(-> #part);
    true
}
