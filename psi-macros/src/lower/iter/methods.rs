//! The methods of iterators, and those of arrays and slices that give one. Each adapts a sequence or consumes it.

use super::{Items, Sequence, is_iterator, new, part};
use crate::lower::Lowerer;
use crate::lower::stream::Stage;
use crate::lower::value::Value;
use crate::lower::vector::Holder;
use crate::model::{Atom, Op, Operator};
use crate::types::Ty;
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;
use syn::Ident;

fn staged(source: Rc<Sequence>, stage: Stage) -> Rc<Sequence> {
    new(None, Items::Stream(source, stage))
}

impl Lowerer<'_> {
    /// A method of arrays, slices or iterators; `None` if there is none of that name.
    pub(in crate::lower) fn sequence_method(
        &mut self,
        method: &Ident,
        receiver: &Value,
        arguments: &[Value],
    ) -> Option<Value> {
        const LAZY: &str = "iter iter_mut into_iter as_slice copied cloned rev map filter chain";
        const STREAMING: &str = "filter_map map_while take_while skip_while scan flat_map flatten";
        const COUNTING: &str = "len is_empty enumerate zip skip take step_by windows";
        const CONSUMING: &str = "sum product count fold for_each any all";
        const OF_SLICES: &str = "iter iter_mut into_iter as_slice len is_empty windows";
        let (name, span) = (method.to_string(), method.span());
        [LAZY, STREAMING, COUNTING, CONSUMING].iter().find_map(|list| crate::methods::find(list, &name))?;
        if let ("map", [function], false) =
            (name.as_str(), arguments, matches!(receiver, Value::Sequence(_) | Value::Range(_)))
        {
            let (array, ty) = (self.fixed_array(receiver.clone(), span), self.open_type());
            let zeros = self.new_array(Op::ZeroLike(array), ty, span);
            return Some(self.fill(zeros, span, |this, index| {
                let element = this.element(receiver.clone(), index, span);
                this.invoke(function, vec![element], span)
            }));
        }
        // Such a method comes from a trait of the user's, or maps an array at once where an iterator is lazy.
        let reported =
            matches!(receiver, Value::Error) || matches!(receiver, Value::Atom(atom) if self.is_error(atom.ty()));
        if !is_iterator(receiver) && !reported && crate::methods::find(OF_SLICES, &name).is_none() {
            return Some(
                self.refuse(method, format!("`{name}` can be enclosed only on an iterator; call `iter` first")),
            );
        }
        let lacks = match receiver {
            Value::Range(_) => "iter iter_mut windows as_slice",
            _ => "iter iter_mut windows is_empty",
        };
        if is_iterator(receiver) && crate::methods::find(lacks, &name).is_some() {
            let message =
                format!("an iterator has no built-in `{name}`; write the method as an `#[inclusion]` function");
            self.errors.on(method, message);
        }
        let receiver = self.resolved(receiver.clone());
        match (name.as_str(), &receiver) {
            ("as_slice", Value::Sequence(of)) => {
                return Some(part(of.clone(), Atom::index(0), self.len(receiver.clone(), span)));
            }
            ("as_slice", _) => return Some(receiver),
            // An item may be of any type, with methods of its own.
            ("len", Value::Data(item, None)) => {
                return Some(self.index(quote!(__psi::integer(&(*#item).len())), span).into());
            }
            ("is_empty", Value::Data(item, None)) => {
                return Some(self.plain_test(quote!((*#item).is_empty()), span).into());
            }
            _ => {}
        }
        let of = self.sequence(receiver, span);
        let is_counting = crate::methods::find(COUNTING, &name).is_some();
        Some(match (name.as_str(), arguments) {
            ("zip" | "chain", [other]) => {
                let other = self.sequence(other.clone(), span);
                if name == "zip" { self.zip(method, of, other) } else { self.chain(method, of, other) }
            }
            _ if crate::methods::find(CONSUMING, &name).is_some() => self.consume(&name, &of, arguments, span),
            _ if of.is_stream()
                || is_counting && of.is_filtered()
                || crate::methods::find(STREAMING, &name).is_some() =>
            {
                self.add_stage(method, of, arguments)
            }
            _ => self.adapt(&name, of, arguments, span),
        })
    }

    fn refuse_after_filter(&mut self, method: &Ident) -> Value {
        let message = format!(
            "`{method}` cannot be enclosed on an iterator whose items are not counted in advance, as after `filter` or \
             `scan`; `collect` that first"
        );
        self.refuse(method, message)
    }

    fn zip(&mut self, method: &Ident, first: Rc<Sequence>, second: Rc<Sequence>) -> Value {
        let (span, a, b) = (method.span(), first.bound(), second.bound());
        Value::Sequence(match (first.is_filtered(), second.is_filtered()) {
            (true, true) => return self.refuse_after_filter(method),
            (true, false) => staged(first, Stage::Zip(second, false)),
            // Once the first has ended, the second is not asked for another item.
            (false, true) => staged(staged(second, Stage::Take(self.plain(a, span))), Stage::Zip(first, true)),
            (false, false) => {
                let bounded = first.len.is_some() || second.len.is_some();
                let len = bounded.then(|| self.plain(quote!(__psi::least(#a, #b)), span));
                new(len, Items::Zip(first, second))
            }
        })
    }

    fn chain(&mut self, method: &Ident, first: Rc<Sequence>, second: Rc<Sequence>) -> Value {
        if first.is_stream() || second.is_stream() {
            return self.refuse_after_filter(method);
        }
        let lens = first.len.as_ref().zip(second.len.as_ref());
        let len = lens.map(|(a, b)| self.plain(quote!(usize::saturating_add(#a, #b)), method.span()));
        Value::Sequence(new(len, Items::Chain(first, second)))
    }

    fn add_stage(&mut self, method: &Ident, mut of: Rc<Sequence>, arguments: &[Value]) -> Value {
        let span = method.span();
        let stage = match (method.to_string().as_str(), arguments) {
            ("into_iter" | "copied" | "cloned", []) => return Value::Sequence(of),
            ("map", [function]) => Stage::Map(function.clone()),
            ("filter", [test]) => Stage::Filter(test.clone()),
            ("filter_map", [function]) => Stage::FilterMap(function.clone()),
            ("map_while", [function]) => Stage::MapWhile(function.clone()),
            ("take_while", [test]) => Stage::TakeWhile(test.clone()),
            ("skip_while", [test]) => Stage::SkipWhile(test.clone()),
            ("scan", [start, function]) => Stage::Scan(self.stored(start.clone(), span), function.clone()),
            ("flatten", []) => Stage::Flatten,
            ("flat_map", [function]) => {
                of = staged(of, Stage::Map(function.clone()));
                Stage::Flatten
            }
            ("enumerate", []) => Stage::Enumerate,
            ("skip", [count]) => Stage::Skip(self.usize(count.clone(), span)),
            ("take", [count]) => Stage::Take(self.usize(count.clone(), span)),
            _ => return self.refuse_after_filter(method),
        };
        Value::Sequence(staged(of, stage))
    }

    fn adapt(&mut self, name: &str, of: Rc<Sequence>, arguments: &[Value], span: Span) -> Value {
        let (mut len, bound) = (of.len.clone(), of.bound());
        let items = match (name, arguments) {
            ("len", []) => return self.plain(bound, span).into(),
            ("is_empty", []) => return self.plain_test(quote!(#bound == 0), span).into(),
            ("iter_mut" | "into_iter", []) if !of.is_slice => return Value::Sequence(of),
            ("iter_mut" | "into_iter", []) => Items::Stride { of, first: Atom::index(0), step: Atom::index(1) },
            ("iter" | "copied" | "cloned", []) => Items::Shared(of),
            ("rev", []) => Items::Reversed(of),
            ("enumerate", []) => Items::Enumerate(of),
            ("map", [function]) => Items::Map(of, function.clone()),
            ("filter", [test]) => Items::Filter(of, test.clone()),
            (_, [count]) => {
                let count = self.typed(count.clone(), Ty::INTEGER, span);
                let is_positive = matches!(name, "step_by" | "windows").then(|| quote!(#count > 0_usize));
                let n = self.fallible(quote!(__psi::like(0_usize, #count)), is_positive, span);
                let (zero, one) = (Atom::index(0), Atom::index(1));
                let (shorter, items) = match name {
                    "skip" => (quote!(usize::saturating_sub(#bound, #n)), Items::Stride { of, first: n, step: one }),
                    "take" => (quote!(__psi::least(#bound, #n)), Items::Stride { of, first: zero, step: one }),
                    "step_by" => (quote!(usize::div_ceil(#bound, #n)), Items::Stride { of, first: zero, step: n }),
                    "windows" => (quote!(usize::saturating_sub(#bound, #n - 1)), Items::Windows(of, n)),
                    _ => return self.mistyped(span),
                };
                len = (len.is_some() || name == "take").then(|| self.plain(shorter, span));
                items
            }
            _ => return self.mistyped(span),
        };
        Value::Sequence(new(len, items))
    }

    fn consume(&mut self, name: &str, of: &Sequence, arguments: &[Value], span: Span) -> Value {
        match (name, arguments) {
            ("sum" | "product", []) => {
                let (start, operator) =
                    if name == "sum" { (Op::Zero, Operator::Add) } else { (Op::One, Operator::Mul) };
                let ty = self.open_type();
                let start = self.build.fresh(start, ty, span);
                self.fold(of, start.into(), span, |this, total, item| this.arithmetic(operator, total, item, span))
            }
            ("count", []) => {
                let zero = self.plain(quote!(0_usize), span);
                self.fold(of, zero.into(), span, |this, n, _| {
                    this.arithmetic(Operator::Add, n, Atom::index(1).into(), span)
                })
            }
            ("fold", [Value::Vector(start), step]) if start.holder != Holder::Reference => {
                self.fold_vector(of, start, step, span)
            }
            ("fold", [start, step]) => {
                self.fold(of, start.clone(), span, |this, total, item| this.invoke(step, vec![total, item], span))
            }
            ("for_each", [action]) => {
                self.each(of, span, |this, item, _, _| drop(this.invoke(action, vec![item], span)));
                Value::UNIT
            }
            ("any" | "all", [test]) => {
                self.search(of, |this, item| this.invoke(test, vec![item], span), name == "any", span)
            }
            _ => self.mistyped(span),
        }
    }
}
