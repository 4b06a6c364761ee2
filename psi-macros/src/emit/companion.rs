//! The struct that has the function's name, and its public methods.

use super::entry::own_name;
use super::shape::{self, Count};
use super::{Definition, Form};
use crate::options::Options;
use crate::signature::{Argument, Shape, Signature};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

pub(super) struct Companion<'a> {
    pub(super) signature: &'a Signature,
    options: &'a Options,
    pub(super) unknowns: Count,
    pub(super) outputs: Count,
}

/// The field that holds argument number `k`.
pub(super) fn field(k: usize) -> Ident {
    format_ident!("arg{k}")
}

/// The name of argument number `k` in a public method.
fn name(k: usize, argument: &Argument) -> Ident {
    own_name(&argument.pattern).cloned().unwrap_or_else(|| format_ident!("__arg{k}"))
}

pub(crate) fn companion(signature: &Signature, options: &Options, definition: &Definition) -> TokenStream {
    if signature.generic {
        return quote!();
    }
    let unknowns = signature.arguments.iter().filter(|argument| !argument.parameter).map(|argument| &argument.shape);
    Companion { signature, options, unknowns: shape::count(unknowns), outputs: shape::count([&signature.output]) }
        .emit(definition)
}

impl Companion<'_> {
    fn arguments(&self, parameter: bool) -> impl Iterator<Item = (usize, &Argument)> {
        self.signature.arguments.iter().enumerate().filter(move |(_, argument)| argument.parameter == parameter)
    }

    /// A `const fn` cannot turn an interval argument into its ends, so there the struct keeps it as it is.
    fn type_parameter(&self, k: usize, argument: &Argument) -> Option<Ident> {
        (self.options.constant && matches!(argument.shape, Shape::Real)).then(|| format_ident!("__P{k}"))
    }

    fn type_parameters(&self) -> Vec<Ident> {
        self.arguments(true).filter_map(|(k, argument)| self.type_parameter(k, argument)).collect()
    }

    /// The generic argument for the parameters that are references, with its comma.
    fn lifetime(&self) -> Option<TokenStream> {
        let borrows = |argument: &Argument| argument.borrowed && argument.is_source();
        self.arguments(true).any(|(_, argument)| borrows(argument)).then(|| quote!('__a,))
    }

    fn interval_bound(&self) -> TokenStream {
        let krate = &self.options.krate;
        quote!(#krate::IntoInterval + ::core::clone::Clone + ::core::marker::Send + ::core::marker::Sync)
    }

    fn emit(&self, definition: &Definition) -> TokenStream {
        let Signature { name, visibility, attributes, .. } = self.signature;
        let Self { unknowns, outputs, options: Options { krate, constant }, .. } = self;
        let (lifetime, types, bound) = (self.lifetime(), self.type_parameters(), self.interval_bound());
        let forms = [Form::Generic, Form::Const].into_iter().take(1 + usize::from(*constant));
        let hidden = forms.flat_map(|form| [self.body(definition, form), self.callee(definition, form)]);
        let const_form = if definition.needs_tracking() { Form::Const } else { Form::PlainConst };
        let hidden = hidden.chain((*constant && const_form != Form::Const).then(|| self.body(definition, const_form)));
        let const_entry = constant.then(|| self.flat(definition, const_form)).into_iter();
        let (acyclic, function_items) = (self.acyclic(definition), self.function_items(definition));
        let ((fields, constructor), methods) = (self.fields_and_constructor(), self.methods());
        let doc = format!("The inclusion function of [`{}()`].", name.unraw());
        quote! {
            #(#attributes)*
            #[doc = #doc]
            #[allow(non_camel_case_types, dead_code)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name<#lifetime #(#types = f64),*> { #(#fields),* }

            #[allow(unused, deprecated, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = {
                use #krate::__private as __psi;

                impl<#lifetime> #name<#lifetime> {
                    #constructor
                    #(#hidden)*
                    #(#[doc(hidden)] #[inline] pub #const_entry)*
                    #acyclic
                }

                impl<#lifetime #(#types: #bound),*> #name<#lifetime #(#types),*> {
                    #methods
                }

                impl<#lifetime #(#types: #bound),*> __psi::Function<#unknowns, #outputs> for #name<#lifetime #(#types),*> {
                    #function_items
                }

                #name::RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP
            };
        }
    }

    fn fields_and_constructor(&self) -> (Vec<TokenStream>, TokenStream) {
        let (function, krate) = (&self.signature.name, &self.options.krate);
        let (mut fields, mut inputs, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (k, argument) in self.arguments(true) {
            let (field, name) = (field(k), name(k, argument));
            let written = shape::rust(&argument.shape, &quote!(f64));
            let (input, kept, value) = match (self.type_parameter(k, argument), &argument.shape) {
                (Some(ty), _) => (quote!(#ty), quote!(#ty), quote!(#name)),
                (None, Shape::Real) => (
                    quote!(impl #krate::IntoInterval),
                    quote!(#krate::__private::Given),
                    quote!(__psi::Given::new(#name)),
                ),
                (None, Shape::Inferred) => {
                    (quote!(impl ::core::marker::Sized), quote!(()), quote!(::core::mem::forget(#name)))
                }
                _ if argument.borrowed && argument.is_source() => {
                    (quote!(&'__a #written), quote!(&'__a #written), quote!(#name))
                }
                _ => (written.clone(), written, quote!(#name)),
            };
            fields.push(quote!(#field: #kept));
            inputs.push(quote!(#name: #input));
            values.push(quote!(#field: #value));
        }
        let (lifetime, types, bound) = (self.lifetime(), self.type_parameters(), self.interval_bound());
        let constness = self.options.constant.then(|| quote!(const));
        let constructor = if fields.is_empty() {
            quote! {
                /// The function as a value.
                #[inline]
                #[must_use]
                pub const fn function() -> Self {
                    Self {}
                }
            }
        } else {
            quote! {
                /// Binds the parameters. An `f64` parameter also takes an interval.
                #[inline]
                #[must_use]
                pub #constness fn with<#(#types: #bound),*>(#(#inputs),*) -> #function<#lifetime #(#types),*> {
                    #function { #(#values),* }
                }
            }
        };
        (fields, constructor)
    }

    /// Associated functions if there is no parameter, and otherwise methods.
    fn methods(&self) -> TokenStream {
        let Self { unknowns, outputs, options: Options { krate, .. }, .. } = self;
        let (receiver, this) = match self.arguments(true).next() {
            Some(_) => (quote!(&self,), quote!(self)),
            None => (quote!(), quote!(&Self {})),
        };
        let (mut names, mut inputs, mut conversions) = (Vec::new(), Vec::new(), Vec::new());
        for (k, argument) in self.arguments(false) {
            let name = name(k, argument);
            let (bound, convert) = match &argument.shape {
                Shape::Array(_, len) => (quote!(IntoBox<{ #len }>), quote!(Sides::<{ #len }>::sides)),
                _ => (quote!(IntoInterval), quote!(Ends::ends)),
            };
            inputs.push(quote!(#name: impl #krate::#bound));
            conversions.push(quote!(let #name = __psi::#convert(#name);));
            names.push(name);
        }
        let ends = shape::flatten(
            self.arguments(false).zip(&names).map(|((_, argument), name)| (&argument.shape, quote!(#name))),
        );
        let result = shape::unflatten(&self.signature.output, &quote!(__flat), &mut Count::default());
        let evaluation = |head: TokenStream, number: TokenStream, run: TokenStream| {
            let output = shape::rust(&self.signature.output, &number);
            quote! {
                ///
                /// # Panics
                /// If an argument or a parameter is NaN or reversed.
                #[inline]
                #[must_use]
                #[track_caller]
                pub fn #head(#receiver #(#inputs),*) -> #output {
                    #(#conversions)*
                    let __flat: [#number; #outputs] = __psi::#run(#this, #ends);
                    #result
                }
            }
        };
        let a4 = evaluation(quote!(a4), quote!(#krate::A4), quote!(eval));
        let eval = evaluation(quote!(eval<__T: #krate::Algebra>), quote!(__T), quote!(eval));
        let enclose = evaluation(quote!(enclose), quote!(#krate::Interval), quote!(enclose));
        quote! {
            /// Evaluates the function on a box, in the algebra A4.
            #a4

            /// Evaluates the function on a box, in any algebra. `Interval` gives the natural form.
            #eval

            /// Encloses the function on a box, as tightly as can be done without splitting it.
            #enclose

            /// The least and the greatest value of each output on a box, each to within a tolerance.
            ///
            /// # Errors
            /// If the box, the tolerance or a parameter is not valid.
            #[inline]
            pub fn range(
                #receiver
                __domain: impl #krate::IntoBox<#unknowns>,
                __tolerance: f64,
            ) -> ::core::result::Result<[#krate::Range<#unknowns>; #outputs], #krate::Error> {
                __psi::range(#this, __psi::Sides::sides(__domain), __tolerance)
            }

            /// The set of points where the function is defined and lies in the target.
            #[inline]
            #[must_use]
            pub fn within(#receiver __target: impl #krate::IntoTarget<#outputs>) -> #krate::Within<Self, #unknowns, #outputs> {
                __psi::within(::core::clone::Clone::clone(#this), __target)
            }
        }
    }
}
