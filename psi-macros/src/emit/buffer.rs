//! The buffers of local `Vec`s, which are the only values that are not `Copy`.

use super::control::Emitter;
use crate::model::{Var, located};
use crate::types::{Kind, Ty};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn is_buffer(&self, ty: Ty) -> bool {
        matches!(self.types.kind(ty), Kind::Buffer(_))
    }

    /// A copy of the value of type `ty` at `place`.
    pub(super) fn copied(&self, place: impl ToTokens, ty: Ty) -> TokenStream {
        if self.is_buffer(ty) { quote!(::core::clone::Clone::clone(&#place)) } else { quote!(#place) }
    }

    pub(super) fn empty_buffer(&self, buffer: Var) -> TokenStream {
        let rust = self.outline(buffer.ty);
        quote_spanned!(located(buffer.span)=> { __psi::require_heap!(); <#rust>::new() })
    }

    /// As much of a Rust type as the model knows. An element may be read before the statement that pushes one.
    fn outline(&self, ty: Ty) -> TokenStream {
        match self.types.kind(ty) {
            Kind::Real => self.form.number(),
            Kind::Bool if self.flow.is_undecided(ty, self.types) => self.form.truth(),
            Kind::Bool => quote!(bool),
            Kind::Tuple { fields, complete: true } => {
                let fields = fields.iter().map(|&field| self.outline(field));
                quote!((#(#fields,)*))
            }
            Kind::Array(element) => {
                let element = self.outline(*element);
                quote!([#element; _])
            }
            Kind::List(element) => {
                let element = self.outline(*element);
                quote!(__psi::List<#element>)
            }
            Kind::Buffer(element) => {
                let element = self.outline(*element);
                quote!(__psi::Vec<#element>)
            }
            _ => quote!(_),
        }
    }

    /// Like [`join`](Self::join). The lengths differ only if the buffer is never read again.
    pub(super) fn join_buffers(&self, element: Ty, new: TokenStream, old: TokenStream, depth: usize) -> TokenStream {
        let i = format_ident!("__i{depth}");
        let joined = self.join(element, quote!(#new[#i]), quote!(#old[#i]), depth + 1);
        quote!({
            let mut __buffer = ::core::clone::Clone::clone(&#new);
            for #i in 0..__psi::least(<[_]>::len(&#new), <[_]>::len(&#old)) {
                __buffer[#i] = #joined;
            }
            __buffer
        })
    }
}
