//! The arguments of a macro whose definition is not known, read as those of `assert!`, `vec!` or `matches!`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Arm, Expr, Macro, Pat, Token, parse_quote};

/// Lets a visitor rewrite the arguments. Those that are not made of expressions are left as they are.
pub(super) fn visit(visitor: &mut impl VisitMut, call: &mut Macro) {
    let Some(last) = call.path.segments.last() else { return };
    let tokens = call.tokens.clone();
    let rewritten = match super::macros::unmarked(&last.ident).to_string().as_str() {
        "cfg" | "stringify" => return,
        "matches" => (|input: ParseStream| value_and_pattern(visitor, input)).parse2(tokens),
        _ => (|input: ParseStream| expressions(visitor, input)).parse2(tokens),
    };
    if let Ok(tokens) = rewritten {
        call.tokens = tokens;
    }
}

/// Lists of expressions with commas, which semicolons separate.
fn expressions(visitor: &mut impl VisitMut, input: ParseStream) -> syn::Result<TokenStream> {
    let list = |input: ParseStream| {
        let mut list = Punctuated::<Expr, Token![,]>::new();
        while !input.is_empty() && !input.peek(Token![;]) {
            list.push_value(input.parse()?);
            if !input.is_empty() && !input.peek(Token![;]) {
                list.push_punct(input.parse()?);
            }
        }
        Ok(list)
    };
    let mut lists = Punctuated::<_, Token![;]>::parse_terminated_with(input, list)?;
    lists.iter_mut().flatten().for_each(|expr| visitor.visit_expr_mut(expr));
    Ok(quote!(#lists))
}

/// The pattern and its guard are visited as an arm, so that the guard sees what the pattern binds.
fn value_and_pattern(visitor: &mut impl VisitMut, input: ParseStream) -> syn::Result<TokenStream> {
    let (mut value, _) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?.into_iter();
    input.parse::<Option<Token![,]>>()?;
    let mut arm: Arm = parse_quote!(#pattern #(if #guard)* => true,);
    visitor.visit_expr_mut(&mut value);
    visitor.visit_arm_mut(&mut arm);
    let pattern = arm.pat;
    Ok(quote!(#value, #pattern))
}
