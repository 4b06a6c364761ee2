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

    /// Lets the type be converted to itself, unless it has a `from` or an `into` of its own.
    pub(super) fn identity(&self) -> Option<TokenStream> {
        let (has_own_conversion, native) = (self.data.has_own_conversion.as_ref()?, self.native());
        Some(quote! {
            const __HAS_OWN_CONVERSION: bool = #has_own_conversion;
            impl __psi::HasNoOwnConversion for #native where for<'__x> __psi::Flag<__HAS_OWN_CONVERSION>: __psi::Fails {}
        })
    }

    /// Leads the indexing of the lifted type to the rules that an annotated `Index` gives the user's.
    pub(super) fn indexing(&self) -> Option<TokenStream> {
        let (declared, bounds, this) = (&self.declared, self.bounds(), self.this(&quote!(__A)));
        let native = crate::shape::with_lifetime(&syn::parse2(self.native()).ok()?, "'static");
        let generics = quote!(__A: ::core::marker::Copy + 'static, #declared);
        self.data.may_be_indexed.then(|| quote! {
            impl<__I, __E: __psi::Lift + ?::core::marker::Sized, #generics> ::core::ops::Index<__I> for #this
            where
                #bounds #native: __psi::IndexRule<__I, Element = __E, In<__A> = Self>,
            {
                type Output = __psi::In<__E, __A>;

                #[inline(always)]
                fn index(&self, __index: __I) -> &Self::Output {
                    <#native as __psi::IndexRule<__I>>::__psi_index::<__A>(self, __index)
                }
            }

            impl<__I, #generics> ::core::ops::IndexMut<__I> for #this where #bounds #native: __psi::IndexMutRule<__I, In<__A> = Self> {
                #[inline(always)]
                fn index_mut(&mut self, __index: __I) -> &mut Self::Output {
                    <#native as __psi::IndexMutRule<__I>>::__psi_index_mut::<__A>(self, __index)
                }
            }

            impl<#generics> __psi::Limited for #this where #bounds for<'__x> #native: __psi::IndexRule<usize, In<__A> = Self> {
                #[inline(always)]
                fn __psi_limit(&self) -> usize {
                    <#native as __psi::IndexRule<usize>>::__psi_index_limit::<__A>(self)
                }
            }
        })
    }

    /// The companion of `<` for a struct of one float, whose derived order is that float's.
    pub(super) fn order(&self) -> TokenStream {
        let fields: Vec<_> = self.fields.iter().filter(|(_, shape)| !shape.is_marker()).collect();
        let (&[(member, shape)], Some(is_hidden), false) =
            (&fields[..], &self.data.hides_derived_order, self.data.is_enum)
        else {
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
        let declaration = method::declare(&quote!(__Order), &Default::default(), &quote!(Unprobed));
        quote! {
            #declaration
            impl __Order { #(#entries)* }
            const __HIDES_ORDER: bool = #is_hidden;

            impl<__A: __psi::Number, #declared> __psi::TraitMethod<__A, (#this, #this), (#real, #real)> for __Order where #bounds {
                #[inline(always)]
                fn __psi_run((__a, __b): &mut (#this, #this), _: &mut __psi::Path<__A::Lanes>) -> (#real, #real) {
                    (__a.#member, __b.#member)
                }
            }

            #[diagnostic::do_not_recommend]
            impl<__R, #declared> __psi::HasMethod<{ __psi::name("<") }, __Order> for __psi::Key<#native, (__psi::Site<#native>,), __R>
            where
                #bounds
                for<'__x> #field: __psi::shadow::Floats,
                for<'__x> __psi::Flag<__HIDES_ORDER>: __psi::Fails,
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
            let declaration = method::declare(&companion, &Default::default(), &quote!(Unprobed));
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

            impl<__A: __psi::Number> __psi::TraitMethod<__A, (#this, #this), bool> for __Equals where for<'__x> #name: ::core::cmp::PartialEq {
                #[inline(always)]
                fn __psi_run((__a, __b): &mut (#this, #this), _: &mut __psi::Path<__A::Lanes>) -> bool {
                    __native(__a.variant) == __native(__b.variant)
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
