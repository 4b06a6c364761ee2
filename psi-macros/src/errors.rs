//! The errors of one function, gathered so that all are reported at once.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::fmt::Display;

#[derive(Default)]
pub(crate) struct Errors(Vec<syn::Error>);

impl Errors {
    /// An error on one token.
    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.push(syn::Error::new(span, message));
    }

    /// An error on a whole piece of syntax.
    pub(crate) fn on(&mut self, syntax: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(syntax, message));
    }

    /// A closure is lowered once for each call, so the same error may come again.
    pub(crate) fn push(&mut self, error: syn::Error) {
        let key = |error: &syn::Error| format!("{error} {:?}", error.span());
        if self.0.iter().all(|known| key(known) != key(&error)) {
            self.0.push(error);
        }
    }

    pub(crate) fn extend(&mut self, others: Self) {
        others.0.into_iter().for_each(|error| self.push(error));
    }

    pub(crate) fn into_first(self) -> Option<syn::Error> {
        self.0.into_iter().next()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn into_tokens(self) -> TokenStream {
        self.0.into_iter().map(syn::Error::into_compile_error).collect()
    }
}
