//! Whether a function must run on `Tracked` values, which know where they are NaN or undefined.
//!
//! A plain algebra is cheaper, and takes the function to be undefined wherever a step leaves its domain or reads a
//! NaN. That gives the same answer if every such value is sure to go through arithmetic to the result. The body is
//! the same either way, and a callee runs on the algebra of its caller.

use crate::methods;
use crate::model::{Atom, Model, Op, Operator, Stmt, Typing, walk};
use crate::types::{Kind, Ty, Types};
use std::collections::HashMap;

/// The worst that a value may be, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    None,
    Undefined,
    /// Any item may be NaN, since a macro cannot see its value. Unknowns and bound parameters never are.
    Nan,
}

pub(crate) fn is_needed(model: &Model) -> bool {
    let (types, mut risks, mut needed) = (&model.types, HashMap::new(), model.may_choose());
    walk(&model.body, &mut |stmt, around| {
        let risk = |atom: &Atom| match atom {
            Atom::Var(var) => risks.get(&var.index).copied().unwrap_or(Risk::None),
            _ => Risk::None,
        };
        needed |= match stmt {
            Stmt::Let(result, _) if types.holds(result.ty, &Kind::Opaque) || types.holds_list(result.ty) => true,
            Stmt::Let(_, Op::Lift(_) | Op::Optional(_)) if model.typing == Typing::General => true,
            Stmt::Let(_, Op::Undefined) => true,
            Stmt::Let(result, Op::Call(call)) => !call.is_plain(result.ty, types),
            Stmt::Cell(_, value) | Stmt::Store(_, value, _) | Stmt::Exit(_, value) => risk(value) != Risk::None,
            Stmt::Let(result, op) => {
                let inherited = op.operands().into_iter().map(risk).max().unwrap_or(Risk::None);
                let worst = inherited.max(own_risk(op, result.ty, types));
                risks.insert(result.index, worst);
                worst != Risk::None && !around.is_empty() || !passes_on(op, inherited)
            }
            Stmt::Unused(var) => risk(&Atom::Var(*var)) == Risk::Nan,
            Stmt::Scope(_) => false,
        };
    });
    needed
}

fn is_nonzero(atom: &Atom) -> bool {
    match atom {
        Atom::Real(lo, hi, _) => *lo > 0.0 || *hi < 0.0,
        Atom::Integer(literal) => literal.is_positive_literal(),
        _ => false,
    }
}

/// The risk of a step on numbers.
fn own_risk(op: &Op, result: Ty, types: &Types) -> Risk {
    match op {
        _ if !types.holds(result, &Kind::Real) => Risk::None,
        Op::Lift(data) | Op::ToReal(Atom::Var(data)) if data.ty == Ty::ITEM => Risk::Nan,
        Op::Binary(Operator::Div | Operator::Rem, _, divisor) if !is_nonzero(divisor) => Risk::Undefined,
        Op::Method("powi", operands) if operands.last().is_some_and(is_nonzero) => Risk::None,
        Op::Method(name, _) if !methods::has(name, methods::TOTAL) => Risk::Undefined,
        _ => Risk::None,
    }
}

/// Whether the result of a step is sure to be no number if an operand with this risk is none.
fn passes_on(op: &Op, risk: Risk) -> bool {
    match op {
        _ if risk == Risk::None => true,
        Op::Neg(_) | Op::Square(_) | Op::Binary(..) | Op::Copy(_) | Op::Ascribe(..) | Op::Tuple(_) | Op::Array(_) => {
            true
        }
        Op::Method("powi" | "powf", operands) => risk != Risk::Nan || operands.last().is_some_and(is_nonzero),
        Op::Method("min" | "max" | "copysign", _) => risk != Risk::Nan,
        Op::Method(..) => true,
        _ => false,
    }
}
