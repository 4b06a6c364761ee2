//! Patterns and type ascriptions.

use super::Lowerer;
use super::names::Names;
use super::optional;
use super::pattern_test::fields_of;
use super::value::{Range, Value, reborrowed};
use super::vector::Holder;
use crate::model::{Atom, Code, Op, among};
use crate::shape::{self, Shape};
use crate::types::Kind;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Pat, PatIdent, PatSlice, PatTuple, Type};

pub(super) fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => is_rest(inner),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

impl Lowerer<'_> {
    /// Binds the names of a pattern that is known to match.
    pub(super) fn bind(&mut self, pattern: &Pat, value: Value) {
        let span = pattern.span();
        match pattern {
            Pat::Ident(name) if name.ident == "None" => {}
            Pat::Ident(name) => self.bind_name(name, value),
            Pat::Paren(inner) => self.bind(&inner.pat, value),
            Pat::Reference(inner) => {
                let value = if let Value::Borrow(place) = value { self.build.load(&place, span).into() } else { value };
                self.bind(&inner.pat, value);
            }
            Pat::Type(typed) => {
                let value = self.ascribe(value, &typed.ty);
                self.bind(&typed.pat, value);
            }
            Pat::Tuple(tuple) => self.bind_tuple(tuple, value),
            Pat::Slice(slice) => self.bind_slice(slice, value),
            _ if let Some((path, fields)) = fields_of(pattern) => self.bind_record(path, &fields, value),
            Pat::Wild(_) | Pat::Rest(_) | Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) => {}
            Pat::Or(_) if binds_nothing(pattern, &self.names) => {}
            _ => {
                if !matches!(value, Value::Error) {
                    self.errors.on(pattern, "this pattern cannot be enclosed; write each field before the `..`, and give each alternative an arm");
                }
                if let Pat::TupleStruct(fields) = pattern {
                    fields.elems.iter().for_each(|field| self.bind(field, Value::Error));
                }
            }
        }
    }

    fn bind_record(&mut self, path: &syn::Path, fields: &[(syn::Member, &Pat)], value: Value) {
        let (span, variant) = (path.span(), self.variant_in(path));
        let is_item = matches!(value, Value::Path(..) | Value::Data(_, None));
        if !is_item || variant.is_some() {
            self.may_generalise();
        }
        let value = match value {
            Value::Path(..) | Value::Data(..) if variant.is_some() => self.atom(value, span).into(),
            value => value,
        };
        for (member, pattern) in fields {
            let part = match optional::variant(path) {
                Some("Err") => self.erased(span),
                Some(_) => self.payload(value.clone(), span),
                None => reborrowed(self.field(value.clone(), &Self::lifted_member(variant, member), span)),
            };
            self.bind(pattern, part);
        }
    }

    fn bind_name(&mut self, name: &PatIdent, value: Value) {
        let span = name.ident.span();
        if let Some((_, inner)) = &name.subpat {
            self.bind(inner, value.clone());
        }
        let value = match value {
            _ if name.by_ref.is_some() && name.mutability.is_some() => {
                self.refuse(name, "`ref mut` cannot be enclosed; write `&mut` before the value")
            }
            Value::Closure(_) | Value::Function(..) | Value::Error => value,
            Value::Vector(vector) if vector.holder != Holder::Reference => vector.held_by(Holder::Variable),
            _ if name.mutability.is_some() => {
                let value = self.stored(value, span);
                if self.is_error(value.ty()) { Value::Error } else { Value::Place(self.build.cell(value, span)) }
            }
            value => self.pinned(value, span),
        };
        self.names.bind(&name.ident, Some(value));
    }

    /// Gives each integer literal a variable, so that all its uses have one Rust type.
    pub(super) fn pinned(&mut self, value: Value, span: Span) -> Value {
        match value {
            Value::Atom(atom @ Atom::Integer(_)) => self.build.fresh(Op::Copy(atom.clone()), atom.ty(), span).into(),
            Value::Tuple(fields) => Value::Tuple(fields.into_iter().map(|field| self.pinned(field, span)).collect()),
            Value::Range(Range { start, end, closed }) => {
                let [start, end] = [start, end].map(|end| {
                    let end = self.pinned(end?.into(), span);
                    Some(self.atom(end, span))
                });
                Value::Range(Range { start, end, closed })
            }
            value => value,
        }
    }

    fn bind_tuple(&mut self, tuple: &PatTuple, value: Value) {
        let (span, count) = (tuple.span(), tuple.elems.len());
        let rest = tuple.elems.iter().position(is_rest);
        let arity = match &value {
            Value::Tuple(fields) => Some(fields.len()),
            Value::Data(_, Some(Shape::Tuple(fields))) => Some(fields.len()),
            Value::Atom(atom) if rest.is_none() => {
                let fields = (0..count).map(|_| self.open_type()).collect();
                let ty = self.build.types.add(Kind::Tuple { fields, complete: true });
                self.build.unify(atom.ty(), ty, span);
                Some(count)
            }
            Value::Atom(atom) => match self.build.kind(atom) {
                Kind::Tuple { fields, complete: true } => Some(fields.len()),
                _ => None,
            },
            _ => None,
        };
        for (k, pattern) in tuple.elems.iter().enumerate().filter(|(k, _)| Some(*k) != rest) {
            let position =
                if rest.is_some_and(|rest| rest < k) { arity.map(|n| (n + k).saturating_sub(count)) } else { Some(k) };
            let part = match position {
                Some(position) => reborrowed(self.field(value.clone(), &position.into(), span)),
                None => {
                    self.refuse(pattern, "`#[inclusion]` cannot see how long this tuple is; write `_` for each field")
                }
            };
            self.bind(pattern, part);
        }
    }

    fn bind_slice(&mut self, slice: &PatSlice, value: Value) {
        let (span, count) = (slice.span(), slice.elems.len());
        let rest = slice.elems.iter().position(is_rest).unwrap_or(count);
        if let (Value::Atom(array), true) = (&value, self.open_length && rest == count && !self.is_list(&value)) {
            self.build.fresh(Op::Ascribe(array.clone(), Code::new(quote!([_; #count]))), array.ty(), span);
        }
        for (k, pattern) in slice.elems.iter().enumerate().filter(|(_, pattern)| !matches!(pattern, Pat::Rest(_))) {
            let part = if k == rest {
                self.rest(value.clone(), k, count - k - 1, pattern.span())
            } else {
                let index = if k < rest { Atom::index(k) } else { self.index_from_end(value.clone(), count - k, span) };
                reborrowed(self.element(value.clone(), index, span))
            };
            self.bind(pattern, part);
        }
    }

    pub(super) fn index_from_end(&mut self, array: Value, back: usize, span: Span) -> Atom {
        let len = self.len(array, span);
        self.plain(quote!(#len - #back), span)
    }

    /// What `rest @ ..` binds, with `before` and `after` elements around it.
    fn rest(&mut self, value: Value, before: usize, after: usize, span: Span) -> Value {
        match value {
            Value::Error => value,
            // `*rest` would be a copy, which a borrowed slice cannot stand for.
            Value::Borrow(_) => {
                self.refuse_at(span, "the rest of a `&mut` array cannot be bound; write `&mut array[1..]`")
            }
            Value::Atom(_) | Value::Data(_, Some(Shape::Array(..))) if !self.is_list(&value) => {
                let array = self.atom(value, span);
                Atom::Var(self.build.fresh(Op::Rest(array.clone(), before, after), array.ty(), span)).into()
            }
            _ => {
                let end = Some(self.index_from_end(value.clone(), after, span));
                self.slice(value, Range { start: Some(Atom::index(before)), end, closed: false }, span)
            }
        }
    }

    /// The value, which the user says has this type.
    pub(super) fn ascribe(&mut self, value: Value, ty: &Type) -> Value {
        if let Some(vector) = self.ascribe_vector(&value, ty) {
            return vector;
        }
        match (Shape::parse(ty), value) {
            (_, value @ (Value::Closure(_) | Value::Function(..) | Value::Error)) => value,
            (Ok(shape), value) => self.shaped(value, &shape, ty.span()),
            // The type of an item is checked where its numbers are used.
            (Err(_), value @ (Value::Path(..) | Value::Data(_, None))) => value,
            (Err(error), _) => {
                self.errors.push(error);
                Value::Error
            }
        }
    }

    fn shaped(&mut self, value: Value, shape: &Shape, span: Span) -> Value {
        match (value, shape) {
            (Value::Tuple(fields), Shape::Tuple(shapes)) if fields.len() == shapes.len() => Value::Tuple(
                fields.into_iter().zip(shapes).map(|(field, shape)| self.shaped(field, shape, span)).collect(),
            ),
            (value @ (Value::Path(..) | Value::Data(..)), _) if !shape.is_scalar() => value,
            (value @ Value::Error, _) | (value, Shape::Inferred) => value,
            (value, Shape::Slice(_)) if self.is_list(&value) => value,
            // It may be an array or a list.
            (value @ (Value::Atom(_) | Value::Place(_)), Shape::Slice(_)) if self.is_open(&value) => value,
            (Value::Vector(_), Shape::Named(named)) if named.list_element().is_none() => {
                self.refuse_at(span, "only a `Vec` can be collected; write `Vec<_>`")
            }
            (value @ (Value::Atom(_) | Value::Tuple(_)), Shape::Array(..) | Shape::Tuple(_))
                if shape.holds(&|part| matches!(part, Shape::Slice(_))) =>
            {
                value
            }
            (value @ (Value::Borrow(_) | Value::Sequence(_) | Value::Range(_)), Shape::Named(_)) => value,
            (value, Shape::Named(named)) => {
                self.may_generalise();
                let ty = shape.ty(&mut self.build.types);
                let atom = self.typed(value, ty, span);
                // Only an `Option` may have no other way to tell the compiler its type.
                if named.optional().is_none()
                    || quote::ToTokens::to_token_stream(&named.ty).to_string().split(' ').any(|token| token == "_")
                {
                    return atom.into();
                }
                let native = among(&self.names.items, {
                    let native = shape::with_lifetime(&named.ty, "'static");
                    quote!(__psi::Site::<#native>::NEW)
                });
                self.build.fresh(Op::Declared(atom, Code::new(native)), ty, span).into()
            }
            // The type of a reference may be all that says which integers it refers to.
            (value @ (Value::Borrow(_) | Value::Sequence(_)), _) => {
                let ty = shape.ty(&mut self.build.types);
                if self.build.types.holds(ty, &Kind::Integer) {
                    let (referent, shape) = match (&value, shape) {
                        (Value::Sequence(slice), Shape::Array(element, _) | Shape::Slice(element)) => {
                            (slice.array(), Shape::Slice(element.clone()))
                        }
                        (Value::Borrow(place), _) => (Value::Place(place.clone()), shape.clone()),
                        _ => return value,
                    };
                    self.shaped(referent, &shape, span);
                }
                value
            }
            (value, _) => {
                if !shape.is_primitive() {
                    self.may_generalise();
                }
                let ty = shape.ty(&mut self.build.types);
                let atom = self.typed(value, ty, span);
                if matches!(shape, Shape::Real | Shape::Single | Shape::Bool) {
                    return atom.into();
                }
                self.build.fresh(Op::Ascribe(atom, Code::new(self.outline(shape))), ty, span).into()
            }
        }
    }

    /// What a type tells the compiler that unification does not: integer types and lengths.
    pub(super) fn outline(&self, shape: &Shape) -> TokenStream {
        match shape {
            Shape::Integer(name) => quote!(#name),
            Shape::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.outline(field));
                quote!((#(#fields,)*))
            }
            Shape::Array(element, len) => {
                let (element, len) = (self.outline(element), self.length(len));
                quote!([#element; #len])
            }
            Shape::Slice(element) => {
                let element = self.outline(element);
                quote!([#element; _])
            }
            _ => quote!(_),
        }
    }
}

/// Whether an alternative of an or-pattern only tests. A capitalised name that no variable has is a `const`.
pub(super) fn binds_nothing(pattern: &Pat, names: &Names) -> bool {
    match pattern {
        Pat::Ident(name) => {
            name.subpat.is_none()
                && name.ident.to_string().starts_with(char::is_uppercase)
                && names.get(&name.ident).is_none()
        }
        Pat::Paren(inner) => binds_nothing(&inner.pat, names),
        Pat::Or(cases) => cases.cases.iter().all(|part| binds_nothing(part, names)),
        Pat::Tuple(tuple) => tuple.elems.iter().all(|part| binds_nothing(part, names)),
        _ if let Some((_, fields)) = fields_of(pattern) => fields.iter().all(|(_, part)| binds_nothing(part, names)),
        _ => matches!(pattern, Pat::Wild(_) | Pat::Rest(_) | Pat::Lit(_) | Pat::Range(_) | Pat::Path(_)),
    }
}
