//! Turns the arrays of a body that is mostly literals into data, such as the thousands of terms of an ephemeris.
//! As code each literal would be a step, and the build would take minutes.

use super::generics;
use crate::literal;
use crate::lower::bare;
use crate::model::float;
use crate::signature::mentions;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, ItemFn, Lit, UnOp, parse_quote};

/// A body with fewer literals in its arrays stays as it is.
const FEWEST_LITERALS: usize = 512;

/// Replaces each array of decimals by `__psi::table(..)`, if there are enough of them, and they are `f64`s.
pub(crate) fn gather(function: &mut ItemFn) {
    let mut tables = Tables { literals: 0, replaces: false };
    tables.visit_block_mut(&mut function.block);
    // The text also shows the suffix of a literal.
    let has_f32 = || quote!(#function).to_string().contains("f32");
    if tables.literals >= FEWEST_LITERALS && mentions(&*function, &format_ident!("f64")) && !has_f32() {
        Tables { literals: 0, replaces: true }.visit_block_mut(&mut function.block);
    }
}

/// The array of enclosures, if this is a call that [`gather`] has made.
pub(crate) fn enclosures(call: &ExprCall) -> Option<&Expr> {
    generics::marked(call, "table").and(call.args.last())
}

struct Tables {
    literals: usize,
    replaces: bool,
}

/// The digits of a float literal, and whether it is negated.
fn decimal(expr: &Expr) -> Option<(&str, bool)> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Float(number), .. }) => Some((number.base10_digits(), false)),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            decimal(&unary.expr).map(|(digits, is_negated)| (digits, !is_negated))
        }
        _ => None,
    }
}

/// How many literals an array has, if it has nothing else.
fn count(expr: &Expr) -> Option<usize> {
    match bare(expr) {
        Expr::Array(array) if !array.elems.is_empty() => array.elems.iter().map(count).sum(),
        _ => decimal(expr).map(|_| 1),
    }
}

/// Zeros of the same type.
fn zeros(expr: &Expr) -> TokenStream {
    let Expr::Array(array) = bare(expr) else { return quote!(0.0_f64) };
    let (element, len) = (zeros(&array.elems[0]), array.elems.len());
    quote!([#element; #len])
}

fn enclosed(expr: &Expr) -> Option<TokenStream> {
    if let Expr::Array(array) = bare(expr) {
        let elements = array.elems.iter().map(enclosed).collect::<Option<Vec<_>>>()?;
        return Some(quote!([#(#elements),*]));
    }
    let (digits, is_negated) = decimal(expr)?;
    let (lo, hi) = literal::enclose(digits)?;
    let [lo, hi] = if is_negated { [-hi, -lo] } else { [lo, hi] }.map(float);
    Some(quote!(__psi::Decimal(#lo, #hi)))
}

impl VisitMut for Tables {
    crate::checked_copy::skip_constants!();

    /// A type that does not spell `f64` may be an alias of `f32`.
    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if !matches!(&local.pat, syn::Pat::Type(typed) if !mentions(&typed.ty, &format_ident!("f64"))) {
            visit_mut::visit_local_mut(self, local);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let Some(literals) = count(expr).filter(|_| matches!(expr, Expr::Array(_))) else {
            return visit_mut::visit_expr_mut(self, expr);
        };
        self.literals += literals;
        if let Some(enclosures) = self.replaces.then(|| enclosed(expr)).flatten() {
            let zeros = zeros(expr);
            let mut call: ExprCall = parse_quote!(__psi::table(#zeros));
            call.args.push(Expr::Verbatim(enclosures));
            *expr = Expr::Call(call);
        }
    }
}
