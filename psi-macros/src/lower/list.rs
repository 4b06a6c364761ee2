//! Slices and `Vec`s as values.
//!
//! A slice is a way to find its elements, and a local `Vec` is two variables, so neither is an operand. Where one is
//! kept in another value, returned or lent to be changed, its elements are copied to a *list*, which is.

use super::Lowerer;
use super::iter;
use super::value::Value;
use super::vector::Holder;
use crate::model::{Atom, Op, Place, Step};
use crate::shape::Shape;
use crate::types::{Kind, Ty};
use proc_macro2::Span;

impl Lowerer<'_> {
    fn kind_of(&self, value: &Value) -> Option<&Kind> {
        match value {
            Value::Atom(atom) => Some(self.build.kind(atom)),
            Value::Place(place) | Value::Borrow(place) => Some(self.build.types.kind(place.ty)),
            _ => None,
        }
    }

    pub(super) fn is_list(&self, value: &Value) -> bool {
        matches!(self.kind_of(value), Some(Kind::List(_)))
    }

    /// Whether the value is known to be a slice or a `Vec`, whose length is no part of its type.
    pub(super) fn is_unsized(&self, value: &Value) -> bool {
        match value {
            Value::Sequence(_) => !iter::is_iterator(value),
            Value::Vector(_) | Value::Data(_, Some(Shape::Slice(_))) => true,
            Value::Data(_, Some(Shape::Named(named))) => named.list_element().is_some(),
            _ => self.is_list(value),
        }
    }

    /// Whether it is known to be one of those, or an array.
    pub(super) fn is_sequence(&self, value: &Value) -> bool {
        self.is_unsized(value)
            || matches!(value, Value::Data(_, Some(Shape::Array(..))))
            || matches!(self.kind_of(value), Some(Kind::Array(_)))
    }

    /// A copy of the elements of a slice, an array or a `Vec`.
    pub(super) fn list_of(&mut self, elements: Value, span: Span) -> Atom {
        self.may_generalise();
        let (elements, element) = (self.sequence(elements, span), self.open_type());
        let elements = self.sequence(iter::shared(elements), span);
        let ty = self.build.types.add(Kind::List(element));
        let empty = self.build.fresh(Op::Zero, ty, span);
        let list = self.build.cell(Atom::Var(empty), span);
        self.each(&elements, span, |this, item, _, _| this.push_to_list(&list, item, span));
        self.build.load(&list, span)
    }

    pub(super) fn push_to_list(&mut self, list: &Place, element: Value, span: Span) {
        let element = self.hidden(element, span);
        let ty = if let Kind::List(ty) = self.build.types.kind(list.ty) { *ty } else { Ty::ERROR };
        let steps = list.steps.iter().cloned().chain([Step::End(Atom::Unit)]).collect();
        self.build.store(&Place { cell: list.cell, steps, ty }, element, span);
    }

    /// Whether the value is a `&mut` of a slice or of a local `Vec`, for which no copy can stand.
    pub(super) fn is_borrowed_sequence(&self, value: &Value) -> bool {
        match value {
            Value::Vector(vector) => vector.holder == Holder::Reference,
            Value::Sequence(slice) => !iter::is_iterator(value) && slice.changed_variable().is_some(),
            _ => false,
        }
    }

    /// Makes a `call` in which each such argument is a list, whose elements are copied back afterwards.
    pub(super) fn lending(
        &mut self,
        mut arguments: Vec<Value>,
        span: Span,
        call: impl FnOnce(&mut Self, Vec<Value>) -> Value,
    ) -> Value {
        let mut loans = Vec::new();
        for argument in &mut arguments {
            let variable = match &*argument {
                _ if !self.is_borrowed_sequence(argument) => None,
                Value::Vector(vector) => Some(vector.variable()),
                Value::Sequence(slice) => slice.changed_variable(),
                _ => None,
            };
            // In a closure that may not change it, the reference can only be passed as a shared one.
            if variable.is_some_and(|variable| variable.index >= self.frozen) {
                let list = self.list_of(argument.clone(), span);
                let list = self.build.cell(list, span);
                loans.push((std::mem::replace(argument, Value::Borrow(list.clone())), list));
            }
        }
        let result = call(self, arguments);
        for (owner, list) in loans {
            let list = self.build.load(&list, span).into();
            match owner {
                Value::Vector(vector) => self.assign_vector(&vector, list, span),
                slice => self.overwrite(slice, list, span),
            }
        }
        result
    }
}
