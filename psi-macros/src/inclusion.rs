//! The stages of the expansion of `#[inclusion]`, in order.

use crate::checked_copy::CheckedCopy;
use crate::control_flow::ControlFlow;
use crate::emit::{self, Definition};
use crate::errors::Errors;
use crate::options::Options;
use crate::signature::Signature;
use crate::{check, choices, lower};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, ItemFn};

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let options = Options::parse(options, &mut errors);
    let Ok(mut function) = syn::parse2::<ItemFn>(item.clone()) else {
        errors.at(proc_macro2::Span::call_site(), "`#[inclusion]` applies to a function with a body");
        let errors = errors.into_tokens();
        return quote!(#errors #item);
    };
    let signature = Signature::of(&function, &mut errors);
    let checked_copy = CheckedCopy::of(&mut function);
    let mut model = lower::function(&signature, &function.block, &mut errors);
    model.close_types();
    choices::allow(&mut model, choices::Guards::WhereItMayChoose);
    let flow = ControlFlow::of(&model);
    check::model(&model, &flow, &options, &mut errors);

    let definition = match model.mismatch {
        _ if errors.len() > 0 => Definition::Rejected,
        Some(span) => Definition::Mistyped(span),
        None => Definition::Sound(&model, &flow, &checked_copy),
    };
    // A struct cannot be declared inside an `impl` block.
    let companion = function.sig.receiver().is_none().then(|| emit::companion(&signature, &options, &definition));
    let (errors, function, companion) = (errors.into_tokens(), without_marks(item), companion.map(parenthesised));
    let function = if options.constant { branded(function) } else { function };
    quote!(#errors #function #companion)
}

/// The function's own tokens, less the `#[param]` marks. Printing the parsed function would not do: the
/// compiler ignores the invisible group around an `$expr` once a macro has rebuilt it.
fn without_marks(function: TokenStream) -> TokenStream {
    let is_mark = |group: &Group| group.stream().to_string().split([' ', '(']).next() == Some("param");
    let strip = |token| match token {
        TokenTree::Group(arguments) if arguments.delimiter() == Delimiter::Parenthesis => {
            let mut kept = Vec::new();
            for token in arguments.stream() {
                match (kept.last(), &token) {
                    (Some(TokenTree::Punct(hash)), TokenTree::Group(mark))
                        if hash.as_char() == '#' && is_mark(mark) =>
                    {
                        kept.pop();
                    }
                    _ => kept.push(token),
                }
            }
            regroup(&arguments, Delimiter::Parenthesis, kept.into_iter().collect())
        }
        token => token,
    };
    function.into_iter().map(strip).collect()
}

/// Gives the function a lifetime parameter, which its bound makes early-bound and which callers never see.
///
/// A plain `fn g` hides a glob-imported `g` but not its struct, and const evaluation cannot compare two
/// functions. With this, `g::<'static>` compiles only if `g` is the function that the struct belongs to.
fn branded(function: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = function.into_iter().collect();
    let brand = quote!(#[cfg(not(doc))] '__inclusion: '__inclusion);
    let keyword = tokens.iter().position(|token| matches!(token, TokenTree::Ident(word) if word == "fn"));
    match (keyword.map(|keyword| keyword + 2), &mut tokens[..]) {
        (Some(at), all) if matches!(all.get(at), Some(TokenTree::Punct(open)) if open.as_char() == '<') => {
            tokens.splice(at + 1..at + 1, quote!(#brand,));
        }
        (Some(at), _) => drop(tokens.splice(at..at, quote!(<#brand>))),
        // An `$item`.
        (None, [.., TokenTree::Group(item)]) => *item = Group::new(item.delimiter(), branded(item.stream())),
        (None, _) => {}
    }
    tokens.into_iter().collect()
}

/// Puts real parentheses around each `$expr` that needs them, for the same reason.
fn parenthesised(tokens: TokenStream) -> TokenStream {
    let mend = |token| {
        let TokenTree::Group(group) = token else { return token };
        let loose = group.delimiter() == Delimiter::None
            && matches!(
                syn::parse2(group.stream()),
                Ok(Expr::Binary(_)
                    | Expr::Unary(_)
                    | Expr::Cast(_)
                    | Expr::Range(_)
                    | Expr::Reference(_)
                    | Expr::Closure(_))
            );
        regroup(&group, if loose { Delimiter::Parenthesis } else { group.delimiter() }, parenthesised(group.stream()))
    };
    tokens.into_iter().map(mend).collect()
}

fn regroup(old: &Group, delimiter: Delimiter, tokens: TokenStream) -> TokenTree {
    let mut group = Group::new(delimiter, tokens);
    group.set_span(old.span());
    group.into()
}
