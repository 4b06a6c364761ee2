//! Iterators whose i-th item cannot be computed by itself, since it depends on the items before it.
//!
//! Each is another iterator and a [`Stage`], which the loop over that one runs before its own body.

use super::Lowerer;
use super::iter::Sequence;
use super::value::Value;
use crate::model::{Atom, Label, Place};
use crate::types::Kind;
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;

pub(super) enum Stage {
    Map(Value),
    Filter(Value),
    FilterMap(Value),
    MapWhile(Value),
    TakeWhile(Value),
    SkipWhile(Value),
    /// With the first state.
    Scan(Atom, Value),
    Flatten,
    Enumerate,
    Skip(Atom),
    Take(Atom),
    /// With an iterator that is no stream, and whether the items of that one come first in each pair.
    Zip(Rc<Sequence>, bool),
}

/// The body of a loop, which takes an item, and where `break` and `continue` go.
pub(super) type LoopBody<'b, 'l> = Box<dyn FnOnce(&mut Lowerer<'l>, Value, Label, Label) + 'b>;

impl<'l> Lowerer<'l> {
    /// Runs `body` on each item that `stage` makes of those of `source`.
    pub(super) fn each_staged(&mut self, source: &Sequence, stage: &Stage, span: Span, body: LoopBody<'_, 'l>) {
        if let Stage::Take(count) = stage {
            return self.each_taken(source, count, span, body);
        }
        let start = match stage {
            Stage::Scan(state, _) => Some(state.clone()),
            Stage::SkipWhile(_) => Some(self.plain_test(quote!(true), span)),
            Stage::Enumerate | Stage::Skip(_) | Stage::Zip(..) => Some(self.plain(quote!(0_usize), span)),
            _ => None,
        };
        let state = start.map(|start| self.build.cell(start, span));
        self.each(source, span, |this, item, end, next| match stage {
            Stage::Flatten if !this.is_optional(&item) => {
                let inner = this.sequence(item, span);
                this.each(&inner, span, |this, item, _, next| body(this, item, end, next));
            }
            _ => {
                let item = this.staged(stage, state.as_ref(), item, (end, next), span);
                body(this, item, end, next);
            }
        });
    }

    fn is_optional(&self, value: &Value) -> bool {
        match value {
            Value::Atom(atom) => matches!(self.build.kind(atom), Kind::Option(_)),
            Value::Data(_, Some(crate::shape::Shape::Named(named))) => named.optional().is_some(),
            _ => false,
        }
    }

    /// What a stage makes of one item. It exits to `next` where it drops the item, and to `end` where it stops.
    fn staged(
        &mut self,
        stage: &Stage,
        state: Option<&Place>,
        item: Value,
        (end, next): (Label, Label),
        span: Span,
    ) -> Value {
        let apply = |this: &mut Self, function| this.frozen(|this| this.invoke(function, vec![item.clone()], span));
        match (stage, state) {
            (Stage::Map(function), _) => apply(self, function),
            (Stage::Filter(test) | Stage::TakeWhile(test), _) => {
                let passes = apply(self, test);
                let passes = self.truth(passes, span);
                self.unless(passes, if let Stage::Filter(_) = stage { next } else { end }, span);
                item
            }
            (Stage::FilterMap(function) | Stage::MapWhile(function), _) => {
                let option = apply(self, function);
                self.payload_or_exit(option, if let Stage::FilterMap(_) = stage { next } else { end }, span)
            }
            (Stage::Flatten, _) => self.payload_or_exit(item, next, span),
            (Stage::SkipWhile(test), Some(is_skipping)) => {
                let so_far = self.build.load(is_skipping, span);
                let skips = self.lazy(so_far, true, span, |this| {
                    let passes = apply(this, test);
                    this.truth(passes, span)
                });
                let keeps = self.not(skips.into(), span);
                self.unless(keeps, next, span);
                let no_more = self.plain_test(quote!(false), span);
                self.build.store(is_skipping, no_more, span);
                item
            }
            (Stage::Scan(_, function), Some(state)) => {
                let option = self.invoke(function, vec![Value::Borrow(state.clone()), item], span);
                self.payload_or_exit(option, end, span)
            }
            (Stage::Enumerate, Some(counter)) => Value::Tuple(vec![self.count(counter, span).into(), item]),
            (Stage::Skip(skipped), Some(counter)) => {
                let position = self.count(counter, span);
                let keeps = self.plain_test(quote!(#position >= #skipped), span);
                self.unless(keeps, next, span);
                item
            }
            (Stage::Zip(other, is_first), Some(counter)) => {
                let (position, len) = (self.count(counter, span), other.bound());
                let has_partner = self.plain_test(quote!(#len > #position), span);
                self.unless(has_partner, end, span);
                let partner = self.item(other, position, None, span);
                Value::Tuple(if *is_first { vec![partner, item] } else { vec![item, partner] })
            }
            _ => self.mistyped(span),
        }
    }

    /// `take` asks for no item after its last, so its test follows the body.
    fn each_taken(&mut self, source: &Sequence, count: &Atom, span: Span, body: LoopBody<'_, 'l>) {
        self.scope(span, |this, done| {
            let (takes_any, zero) = (this.plain_test(quote!(#count > 0), span), this.plain(quote!(0_usize), span));
            this.unless(takes_any, done, span);
            let counter = this.build.cell(zero, span);
            this.each(source, span, |this, item, end, _| {
                let position = this.count(&counter, span);
                this.scope(span, |this, next| {
                    this.nested(|this| body(this, item, end, next));
                    Value::UNIT
                });
                let takes_more = this.plain_test(quote!(#position + 1 < #count), span);
                this.unless(takes_more, end, span);
            });
            Value::UNIT
        });
    }

    /// The value of a counter, to which one is then added.
    fn count(&mut self, counter: &Place, span: Span) -> Atom {
        let position = self.build.load(counter, span);
        let following = self.plain(quote!(#position + 1), span);
        self.build.store(counter, following, span);
        position
    }

    fn payload_or_exit(&mut self, option: Value, label: Label, span: Span) -> Value {
        self.either(option, span, |_, value| value, |this| this.exit(label, Value::UNIT, span))
    }
}
