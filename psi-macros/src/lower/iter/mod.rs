//! Iterators. Each is a length and a way to compute its i-th item, so each becomes a loop over i. A
//! [stream](super::stream) adds stages to such a loop.

mod methods;

use super::Lowerer;
use super::stream::Stage;
use super::value::{Range, Value, reborrowed};
use super::vector::{Holder, Vector};
use crate::model::{Atom, Label, Op, Place, Step, Var};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;

pub(super) struct Sequence {
    /// A `usize`; `None` if it has no end.
    len: Option<Atom>,
    items: Items,
    /// A part of an array, rather than an iterator.
    is_slice: bool,
}

enum Items {
    Elements(Value),
    /// The elements of a `Vec`, as places to assign to.
    Buffer(Vector),
    /// Integers from this one up.
    Integers(Atom),
    /// Items `first`, `first + step` and so on.
    Stride {
        of: Rc<Sequence>,
        first: Atom,
        step: Atom,
    },
    /// The items as they are now, rather than places to assign to.
    Shared(Rc<Sequence>),
    Reversed(Rc<Sequence>),
    Zip(Rc<Sequence>, Rc<Sequence>),
    Enumerate(Rc<Sequence>),
    Windows(Rc<Sequence>, Atom),
    Map(Rc<Sequence>, Value),
    /// Its length counts the items that it drops.
    Filter(Rc<Sequence>, Value),
    /// Parts of this size, of which the last may be shorter.
    Chunks(Rc<Sequence>, Atom),
    Chain(Rc<Sequence>, Rc<Sequence>),
    /// It has no length, and no i-th item.
    Stream(Rc<Sequence>, Stage),
}

impl Sequence {
    fn is_filtered(&self) -> bool {
        match &self.items {
            Items::Map(inner, _) | Items::Reversed(inner) | Items::Shared(inner) => inner.is_filtered(),
            Items::Chain(first, second) => first.is_filtered() || second.is_filtered(),
            items => matches!(items, Items::Filter(..) | Items::Stream(..)),
        }
    }

    fn is_stream(&self) -> bool {
        matches!(self.items, Items::Stream(..))
    }

    pub(super) fn is_slice(&self) -> bool {
        self.is_slice
    }

    /// The variable whose elements can be assigned to through a slice.
    pub(super) fn changed_variable(&self) -> Option<Var> {
        match &self.items {
            Items::Elements(Value::Borrow(place) | Value::Place(place)) => Some(place.cell),
            Items::Buffer(vector) => Some(vector.variable()),
            Items::Stride { of, .. } => of.changed_variable(),
            _ => None,
        }
    }

    /// The array that a slice is a part of; an error if there is none.
    pub(super) fn array(&self) -> Value {
        match &self.items {
            Items::Elements(Value::Borrow(place)) => Value::Place(place.clone()),
            Items::Elements(array) => array.clone(),
            Items::Shared(of) | Items::Stride { of, .. } => of.array(),
            _ => Value::Error,
        }
    }

    /// Whether it is a `Vec` or a part of one, rather than an array or an iterator.
    pub(super) fn is_of_vector(&self) -> bool {
        match &self.items {
            Items::Shared(of) | Items::Stride { of, .. } => self.is_slice && of.is_of_vector(),
            items => matches!(items, Items::Buffer(_)),
        }
    }

