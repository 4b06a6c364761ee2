//! The mistakes that show only once types and flow are known. What passes can be emitted.

use crate::choices;
use crate::control_flow::ControlFlow;
use crate::errors::Errors;
use crate::methods;
use crate::model::{Body, Model, Op, Scope, Stmt, Var, walk};
use crate::options::Options;
use crate::types::{Kind, Ty, Types};
use proc_macro2::Span;

pub(crate) fn model(model: &Model, flow: &ControlFlow, options: &Options, errors: &mut Errors) {
    // Choices leave no such scope. If one were missed, emitting it would lose values, so it is refused.
    for (_, span) in choices::unjoinable::scopes(model, flow) {
        errors.at(span, "a box may give this several values, which cannot be joined; make it an `f64`");
    }
    let mut checker = Checker { types: &model.types, flow, constant: options.constant, errors };
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Let(result, op) => checker.op(*result, op),
        Stmt::Scope(Scope { body: Body::Loop(body), span, .. }) if !choices::can_end(body) => {
            checker.errors.at(*span, "this loop never ends; leave it with `break` or `return`");
        }
        _ => {}
    });
}

struct Checker<'a> {
    types: &'a Types,
    flow: &'a ControlFlow,
    constant: bool,
    errors: &'a mut Errors,
}

impl Checker<'_> {
    fn is_undecided(&self, ty: Ty) -> bool {
        self.flow.is_undecided(ty, self.types)
    }

    fn op(&mut self, result: Var, op: &Op) {
        let real = *self.types.kind(result.ty) == Kind::Real;
        let message = match op {
            Op::Zero if self.constant && matches!(self.types.kind(result.ty), Kind::Buffer(_)) => {
                "a `Vec` cannot be enclosed during compilation; use an array, or remove `const` from the attribute"
            }
            Op::Matches(value, _) if self.types.holds(value.ty(), &Kind::Real) => {
                "`match` can test only integers and `bool`s; test a real with `if`, or in a guard"
            }
            Op::Compare(_, operand, _) if self.is_compound_enclosure(operand.ty()) => {
                "tuples and arrays of reals cannot be compared as a whole; compare their elements"
            }
            Op::Call(call) if !call.free && !call.is_plain(result.ty, self.types) => {
                "only a free function can have `#[inclusion]`, so this call cannot be enclosed; write one, and \
                 call that"
            }
            Op::Method(name, _) if real && self.constant && !methods::has(name, methods::CONST) => {
                return self.not_const(result.span, name);
            }
            _ => return,
        };
        self.errors.at(result.span, message);
    }

    fn is_compound_enclosure(&self, ty: Ty) -> bool {
        matches!(self.types.kind(ty), Kind::Tuple { .. } | Kind::Array(_))
            && (self.types.holds(ty, &Kind::Real) || self.is_undecided(ty))
    }

    fn not_const(&mut self, span: Span, name: &str) {
        let offered = methods::all_with(methods::CONST).join(", ");
        let advice = format!("remove `const` from the attribute, or use arithmetic and {offered}");
        self.errors.at(span, format!("`{name}` cannot be enclosed during compilation; {advice}"));
    }
}
