//! Bounds the loops that end only on conditions on reals, which a box may never decide.

use super::{UndefinedExit, rewrite, step};
use crate::control_flow::ControlFlow;
use crate::model::{Atom, Body, Code, Label, Model, Op, Scope, Stmt, Var, may_choose, walk};
use crate::types::{Kind, Ty, Types};
use crate::varying;
use quote::quote;
use std::collections::{HashMap, HashSet};

/// How many rounds may count before the evaluation gives up.
const MOST_ROUNDS: u32 = 1000;

/// Which rounds of a loop count.
pub(super) enum Counted {
    /// Every exit depends on an unknown.
    All,
    /// Those in which one of these branches is open. They decide whether there is another round.
    Open(Vec<Label>),
}

/// Each exit out of a loop with this body: where it goes, its value, and the scopes in the body that are around it.
fn exits(body: &[Stmt]) -> Vec<(Label, &Atom, Vec<&Scope>)> {
    let mut exits = Vec::new();
    walk(body, &mut |stmt, around| match stmt {
        Stmt::Exit(target, value) if around.iter().all(|scope| scope.label != *target) => {
            exits.push((*target, value, around.to_vec()));
        }
        _ => {}
    });
    exits
}

fn is_undecided(scope: &Scope, flow: &ControlFlow, types: &Types) -> bool {
    matches!(&scope.body, Body::Branch(test, _) if flow.is_undecided(test.ty(), types))
}

/// The plain conditions that an unknown may have chosen out of the macro's sight, and the stand-ins for undefined values.
fn unseen(model: &Model) -> (HashSet<usize>, HashSet<usize>) {
    let (mut conditions, mut undefined) = (HashSet::new(), HashSet::new());
    walk(&model.body, &mut |stmt, _| {
        let Stmt::Let(result, op) = stmt else { return };
        let is_unseen = |operand: &Atom| {
            model.types.holds_opaque(operand.ty())
                || matches!(operand, Atom::Var(var) if conditions.contains(&var.index))
        };
        let is_so = match op {
            Op::Undefined => {
                undefined.insert(result.index);
                false
            }
            Op::Call(call) => !call.is_plain(result.ty, &model.types),
            Op::Load(place) => model.types.holds_opaque(place.cell.ty),
            Op::Tests(_) => true,
            Op::Not(operand) => is_unseen(operand),
            _ => op.operands().into_iter().any(is_unseen),
        };
        // An integer may count rounds, wherever it comes from.
        if is_so && *model.types.kind(result.ty) != Kind::Integer {
            conditions.insert(result.index);
        }
    });
    (conditions, undefined)
}

/// The variables of a loop's body that may differ from round to round.
fn changing(body: &[Stmt]) -> HashSet<usize> {
    let mut changing = HashSet::new();
    walk(body, &mut |stmt, _| match stmt {
        Stmt::Let(_, Op::Compare(_, Atom::Integer(_), Atom::Integer(_))) => {}
        Stmt::Let(_, Op::Plain(code)) if *code == Code::new(quote!(true)) => {}
        Stmt::Let(var, _) | Stmt::Scope(Scope { result: Some(var), .. }) => drop(changing.insert(var.index)),
        _ => {}
    });
    changing
}

/// The branches in a loop's body that may be undecided, and that some exit crosses.
fn open_exits(body: &[Stmt], flow: &ControlFlow, types: &Types) -> Vec<Label> {
    let mut branches = Vec::new();
    walk(body, &mut |stmt, around| {
        if let Stmt::Exit(target, _) = stmt {
            let crossed = around.iter().rev().take_while(|scope| scope.label != *target);
            branches.extend(crossed.filter(|scope| is_undecided(scope, flow, types)).map(|scope| scope.label));
        }
    });
    branches
}

