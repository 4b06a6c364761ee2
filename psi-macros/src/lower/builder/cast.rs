//! The cast of a real to an integer, and what that integer says about the real.

use super::Builder;
use crate::model::{Atom, Cast, Code, Op, Var};
use crate::types::Ty;
use proc_macro2::Span;
use quote::quote;

impl Builder {
    /// The integer. From here on the real is narrowed to what gives it, and so is x if the real is x rounded.
    pub(crate) fn cast(&mut self, cast: Cast, span: Span) -> Atom {
        // The narrowed real is the same real. Cast again, its closed interval would reach the next integer too.
        let (real, rust) = (self.origin(&cast.real), cast.rust.clone());
        let (key, op) = (Op::Cast(Cast { real: real.clone(), ..cast.clone() }), Op::Cast(cast));
        let chosen = self.recall(&key).map(|first| self.repeated(first, &op)).unwrap_or_else(|| {
            let chosen = self.fresh(op, Ty::UNIT, span);
            self.remember(key, chosen);
            self.narrow_by_cast(&real, chosen);
            chosen
        });
        self.step(Op::Plain(Code::new(quote!(#chosen.value as #rust))), Ty::INTEGER, span)
    }

    fn narrow_by_cast(&mut self, real: &Atom, cast: Var) {
        let Some((rounded, method, operand)) = self.rounding(real) else {
            return self.narrow_to_preimage(real, cast, "trunc");
        };
        self.narrow_to_preimage(real, cast, "whole");
        self.narrow_to_preimage(&operand, cast, method.trim_end_matches("_ties_even"));
        // So that in `x - x.floor()` the floor is still this one, which is now a single integer.
        self.remember(Op::Method(method, vec![self.narrowest(operand)]), rounded);
    }

    /// If `real` is `x.floor()` or the like: its variable, that method, and x.
    fn rounding(&self, real: &Atom) -> Option<(Var, &'static str, Atom)> {
        self.frames().flat_map(|frame| &frame.known).find_map(|(op, _, var)| match op {
            Op::Method(method @ ("floor" | "ceil" | "round" | "round_ties_even" | "trunc"), operands)
                if Atom::Var(*var) == *real =>
            {
                Some((*var, *method, self.origin(operands.first()?)))
            }
            _ => None,
        })
    }

    fn narrow_to_preimage(&mut self, real: &Atom, cast: Var, rounding: &'static str) {
        let limits = Atom::Var(self.fresh(Op::Preimage(cast, rounding), Ty::REAL, cast.span));
        self.narrow(real, Op::AtLeast, &limits);
        self.narrow(real, Op::AtMost, &limits);
    }
}
