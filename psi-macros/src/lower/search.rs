//! The methods of iterators and slices that give an `Option`.

use super::Lowerer;
use super::expr::bare;
use super::iter::{self, Sequence};
use super::value::Value;
use crate::methods::find;
use crate::model::{Atom, Op};
use crate::types::Ty;
use proc_macro2::Span;
use quote::quote;
use syn::{Expr, ExprMethodCall};

impl Lowerer<'_> {
    /// Whether a call is to such a method. A user's type may well have a `get` or a `first`, so a value of unknown
    /// type is taken for a slice only if it is a constant, or a field in a call that `is_optional`.
    pub(super) fn is_search(&self, call: &ExprMethodCall, receiver: &Value, is_optional: bool) -> bool {
        let name = call.method.to_string();
        if iter::is_iterator(receiver) {
            return find("position rposition find find_map reduce last next nth min max", &name).is_some();
        }
        find("first last get", &name).is_some()
            && match receiver {
                _ if self.is_sequence(receiver) => true,
                Value::Path(..) | Value::Data(_, None) => true,
                _ => is_optional && matches!(bare(&call.receiver), Expr::Field(_)),
            }
    }

    pub(super) fn present(&mut self, value: Value, span: Span) -> Value {
        let value = self.hidden(value, span);
        self.optional(Some(value), span)
    }

    pub(super) fn optional_search(&mut self, name: &str, receiver: Value, arguments: &[Value], span: Span) -> Value {
        let is_iterator = iter::is_iterator(&receiver);
        let items = self.sequence(receiver.clone(), span);
        match (name, arguments) {
            ("position" | "find", [test]) => self.first_passing(&items, test, name == "position", span),
            ("rposition", [test]) => {
                let reversed =
                    self.sequence_method(&syn::Ident::new("rev", span), &receiver, &[]).unwrap_or(Value::Error);
                let (len, reversed) = (self.len(receiver, span), self.sequence(reversed, span));
                let from_end = self.first_passing(&reversed, test, true, span);
                let index = |this: &mut Self, back| {
                    let back = this.typed(back, Ty::INTEGER, span);
                    let index = this.plain(quote!(#len - 1 - #back), span);
                    this.present(index.into(), span)
                };
                self.either(from_end, span, index, |this| this.optional(None, span))
            }
            ("reduce", [step]) => {
                self.reduce(&items, span, |this, total, item| this.invoke(step, vec![total, item], span))
            }
            ("last", []) if is_iterator => self.reduce(&items, span, |_, _, item| item),
            ("min" | "max", []) => self.reduce(&items, span, |this, best, item| {
                let operands = [best, item].map(|integer| this.typed(integer, Ty::INTEGER, span)).into();
                this.build
                    .step(Op::Method(if name == "min" { "min" } else { "max" }, operands), Ty::INTEGER, span)
                    .into()
            }),
            ("next", []) | ("nth" | "find_map", [_]) => {
                let adapter = syn::Ident::new(if name == "nth" { "skip" } else { "filter_map" }, span);
                let rest =
                    if name == "next" { Some(receiver) } else { self.sequence_method(&adapter, &receiver, arguments) };
                let rest = self.sequence(rest.unwrap_or(Value::Error), span);
                self.scope(span, |this, found| {
                    this.each(&rest, span, |this, item, _, _| {
                        let first = this.present(item, span);
                        this.exit(found, first, span);
                    });
                    this.optional(None, span)
                })
            }
            ("first" | "last", []) | ("get", [_]) => {
                let len = self.len(receiver.clone(), span);
                let index = match arguments.first() {
                    Some(Value::Range(_)) => {
                        return self.refuse_at(span, "`get` of a range cannot be enclosed; test the length, and slice");
                    }
                    Some(index) => self.typed(index.clone(), Ty::INTEGER, span),
                    None if name == "last" => self.plain(quote!(usize::wrapping_sub(#len, 1)), span),
                    None => Atom::index(0),
                };
                let exists = self.plain_test(quote!(#len > #index), span);
                self.branch(exists, span, |this, holds| match holds {
                    true => {
                        let element = this.element(receiver.clone(), index.clone(), span);
                        let element = this.read(element, span);
                        this.present(element, span)
                    }
                    false => this.optional(None, span),
                })
            }
            _ => self.mistyped(span),
        }
    }

    /// The first item, combined by `step` with each later one in turn; `None` if there is none.
    pub(super) fn reduce(
        &mut self,
        items: &Sequence,
        span: Span,
        mut step: impl FnMut(&mut Self, Value, Value) -> Value,
    ) -> Value {
        let none = self.optional(None, span);
        let none = self.stored(none, span);
        let total = self.build.cell(none, span);
        self.each(items, span, |this, item, _, _| {
            let so_far = Value::from(this.build.load(&total, span));
            let has_begun = this.is_present(so_far.clone(), span);
            // The arm of the first item comes first, since only its store tells the compiler the type of the total.
            let is_first = this.not(has_begun.into(), span);
            this.branch(is_first, span, |this, holds| {
                let mut value = item.clone();
                if !holds {
                    let total = this.payload(so_far.clone(), span);
                    value = step(this, total, value);
                }
                let value = this.present(value, span);
                this.store(&total, value, span);
                Value::UNIT
            });
        });
        self.build.load(&total, span).into()
    }

    /// The first item that passes a test, or how many come before it.
    fn first_passing(&mut self, items: &Sequence, test: &Value, gives_position: bool, span: Span) -> Value {
        self.scope(span, |this, found| {
            let zero = this.plain(quote!(0_usize), span);
            let count = this.build.cell(zero, span);
            this.each(items, span, |this, item, _, _| {
                let position = gives_position.then(|| this.build.load(&count, span));
                if let Some(position) = &position {
                    let next = this.plain(quote!(#position + 1), span);
                    this.build.store(&count, next, span);
                }
                let passes = this.invoke(test, vec![item.clone()], span);
                let passes = this.truth(passes, span);
                this.branch(passes, span, |this, holds| match holds {
                    true => {
                        let value = this.present(position.clone().map_or(item.clone(), Value::from), span);
                        this.exit(found, value, span)
                    }
                    false => Value::UNIT,
                });
            });
            this.optional(None, span)
        })
    }
}