/// The loops in which no exit is sure to be taken in the end. Each is a panic, or is under a condition that may depend
/// on a box for ever, or else is under none that changes, as in `while true` or after a `continue`.
pub(super) fn unbounded_loops(model: &Model, flow: &ControlFlow) -> HashMap<Label, Counted> {
    let (mut loops, mut varying, (conditions, undefined)) = (HashMap::new(), None, unseen(model));
    let is_among = |set: &HashSet<usize>, atom: &Atom| matches!(atom, Atom::Var(var) if set.contains(&var.index));
    walk(&model.body, &mut |stmt, _| {
        let Stmt::Scope(Scope { label, body: Body::Loop(body), .. }) = stmt else { return };
        let is_under = |around: &[&Scope], flow: &ControlFlow| {
            around.iter().any(|scope| {
                is_undecided(scope, flow, &model.types)
                    || matches!(&scope.body, Body::Branch(test, _) if is_among(&conditions, test))
            })
        };
        let mut exits = exits(body);
        exits.retain(|(_, value, _)| !is_among(&undefined, value));
        if !exits.is_empty() && exits.iter().all(|(.., around)| is_under(around, flow)) {
            let varying = varying.get_or_insert_with(|| varying::flow(model));
            let fixed = exits.iter().filter(|(.., around)| !is_under(around, varying)).flat_map(|(.., around)| around);
            let branches: Vec<_> = fixed.map(|scope| scope.label).collect();
            loops.insert(*label, if branches.is_empty() { Counted::All } else { Counted::Open(branches) });
            return;
        }
        let (changing, branches) = (changing(body), open_exits(body, flow, &model.types));
        let changes = |scope: &&Scope| matches!(&scope.body, Body::Branch(test, _) if is_among(&changing, test));
        if !branches.is_empty()
            && exits.iter().all(|(.., around)| is_under(around, flow) || !around.iter().any(changes))
        {
            loops.insert(*label, Counted::Open(branches));
        }
    });
    loops
}

/// Makes each `unbounded` loop give up after [`MOST_ROUNDS`], and each loop that chooses give up once its choices are
/// too many to tell apart.
pub(super) fn limit(model: &mut Model, unbounded: &HashMap<Label, Counted>) {
    let (flow, mut results, mut counters) = (ControlFlow::of(model), HashMap::new(), Vec::new());
    walk(&model.body, &mut |stmt, _| {
        if let Stmt::Scope(scope) = stmt {
            results.extend(scope.result.map(|result| (scope.label, result.ty)));
            counters.extend(unbounded.get(&scope.label).map(|counted| (scope.label, scope.span, counted)));
        }
    });
    let counters: Vec<(Label, Var, &Counted)> = counters
        .into_iter()
        .map(|(label, span, counted)| (label, model.variable(Ty::INTEGER, span), counted))
        .collect();
    rewrite(model, &mut |model, stmt, before| {
        let Stmt::Scope(Scope { label, span, body, .. }) = stmt else { return };
        match body {
            Body::Branch(condition, _) if flow.is_undecided(condition.ty(), &model.types) => {
                for (_, counter, counted) in &counters {
                    if matches!(counted, Counted::Open(branches) if branches.contains(label)) {
                        let count = Code::new(quote!(#counter += __path.is_open(#condition) as u32));
                        step(model, Op::Plain(count), Ty::UNIT, *span, before);
                    }
                }
            }
            Body::Loop(body) => {
                let mut tests =
                    Vec::from_iter(may_choose(body, &model.types).then(|| quote!(!__path.has_overflowed())));
                if let Some((_, counter, counted)) = counters.iter().find(|(of, ..)| of == label) {
                    before.push(Stmt::Cell(*counter, Atom::Integer(Code::new(quote!(0_u32)))));
                    tests.push(match counted {
                        // The test that ends a `while` loop comes at the start of one round more.
                        Counted::All => quote!({ #counter += 1; #counter <= #MOST_ROUNDS + 1 }),
                        Counted::Open(_) => quote!(#counter <= #MOST_ROUNDS),
                    });
                }
                // It leaves for a scope that the loop has an exit to already, so that no other scope comes to diverge.
                let target = if results.contains_key(label) { Some(*label) } else { exits(body).first().map(|e| e.0) };
                if let Some(target) = target.filter(|_| !tests.is_empty()) {
                    let (exit, mut head) = (UndefinedExit { target, ty: results[&target], gives_up: true }, Vec::new());
                    exit.unless(quote!(#((#tests))&&*), model, *span, &mut head);
                    body.splice(..0, head);
                }
            }
            _ => {}
        }
    });
}

/// Whether a loop with this body has any exit.
pub(crate) fn can_end(body: &[Stmt]) -> bool {
    !exits(body).is_empty()
}
