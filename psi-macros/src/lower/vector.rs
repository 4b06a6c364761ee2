//! Local `Vec`s. Each is two mutable variables: a buffer, and its length.
//!
//! The length is an ordinary integer, and is read before every access. So a condition on reals that changes it becomes
//! a choice, and buffers are joined only where they are equally long, or never read again. A buffer is not `Copy`, so
//! to become a part of another value it is copied to a [list](super::list).

use super::Lowerer;
use super::iter::{self, Sequence};
use super::value::{Range, Value};
use crate::model::{Atom, Code, Op, Place, Step, Var};
use crate::shape::{Shape, element_of_segment, element_type};
use crate::signature::Reporting;
use crate::sites::Site;
use crate::types::{Kind, Ty};
use crate::vector_syntax::Constructor;
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{Expr, ExprMethodCall, ExprPath, GenericArgument, Type, UnOp};

#[derive(Clone)]
pub(super) struct Vector {
    buffer: Place,
    len: Place,
    element: Ty,
    pub(super) holder: Holder,
}

/// What holds a `Vec`. A shared reference to one is a slice instead.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    /// Nothing else refers to it.
    Temporary,
    /// A variable, which may be assigned again after a move. So a move out of it is a copy.
    Variable,
    /// A `&mut`.
    Reference,
}

impl Vector {
    pub(super) fn held_by(self, holder: Holder) -> Value {
        Value::Vector(Self { holder, ..self })
    }

    pub(super) fn buffer(&self) -> Atom {
        Atom::Var(self.buffer.cell)
    }

    pub(super) fn variable(&self) -> Var {
        self.buffer.cell
    }

    pub(super) fn at(&self, step: Step) -> Place {
        Place { cell: self.buffer.cell, steps: vec![step], ty: self.element }
    }
}

fn first_type(arguments: &syn::AngleBracketedGenericArguments) -> Option<&Type> {
    if let Some(GenericArgument::Type(ty)) = arguments.args.first() { Some(ty) } else { None }
}

