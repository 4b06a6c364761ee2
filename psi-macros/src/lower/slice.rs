//! The methods of slices that change them or take them apart, and those of `Vec`s that change their length.

use super::Lowerer;
use super::iter;
use super::value::{Range, Value};
use crate::methods::{self, find};
use crate::model::{Atom, Comparison, Op, Place};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use syn::ExprMethodCall;

/// The methods that a value of unknown type is taken to have as a slice or a `Vec`. Any other may be the user's.
const ONLY_OF_SLICES: &str = "chunks chunks_exact chunks_mut chunks_exact_mut split_at split_at_mut split_first \
    split_last copy_from_slice clone_from_slice sort_by sort_unstable_by extend_from_slice";

impl Lowerer<'_> {
    /// The value of such a method; `None` for any other. `receiver` is unread.
    pub(super) fn slice_method(&mut self, call: &ExprMethodCall, receiver: &Value) -> Option<Value> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let resizes = find(methods::OF_VECTORS, &name).is_some();
        let is_of_slices =
            [methods::READING_SLICES, methods::CHANGING_SLICES].iter().any(|of| find(of, &name).is_some());
        let is_taken =
            self.is_open(receiver) && find(ONLY_OF_SLICES, &name).is_some() && !self.may_be_own_method(call, receiver);
        let is_known = if resizes { self.is_unsized(receiver) } else { self.is_sequence(receiver) };
        if !(resizes || is_of_slices) || !(is_known || is_taken) {
            return None;
        }
        if name.starts_with("sort") {
            return Some(self.sort(call, receiver.clone()));
        }
        let arguments: Vec<_> = call.args.iter().map(|argument| self.expr(argument)).collect();
        Some(match resizes {
            true => self.resizing_method(&name, receiver, &arguments, span),
            false => self.method_of_any_slice(&name, receiver.clone(), &arguments, span),
        })
    }

    /// Whether the receiver's type is unknown, and the annotated module has a method of this name.
    pub(super) fn may_be_own_method(&self, call: &ExprMethodCall, receiver: &Value) -> bool {
        self.is_open(receiver) && self.signature.module.survey.has_method(&call.method)
    }

    fn method_of_any_slice(&mut self, name: &str, receiver: Value, arguments: &[Value], span: Span) -> Value {
        let mut slice = self.between(receiver, None, None, span);
        if let (Value::Sequence(of), Some(_)) = (&slice, find(methods::READING_SLICES, name)) {
            slice = iter::shared(of.clone());
        }
        let len = self.len(slice.clone(), span);
        match (name, arguments) {
            ("chunks" | "chunks_mut" | "chunks_exact" | "chunks_exact_mut", [size]) => {
                return self.chunks(slice, size.clone(), name.contains("exact"), span);
            }
            ("split_at" | "split_at_mut", [middle]) => {
                let middle = Some(self.usize(middle.clone(), span));
                let head = self.between(slice.clone(), None, middle.clone(), span);
                return Value::Tuple(vec![head, self.between(slice, middle, None, span)]);
            }
            ("split_first" | "split_last", []) => return self.split_off_one(slice, &len, name == "split_first", span),
            ("contains", [sought]) => {
                let items = self.sequence(slice, span);
                let equals = |this: &mut Self, item| this.compare(Comparison::Equal, item, sought.clone(), span).into();
                return self.search(&items, equals, true, span);
            }
            ("fill", [value]) => {
                let (value, items) = (self.stored(value.clone(), span), self.sequence(slice, span));
                self.each(&items, span, |this, item, _, _| this.set(item, value.into(), span));
            }
            ("copy_from_slice" | "clone_from_slice", [source]) => {
                let other_len = self.len(source.clone(), span);
                self.require(quote!(#len == #other_len), span);
                self.overwrite(slice, source.clone(), span);
            }
            ("reverse", []) => self.reverse(slice, span),
            ("rotate_left" | "rotate_right", [count]) => {
                let count = self.usize(count.clone(), span);
                self.require(quote!(#count <= #len), span);
                let middle = if name == "rotate_left" { count } else { self.plain(quote!(#len - #count), span) };
                self.rotate(slice, middle, span);
            }
            _ => return self.mistyped(span),
        }
        Value::UNIT
    }

    fn resizing_method(&mut self, name: &str, vector: &Value, arguments: &[Value], span: Span) -> Value {
        let len = self.len(vector.clone(), span);
        match (name, arguments) {
            ("push", [element]) => self.append(vector, element.clone(), span),
            ("extend" | "extend_from_slice", [items]) => {
                let items = self.sequence(items.clone(), span);
                self.each(&items, span, |this, item, _, _| this.append(vector, item, span));
            }
            ("reserve", [_]) => {}
            ("clear", []) => self.truncate(vector, Atom::index(0), span),
            ("truncate", [shorter]) => {
                let shorter = self.usize(shorter.clone(), span);
                self.truncate(vector, shorter, span);
            }
            ("resize", [new_len, element]) => {
                let (new_len, element) = (self.usize(new_len.clone(), span), self.stored(element.clone(), span));
                self.truncate(vector, new_len.clone(), span);
                self.each_index(len, new_len, span, |this, _| this.append(vector, element.into(), span));
            }
            ("pop", []) => {
                let has_last = self.plain_test(quote!(#len > 0), span);
                return self.branch(has_last, span, |this, holds| match holds {
                    true => {
                        let last = this.take_last(vector, &len, span);
                        this.present(last, span)
                    }
                    false => this.optional(None, span),
                });
            }
            ("insert", [index, element]) => {
                let index = self.usize(index.clone(), span);
                self.require(quote!(#index <= #len), span);
                self.append(vector, element.clone(), span);
                let moved = self.plain(quote!(#len - #index), span);
                let tail = self.between(vector.clone(), Some(index), None, span);
                self.rotate(tail, moved, span);
            }
            ("remove", [index]) => {
                let index = self.usize(index.clone(), span);
                self.require(quote!(#index < #len), span);
                let tail = self.between(vector.clone(), Some(index), None, span);
                self.rotate(tail, Atom::index(1), span);
                return self.take_last(vector, &len, span);
            }
            _ => return self.mistyped(span),
        }
        Value::UNIT
    }

    pub(super) fn usize(&mut self, value: Value, span: Span) -> Atom {
        let value = self.typed(value, Ty::INTEGER, span);
        self.plain(quote!(__psi::like(0_usize, #value)), span)
    }

    /// The function panics unless this test of integers holds.
    pub(super) fn require(&mut self, test: proc_macro2::TokenStream, span: Span) {
        let holds = self.plain_test(test, span);
        self.branch(holds, span, |this, holds| if holds { Value::UNIT } else { this.undefined(span) });
    }

    /// `value[start..end]`.
    pub(super) fn between(&mut self, value: Value, start: Option<Atom>, end: Option<Atom>, span: Span) -> Value {
        self.slice(value, Range { start, end, closed: false }, span)
    }

    pub(super) fn each_index(&mut self, start: Atom, end: Atom, span: Span, body: impl FnOnce(&mut Self, Atom)) {
        let indices = self.sequence(Value::Range(Range { start: Some(start), end: Some(end), closed: false }), span);
        self.each(&indices, span, |this, index, _, _| {
            let index = this.atom(index, span);
            body(this, index);
        });
    }

    /// Assigns to an element.
    pub(super) fn set(&mut self, element: Value, value: Value, span: Span) {
        match element {
            Value::Place(place) | Value::Borrow(place) if self.may_assign(&place, span) => {
                self.store(&place, value, span)
            }
            Value::Place(_) | Value::Borrow(_) | Value::Error => {}
            _ => self.errors.at(span, "only the elements of a `let mut` array or `Vec` can be changed"),
        }
    }

    /// Copies as many elements as both have.
    pub(super) fn overwrite(&mut self, target: Value, source: Value, span: Span) {
        let [a, b] = [&target, &source].map(|side| self.len(side.clone(), span));
        let [start, end] = [quote!(0_usize), quote!(__psi::least(#a, #b))].map(|index| self.plain(index, span));
        self.each_index(start, end, span, |this, index| {
            let value = this.element(source.clone(), index.clone(), span);
            let (value, element) = (this.read(value, span), this.element(target, index, span));
            this.set(element, value, span);
        });
    }

    fn reverse(&mut self, slice: Value, span: Span) {
        let len = self.len(slice.clone(), span);
        let [start, middle] = [quote!(0_usize), quote!(#len / 2)].map(|index| self.plain(index, span));
        self.each_index(start, middle, span, |this, index| {
            let mirrored = this.plain(quote!(#len - 1 - #index), span);
            this.swap(&slice, [index, mirrored], span);
        });
    }

    /// Brings the element at `middle` to the front.
    fn rotate(&mut self, slice: Value, middle: Atom, span: Span) {
        for (start, end) in [(None, Some(middle.clone())), (Some(middle), None), (None, None)] {
            let part = self.between(slice.clone(), start, end, span);
            self.reverse(part, span);
        }
    }

    fn split_off_one(&mut self, slice: Value, len: &Atom, is_first: bool, span: Span) -> Value {
        let has_one = self.plain_test(quote!(#len > 0), span);
        self.branch(has_one, span, |this, holds| {
            if !holds {
                return this.optional(None, span);
            }
            let last = this.plain(quote!(#len - 1), span);
            let (index, start, end) = match is_first {
                true => (Atom::index(0), Some(Atom::index(1)), None),
                false => (last.clone(), None, Some(last)),
            };
            let parts = vec![this.element(slice.clone(), index, span), this.between(slice.clone(), start, end, span)];
            this.present(Value::Tuple(parts), span)
        })
    }

    /// The place of a `Vec` that is not a local one, if it may be changed.
    fn list_place(&mut self, vector: &Value, span: Span) -> Option<Place> {
        let (Value::Place(place) | Value::Borrow(place)) = vector else {
            self.errors.at(span, "only a `let mut` `Vec` can change its length");
            return None;
        };
        if !self.is_list(vector) {
            let element = self.open_type();
            let list = self.build.types.add(Kind::List(element));
            self.build.unify(place.ty, list, span);
        }
        self.may_assign(place, span).then(|| place.clone())
    }

    fn append(&mut self, vector: &Value, element: Value, span: Span) {
        if let Value::Vector(vector) = vector {
            self.push(vector, element, span);
        } else if let Some(list) = self.list_place(vector, span) {
            self.push_to_list(&list, element, span);
        }
    }

    fn truncate(&mut self, vector: &Value, len: Atom, span: Span) {
        if let Value::Vector(vector) = vector {
            self.truncate_vector(vector, &len, span);
        } else if let Some(place) = self.list_place(vector, span) {
            let list = self.build.load(&place, span);
            let shorter = self.build.fresh(Op::Truncated(list, len), place.ty, span);
            self.build.store(&place, Atom::Var(shorter), span);
        }
    }

    fn take_last(&mut self, vector: &Value, len: &Atom, span: Span) -> Value {
        let index = self.plain(quote!(#len - 1), span);
        let last = self.element(vector.clone(), index.clone(), span);
        let last = self.read(last, span);
        self.truncate(vector, index, span);
        last
    }

    /// Whether a slice is as long as a pattern with this many parts needs, of which one may be a `..`.
    pub(super) fn fits_pattern(&mut self, slice: &Value, parts: usize, has_rest: bool, span: Span) -> Atom {
        let len = self.len(slice.clone(), span);
        self.plain_test(if has_rest { quote!(#len + 1 >= #parts) } else { quote!(#len == #parts) }, span)
    }
}
