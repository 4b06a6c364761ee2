//! Whether a value matches a pattern.

use super::value::Value;
use super::{Lowerer, optional};
use crate::model::{Atom, Code, Comparison, Op, among};
use crate::shape::is_camel_case;
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use syn::{Expr, Ident, Lit, Member, Pat, Path, RangeLimits};

/// The fields that a pattern of a struct or a variant names. Those after a `..` are out of reach.
pub(super) fn fields_of(pattern: &Pat) -> Option<(&Path, Vec<(Member, &Pat)>)> {
    match pattern {
        Pat::Struct(record) => {
            Some((&record.path, record.fields.iter().map(|field| (field.member.clone(), &*field.pat)).collect()))
        }
        Pat::TupleStruct(record) => {
            let rest = record.elems.iter().position(|part| matches!(part, Pat::Rest(_)));
            let fields = record.elems.iter().take(rest.unwrap_or(usize::MAX)).enumerate();
            let is_whole = rest.is_none_or(|rest| rest + 1 == record.elems.len());
            is_whole.then(|| (&record.path, fields.map(|(k, part)| (k.into(), part)).collect()))
        }
        _ => None,
    }
}

/// The path of a pattern that is spelled as a variant without fields.
pub(super) fn unit_variant(pattern: &Pat) -> Option<Path> {
    let is_upper = |name: &Ident| name.to_string().starts_with(char::is_uppercase);
    match pattern {
        Pat::Ident(name) if name.subpat.is_none() && is_camel_case(&name.ident) => Some(name.ident.clone().into()),
        Pat::Path(path) => match &path.path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
            [.., owner, last] if is_upper(owner) || is_camel_case(last) => Some(path.path.clone()),
            _ => None,
        },
        _ => None,
    }
}

fn is_float(expr: &Expr) -> bool {
    match super::bare(expr) {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Float(_)),
        Expr::Unary(unary) => is_float(&unary.expr),
        _ => false,
    }
}

