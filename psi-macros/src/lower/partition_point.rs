//! `partition_point`, as a binary search whose tests become choices.
//!
//! It probes the elements that the standard library does, so the two also agree on a slice that is not partitioned.
//! It never probes one twice, since a second test of an open condition would add runs that no point takes.

use super::Lowerer;
use super::iter::Sequence;
use super::value::Value;
use crate::model::Atom;
use proc_macro2::Span;
use quote::quote;

impl Lowerer<'_> {
    pub(super) fn partition_point(&mut self, slice: Value, predicate: &Value, span: Span) -> Value {
        let slice = self.sequence(slice, span);
        let (len, zero) = (self.len(Value::Sequence(slice.clone()), span), self.plain(quote!(0_usize), span));
        // The predicate holds at `base` unless that is 0, and fails at `refuted` unless that is the length.
        let [base, size, refuted] = [zero, len.clone(), len].map(|start| self.build.cell(start, span));
        self.repeat(span, |this, end, _| {
            let [from, count, limit] = [&base, &size, &refuted].map(|cell| this.build.load(cell, span));
            let several = this.plain_test(quote!(#count > 1), span);
            this.unless(several, end, span);
            let [middle, rest] = [quote!(#from + #count / 2), quote!(#count - #count / 2)].map(|n| this.plain(n, span));
            this.build.store(&size, rest, span);
            let holds = this.probe(&slice, predicate, &middle, &limit, span);
            this.branch(holds, span, |this, holds| {
                this.build.store(if holds { &base } else { &refuted }, middle.clone(), span);
                Value::UNIT
            });
        });
        let [last, limit] = [&base, &refuted].map(|cell| self.build.load(cell, span));
        let has_held = self.plain_test(quote!(#last > 0), span);
        let holds = self.lazy(has_held, false, span, |this| this.probe(&slice, predicate, &last, &limit, span));
        self.branch(holds, span, |this, holds| this.plain(quote!(#last + #holds as usize), span).into())
    }

    /// Whether `index` is before `refuted`, and the predicate holds there.
    fn probe(&mut self, slice: &Sequence, predicate: &Value, index: &Atom, refuted: &Atom, span: Span) -> Atom {
        let is_untested = self.plain_test(quote!(#index < #refuted), span);
        self.lazy(is_untested, true, span, |this| {
            let element = this.checked_item(slice, index, span);
            let element = this.read(element, span);
            let holds = this.frozen(|this| this.invoke(predicate, vec![element], span));
            this.truth(holds, span)
        })
    }
}
