//! Lifting and flattening values whose types are written in a signature or in a struct.
//!
//! The generic form has a trait for each. A `const fn` cannot call a trait, so there the written type is taken apart,
//! down to the named types, which have `const fn`s of their own.

use super::control::overwrite;
use super::{Form, shape};
use crate::shape::Shape;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

fn const_rules(shape: &Shape) -> TokenStream {
    let lift = shape::as_lift(shape);
    quote!(<#lift::Const as __psi::Companion>::NEW)
}

/// The native value at `place`, lifted. `__named` says whether it is an item.
pub(super) fn lift(shape: &Shape, place: &TokenStream, form: Form, depth: usize) -> TokenStream {
    match (shape, form) {
        (Shape::Tuple(fields), _) => {
            let fields = fields.iter().zip((0..).map(syn::Index::from));
            let fields = fields.map(|(field, k)| lift(field, &quote!(#place.#k), form, depth));
            quote!((#(#fields,)*))
        }
        (Shape::Array(element, _), _) => {
            let of_element = shape::as_lift(element);
            let blank = form.choose(quote!(#of_element::blank::<__A>()), form.blank());
            overwrite(quote!(__psi::filled(&#place, #blank)), depth, |i| {
                lift(element, &quote!(#place[#i]), form, depth + 1)
            })
        }
        (Shape::Named(named), Form::Generic) => {
            let path = shape::or_erased(named, "'_");
            quote!(__psi::Lift::lift::<__A>(#path::view(&#place), __named, __path))
        }
        (_, Form::Generic) => quote!(__psi::Lift::lift::<__A>(&#place, __named, __path)),
        _ => {
            let (rules, caller) = (const_rules(shape), form.caller());
            quote!(#rules.lift(#caller::NEW, &#place, __named, __path))
        }
    }
}

/// The value of a `Source`, lifted.
pub(super) fn read(shape: &Shape, source: &TokenStream, form: Form) -> TokenStream {
    let lifted = lift(shape, &quote!((*__data)), form, 0);
    quote!(match #source { __psi::Source::Data(__data, __named) => #lifted, __psi::Source::Lifted(__value) => *__value })
}

/// Swaps the reals of the lifted value at `place` with those of the slice `__flat`, from `*__at` on. It gives `false`
/// if there is a `None` among them.
pub(super) fn exchange(shape: &Shape, place: &TokenStream, form: Form, depth: usize) -> TokenStream {
    match shape {
        _ if form == Form::Generic => quote!(__psi::Lifted::exchange(&mut #place, __flat, __at)),
        Shape::Tuple(fields) => {
            let fields = fields.iter().zip((0..).map(syn::Index::from));
            let fields = fields.map(|(field, k)| exchange(field, &quote!(#place.#k), form, depth));
            quote!((true #(&& #fields)*))
        }
        Shape::Array(element, _) => {
            let i = format_ident!("__i{depth}");
            let element = exchange(element, &quote!(#place[#i]), form, depth + 1);
            quote!(({ let mut #i = 0; while #i < <[_]>::len(&#place) && #element { #i += 1; } #i == <[_]>::len(&#place) }))
        }
        _ if let Some(payload) = shape::payload(shape) => {
            let payload = exchange(&payload, &quote!((*__payload)), form, depth);
            quote!((if let ::core::option::Option::Some(__payload) = &mut #place { #payload } else { false }))
        }
        _ => {
            let rules = const_rules(shape);
            quote!(#rules.exchange(&mut #place, __flat, __at))
        }
    }
}
