//! Puts a choice wherever a plain value is needed of something that a box may leave open.

use super::{rewrite, step, unjoinable};
use crate::control_flow::ControlFlow;
use crate::model::{Atom, Body, Cast, Code, Model, Op, Scope, Stmt};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;

/// One pass is enough, since a choice makes no other condition undecided. It may make another plain, and then the
/// choice on that one does nothing.
pub(super) fn make_choices(model: &mut Model, flow: &ControlFlow) {
    let uniform = unjoinable::with_causes(model, flow);
    let decide = |model: &mut Model, atom: &mut Atom, span: Span, before: &mut Vec<Stmt>| {
        if flow.is_undecided(atom.ty(), &model.types) {
            *atom = decided(model, atom, span, before);
        }
    };
    rewrite(model, &mut |model, stmt, before| match stmt {
        Stmt::Scope(Scope { label, body: Body::Branch(condition, _), span, .. }) if uniform.contains(label) => {
            decide(model, condition, *span, before);
        }
        Stmt::Let(result, op) => match op {
            // Lowering has seen to the casts of what it knew to be real.
            Op::ToInteger(real, rust) if *model.types.kind(real.ty()) == Kind::Real => {
                let cast = Op::Cast(Cast { real: real.clone(), rust: rust.clone(), limits: [None, None] });
                let cast = step(model, cast, Ty::UNIT, result.span, before);
                *op = Op::Plain(Code::new(quote!(#cast.value as #rust)));
            }
            Op::ToInteger(operand, _) => decide(model, operand, result.span, before),
            Op::Matches(value, test) => {
                let open = value.clone();
                decide(model, value, result.span, before);
                if *value != open {
                    *test = Code::new(quote!({ let #open = #value; #test }));
                }
            }
            Op::Call(call) => {
                call.arguments.iter_mut().for_each(|(argument, _)| decide(model, argument, result.span, before));
            }
            _ => {}
        },
        _ => {}
    });
    let (mut result, mut body) = (model.result.clone(), std::mem::take(&mut model.body));
    decide(model, &mut result, Span::call_site(), &mut body);
    (model.result, model.body) = (result, body);
}

/// `open` with plain `bool`s. A choice that this block has made already is not made again.
fn decided(model: &mut Model, open: &Atom, span: Span, block: &mut Vec<Stmt>) -> Atom {
    let earlier = block.iter().find_map(|stmt| match stmt {
        Stmt::Let(plain, Op::Decided(other)) if other == open => Some(*plain),
        _ => None,
    });
    Atom::Var(earlier.unwrap_or_else(|| {
        let ty = model.types.with_new_bools(open.ty());
        step(model, Op::Decided(open.clone()), ty, span, block)
    }))
}
