//! Changes to the user's own tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Expr;

/// The function's own tokens, less the `#[param]` marks. Printing the parsed function would not do: the
/// compiler ignores the invisible group around an `$expr` once a macro has rebuilt it.
pub(super) fn without_marks(function: TokenStream) -> TokenStream {
    let is_mark = |group: &Group| group.stream().to_string().split([' ', '(']).next() == Some("param");
    let strip = |token| match token {
        TokenTree::Group(arguments) if arguments.delimiter() == Delimiter::Parenthesis => {
            regroup(&arguments, Delimiter::Parenthesis, without_attributes(arguments.stream(), is_mark))
        }
        token => token,
    };
    function.into_iter().map(strip).collect()
}

/// The same for each function in an `impl` block, which also loses any `#[inclusion]` of its own.
pub(super) fn impl_without_marks(block: TokenStream) -> TokenStream {
    let strip = |token| match token {
        TokenTree::Group(items) if items.delimiter() == Delimiter::Brace => {
            let is_own = |mark: &Group| {
                mark.stream().to_string().split('(').next().is_some_and(|path| path.trim_end().ends_with("inclusion"))
            };
            regroup(&items, Delimiter::Brace, without_marks(without_attributes(items.stream(), is_own)))
        }
        token => token,
    };
    block.into_iter().map(strip).collect()
}

fn without_attributes(tokens: TokenStream, is_dropped: impl Fn(&Group) -> bool) -> TokenStream {
    let mut kept = Vec::new();
    for token in tokens {
        match (kept.last(), &token) {
            (Some(TokenTree::Punct(hash)), TokenTree::Group(mark)) if hash.as_char() == '#' && is_dropped(mark) => {
                drop(kept.pop())
            }
            _ => kept.push(token),
        }
    }
    kept.into_iter().collect()
}

/// Gives the function a lifetime parameter, which its bound makes early-bound and which callers never see.
///
/// A plain `fn g` hides a glob-imported `g` but not its struct, and const evaluation cannot compare two
/// functions. With this, `g::<'static>` compiles only if `g` is the function that the struct belongs to.
pub(super) fn branded(function: TokenStream) -> TokenStream {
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
pub(super) fn parenthesised(tokens: TokenStream) -> TokenStream {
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
