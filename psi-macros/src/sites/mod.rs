//! The places in a body whose types the rewritten one may need from the compiler.
//!
//! | module | job |
//! |---|---|
//! | this one | numbers those places before lowering, by marks that the model's steps carry on |
//! | `capture` | makes the checked copy infer the types at the places that the model has used |
//!
//! `psi-core`'s `Site` has the other half.

mod capture;

pub(crate) use capture::{Captured, capture};

use crate::shape::is_camel_case;
use crate::syntax::visit_arguments;
use proc_macro2::Ident;
use quote::{ToTokens, format_ident};
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, ExprParen, Lit, LitStr, UnOp, parse_quote, parse_quote_spanned};

/// An operator, a call, a cast, a struct literal or a float literal in the source.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    number: usize,
    /// A hash of its text.
    text: u64,
}

/// The same text on the same operands has the same types, and so is a repeat. The operands alone would not show
/// that, since `a * b` and `&a * &b` may be different functions.
impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Site {
    /// The site of an expression, inside any parentheses.
    pub(crate) fn of(expr: &Expr) -> Option<Self> {
        match expr {
            Expr::Paren(paren) => Self::marked(paren).or_else(|| Self::of(&paren.expr)),
            Expr::Group(group) => Self::of(&group.expr),
            _ => None,
        }
    }

    /// The same site, which repeats only those in the same `era`.
    pub(crate) fn in_era(self, era: usize) -> Self {
        Self { text: self.text.wrapping_add(era as u64), ..self }
    }

    fn marked(paren: &ExprParen) -> Option<Self> {
        let mark = paren.attrs.iter().find(|attribute| attribute.path().is_ident("__psi_site"))?;
        let text = mark.parse_args::<LitStr>().ok()?.value();
        let (number, text) = text.split_once(' ')?;
        Some(Self { number: number.parse().ok()?, text: text.parse().ok()? })
    }

    /// The variable that has one of its types, such as that of its `result`.
    pub(crate) fn variable(self, role: &str) -> Ident {
        format_ident!("__site{}_{role}", self.number)
    }
}

/// The name by which a function of a type is looked up, through this trait if there is one. A trait's arguments are a
/// part of it, unless they are those of `From`, which the function's own arguments show.
pub(crate) fn qualified_name(of_trait: Option<&syn::PathSegment>, function: &Ident) -> String {
    let function = syn::ext::IdentExt::unraw(function);
    match of_trait {
        Some(of_trait) if of_trait.ident == "From" => format!("From::{function}"),
        _ => format!("{}::{function}", of_trait.to_token_stream()).replace(":: <", "<").replace(' ', ""),
    }
}

/// Marks each site in a body.
pub(crate) fn number(block: &mut Block) {
    Numbering(0).visit_block_mut(block);
}

/// The expression without its marks.
pub(crate) fn unmarked(expr: &Expr) -> Expr {
    struct Unmark;
    impl VisitMut for Unmark {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            visit_mut::visit_expr_mut(self, expr);
            if let Expr::Paren(paren) = expr
                && Site::marked(paren).is_some()
            {
                *expr = std::mem::replace(&mut paren.expr, Expr::PLACEHOLDER);
            }
        }
    }
    let mut expr = expr.clone();
    Unmark.visit_expr_mut(&mut expr);
    expr
}

struct Numbering(usize);

fn is_site(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(binary) => !matches!(binary.op, BinOp::And(_) | BinOp::Or(_)),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)),
        Expr::Lit(literal) => matches!(&literal.lit, Lit::Float(float) if float.suffix().is_empty()),
        _ => matches!(expr, Expr::MethodCall(_) | Expr::Call(_) | Expr::Cast(_) | Expr::Struct(_)),
    }
}

/// Turns `map(Vector::norm)` into `map(|x| Vector::norm(x))`, so that the call has a site.
fn spell_out_functions(call: &mut syn::ExprMethodCall) {
    const OF_ONE: &str = "map filter_map flat_map map_while find_map take_while skip_while and_then filter any all for_each position map_or map_or_else is_some_and";
    let inputs = match call.method.to_string().as_str() {
        "fold" | "reduce" => quote::quote!(__first, __second),
        name if crate::methods::find(OF_ONE, name).is_some() => quote::quote!(__first),
        _ => return,
    };
    if let Some(last @ Expr::Path(_)) = call.args.last_mut()
        && matches!(last, Expr::Path(path) if path.path.segments.iter().any(|segment| is_camel_case(&segment.ident)))
    {
        *last = parse_quote_spanned!(call.method.span()=> |#inputs| #last(#inputs));
    }
}

impl VisitMut for Numbering {
    crate::checked_copy::skip_constants!();

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        visit_arguments(call, self);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Call(call) if crate::syntax::generics::native_constant(call).or(crate::syntax::tables::enclosures(call)).is_some())
        {
            return;
        }
        if !is_site(expr) {
            return visit_mut::visit_expr_mut(self, expr);
        }
        if let Expr::MethodCall(call) = expr {
            spell_out_functions(call);
        }
        let mut hasher = DefaultHasher::new();
        // A shared integer literal has a number of its own, which is no part of the text.
        let text = expr.to_token_stream().to_string();
        text.split("__integer").for_each(|part| part.trim_start_matches(char::is_numeric).hash(&mut hasher));
        let mark = format!("{} {}", self.0, hasher.finish());
        self.0 += 1;
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Binary(syn::ExprBinary { left, op: BinOp::Eq(_) | BinOp::Ne(_), right, .. }) = expr {
            [left, right].into_iter().filter(|side| is_variant(side)).for_each(|variant| {
                Self::mark(variant, &format!("{} 0", self.0));
                self.0 += 1;
            });
        }
        Self::mark(expr, &mark);
    }
}

/// Whether this is spelled as a variant. If its enum is generic, only its place shows its type.
fn is_variant(expr: &Expr) -> bool {
    let Expr::Path(path) = expr else { return false };
    let names: Vec<_> = path.path.segments.iter().map(|segment| &segment.ident).collect();
    matches!(names[..], [.., owner, last] if is_camel_case(owner) && is_camel_case(last))
}

impl Numbering {
    fn mark(expr: &mut Expr, mark: &str) {
        let paren_token = syn::token::Paren(crate::model::located(crate::lower::span_of(expr)));
        let inner = Box::new(std::mem::replace(expr, Expr::PLACEHOLDER));
        let attrs = vec![parse_quote!(#[__psi_site(#mark)])];
        *expr = Expr::Paren(ExprParen { attrs, paren_token, expr: inner });
    }
}
