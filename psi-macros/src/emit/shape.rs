//! Arguments and results: their Rust types, and their flattening to arrays.

use super::Form;
use crate::shape::{Named, Shape, literal_length, with_lifetime};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

/// The type, with each part that is not a tuple, an array or a slice spelled by `leaf`.
fn spell(shape: &Shape, leaf: &impl Fn(&Shape) -> TokenStream) -> TokenStream {
    match shape {
        Shape::Integer(name) => quote!(#name),
        Shape::Bool => quote!(bool),
        Shape::Tuple(fields) => {
            let fields = fields.iter().map(|field| spell(field, leaf));
            quote!((#(#fields,)*))
        }
        Shape::Array(element, len) => {
            let element = spell(element, leaf);
            quote!([#element; #len])
        }
        Shape::Slice(element) => {
            let element = spell(element, leaf);
            quote!([#element])
        }
        _ => leaf(shape),
    }
}

/// A type in which every lifetime is this one, even one that is left out, as in `Table` for `Table<'a>`.
pub(crate) fn spelled(ty: &syn::Type, lifetime: &str) -> TokenStream {
    let (ty, lifetime) = (with_lifetime(ty, lifetime), syn::Lifetime::new(lifetime, proc_macro2::Span::call_site()));
    match lifetime.ident == "_" || !matches!(crate::shape::referent(&ty), syn::Type::Path(_)) {
        true => ty.into_token_stream(),
        false => quote_spanned!(crate::model::located(ty.span())=> <fn(&#lifetime ()) -> #ty as __psi::Elided>::Type),
    }
}

/// The user's own type, in which every lifetime is this one.
pub(super) fn native(shape: &Shape, lifetime: &str) -> TokenStream {
    spell(shape, &|leaf| match leaf {
        Shape::Named(named) => spelled(&named.ty, lifetime),
        Shape::List(element) => native(&Shape::Slice(element.clone()), lifetime),
        Shape::Single => quote!(f32),
        _ => quote!(f64),
    })
}

/// The path through which a named type is `Lift`, or else is erased if it may be.
pub(super) fn or_erased(named: &Named, lifetime: &str) -> TokenStream {
    let (ty, concrete) = (spelled(&named.ty, lifetime), spelled(&named.ty, "'static"));
    let lifts = match named.may_be_erased {
        true => quote!({ use __psi::DoesNotLift as _; <__psi::Probe<#concrete>>::LIFTS }),
        false => quote!(true),
    };
    quote!(<#ty as __psi::OrErased<#lifts>>)
}

/// The user's type if it is `Lift`, and else `Erased`. That can be asked only if it `is_concrete`.
pub(crate) fn lifted_or_erased(ty: &syn::Type, is_concrete: bool) -> TokenStream {
    let path = or_erased(&Named { ty: ty.clone(), may_be_erased: is_concrete }, "'static");
    quote!(#path::Type)
}

/// The user's type, less what is erased, as an implementor of `Lift`.
pub(super) fn as_lift(shape: &Shape) -> TokenStream {
    let ty = spell(shape, &|leaf| match leaf {
        Shape::Named(named) if named.may_be_erased => {
            let path = or_erased(named, "'static");
            quote!(#path::Type)
        }
        _ => native(leaf, "'static"),
    });
    // With one span for all its uses, a type that lacks the attribute is reported once.
    let span = if let Shape::Named(named) = shape { crate::model::located(named.ty.span()) } else { ty.span() };
    quote_spanned!(span=> <#ty as __psi::Lift>)
}

/// The lifted type, with `real` for each float.
pub(super) fn lifted(shape: &Shape, real: &TokenStream) -> TokenStream {
    spell(shape, &|leaf| match leaf {
        Shape::Named(named) => {
            let (lift, mut real) = (as_lift(leaf), real.clone().into_iter().collect::<Vec<_>>());
            let span = crate::model::located(named.ty.span());
            real.iter_mut().for_each(|token| token.set_span(span));
            quote_spanned!(span=> #lift::In<#(#real)*>)
        }
        Shape::List(element) => {
            let element = lifted(element, real);
            quote!(__psi::List<#element>)
        }
        Shape::Function(inputs, output) => {
            let (inputs, output) = (inputs.iter().map(|input| lifted(input, real)), lifted(output, real));
            let path = Form::Generic.path_type();
            quote!(&dyn ::core::ops::Fn(#(#inputs,)* #path) -> #output)
        }
        _ => real.clone(),
    })
}

/// Whether its reals can be listed from the way it is written.
pub(super) fn is_spelled_out(shape: &Shape) -> bool {
    match shape {
        Shape::Tuple(fields) => fields.iter().all(is_spelled_out),
        Shape::Array(element, len) if literal_length(len).is_some() => is_spelled_out(element),
        Shape::Array(element, _) => element.is_scalar(),
        _ => shape.is_scalar(),
    }
}

/// What an `Option` or a `Result` holds.
pub(super) fn payload(shape: &Shape) -> Option<Shape> {
    let Shape::Named(named) = shape else { return None };
    let mut payload = Shape::parse(named.optional()?).ok()?;
    if named.may_be_erased {
        payload.allow_erasure();
    }
    Some(payload)
}

/// A number of reals: some that are counted, and the lengths of arrays that only the compiler knows.
#[derive(Clone, Default)]
pub(super) struct Count {
    known: usize,
    lengths: Vec<TokenStream>,
}

impl ToTokens for Count {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (known, lengths) = (syn::Index::from(self.known), &self.lengths);
        tokens.extend(if lengths.is_empty() { quote!(#known) } else { quote!({ #known #(+ (#lengths))* }) });
    }
}

/// The length of an array that is written out element by element.
fn short(len: &syn::Expr, element: &Shape) -> Option<usize> {
    literal_length(len).filter(|&len| len <= 64 || !element.is_scalar())
}

/// Whether `enclose` and its kin give the reals of this shape as one array, or bare if there is only one.
fn is_presented_whole(shape: &Shape) -> bool {
    match shape {
        Shape::Array(element, len) => literal_length(len).is_none() && !element.is_scalar(),
        _ => matches!(shape, Shape::Named(_)),
    }
}

fn layout_count(shape: &Shape) -> TokenStream {
    let lift = as_lift(shape);
    quote!(#lift::LAYOUT.count())
}

/// The type in which `enclose` and its kin give a result, with `real` for each of its reals.
pub(super) fn presented(shape: &Shape, real: &TokenStream) -> TokenStream {
    match shape {
        _ if let Some(payload) = payload(shape) => presented(&payload, real),
        _ if is_presented_whole(shape) => {
            let count = layout_count(shape);
            quote!(<[#real; #count] as __psi::Present<{ #count == 1 }>>::As)
        }
        Shape::Tuple(fields) => {
            let fields = fields.iter().map(|field| presented(field, real));
            quote!((#(#fields,)*))
        }
        Shape::Array(element, len) => {
            let element = presented(element, real);
            quote!([#element; #len])
        }
        _ => real.clone(),
    }
}

/// A value of the [presented] type, from the array `flat` at `offset`, which moves past it.
pub(super) fn unflatten(shape: &Shape, flat: &TokenStream, offset: &mut Count) -> TokenStream {
    let start = offset.clone();
    match shape {
        _ if let Some(payload) = payload(shape) => unflatten(&payload, flat, offset),
        _ if is_presented_whole(shape) => {
            let count = layout_count(shape);
            offset.lengths.push(count.clone());
            quote!(__psi::Present::<{ #count == 1 }>::present(__psi::part::<_, { #count }>(&#flat, #start)))
        }
        Shape::Tuple(fields) => {
            let fields: Vec<_> = fields.iter().map(|field| unflatten(field, flat, offset)).collect();
            quote!((#(#fields,)*))
        }
        Shape::Array(element, len) => match short(len, element) {
            Some(len) => {
                let elements: Vec<_> = (0..len).map(|_| unflatten(element, flat, offset)).collect();
                quote!([#(#elements),*])
            }
            None => {
                offset.lengths.push(quote!(#len));
                quote!(__psi::part(&#flat, #start))
            }
        },
        _ => {
            offset.known += 1;
            quote!(#flat[#start])
        }
    }
}

pub(super) fn count<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Count {
    let mut count = Count::default();
    shapes.into_iter().for_each(|shape| drop(unflatten(shape, &quote!(), &mut count)));
    count
}

/// One array of the reals in these values, in order. Each is [spelled out](is_spelled_out), or else is an array of its reals.
pub(super) fn flatten<'a>(values: impl IntoIterator<Item = (&'a Shape, TokenStream)>) -> TokenStream {
    /// Each piece, and whether it is an array.
    fn pieces(shape: &Shape, value: TokenStream) -> Vec<(TokenStream, bool)> {
        let indices = (0..).map(syn::Index::from);
        match shape {
            Shape::Tuple(fields) => {
                fields.iter().zip(indices).flat_map(|(field, k)| pieces(field, quote!(#value.#k))).collect()
            }
            Shape::Array(element, len) => match short(len, element) {
                Some(len) => indices.take(len).flat_map(|k| pieces(element, quote!(#value[#k]))).collect(),
                None => vec![(value, true)],
            },
            _ => vec![(value, !shape.is_scalar())],
        }
    }
    let pieces: Vec<_> = values.into_iter().flat_map(|(shape, value)| pieces(shape, value)).collect();
    if pieces.iter().any(|(_, is_array)| *is_array) {
        let slices = pieces.iter().map(|(piece, is_array)| if *is_array { quote!(&#piece) } else { quote!(&[#piece]) });
        quote!(__psi::concat(&[#(#slices),*]))
    } else {
        let reals = pieces.iter().map(|(piece, _)| piece);
        quote!([#(#reals),*])
    }
}
