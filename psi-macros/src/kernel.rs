//! `#[kernel]`, which lets `psi-core` write each rule once.
//!
//! `const fn` cannot call trait methods, so an `impl<V: Lanes>` block is emitted twice: as written,
//! and as `const fn`s in which `V` is `f64`, `V::Mask` is `bool` and `V::name(..)` is
//! `scalar!(name(..))`.
//!
//! The generic copy is `#[inline(always)]`, so that it inherits its caller's instruction set. A
//! method marked `#[outline]` goes through `V::outline` instead, and the optimiser decides. One marked
//! `#[outline_slow]` goes through `V::outline_slow`.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, GenericParam, ImplItem, ImplItemFn, ItemImpl, Path, parse_quote};

/// The generic copy alone.
pub(crate) fn for_lanes(mut block: ItemImpl) -> TokenStream {
    for method in methods(&mut block) {
        if let Some(outline) = take_outline(method) {
            let body = &method.block;
            method.block = parse_quote!({ V::#outline(#[inline(always)] move || #body) });
        }
        method.attrs.push(parse_quote!(#[inline(always)]));
    }
    block.into_token_stream()
}

/// Both copies.
pub(crate) fn expand(block: ItemImpl) -> TokenStream {
    let (generic, mut scalar) = (for_lanes(block.clone()), block);
    for method in methods(&mut scalar) {
        take_outline(method);
        method.sig.constness = Some(parse_quote!(const));
        method.attrs.push(parse_quote!(#[inline]));
    }
    let is_lanes = |param: &GenericParam| matches!(param, GenericParam::Type(ty) if ty.ident == "V");
    let params = scalar.generics.params.into_iter();
    scalar.generics.params = params.filter(|param| !is_lanes(param)).collect();
    let scalar = substitute(scalar.into_token_stream());
    // A rule is often needed in only one of the two copies.
    quote! {
        #[allow(dead_code)] #generic
        #[allow(dead_code, clippy::all)] #scalar
    }
}

pub(crate) fn methods(block: &mut ItemImpl) -> impl Iterator<Item = &mut ImplItemFn> {
    block.items.iter_mut().filter_map(|item| match item {
        ImplItem::Fn(method) => Some(method),
        _ => None,
    })
}

fn take_outline(method: &mut ImplItemFn) -> Option<Path> {
    let is_outline = |attr: &Attribute| attr.path().is_ident("outline") || attr.path().is_ident("outline_slow");
    let position = method.attrs.iter().position(is_outline)?;
    Some(method.attrs.remove(position).path().clone())
}

fn substitute(tokens: TokenStream) -> TokenStream {
    use TokenTree::{Group as Delimited, Ident, Punct};
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let (mut rest, mut out) = (&tokens[..], TokenStream::new());
    while let Some(first) = rest.first() {
        let span = first.span();
        let (used, replacement) = match rest {
            [Ident(v), Punct(colon), Punct(_), Ident(name), after @ ..] if v == "V" && colon.as_char() == ':' => {
                match after {
                    _ if name == "Mask" => (4, quote_spanned!(span=> bool)),
                    [Delimited(args), ..] => {
                        let args = substitute(args.stream());
                        (5, quote_spanned!(span=> crate::round::scalar!(#name(#args))))
                    }
                    _ => (4, quote_spanned!(span=> crate::round::scalar!(#name))),
                }
            }
            [Ident(v), ..] if v == "V" => (1, quote_spanned!(span=> f64)),
            [Delimited(group), ..] => {
                let mut inner = Group::new(group.delimiter(), substitute(group.stream()));
                inner.set_span(span);
                (1, inner.into_token_stream())
            }
            _ => (1, first.to_token_stream()),
        };
        out.extend(replacement);
        rest = &rest[used..];
    }
    out
}