impl Lowerer<'_> {
    fn vector(&mut self, buffer: Op, len: Atom, element: Ty, span: Span) -> Vector {
        let ty = self.build.types.add(Kind::Buffer(element));
        let buffer = Atom::Var(self.build.fresh(buffer, ty, span));
        Vector {
            buffer: self.build.cell(buffer, span),
            len: self.build.cell(len, span),
            element,
            holder: Holder::Temporary,
        }
    }

    fn empty_vector(&mut self, span: Span) -> Vector {
        let (element, zero) = (self.open_type(), self.plain(quote!(0_usize), span));
        self.vector(Op::Zero, zero, element, span)
    }

    pub(super) fn copy_vector(&mut self, vector: &Vector, span: Span) -> Vector {
        let len = self.build.load(&vector.len, span);
        self.vector(Op::Load(vector.buffer.clone()), len, vector.element, span)
    }

    /// The slice of all its elements, as places.
    pub(super) fn vector_slice(&mut self, vector: &Vector, span: Span) -> Rc<Sequence> {
        iter::of_vector(vector.clone(), self.build.load(&vector.len, span))
    }

    pub(super) fn push(&mut self, vector: &Vector, element: Value, span: Span) {
        if self.may_assign(&vector.buffer, span) {
            let (element, len) = (self.stored(element, span), self.build.load(&vector.len, span));
            let longer = self.plain(quote!(#len + 1), span);
            self.build.store(&vector.at(Step::End(len)), element, span);
            self.build.store(&vector.len, longer, span);
        }
    }

    /// The buffer keeps the elements that are cut off, until the next push.
    pub(super) fn truncate_vector(&mut self, vector: &Vector, at_most: &Atom, span: Span) {
        if self.may_assign(&vector.buffer, span) {
            let len = self.build.load(&vector.len, span);
            let shorter = self.plain(quote!(__psi::least(#len, #at_most)), span);
            self.build.store(&vector.len, shorter, span);
        }
    }

    /// The local `Vec` that an assignment to `target` replaces, if it is one.
    pub(super) fn vector_named(&mut self, target: &Expr) -> Option<Vector> {
        match super::bare(target) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => self.vector_named(&unary.expr),
            Expr::Path(path) => match self.names.get(super::names::simple(path)?)? {
                Value::Vector(_) if let Value::Vector(vector) = self.access(target) => Some(vector),
                _ => None,
            },
            _ => None,
        }
    }

    /// `target = value`.
    pub(super) fn assign_vector(&mut self, target: &Vector, value: Value, span: Span) {
        let value = match value {
            Value::Vector(vector) if vector.holder == Holder::Reference => {
                self.errors.at(span, "a `&mut` cannot be pointed at another `Vec`; bind it with a new `let`");
                return;
            }
            Value::Vector(vector) => vector,
            list => self.collected(list, span),
        };
        if self.may_assign(&target.buffer, span) {
            self.build.unify(target.element, value.element, span);
            let buffer = self.build.fresh(Op::Load(value.buffer.clone()), target.buffer.ty, span);
            let len = self.build.load(&value.len, span);
            self.build.store(&target.buffer, Atom::Var(buffer), span);
            self.build.store(&target.len, len, span);
        }
    }

    /// `fold` with a `Vec` as its accumulator.
    pub(super) fn fold_vector(&mut self, items: &Sequence, start: &Vector, step: &Value, span: Span) -> Value {
        let total = self.copy_vector(start, span);
        self.each(items, span, |this, item, _, _| {
            let so_far = Value::Vector(this.copy_vector(&total, span));
            let next = this.invoke(step, vec![so_far, item], span);
            this.assign_vector(&total, next, span);
        });
        Value::Vector(total)
    }

    pub(super) fn may_assign(&mut self, place: &Place, span: Span) -> bool {
        if place.cell.index < self.frozen {
            self.errors.at(span, super::operator::ASSIGNS_TO_CAPTURED);
        }
        place.cell.index >= self.frozen
    }

    fn collected(&mut self, items: Value, span: Span) -> Vector {
        let (items, vector) = (self.sequence(items, span), self.empty_vector(span));
        self.each(&items, span, |this, item, _, _| this.push(&vector, item, span));
        vector
    }

    fn collect(&mut self, items: Value, span: Span) -> Value {
        Value::Vector(self.collected(items, span))
    }

    /// In a function that a module has taken, a `collect` into another type is an error only if it is ever run.
    fn check_collection(&mut self, site: Option<Site>, span: Span) {
        if self.signature.reporting == Reporting::AtOnce || !self.is_general() {
            return;
        }
        let Some(site) = site else { return self.errors.at(span, "`collect` cannot be enclosed here") };
        let collection = site.variable("result");
        let check = quote!({ use __psi::CollectsOther as _; #collection.collects::<__A>() });
        self.constant_sites.push(site);
        self.build.fresh(Op::Plain(Code::new(check)), Ty::UNIT, span);
    }

    fn copy_of_slice(&mut self, slice: Value, span: Span) -> Value {
        let slice = self.sequence(slice, span);
        self.collect(iter::shared(slice), span)
    }

    /// The value of a call, if the function is one that makes a `Vec`.
    pub(super) fn construct_vector(&mut self, function: &ExprPath, arguments: &[Value]) -> Option<Value> {
        let (constructor, span) = (Constructor::named(function)?, function.path.segments.last()?.span());
        let vector = match (constructor, arguments) {
            (Constructor::New, []) | (Constructor::WithCapacity, [_]) => Value::Vector(self.empty_vector(span)),
            (Constructor::Elements, [array]) => self.collect(array.clone(), span),
            (Constructor::Copies, [element, len]) => {
                let (element, len) = (self.stored(element.clone(), span), self.typed(len.clone(), Ty::INTEGER, span));
                let range = Range { start: Some(self.plain(quote!(0_usize), span)), end: Some(len), closed: false };
                let (indices, vector) = (self.sequence(Value::Range(range), span), self.empty_vector(span));
                self.each(&indices, span, |this, _, _, _| this.push(&vector, element.into(), span));
                Value::Vector(vector)
            }
            _ => self.mistyped(span),
        };
        Some(match function.path.segments.iter().find_map(element_of_segment) {
            Some(element) => self.with_elements(vector, element),
            None => vector,
        })
    }

    /// The value, if it is a `Vec` or a reference to one, which the user says has the type `ty`.
    pub(super) fn ascribe_vector(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        let is_vector =
            matches!(value, Value::Vector(_)) || matches!(value, Value::Sequence(slice) if slice.is_of_vector());
        element_type(ty).filter(|_| is_vector).map(|element| self.with_elements(value.clone(), element))
    }

    fn with_elements(&mut self, value: Value, element: &Type) -> Value {
        match (Shape::parse(element).map(Shape::kept), &value) {
            (Ok(shape), Value::Vector(vector)) => {
                let (ty, span) = (shape.ty(&mut self.build.types), element.span());
                self.build.unify(vector.element, ty, span);
                let (rust, buffer) = (self.outline(&shape), &vector.buffer);
                self.build.fresh(Op::Plain(Code::new(quote!({ let _: &[#rust] = &#buffer; }))), Ty::UNIT, span);
            }
            (Ok(_), _) => {}
            (Err(error), _) => {
                self.errors.push(error);
                return Value::Error;
            }
        }
        value
    }

    /// A method that makes a `Vec` or swaps elements; `None` for any other. `receiver` is unread.
    pub(super) fn vector_method(
        &mut self,
        call: &ExprMethodCall,
        site: Option<Site>,
        receiver: &Value,
    ) -> Option<Value> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let arguments: Vec<_> = call.args.iter().collect();
        Some(match (name.as_str(), receiver, &arguments[..]) {
            (_, Value::Error, _) => return None,
            ("swap", _, [i, j]) if !self.may_be_own_method(call, receiver) => {
                let indices = [i, j].map(|index| self.operand(index));
                if self.is_open(receiver) {
                    // Only a sequence has a length, so no type's own `swap` is taken for that of slices.
                    let [i, j] = indices.clone().map(|index| self.usize(index.into(), span));
                    let len = self.len(receiver.clone(), span);
                    self.require(quote::quote!(#i < #len && #j < #len), span);
                }
                self.swap(receiver, indices, span)
            }
            ("clone", Value::Vector(vector), []) => Value::Vector(self.copy_vector(vector, span)),
            // The clone of a `&Vec` is a new `Vec`, which later changes to the first do not reach.
            ("clone", Value::Sequence(slice), []) if slice.is_of_vector() => self.copy_of_slice(receiver.clone(), span),
            ("to_vec", _, []) => self.copy_of_slice(receiver.clone(), span),
            ("collect", _, []) if iter::is_iterator(receiver) => {
                self.check_collection(site, span);
                let vector = self.collect(receiver.clone(), span);
                match call.turbofish.as_ref().and_then(first_type) {
                    Some(ty) if element_type(ty).is_none() && !matches!(ty, Type::Infer(_)) => {
                        self.refuse(ty, "only a `Vec` can be collected; write `Vec<_>`")
                    }
                    Some(ty) => self.ascribe(vector, ty),
                    None => vector,
                }
            }
            _ => return None,
        })
    }

    /// The slice that the other methods of a `Vec` are called on.
    pub(super) fn vector_receiver(&mut self, vector: Vector, method: &str, span: Span) -> Value {
        if method == "into_iter" {
            let moved = self.read(Value::Vector(vector), span);
            return Value::Sequence(self.sequence(moved, span));
        }
        let slice = self.vector_slice(&vector, span);
        if method == "iter_mut" { Value::Sequence(slice) } else { iter::shared(slice) }
    }

    pub(super) fn swap(&mut self, elements: &Value, indices: [Atom; 2], span: Span) -> Value {
        let places = indices.map(|index| {
            self.build.unify(index.ty(), Ty::INTEGER, span);
            self.element(elements.clone(), index, span)
        });
        let [Value::Place(first), Value::Place(second)] = places else {
            return self.refuse_at(span, "only the elements of a `let mut` array or `Vec` can be swapped");
        };
        self.swap_places(&first, &second, span)
    }

    pub(super) fn swap_places(&mut self, first: &Place, second: &Place, span: Span) -> Value {
        if self.may_assign(first, span) && self.may_assign(second, span) {
            let [a, b] = [first, second].map(|place| self.build.load(place, span));
            self.build.store(first, b, span);
            self.build.store(second, a, span);
        }
        Value::UNIT
    }
}
