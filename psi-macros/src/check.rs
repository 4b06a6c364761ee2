//! The mistakes that show only once types and flow are known. What passes can be emitted.

use crate::choices;
use crate::control_flow::ControlFlow;
use crate::errors::Errors;
use crate::methods;
use crate::model::{Body, Callee, Model, Op, Scope, Stmt, Var, walk};
use crate::shape::Shape;
use crate::signature::Signature;
use crate::types::{Kind, Ty, Types};

pub(crate) fn model(model: &Model, flow: &ControlFlow, errors: &mut Errors) {
    // Choices leave no such scope. If one were missed, emitting it would lose values, so it is refused.
    for (_, span) in choices::unjoinable::scopes(model, flow) {
        errors.at(span, "a box may give this several values, which cannot be joined; make it an `f64`");
    }
    let mut checker = Checker { types: &model.types, flow, errors };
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
    errors: &'a mut Errors,
}

impl Checker<'_> {
    fn is_undecided(&self, ty: Ty) -> bool {
        self.flow.is_undecided(ty, self.types)
    }

    fn op(&mut self, result: Var, op: &Op) {
        let message = match op {
            Op::Matches(value, _) | Op::Compare(_, value, _) if self.types.holds_list(value.ty()) => {
                "a slice or a `Vec` cannot be tested as a whole; test its length and its elements"
            }
            Op::Matches(value, _) if self.types.holds(value.ty(), &Kind::Real) => {
                "`match` can test only integers and `bool`s; test a real with `if`, or in a guard"
            }
            Op::Compare(_, operand, _) if self.types.holds_opaque(operand.ty()) => {
                "an `Option` or a `Result` cannot be compared as a whole; write `matches!`, `is_none` or `is_some_and`"
            }
            Op::Compare(_, operand, _) if self.is_compound_enclosure(operand.ty()) => {
                "tuples and arrays of reals cannot be compared as a whole; compare their elements"
            }
            Op::Call(call) if call.callee == Callee::Path && !call.free && !call.is_plain(result.ty, self.types) => {
                "a function of a type cannot be passed on by its path; write a closure that calls it"
            }
            _ => return,
        };
        self.errors.at(result.span, message);
    }

    fn is_compound_enclosure(&self, ty: Ty) -> bool {
        matches!(self.types.kind(ty), Kind::Tuple { .. } | Kind::Array(_))
            && (self.types.holds(ty, &Kind::Real) || self.is_undecided(ty))
    }
}

/// Reports what const evaluation cannot run.
pub(crate) fn const_model(model: &Model, signature: &Signature, is_over_a_float: bool, errors: &mut Errors) {
    let mut refuse = |span, what: &str, instead: &str| {
        errors.at(
            span,
            format!("{what} cannot be enclosed during compilation; remove `const` from the attribute, or {instead}"),
        );
    };
    if is_over_a_float {
        refuse(signature.name.span(), "a function that is generic over a float", "write `f64`");
    }
    if let Some(span) = model.recursion {
        refuse(span, "recursion", "write a `for` loop");
    }
    if signature.kept.is_some() {
        refuse(signature.name.span(), "a function that is generic over a type", "write that type");
    }
    for argument in signature.arguments.iter().filter(|argument| matches!(argument.shape, Shape::Function(..))) {
        refuse(
            syn::spanned::Spanned::span(&argument.ty),
            "a closure that is passed on",
            "call the function by its name",
        );
    }
    for argument in signature.arguments.iter().filter(|argument| matches!(argument.shape, Shape::List(_))) {
        refuse(syn::spanned::Spanned::span(&argument.ty), "a `&mut` slice", "take an array");
    }
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Let(result, Op::Zero | Op::Truncated(..)) if matches!(model.types.kind(result.ty), Kind::List(_)) => {
            refuse(result.span, "a slice or a `Vec` that is kept or returned", "use an array")
        }
        Stmt::Store(place, _, span) if !place.steps.is_empty() && model.types.holds_list(place.cell.ty) => {
            refuse(*span, "a change to a slice or a `Vec`", "use an array")
        }
        Stmt::Let(result, Op::Zero) if matches!(model.types.kind(result.ty), Kind::Buffer(_)) => {
            refuse(result.span, "a `Vec`", "use an array")
        }
        Stmt::Let(result, Op::Method(name, _))
            if *model.types.kind(result.ty) == Kind::Real && !methods::has(name, methods::CONST) =>
        {
            let offered = methods::all_with(methods::CONST).join(", ");
            refuse(result.span, &format!("`{name}`"), &format!("use arithmetic and {offered}"));
        }
        Stmt::Scope(scope) if model.callback(scope.label).is_some() => {
            refuse(scope.span, "a closure that is passed on", "call it here")
        }
        _ => {}
    });
}
