//! The mistakes that show only once types and flow are known. What passes can be emitted.

use crate::control_flow::ControlFlow;
use crate::errors::Errors;
use crate::methods;
use crate::model::{Atom, Body, Model, Op, Scope, Stmt, Var, walk};
use crate::options::Options;
use crate::types::{Kind, Ty, Types};
use proc_macro2::Span;
use std::collections::HashMap;

pub(crate) fn model(model: &Model, flow: &ControlFlow, options: &Options, errors: &mut Errors) {
    let mut checker =
        Checker { model, types: &model.types, flow, constant: options.constant, errors, mixed: HashMap::new() };
    checker.block(&model.body);
}

struct Checker<'a> {
    model: &'a Model,
    types: &'a Types,
    flow: &'a ControlFlow,
    constant: bool,
    errors: &'a mut Errors,
    /// The variables whose integers may differ between the points of a box, and the assignment why.
    mixed: HashMap<usize, Span>,
}

impl Checker<'_> {
    fn is(&self, atom: &Atom, kind: &Kind) -> bool {
        self.types.kind(atom.ty()) == kind
    }

    fn is_undecided(&self, ty: Ty) -> bool {
        self.flow.is_undecided(ty, self.types)
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            match stmt {
                Stmt::Let(result, op) => self.op(*result, op),
                Stmt::Cell(cell, _) => drop(self.mixed.remove(&cell.index)),
                Stmt::Scope(scope) => self.scope(scope),
                Stmt::Store(..) | Stmt::Exit(..) | Stmt::Unused(_) => {}
            }
        }
    }

    fn scope(&mut self, scope: &Scope) {
        scope.blocks().iter().for_each(|block| self.block(block));
        if let Body::Loop(body) = &scope.body {
            // The next round reads what this one has assigned.
            self.block(body);
            if !self.can_end(body) {
                self.errors.at(
                    scope.span,
                    "this loop ends only on a condition on an unknown, which a box may never decide; bound it with an \
                     integer, as in `for _ in 0..100`, and leave it early with `break`",
                );
            }
        }
        let Some(divergence) = self.flow.divergence(scope.label) else { return };
        for (cell, assignment) in &divergence.cells {
            self.mixed.entry(cell.index).or_insert(*assignment);
        }
        if scope.result.is_some_and(|result| self.types.holds(result.ty, &Kind::Integer)) {
            self.errors.at(
                scope.span,
                "a condition on an unknown chooses an integer here, and a box may need both choices; make the \
                 choices `f64`, or move what uses the integer into the arms",
            );
        }
    }

    /// Whether some exit from a loop is under no condition that may stay undecided for ever.
    fn can_end(&self, body: &[Stmt]) -> bool {
        let undecided = |scope: &&Scope| {
            matches!(&scope.body, Body::Branch(test, _) if self.is_undecided(test.ty()))
                && !self.model.counted.contains(&scope.label)
        };
        let mut ends = false;
        walk(body, &mut |stmt, around| {
            if let Stmt::Exit(label, _) = stmt
                && Some(*label) != self.model.gives_up
            {
                ends |= !around.iter().any(|scope| scope.label == *label || undecided(scope));
            }
        });
        ends
    }

    fn op(&mut self, result: Var, op: &Op) {
        let real = *self.types.kind(result.ty) == Kind::Real;
        let message = match op {
            Op::Load(place) if self.types.holds(result.ty, &Kind::Integer) => {
                if let Some(&assignment) = self.mixed.get(&place.cell.index) {
                    self.errors.at(
                        assignment,
                        "a condition on an unknown decides whether this integer is assigned, so a box may give it \
                         several values; make it an `f64`",
                    );
                }
                return;
            }
            Op::ToInteger(operand, _) if self.is(operand, &Kind::Real) => {
                "what depends on an unknown cannot be cast to an integer, since a box gives it many values; keep it an `f64`, with `trunc`, \
                 `floor` or `round`"
            }
            Op::ToInteger(operand, _) if self.is_undecided(operand.ty()) => {
                "a condition on an unknown cannot be cast to an integer, since a box may leave it undecided; write \
                 `f64::from(condition)`"
            }
            Op::Matches(value, _) if self.types.holds(value.ty(), &Kind::Real) || self.is_undecided(value.ty()) => {
                "`match` can test only integers and plain `bool`s; test a real with `if`, or in a guard"
            }
            Op::Compare(_, operand, _) if self.is_compound_enclosure(operand.ty()) => {
                "tuples and arrays of reals cannot be compared as a whole; compare their elements"
            }
            Op::Call(call) if !call.free && !call.is_plain(result.ty, self.types) => {
                "only a free function can have `#[inclusion]`, so this call cannot be enclosed; write one, and \
                 call that"
            }
            Op::Call(call) if call.arguments.iter().any(|(argument, _)| self.is_undecided(argument.ty())) => {
                "a condition on an unknown cannot be passed as a `bool`, since a box may leave it undecided; write \
                 `if condition { f(.., true) } else { f(.., false) }`"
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
