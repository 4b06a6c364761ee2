//! The companion of a method, an operator or an associated function, and the keys by which a call finds it.

use super::anonymous;
use super::entry::Entry;
use crate::translate::Translation;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ConstParam;

/// The calls that lead to a companion.
pub(crate) struct Keys {
    /// Items that the keys need.
    pub(crate) items: TokenStream,
    /// The `Receiver` of `psi-core` that says how it takes `self`.
    pub(crate) receiver: TokenStream,
    /// For each: the name, further generic parameters with their commas, the type of the key, and a `where` clause.
    pub(crate) keys: Vec<(String, TokenStream, TokenStream, TokenStream)>,
}

/// A companion's generic parameters as they are declared, and its type.
fn generics_and_type(name: &TokenStream, constants: &[ConstParam]) -> (TokenStream, TokenStream) {
    let declared = constants.iter().map(|ConstParam { ident, ty, .. }| quote!(const #ident: #ty));
    let names = constants.iter().map(|constant| &constant.ident);
    (quote!(#(#declared),*), quote!(#name<#(#names),*>))
}

/// The struct of a companion, and the traits that make it that of a method with this kind of `receiver`.
pub(super) fn declare(name: &TokenStream, constants: &[ConstParam], receiver: &TokenStream) -> TokenStream {
    let (generics, this) = generics_and_type(name, constants);
    quote! {
        pub struct #name<#generics>;

        impl<#generics> __psi::Companion for #this {
            const NEW: Self = Self;
        }

        impl<#generics> __psi::Method for #this {
            type Receiver = __psi::#receiver;
            type Pass = __psi::Pass;
        }
    }
}

pub(crate) fn method(translation: &Translation, Keys { items, receiver, keys }: Keys) -> TokenStream {
    let constants = &translation.signature.constants;
    let (generics, this) = generics_and_type(&quote!(__Method), constants);
    let functions = translation
        .forms(Entry::Method)
        .flat_map(|form| [translation.body(form), translation.callee(form, Entry::Method)]);
    let keys = keys.into_iter().map(|(name, others, key, clause)| {
        quote! {
            #[diagnostic::do_not_recommend]
            impl<#others #generics> __psi::HasMethod<{ __psi::name(#name) }, #this> for #key #clause {}
        }
    });
    let declaration = declare(&quote!(__Method), constants, &receiver);
    let items = quote! {
        #items

        #declaration

        impl<#generics> #this {
            #(#functions)*
        }

        #(#keys)*
    };
    anonymous(&translation.options.krate, items)
}
