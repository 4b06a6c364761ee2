//! Turns the conditions whose sides cannot be joined into *choices*.
//!
//! An integer has one value in a run of the body. So where a condition on reals sets one, or a real is cast to one,
//! the body runs once for each outcome, and the results are joined. That costs more than joining the arms of a
//! branch, so a function that needs no choice is left exactly as it is.
//!
//! | module | job |
//! |---|---|
//! | `unjoinable` | find the branches that must become choices |
//! | `decide` | make those choices, and those of casts and of `bool`s that must be plain |
//! | `rounds` | bound the loops that a box may never end |
//! | `guards` | make a step that would panic undefined instead |

mod decide;
mod guards;
mod rounds;
pub(crate) mod unjoinable;

pub(crate) use guards::method_precondition;
pub(crate) use rounds::can_end;

use crate::control_flow::ControlFlow;
use crate::model::{Atom, Body, Code, Label, Model, Op, Scope, Stmt, Var};
use crate::types::{Kind, Ty};
use proc_macro2::{Span, TokenStream};

pub(crate) fn allow(model: &mut Model) {
    // Once a condition is a choice it looks plain, so this comes first.
    let flow = ControlFlow::of(model);
    let unbounded = rounds::unbounded_loops(model, &flow);
    decide::make_choices(model, &flow);
    rounds::limit(model, &unbounded);
    if model.may_choose() {
        guards::add(model);
    }
}

/// Offers each statement to `edit`, after those inside it. What `edit` adds to the list comes before the statement.
fn rewrite(model: &mut Model, edit: &mut impl FnMut(&mut Model, &mut Stmt, &mut Vec<Stmt>)) {
    fn inside(model: &mut Model, block: &mut Vec<Stmt>, edit: &mut impl FnMut(&mut Model, &mut Stmt, &mut Vec<Stmt>)) {
        for mut stmt in std::mem::take(block) {
            if let Stmt::Scope(scope) = &mut stmt {
                scope.blocks_mut().iter_mut().for_each(|inner| inside(model, inner, edit));
            }
            edit(model, &mut stmt, block);
            block.push(stmt);
        }
    }
    let mut body = std::mem::take(&mut model.body);
    inside(model, &mut body, edit);
    model.body = body;
}

/// Adds a step to the end of `block`.
fn step(model: &mut Model, op: Op, ty: Ty, span: Span, block: &mut Vec<Stmt>) -> Var {
    let var = model.variable(ty, span);
    block.push(Stmt::Let(var, op));
    var
}

/// A way out of a scope for points that have no value to take along.
struct UndefinedExit {
    target: Label,
    /// The type of the target's result.
    ty: Ty,
    /// Whether the points are given up, rather than known to be undefined.
    gives_up: bool,
}

impl UndefinedExit {
    /// Adds statements to `block` that take this exit unless the plain `test` holds.
    fn unless(&self, test: TokenStream, model: &mut Model, span: Span, block: &mut Vec<Stmt>) {
        let (plain, label, mut leaves) = (model.types.add(Kind::Bool), model.label(), Vec::new());
        let test = step(model, Op::Plain(Code::new(test)), plain, span, block);
        if self.gives_up {
            step(model, Op::GiveUp, Ty::UNIT, span, &mut leaves);
        }
        let nothing = step(model, Op::Undefined, self.ty, span, &mut leaves);
        leaves.push(Stmt::Exit(self.target, Atom::Var(nothing)));
        let body = Body::Branch(Atom::Var(test), [vec![Stmt::Exit(label, Atom::Unit)], leaves]);
        block.push(Stmt::Scope(Scope { label, result: Some(model.variable(Ty::UNIT, span)), span, body }));
    }
}
