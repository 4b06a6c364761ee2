//! Makes the function undefined where a step on integers would panic.
//!
//! An enclosure is wider than the values that it holds, so a run may have integers that no real point gives. A panic
//! there would end a search on a function that never panics. Where a real point does get there, the function has no
//! value, just as at a `panic!`.

use super::{UndefinedExit, step};
use crate::model::{Atom, Body, Model, Op, Operator, Place, Scope, Step, Stmt};
use crate::types::{Kind, Ty};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

pub(super) fn add(model: &mut Model) {
    let (function, ty, span) = (model.label(), model.result.ty(), Span::call_site());
    let mut body = std::mem::take(&mut model.body);
    guard(model, &mut body, &UndefinedExit { target: function, ty, gives_up: false });
    let result = model.variable(ty, span);
    body.push(Stmt::Exit(function, std::mem::replace(&mut model.result, Atom::Var(result))));
    model.body = vec![Stmt::Scope(Scope { label: function, result: Some(result), span, body: Body::Block(body) })];
}

fn guard(model: &mut Model, block: &mut Vec<Stmt>, exit: &UndefinedExit) {
    for mut stmt in std::mem::take(block) {
        if let Stmt::Scope(scope) = &mut stmt {
            // A closure cannot leave the function around it.
            let own = match (model.callback(scope.label), scope.blocks()[0].last()) {
                (Some(_), Some(Stmt::Exit(_, value))) => {
                    Some(UndefinedExit { target: scope.label, ty: value.ty(), gives_up: false })
                }
                _ => None,
            };
            scope.blocks_mut().iter_mut().for_each(|inner| guard(model, inner, own.as_ref().unwrap_or(exit)));
        }
        if let Some((test, span)) = test(model, &stmt, block) {
            exit.unless(test, model, span, block);
        }
        block.push(stmt);
    }
}

/// What must hold for a statement not to panic. Any steps that it needs are added `before` it.
fn test(model: &mut Model, stmt: &Stmt, before: &mut Vec<Stmt>) -> Option<(TokenStream, Span)> {
    let (test, span) = match stmt {
        Stmt::Store(place, _, span) => (indices_in_bounds(model, place, *span, before), *span),
        Stmt::Let(result, Op::Load(place)) => (indices_in_bounds(model, place, result.span, before), result.span),
        Stmt::Let(result, Op::Project(array, Step::Index(index))) if *model.types.kind(index.ty()) == Kind::Integer => {
            let len = step(model, Op::Limit(array.clone()), Ty::INTEGER, result.span, before);
            (Some(quote!(#index < #len)), result.span)
        }
        Stmt::Let(result, Op::Plain(code)) => (code.precondition().cloned(), result.span),
        Stmt::Let(result, op) if *model.types.kind(result.ty) == Kind::Integer => (precondition(op), result.span),
        _ => return None,
    };
    Some((test?, span))
}

fn indices_in_bounds(model: &mut Model, place: &Place, span: Span, before: &mut Vec<Stmt>) -> Option<TokenStream> {
    place.checked_indices(&model.types).next()?;
    let plain = model.types.add(Kind::Bool);
    let holds = step(model, Op::InBounds(place.clone()), plain, span, before);
    Some(quote!(#holds))
}

/// What must hold for a step that gives an integer not to panic.
fn precondition(op: &Op) -> Option<TokenStream> {
    let (test, a, b) = match op {
        Op::Method(name, operands) => return method_precondition(&format_ident!("{name}"), operands),
        // Literals alone do not say which type they have, and the compiler checks their arithmetic itself.
        Op::Binary(_, Atom::Integer(_), Atom::Integer(_)) => return None,
        Op::Binary(Operator::Add, a, b) => (quote!(can_add), a, b),
        Op::Binary(Operator::Sub, a, b) => (quote!(can_subtract), a, b),
        Op::Binary(Operator::Mul, a, b) => (quote!(can_multiply), a, b),
        Op::Binary(Operator::Div | Operator::Rem, a, b) => (quote!(can_divide), a, b),
        Op::Square(a) => (quote!(can_multiply), a, a),
        Op::Neg(a) => (quote!(can_subtract), &Atom::index(0), a),
        _ => return None,
    };
    Some(quote!({ let [__a, __b] = [#a, #b]; __psi::#test([__a, __b], __a as u128, __b as u128) }))
}

/// What must hold for a method of integers not to panic. The receiver is the first operand.
pub(crate) fn method_precondition(method: &Ident, operands: &[Atom]) -> Option<TokenStream> {
    const CHECKED: &str = "abs pow ilog ilog2 ilog10 div_euclid rem_euclid next_power_of_two next_multiple_of";
    match (method.to_string().as_str(), operands) {
        ("clamp", [_, min, max]) => Some(quote!(#min <= #max)),
        ("div_ceil", [_, divisor]) => Some(quote!(#divisor != 0)),
        ("isqrt", [square]) => Some(quote!(#square == 0 || #square > 0)),
        (name, [receiver, rest @ ..]) if crate::methods::find(CHECKED, name).is_some() => {
            let checked = format_ident!("checked_{name}");
            Some(quote!(#receiver.#checked(#(#rest),*).is_some()))
        }
        _ => None,
    }
}
