//! The companion of a method, an operator or an associated function, and the keys by which a call finds it.

use super::anonymous;
use super::entry::Entry;
use crate::translate::Translation;
use proc_macro2::TokenStream;
use quote::quote;

/// The calls that lead to a companion.
pub(crate) struct Keys {
    /// Items that the keys need.
    pub(crate) items: TokenStream,
    /// The `Receiver` of `psi-core` that says how it takes `self`.
    pub(crate) receiver: TokenStream,
    /// For each: the name, further generic parameters with their commas, the type of the key, and a `where` clause.
    pub(crate) keys: Vec<(String, TokenStream, TokenStream, TokenStream)>,
}

pub(crate) fn method(translation: &Translation, Keys { items, receiver, keys }: Keys) -> TokenStream {
    let constants = &translation.signature.constants;
    let declared: Vec<_> =
        constants.iter().map(|syn::ConstParam { ident, ty, .. }| quote!(const #ident: #ty)).collect();
    let names = constants.iter().map(|constant| &constant.ident);
    let (generics, this) = (quote!(#(#declared),*), quote!(__Method<#(#names),*>));
    let functions = translation
        .forms(Entry::Method)
        .flat_map(|form| [translation.body(form), translation.callee(form, Entry::Method)]);
    let keys = keys.into_iter().map(|(name, others, key, clause)| {
        quote! {
            #[diagnostic::do_not_recommend]
            impl<#others #generics> __psi::HasMethod<{ __psi::name(#name) }, #this> for #key #clause {}
        }
    });
    let items = quote! {
        #items

        pub struct __Method<#generics>;

        impl<#generics> __psi::Companion for #this {
            const NEW: Self = Self;
        }

        impl<#generics> __psi::Method for #this {
            type Receiver = __psi::#receiver;
            type Pass = __psi::Pass;
        }

        impl<#generics> #this {
            #(#functions)*
        }

        #(#keys)*
    };
    anonymous(&translation.options.krate, items)
}
