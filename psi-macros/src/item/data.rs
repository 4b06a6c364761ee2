//! Structs and enums.

use super::Scope;
use crate::emit::{self, Data, Variant};
use crate::errors::Errors;
use crate::methods::find;
use crate::shape::{Shape, referent};
use crate::signature::{Reporting, mentions, shape_of};
use crate::syntax::generics;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Fields, Generics, Ident, Item, Type, TypeParamBound, parse_quote};

/// The lifted type, with its impls. A field whose type has no `#[inclusion]` is erased: it cannot be read.
pub(super) fn lifted(item: &Item, scope: &Scope) -> TokenStream {
    let (name, generics, attributes) = match item {
        Item::Struct(item) => (&item.ident, &item.generics, &item.attrs),
        Item::Enum(item) => (&item.ident, &item.generics, &item.attrs),
        _ => return TokenStream::new(),
    };
    // The fields of a packed struct cannot be borrowed.
    if has(attributes, "repr", "packed") {
        return TokenStream::new();
    }
    let arguments = generics.split_for_impl().1;
    let own: Type = parse_quote!(#name #arguments);
    let variant = |name: Option<&Ident>, fields: &Fields| {
        let shapes = fields.iter().map(|field| shape(&super::own_type::in_type(&field.ty, &own), generics));
        Variant {
            name: name.cloned(),
            fields: fields.members().zip(shapes).collect(),
            is_unit: matches!(fields, Fields::Unit),
        }
    };
    let (variants, constructed) = match item {
        Item::Struct(item) => (vec![variant(None, &item.fields)], constructed(&own, generics, &item.fields)),
        Item::Enum(item) => (item.variants.iter().map(|each| variant(Some(&each.ident), &each.fields)).collect(), None),
        _ => return TokenStream::new(),
    };
    let (is_enum, derives_equality) = (matches!(item, Item::Enum(_)), has(attributes, "derive", "PartialEq"));
    let hides_derived_order = has(attributes, "derive", "PartialOrd").then(|| {
        let method = format_ident!("partial_cmp");
        match generics.params.is_empty() {
            true => super::hiding::has_inherent(&quote!(#name), &[method]),
            false => quote::ToTokens::into_token_stream(scope.module.survey.has_inherent(Some(name), &method)),
        }
    });
    let data = Data {
        name: name.clone(),
        generics: generics.clone(),
        variants,
        is_enum,
        derives_equality,
        hides_derived_order,
        has_own_conversion: generics
            .params
            .is_empty()
            .then(|| super::hiding::has_inherent(&quote!(#name), &[format_ident!("from"), format_ident!("into")])),
        may_be_indexed: !is_enum
            && (scope.module.path.is_empty() || scope.module.survey.has_method(&format_ident!("index"))),
        constructed,
    };
    let (lifted, equality) = (emit::data(&data, &scope.options), derived_equality(&data, &own, scope));
    quote!(#lifted #equality)
}

/// The companion of a derived `==`, which compares field by field. A plain enum has a quicker one.
fn derived_equality(data: &Data, own: &Type, scope: &Scope) -> Option<TokenStream> {
    let is_plain_enum = data.is_enum
        && data.generics.params.len() == data.generics.lifetimes().count()
        && data.variants.iter().all(|variant| variant.is_unit);
    if !data.derives_equality || is_plain_enum {
        return None;
    }
    let name = &data.name;
    let arms = data.variants.iter().map(|variant| {
        let members: Vec<_> = variant.fields.iter().filter(|(_, shape)| !shape.is_marker()).map(|(member, _)| member).collect();
        let [a, b] = ["a", "b"].map(|side| (0..members.len()).map(|k| format_ident!("__{side}{k}")).collect::<Vec<_>>());
        match &variant.name {
            Some(variant) => quote!((#name::#variant { #(#members: #a,)* .. }, #name::#variant { #(#members: #b,)* .. }) => true #(&& *#a == *#b)*,),
            None => quote!(_ => true #(&& self.#members == __other.#members)*,),
        }
    });
    let mut generics = data.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(::core::cmp::PartialEq));
    }
    let (declared, _, clause) = generics.split_for_impl();
    let otherwise = data.is_enum.then(|| quote!(_ => false,));
    let block = parse_quote! {
        impl #declared ::core::cmp::PartialEq for #own #clause {
            fn eq(&self, __other: &Self) -> bool {
                match (self, __other) { #(#arms)* #otherwise }
            }
        }
    };
    let unasked = Scope { reporting: Reporting::WhenNeeded, ..scope.clone() };
    Some(super::implementation::companions(&block, &unasked, &mut Errors::default()))
}

/// Whether there is an attribute such as `#[derive(.., PartialEq)]`.
fn has(attributes: &[Attribute], name: &str, word: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name) && mentions(attribute, &format_ident!("{word}")))
}

fn shape(ty: &Type, generics: &Generics) -> Shape {
    let parameters = generics.type_params().map(|parameter| &parameter.ident);
    let mut parameters = parameters.chain(generics.const_params().map(|parameter| &parameter.ident));
    let mut shape = match shape_of(ty) {
        // A reference is a part of the field's type, as it is not of an argument's.
        Ok(shape) if std::ptr::eq(referent(ty), crate::shape::bare(ty)) && !matches!(shape, Shape::Function(..)) => {
            shape
        }
        _ => Shape::named(ty),
    };
    // Whether a type has the attribute can be asked only if it is concrete.
    if !parameters.any(|parameter| mentions(ty, parameter)) {
        shape.allow_erasure();
    }
    shape
}

/// The type that a call of a tuple struct makes, and its fields. A generic one is made at `f64`, if that may fit.
fn constructed(own: &Type, generics: &Generics, fields: &Fields) -> Option<(Type, Vec<Shape>)> {
    const OF_F64: &str =
        "Copy Clone Debug Default Display PartialEq PartialOrd Float FloatCore Real RealField Num Scalar";
    let is_of_f64 = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(bound) => {
            bound.path.segments.last().is_some_and(|last| find(OF_F64, &last.ident.to_string()).is_some())
        }
        _ => true,
    };
    let fits = generics.type_params().all(|parameter| parameter.bounds.iter().all(is_of_f64))
        && generics.params.len() == generics.type_params().count()
        && generics.where_clause.is_none();
    let at_f64 = |ty: &Type| {
        let mut ty = super::own_type::in_type(ty, own);
        generics::at_f64(&mut ty, generics);
        ty
    };
    let shapes = fields.iter().map(|field| shape(&at_f64(&field.ty), &Generics::default()));
    (fits && matches!(fields, Fields::Unnamed(_))).then(|| (at_f64(own), shapes.collect()))
}