    pub(super) fn bound(&self) -> proc_macro2::TokenStream {
        self.len.as_ref().map_or(quote!(usize::MAX), |len| quote!(#len))
    }
}

fn new(len: Option<Atom>, items: Items) -> Rc<Sequence> {
    Rc::new(Sequence { len, items, is_slice: false })
}

/// `len` items of `of`, from `first` on, as a slice.
fn part(of: Rc<Sequence>, first: Atom, len: Atom) -> Value {
    let items = Items::Stride { of, first, step: Atom::index(1) };
    Value::Sequence(Rc::new(Sequence { len: Some(len), items, is_slice: true }))
}

pub(super) fn of_vector(vector: Vector, len: Atom) -> Rc<Sequence> {
    Rc::new(Sequence { len: Some(len), items: Items::Buffer(vector), is_slice: true })
}

pub(super) fn is_iterator(value: &Value) -> bool {
    matches!(value, Value::Range(_)) || matches!(value, Value::Sequence(sequence) if !sequence.is_slice)
}

/// `&slice`.
pub(super) fn shared(slice: Rc<Sequence>) -> Value {
    if slice.is_stream() {
        return Value::Sequence(slice);
    }
    Value::Sequence(Rc::new(Sequence { len: slice.len.clone(), is_slice: slice.is_slice, items: Items::Shared(slice) }))
}

impl Lowerer<'_> {
    /// What `into_iter` gives.
    pub(super) fn sequence(&mut self, value: Value, span: Span) -> Rc<Sequence> {
        match self.resolved(value) {
            Value::Sequence(sequence) => sequence,
            Value::Vector(vector) => {
                let slice = self.vector_slice(&vector, span);
                if vector.holder == Holder::Reference { slice } else { self.sequence(shared(slice), span) }
            }
            Value::Range(Range { start: Some(start), end, closed }) => {
                let start = self.typed(start.into(), Ty::INTEGER, span);
                let start = self.plain(quote!(#start), span);
                let len = end.map(|end| {
                    let end = self.typed(end.into(), Ty::INTEGER, span);
                    let end = self.plain(quote!(__psi::like(#start, #end)), span);
                    self.plain(quote!(__psi::count(#start <= #end, #start as u128, #end as u128, #closed)), span)
                });
                new(len, Items::Integers(start))
            }
            value => new(Some(self.len(value.clone(), span)), Items::Elements(value)),
        }
    }

    pub(super) fn len(&mut self, value: Value, span: Span) -> Atom {
        if let Value::Sequence(_) | Value::Vector(_) | Value::Range(Range { start: Some(_), .. }) = value {
            let len = self.sequence(value, span).bound();
            return self.plain(len, span);
        }
        let array = self.array(value, span);
        self.build.step(Op::Len(array), Ty::INTEGER, span)
    }

    /// `value[range]`.
    pub(super) fn slice(&mut self, value: Value, range: Range, span: Span) -> Value {
        let of = match value {
            Value::Vector(vector) => self.vector_slice(&vector, span),
            value => self.sequence(reborrowed(value), span),
        };
        let first = self.typed(range.start.unwrap_or(Atom::index(0)).into(), Ty::INTEGER, span);
        let end = range.end.map(|end| self.typed(end.into(), Ty::INTEGER, span));
        let (len, closed) = (of.bound(), usize::from(range.closed));
        // The end is tested before one is added to it, which may overflow.
        let fits = end.as_ref().map(|end| if range.closed { quote!(#end < #len &&) } else { quote!(#end <= #len &&) });
        let end = end.map_or(len.clone(), |end| quote!(#end + #closed));
        let len = self.fallible(quote!(__psi::slice_len(#first, #end, #len)), Some(quote!(#fits #first <= #end)), span);
        part(of, first, len)
    }

    /// `&array[range]` as the argument of a function.
    pub(super) fn passed(&mut self, slice: Rc<Sequence>, span: Span) -> Atom {
        let (mut start, mut inner) = (quote!(0), &slice);
        loop {
            match (&inner.items, &slice.len) {
                (Items::Shared(of), _) => inner = of,
                (Items::Stride { of, first, step }, _) if *step == Atom::index(1) => {
                    (start, inner) = (quote!(#start + #first), of);
                }
                (Items::Elements(array), Some(len)) => {
                    let op = Op::Slice(self.array(array.clone(), span), self.plain(start, span), len.clone());
                    return Atom::Var(self.build.fresh(op, Ty::SOURCE, span));
                }
                (Items::Buffer(vector), Some(len)) => {
                    let op = Op::Slice(vector.buffer(), self.plain(start, span), len.clone());
                    return Atom::Var(self.build.fresh(op, Ty::SOURCE, span));
                }
                _ => return self.atom(Value::Sequence(slice.clone()), span),
            }
        }
    }

    /// `slice[index]`.
    pub(super) fn checked_item(&mut self, slice: &Sequence, index: &Atom, span: Span) -> Value {
        let len = slice.bound();
        let checked = crate::model::Code::new(quote!(__psi::in_bounds(#index, #len))).requiring(quote!(#index < #len));
        let index = self.build.step(Op::Plain(checked), Ty::INTEGER, span);
        match self.item(slice, index, None, span) {
            Value::Borrow(place) => Value::Place(place),
            item => item,
        }
    }

    /// A `usize` that is computed once, so that `w[0] * w[0]` is seen to be a square.
    fn index(&mut self, code: proc_macro2::TokenStream, span: Span) -> Atom {
        self.build.step(Op::Plain(crate::model::Code::new(code)), Ty::INTEGER, span)
    }

    /// Item number `i`. Where a filter drops it, this exits to `next`.
    pub(super) fn item(&mut self, sequence: &Sequence, i: Atom, next: Option<Label>, span: Span) -> Value {
        match &sequence.items {
            Items::Elements(array) => reborrowed(self.element(array.clone(), i, span)),
            Items::Buffer(vector) => Value::Borrow(vector.at(Step::Index(i))),
            Items::Integers(start) => {
                self.plain(quote!(__psi::like(#start, (#start as u128).wrapping_add(#i as u128) as _)), span).into()
            }
            Items::Stride { of, first, step } => {
                let i = self.index(quote!(#first + #i * #step), span);
                self.item(of, i, next, span)
            }
            Items::Shared(of) => match self.item(of, i, next, span) {
                Value::Borrow(place) => self.build.load(&place, span).into(),
                item => item,
            },
            Items::Reversed(of) => {
                let len = of.bound();
                let i = self.index(quote!(#len - 1 - #i), span);
                self.item(of, i, next, span)
            }
            Items::Zip(a, b) => Value::Tuple(vec![self.item(a, i.clone(), next, span), self.item(b, i, next, span)]),
            Items::Enumerate(of) => Value::Tuple(vec![i.clone().into(), self.item(of, i, next, span)]),
            Items::Windows(of, size) => part(of.clone(), i, size.clone()),
            // `skip` and `zip` run these closures on items that the loop never asks for.
            Items::Map(of, function) => {
                let item = self.item(of, i, next, span);
                self.frozen(|this| this.invoke(function, vec![item], span))
            }
            Items::Filter(of, test) => {
                let item = self.item(of, i, next, span);
                let keep = self.frozen(|this| this.invoke(test, vec![item.clone()], span));
                let keep = self.truth(keep, span);
                next.into_iter().for_each(|next| self.unless(keep.clone(), next, span));
                item
            }
            Items::Chunks(of, size) => {
                let (first, len) = (self.index(quote!(#i * #size), span), of.bound());
                let len = self.index(quote!(__psi::least(#size, #len - #first)), span);
                part(of.clone(), first, len)
            }
            Items::Chain(first, second) => {
                let len = first.bound();
                let is_in_first = self.plain_test(quote!(#len > #i), span);
                self.branch(is_in_first, span, |this, holds| {
                    let i = if holds { i.clone() } else { this.index(quote!(#i - #len), span) };
                    this.item(if holds { first } else { second }, i, next, span)
                })
            }
            Items::Stream(..) => self.mistyped(span),
        }
    }

    /// `chunks`, or `chunks_exact`, which leaves out a shorter last one.
    pub(super) fn chunks(&mut self, slice: Value, size: Value, is_exact: bool, span: Span) -> Value {
        let (of, size) = (self.sequence(slice, span), self.typed(size, Ty::INTEGER, span));
        let size = self.fallible(quote!(__psi::like(0_usize, #size)), Some(quote!(#size > 0_usize)), span);
        let len = of.bound();
        let count =
            self.plain(if is_exact { quote!(#len / #size) } else { quote!(usize::div_ceil(#len, #size)) }, span);
        Value::Sequence(new(Some(count), Items::Chunks(of, size)))
    }

    /// Runs `body` on each item, with where `break` and `continue` go.
    pub(super) fn each(&mut self, sequence: &Sequence, span: Span, body: impl FnOnce(&mut Self, Value, Label, Label)) {
        if let Items::Stream(source, stage) = &sequence.items {
            return self.each_staged(source, stage, span, Box::new(body));
        }
        let zero = self.plain(quote!(0_usize), span);
        let counter = self.build.cell(zero, span);
        self.repeat(span, |this, end, next| {
            let i = this.build.load(&counter, span);
            if let Some(len) = &sequence.len {
                let more = this.plain_test(quote!(#i < #len), span);
                this.unless(more, end, span);
            }
            let following = this.plain(quote!(#i + 1), span);
            this.build.store(&counter, following, span);
            let item = this.item(sequence, i, Some(next), span);
            body(this, item, end, next);
        });
    }

    /// An array like `zeros`, with `element(i)` at each index.
    pub(super) fn fill(&mut self, zeros: Atom, span: Span, element: impl FnOnce(&mut Self, Atom) -> Value) -> Value {
        let len = self.len(zeros.clone().into(), span);
        let array = self.build.cell(zeros, span);
        let indices = new(Some(len), Items::Enumerate(new(None, Items::Elements(Value::Error))));
        self.each(&indices, span, |this, pair, _, _| {
            let index = this.field(pair, &0.into(), span);
            let index = this.atom(index, span);
            let value = element(this, index.clone());
            if let Value::Place(place) = this.element(Value::Place(array.clone()), index, span) {
                this.keep(&place, value, span);
            }
        });
        self.build.load(&array, span).into()
    }

    fn keep(&mut self, place: &Place, value: Value, span: Span) {
        let value = self.stored(value, span);
        self.build.store(place, value, span);
    }

    pub(super) fn truth(&mut self, value: Value, span: Span) -> Atom {
        let ty = self.build.types.add(Kind::Bool);
        self.typed(value, ty, span)
    }

    pub(super) fn fold(
        &mut self,
        of: &Sequence,
        start: Value,
        span: Span,
        step: impl FnOnce(&mut Self, Value, Value) -> Value,
    ) -> Value {
        let start = self.stored(start, span);
        let total = self.build.cell(start, span);
        self.each(of, span, |this, item, _, _| {
            let so_far = this.build.load(&total, span);
            let value = step(this, so_far.into(), item);
            this.keep(&total, value, span);
        });
        self.build.load(&total, span).into()
    }

    /// `any` if `sought`, else `all`.
    pub(super) fn search(
        &mut self,
        of: &Sequence,
        test: impl FnOnce(&mut Self, Value) -> Value,
        sought: bool,
        span: Span,
    ) -> Value {
        self.scope(span, |this, found| {
            this.each(of, span, |this, item, _, _| {
                let outcome = test(this, item);
                let outcome = this.truth(outcome, span);
                this.branch(outcome, span, |this, holds| {
                    if holds != sought {
                        return Value::UNIT;
                    }
                    let answer = this.plain_test(quote!(#sought), span);
                    this.exit(found, answer.into(), span)
                });
            });
            this.plain_test(quote!(!#sought), span).into()
        })
    }
}
