//! The function on flat arrays, as `psi-core` sees it.

use super::companion::{Companion, field, label};
use super::{Form, choice, lift, shape};
use crate::shape::Shape;
use crate::signature::Argument;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Pat;
use syn::ext::IdentExt;

impl Companion<'_> {
    /// The body on flat arrays, with the bound parameters.
    pub(super) fn flat(&self, form: Form) -> TokenStream {
        let (path, unknowns, outputs) = (form.path(), &self.unknowns, &self.outputs);
        let (signature, tracked) = (self.signature, self.translation.needs_tracking());
        let outer = form.choose(Form::Generic.number(), Form::PlainConst.number());
        let number = match form {
            Form::Generic if tracked => quote!(__psi::Tracked::<__A, __A::Lanes>),
            _ => form.number(),
        };
        let (mut offset, mut locals) = (shape::Count::default(), Vec::new());
        let mut value = |(k, argument): (usize, &Argument)| {
            let field = field(k);
            match &argument.shape {
                shape if !argument.parameter => {
                    let start = offset.clone();
                    let value = shape::unflatten(shape, &quote!(__unknowns), &mut offset);
                    let local = format_ident!("__unknown{k}");
                    match (argument.is_source(), shape::is_spelled_out(shape)) {
                        (false, _) => return value,
                        (true, true) => locals.push(quote!(let #local = #value;)),
                        (true, false) => {
                            let (ty, exchange) =
                                (shape::lifted(shape, &number), lift::exchange(shape, &quote!(#local), form, 0));
                            let blank = form.choose(quote!(__psi::Lifted::<#number>::blank()), form.blank());
                            let check = flatness(shape, false, &outer);
                            locals.push(quote! {
                                #check
                                let mut #local: #ty = #blank;
                                { let (__flat, __at) = (&mut { __unknowns }, &mut (#start)); #exchange; }
                            });
                        }
                    }
                    quote!(__psi::Source::Lifted(&#local))
                }
                _ if argument.is_source() => quote!(__psi::Source::Data(&self.#field, false)),
                Shape::Single if self.options.constant => quote!(#number::exact(self.#field as f64, __path)),
                Shape::Real | Shape::Single => {
                    form.choose(quote!(__psi::given(&self.#field, __path)), quote!(#number::exact(self.#field, __path)))
                }
                Shape::Inferred => quote!(#number::constant(0.0, 0.0)),
                _ => quote!(self.#field),
            }
        };
        let values: Vec<_> = signature.arguments.iter().enumerate().map(&mut value).collect();
        let run = self.translation.run(values.into_iter(), &number, form);
        let flat = if shape::is_spelled_out(&signature.output) {
            shape::flatten([(&signature.output, quote!(__result))])
        } else {
            // Where there is a `None`, every output is undefined.
            let (exchange, check) = (
                lift::exchange(&signature.output, &quote!(__result), form, 0),
                flatness(&signature.output, true, &outer),
            );
            quote!({
                #check
                let (mut __result, mut __all) = (__result, [#number::undefined(); #outputs]);
                let (__flat, __at) = (&mut __all, &mut 0);
                if #exchange { __all } else { [#number::undefined(); #outputs] }
            })
        };
        let enter = tracked.then(|| quote!(let __unknowns = #number::arguments(__unknowns);));
        let flat = quote!({ let __result = #run; #flat });
        let flat = if self.translation.leaves_choices() { choice::joining_array(form, &number, flat) } else { flat };
        let results = if tracked { quote!(#number::results(__outputs, __path)) } else { quote!(__outputs) };
        let makes_lists = form == Form::Generic && self.translation.may_make_lists();
        let lists = makes_lists.then(|| quote!(let __lists = __psi::ListScope::enter();));
        let function = form.function(quote!(call), quote!(__psi_const), &[]);
        quote! {
            #function(&self, __unknowns: [#outer; #unknowns], #path) -> [#outer; #outputs] {
                #lists
                #enter
                #(#locals)*
                let __outputs: [#number; #outputs] = #flat;
                #results
            }
        }
    }

    /// The items of the `Function` trait.
    pub(super) fn function_items(&self) -> TokenStream {
        let unknowns = self.arguments(false).flat_map(|(k, argument)| describe(k, argument));
        let checks = self.arguments(true).filter_map(|(k, argument)| {
            let (field, name) = (field(k), label(k, &argument.pattern));
            let is_bad = match argument.shape {
                Shape::Single if self.options.constant => quote!(self.#field.is_nan()),
                Shape::Real | Shape::Single => quote!(__psi::is_bad_interval(&self.#field)),
                _ if argument.is_source() => {
                    quote!({ use __psi::OfErasedDatum as _; __psi::Datum(&self.#field).holds_nan() })
                }
                _ => return None,
            };
            Some(quote!(if #is_bad { return ::core::option::Option::Some(#name); }))
        });
        let (name, call) = (self.signature.name.unraw().to_string(), self.flat(Form::Generic));
        quote! {
            const NAME: &'static str = #name;
            const ARGUMENTS: &'static [__psi::Argument] = &[#(#unknowns),*];

            #[inline]
            fn bad_parameter(&self) -> ::core::option::Option<&'static str> {
                #(#checks)*
                ::core::option::Option::None
            }

            #[inline(always)]
            #call
        }
    }
}

/// Fails the build if a function is inverted, and an unknown or its result holds more than reals. It may well do
/// so if it is only ever called from others, so the check waits for a `number` type.
fn flatness(shape: &Shape, is_output: bool, number: &TokenStream) -> TokenStream {
    let message = match is_output {
        true => "only a result that is made of floats can be inverted; call this function from one that returns some",
        false => "only floats can be sought, and this holds more; if it is given, mark it `#[param]`",
    };
    let lift = shape::as_lift(shape);
    quote::quote_spanned! {syn::spanned::Spanned::span(&lift)=>
        const { ::core::assert!(::core::mem::size_of::<#number>() == 0 || #lift::LAYOUT.is_flat(#is_output), #message) };
    }
}

/// The `Argument`s for one that holds unknowns.
fn describe(k: usize, argument: &Argument) -> Vec<TokenStream> {
    let named = |pattern: &Pat, shape: &Shape| {
        let (name, lift) = (label(k, pattern), shape::as_lift(shape));
        quote!((#name, #lift::LAYOUT))
    };
    let is_name = |pattern: &Pat| matches!(pattern, Pat::Ident(name) if name.subpat.is_none());
    match (&argument.pattern, &argument.shape) {
        (Pat::Slice(slice), Shape::Array(element, _)) if slice.elems.iter().all(is_name) => {
            slice.elems.iter().map(|pattern| named(pattern, element)).collect()
        }
        (Pat::Tuple(tuple), Shape::Tuple(fields)) if tuple.elems.iter().all(is_name) => {
            tuple.elems.iter().zip(fields).map(|(pattern, field)| named(pattern, field)).collect()
        }
        (pattern, shape) => vec![named(pattern, shape)],
    }
}