impl Lowerer<'_> {
    /// Whether the value matches.
    pub(super) fn test(&mut self, pattern: &Pat, value: &Value, span: Span) -> Atom {
        if let Pat::Slice(slice) = pattern
            && self.is_unsized(value)
        {
            return self.test_slice(slice, value, span);
        }
        if let Some(matches) = self.test_parts(pattern, value, span) {
            return matches;
        }
        // Field by field, so that some may be conditions on reals.
        if let (Pat::Tuple(tuple), Value::Tuple(fields)) = (pattern, value)
            && tuple.elems.len() == fields.len()
            && !tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_)))
        {
            let all = self.plain_test(quote!(true), span);
            let parts = tuple.elems.iter().zip(fields);
            return parts
                .fold(all, |all, (part, field)| self.lazy(all, true, span, |this| this.test(part, field, span)));
        }
        let atom = match self.resolved(value.clone()) {
            Value::Data(item, None) => Atom::Var(item),
            value => self.atom(value, span),
        };
        let kind = self.build.kind(&atom);
        match pattern {
            Pat::Lit(syn::PatLit { lit: syn::Lit::Bool(flag), .. }) if *kind == Kind::Bool => {
                if flag.value {
                    atom
                } else {
                    self.not(atom.into(), span)
                }
            }
            Pat::Wild(_) => self.plain_test(quote!(true), span),
            Pat::Ident(name) if name.subpat.is_none() && *kind == Kind::Real => self.assert_variable(&name.ident),
            _ => {
                let tested = if *kind == Kind::Item { quote!(*#atom) } else { quote!(#atom) };
                let code = among(&self.names.items, quote!(match #tested { #pattern => true, _ => false }));
                let ty = self.build.types.add(Kind::Bool);
                Atom::Var(self.build.fresh(Op::Matches(atom, Code::new(code)), ty, span))
            }
        }
    }

    /// The length of a slice, and then each element.
    fn test_slice(&mut self, pattern: &syn::PatSlice, slice: &Value, span: Span) -> Atom {
        let (count, rest) = (pattern.elems.len(), pattern.elems.iter().position(super::pattern::is_rest));
        let fits = self.fits_pattern(slice, count, rest.is_some(), span);
        pattern.elems.iter().enumerate().filter(|(k, _)| Some(*k) != rest).fold(fits, |all, (k, part)| {
            self.lazy(all, true, span, |this| {
                let is_from_end = rest.is_some_and(|rest| rest < k);
                let index =
                    if is_from_end { this.index_from_end(slice.clone(), count - k, span) } else { Atom::index(k) };
                let element = this.element(slice.clone(), index, span);
                this.test(part, &element, span)
            })
        })
    }

    fn always(&mut self, span: Span) -> Atom {
        self.plain_test(quote!(true), span)
    }

    /// `start`, and each part of the value against its pattern.
    fn test_all(&mut self, start: Atom, value: &Value, parts: Vec<(Member, &Pat)>, span: Span) -> Atom {
        parts.into_iter().fold(start, |all, (member, part)| {
            self.lazy(all, true, span, |this| {
                let field = this.field(value.clone(), &member, span);
                this.test(part, &field, span)
            })
        })
    }

    pub(super) fn variant_test(&mut self, code: proc_macro2::TokenStream, span: Span) -> Atom {
        let ty = self.build.types.add(Kind::Bool);
        Atom::Var(self.build.fresh(Op::Tests(Code::new(code)), ty, span))
    }

    /// Whether a lifted enum is the variant of this name.
    fn is_variant(&mut self, value: &Atom, variant: &Ident, span: Span) -> Atom {
        self.variant_test(quote!(#value.variant == #value.#variant()), span)
    }

    /// The test of a pattern that the compiler cannot run on the value as it is. `None` for one that it can.
    fn test_parts(&mut self, pattern: &Pat, value: &Value, span: Span) -> Option<Atom> {
        let is_item = matches!(value, Value::Path(..) | Value::Data(_, None));
        let is_real = matches!(value, Value::Atom(atom) if *self.build.kind(atom) == Kind::Real);
        let of_reals = match pattern {
            Pat::Lit(literal) => matches!(literal.lit, Lit::Float(_)),
            Pat::Range(range) => range.start.iter().chain(&range.end).any(|end| is_real || is_float(end)),
            _ => false,
        };
        if of_reals && !is_item {
            return Some(self.test_real(pattern, value, span));
        }
        if !self.is_general() {
            // An item is plain data, which any pattern can test.
            if !is_item
                && (fields_of(pattern).is_some() || matches!(pattern, Pat::Path(_)) && unit_variant(pattern).is_some())
            {
                if fields_of(pattern).is_some() {
                    self.may_generalise();
                } else {
                    self.prefer_general_typing();
                }
            }
            return None;
        }
        if is_item && super::pattern::binds_nothing(pattern, &self.names) {
            return None;
        }
        if let Some((path, fields)) = fields_of(pattern) {
            return Some(self.test_record(path, fields, value, span));
        }
        if let Some(path) = unit_variant(pattern) {
            return self.test_unit_variant(&path, value, span);
        }
        Some(match pattern {
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Reference(syn::PatReference { pat, .. }) => {
                self.test(pat, value, span)
            }
            Pat::Ident(name) => match &name.subpat {
                Some((_, inner)) => self.test(inner, value, span),
                None if name.ident.to_string().starts_with(char::is_uppercase) => return None,
                None => self.assert_variable(&name.ident),
            },
            Pat::Wild(_) => self.always(span),
            Pat::Or(alternatives) => {
                let none = self.plain_test(quote!(false), span);
                alternatives
                    .cases
                    .iter()
                    .fold(none, |any, case| self.lazy(any, false, span, |this| this.test(case, value, span)))
            }
            Pat::Tuple(tuple) if !tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_))) => {
                let (all, parts) =
                    (self.always(span), tuple.elems.iter().enumerate().map(|(k, part)| (k.into(), part)));
                self.test_all(all, value, parts.collect(), span)
            }
            Pat::Lit(syn::PatLit { lit: Lit::Bool(flag), .. }) => {
                let ty = self.build.types.add(Kind::Bool);
                let condition = self.typed(value.clone(), ty, span);
                if flag.value { condition } else { self.not(condition.into(), span) }
            }
            Pat::Lit(syn::PatLit { lit: text @ Lit::Str(_), .. }) => {
                let value = self.atom(value.clone(), span);
                self.variant_test(quote!(__psi::Text::is(#value, __psi::Text::of(#text))), span)
            }
            _ => return None,
        })
    }

    fn test_record(&mut self, path: &Path, fields: Vec<(Member, &Pat)>, value: &Value, span: Span) -> Atom {
        match (optional::variant(path), &fields[..]) {
            (Some("Err"), fields) => {
                let binds_all = |part: &Pat| match part {
                    Pat::Ident(name) => {
                        name.subpat.is_none() && !name.ident.to_string().starts_with(char::is_uppercase)
                    }
                    _ => matches!(part, Pat::Wild(_)),
                };
                if let [(_, Pat::Ident(name))] = fields
                    && binds_all(fields[0].1)
                {
                    self.assert_variable(&name.ident);
                }
                for (_, error) in fields.iter().filter(|(_, part)| !binds_all(part)) {
                    self.errors.on(error, "an inclusion function cannot tell errors apart; write `Err(_)`");
                }
                let is_present = self.is_present(value.clone(), span);
                self.not(is_present.into(), span)
            }
            (Some(_), [(_, inner)]) => {
                let is_present = self.is_present(value.clone(), span);
                self.lazy(is_present, true, span, |this| {
                    let payload = this.payload(value.clone(), syn::spanned::Spanned::span(path));
                    this.test(inner, &payload, span)
                })
            }
            (Some(_), _) => self.is_present(value.clone(), span),
            (None, _) => {
                let Some(variant) = self.variant_in(path) else {
                    let all = self.always(span);
                    return self.test_all(all, value, fields, span);
                };
                let value = self.atom(value.clone(), span);
                let is_variant = self.is_variant(&value, variant, span);
                let fields =
                    fields.into_iter().map(|(member, part)| (Self::lifted_member(Some(variant), &member), part));
                self.test_all(is_variant, &value.into(), fields.collect(), span)
            }
        }
    }

    fn test_unit_variant(&mut self, path: &Path, value: &Value, span: Span) -> Option<Atom> {
        if optional::variant(path) == Some("None") {
            let is_present = self.is_present(value.clone(), span);
            return Some(self.not(is_present.into(), span));
        }
        let (value, name) = (self.atom(value.clone(), span), &path.segments.last()?.ident);
        // Such a path may also name an integer constant of a type.
        if *self.build.kind(&value) != Kind::Open {
            return None;
        }
        // The name must be that of a variant, so the path is no constant with fields. But an import may have
        // given a name by itself to another variant, so that test is by value.
        let is_variant = self.is_variant(&value, name, span);
        if path
            .segments
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|owner| owner.ident.to_string().starts_with(char::is_uppercase))
        {
            return Some(is_variant);
        }
        let other = Value::Path(std::rc::Rc::new(syn::parse_quote!(#path)), self.names.items.clone());
        let other = self.atom(other, span);
        Some(self.variant_test(quote!(#value.variant == #other.variant), span))
    }

    /// A float literal or a range, which are comparisons.
    fn test_real(&mut self, pattern: &Pat, value: &Value, span: Span) -> Atom {
        let value = Value::from(self.typed(value.clone(), Ty::REAL, span));
        let Pat::Range(range) = pattern else {
            let literal =
                if let Pat::Lit(literal) = pattern { self.signed_literal(&literal.lit) } else { Value::Error };
            return self.compare(Comparison::Equal, value, literal, span);
        };
        let mut end = |end: &Option<Box<Expr>>| {
            end.as_deref().map(|end| match super::bare(end) {
                Expr::Lit(literal) => self.signed_literal(&literal.lit),
                _ => self.expr(end),
            })
        };
        let (start, end) = (end(&range.start), end(&range.end));
        let above = match start {
            Some(start) => self.compare(Comparison::AtMost, start, value.clone(), span),
            None => self.always(span),
        };
        let Some(end) = end else { return above };
        let comparison =
            if matches!(range.limits, RangeLimits::Closed(_)) { Comparison::AtMost } else { Comparison::Less };
        self.lazy(above, true, span, |this| this.compare(comparison, value.clone(), end.clone(), span))
    }

    /// In a pattern, the sign is a part of the literal.
    fn signed_literal(&mut self, literal: &Lit) -> Value {
        let text = quote!(#literal).to_string();
        let Some(size) = text.strip_prefix('-') else { return self.literal(literal, None, false) };
        let size = self.literal(&Lit::Float(syn::LitFloat::new(size.trim(), literal.span())), None, false);
        self.negate(size, literal.span())
    }
}
