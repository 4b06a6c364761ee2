//! The variables that stand for a part of another, as an [accessor](crate::accessor) has lent it.

use super::Builder;
use crate::model::{Atom, Call, Code, Op, Place, Step, Var};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;

#[derive(Clone)]
pub(super) struct Loan {
    part: Var,
    whole: Place,
    /// The call of the accessor, with only the arguments that the source has.
    call: Call,
}

impl Builder {
    /// A variable with the part of `whole` that `call` picks. Each store to it is passed on to `whole` at once.
    pub(crate) fn accessed(&mut self, call: Call, whole: Place, ty: Ty, span: Span) -> Place {
        let results = self.access(call.clone(), &whole, None, ty, span);
        let part = self.fresh(Op::Project(results, Step::Field(Code::new(quote!(0)))), ty, span);
        let part = self.cell(Atom::Var(part), span);
        self.loans.push(Loan { part: part.cell, whole, call });
        part
    }

    pub(super) fn write_back(&mut self, cell: Var, span: Span) {
        let Some(Loan { whole, call, .. }) = self.loans.iter().find(|loan| loan.part == cell).cloned() else { return };
        let written = self.load(&Place::whole(cell), span);
        let results = self.access(call, &whole, Some(written), cell.ty, span);
        let changed = self.fresh(Op::Project(results, Step::Field(Code::new(quote!(1)))), whole.ty, span);
        self.store(&whole, Atom::Var(changed), span);
    }

    /// Calls an accessor, and gives the part and the whole as they then are.
    fn access(&mut self, mut call: Call, whole: &Place, written: Option<Atom>, part: Ty, span: Span) -> Atom {
        let (now, optional) = (self.load(whole, span), self.types.add(Kind::Option(part)));
        let (lifts, written) =
            (call.site.map(|site| site.variable("lifts")), self.fresh(Op::Optional(written), optional, span));
        let written =
            self.fresh(Op::Declared(Atom::Var(written), Code::new(quote!(#lifts.optional()))), optional, span);
        call.arguments.insert(0, (now.clone(), false));
        call.arguments.extend([(Atom::Var(written), false), (now, false)]);
        call.changed = vec![call.arguments.len() - 1];
        let results = self.types.add(Kind::Tuple { fields: vec![part, whole.ty], complete: true });
        let results = Atom::Var(self.fresh(Op::Call(call), results, span));
        // The call only moves values, so an undefined one among them does not make the function undefined.
        self.count_as_used(&results);
        results
    }
}
