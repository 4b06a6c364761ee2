//! Decides the types that lowering has left open.
//!
//! Each decision is a guess that the compiler checks: a lifted value of another type has none of the operations
//! that the expansion then uses on it.

use crate::model::{
    Atom, Callee, Code, Comparison, Model, Op, Operator, Scope, Step, Stmt, Typing, Var, walk, walk_steps_mut,
};
use crate::types::{Kind, Ty, Types};
use std::collections::{HashMap, HashSet};

pub(crate) fn close_types(model: &mut Model) {
    let default = match model.typing {
        Typing::Primitive => {
            // What is computed from a real is real,
            guess(model, Ty::REAL, |result, op, types| match op {
                Op::Call(call)
                    if call.arguments.iter().any(|(argument, _)| types.holds(argument.ty(), &Kind::Real)) =>
                {
                    Some(result.ty)
                }
                _ => None,
            });
            Ty::REAL
        }
        Typing::General => {
            settle(model);
            Ty::OPAQUE
        }
    };
    // what is cast or matched is an integer,
    guess(model, Ty::INTEGER, |_, op, _| match op {
        Op::ToReal(operand) | Op::ToInteger(operand, _) | Op::Matches(operand, _) => Some(operand.ty()),
        _ => None,
    });
    if model.typing == Typing::General {
        settle(model);
        // what is ordered, summed or multiplied out of sight of the compiler is real,
        guess(model, Ty::REAL, |_, op, _| match op {
            Op::Compare(_, a, _) | Op::Binary(_, a, _) | Op::Neg(a) | Op::Square(a) => Some(a.ty()),
            Op::Method(_, operands) => operands.first().map(Atom::ty),
            _ => None,
        });
        settle(model);
        walk_steps_mut(&mut model.body, &mut |_, op| {
            if let Op::Overloaded(_, call) = op {
                *op = Op::Call(call.clone());
            }
        });
    }
    // and all else is real, or is left to the compiler.
    let types = &mut model.types;
    model
        .inputs
        .iter()
        .chain(model.callbacks.iter().flat_map(|(_, inputs)| inputs).map(|(input, _)| input))
        .for_each(|input| types.close(input.ty, default));
    walk(&model.body, &mut |stmt, _| {
        if let Stmt::Let(var, _) | Stmt::Cell(var, _) | Stmt::Scope(Scope { result: Some(var), .. }) = stmt {
            types.close(var.ty, default);
        }
    });
}

/// Gives the type `default` to what is open in each type that `pick` finds.
fn guess(model: &mut Model, default: Ty, pick: impl Fn(Var, &Op, &Types) -> Option<Ty>) {
    let types = &mut model.types;
    walk(&model.body, &mut |stmt, _| {
        if let Stmt::Let(result, op) = stmt
            && let Some(ty) = pick(*result, op, types)
        {
            types.close(ty, default);
        }
    });
}

/// Draws what follows from the types that are known by now, until nothing more does.
fn settle(model: &mut Model) {
    let types = &mut model.types;
    loop {
        let before = types.open_count();
        let mut resolved = false;
        walk_steps_mut(&mut model.body, &mut |result, op| match op {
            Op::Overloaded(direct, _) if is_on_numbers(result.ty, direct, types) => {
                *op = (**direct).clone();
                resolved = true;
            }
            Op::Squared(_, product, ..) => drop(types.unify(result.ty, product.ty())),
            Op::Project(whole, step) => match (types.kind(whole.ty()).clone(), step) {
                (Kind::Array(element) | Kind::List(element), Step::Index(_)) => drop(types.unify(result.ty, element)),
                (Kind::Tuple { fields, .. }, Step::Field(member)) => {
                    let position = quote::ToTokens::to_token_stream(member).to_string().parse::<usize>();
                    position.ok().and_then(|k| fields.get(k)).map(|&field| types.unify(result.ty, field));
                }
                _ => {}
            },
            _ => {}
        });
        if !resolved && before == types.open_count() {
            return;
        }
    }
}

