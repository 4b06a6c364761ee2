//! Free functions.

use super::{Prepared, Scope};
use crate::emit;
use crate::errors::Errors;
use crate::signature::{Reporting, mentions};
use crate::translate::{self, Context};
use proc_macro2::{Span, TokenStream};
use quote::format_ident;
use syn::ItemFn;

/// The struct that has the function's name, with its impls.
pub(super) fn companion(mut function: ItemFn, scope: &Scope, errors: &mut Errors) -> TokenStream {
    let is_associated = function.sig.receiver().is_some() || mentions(&function.sig, &format_ident!("Self"));
    if scope.reporting == Reporting::AtOnce && (is_associated || stands_in_impl_block(function.sig.fn_token.span)) {
        errors.at(
            function.sig.ident.span(),
            "this function is in an `impl` block; put `#[inclusion]` on that block instead",
        );
        return TokenStream::new();
    }
    let Some(Prepared { errors: found, kept, local_items, .. }) = scope.prepare(&mut function, None) else {
        return TokenStream::new();
    };
    let Scope { options, reporting, module, .. } = scope;
    let context =
        Context { options, reporting: *reporting, outer: None, kept: kept.as_ref(), module, is_trusted: false };
    translate::function(function, &context, found, errors)
        .map(|translation| emit::companion(&translate::Translation { local_items, ..translation }))
        .unwrap_or_default()
}

/// An attribute for a generic function. Its struct cannot name it, as that of any other does, so the compiler would
/// find it unused where only the struct is used.
pub(super) fn counted_as_used(function: &ItemFn) -> Option<TokenStream> {
    translate::is_generic(&function.sig).then(|| quote::quote!(#[allow(dead_code)]))
}

/// Whether the source shows that a function is directly inside an `impl` block, where no struct can be declared. An
/// attribute is not told, and this only replaces several errors of the compiler by one that says what to do.
fn stands_in_impl_block(keyword: Span) -> bool {
    if !proc_macro::is_available() {
        return false;
    }
    let keyword = keyword.unwrap();
    let Some(source) = keyword.local_file().and_then(|path| std::fs::read_to_string(path).ok()) else { return false };
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<_> = source.lines().take(keyword.line()).collect();
    let Some((own, before)) = lines.split_last().filter(|(own, _)| own.contains("fn ")) else { return false };
    let Some(outer) = before.iter().rposition(|line| !line.trim().is_empty() && indent(line) < indent(own)) else {
        return false;
    };
    let count = |brace| before[outer..].iter().map(|line| line.matches(brace).count()).sum::<usize>();
    let head = before[outer].trim();
    (head.starts_with("impl ") || head.starts_with("impl<")) && head.ends_with('{') && count('{') == count('}') + 1
}
