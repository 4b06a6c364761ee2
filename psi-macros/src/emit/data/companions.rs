//! The calls that a struct or an enum brings with it: its constructor, its comparisons and its cast.

use super::{Data, Emitter};
use crate::emit::{Form, lift, method, shape};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The entries by which a tuple struct is called, as an inclusion function would be.
    pub(super) fn constructor(&self) -> TokenStream {
        let Some((ty, shapes)) = &self.data.constructed else { return quote!() };
        let forms = [Form::Generic, Form::Const].into_iter().take(if self.is_generic() { 1 } else { 2 });
        let entries = forms.map(|form| {
            let (function, caller, path) =
                (form.function(quote!(__psi_call), quote!(__psi_const_call), &[]), form.caller(), form.path());
            let (natives, number) = (shapes.iter().map(|shape| shape::native(shape, "'_")), form.number());
            let types = shapes.iter().map(|shape| shape::lifted(shape, &number));
            let fields = shapes.iter().zip((0..).map(syn::Index::from));
            let value =
                self.literal(quote!(), fields.map(|(shape, k)| lift::read(shape, &quote!(__arguments.#k), form)));
            let inputs = natives.clone();
            quote! {
                #[doc(hidden)]
                #[inline(always)]
                pub #function(
                    _: #caller,
                    _: impl ::core::ops::Fn(#(#inputs),*) -> Self + ::core::marker::Copy,
                    __arguments: (#(__psi::Source<'_, #natives, #types>,)*),
                    #path,
                ) -> __psi::In<Self, #number> {
                    #value
                }
            }
        });
        quote! {
            impl #ty {
                #[doc(hidden)]
                pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = ();
                #[doc(hidden)]
                pub const __PSI_CHOOSES: bool = false;
                #[doc(hidden)]
                pub const __PSI_PASS: __psi::Pass = __psi::Pass;
                #[doc(hidden)]
                pub fn __psi_at_f64(_: impl ::core::marker::Sized) {}
                #(#entries)*
            }
        }
    }

    /// The companion of `<` for a struct of one float, whose derived order is that float's.
    pub(super) fn order(&self) -> TokenStream {
        let fields: Vec<_> = self.fields.iter().filter(|(_, shape)| !shape.is_marker()).collect();
        let (&[(member, shape)], true, false) = (&fields[..], self.data.derives_order, self.data.is_enum) else {
            return quote!();
        };
        let (declared, bounds, native) = (&self.declared, self.bounds(), self.native());
        let (field, this) = (shape::native(shape, "'static"), self.this(&quote!(__A)));
        let (real, operand) = (shape::lifted(shape, &quote!(__A)), quote!(__psi::Source<'_, __psi::Erased, #this>));
        let entries = [quote!(__psi_method), quote!(__psi_const_method)].map(|entry| {
            quote! {
                #[inline(always)]
                pub const fn #entry<__A: ::core::marker::Copy + 'static, __P, #declared>(
                    self,
                    _: __psi::Caller<__A>,
                    _: (),
                    (__a, __b): (#operand, #operand),
                    _: &mut __P,
                ) -> (#real, #real) where #bounds {
                    (__a.lifted().#member, __b.lifted().#member)
                }
            }
        });
        let declaration = method::declare(&quote!(__Order), &[], &quote!(Unprobed));
        quote! {
            #declaration
            impl __Order { #(#entries)* }

            #[diagnostic::do_not_recommend]
            impl<__R, #declared> __psi::HasMethod<{ __psi::name("<") }, __Order> for __psi::Key<#native, (__psi::Site<#native>,), __R>
            where
                #bounds
                for<'__x> #field: __psi::shadow::Floats,
            {}
        }
    }

    /// The companions of `==` and of casts, for an enum without fields. Both run the user's own code on the native value.
    pub(super) fn comparisons(&self) -> TokenStream {
        let Data { name, variants, is_enum, derives_equality, .. } = self.data;
        if !is_enum || self.is_generic() || variants.is_empty() || !variants.iter().all(|variant| variant.is_unit) {
            return quote!();
        }
        let (this, names) = (self.this(&quote!(__A)), variants.iter().map(|variant| &variant.name));
        let numbers = 0..variants.len();
        let (operand, generics) =
            (quote!(__psi::Source<'_, __psi::Erased, #this>), quote!(__A: ::core::marker::Copy + 'static, __P));
        let inputs = |arguments: TokenStream| quote!(self, _: __psi::Caller<__A>, _: (), #arguments, _: &mut __P);
        let (one, two) = (inputs(quote!((__a,): (#operand,))), inputs(quote!((__a, __b): (#operand, #operand))));
        let const_equality = match derives_equality {
            true => quote!(__a.lifted().variant == __b.lifted().variant),
            false => quote! {
                const { ::core::assert!(::core::mem::size_of::<__A>() == 0, "`==` on this enum cannot be enclosed during compilation; put its `#[derive(PartialEq)]` after `#[inclusion]`, or write `matches!`") };
                ::core::unreachable!()
            },
        };
        let companions = [(quote!(__Equals), "=="), (quote!(__Cast), "as integer")].map(|(companion, key)| {
            let (others, clause) = match key {
                "==" => (quote!(__psi::Site<#name>,), quote!(where for<'__x> #name: ::core::cmp::PartialEq)),
                _ => (quote!(), quote!()),
            };
            let declaration = method::declare(&companion, &[], &quote!(Unprobed));
            quote! {
                #declaration
                #[diagnostic::do_not_recommend]
                impl<__R> __psi::HasMethod<{ __psi::name(#key) }, #companion> for __psi::Key<#name, (#others), __R> #clause {}
            }
        });
        quote! {
            #(#companions)*

            #[inline(always)]
            const fn __native(__variant: usize) -> #name {
                match __variant { #(#numbers => #name::#names,)* _ => ::core::unreachable!() }
            }

            impl __Equals {
                #[inline(always)]
                pub fn __psi_method<#generics>(#two) -> bool where for<'__x> #name: ::core::cmp::PartialEq {
                    __native(__a.lifted().variant) == __native(__b.lifted().variant)
                }

                pub const fn __psi_const_method<#generics>(#two) -> bool {
                    #const_equality
                }
            }

            impl __Cast {
                #[inline(always)]
                pub const fn __psi_method<#generics>(#one) -> (i128, bool) {
                    (__native(__a.lifted().variant) as i128, false)
                }

                pub const fn __psi_const_method<#generics>(#one) -> (i128, bool) {
                    (__native(__a.lifted().variant) as i128, false)
                }
            }
        }
    }
}