/// Whether a step that might have been a user's operator or method is the built-in one. If so, its types follow.
fn is_on_numbers(result: Ty, direct: &Op, types: &mut Types) -> bool {
    let is = |ty: Ty, kind: Kind| *types.kind(ty) == kind;
    let mut operands: Vec<_> = direct.operands().into_iter().map(Atom::ty).collect();
    match direct {
        Op::ToReal(operand) | Op::ToInteger(operand, _) => {
            return matches!(types.kind(operand.ty()), Kind::Real | Kind::Integer);
        }
        Op::Compare(Comparison::Equal, a, b) => {
            let known = [a, b].iter().any(|side| matches!(types.kind(side.ty()), Kind::Real | Kind::Integer));
            return known && types.unify(a.ty(), b.ty());
        }
        Op::Tuple(_) => return operands.iter().all(|&ty| is(ty, Kind::Real)),
        Op::Method("powi", _) => operands.truncate(1),
        _ => {}
    }
    let is_method = matches!(direct, Op::Method(..));
    let number = if is(operands[0], Kind::Real) && (is_method || operands.iter().all(|&ty| is(ty, Kind::Real))) {
        Ty::REAL
    } else if is(result, Kind::Integer) && !is_method || operands.iter().any(|&ty| is(ty, Kind::Integer)) {
        Ty::INTEGER
    } else {
        return false;
    };
    let fits = |&ty: &Ty| *types.kind(ty) == Kind::Open || types.class(ty) == number;
    operands.push(result);
    operands.iter().all(fits) && operands.into_iter().all(|ty| types.unify(ty, number))
}

/// Whether a function in which the macro has taken every value for an `f64` may well hold others. That is so if it
/// computes on the result of one call, and hands that to another, since neither shows its types.
pub(crate) fn may_hold_other_types(model: &Model) -> bool {
    let (mut results, mut computed, mut found) = (HashSet::new(), HashSet::new(), false);
    let holds = |set: &HashSet<usize>, atom: &Atom| matches!(atom, Atom::Var(var) if set.contains(&var.index));
    let mut scopes = HashSet::new();
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Let(result, Op::Call(call)) if call.callee == Callee::Path && !call.is_plain(result.ty, &model.types) => {
            found |= call.arguments.iter().any(|(argument, _)| holds(&computed, argument));
            results.insert(result.index);
        }
        Stmt::Let(result, op @ (Op::Binary(..) | Op::Neg(_) | Op::Square(_))) => {
            let is_of_a_call = |operand: &&Atom| holds(&results, operand) || holds(&computed, operand);
            let (operands, is_sum) = (op.operands(), matches!(op, Op::Binary(Operator::Add | Operator::Sub, ..)));
            // What is added to a real is taken for one.
            if operands.iter().any(is_of_a_call) && (!is_sum || operands.iter().all(is_of_a_call)) {
                computed.insert(result.index);
            }
        }
        Stmt::Exit(label, value) if holds(&results, value) || holds(&computed, value) => drop(scopes.insert(*label)),
        _ => {}
    });
    // A branch that gives such a value joins it, which is to compute on it.
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Scope(Scope { label, result: Some(result), .. }) if scopes.contains(label) => {
            computed.insert(result.index);
        }
        Stmt::Let(_, Op::Call(call)) => found |= call.arguments.iter().any(|(argument, _)| holds(&computed, argument)),
        _ => {}
    });
    found
}

/// What primitive typing has inferred about the names in a function that it can take. If such a function is given
/// general typing all the same, these keep it from being refused.
#[derive(Default)]
pub(crate) struct Inferences {
    /// The references to the items that are integers.
    pub(crate) integers: Vec<Code>,
    /// The functions that take and give no real, and the kind of what each gives.
    pub(crate) plain_calls: Vec<(Code, Kind)>,
}

impl Inferences {
    pub(crate) fn of(model: &Model) -> Self {
        let (mut found, mut items) = (Self::default(), HashMap::new());
        let is_integer = |var: &Var| *model.types.kind(var.ty) == Kind::Integer;
        walk(&model.body, &mut |stmt, _| match stmt {
            Stmt::Let(item, Op::Item(code)) => {
                items.insert(item.index, code);
            }
            // What is spelled as a variant is only guessed to be an integer, since it is matched.
            Stmt::Let(value, Op::Lift(item)) if is_integer(value) => {
                found.integers.extend(items.get(&item.index).filter(|code| !is_variant(code)).copied().cloned());
            }
            Stmt::Let(result, Op::Call(call)) if call.is_plain(result.ty, &model.types) => {
                found.plain_calls.push((call.path.clone(), model.types.kind(result.ty).clone()));
            }
            _ => {}
        });
        found
    }
}

fn is_variant(item: &Code) -> bool {
    let text = quote::ToTokens::to_token_stream(item).to_string();
    let name = text.trim_end_matches([' ', '}']).rsplit([' ', '&']).next().unwrap_or_default();
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}
