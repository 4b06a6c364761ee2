//! Values of structs and enums.
//!
//! A lifted enum is a struct that has the number of its variant, and the fields of every variant side by side.

use super::Lowerer;
use super::optional;
use super::value::Value;
use crate::model::{Atom, Code, Op, Record};
use crate::shape::is_camel_case;
use crate::sites::Site;
use proc_macro2::Span;
use quote::format_ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{ExprCall, ExprPath, ExprStruct, Ident, Member, Path};

/// The name that a field of a variant has in the lifted enum.
pub(crate) fn field_of_variant(variant: &Ident, member: &Member) -> Ident {
    match member {
        Member::Named(name) => format_ident!("{}__{}", variant.unraw(), name.unraw(), span = name.span()),
        Member::Unnamed(index) => format_ident!("{}__{}", variant.unraw(), index.index, span = variant.span()),
    }
}

impl Lowerer<'_> {
    /// The variant that a path with fields names, or `None` if it names a struct. Only the spelling tells them apart,
    /// and if that misleads, the lifted type lacks the fields.
    pub(super) fn variant_in<'p>(&self, path: &'p Path) -> Option<&'p Ident> {
        match &path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
            [.., owner, last] if owner.to_string().starts_with(char::is_uppercase) => Some(last),
            [only] if self.names.may_be_variant(only) => Some(only),
            _ => None,
        }
    }

    /// The member of the lifted type that holds a field.
    pub(super) fn lifted_member(variant: Option<&Ident>, member: &Member) -> Member {
        variant.map_or_else(|| member.clone(), |variant| field_of_variant(variant, member).into())
    }

    fn record(
        &mut self,
        site: Site,
        variant: Option<&Ident>,
        fields: Vec<(Member, Atom)>,
        base: Option<Atom>,
        span: Span,
    ) -> Value {
        let fields =
            fields.into_iter().map(|(member, value)| (Code::new(Self::lifted_member(variant, &member)), value));
        let record = Record { site, variant: variant.map(Code::new), fields: fields.collect(), base };
        let ty = self.open_type();
        self.build.fresh(Op::Record(record), ty, span).into()
    }

    fn field_value(&mut self, expr: &syn::Expr) -> Atom {
        let value = self.expr(expr);
        self.hidden(value, super::expr::span_of(expr))
    }

    pub(super) fn struct_literal(&mut self, literal: &ExprStruct, site: Option<Site>) -> Value {
        let (true, Some(site)) = (self.may_generalise(), site) else {
            return self
                .refuse(&literal.path, "a struct cannot be enclosed in a `const` block; move it to a `const` item");
        };
        let fields = literal.fields.iter().map(|field| (field.member.clone(), self.field_value(&field.expr))).collect();
        let base = literal.rest.as_ref().map(|base| self.field_value(base));
        self.record(site, self.variant_in(&literal.path), fields, base, literal.path.span())
    }

    /// A call that makes a value without running an inclusion function: that of a variant, or of `default`.
    pub(super) fn construction(&mut self, path: &ExprPath, call: &ExprCall, site: Option<Site>) -> Option<Value> {
        let (last, span) = (&path.path.segments.last()?.ident, path.span());
        match (optional::variant(&path.path), call.args.first()) {
            (Some("Some" | "Ok"), Some(value)) => {
                let value = self.field_value(value);
                return Some(self.optional(Some(value), span));
            }
            (Some("Err"), Some(error)) => {
                self.skip(error);
                return Some(self.optional(None, span));
            }
            _ => {}
        }
        let is_of_a_struct =
            !path.path.segments.iter().any(|owner| crate::shape::is_integer(&owner.ident) || owner.ident == "bool");
        if last == "default"
            && call.args.is_empty()
            && path.path.segments.len() > 1
            && is_of_a_struct
            && self.may_generalise()
        {
            return Some(self.constant_at(site?, quote::quote!(#path()), span));
        }
        let variant = self.variant_in(&path.path).filter(|variant| is_camel_case(variant));
        // A struct that is generic over a marker cannot be made at `f64`, as a call would make it.
        let has_marker =
            call.args.iter().any(|argument| crate::signature::mentions(argument, &format_ident!("PhantomData")));
        if variant.is_none() && !(has_marker && is_camel_case(last)) || !self.may_generalise() {
            return None;
        }
        let site = site?;
        let fields = call.args.iter().enumerate().map(|(k, field)| (k.into(), self.field_value(field))).collect();
        Some(self.record(site, variant, fields, None, span))
    }
}
